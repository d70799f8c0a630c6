import type { Graph } from '../ir/graph.ts';
import type { Rtl } from '../rtl/rtl.ts';
import { mask } from '../support/bits.ts';
import { fail, Failure } from '../support/diagnostic.ts';
import { Random } from '../support/random.ts';
import { drive, type Mismatch } from './drive.ts';
import { discardNotes, writeScript, type Script, type Stimuli } from './script.ts';
import { GateSimulator, type GateLevel } from './simulate/gates.ts';
import { RtlSimulator } from './simulate/rtl.ts';
import type { Simulator } from './simulate/simulator.ts';
import { Recorder } from './simulate/vcd.ts';
import { dataOutputs, randomStimuli, type Stimulus } from './stimulus.ts';
import { satisfies } from './ternary.ts';
import type { Verdict } from './verdict.ts';

/** A source and what was made of it. */
export interface Implementation {
  /** Before any optimisation. */
  readonly source: Graph;
  readonly rtl: Rtl;
  readonly periodNs: number;
  readonly gates?: GateLevel;
}

export interface VerifyOptions {
  readonly seed: number;
  /** How many random transactions or cycles to run, or the user's own. */
  readonly stimuli: number | readonly Stimulus[];
  readonly waveform?: boolean;
}

const RESET_CHANCE = 0.005;

/** Simulates the RTL against the source's meaning, and then the gates if there are any, so a mismatch names its stage. */
export function verify({ source, rtl, periodNs, gates }: Implementation, options: VerifyOptions): Verdict {
  if (dataOutputs(rtl.source).length === 0) {
    fail('input', `nothing was verified: \`${rtl.source.name}\` has no outputs to compare`, {
      help: 'if it is a test bench, name the design with --top',
    });
  }
  const script = writeScript(source, rtl, stimuliOf(source, rtl, options));
  if (script.length === 0) failForWantOfStimuli(script);
  const simulate = (level: Verdict['level'], hardware: Simulator, played: Script): Verdict => {
    const recorder = options.waveform ? new Recorder(hardware, rtl, periodNs) : undefined;
    const run = drive(recorder ?? hardware, rtl, played, new Random(options.seed));
    return { ...run, level, script: played, values: countValues(rtl, played), vcd: recorder?.finish() };
  };
  const ofRtl = simulate('rtl', new RtlSimulator(rtl, rtl.handshake ? 'unknown' : 'initial values'), script);
  if (ofRtl.mismatch) return ofRtl;
  const disputed = disputedClaim(rtl, script);
  if (disputed) return { ...ofRtl, level: 'source', mismatch: disputed };
  if (!gates) return ofRtl;
  const hardware = new GateSimulator(gates, rtl);
  const ofGates = simulate('gates', hardware, withUnknownPowerUp(rtl, script));
  if (ofGates.values.compared === 0 && ofGates.values.unknown > 0) {
    const message = 'the gates were not verified: every output depends on a register that powers up unknown';
    fail('input', message, { help: 'reset those registers in the source, or use --reset-all' });
  }
  return ofGates;
}

function stimuliOf(source: Graph, rtl: Rtl, { stimuli, seed }: VerifyOptions): Stimuli {
  if (typeof stimuli !== 'number') return { kind: 'given', rows: stimuli };
  const restarts = rtl.reset !== undefined;
  const rows = randomStimuli(source.interface, new Random(seed), restarts ? RESET_CHANCE : 0);
  return { kind: 'drawn', rows, count: stimuli, restarts };
}

function failForWantOfStimuli(script: Script): never {
  const help = 'give legal inputs with --vectors FILE.csv, or narrow the ranges of the input ports';
  throw new Failure('input', [
    { severity: 'error', message: 'nothing was verified: every stimulus was discarded', help },
    ...discardNotes(script),
  ]);
}

/** The script without the output bits that depend on a register which no reset or load has reached yet. */
export function withUnknownPowerUp(rtl: Rtl, script: Script): Script {
  if (rtl.handshake) return script;
  const model = new RtlSimulator(rtl, 'unknown');
  const steps = script.steps.map((step) => {
    model.apply(step.inputs);
    const outputs = [...step.outputs].map(([port, expected]) => {
      const unknown = expected.unknown | model.output(port).unknown;
      return [port, { value: expected.value & ~unknown, unknown }] as const;
    });
    return { ...step, outputs: new Map(outputs) };
  });
  return { ...script, steps };
}

export function countValues(rtl: Rtl, { steps }: Script): Verdict['values'] {
  let [compared, unknown] = [0, 0];
  for (const { name, type } of dataOutputs(rtl.source)) {
    for (const expected of steps.map(({ outputs }) => outputs.get(name))) {
      if (expected?.unknown === mask(type.bits)) unknown++;
      else if (expected) compared++;
    }
  }
  return { compared, unknown };
}

/** A row's outputs are those after its transaction or its clock cycle. */
function disputedClaim(rtl: Rtl, { steps }: Script): Mismatch | undefined {
  for (const [index, step] of steps.entries()) {
    const { claimed } = step.stimulus;
    if (!claimed || steps[index + 1]?.stimulus === step.stimulus) continue;
    const outputs = dataOutputs(rtl.source).flatMap((port) => {
      const [expected, actual] = [claimed.get(port.name), step.outputs.get(port.name)];
      return expected && actual && !satisfies(actual, expected) ? [{ port, expected, actual }] : [];
    });
    if (outputs.length > 0) return { step, what: 'its outputs are not those in the vectors', outputs };
  }
  return undefined;
}
