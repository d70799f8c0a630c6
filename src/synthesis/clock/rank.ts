import { groupBy, maxOf, sumBy } from '../../support/collections.ts';
import { cyclesFor } from '../schedule/resources.ts';
import type { Path } from './paths.ts';

export interface ClockCandidate {
  readonly periodNs: number;
  readonly cost: number;
}

/**
 * The cost of a period after Mecha López (1996): the mean, over the operations on the paths that can be critical, of
 * the time that each wastes in its last step and the steps that it adds to the controller. `alpha` weighs the first.
 */
export function clockCost(paths: readonly Path[], alpha: number): (periodNs: number) => number {
  const operations = paths.flat();
  const kinds = [...groupBy(operations, (kind) => kind)];
  const unitCost = (delayNs: number, periodNs: number): number => {
    const steps = cyclesFor(delayNs, periodNs);
    return (alpha * (steps * periodNs - delayNs)) / delayNs + ((1 - alpha) * (steps - 1)) / fineness(alpha);
  };
  return (periodNs) =>
    sumBy(
      kinds,
      ([{ delaysNs }, uses]) =>
        (uses.length * sumBy(delaysNs, (delayNs) => unitCost(delayNs, periodNs))) / delaysNs.length,
    ) / Math.max(1, operations.length);
}

/** Every multiple of the step from a fraction of the quickest unit up to the slowest, cheapest first. */
export function rankPeriods(paths: readonly Path[], alpha: number, stepNs: number): ClockCandidate[] {
  const delays = [...new Set(paths.flat())].flatMap(({ delaysNs }) => delaysNs);
  if (delays.length === 0) return [];
  const costOf = clockCost(paths, alpha);
  const first = cyclesFor(Math.min(...delays) / fineness(alpha), stepNs);
  const last = cyclesFor(
    maxOf(delays, (delayNs) => delayNs),
    stepNs,
  );
  const stride = Math.ceil((last - first + 1) / MOST_PERIODS);
  const candidates: ClockCandidate[] = [];
  for (let steps = last; steps >= first; steps -= stride) {
    const periodNs = roundedUp(steps * stepNs, stepNs);
    candidates.push({ periodNs, cost: costOf(periodNs) });
  }
  return candidates.sort((a, b) => a.cost - b.cost || a.periodNs - b.periodNs);
}

const MOST_PERIODS = 5000;

/** The more that time matters, the more steps the quickest unit may be cut into. */
function fineness(alpha: number): number {
  return alpha < 0.5 ? 1 : alpha === 0.5 ? 2 : 3;
}

/** The next multiple of the step, as a short decimal. */
export function roundedUp(timeNs: number, stepNs: number): number {
  return Number((cyclesFor(timeNs, stepNs) * stepNs).toPrecision(12));
}

/** A step that gives a time three significant digits. */
export function stepFor(timeNs: number): number {
  return 10 ** (Math.floor(Math.log10(timeNs)) - 2);
}
