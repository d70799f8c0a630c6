import type { Builder } from '../../../ir/builder.ts';
import type { Graph } from '../../../ir/graph.ts';
import { isWiring, type Node } from '../../../ir/node.ts';
import { assuming, liveVariablesOf, observabilityOf, outcomeIn, type Cube } from '../analysis/observability.ts';
import { mapBlocks, orderOf, rewriteBlock } from '../rewrite.ts';

/** How many gates into a condition, and how many selects into an arm, what is known is followed. */
const DEPTH = 4;

/** Drops the selects, the parts of conditions and the one-bit operands that the selects around them or the branch have already decided. */
export function pruneConditions(graph: Graph, build: Builder): Graph {
  const isLiveAt = liveVariablesOf(graph);
  return mapBlocks(graph, (block) => {
    if (block.exit.kind !== 'branch' && !orderOf(block).some(({ kind }) => kind === 'select')) return block;
    const cubes = observabilityOf(block, build, isLiveAt);
    return rewriteBlock(block, build, (node, operands, rewritten) => {
      const cube = cubes.get(node)!;
      if (node.kind !== 'select') return withDecidedOperands(build, node, operands, cube);
      const [condition, ifTrue, ifFalse] = node.operands;
      const arm = (value: Node, outcome: boolean): Node =>
        rewritten(value.kind === 'select' ? decidedArm(value, assuming(cube, condition, outcome)) : value);
      const left = cube.size > 0 ? residue(condition, cube) : condition;
      if (typeof left === 'boolean') return arm(left ? ifTrue : ifFalse, left);
      return build.select(rewritten(left), arm(ifTrue, true), arm(ifFalse, false));
    });
  });
}

function withDecidedOperands(build: Builder, node: Node, operands: readonly Node[], cube: Cube): Node | undefined {
  if (cube.size === 0 || isWiring(node) || !node.operands.some((operand) => cube.has(operand))) return undefined;
  const decided = node.operands.map((operand, index) =>
    cube.has(operand) ? build.truth(cube.get(operand)!) : operands[index],
  );
  return build.make(node, node.width, decided);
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
