import type { Builder } from '../../ir/builder.ts';
import type { Block, Graph } from '../../ir/graph.ts';
import type { Node } from '../../ir/node.ts';
import { entryOf, groupBy, minBy } from '../../support/collections.ts';
import type { FactsOf } from './analysis/assumptions.ts';
import { localFacts } from './analysis/block-facts.ts';
import { arrivalsOf } from './analysis/depth.ts';
import { rangeAs } from './analysis/facts.ts';
import { isPowerOfTwo, magnitude, trailingZeros } from './bit-runs.ts';
import type { OptimizeChoices } from './choices.ts';
import { mapBlocks, orderOf, rewriteBlock, useCounts } from './rewrite.ts';
import { signedDigits, type Addend, type Value } from './sums/addend.ts';
import { AdderTrees } from './sums/adder-tree.ts';
import { shareCommonPairs } from './sums/common-pairs.ts';
import { flatten, isLinear, type Sum, type Term } from './sums/flatten.ts';

/**
 * Rebuilds additions, subtractions and products with constants from their weighted sums. Constants and like terms
 * combine, and terms of equal weight are added before they are multiplied, which halves a symmetric filter. Weights
 * become signed digits with common pairs shared, or else stay products. A sum that would gain nothing is left alone.
 */
export function rebuildSums(graph: Graph, build: Builder, choices: OptimizeChoices): Graph {
  return mapBlocks(graph, (block) => {
    if (!orderOf(block).some(isLinear)) return block;
    const factsOf = localFacts(graph, block);
    const plans = planSums(sumsOf(block, factsOf), choices);
    const arrivals = arrivalsOf(block);
    let trees: AdderTrees | undefined;
    return rewriteBlock(block, build, (root, _, rewritten) => {
      const plan = plans.get(root);
      trees ??= new AdderTrees(build, choices.balanceTrees, (node, signed) => ({
        node: rewritten(node),
        range: rangeAs(factsOf(node), signed),
        arrival: arrivals.get(node)!,
      }));
      return plan && trees.total(plan.addends, plan.constant, root.width);
    });
  });
}

/** Whether a product with a constant is left that these choices would make shifts and adds. */
export function hasProductToExpand({ blocks }: Graph, { constantMultiplication }: OptimizeChoices): boolean {
  const isProduct = (node: Node): boolean => node.kind === 'mul' && isLinear(node);
  return constantMultiplication === 'shift-add' && blocks.some((block) => orderOf(block).some(isProduct));
}

interface Plan {
  readonly addends: readonly Addend[];
  readonly constant: bigint;
}

type LeafOf = (term: Term) => Value;

function sumsOf(block: Block, factsOf: FactsOf): Sum[] {
  const uses = useCounts(block);
  const absorbed = new Set<Node>();
  const sums: Sum[] = [];
  for (const node of orderOf(block).toReversed()) {
    if (!isLinear(node) || absorbed.has(node)) continue;
    sums.push(flatten(node, factsOf, uses));
    for (const operation of sums.at(-1)!.operations) absorbed.add(operation);
  }
  return sums.reverse();
}

function planSums(sums: readonly Sum[], { constantMultiplication, balanceTrees }: OptimizeChoices): Map<Node, Plan> {
  const shiftAdd = constantMultiplication === 'shift-add';
  const leaves = [new Map<Node, Value>(), new Map<Node, Value>()];
  const leafOf: LeafOf = ({ node, signed }) =>
    entryOf(leaves[Number(signed)], node, () => ({ kind: 'leaf', node, signed }));
  const chosen = sums.flatMap((sum) => {
    const groups = equalWeights(combineLikeTerms(sum, leafOf, shiftAdd), shiftAdd);
    if (!isWorthRebuilding(sum, groups, shiftAdd, balanceTrees)) return [];
    return [{ sum, addends: groups.flatMap((group) => addendsOf(group, leafOf, shiftAdd, sum.root.width)) }];
  });
  const shared = shareCommonPairs(chosen.map(({ addends }) => addends));
  return new Map(chosen.map(({ sum }, index) => [sum.root, { addends: shared[index], constant: sum.constant }]));
}

/** Where weights take a multiplier, x + 2x stays as it is. */
function combineLikeTerms({ terms, root }: Sum, leafOf: LeafOf, shiftAdd: boolean): Term[] {
  return [...groupBy(terms, leafOf).values()].flatMap((like) => {
    const weight = BigInt.asIntN(
      root.width,
      like.reduce((total, term) => total + term.weight, 0n),
    );
    if (weight === 0n) return [];
    const combines = shiftAdd || isShift(weight) || like.some((term) => !isShift(term.weight));
    return combines ? [{ ...like[0], weight }] : like;
  });
}

function isShift(weight: bigint): boolean {
  return isPowerOfTwo(magnitude(weight));
}

/** The terms that can share one product, since their weights differ only in sign or, for shifts and adds, by a shift. */
function equalWeights(terms: readonly Term[], shiftAdd: boolean): Term[][] {
  const keyOf = (term: Term): Term | bigint =>
    isShift(term.weight) ? term : magnitude(term.weight) >> BigInt(shiftAdd ? trailingZeros(term.weight) : 0);
  return [...groupBy(terms, keyOf).values()];
}

function isWorthRebuilding(
  { operations, constant }: Sum,
  groups: readonly Term[][],
  shiftAdd: boolean,
  balance: boolean,
): boolean {
  const products = operations.filter(({ kind }) => kind === 'mul').length;
  const productsLeft = shiftAdd ? 0 : groups.filter(([{ weight }]) => !isShift(weight)).length;
  const adders = operations.length - products;
  const terms = groups.flat();
  const needsConstant = constant !== 0n || terms.every(({ weight }) => weight < 0n);
  return productsLeft < products || terms.length + Number(needsConstant) - 1 < adders || (balance && adders > 1);
}

function addendsOf(group: readonly Term[], leafOf: LeafOf, shiftAdd: boolean, width: number): Addend[] {
  const { weight } = minBy(group, (term) => trailingZeros(term.weight))!;
  const addends = group.map((term) => ({
    value: leafOf(term),
    shift: trailingZeros(term.weight) - trailingZeros(weight),
    negative: term.weight < 0n !== weight < 0n,
  }));
  const factor: Value = group.length === 1 ? addends[0].value : { kind: 'sum', addends };
  if (shiftAdd || isShift(weight)) return signedDigits(factor, weight, width);
  return [{ value: { kind: 'product', factor, weight }, shift: 0, negative: false }];
}
