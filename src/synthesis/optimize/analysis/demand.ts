import { resultsOf, type Graph, type Write } from '../../../ir/graph.ts';
import { constantOf, type Node, type Variable } from '../../../ir/node.ts';
import { bitLength, mask, trailingZeros } from '../../../support/bits.ts';
import { groupBy } from '../../../support/collections.ts';

/** Masks of the bits that can reach an output or a branch. What is absent has none. */
export interface Demand {
  readonly nodes: ReadonlyMap<Node, bigint>;
  readonly variables: ReadonlyMap<Variable, bigint>;
}

/** Demanded bits, propagated backwards to a fixed point. A read makes its demand of every write of its variable. */
export function analyseDemand({ blocks }: Graph): Demand {
  const writesOf = groupBy<Write, Variable>(
    blocks.flatMap(({ writes }) => writes),
    ({ variable }) => variable,
  );
  const nodes = new Map<Node, bigint>();
  const variables = new Map<Variable, bigint>();
  const pending = new Set<Node>();
  const demand = (node: Node, bits: bigint): void => {
    const before = nodes.get(node) ?? 0n;
    if ((before | bits) === before) return;
    nodes.set(node, before | bits);
    pending.add(node);
  };

  for (const block of blocks) for (const node of resultsOf({ ...block, writes: [] })) demand(node, mask(node.width));
  for (const node of pending) {
    pending.delete(node);
    const bits = nodes.get(node)!;
    operandDemands(node, bits).forEach((wanted, index) => demand(node.operands[index], wanted));
    if (node.kind !== 'read') continue;
    variables.set(node.variable, (variables.get(node.variable) ?? 0n) | bits);
    for (const { value, clear } of writesOf.get(node.variable) ?? []) {
      demand(value, bits);
      if (clear) demand(clear.condition, 1n);
    }
  }
  return { nodes, variables };
}

/** The bits of each operand that these bits of the result, of which there is at least one, depend on. */
export function operandDemands(node: Node, bits: bigint): bigint[] {
  const { operands } = node;
  const [a, b] = operands;
  const all = ({ width }: Node): bigint => mask(width);
  switch (node.kind) {
    case 'add':
    case 'sub':
    case 'mul':
      return operands.map(({ width }) => mask(Math.min(width, bitLength(bits))));
    case 'and':
      return [bits & (constantOf(b) ?? bits), bits];
    case 'or':
      return [bits & ~(constantOf(b) ?? 0n), bits];
    case 'xor':
    case 'not':
      return operands.map(() => bits);
    case 'shl':
      return [mask(bitLength(bits)), all(b)];
    case 'shr':
      return [mask(shiftReach(node, bits)) & ~mask(trailingZeros(bits)), all(b)];
    case 'select':
    case 'pick':
      return operands.map((operand, index) => (index === 0 ? all(operand) : bits));
    case 'concat': {
      let low = node.width;
      return operands.map(({ width }) => BigInt.asUintN(width, bits >> BigInt((low -= width))));
    }
    case 'slice':
      return [bits << BigInt(node.low)];
    case 'extend':
      return [(bits & all(a)) | (node.signed && bits > all(a) ? 1n << BigInt(a.width - 1) : 0n)];
    default:
      return operands.map(all);
  }
}

/** How many low bits of its value a right shift can bring down into these bits. */
export function shiftReach({ width, operands: [, amount] }: Node, bits: bigint): number {
  return Math.min(width, bitLength(bits) + 2 ** amount.width - 1);
}
