/** From RTL, or from another tool's netlist, to gates that meet their clock with a guess at their wires. */
import { LEFT_TO_SIZING } from '../../gates/map/search/search.ts';
import type { GateDesign, Netlist } from '../../gates/netlist.ts';
import { synthesizeGates } from '../../gates/synthesize.ts';
import type { Rtl } from '../../rtl/rtl.ts';
import type { Library } from '../../technology/library.ts';
import { analyzeTiming } from '../../timing/analyze.ts';
import type { TimedDesign } from '../../timing/design.ts';
import { buildClockTree } from '../../timing/optimize/clock-tree.ts';
import { Closure, type ClosureGoal } from '../../timing/optimize/close.ts';
import { aimedBelow, closureGoal, holdMarginNs, UNREACHABLE_NS, type ClockGoal } from './clock-goal.ts';
import { signOff, type SignedOff } from './sign-off.ts';

export type Gates = SignedOff;

/** What gates are made from. A netlist keeps its logic cells, and is only sized and buffered. */
export type Logic = Rtl | Netlist;

/** What sizing reached, and at what price. */
export type Outcome = Pick<Closure, 'minPeriodNs' | 'areaUm2' | 'bid'>;

/** What follows mapping. */
export interface BackEnd<Result extends Outcome> {
  /** Adds to a design what is known ahead of its wires and its clock. */
  readonly foresee: (design: TimedDesign) => TimedDesign;
  /** Sizes and buffers the mapped logic. */
  readonly close: (mapped: TimedDesign) => Result;
}

/**
 * The trial sizing of the mapper's draft. Its price is capped, which leaves the real sizing a reserve against the
 * wires. A full sizing leaves `leftByMore` of the period that the trial's few rounds reach.
 */
const TRIAL = { rounds: 3, leastBid: 0.1, mostBid: 0.3, leftByMore: 0.98 };

/** Logic that is mapped again aims lower by its miss, and by this much more. */
const REMAPPING_MARGIN = 1.01 * LEFT_TO_SIZING;
/** A clock that is not fixed is given up once it is missed by more than this. */
const MENDABLE_MISS = 1.07;
/** Sizing times its edits incrementally, and so a little less exactly than sign-off does. */
const AIM_BELOW = 0.002;

export function buildGates(logic: Logic, library: Library, clock: ClockGoal): Gates {
  const goal = aimedBelow(closureGoal(clock), AIM_BELOW);
  const { mapped, result } = mapAndClose(logic, library, clock, goal.periodNs, {
    foresee: (design) => design,
    close: (design) =>
      new Closure(buildClockTree(design, library), library)
        .buyTime(goal)
        .sellSlack(goal.periodNs)
        .fixHold(holdMarginNs(library)),
  });
  const design = result.toDesign();
  return signOff(mapped, design, analyzeTiming(design, library), library, clock);
}

/**
 * Maps the logic for `aimNs`, and closes it. If sizing then misses the period, or meets it only at its highest price,
 * the mapping was too slow, and is made once more.
 */
export function mapAndClose<Result extends Outcome>(
  logic: Logic,
  library: Library,
  clock: ClockGoal,
  aimNs: number,
  { foresee, close }: BackEnd<Result>,
): { mapped: Netlist; result: Result } {
  if ('instances' in logic) return { mapped: logic, result: close({ netlist: logic, multicycle: [], clock: 'ideal' }) };
  const attempt = (goal: Omit<ClosureGoal, 'rounds'>): { mapped: Netlist; result: Result } => {
    const sizedPeriodNs = (draft: GateDesign, bid: number): number =>
      trialNs(foresee({ ...draft, clock: 'ideal' }), library, bid);
    const gates = synthesizeGates(logic, library, { ...goal, sizedPeriodNs });
    return { mapped: gates.netlist, result: close({ ...gates, clock: 'ideal' }) };
  };
  const { periodNs, areaPerPeriod } = closureGoal(clock);
  if (periodNs <= UNREACHABLE_NS) return attempt({ periodNs, areaPerPeriod });

  const first = attempt({ periodNs: aimNs, areaPerPeriod });
  const miss = Math.max(1, first.result.minPeriodNs / periodNs);
  const isEasilyMet = miss === 1 && first.result.bid < areaPerPeriod;
  const isGivenUp = miss > MENDABLE_MISS && !clock.fixedClock;
  if (isEasilyMet || isGivenUp) return first;
  const second = attempt({ periodNs: aimNs / (miss * REMAPPING_MARGIN), areaPerPeriod });
  return isBetter(second.result, first.result, periodNs) ? second : first;
}

/** Nearer to the period or, if both meet it, smaller. */
function isBetter(a: Outcome, b: Outcome, periodNs: number): boolean {
  const [aNs, bNs] = [a, b].map(({ minPeriodNs }) => Math.max(periodNs, minPeriodNs));
  return aNs === bNs ? a.areaUm2 < b.areaUm2 : aNs < bNs;
}

/** The period that sizing will reach, if it pays about the same price for time as the mapper does. */
function trialNs(draft: TimedDesign, library: Library, bid: number): number {
  const areaPerPeriod = Math.max(TRIAL.leastBid, Math.min(TRIAL.mostBid, bid));
  const goal = { periodNs: UNREACHABLE_NS, areaPerPeriod, rounds: TRIAL.rounds };
  return TRIAL.leftByMore * new Closure(draft, library).buyTime(goal, areaPerPeriod).minPeriodNs;
}
