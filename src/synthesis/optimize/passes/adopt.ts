import type { Builder } from '../../../ir/builder.ts';
import { checkedNodesOf, type Graph } from '../../../ir/graph.ts';
import { mapBlocks, mapResults, rewriteNodes } from '../rewrite.ts';

/** The same graph in this builder's own nodes, so that equal computations meet and the original is never touched. */
export function adopt(graph: Graph, build: Builder): Graph {
  return mapBlocks(graph, (block) => {
    const copyOf = rewriteNodes(checkedNodesOf(block), build, (node, operands) =>
      build.make(node, node.width, operands),
    );
    return {
      ...mapResults(block, copyOf),
      checks: block.checks.map((check) => ({ ...check, holds: copyOf(check.holds) })),
    };
  });
}
