import { withControllerLogic } from '../rtl/controller.ts';
import { moduleName } from '../rtl/names.ts';
import type { Rtl } from '../rtl/rtl.ts';
import { rejectFaults } from '../support/diagnostic.ts';
import { exceeded, LIMITS } from '../support/limits.ts';
import type { Library } from '../technology/library.ts';
import { checkNetlist } from './check.ts';
import { rootsOf, type Circuit } from './circuit.ts';
import { lowerRtl } from './lower/lower.ts';
import type { Mapped } from './map/emit.ts';
import { mapCircuit } from './map/map.ts';
import type { Netlist } from './netlist.ts';
import { rewrite } from './rewrite/rewrite.ts';

export interface GateOptions {
  /** The paths that need it are made fast enough for this period, where they can be. Without it, area is all. */
  readonly periodNs?: number;
  /** Until the period is met, the most area to give for a shorter one, in percent for each percent. */
  readonly areaPerPeriod?: number;
  /** The least period of a draft once it is sized and buffered at such a price. Without it, that is guessed. */
  readonly sizedPeriodNs?: (draft: GateDesign, areaPerPeriod: number) => number;
}

export interface GateDesign {
  readonly netlist: Netlist;
  readonly multicycle: readonly MulticycleUnit[];
}

/** Every path through the unit passes one of its nets, and no other path does. */
export interface MulticycleUnit {
  readonly unit: string;
  readonly cycles: number;
  readonly nets: readonly number[];
}

/** Three times as many gain under half a percent of area. */
const SWEEPS = 16;
/** Of the network, on average over a design. */
const MOST_NODES_PER_CELL = 3;

/** RTL in a library's cells. Sizing, buffers and the clock tree are left to the timing stage. */
export function synthesizeGates(
  rtl: Rtl,
  library: Library,
  { periodNs = Infinity, areaPerPeriod = 1, sizedPeriodNs }: GateOptions = {},
): GateDesign {
  const lowered = lowerRtl(withControllerLogic(rtl));
  checkSize(lowered);
  const circuit = rewrite(lowered);
  const designOf = ({ netlist, boundaryNets }: Mapped): GateDesign => {
    const multicycle = [...boundaryNets].map(([scope, nets]) => {
      const { name, cycles } = circuit.multicycle.get(scope)!;
      return { unit: name, cycles, nets: [...nets] };
    });
    return { netlist, multicycle };
  };
  const mapped = mapCircuit(moduleName(rtl), circuit, library, {
    periodNs,
    areaPerPeriod,
    sweeps: SWEEPS,
    sizedPeriodNs: sizedPeriodNs && ((draft, bid) => sizedPeriodNs(designOf(draft), bid)),
  });
  rejectFaults('gate netlist', checkNetlist(mapped.netlist, library));
  return designOf(mapped);
}

/** Refuses a circuit that is sure to take too many cells, at the source of the first that is over the limit. */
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
