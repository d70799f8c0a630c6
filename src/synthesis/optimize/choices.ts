import { nodesOf, type Graph } from '../../ir/graph.ts';
import type { Node } from '../../ir/node.ts';
import { entryOf } from '../../support/collections.ts';

/** The rewrites that can lose. The fields are independent, so a search may try any combination and price it. */
export interface OptimizeChoices {
  /** Products with a constant: shifts and adds, or left for a multiplier. Powers of two are wiring either way. */
  readonly constantMultiplication: 'shift-add' | 'multiplier';
  /** Division by a constant: a product with its reciprocal, built as any other such product, or left for a divider. */
  readonly constantDivision: 'reciprocal' | 'divider';
  /** Chains of one associative operation become trees, which are faster but hold more values at once. */
  readonly balanceTrees: boolean;
  /** Conditions steer operands into one operation instead of choosing among results: smaller, but it starts later. */
  readonly shareExclusive: boolean;
}

export const DEFAULT_CHOICES: OptimizeChoices = {
  constantMultiplication: 'shift-add',
  constantDivision: 'reciprocal',
  balanceTrees: true,
  shareExclusive: true,
};

const kindsIn = new WeakMap<Graph, Set<Node['kind']>>();

/** The same choices, but the default for each one that the graph has nothing to apply to. */
export function relevantChoices(graph: Graph, choices: OptimizeChoices): OptimizeChoices {
  const kinds = entryOf(kindsIn, graph, () => new Set(graph.blocks.flatMap(nodesOf).map(({ kind }) => kind)));
  const where = (...needed: Node['kind'][]): OptimizeChoices =>
    needed.some((kind) => kinds.has(kind)) ? choices : DEFAULT_CHOICES;
  return {
    constantMultiplication: where('mul', 'div', 'rem', 'add', 'sub').constantMultiplication,
    constantDivision: where('div', 'rem').constantDivision,
    balanceTrees: choices.balanceTrees,
    shareExclusive: where('select', 'pick').shareExclusive,
  };
}
