/** Interval arithmetic on exact integers. But for a remainder, each result is the least that holds every outcome. */
import { rangeWidth } from './bits.ts';

/** The integers from `low` to `high`. */
export interface Interval {
  readonly low: bigint;
  readonly high: bigint;
}

export function lesser(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}

export function greater(a: bigint, b: bigint): bigint {
  return a > b ? a : b;
}

/** The fewest bits that hold all of it, in two's complement if it goes below zero. */
export function widthOf({ low, high }: Interval): number {
  return rangeWidth(low, high);
}

/** The interval around one or more values. */
export function hullOf(values: readonly bigint[]): Interval {
  return { low: values.reduce(lesser), high: values.reduce(greater) };
}

export function hull(a: Interval, b: Interval): Interval {
  return { low: lesser(a.low, b.low), high: greater(a.high, b.high) };
}

export function intersection(a: Interval, b: Interval): Interval | undefined {
  const low = greater(a.low, b.low);
  const high = lesser(a.high, b.high);
  return low <= high ? { low, high } : undefined;
}

export function sumRange(a: Interval, b: Interval): Interval {
  return { low: a.low + b.low, high: a.high + b.high };
}

export function differenceRange(a: Interval, b: Interval): Interval {
  return { low: a.low - b.high, high: a.high - b.low };
}

export function productRange(a: Interval, b: Interval): Interval {
  return hullOf([a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high]);
}

export function scaledRange({ low, high }: Interval, factor: bigint): Interval {
  return hullOf([low * factor, high * factor]);
}

/** Of a division that truncates toward zero. Zero is left out of the divisors; if it is the only one, the dividend. */
export function quotientRange(dividend: Interval, { low, high }: Interval): Interval {
  const divisors = [low, high, 1n, -1n].filter((value) => value !== 0n && value >= low && value <= high);
  if (divisors.length === 0) return dividend;
  return hullOf(divisors.flatMap((divisor) => [dividend.low / divisor, dividend.high / divisor]));
}

/** Of a remainder that has the dividend's sign. It always holds zero. */
export function remainderRange({ low, high }: Interval, divisor: Interval): Interval {
  const most = greater(greater(-divisor.low, divisor.high), 1n) - 1n;
  return { low: greater(lesser(low, 0n), -most), high: lesser(greater(high, 0n), most) };
}
