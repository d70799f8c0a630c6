/** What is asked of the clock, and the goal that this sets for mapping and sizing. */
import type { Effort } from '../../synthesis/search/goals.ts';
import type { Library } from '../../technology/library.ts';
import { environmentOf } from '../../timing/environment.ts';
import type { ClosureGoal } from '../../timing/optimize/close.ts';

export interface ClockGoal {
  /** Without it, the period is made as short as is worth the area. Infinity asks for the least area. */
  readonly periodNs?: number;
  /** A fixed clock is met, or the run fails. Any other is lengthened if it has to be. */
  readonly fixedClock?: boolean;
  /** Make the gates as fast as they can be, however much faster than the period that is. */
  readonly flatOut?: boolean;
  /** The weight of time against area, which says what a clock that is not fixed is worth. */
  readonly alpha?: number;
  readonly effort?: Effort;
}

/** A period counts as met only with this much to spare, since timing tools differ in how they model a wire's load. */
export const GUARD_BAND = 1.01;
/** As a goal, it asks for all the speed that is worth its price. */
export const UNREACHABLE_NS = 1e-3;
const ROUNDS = { low: 12, normal: 24, high: 50 };
/** The least that each kind of clock is worth, in percent of area for each percent of the period. */
const AREA_PER_PERIOD = { free: 0.02, selected: 3, fixed: 20 };
/** In fan-out-of-four delays. */
const HOLD_MARGIN = 0.2;

export function closureGoal({ periodNs, fixedClock, flatOut, alpha = 0.5, effort = 'normal' }: ClockGoal): ClosureGoal {
  const least = periodNs === undefined ? AREA_PER_PERIOD.free : AREA_PER_PERIOD[fixedClock ? 'fixed' : 'selected'];
  return {
    periodNs: (flatOut ? UNREACHABLE_NS : (periodNs ?? UNREACHABLE_NS)) / GUARD_BAND,
    areaPerPeriod: Math.min(AREA_PER_PERIOD.fixed, Math.max(least, alpha / (1 - alpha))),
    rounds: ROUNDS[effort],
  };
}

export function aimedBelow(goal: ClosureGoal, part: number): ClosureGoal {
  return { ...goal, periodNs: goal.periodNs / (1 + part) };
}

export function holdMarginNs(library: Library): number {
  return HOLD_MARGIN * environmentOf(library).fanOutOfFourNs;
}
