import { Builder } from '../../ir/builder.ts';
import type { Graph } from '../../ir/graph.ts';
import type { DataType, Port } from '../../ir/interface.ts';
import type { Node } from '../../ir/node.ts';
import { postOrder } from '../../ir/order.ts';
import { fail } from '../../support/diagnostic.ts';
import type { SourceFile } from '../../support/source.ts';
import { parseDot, type DotNode } from './parse.ts';

const WIDTH = 16;

const WORD: DataType = {
  kind: 'integer',
  mark: 'std.standard.integer',
  declaration: `std.standard.integer range ${-(2 ** (WIDTH - 1))} to ${2 ** (WIDTH - 1) - 1}`,
  bits: WIDTH,
  low: -(1n << BigInt(WIDTH - 1)),
  high: (1n << BigInt(WIDTH - 1)) - 1n,
};

/**
 * A data-flow graph in DOT, as one free-timing block. Each node is a 16-bit opaque operation named by its label.
 * Edges give only dependences, so an operation with fewer than two takes the rest from input ports of its own, and
 * one that nothing uses drives an output port.
 */
export function readDot(file: SourceFile): Graph {
  const { name, span, nodes } = parseDot(file);
  if (nodes.length === 0) fail('input', 'this graph has no operations', { span });
  const build = new Builder();
  const ports: Port[] = [];
  const addPort = (direction: Port['direction'], node: DotNode): string => {
    const name = `${direction}${ports.length}`;
    ports.push({ name, direction, type: WORD, signed: true, span: node.span });
    return name;
  };

  const values = new Map<DotNode, Node>();
  for (const node of postOrder(nodes, predecessors)) {
    const operands = node.incoming.map((edge) => values.get(edge.from) ?? refuseCycle(edge, node));
    build.span = node.span;
    while (operands.length < 2) operands.push(build.input(addPort('in', node), WIDTH));
    values.set(node, build.make({ kind: 'opaque', label: labelOf(node), nodeName: node.name }, WIDTH, operands));
  }

  const used = new Set(nodes.flatMap(predecessors));
  const sinks = nodes.filter((node) => !used.has(node));
  const outputs = new Map(sinks.map((node) => [addPort('out', node), values.get(node)!]));
  return {
    interface: { name: (name || stemOf(file.name)).toLowerCase(), ports, timing: 'free' },
    blocks: [{ writes: [], checks: [], exit: { kind: 'return', outputs }, repeats: 1 }],
  };
}

function predecessors({ incoming }: DotNode): DotNode[] {
  return incoming.map(({ from }) => from);
}

function refuseCycle({ from, span }: DotNode['incoming'][number], to: DotNode): never {
  return fail('input', `the edge from \`${from.name}\` to \`${to.name}\` closes a cycle`, {
    span,
    help: 'a data-flow graph describes one transaction; leave out the edges that carry values to the next',
  });
}

function labelOf({ name, label, span }: DotNode): string {
  // `\N` is how Graphviz writes that no label was given.
  if (label?.trim() && label !== '\\N') return label.trim().toLowerCase();
  return fail('input', `node \`${name}\` has no label to say what it does`, {
    span,
    help: `name its operation, as in \`${name} [label = add]\``,
  });
}

function stemOf(path: string): string {
  return path.replace(/^.*[\\/]/, '').replace(/\.[^.]*$/, '') || 'graph';
}
