import type { Block, Exit, Graph, Write } from '../../src/ir/graph.ts';
import type { Interface, Port } from '../../src/ir/interface.ts';
import type { Node, Variable } from '../../src/ir/node.ts';
import { mask, rangeWidth } from '../../src/support/bits.ts';

export function integerPort(name: string, direction: Port['direction'], low: bigint, high: bigint): Port {
  const declaration = `integer range ${low} to ${high}`;
  const type = { kind: 'integer', mark: 'integer', declaration, bits: rangeWidth(low, high), low, high } as const;
  return { name, direction, type, signed: low < 0n };
}

export function port(name: string, direction: Port['direction'], bits: number): Port {
  return integerPort(name, direction, 0n, mask(bits));
}

export function block(writes: [Variable, Node][], exit: Exit, repeats = 1): Block {
  return { writes: writes.map(([variable, value]): Write => ({ variable, value })), checks: [], exit, repeats };
}

export const jump = (target: number): Exit => ({ kind: 'jump', target });

export const branch = (condition: Node, ifTrue: number, ifFalse: number): Exit => ({
  kind: 'branch',
  condition,
  ifTrue,
  ifFalse,
});

export const returning = (outputs: Record<string, Node>): Exit => ({
  kind: 'return',
  outputs: new Map(Object.entries(outputs)),
});

/** A graph with these inputs, and an output port for each value that it returns. */
export function graphOf(inputs: readonly Port[], blocks: readonly Block[], rest: Partial<Interface> = {}): Graph {
  const outputs = blocks.flatMap(({ exit }) => (exit.kind === 'return' ? [...exit.outputs] : []));
  const ports = [...inputs, ...outputs.map(([name, { width }]) => port(name, 'out', width))];
  return { interface: { name: 'test', ports, timing: 'free', ...rest }, blocks };
}
