import { expect, it } from 'vitest';
import { range } from '../../src/support/collections.ts';
import {
  differenceRange,
  hullOf,
  intersection,
  productRange,
  quotientRange,
  remainderRange,
  sumRange,
  type Interval,
} from '../../src/support/interval.ts';

const ENDS = range(9).map((end) => BigInt(end - 4));
const INTERVALS = ENDS.flatMap((low) => ENDS.filter((high) => high >= low).map((high) => ({ low, high })));
const PAIRS = INTERVALS.flatMap((a) => INTERVALS.map((b) => [a, b]));

const valuesIn = ({ low, high }: Interval) => ENDS.filter((value) => value >= low && value <= high);

type Meaning = (x: bigint, y: bigint) => bigint | never[];

const outcomes = (a: Interval, b: Interval, meaning: Meaning) =>
  valuesIn(a).flatMap((x) => valuesIn(b).flatMap((y) => meaning(x, y)));

it.each<[string, (a: Interval, b: Interval) => Interval | undefined, Meaning]>([
  ['sum', sumRange, (x, y) => x + y],
  ['difference', differenceRange, (x, y) => x - y],
  ['product', productRange, (x, y) => x * y],
  ['quotient', quotientRange, (x, y) => (y === 0n ? [] : x / y)],
  ['intersection', intersection, (x, y) => (x === y ? x : [])],
])('the %s of two intervals is the least that holds every outcome', (_, rule, meaning) => {
  for (const [a, b] of PAIRS) {
    const all = outcomes(a, b, meaning);
    if (all.length > 0) expect(rule(a, b)).toEqual(hullOf(all));
  }
});

it('the remainder of two intervals holds every outcome, and stays below the divisor', () => {
  for (const [a, b] of PAIRS) {
    const { low, high } = remainderRange(a, b);
    const all = outcomes(a, b, (x, y) => (y === 0n ? [] : x % y));
    expect(all.filter((value) => value < low || value > high)).toEqual([]);
    expect(low > -4n && high < 4n).toBe(true);
  }
});
