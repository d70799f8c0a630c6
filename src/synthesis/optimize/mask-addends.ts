import type { Builder } from '../../ir/builder.ts';
import type { Block, Graph } from '../../ir/graph.ts';
import type { Node, Variable } from '../../ir/node.ts';
import { resetEffectOf } from './analysis/reset.ts';
import { mapBlocks, orderOf, rewriteBlock, useCounts } from './rewrite.ts';

/**
 * `c ? a + b : a` becomes `a + (c ? b : 0)`: AND gates in place of a multiplexer, and a sum that can join a tree.
 * It can lose time, since the adder then waits for the condition. It is not done where part of `a` may be unknown
 * after reset, because the adder would spread that to the rest.
 */
export function maskAddends(graph: Graph, build: Builder): Graph {
  const { unreached } = resetEffectOf(graph, build);
  return mapBlocks(graph, (block) => {
    const uses = useCounts(block);
    const doubtful = dependentsOf(block, unreached);
    return rewriteBlock(block, build, (node, [condition], rewritten) => {
      if (node.kind !== 'select') return undefined;
      const [, ifTrue, ifFalse] = node.operands;
      for (const [sum, base] of [
        [ifTrue, ifFalse],
        [ifFalse, ifTrue],
      ]) {
        const addend = uses.get(sum) === 1 && !doubtful.has(base) && addendTo(base, sum);
        if (!addend) continue;
        const zero = build.constant(0, node.width);
        const masked = build.select(sum === ifTrue ? condition : build.not(condition), rewritten(addend), zero);
        build.span = sum.span;
        return build.make(sum, node.width, [rewritten(base), masked]);
      }
      return undefined;
    });
  });
}

function addendTo(base: Node, { kind, operands }: Node): Node | undefined {
  if ((kind !== 'add' && kind !== 'sub') || operands.length > 2) return undefined;
  if (operands[0] === base) return operands[1];
  return kind === 'add' && operands[1] === base ? operands[0] : undefined;
}

function dependentsOf(block: Block, variables: ReadonlySet<Variable>): Set<Node> {
  const dependents = new Set<Node>();
  for (const node of variables.size > 0 ? orderOf(block) : []) {
    const depends =
      node.kind === 'read' ? variables.has(node.variable) : node.operands.some((operand) => dependents.has(operand));
    if (depends) dependents.add(node);
  }
  return dependents;
}
