import type { Builder } from '../../../ir/builder.ts';
import type { Block, Graph } from '../../../ir/graph.ts';
import type { Node } from '../../../ir/node.ts';
import type { FactsOf } from '../analysis/assumptions.ts';
import { localFacts } from '../analysis/block-facts.ts';
import { arrivalsOf } from '../analysis/depth.ts';
import { rangeAs } from '../analysis/facts.ts';
import type { OptimizeChoices } from '../choices.ts';
import { mapBlocks, orderOf, rewriteBlock, useCounts } from '../rewrite.ts';
import { AdderTrees } from '../sums/adder-tree.ts';
import { flatten, isLinear, type Sum } from '../sums/flatten.ts';
import { planSums } from '../sums/plan.ts';

/**
 * Rebuilds additions, subtractions and products with constants from their weighted sums. Constants and like terms
 * combine, and terms with a common weight or factor are added before they are multiplied, which halves a symmetric
 * filter. Weights become signed digits with common pairs shared, or else stay products.
 */
export function rebuildSums(graph: Graph, build: Builder, choices: OptimizeChoices): Graph {
  return mapBlocks(graph, (block) => {
    if (!orderOf(block).some(isLinear)) return block;
    const factsOf = localFacts(graph, block).of;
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
