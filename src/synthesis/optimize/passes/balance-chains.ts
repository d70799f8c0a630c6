import type { Builder } from '../../../ir/builder.ts';
import type { Graph } from '../../../ir/graph.ts';
import type { Node } from '../../../ir/node.ts';
import { arrivalsOf, roughDelay } from '../analysis/depth.ts';
import { combineEarliestFirst } from '../earliest-first.ts';
import { mapBlocks, orderOf, rewriteBlock, useCounts } from '../rewrite.ts';

/** Turns chains of AND, OR, XOR, or of products that wrap at one width, into trees with the latest value on top. */
export function balanceChains(graph: Graph, build: Builder): Graph {
  return mapBlocks(graph, (block) => {
    const uses = useCounts(block);
    const links = new Set<Node>();
    for (const node of orderOf(block).filter(isAssociative)) {
      for (const operand of node.operands) {
        if (operand.kind === node.kind && isAssociative(operand) && uses.get(operand) === 1) links.add(operand);
      }
    }
    if (links.size === 0) return block;
    const arrivals = arrivalsOf(block);
    return rewriteBlock(block, build, (root, _, rewritten) => {
      if (links.has(root) || !root.operands.some((operand) => links.has(operand))) return undefined;
      const tree = combineEarliestFirst(
        endsOf(root, links).map((end) => ({ node: rewritten(end), arrival: arrivals.get(end)! })),
        (a, b) => a.arrival - b.arrival,
        (a, b) => ({ node: build.make(root, root.width, [a.node, b.node]), arrival: b.arrival + roughDelay(root) }),
      );
      return tree.arrival < arrivals.get(root)! ? tree.node : undefined;
    });
  });
}

function isAssociative({ kind, width, operands }: Node): boolean {
  if (kind === 'mul') return operands.every((operand) => operand.width === width && operand.kind !== 'constant');
  return kind === 'and' || kind === 'or' || kind === 'xor';
}

function endsOf(root: Node, links: ReadonlySet<Node>): Node[] {
  const reached = [...root.operands];
  for (const node of reached) if (links.has(node)) reached.push(...node.operands);
  return reached.filter((node) => !links.has(node));
}
