import type { Block } from '../../../ir/graph.ts';
import { isLeaf, isWiring, type Node } from '../../../ir/node.ts';
import { maxOf } from '../../../support/collections.ts';
import { orderOf } from '../rewrite.ts';

/** A rough delay, in adders, for ordering values by when they arrive. The scheduler uses measured delays. */
export function roughDelay(node: Node): number {
  if (isLeaf(node) || isWiring(node)) return 0;
  switch (node.kind) {
    case 'div':
    case 'rem':
      return 8;
    case 'mul':
      return 3;
    case 'add':
    case 'sub':
    case 'lt':
    case 'shl':
    case 'shr':
    case 'opaque':
      return 1;
    case 'eq':
    case 'pick':
      return 1 / 2;
    default:
      return 1 / 8;
  }
}

/** When each node's value is there, in adder delays from the start of the block. */
export function arrivalsOf(block: Block): Map<Node, number> {
  const arrivals = new Map<Node, number>();
  for (const node of orderOf(block)) {
    arrivals.set(node, roughDelay(node) + maxOf(node.operands, (operand) => arrivals.get(operand)!));
  }
  return arrivals;
}

/** Whether a node is worth a unit of its own, unlike gates and wires. */
export function isArithmetic(node: Node): boolean {
  return roughDelay(node) >= 1;
}
