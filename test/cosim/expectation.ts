import type { Graph } from '../../src/ir/graph.ts';
import type { PortValues } from '../../src/ir/interpret.ts';
import type { Rtl } from '../../src/rtl/rtl.ts';
import { Random } from '../../src/support/random.ts';
import { writeScript, type Script, type Step } from '../../src/verify/script.ts';
import { quietInputs, randomStimuli } from '../../src/verify/stimulus.ts';
import { runSource, type Elaboration } from './source.ts';

export interface StimulusOptions {
  readonly count: number;
  readonly seed: number;
  /** For a source with no clock: change every input in each transaction, rather than at least one. */
  readonly everyInput?: boolean;
}

/** Legal stimuli that mean the same to a simulator as to hlsc. The outputs are still the interpreter's. */
export function legalScript(source: Graph, rtl: Rtl, { count, seed, everyInput }: StimulusOptions): Script {
  const { timing, clock, reset } = source.interface;
  const restarts = timing === 'exact' && reset !== undefined;
  const rows = randomStimuli(source.interface, new Random(seed), restarts ? 0.01 : 0);
  let script = writeScript(source, rtl, { kind: 'drawn', rows, count, restarts });
  if (timing === 'exact' || clock) return script;
  // A simulator runs a process only on an event, where hlsc counts every input as having one.
  for (;;) {
    let before: PortValues | undefined;
    const eventful = script.steps.filter(({ inputs }) => {
      const changes = [...inputs].map(([port, value]) => value !== before?.get(port));
      const kept = !before || (changes.includes(true) && !(everyInput && changes.includes(false)));
      if (kept) before = inputs;
      return kept;
    });
    if (eventful.length === script.steps.length) return script;
    const again = writeScript(source, rtl, { kind: 'given', rows: eventful.map(({ stimulus }) => stimulus) });
    script = { ...again, discards: script.discards };
  }
}

/** What the source is given, and the step whose outputs it then shows. */
interface Row {
  readonly inputs: PortValues;
  readonly step?: Step;
}

function sourceRows({ interface: top }: Graph, rtl: Rtl, { steps }: Script): Row[] {
  const { clock, reset } = top;
  if (top.timing === 'exact') {
    const seen = steps.filter(({ stimulus }) => reset || !stimulus.reset);
    // Before its first reset, the source computes on 'U' where hlsc has 0.
    return seen.map((step, index) => ({
      inputs: step.inputs,
      step: index === 0 && reset && rtl.clock ? undefined : step,
    }));
  }
  if (!clock) return steps.map((step) => ({ inputs: step.inputs, step }));
  const at = (data: PortValues, clocking: boolean, resetting: boolean) => {
    const inputs = new Map(data).set(clock.port, BigInt(clocking === (clock.edge === 'rising')));
    return reset ? inputs.set(reset.port, BigInt(resetting === (reset.active === 1))) : inputs;
  };
  const opening = !reset ? [] : reset.asynchronous ? [false] : [false, true];
  return [
    ...opening.map((clocking) => ({ inputs: at(quietInputs(top), clocking, true) })),
    ...steps.flatMap((step) => [
      { inputs: at(step.inputs, false, false) },
      { inputs: at(step.inputs, true, false), step },
    ]),
  ];
}

/** The script with the outputs that the source gives in GHDL, and cut short where GHDL stops. */
export async function scriptFromGhdl(folder: string, design: Elaboration, source: Graph, rtl: Rtl, script: Script) {
  const rows = sourceRows(source, rtl, script);
  const run = await runSource(
    folder,
    design,
    source.interface,
    rows.map(({ inputs }) => inputs),
  );
  const recorded = new Map(run.outputs.map((outputs, index) => [rows[index].step, outputs]));
  const last = script.steps.findLastIndex((step) => recorded.has(step));
  const steps = script.steps.slice(0, last + 1).map((step) => ({ ...step, outputs: recorded.get(step) ?? new Map() }));
  return { ...run, script: { ...script, steps }, stopped: run.outputs.length < rows.length };
}
