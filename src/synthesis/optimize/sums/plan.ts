import type { Node } from '../../../ir/node.ts';
import { postOrder } from '../../../ir/order.ts';
import { isPowerOfTwo, magnitude, trailingZeros } from '../../../support/bits.ts';
import { entryOf, groupBy, minBy, sumBy } from '../../../support/collections.ts';
import type { OptimizeChoices } from '../choices.ts';
import type { Addend, Value, Weighted } from './addend.ts';
import { shareCommonPairs } from './common-pairs.ts';
import { factorizer, signedDigits } from './digits.ts';
import type { Reading, Sum, Term } from './flatten.ts';

/** What is to be added up in place of a sum. */
export interface Plan {
  readonly addends: readonly Addend[];
  readonly constant: bigint;
}

type LeafOf = (reading: Reading) => Value;

/** A plan for each sum, by its root, unless the sum would gain nothing. */
export function planSums(sums: readonly Sum[], choices: OptimizeChoices): Map<Node, Plan> {
  const shiftAdd = choices.constantMultiplication === 'shift-add';
  const leaves = [new Map<Node, Value>(), new Map<Node, Value>()];
  const leafOf: LeafOf = ({ node, signed }) =>
    entryOf(leaves[Number(signed)], node, () => ({ kind: 'leaf', node, signed }));
  const chosen = sums.flatMap((sum) => {
    const groups = equalWeights(combineLike(takeOutFactors(sum.terms, leafOf), sum.root.width, shiftAdd), shiftAdd);
    return isWorthRebuilding(sum, groups, choices) ? [{ sum, terms: groups.map(addedFirst) }] : [];
  });
  const spell = (terms: readonly Weighted[], width: number): Addend[] =>
    terms.flatMap(({ value, weight }) =>
      shiftAdd || isShift(weight) ? signedDigits(value, weight, width) : productOf(value, weight),
    );
  const plain = chosen.map(({ sum, terms }) => spell(terms, sum.root.width));
  // Factors shorten a weight, but hide its digits from the search for common pairs, so both ways are tried.
  const factorize = factorizer();
  const factored = shiftAdd ? chosen.map(({ sum, terms }) => spell(terms.map(factorize), sum.root.width)) : plain;
  const ways = factored.flat().length < plain.flat().length ? [plain, factored] : [plain];
  const best = minBy(ways.map(shareCommonPairs), addersIn)!;
  return new Map(chosen.map(({ sum }, index) => [sum.root, { addends: best[index], constant: sum.constant }]));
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
    const total = like.reduce((sum, term) => sum + term.weight, 0n);
    const weight = BigInt.asIntN(width, total);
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

function addedFirst(group: readonly Weighted[]): Weighted {
  if (group.length === 1) return group[0];
  const { weight } = minBy(group, (term) => trailingZeros(term.weight))!;
  const addends = group.map((term) => ({
    value: term.value,
    shift: trailingZeros(term.weight) - trailingZeros(weight),
    negative: term.weight < 0n !== weight < 0n,
  }));
  return { value: { kind: 'sum', addends }, weight };
}

function productOf(factor: Value, weight: bigint): Addend {
  return {
    value: { kind: 'product', factors: [factor, { kind: 'constant', value: weight }] },
    shift: 0,
    negative: false,
  };
}

function addersIn(sums: readonly (readonly Addend[])[]): number {
  const partsOf = (value: Value): readonly Addend[] => (value.kind === 'sum' ? value.addends : []);
  const valuesOf = (addends: readonly Addend[]): Value[] => addends.map(({ value }) => value);
  const inner = postOrder(valuesOf(sums.flat()), (value) => valuesOf(partsOf(value))).map(partsOf);
  return sumBy([...sums, ...inner], ({ length }) => Math.max(0, length - 1));
}
