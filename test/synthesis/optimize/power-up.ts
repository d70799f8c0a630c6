import { nodesOf, type Graph } from '../../../src/ir/graph.ts';
import type { Node, Variable } from '../../../src/ir/node.ts';
import { allUnknown, evaluateTernary, known, satisfies, type Ternary } from '../../../src/verify/ternary.ts';
import type { Step } from './equivalence.ts';

/** The outputs of a circuit whose registers start unknown, at each step after a whole cycle of reset. */
function outputsFromPowerUp({ blocks: [block] }: Graph, trace: readonly Step[]): Ternary[] {
  const state = new Map<Variable, Ternary>();
  const nodes = nodesOf(block);
  const inputs = new Map([...trace[0].inputs, ['rst', 1n]]);
  const reset = (['rising', 'falling'] as const).map((edge) => ({ inputs, edge }));
  return [...reset, ...trace].flatMap(({ inputs, edge }, index) => {
    const cleared = block.writes.filter(({ clear }) => clear && inputs.get('rst'));
    for (const { variable, clear } of cleared) state.set(variable, known(clear!.value));
    const values = new Map<Node, Ternary>();
    const valueOf = (node: Node) => values.get(node)!;
    for (const node of nodes) {
      if (node.kind === 'input') values.set(node, known(inputs.get(node.port)!));
      else if (node.kind === 'read') values.set(node, state.get(node.variable) ?? allUnknown(node.width));
      else values.set(node, evaluateTernary(node, node.operands.map(valueOf)));
    }
    for (const write of block.writes) {
      if ((write.edge ?? 'rising') === edge && !cleared.includes(write))
        state.set(write.variable, valueOf(write.value));
    }
    return index < reset.length || block.exit.kind !== 'return' ? [] : [...block.exit.outputs.values()].map(valueOf);
  });
}

/** Whether a circuit gives every output bit that the source gives however its flip-flops power up. */
export function knowsAsMuch(circuit: Graph, source: Graph, trace: readonly Step[]): boolean {
  const expected = outputsFromPowerUp(source, trace);
  return outputsFromPowerUp(circuit, trace).every((actual, index) => satisfies(actual, expected[index]));
}
