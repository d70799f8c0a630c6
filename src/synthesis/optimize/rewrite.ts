import type { Builder } from '../../ir/builder.ts';
import { nodesOf, resultsOf, type Block, type Exit, type Graph } from '../../ir/graph.ts';
import { isLeaf, type Node } from '../../ir/node.ts';
import { entryOf } from '../../support/collections.ts';

/**
 * A replacement for a node, or nothing to have it rebuilt as it is. `operands` are the replacements of its operands,
 * and `rewritten` gives that of any earlier node.
 */
export type Rule = (node: Node, operands: readonly Node[], rewritten: (node: Node) => Node) => Node | undefined;

const orders = new WeakMap<Block, readonly Node[]>();

/** `nodesOf`, remembered, since most blocks outlive most passes. */
export function orderOf(block: Block): readonly Node[] {
  return entryOf(orders, block, () => nodesOf(block));
}

/** For each node, how many operands and results of the block it is. */
export function useCounts(block: Block): Map<Node, number> {
  const counts = new Map<Node, number>();
  const use = (node: Node): unknown => counts.set(node, (counts.get(node) ?? 0) + 1);
  resultsOf(block).forEach(use);
  for (const { operands } of orderOf(block)) operands.forEach(use);
  return counts;
}

export function mapBlocks(graph: Graph, change: (block: Block, index: number) => Block): Graph {
  const blocks = graph.blocks.map(change);
  return blocks.every((block, index) => block === graph.blocks[index]) ? graph : { ...graph, blocks };
}

/** Rewrites the nodes of a block, which may come in any `order` that puts a node after those its rule looks up. */
export function rewriteBlock(block: Block, build: Builder, rule: Rule, order = orderOf(block)): Block {
  const rewritten = rewriteNodes(order, build, rule);
  return resultsOf(block).every((node) => rewritten(node) === node) ? block : mapResults(block, rewritten);
}

/** What a rule makes has the span of the node that it replaces, and the replacement has its name. */
export function rewriteNodes(order: readonly Node[], build: Builder, rule: Rule): (node: Node) => Node {
  const replacements = new Map<Node, Node>();
  const rewritten = (node: Node): Node => replacements.get(node) ?? node;
  for (const node of order) {
    const changed = node.operands.some((operand) => replacements.has(operand));
    const operands = changed ? node.operands.map(rewritten) : node.operands;
    build.span = node.span;
    const result = rule(node, operands, rewritten) ?? (changed ? build.make(node, node.width, operands) : node);
    if (result === node) continue;
    replacements.set(node, result);
    if (node.name !== undefined && !isLeaf(node)) passNameOn(node.name, result);
  }
  return rewritten;
}

function passNameOn(name: string, node: Node): void {
  const core = node.kind === 'extend' ? node.operands[0] : node;
  if (!isLeaf(core)) core.name ??= name;
}

export function mapResults(block: Block, change: (node: Node) => Node): Block {
  const writes = block.writes.map((write) => ({
    ...write,
    value: change(write.value),
    ...(write.clear && { clear: { ...write.clear, condition: change(write.clear.condition) } }),
  }));
  return { ...block, writes, exit: mapExit(block.exit, change) };
}

function mapExit(exit: Exit, change: (node: Node) => Node): Exit {
  if (exit.kind === 'jump') return exit;
  if (exit.kind === 'branch') return { ...exit, condition: change(exit.condition) };
  return { ...exit, outputs: new Map([...exit.outputs].map(([port, node]) => [port, change(node)])) };
}

export function mapTargets(exit: Exit, change: (target: number) => number): Exit {
  if (exit.kind === 'return') return exit;
  if (exit.kind === 'jump') return { ...exit, target: change(exit.target) };
  return { ...exit, ifTrue: change(exit.ifTrue), ifFalse: change(exit.ifFalse) };
}
