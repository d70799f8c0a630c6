import type { Graph } from '../../src/ir/graph.ts';
import type { Rtl } from '../../src/rtl/rtl.ts';
import { writeVerilog } from '../../src/rtl/verilog.ts';
import type { Script } from '../../src/verify/script.ts';
import { dataOutputs } from '../../src/verify/stimulus.ts';
import { known, satisfies } from '../../src/verify/ternary.ts';
import { formatValue } from '../../src/verify/values.ts';
import { countValues, withUnknownPowerUp } from '../../src/verify/verify.ts';
import { legalScript, scriptFromGhdl, type StimulusOptions } from './expectation.ts';
import { faultInGhdl, faultInIcarus } from './simulators.ts';
import type { Elaboration } from './source.ts';

export interface Subject extends Elaboration {
  readonly source: Graph;
  /** Without it, only the source's graph is compared with GHDL. */
  readonly rtl?: Rtl;
  /** The netlist's text, and the paths of its cells' models. */
  readonly gates?: { readonly verilog: string; readonly models: string[] };
}

export interface CosimOptions extends StimulusOptions {
  readonly skipVhdl?: boolean;
}

export interface CosimResult {
  /** Each begins with what differs from GHDL: `graph`, `verilog`, `vhdl` or `gates`, or with `source` if none ran. */
  readonly faults: string[];
  /** With GHDL's outputs. */
  readonly script: Script;
  /** Output values that GHDL knew at least in part. */
  readonly compared: number;
  /** GHDL's message, if it stopped before the last stimulus. */
  readonly stopped?: string;
}

/**
 * Runs the source in GHDL, and holds its graph, our VHDL in GHDL, and our Verilog and netlist in Icarus to those
 * outputs. The interpreter only picks stimuli that are legal. Where the source gives a metavalue, anything passes.
 */
export async function cosimulate(folder: string, subject: Subject, options: CosimOptions): Promise<CosimResult> {
  const { source, gates } = subject;
  const rtl = subject.rtl ?? portsOnly(source);
  const legal = legalScript(source, rtl, options);
  if (legal.length === 0) {
    return { faults: [`source: no legal stimulus: ${legal.discards[0]?.reason}`], script: legal, compared: 0 };
  }
  const { script, stopped, log, flags, paths } = await scriptFromGhdl(folder, subject, source, rtl, legal);
  const result = { script, compared: countValues(rtl, script).compared, stopped: stopped ? log : undefined };
  if (result.compared === 0) return { ...result, faults: [`source: GHDL gave no known output\n${log}`] };
  const faults: Record<string, string | undefined> = { graph: faultInGraph(rtl, legal, script) };
  if (subject.rtl) faults.verilog = await faultInIcarus(folder, rtl, script, writeVerilog(rtl));
  if (subject.rtl && !options.skipVhdl) faults.vhdl = await faultInGhdl(folder, rtl, script, flags, paths);
  if (gates)
    faults.gates = await faultInIcarus(folder, rtl, withUnknownPowerUp(rtl, script), gates.verilog, gates.models);
  return { ...result, faults: Object.entries(faults).flatMap(([what, fault]) => (fault ? [`${what}: ${fault}`] : [])) };
}

/** As much of a design as choosing stimuli needs. */
function portsOnly({ interface: source }: Graph): Rtl {
  const { ports, clock, reset } = source;
  return { source, ports, clock, reset, registers: [], outputs: new Map(), units: [] };
}

function faultInGraph({ source, ports }: Rtl, interpreted: Script, simulated: Script) {
  for (const [row, { inputs, outputs }] of simulated.steps.entries()) {
    for (const port of dataOutputs(source)) {
      const [actual, expected] = [interpreted.steps[row].outputs.get(port.name), outputs.get(port.name)];
      if (!actual || !expected || satisfies(actual, expected)) continue;
      const given = ports.filter(({ name }) => inputs.has(name));
      const values = given.map((input) => `${input.name} = ${formatValue(input, known(inputs.get(input.name)!))}`);
      return `row ${row} (${values.join(', ')}): ${port.name} is ${formatValue(port, actual)}, not ${formatValue(port, expected)}`;
    }
  }
  return undefined;
}
