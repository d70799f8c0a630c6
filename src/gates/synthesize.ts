import { withControllerLogic } from '../rtl/controller.ts';
import { moduleName } from '../rtl/names.ts';
import type { Rtl } from '../rtl/rtl.ts';
import { rejectFaults } from '../support/diagnostic.ts';
import { exceeded, LIMITS } from '../support/limits.ts';
import type { Library } from '../technology/library.ts';
import { checkNetlist } from './check.ts';
import { rootsOf, type Circuit } from './circuit.ts';
import { lowerRtl } from './lower/lower.ts';
import { mapCircuit } from './map/map.ts';
import type { GateDesign } from './netlist.ts';
import { rewrite } from './rewrite/rewrite.ts';

export interface GateOptions {
  /** The paths that need it are made fast enough for this period, where they can be. Without it, area is all. */
  readonly periodNs?: number;
  /** Until the period is met, the most area to give for a shorter one, in percent for each percent. */
  readonly areaPerPeriod?: number;
  /** The least period of a draft once it is sized and buffered at such a price. Without it, that is guessed. */
  readonly sizedPeriodNs?: (draft: GateDesign, areaPerPeriod: number) => number;
}

/** Three times as many gain under half a percent of area. */
const SWEEPS = 16;
/** The most of the network's nodes that a cell covers, on average over a design. */
const MOST_NODES_PER_CELL = 3;

/** RTL in a library's cells. Sizing, buffers and the clock tree are left to the timing stage. */
export function synthesizeGates(
  rtl: Rtl,
  library: Library,
  { periodNs = Infinity, areaPerPeriod = 1, sizedPeriodNs }: GateOptions = {},
): GateDesign {
  const lowered = lowerRtl(withControllerLogic(rtl));
  checkSize(lowered);
  const goal = { periodNs, areaPerPeriod, sweeps: SWEEPS, sizedPeriodNs };
  const design = mapCircuit(moduleName(rtl), rewrite(lowered), library, goal);
  rejectFaults('gate netlist', checkNetlist(design.netlist, library));
  return design;
}

/** Refuses a circuit that would take too many cells even if it mapped well, at the source of the first too many. */
function checkSize(circuit: Circuit): void {
  const { network, flops } = circuit;
  let cells = flops.length;
  network.fanouts(rootsOf(circuit)).forEach((fanout, node) => {
    if (fanout > 0 && network.kinds[node] !== 'source') cells += 1 / MOST_NODES_PER_CELL;
    if (cells <= LIMITS.cells) return;
    const span = network.origins[node].span ?? flops.at(-1)?.origin.span;
    exceeded('cells', 'cells', span, 'build it in parts, or stop at --target rtl');
  });
}
