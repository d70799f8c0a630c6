import type { Model } from './model.ts';
import { LANDING } from './sizing.ts';
import type { Timer, Timing } from './timing.ts';

/** The prices that are tried. The last is about the highest at which the back end is sure to follow. */
const PRICES = [0.02, 0.15, 0.8];
/** With time to spare, nets keep no buffers and the clock's edges are slow. That adds about this many register delays. */
const AT_LEISURE = 1.2;

/** The gates sized for a clock: between the two prices on either side of it, or at the nearest if it lies beyond them. */
export function sizedFor(clockNs: number, timer: Timer, { delaysNs }: Model): Timing {
  const periodNs = LANDING * clockNs;
  let slow = timer.sizedAt(PRICES[0]);
  if (slow.periodNs === 0) return slow;
  if (slow.periodNs <= periodNs)
    return stretched(slow, Math.min(periodNs, slow.periodNs + AT_LEISURE * delaysNs.register));
  for (const price of PRICES.slice(1)) {
    const fast = timer.sizedAt(price);
    if (fast.periodNs <= periodNs) return between(slow, fast, periodNs);
    slow = fast;
  }
  return slow;
}

function between(slow: Timing, fast: Timing, periodNs: number): Timing {
  // Area is convex in the period: the first part of the way is the cheaper.
  const share = ((slow.periodNs - periodNs) / (slow.periodNs - fast.periodNs)) ** 1.5;
  const growthsUm2 = slow.growthsUm2.map((slowUm2, node) => slowUm2 + share * (fast.growthsUm2[node] - slowUm2));
  return { ...stretched(fast, periodNs), growthsUm2 };
}

function stretched(timing: Timing, periodNs: number): Timing {
  const path = timing.path.map(({ node, arrivalNs }) => ({
    node,
    arrivalNs: (arrivalNs * periodNs) / timing.periodNs,
  }));
  return { ...timing, periodNs, path };
}
