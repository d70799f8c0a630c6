import { anything, factsFrom, type Facts } from '../../../src/synthesis/optimize/analysis/facts.ts';
import { valuesOfWidth } from '../../ir/evaluate.ts';

/** Read from the definition of `Facts`, not by the code under test. */
export function allows({ width, low, high, zeros, ones }: Facts, value: bigint): boolean {
  const number = low < 0n ? BigInt.asIntN(width, value) : value;
  return number >= low && number <= high && (value & zeros) === 0n && (value & ones) === ones;
}

export interface Case {
  readonly facts: Facts;
  readonly values: readonly bigint[];
}

/** Every interval, signed or not, and every pattern of known bits, each with the values that it was made from. */
export function casesOfWidth(width: number): Case[] {
  const all = valuesOfWidth(width);
  const cases = new Map<string, Case>();
  const add = (facts: Facts, values: bigint[]) => cases.set(values.join(), { facts, values });
  for (const start of all) {
    for (const other of all) {
      const low = BigInt.asIntN(width, start);
      const values = all.filter((value) => BigInt.asUintN(width, value - start) <= other);
      add(factsFrom(width, { low, high: low + other }), values);
      const matching = all.filter((value) => (value & start) === 0n && (value & other) === other);
      if (matching.length > 0) add(factsFrom(width, anything(width), start, other), matching);
    }
  }
  return [...cases.values()];
}

/** Each way of taking one item from every list. */
export function combinations<T>(lists: readonly (readonly T[])[]): T[][] {
  return lists.reduce<T[][]>((heads, list) => heads.flatMap((head) => list.map((item) => [...head, item])), [[]]);
}
