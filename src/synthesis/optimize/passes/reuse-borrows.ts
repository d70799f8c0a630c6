import type { Builder } from '../../../ir/builder.ts';
import { resultsOf, type Block, type Graph } from '../../../ir/graph.ts';
import { isLeaf, isSigned, type Node } from '../../../ir/node.ts';
import { postOrder } from '../../../ir/order.ts';
import { piecesOf } from '../../../ir/pieces.ts';
import { groupBy } from '../../../support/collections.ts';
import { mapBlocks, orderOf, rewriteBlock, type Rule } from '../rewrite.ts';

/** How many subtractions that start with the same bits are tried against one comparison. */
const CANDIDATES = 8;

interface Pair {
  readonly comparison: Node;
  readonly subtraction: Node;
}

/** Where a block has both `a < b` and `a - b`, as restoring division has, the first becomes the second's borrow. */
export function reuseBorrows(graph: Graph, build: Builder): Graph {
  return mapBlocks(graph, (block) => {
    const pairs = pairsIn(block, build);
    if (pairs.size === 0) return block;
    const rule: Rule = (node, _, rewritten) => {
      if (!pairs.has(node)) return undefined;
      const { comparison, subtraction } = pairs.get(node)!;
      const width = Math.max(subtraction.width, comparison.operands[0].width + 1);
      const [a, b] = comparison.operands.map((operand) =>
        build.resize(rewritten(operand), width, isSigned(comparison)),
      );
      build.span = subtraction.span;
      return node === comparison ? build.bit(build.sub(a, b), width - 1) : build.slice(build.sub(a, b), 0, node.width);
    };
    const awaited = (node: Node): readonly Node[] => (pairs.get(node)?.comparison ?? node).operands;
    return rewriteBlock(block, build, rule, postOrder(resultsOf(block), awaited));
  });
}

/** Each pair, under both of its nodes. */
function pairsIn(block: Block, build: Builder): Map<Node, Pair> {
  const pairs = new Map<Node, Pair>();
  const ofKind = (kind: Node['kind']): Node[] => orderOf(block).filter((node) => node.kind === kind);
  const comparisons = ofKind('lt');
  if (comparisons.length === 0) return pairs;
  const lowestBits = ({ operands }: Node): string => operands.map((operand) => build.bit(operand, 0).id).join();
  const subtractions = groupBy(ofKind('sub'), lowestBits);
  for (const comparison of comparisons) {
    const candidates = subtractions.get(lowestBits(comparison))?.slice(0, CANDIDATES);
    const subtraction = candidates?.find((node) => !pairs.has(node) && fits(build, comparison, node));
    if (subtraction) for (const node of [comparison, subtraction]) pairs.set(node, { comparison, subtraction });
  }
  return pairs;
}

/** The comparison's operands may be the wider, so long as their extra bits cannot depend on the difference. */
function fits(build: Builder, comparison: Node, subtraction: Node): boolean {
  return comparison.operands.every(
    (operand, index) =>
      build.resize(operand, subtraction.width, isSigned(comparison)) === subtraction.operands[index] &&
      piecesOf(operand).every(({ base }) => isLeaf(base) || base.id < subtraction.id),
  );
}
