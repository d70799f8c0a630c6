import type { Builder } from '../../../ir/builder.ts';
import type { Block, Graph } from '../../../ir/graph.ts';
import type { Node, Variable } from '../../../ir/node.ts';
import { arrivalsOf } from '../analysis/depth.ts';
import { resetEffectOf } from '../analysis/reset.ts';
import { mapBlocks, orderOf, rewriteBlock, useCounts } from '../rewrite.ts';

/**
 * `c ? a + b : a` becomes `a + (c ? b : 0)`: AND gates in place of a multiplexer, and a sum that can join a tree.
 * The adder then waits for the condition, so this is done only where the condition comes before the sum would.
 * Nor is it done where part of `a` may be unknown after reset, because the adder would spread that to the rest.
 */
export function maskAddends(graph: Graph, build: Builder): Graph {
  const { unreached } = resetEffectOf(graph, build);
  return mapBlocks(graph, (block) => {
    const uses = useCounts(block);
    const arrivals = arrivalsOf(block);
    const doubtful = dependentsOf(block, unreached);
    return rewriteBlock(block, build, (node, _, rewritten) => {
      const step = conditionalStepOf(node);
      if (!step) return undefined;
      const { sum, base, addend } = step;
      const [condition, ifTrue] = node.operands;
      if (uses.get(sum)! > 1 || doubtful.has(base) || arrivals.get(condition)! >= arrivals.get(sum)!) return undefined;
      const taken = sum === ifTrue ? rewritten(condition) : build.not(rewritten(condition));
      const masked = build.select(taken, rewritten(addend), build.constant(0, node.width));
      build.span = sum.span;
      return build.make(sum, node.width, [rewritten(base), masked]);
    });
  });
}

/** The parts of a select between `base` and the `sum` or difference of it and an `addend`. */
function conditionalStepOf({ kind, operands: [, ...arms] }: Node): Record<'sum' | 'base' | 'addend', Node> | undefined {
  for (const [sum, base] of kind === 'select' ? [arms, arms.toReversed()] : []) {
    const [a, b, carry] = sum.operands;
    if ((sum.kind !== 'add' && sum.kind !== 'sub') || carry) continue;
    if (a === base) return { sum, base, addend: b };
    if (b === base && sum.kind === 'add') return { sum, base, addend: a };
  }
  return undefined;
}

function dependentsOf(block: Block, variables: ReadonlySet<Variable>): Set<Node> {
  const dependents = new Set<Node>();
  for (const node of variables.size > 0 ? orderOf(block) : []) {
    const isSource = node.kind === 'read' && variables.has(node.variable);
    if (isSource || node.operands.some((operand) => dependents.has(operand))) dependents.add(node);
  }
  return dependents;
}
