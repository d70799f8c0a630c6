/** The periods at which a plan's units would get another schedule. Between two of them, the aim changes nothing. */
import { maxOf } from '../../support/collections.ts';
import { tightPeriodNs } from '../catalog/sketch.ts';
import type { Plan } from './design.ts';

/** So far below the fullest cycle, something has to move out of it. */
const SQUEEZE = 0.97;
/** In a longer schedule one step more or fewer is too small a change of period. */
const MOST_STEPS = 10;
const FAR_RATIOS = [2, 1 / 2, 2 / 3, 3 / 2];
/** Chains through shared units need more time than the fullest cycle shows. */
const LOOSER = 1.12;

/** Just too short for the present schedule, as tight as its steps may get, and right for one step more and one fewer. */
export function nearAimsNs(plan: Plan): number[] {
  const squeezedNs = SQUEEZE * tightPeriodNs(plan) - plan.point.catalog.stepNs;
  return [squeezedNs, ...recutNs(plan, (steps) => [steps + 0.5, steps + 1, steps - 1])];
}

/** For up to twice and down to half the steps. */
export function farAimsNs(plan: Plan): number[] {
  return [...recutNs(plan, (steps) => FAR_RATIOS.map((ratio) => ratio * steps)), LOOSER * plan.point.targetNs];
}

/** The periods that cut the same work into other numbers of steps. */
function recutNs(plan: Plan, otherSteps: (steps: number) => number[]): number[] {
  const { resources, schedule } = plan;
  const overheadNs = resources.periodNs - resources.budgetNs;
  const steps = maxOf(schedule.lengths, (length) => Math.min(length, MOST_STEPS), 1);
  const workNs = steps * (tightPeriodNs(plan) - overheadNs);
  return otherSteps(steps).flatMap((other) => (other >= 1 ? overheadNs + workNs / other : []));
}
