/** Placement and timing repair in turn, each working from the other's result. */
import type { Layout } from '../layout/layout.ts';
import { locationsOf, seatsOf } from '../layout/parasitics/locations.ts';
import type { PlaceOptions } from '../layout/place/options.ts';
import { readPinFile } from '../layout/place/pin-file.ts';
import { place, placeAgain } from '../layout/place/place.ts';
import type { Placement } from '../layout/place/placement.ts';
import { placementFor, type PlacementWishes } from '../layout/route/route.ts';
import type { SourceFile } from '../support/source.ts';
import type { Library } from '../technology/library.ts';
import { analyzeTiming, type TimingReport } from '../timing/analyze.ts';
import { buildClockTree } from '../timing/clock-tree.ts';
import type { TimedDesign } from '../timing/design.ts';
import { closeTiming, netWeights, withoutBuffers, type ClosureGoal } from '../timing/optimize/close.ts';
import { fixHold } from '../timing/optimize/hold.ts';
import type { Gates } from './gates.ts';
import { cellAreaOf } from './sign-off.ts';

export interface PlacementOptions extends Pick<PlaceOptions, 'seed' | 'effort' | 'aspect' | 'layers'> {
  /** A file that fixes where port bits meet the edge. */
  readonly pins?: SourceFile;
}

/** The design's locations are those of the placement. */
export interface Placed {
  readonly design: TimedDesign;
  readonly placement: Placement;
}

/** What the period is worth to the placer, in the terms of a `ClosureGoal`. */
const PLACEMENT_AREA_PER_PERIOD = 3;

/** The tree is built before it is known how hard the period is to meet, so it is not paid a fixed clock's price. */
const MOST_CLOCK_AREA_PER_PERIOD = 2;

/** In square microns for each nanosecond; nothing if the gates meet the period with ease. */
function clockPrice({ minPeriodNs, cellAreaUm2 }: Gates, { periodNs, areaPerPeriod }: ClosureGoal): number {
  if (minPeriodNs < 0.95 * periodNs) return 0;
  return (Math.min(areaPerPeriod, MOST_CLOCK_AREA_PER_PERIOD) * cellAreaUm2) / minPeriodNs;
}

export class PlacementFlow {
  private forRouting: PlacementWishes;

  constructor(
    private readonly gates: Gates,
    private readonly library: Library,
    private readonly options: PlacementOptions,
  ) {
    this.forRouting = placementFor(gates.netlist, library, options);
  }

  /** A placed design with its buffers, clock tree and hold fixes. */
  start(goal: ClosureGoal, holdMarginNs: number): Placed {
    const { gates, library } = this;
    const bare = withoutBuffers(gates.logic, library);
    // The rows are made for the cells that the buffers and the clock tree will add, too.
    const utilization =
      this.forRouting.utilization * Math.min(1, cellAreaOf(bare.netlist, library) / gates.cellAreaUm2 || 1);
    const first = this.located(
      bare,
      place(bare.netlist, library, { ...this.placeOptions(bare, gates.logic), utilization }),
    );
    const clocked = buildClockTree({ ...first.design, clock: 'propagated' }, library, clockPrice(gates, goal));
    return this.workIn(fixHold(closeTiming(clocked, library, goal), library, holdMarginNs), first);
  }

  /** Aims below the goal by as much as the routed wires were slower than their estimates. */
  repair(routed: Placed & { layout: Layout; timing: TimingReport }, goal: ClosureGoal, holdMarginNs: number): Placed {
    const { library } = this;
    const { die, rows } = routed.layout;
    this.forRouting = { ...this.forRouting, rowPitchDbu: Math.round((die.y2 - die.y1) / rows.length) };
    const { design } = this.located(routed.design, routed.placement);
    const error = Math.min(1, analyzeTiming(design, library).minPeriodNs / routed.timing.minPeriodNs);
    const closed = closeTiming(design, library, { ...goal, periodNs: goal.periodNs * error });
    return this.workIn(fixHold(closed, library, holdMarginNs), routed);
  }

  /** New cells go where they were wanted, and the others stay near their places. */
  private workIn(design: TimedDesign, { design: { netlist }, placement }: Placed): Placed {
    const wishes = seatsOf(
      design.locations!,
      design.netlist,
      this.library,
      this.forRouting.rowPitchDbu,
      placement.rows.length,
    );
    for (const { name } of netlist.instances) wishes.delete(name);
    const options = { ...this.placeOptions(design, design), wishes };
    return this.located(design, placeAgain(design.netlist, this.library, { netlist, placement }, options));
  }

  private located(design: TimedDesign, placement: Placement): Placed {
    const locations = locationsOf(placement, design.netlist, this.library, this.forRouting.rowPitchDbu);
    return { design: { ...design, locations }, placement };
  }

  /** Nets are weighted by their timing in `timed`, which has the buffers that `design` may lack. */
  private placeOptions({ netlist }: TimedDesign, timed: TimedDesign): PlaceOptions {
    const { seed, effort, aspect, pins } = this.options;
    const weights = netWeights(timed, this.library, PLACEMENT_AREA_PER_PERIOD);
    return {
      seed,
      effort,
      aspect,
      ...this.forRouting,
      pins: pins && readPinFile(pins, netlist),
      netWeights: netlist.nets.map(({ name }) => weights.get(name) ?? 1),
    };
  }
}
