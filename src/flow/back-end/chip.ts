/**
 * From gates to a routed block that meets its clock. The logic is placed without buffers; then buffers, the clock tree
 * and hold fixes are made for those locations and worked in. What is reported is timed on the routed wires.
 */
import { caveatsOf } from '../../layout/check/caveats.ts';
import { requireClean } from '../../layout/check/verdict.ts';
import { writeDef } from '../../layout/formats/def.ts';
import { writeGds } from '../../layout/formats/gds.ts';
import { writeBlockLef } from '../../layout/formats/lef.ts';
import { drawLayout } from '../../layout/formats/svg.ts';
import type { Layout } from '../../layout/layout.ts';
import { extractParasitics } from '../../layout/parasitics/extract.ts';
import { stackOf } from '../../layout/route/choose-stack.ts';
import { route } from '../../layout/route/route.ts';
import { layerCount } from '../../layout/route/stack.ts';
import { sumBy } from '../../support/collections.ts';
import { distance } from '../../support/geometry.ts';
import { areaOf } from '../../support/rectangles.ts';
import type { Library } from '../../technology/library.ts';
import { analyzeTiming, type TimingReport } from '../../timing/analyze.ts';
import type { RcTree, TimedDesign } from '../../timing/design.ts';
import { writeSpef } from '../../timing/formats/spef.ts';
import type { ClosureGoal } from '../../timing/optimize/close.ts';
import { aimedBelow, closureGoal, holdMarginNs, type ClockGoal } from './clock-goal.ts';
import { mapAndClose, type Logic } from './gates.ts';
import { asLaidOut, PlacementFlow, type Placed, type PlacementOptions } from './placement.ts';
import { signOff, type SignedOff } from './sign-off.ts';

export interface ChipOptions extends PlacementOptions, ClockGoal {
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

interface Routed {
  readonly design: TimedDesign;
  readonly layout: Layout;
  readonly parasitics: readonly RcTree[];
  readonly timing: TimingReport;
}

/** How often a layout that misses its clock is repaired. */
const REPAIRS = { low: 1, normal: 3, high: 6 };
/** The same for one that fails a hold check, whatever the effort. */
const MOST_REPAIRS = 8;
/** Each pass aims this much further below the period, since the routed wires differ from their estimates. */
const AIM_BELOW = { overCells: 0.006, inChannels: 0.012 };
/**
 * A clock that sizing could not meet is given up, unless it is fixed. The layout is then repaired only if routing has
 * slowed it by more than this, and only once.
 */
const TOLERATED_SLOWDOWN = { low: Infinity, normal: 1.08, high: 1.01 };

export function buildChip(logic: Logic, library: Library, options: ChipOptions = {}): Chip {
  const aim = aimOf(library, options, 1);
  const { mapped, result: flow } = mapAndClose(logic, library, options, aim.periodNs, {
    foresee: (draft) => asLaidOut(draft, library, options, aim.periodNs),
    close: (gates) => {
      options.progress?.('placing');
      return new PlacementFlow(gates, library, options, aim);
    },
  });
  const { design, layout, parasitics, timing } = closeLayout(flow, library, options);
  const { netlist } = design;
  const { lef } = library;
  options.progress?.('checking the layout');
  const result = signOff(mapped, design, timing, library, options);
  requireClean(layout, netlist, lef);

  const gds = writeGds(layout, netlist, library);
  const spef = writeSpef(netlist, parasitics, library);
  const files = new Map([
    ...result.files,
    [`${netlist.name}.def`, writeDef(layout, netlist, lef)],
    ...(spef === undefined ? [] : [[`${netlist.name}.spef`, spef] as const]),
    [`${netlist.name}.svg`, drawLayout(layout, netlist, lef, 'instances' in logic ? undefined : logic)],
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
  const warnings = [...result.warnings, ...caveatsOf(layout, lef), ...gds.diagnostics];
  return { ...result, layout, figures, files, warnings };
}

function aimOf(library: Library, options: ChipOptions, pass: number): ClosureGoal {
  const inChannels = layerCount(stackOf(library.lef, options.layers)) === 2;
  return aimedBelow(closureGoal(options), pass * AIM_BELOW[inChannels ? 'inChannels' : 'overCells']);
}

/** Routes and times, and repairs for as long as there is reason to. Returns the best layout of all. */
function closeLayout(flow: PlacementFlow, library: Library, options: ChipOptions): Routed {
  const { progress, fixedClock, effort = 'normal' } = options;
  const { periodNs } = closureGoal(options);
  let holdNs = holdMarginNs(library);
  let best: Routed | undefined;
  const missOf = ({ timing }: Routed): number => Math.max(1, timing.minPeriodNs / periodNs);
  const holds = ({ timing }: Routed): boolean => timing.holdSlackNs >= holdMarginNs(library) / 4;
  for (let repairs = 0; ; repairs++) {
    progress?.('routing');
    const routed = routeAndTime(flow.placed, library, options);
    if (holds(routed) && (!best || missOf(routed) < missOf(best))) best = routed;
    const isWithinReach = fixedClock || flow.minPeriodNs <= periodNs;
    const wasSlowed = routed.timing.minPeriodNs > TOLERATED_SLOWDOWN[effort] * flow.minPeriodNs;
    const worthRepair = isWithinReach ? repairs < REPAIRS[effort] : repairs === 0 && wasSlowed;
    if (best && (missOf(best) === 1 || !worthRepair)) return best;
    if (repairs === MOST_REPAIRS) return best ?? routed;

    progress?.('repairing the timing');
    if (!holds(routed)) holdNs += holdMarginNs(library) - routed.timing.holdSlackNs;
    flow.repair(routed.layout, routed.timing.minPeriodNs, aimOf(library, options, repairs + 1), holdNs);
  }
}

function routeAndTime({ design, placement }: Placed, library: Library, { layers, effort, seed }: ChipOptions): Routed {
  const layout = route(design.netlist, library, placement, { layers, effort, seed });
  const parasitics = extractParasitics(layout, design.netlist, library);
  const timing = analyzeTiming({ ...design, parasitics }, library);
  return { design, layout, parasitics, timing };
}
