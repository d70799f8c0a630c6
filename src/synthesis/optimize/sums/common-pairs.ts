import { entryOf, groupBy } from '../../../support/collections.ts';
import type { Addend, Value } from './addend.ts';

/** An addend is paired with this many that follow it, and pairs are counted this often, to keep the time linear. */
const WINDOW = 24;
const ROUNDS = 16;

interface Pair {
  readonly first: Addend;
  readonly second: Addend;
}

/**
 * Shares adders within and between sums, by Hartley's method as Hosangadi extended it to many variables: the pair of
 * addends that recurs most often, at any shift and either sign, becomes a value of its own, until none recurs.
 */
export function shareCommonPairs(original: readonly (readonly Addend[])[]): (readonly Addend[])[] {
  let sums = [...original];
  const numbers = new Map<Value, number>();
  const numberOf = (value: Value): number => entryOf(numbers, value, () => numbers.size);
  for (let round = 0; round < ROUNDS; round++) {
    const patterns = recurringPairs(sums, numberOf);
    if (patterns.length === 0) break;
    const replaced = new Map<Addend, Addend | undefined>();
    // A rarer pattern waits for the next round, where it competes with those that this one makes.
    const enough = Math.max(2, Math.ceil(patterns[0].length * (1 - 1 / 4 - round / ROUNDS)));
    for (const pattern of patterns) {
      const pairs = disjoint(pattern, replaced);
      if (pairs.length >= enough) extract(pairs, replaced);
    }
    sums = sums.map((addends) =>
      addends.flatMap((addend) => (replaced.has(addend) ? (replaced.get(addend) ?? []) : addend)),
    );
  }
  return sums;
}

/** The occurrences of each pattern that has several, the commonest pattern first, and among those the narrowest. */
function recurringPairs(sums: readonly (readonly Addend[])[], numberOf: (value: Value) => number): Pair[][] {
  const counts = groupBy(sums.flat(), ({ value }) => value);
  const patterns = new Map<string, Pair[]>();
  sums.forEach((all) => {
    const addends = all.filter(({ value }) => counts.get(value)!.length > 1);
    addends.sort((a, b) => numberOf(a.value) - numberOf(b.value) || a.shift - b.shift);
    addends.forEach((first, index) => {
      for (const second of addends.slice(index + 1, index + 1 + WINDOW)) {
        const sign = first.negative === second.negative ? '+' : '-';
        const key = `${numberOf(first.value)}${sign}${numberOf(second.value)},${second.shift - first.shift}`;
        entryOf(patterns, key, () => []).push({ first, second });
      }
    });
  });
  const distance = ([{ first, second }]: Pair[]): number => Math.abs(second.shift - first.shift);
  return [...patterns.values()]
    .filter((pairs) => pairs.length > 1)
    .map((pairs) => disjoint(pairs, new Map()))
    .filter((pairs) => pairs.length > 1)
    .sort((a, b) => b.length - a.length || distance(a) - distance(b));
}

function disjoint(pairs: readonly Pair[], replaced: ReadonlyMap<Addend, unknown>): Pair[] {
  const used = new Set<Addend>();
  return pairs.filter(({ first, second }) => {
    if ([first, second].some((addend) => replaced.has(addend) || used.has(addend))) return false;
    used.add(first).add(second);
    return true;
  });
}

function extract(pairs: readonly Pair[], replaced: Map<Addend, Addend | undefined>): void {
  const lowestOf = ({ first, second }: Pair): number => Math.min(first.shift, second.shift);
  const [model] = pairs;
  // A sum of two positive addends spares a negation; a difference may as well face the way of its first use.
  const flipped = model.first.negative && model.second.negative;
  const addends = [model.first, model.second].map(({ value, shift, negative }) => ({
    value,
    shift: shift - lowestOf(model),
    negative: negative !== flipped,
  }));
  const value: Value = { kind: 'sum', addends };
  for (const pair of pairs) {
    replaced.set(pair.first, { value, shift: lowestOf(pair), negative: pair.first.negative !== addends[0].negative });
    replaced.set(pair.second, undefined);
  }
}
