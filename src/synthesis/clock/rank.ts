import { groupBy } from '../../support/collections.ts';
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
  const ways = [...groupBy(operations, (kind) => kind)].flatMap(([{ delaysNs }, uses]) =>
    delaysNs.map((delayNs) => ({ delayNs, share: uses.length / delaysNs.length / operations.length })),
  );
  const stepCost = (1 - alpha) / fineness(alpha);
  return (periodNs) => {
    let cost = 0;
    for (const { delayNs, share } of ways) {
      const steps = cyclesFor(delayNs, periodNs);
      cost += share * ((alpha * (steps * periodNs - delayNs)) / delayNs + stepCost * (steps - 1));
    }
    return cost;
  };
}

/** Multiples of the step from a fraction of the quickest unit up to the slowest, at most so many, cheapest first. */
export function rankPeriods(
  paths: readonly Path[],
  alpha: number,
  stepNs: number,
  most = MOST_PERIODS,
): ClockCandidate[] {
  const delays = [...new Set(paths.flat())].flatMap(({ delaysNs }) => delaysNs);
  if (delays.length === 0) return [];
  const costOf = clockCost(paths, alpha);
  const first = cyclesFor(Math.min(...delays) / fineness(alpha), stepNs);
  const last = cyclesFor(Math.max(...delays), stepNs);
  const stride = Math.ceil((last - first + 1) / most);
  const candidates: ClockCandidate[] = [];
  for (let steps = last; steps >= first; steps -= stride) {
    const periodNs = Math.round(steps * stepNs * FINEST) / FINEST;
    candidates.push({ periodNs, cost: costOf(periodNs) });
  }
  return candidates.sort((a, b) => a.cost - b.cost || a.periodNs - b.periodNs);
}

/** Those of some ranked periods that cost less than the next shorter and no more than the next longer. */
export function valleysOf(ranked: readonly ClockCandidate[]): ClockCandidate[] {
  const curve = ranked.toSorted((a, b) => a.periodNs - b.periodNs);
  const costAt = (index: number): number => curve[index]?.cost ?? Infinity;
  const valleys = new Set(curve.filter(({ cost }, at) => cost < costAt(at - 1) && cost <= costAt(at + 1)));
  return ranked.filter((candidate) => valleys.has(candidate));
}

const MOST_PERIODS = 2000;
/** Periods are whole attoseconds, which rids them of rounding errors. */
const FINEST = 1e9;

/** The more that time matters, the more steps the quickest unit may be cut into. */
function fineness(alpha: number): number {
  return alpha < 0.5 ? 1 : alpha === 0.5 ? 2 : 3;
}
