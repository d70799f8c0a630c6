import type { Span } from '../support/source.ts';
import type { Edge, Interface } from './interface.ts';
import { reachableFrom, type Node, type Variable } from './node.ts';

/**
 * A design's behaviour, as a function from inputs and state to outputs and the next state. One *run* starts at
 * block 0 and ends at the only block that returns.
 *
 * Under free timing a run is a transaction. The source's clock and reset are never read, and a variable's `initial`
 * is its value after reset.
 *
 * Under exact timing there is one block, and it is the circuit: its outputs follow inputs and state at once, and
 * its writes are the registers. The reset is an input like any other, and `initial` is the value at power-up.
 */
export interface Graph {
  readonly interface: Interface;
  readonly blocks: readonly Block[];
}

/**
 * Straight-line data flow. A `read` gives the variable's value on entry to the block, and all writes happen together
 * on leaving it. Values pass between blocks through variables alone: a node that two blocks reach is computed in each.
 */
export interface Block {
  /** At most one for each variable. */
  readonly writes: readonly Write[];
  readonly checks: readonly Check[];
  readonly exit: Exit;
  /** How often one run executes the block, counting each loop whose trip count depends on data as taken once. */
  readonly repeats: number;
}

export interface Write {
  readonly variable: Variable;
  readonly value: Node;
  /** Exact timing only: the register's clock edge, where it is not the interface's. */
  readonly edge?: Edge;
  /** Exact timing only: whenever the condition is 1, the register takes this value without waiting for the clock. */
  readonly clear?: { readonly condition: Node; readonly value: bigint };
}

/**
 * A run in which `holds` is 0 is an error in VHDL, and so a don't-care. Checks never become hardware. What a division
 * by zero gives may matter only to a run that fails a check.
 */
export interface Check {
  readonly holds: Node;
  readonly reason: string;
  readonly span?: Span;
}

export type Exit =
  | { readonly kind: 'jump'; readonly target: number }
  | { readonly kind: 'branch'; readonly condition: Node; readonly ifTrue: number; readonly ifFalse: number }
  /** `outputs` has a value for each output port, by name. */
  | { readonly kind: 'return'; readonly outputs: ReadonlyMap<string, Node> };

export function successorsOf({ exit }: Block): number[] {
  if (exit.kind === 'return') return [];
  return exit.kind === 'jump' ? [exit.target] : [exit.ifTrue, exit.ifFalse];
}

/** For each block, the blocks that lead to it, once for each edge. */
export function predecessorsOf(blocks: readonly Block[]): number[][] {
  const predecessors = blocks.map((): number[] => []);
  blocks.forEach((block, index) => successorsOf(block).forEach((target) => predecessors[target].push(index)));
  return predecessors;
}

/** The values that leave a block: the roots of its hardware. */
export function resultsOf({ writes, exit }: Block): Node[] {
  const written = writes.flatMap(({ value, clear }) => (clear ? [value, clear.condition] : [value]));
  if (exit.kind === 'return') return [...written, ...exit.outputs.values()];
  return exit.kind === 'branch' ? [...written, exit.condition] : written;
}

/** The nodes that become hardware, operands first. */
export function nodesOf(block: Block): Node[] {
  return reachableFrom(resultsOf(block));
}

/** The nodes that become hardware and those that only checks need, operands first. */
export function checkedNodesOf(block: Block): Node[] {
  return reachableFrom([...resultsOf(block), ...block.checks.map(({ holds }) => holds)]);
}

/** Every variable that is read or written. */
export function variablesOf(graph: Graph): Variable[] {
  const variables = new Set<Variable>();
  for (const block of graph.blocks) {
    for (const { variable } of block.writes) variables.add(variable);
    for (const node of checkedNodesOf(block)) {
      if (node.kind === 'read') variables.add(node.variable);
    }
  }
  return [...variables];
}
