/** Placement and timing repair in turn, each working from the other's result. */
import type { Layout } from '../../layout/layout.ts';
import { locationsOf, seatsOf } from '../../layout/parasitics/locations.ts';
import type { PlaceOptions } from '../../layout/place/options.ts';
import { readPinFile } from '../../layout/place/pin-file.ts';
import { place, placeAgain } from '../../layout/place/place.ts';
import type { Placement } from '../../layout/place/placement.ts';
import { stackOf } from '../../layout/route/choose-stack.ts';
import { placementFor, type PlacementWishes } from '../../layout/route/wishes.ts';
import { sumBy } from '../../support/collections.ts';
import type { SourceFile } from '../../support/source.ts';
import { cellOf, type Library } from '../../technology/library.ts';
import type { TimedDesign } from '../../timing/design.ts';
import { withoutBuffers } from '../../timing/optimize/buffering.ts';
import { buildClockTree, planClockTree } from '../../timing/optimize/clock-tree.ts';
import { Closure, type ClosureGoal } from '../../timing/optimize/close.ts';
import { holdMarginNs } from './clock-goal.ts';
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

/** Of the sizing that comes before placement. */
const ROUGH_ROUNDS = 4;
/** A full sizing takes no more than about a tenth off the period that the rough one reaches. */
const LEFT_OF_ROUGH = 0.9;
/** What a sharper clock may cost, in the terms of a `ClosureGoal`. */
const CLOCK_AREA_PER_PERIOD = 0.4;
/** Logic that needs less than the first part of its period gets the slowest clock. From the second, it pays in full. */
const NEED = { none: 0.85, full: 0.95 };
/** If working the new cells in slows the clock by more than this, sizing is touched up, in a part of its rounds. */
const TOUCH_UP = { slowdown: 1.003, times: 2, rounds: 0.4 };

/** The design with the wires that a layout will give it, and about the clock that it will have at this period. */
export function asLaidOut(
  design: TimedDesign,
  library: Library,
  { layers }: PlacementOptions,
  periodNs: number,
): TimedDesign {
  const { netlist } = design;
  const { metals, rails } = stackOf(library.lef, layers);
  const [railed, across, along = railed] = metals.slice(rails.layer).map(({ layer }) => layer);
  const channelDbu = placementFor(netlist, library, { layers }).rowPitchDbu - library.site.height;
  const um2PerNs = (CLOCK_AREA_PER_PERIOD * cellAreaOf(netlist, library)) / periodNs;
  const { slewNs } = planClockTree(library, flipFlopsOf(design, library), um2PerNs);
  return { ...design, clockSlewNs: slewNs, routing: { along, across, channelDbu } };
}

function flipFlopsOf({ netlist }: TimedDesign, library: Library): number {
  return sumBy(netlist.instances, ({ cell }) => (cellOf(library, cell).flipFlop ? 1 : 0));
}

/** In square microns for each nanosecond. */
function clockPrice({ minPeriodNs, areaUm2 }: Closure, { periodNs, areaPerPeriod }: ClosureGoal): number {
  const need = Math.max(0, Math.min(1, (minPeriodNs / periodNs - NEED.none) / (NEED.full - NEED.none)));
  const reachedNs = Math.max(periodNs, LEFT_OF_ROUGH * minPeriodNs);
  return (need * Math.min(areaPerPeriod, CLOCK_AREA_PER_PERIOD) * areaUm2) / reachedNs;
}

/** A design that is placed, with its buffers, clock tree and hold fixes. */
export class PlacementFlow {
  placed: Placed;
  private forRouting: PlacementWishes;
  private readonly closure: Closure;

  constructor(
    mapped: TimedDesign,
    private readonly library: Library,
    private readonly options: PlacementOptions,
    goal: ClosureGoal,
  ) {
    this.forRouting = placementFor(mapped.netlist, library, options);
    const bare = asLaidOut(withoutBuffers(mapped, library), library, options, goal.periodNs);
    // Sizing on guessed wires tells which nets are critical, and how many cells the rows must be made for.
    const rough = new Closure(bare, library).buyTime({ ...goal, rounds: ROUGH_ROUNDS });
    const clock = planClockTree(library, flipFlopsOf(bare, library), clockPrice(rough, goal));
    const share = cellAreaOf(bare.netlist, library) / (rough.areaUm2 + clock.areaUm2) || 1;
    const utilization = this.forRouting.utilization * Math.min(1, share);
    this.placed = this.located(bare, place(bare.netlist, library, { ...this.placeOptions(bare, rough), utilization }));

    const unclocked: TimedDesign = { ...this.placed.design, clock: 'propagated', clockSlewNs: clock.slewNs };
    this.closure = new Closure(buildClockTree(unclocked, library), library);
    this.close(goal, holdMarginNs(library));
  }

  /** On the estimated wires. */
  get minPeriodNs(): number {
    return this.closure.minPeriodNs;
  }

  get areaUm2(): number {
    return this.closure.areaUm2;
  }

  get bid(): number {
    return this.closure.bid;
  }

  /** Aims below the goal by as much as the routed wires were slower than their estimates. */
  repair({ die, rows }: Layout, routedNs: number, goal: ClosureGoal, holdNs: number): void {
    this.forRouting = { ...this.forRouting, rowPitchDbu: Math.round((die.y2 - die.y1) / rows.length) };
    this.follow(this.placed.design, this.placed.placement);
    this.close({ ...goal, periodNs: goal.periodNs * Math.min(1, this.minPeriodNs / routedNs) }, holdNs);
  }

  private close(goal: ClosureGoal, holdNs: number): void {
    this.closure.buyTime(goal).sellSlack(goal.periodNs);
    for (let touchUps = 0; ; touchUps++) {
      const sizedNs = this.minPeriodNs;
      this.workIn(this.closure.fixHold(holdNs).toDesign());
      const toleratedNs = TOUCH_UP.slowdown * Math.max(goal.periodNs, sizedNs);
      if (this.minPeriodNs <= toleratedNs || touchUps === TOUCH_UP.times) return;
      this.closure.buyTime({ ...goal, rounds: TOUCH_UP.rounds * goal.rounds });
    }
  }

  /** New cells go where they were wanted, and the others stay near their places. */
  private workIn(design: TimedDesign): void {
    const { library, forRouting, placed } = this;
    const earlier = { netlist: placed.design.netlist, placement: placed.placement };
    const rows = earlier.placement.rows.length;
    const wishes = seatsOf(design.locations!, design.netlist, library, forRouting.rowPitchDbu, rows);

    const options = { ...this.placeOptions(design, this.closure), wishes };
    this.follow(design, placeAgain(design.netlist, library, earlier, options));
  }

  private follow(design: TimedDesign, placement: Placement): void {
    this.placed = this.located(design, placement);
    this.closure.relocate(this.placed.design.locations!);
  }

  private located(design: TimedDesign, placement: Placement): Placed {
    const locations = locationsOf(placement, design.netlist, this.library, this.forRouting.rowPitchDbu);
    return { design: { ...design, locations }, placement };
  }

  /** Nets are weighted by their timing in `timed`, which has the buffers that `design` may lack. */
  private placeOptions({ netlist }: TimedDesign, timed: Closure): PlaceOptions {
    const { seed, effort, aspect, pins } = this.options;
    const weights = timed.netWeights();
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
