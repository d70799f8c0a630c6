import { predecessorsOf, type Block, type Graph, type Write } from './graph.ts';
import type { Node, Variable } from './node.ts';

export interface Liveness {
  /** For each block, the variables whose values on entry can still matter. */
  readonly onEntry: readonly ReadonlySet<Variable>[];
  /** For each block, the writes whose values can still matter. */
  readonly writes: readonly ReadonlySet<Write>[];
}

/**
 * Strong liveness: a value matters if it reaches an output, a branch or a check, in this run or, through state, in a
 * later one. So a counter that feeds only itself is dead.
 */
export function livenessOf({ blocks }: Graph): Liveness {
  const predecessors = predecessorsOf(blocks);
  const returning = blocks.flatMap(({ exit }, index) => (exit.kind === 'return' ? [index] : []));
  const writeOf = blocks.map(({ writes }) => new Map(writes.map((write) => [write.variable, write])));
  const onEntry = blocks.map(() => new Set<Variable>());
  const writes = blocks.map(() => new Set<Write>());
  const reached = blocks.map(() => new Set<Node>());
  const pending: [number, Variable][] = [];

  const needVariable = (block: number, variable: Variable): void => {
    if (onEntry[block].has(variable)) return;
    onEntry[block].add(variable);
    pending.push([block, variable]);
  };
  const needNodes = (block: number, stack: Node[]): void => {
    for (let node = stack.pop(); node; node = stack.pop()) {
      if (reached[block].has(node)) continue;
      reached[block].add(node);
      if (node.kind === 'read') needVariable(block, node.variable);
      for (const operand of node.operands) stack.push(operand);
    }
  };

  blocks.forEach((block, index) => needNodes(index, observedIn(block)));
  for (const [block, variable] of pending) {
    const carriedOver = block === 0 && variable.initial !== undefined;
    for (const source of carriedOver ? [...predecessors[0], ...returning] : predecessors[block]) {
      const write = writeOf[source].get(variable);
      if (write) {
        writes[source].add(write);
        needNodes(source, write.clear ? [write.value, write.clear.condition] : [write.value]);
      } else needVariable(source, variable);
    }
  }
  return { onEntry, writes };
}

function observedIn({ checks, exit }: Block): Node[] {
  const checked = checks.map(({ holds }) => holds);
  if (exit.kind === 'return') return [...checked, ...exit.outputs.values()];
  return exit.kind === 'branch' ? [...checked, exit.condition] : checked;
}
