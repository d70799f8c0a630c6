import type { Builder } from '../../../ir/builder.ts';
import { predecessorsOf, resultsOf, type Block, type Graph, type Write } from '../../../ir/graph.ts';
import { isWiring, type Node } from '../../../ir/node.ts';
import { entryOf } from '../../../support/collections.ts';
import { isArithmetic } from '../analysis/depth.ts';
import { loopsOf } from '../analysis/loops.ts';
import { inSequence } from '../compose-blocks.ts';
import { orderOf, rewriteBlock } from '../rewrite.ts';

/**
 * Moves arithmetic that is the same on every trip of a loop into the block before it, outer loops first. Mere logic
 * stays, since a register for its result would cost more.
 */
export function hoistInvariants(graph: Graph, build: Builder): Graph {
  const blocks = [...graph.blocks];
  const predecessors = predecessorsOf(blocks);
  for (const loop of loopsOf(blocks)) {
    const entries = predecessors[loop.header].filter((source) => !loop.blocks.has(source));
    if (entries.length !== 1) continue;
    const written = new Set([...loop.blocks].flatMap((index) => blocks[index].writes.map(({ variable }) => variable)));
    const hoisted = new Map<Node, Write>();
    for (const index of loop.blocks) {
      const invariants = invariantsOf(blocks[index], (node) => node.kind === 'read' && written.has(node.variable));
      blocks[index] = rewriteBlock(blocks[index], build, (value) => {
        if (!invariants.has(value)) return undefined;
        const { name = 'invariant', width, span } = value;
        return build.read(entryOf(hoisted, value, () => ({ variable: { name, width, span }, value })).variable);
      });
    }
    if (hoisted.size === 0) continue;
    const before = blocks[entries[0]];
    const preheader: Block = { ...before, writes: [...hoisted.values()], exit: { kind: 'jump', target: loop.header } };
    blocks[entries[0]] = { ...inSequence(build, before, preheader), exit: before.exit };
  }
  return blocks.every((block, index) => block === graph.blocks[index]) ? graph : { ...graph, blocks };
}

/** The last operations of each invariant computation that has arithmetic in it. */
function invariantsOf(block: Block, varies: (leaf: Node) => boolean): Set<Node> {
  const varying = new Set<Node>();
  const costly = new Set<Node>();
  for (const node of orderOf(block)) {
    if (varies(node) || node.operands.some((operand) => varying.has(operand))) varying.add(node);
    else if (isArithmetic(node) || node.operands.some((operand) => costly.has(operand))) costly.add(node);
  }
  const needed = new Set([...resultsOf(block), ...[...varying].flatMap(({ operands }) => operands)]);
  for (const node of needed) if (isWiring(node)) node.operands.forEach((operand) => needed.add(operand));
  return new Set([...needed].filter((node) => costly.has(node) && !isWiring(node)));
}
