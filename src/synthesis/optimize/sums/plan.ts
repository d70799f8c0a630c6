import type { Node } from '../../../ir/node.ts';
import { entryOf, groupBy, minBy } from '../../../support/collections.ts';
import { isPowerOfTwo, magnitude, trailingZeros } from '../bit-runs.ts';
import type { OptimizeChoices } from '../choices.ts';
import { signedDigits, type Addend, type Value } from './addend.ts';
import { shareCommonPairs } from './common-pairs.ts';
import type { Reading, Sum, Term } from './flatten.ts';

/** What is to be added up in place of a sum. */
export interface Plan {
  readonly addends: readonly Addend[];
  readonly constant: bigint;
}

interface Weighted {
  readonly value: Value;
  readonly weight: bigint;
}

type LeafOf = (reading: Reading) => Value;

/** A plan for each sum, by its root, unless the sum would gain nothing. */
export function planSums(sums: readonly Sum[], choices: OptimizeChoices): Map<Node, Plan> {
  const shiftAdd = choices.constantMultiplication === 'shift-add';
  const leaves = [new Map<Node, Value>(), new Map<Node, Value>()];
  const leafOf: LeafOf = ({ node, signed }) =>
    entryOf(leaves[Number(signed)], node, () => ({ kind: 'leaf', node, signed }));
  const chosen = sums.flatMap((sum) => {
    const { width } = sum.root;
    const groups = equalWeights(combineLike(takeOutFactors(sum.terms, leafOf), width, shiftAdd), shiftAdd);
    if (!isWorthRebuilding(sum, groups, choices)) return [];
    return [{ sum, addends: groups.flatMap((group) => addendsOf(group, width, shiftAdd)) }];
  });
  const shared = shareCommonPairs(chosen.map(({ addends }) => addends));
  return new Map(chosen.map(({ sum }, index) => [sum.root, { addends: shared[index], constant: sum.constant }]));
}

/** a x + b x becomes (a + b) x. Products of different weight stay apart, since their sum would be as wide as both. */
function takeOutFactors(terms: readonly Term[], leafOf: LeafOf): Weighted[] {
  const counts = groupBy(
    terms.flatMap(({ factors = [] }) => [...new Set(factors.map(leafOf))]),
    (factor) => factor,
  );
  const commonestOf = ({ factors = [] }: Term): Value | undefined =>
    minBy(factors.map(leafOf), (factor) => -counts.get(factor)!.length);
  const groups = [...groupBy(terms, (term) => commonestOf(term) ?? term).values()];
  return groups
    .flatMap((group) => [...groupBy(group, ({ weight }) => magnitude(weight)).values()])
    .map((products) => {
      const [first] = products;
      if (products.length === 1) return { value: leafOf(first), weight: first.weight };
      const common = commonestOf(first)!;
      const addends = products.map(({ factors, weight }) => {
        const [a, b] = factors!.map(leafOf);
        return { value: a === common ? b : a, shift: 0, negative: weight !== first.weight };
      });
      return { value: { kind: 'product', factors: [common, { kind: 'sum', addends }] }, weight: first.weight };
    });
}

/** Where weights take a multiplier, x + 2x stays as it is. */
function combineLike(terms: readonly Weighted[], width: number, shiftAdd: boolean): Weighted[] {
  return [...groupBy(terms, ({ value }) => value)].flatMap(([value, like]) => {
    const weight = BigInt.asIntN(
      width,
      like.reduce((total, term) => total + term.weight, 0n),
    );
    if (weight === 0n) return [];
    const combines = shiftAdd || isShift(weight) || like.some((term) => !isShift(term.weight));
    return combines ? [{ value, weight }] : like;
  });
}

function isShift(weight: bigint): boolean {
  return isPowerOfTwo(magnitude(weight));
}

/** The terms that can share one product, since their weights differ only in sign or, for shifts and adds, by a shift. */
function equalWeights(terms: readonly Weighted[], shiftAdd: boolean): Weighted[][] {
  const keyOf = (term: Weighted): Weighted | bigint =>
    isShift(term.weight) ? term : magnitude(term.weight) >> BigInt(shiftAdd ? trailingZeros(term.weight) : 0);
  return [...groupBy(terms, keyOf).values()];
}

function isWorthRebuilding(
  { operations, constant }: Sum,
  groups: readonly Weighted[][],
  choices: OptimizeChoices,
): boolean {
  const products = operations.filter(({ kind }) => kind === 'mul').length;
  const weighted = groups.filter(([{ weight }]) => !isShift(weight)).length;
  if (products > (choices.constantMultiplication === 'shift-add' ? 0 : weighted)) return true;
  const adders = operations.length - products;
  const terms = groups.flat();
  const needsConstant = constant !== 0n || terms.every(({ weight }) => weight < 0n);
  return terms.length + Number(needsConstant) - 1 < adders || (choices.balanceTrees && adders > 1);
}

function addendsOf(group: readonly Weighted[], width: number, shiftAdd: boolean): Addend[] {
  const { weight } = minBy(group, (term) => trailingZeros(term.weight))!;
  const addends = group.map((term) => ({
    value: term.value,
    shift: trailingZeros(term.weight) - trailingZeros(weight),
    negative: term.weight < 0n !== weight < 0n,
  }));
  const factor: Value = group.length === 1 ? addends[0].value : { kind: 'sum', addends };
  if (shiftAdd || isShift(weight)) return signedDigits(factor, weight, width);
  const value: Value = { kind: 'product', factors: [factor, { kind: 'constant', value: weight }] };
  return [{ value, shift: 0, negative: false }];
}
