import { checkedNodesOf, variablesOf, type Block, type Exit, type Graph, type Write } from './graph.ts';
import { isLeaf, isSigned, isWiring, type Node, type Variable } from './node.ts';

type NameOf = (node: Node) => string;

/**
 * A graph as text for people, one operation a line. Leaves and their slices and extensions are written in place.
 * Values are numbered afresh in each block, so the text does not depend on node ids. Graphs of one interface that
 * print alike compute alike.
 */
export function printGraph(graph: Graph): string {
  const names = uniqueNames(variablesOf(graph));
  const declarations = [...names].map(([{ width, initial }, name]) =>
    initial === undefined ? `variable ${name}:${width}` : `state ${name}:${width} = ${initial}`,
  );
  const blocks = graph.blocks.flatMap((block, index) => [
    `block ${index}${block.repeats === 1 ? '' : ` (${block.repeats} times)`}`,
    ...blockLines(block, names).map((line) => `  ${line}`),
  ]);
  return [`graph ${graph.interface.name} (${graph.interface.timing} timing)`, ...declarations, ...blocks, ''].join(
    '\n',
  );
}

function uniqueNames(variables: readonly Variable[]): Map<Variable, string> {
  const counts = new Map<string, number>();
  return new Map(
    variables.map((variable) => {
      const count = (counts.get(variable.name) ?? 0) + 1;
      counts.set(variable.name, count);
      return [variable, `$${variable.name}${count > 1 ? `#${count}` : ''}`];
    }),
  );
}

function blockLines(block: Block, variables: ReadonlyMap<Variable, string>): string[] {
  const names = new Map<Node, string>();
  const nameOf: NameOf = (node) => names.get(node)!;
  const lines: string[] = [];
  for (const node of checkedNodesOf(block)) {
    const text = node.kind === 'read' ? variables.get(node.variable)! : expression(node, node.operands.map(nameOf));
    const inPlace = isLeaf(node) || (isWiring(node) && node.kind !== 'concat');
    names.set(node, inPlace ? text : `%${lines.length}`);
    if (!inPlace) lines.push(`${nameOf(node)}:${node.width} = ${text}${node.name ? `  -- ${node.name}` : ''}`);
  }
  return [
    ...lines,
    ...block.checks.map(({ holds, reason }) => `check ${nameOf(holds)}  -- ${reason}`),
    ...block.writes.map((write) => `${variables.get(write.variable)} <- ${written(write, nameOf)}`),
    exitLine(block.exit, nameOf),
  ];
}

function expression(node: Node, operands: readonly string[]): string {
  switch (node.kind) {
    case 'constant':
      return `${node.value}:${node.width}`;
    case 'input':
      return node.port;
    case 'slice':
      return `${operands[0]}[${node.width > 1 ? `${node.low + node.width - 1}:` : ''}${node.low}]`;
    case 'extend':
      return `${node.signed ? 'sext' : 'zext'}(${operands[0]}):${node.width}`;
    case 'opaque':
      return `opaque ${node.label} ${operands.join(', ')}`;
    default:
      return `${isSigned(node) ? 'signed ' : ''}${node.kind} ${operands.join(', ')}`;
  }
}

function written({ value, edge, clear }: Write, nameOf: NameOf): string {
  const clocked = edge ? `${nameOf(value)} on the ${edge} edge` : nameOf(value);
  return clear ? `${clocked}, cleared to ${clear.value} by ${nameOf(clear.condition)}` : clocked;
}

function exitLine(exit: Exit, nameOf: NameOf): string {
  if (exit.kind === 'jump') return `jump ${exit.target}`;
  if (exit.kind === 'branch') return `branch ${nameOf(exit.condition)} ? ${exit.ifTrue} : ${exit.ifFalse}`;
  return `return ${[...exit.outputs].map(([port, node]) => `${port} = ${nameOf(node)}`).join(', ')}`;
}
