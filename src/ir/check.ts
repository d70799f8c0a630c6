import { sumBy } from '../support/collections.ts';
import { checkedNodesOf, successorsOf, type Block, type Graph, type Write } from './graph.ts';
import type { Interface, Port } from './interface.ts';
import { livenessOf } from './liveness.ts';
import type { Node } from './node.ts';

/** Every way in which a graph breaks the rules of `graph.ts` and `node.ts`; none for a sound one. */
export function checkGraph(graph: Graph): string[] {
  const ports = new Map(graph.interface.ports.map((port) => [port.name, port]));
  const faults = [
    ...shapeFaults(graph),
    ...graph.blocks.flatMap((block, index) =>
      [...blockFaults(graph, block, ports)].map((fault) => `block ${index}: ${fault}`),
    ),
  ];
  if (faults.length > 0) return faults;
  return [...livenessOf(graph).onEntry[0]]
    .filter(({ initial }) => initial === undefined)
    .map(({ name }) => `${name} is not state, yet can be read before it is written`);
}

/** Whether a node's operands and attributes are as the table in `node.ts` says. */
export function isWellFormed(node: Node): boolean {
  const { width } = node;
  const widths = node.operands.map((operand) => operand.width);
  const are = (...expected: number[]): boolean =>
    widths.length === expected.length && expected.every((bits, index) => bits === widths[index]);
  if (!Number.isInteger(width) || width < 1 || node.operands.some(({ id }) => id >= node.id)) return false;
  switch (node.kind) {
    case 'constant':
      return are() && fits(node.value, width);
    case 'input':
      return are();
    case 'read':
      return are() && width === node.variable.width;
    case 'add':
      return are(width, width) || are(width, width, 1);
    case 'sub':
    case 'div':
    case 'rem':
    case 'and':
    case 'or':
    case 'xor':
      return are(width, width);
    case 'not':
      return are(width);
    case 'mul':
      return widths.length === 2;
    case 'eq':
    case 'lt':
      return width === 1 && are(widths[0], widths[0]);
    case 'shl':
    case 'shr':
      return are(width, widths[1]);
    case 'select':
      return are(1, width, width);
    case 'pick':
      return widths.length > 1 && widths.slice(1).every((bits) => bits === width);
    case 'mux':
      return widths.length > 0 && widths.length % 2 === 0 && widths.every((bits, at) => bits === (at % 2 ? width : 1));
    case 'concat':
      return sumBy(widths, (bits) => bits) === width;
    case 'slice':
      return widths.length === 1 && node.low >= 0 && node.low + width <= widths[0] && width < widths[0];
    case 'extend':
      return widths.length === 1 && width > widths[0];
    case 'opaque':
      return true;
  }
}

/** Describes a node that is not well formed. */
export function malformation({ kind, width, operands }: Node): string {
  return `a ${width}-bit ${kind} of (${operands.map((operand) => operand.width).join(', ')}) bits is malformed`;
}

export function fits(value: bigint, width: number): boolean {
  return value === BigInt.asUintN(width, value);
}

function* shapeFaults({ blocks, interface: { timing } }: Graph): Generator<string> {
  const returns = blocks.filter(({ exit }) => exit.kind === 'return').length;
  if (returns !== 1) yield `${returns} blocks return, not one`;
  if (timing === 'exact' && blocks.length > 1) yield 'exact timing allows only one block';
}

function* blockFaults(graph: Graph, block: Block, ports: ReadonlyMap<string, Port>): Generator<string> {
  const { writes, checks, exit, repeats } = block;
  if (!Number.isInteger(repeats) || repeats < 0) yield `it repeats ${repeats} times`;
  for (const target of successorsOf(block)) if (!graph.blocks[target]) yield `there is no block ${target} to go to`;
  if (exit.kind === 'branch' && exit.condition.width !== 1) yield 'the branch condition is not one bit wide';
  if (exit.kind === 'return') yield* outputFaults(exit.outputs, ports);
  for (const { holds, reason } of checks) if (holds.width !== 1) yield `the check "${reason}" is not one bit wide`;
  if (new Set(writes.map(({ variable }) => variable)).size < writes.length) yield 'a variable is written twice';
  for (const write of writes) yield* writeFaults(write, graph.interface);
  for (const node of checkedNodesOf(block)) {
    const fault = nodeFault(node, graph.interface, ports);
    if (fault) yield fault;
  }
}

export function* outputFaults(outputs: ReadonlyMap<string, Node>, ports: ReadonlyMap<string, Port>): Generator<string> {
  for (const name of outputs.keys()) if (ports.get(name)?.direction !== 'out') yield `${name} is not an output port`;
  for (const { name, direction, type } of ports.values()) {
    if (direction === 'out' && outputs.get(name)?.width !== type.bits) yield `${name} has no ${type.bits}-bit value`;
  }
}

function* writeFaults({ variable, value, edge, clear }: Write, { timing }: Interface): Generator<string> {
  const { name, width, initial } = variable;
  if (value.width !== width) yield `${name} has ${width} bits and is given ${value.width}`;
  if (!fits(initial ?? 0n, width)) yield `the initial value of ${name} does not fit`;
  if (timing === 'free' && (edge || clear)) yield `${name} has an edge or a clear under free timing`;
  if (clear && (clear.condition.width !== 1 || !fits(clear.value, width))) yield `the clear of ${name} does not fit`;
}

function nodeFault(
  node: Node,
  { timing, clock, reset }: Interface,
  ports: ReadonlyMap<string, Port>,
): string | undefined {
  if (!isWellFormed(node)) return malformation(node);
  if (node.kind === 'mux') return 'only RTL may have a mux';
  if (node.kind !== 'input') return undefined;
  const port = ports.get(node.port);
  if (port?.direction !== 'in' || port.type.bits !== node.width) return `${node.port} is no ${node.width}-bit input`;
  const isControl = node.port === clock?.port || node.port === reset?.port;
  return timing === 'free' && isControl ? `${node.port} is read under free timing` : undefined;
}
