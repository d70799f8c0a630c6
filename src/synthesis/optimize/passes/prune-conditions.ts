import type { Builder } from '../../../ir/builder.ts';
import type { Graph } from '../../../ir/graph.ts';
import { livenessOf } from '../../../ir/liveness.ts';
import type { Node } from '../../../ir/node.ts';
import { assuming, observabilityOf, outcomeIn, type Cube } from '../analysis/observability.ts';
import { mapBlocks, orderOf, rewriteBlock } from '../rewrite.ts';

/** How many gates into a condition, and how many selects into an arm, what is known is followed. */
const DEPTH = 4;

/** Drops the selects, and the parts of their conditions, that the selects around them or the branch have already decided. */
export function pruneConditions(graph: Graph, build: Builder): Graph {
  const live = graph.blocks.length > 1 ? livenessOf(graph).onEntry : [];
  return mapBlocks(graph, (block) => {
    if (!orderOf(block).some(({ kind }) => kind === 'select')) return block;
    const cubes = observabilityOf(block, build, (target, variable) => live[target].has(variable));
    return rewriteBlock(block, build, (node, _, rewritten) => {
      if (node.kind !== 'select') return undefined;
      const cube = cubes.get(node)!;
      const [condition, ifTrue, ifFalse] = node.operands;
      const arm = (value: Node, outcome: boolean): Node =>
        rewritten(value.kind === 'select' ? decidedArm(value, assuming(cube, condition, outcome)) : value);
      const left = cube.size > 0 ? residue(condition, cube) : condition;
      if (typeof left === 'boolean') return arm(left ? ifTrue : ifFalse, left);
      return build.select(rewritten(left), arm(ifTrue, true), arm(ifFalse, false));
    });
  });
}

function decidedArm(node: Node, cube: Cube, depth = DEPTH): Node {
  const outcome = node.kind === 'select' && depth > 0 ? residue(node.operands[0], cube) : node;
  return typeof outcome === 'boolean' ? decidedArm(node.operands[outcome ? 1 : 2], cube, depth - 1) : node;
}

/** A condition where a cube holds: its outcome, or else a part of it that decides it, or else itself. */
function residue(condition: Node, cube: Cube, depth = DEPTH): Node | boolean {
  const outcome = outcomeIn(cube, condition);
  if (outcome !== undefined) return outcome;
  const { kind, operands } = condition;
  if (depth === 0 || (kind !== 'not' && kind !== 'and' && kind !== 'or')) return condition;
  const [a, b] = operands.map((operand) => residue(operand, cube, depth - 1));
  if (kind === 'not') return typeof a === 'boolean' ? !a : condition;
  const neutral = kind === 'and';
  if (a === !neutral || b === !neutral) return !neutral;
  if (a === neutral) return b;
  return b === neutral ? a : condition;
}
