/**
 * From gates to a routed block that meets its clock. The logic is placed without buffers; then buffers, the clock tree
 * and hold fixes are made for those locations and worked in. What is reported is timed on the routed wires.
 */
import { checkLayout } from '../layout/check/check.ts';
import { writeDef } from '../layout/formats/def.ts';
import { writeGds } from '../layout/formats/gds.ts';
import { writeBlockLef } from '../layout/formats/lef.ts';
import { drawLayout } from '../layout/formats/svg.ts';
import type { Layout } from '../layout/layout.ts';
import { extractParasitics } from '../layout/parasitics/extract.ts';
import { route } from '../layout/route/route.ts';
import { sumBy } from '../support/collections.ts';
import { rejectFaults } from '../support/diagnostic.ts';
import { areaOf } from '../support/rectangles.ts';
import type { Library } from '../technology/library.ts';
import { analyzeTiming, type TimingReport } from '../timing/analyze.ts';
import type { RcTree } from '../timing/design.ts';
import type { ClosureGoal } from '../timing/optimize/close.ts';
import { writeSpef } from '../timing/spef.ts';
import { distance } from '../timing/wires.ts';
import type { Gates } from './gates.ts';
import { PlacementFlow, type Placed, type PlacementOptions } from './placement.ts';
import { closureGoal, holdMarginNs, signOff, type ClockGoal, type SignedOff } from './sign-off.ts';

export interface ChipOptions extends PlacementOptions, Omit<ClockGoal, 'periodNs'> {
  readonly progress?: (stage: string) => void;
}

export interface Chip extends SignedOff {
  readonly layout: Layout;
  readonly figures: LayoutFigures;
}

export interface LayoutFigures {
  /** Of the die. */
  readonly areaUm2: number;
  readonly cellAreaUm2: number;
  readonly minPeriodNs: number;
  readonly cells: number;
  readonly wireLengthUm: number;
}

interface Routed extends Placed {
  readonly layout: Layout;
  readonly parasitics: readonly RcTree[];
  readonly timing: TimingReport;
  /** The least period on the routed wires, over that on their estimates. */
  readonly slowdown: number;
}

/** How often a layout that misses a fixed clock is repaired. One that fails a hold check always is. */
const FIXED_CLOCK_REPAIRS = { low: 1, normal: 3, high: 6 };
const MOST_REPAIRS = 8;
/** Each attempt aims this much further below the period, since cells still move after they are timed. */
const AIM_BELOW = 0.012;
/** Any other clock is repaired once, and only if routing has slowed it by more than this. */
const TOLERATED_SLOWDOWN = { low: Infinity, normal: 1.08, high: 1.01 };

export function buildChip(gates: Gates, library: Library, options: ChipOptions = {}): Chip {
  const clock = { ...options, periodNs: gates.targetNs };
  const { design, layout, parasitics, timing } = closeLayout(gates, library, clock);
  const { netlist } = design;
  const { lef } = library;
  options.progress?.('checking the layout');
  const result = signOff(gates.netlist, design, timing, library, clock);
  rejectFaults('layout', checkLayout(layout, netlist, lef));

  const gds = writeGds(layout, netlist, library);
  const files = new Map([
    ...result.files,
    [`${netlist.name}.def`, writeDef(layout, netlist, lef)],
    [`${netlist.name}.spef`, writeSpef(netlist, parasitics, library)],
    [`${netlist.name}.svg`, drawLayout(layout, netlist, lef)],
    [`${netlist.name}.gds`, gds.bytes],
    [`${netlist.name}.lef`, writeBlockLef(layout, netlist, lef)],
  ]);
  const wireDbu = sumBy(layout.routes, ({ wires }) => sumBy(wires, ({ from, to }) => distance(from, to)));
  const figures = {
    areaUm2: areaOf(layout.die) / lef.dbuPerUm ** 2,
    cellAreaUm2: result.cellAreaUm2,
    minPeriodNs: result.minPeriodNs,
    cells: netlist.instances.length,
    wireLengthUm: wireDbu / lef.dbuPerUm,
  };
  return { ...result, layout, figures, files, warnings: [...result.warnings, ...gds.diagnostics] };
}

/** Routes and times, and repairs for as long as there is reason to. Returns the best layout of all. */
function closeLayout(gates: Gates, library: Library, options: ChipOptions & ClockGoal): Routed {
  const { progress, fixedClock, effort = 'normal' } = options;
  const goal = closureGoal(options);
  const flow = new PlacementFlow(gates, library, options);
  progress?.('placing');
  let holdNs = holdMarginNs(library);
  const aimAt = (attempt: number): ClosureGoal => ({ ...goal, periodNs: goal.periodNs / (1 + attempt * AIM_BELOW) });
  let placed = flow.start(aimAt(1), holdNs);

  let best: Routed | undefined;
  const missOf = ({ timing }: Routed): number => Math.max(1, timing.minPeriodNs / goal.periodNs);
  const holds = ({ timing }: Routed): boolean => timing.holdSlackNs >= holdMarginNs(library) / 4;
  for (let repairs = 0; ; repairs++) {
    progress?.('routing');
    const routed = routeAndTime(placed, library, options);
    if (holds(routed) && (!best || missOf(routed) < missOf(best))) best = routed;
    const worthRepair = fixedClock
      ? repairs < FIXED_CLOCK_REPAIRS[effort]
      : repairs === 0 && routed.slowdown > TOLERATED_SLOWDOWN[effort];
    if (best && (missOf(best) === 1 || !worthRepair)) return best;
    if (repairs === MOST_REPAIRS) return best ?? routed;

    progress?.('repairing the timing');
    if (!holds(routed)) holdNs += holdMarginNs(library) - routed.timing.holdSlackNs;
    placed = flow.repair(routed, aimAt(repairs + 2), holdNs);
  }
}

function routeAndTime(placed: Placed, library: Library, { layers, effort, seed }: ChipOptions): Routed {
  const { design, placement } = placed;
  const layout = route(design.netlist, library, placement, { layers, effort, seed });
  const parasitics = extractParasitics(layout, design.netlist, library);
  const timing = analyzeTiming({ ...design, parasitics }, library);
  const slowdown = timing.minPeriodNs / analyzeTiming(design, library).minPeriodNs;
  return { ...placed, layout, parasitics, timing, slowdown };
}
