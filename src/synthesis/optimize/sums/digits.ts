import { bitLength, magnitude } from '../../../support/bits.ts';
import { entryOf, minBy, range } from '../../../support/collections.ts';
import type { Addend, Value, Weighted } from './addend.ts';

/** A multiple of a value in canonical signed digits, which are the fewest; those from bit `width` up are left out. */
export function signedDigits(value: Value, weight: bigint, width: number): Addend[] {
  const digits: Addend[] = [];
  for (let rest = weight, shift = 0; rest !== 0n && shift < width; rest >>= 1n, shift++) {
    if ((rest & 1n) === 0n) continue;
    // 3 is better as 2 + 1 than as 4 - 1: as many digits, one bit fewer.
    const negative = (rest & 2n) !== 0n && rest !== 3n;
    digits.push({ value, shift, negative });
    rest += negative ? 1n : -1n;
  }
  return digits;
}

/**
 * Gives a function that moves a factor 2^k ± 1, which is one adder, from a weight into its value if that saves two
 * digits or more: 45 x is 9 (5 x). The same multiple of the same value is made only once.
 */
export function factorizer(): (term: Weighted) => Weighted {
  const multiples = new Map<Value, Map<bigint, Value>>();
  return ({ value, weight }) => {
    const length = bitLength(magnitude(weight));
    const digitsOf = (number: bigint): Addend[] => signedDigits(value, number, length + 1);
    const factors = range(length).flatMap((k) => [(2n << BigInt(k)) - 1n, (2n << BigInt(k)) + 1n]);
    const factor = minBy(
      factors.filter((each) => weight % each === 0n),
      (each) => digitsOf(weight / each).length,
    )!;
    if (digitsOf(weight / factor).length + 1 >= digitsOf(weight).length) return { value, weight };
    const known = entryOf(multiples, value, () => new Map<bigint, Value>());
    return {
      value: entryOf(known, factor, () => ({ kind: 'sum', addends: digitsOf(factor) })),
      weight: weight / factor,
    };
  };
}
