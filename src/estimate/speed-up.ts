/**
 * How a gate trades area for delay. `x` is what a nanosecond of it is worth, over the worth at which it gives up half
 * of the delay that it can. Each pair of functions is one curve: the share of that delay which is left, and the area
 * paid on the way there, which is the sum of each gain at the price that bought it.
 */

/** Sizes, buffers and small changes of logic give way gradually. */
export function leftOfSlope(x: number): number {
  return 1 / (1 + x);
}

export function paidOnSlope(x: number): number {
  return Math.log1p(x) - x / (1 + x);
}

/** A full adder is one cell or else several gates, and so gives way more suddenly. */
export function leftOfStep(x: number): number {
  return 1 / (1 + x * x);
}

export function paidOnStep(x: number): number {
  return Math.atan(x) - x / (1 + x * x);
}
