import { bitLength, mask } from '../../../support/bits.ts';
import { greater, hull, intersection, lesser, widthOf, type Interval } from '../../../support/interval.ts';

/**
 * What is known of a bit vector: an interval and some of its bits, each as tight as the other makes it. The interval
 * reads the bits as unsigned, unless it runs from below zero to zero or above.
 */
export interface Facts extends Interval {
  readonly width: number;
  /** Masks of the bits that are known to be 0, and to be 1. */
  readonly zeros: bigint;
  readonly ones: bigint;
}

const unknowns: Facts[] = [];

export function anything(width: number): Facts {
  return (unknowns[width] ??= { width, low: 0n, high: mask(width), zeros: 0n, ones: 0n });
}

export function exactly(value: bigint, width: number): Facts {
  return { width, low: value, high: value, zeros: anything(width).high ^ value, ones: value };
}

export function isConstant({ low, high }: Interval): boolean {
  return low === high;
}

/** The low `width` bits of the integers in a range, with any bits that are known besides. */
export function factsFrom(width: number, range: Interval, zeros = 0n, ones = 0n): Facts {
  return tightened(width, wrapped(range, width), zeros, ones) ?? exactly(ones, width);
}

/** A range of the same bit patterns or more, in the form that `Facts` has. */
function wrapped(range: Interval, width: number): Interval {
  const all = anything(width).high;
  if (range.low >= 0n && range.high <= all) return range;
  const span = range.high - range.low;
  const low = range.low & all;
  if (low + span <= all) return { low, high: low + span };
  const high = low + span - all - 1n;
  return span < all && low > all >> 1n && high <= all >> 1n ? { low: low - all - 1n, high } : anything(width);
}

/** Nothing if no value has both the range and the bits. */
function tightened(width: number, range: Interval, zeros: bigint, ones: bigint): Facts | undefined {
  const all = anything(width).high;
  let { low, high } = range;
  if (low < 0n) {
    const sign = (all >> 1n) + 1n;
    if (zeros & sign) low = 0n;
    else if (ones & sign) [low, high] = [low & all, all];
    else {
      [low, high] = [greater(low, ones - sign), lesser(high, all ^ zeros ^ sign)];
      return { width, low, high, zeros, ones };
    }
  }
  [low, high] = [greater(low, ones), lesser(high, all ^ zeros)];
  if (low > high) return undefined;
  const shared = all ^ anything(bitLength(low ^ high)).high;
  zeros |= shared & ~low;
  ones |= shared & low;
  return zeros & ones ? undefined : { width, low, high, zeros, ones };
}

/** The range when the bits are read as two's complement, or as unsigned. */
export function rangeAs(facts: Facts, signed: boolean): Interval {
  const { width, low, high, zeros, ones } = facts;
  const all = anything(width).high;
  if (!signed) return low >= 0n ? facts : { low: ones, high: all ^ zeros };
  const sign = (all >> 1n) + 1n;
  if (high < sign) return facts;
  if (low >= sign) return { low: low - all - 1n, high: high - all - 1n };
  return { low: ones - sign, high: all ^ zeros ^ sign };
}

/** The range in the reading that keeps it in one piece and nearest to zero. */
export function smallestRange(facts: Facts): Interval {
  return facts.low > anything(facts.width).high >> 1n ? rangeAs(facts, true) : facts;
}

/** The bits that a range takes in an operation that is signed, or not. */
export function widthAs(range: Interval, signed: boolean): number {
  return widthOf(signed ? hull(range, { low: -1n, high: 0n }) : range);
}

/** What holds of a value that has the one set of facts or the other. It is `a` itself if `b` adds no values. */
export function join(a: Facts, b: Facts): Facts {
  if (a === b || includes(a, b)) return a;
  const unsigned = hull(rangeAs(a, false), rangeAs(b, false));
  const signed = hull(rangeAs(a, true), rangeAs(b, true));
  const range = signed.high - signed.low < unsigned.high - unsigned.low ? signed : unsigned;
  return factsFrom(a.width, range, a.zeros & b.zeros, a.ones & b.ones);
}

export function includes(outer: Facts, inner: Facts): boolean {
  const { low, high } = rangeAs(inner, outer.low < 0n);
  const hasBits = (outer.zeros & inner.zeros) === outer.zeros && (outer.ones & inner.ones) === outer.ones;
  return hasBits && low >= outer.low && high <= outer.high;
}

/** What holds of a value that has both sets of facts; nothing if there is plainly no such value. */
export function meet(a: Facts, b: Facts): Facts | undefined {
  if (a === b || includes(b, a)) return a;
  const zeros = a.zeros | b.zeros;
  const ones = a.ones | b.ones;
  const [unsigned, signed] = [false, true].map((reading) => intersection(rangeAs(a, reading), rangeAs(b, reading)));
  if (zeros & ones || !unsigned || !signed) return undefined;
  const range = signed.high - signed.low < unsigned.high - unsigned.low ? signed : unsigned;
  return tightened(a.width, wrapped(range, a.width), zeros, ones);
}
