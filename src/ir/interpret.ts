import { entryOf } from '../support/collections.ts';
import { invariant } from '../support/diagnostic.ts';
import { checkedNodesOf, variablesOf, type Block, type Check, type Graph } from './graph.ts';
import type { Edge } from './interface.ts';
import { evaluate } from './meaning.ts';
import type { Node, Variable } from './node.ts';

/** Unsigned images of the ports' bits, by name. */
export type PortValues = ReadonlyMap<string, bigint>;
export type State = ReadonlyMap<Variable, bigint>;

export type Outcome =
  /** `path` lists the blocks that ran, in order. */
  | { readonly kind: 'done'; readonly outputs: PortValues; readonly state: State; readonly path: readonly number[] }
  | { readonly kind: 'error'; readonly check: Check }
  | { readonly kind: 'endless' };

export function initialState(graph: Graph): State {
  return new Map(variablesOf(graph).map((variable) => [variable, variable.initial ?? 0n]));
}

/** One transaction of a free-timing graph, given up after `blockLimit` blocks. */
export function runTransaction(graph: Graph, before: State, inputs: PortValues, blockLimit = 100_000): Outcome {
  const state = new Map(before);
  const path: number[] = [];
  for (let index = 0; path.length < blockLimit;) {
    path.push(index);
    const block = graph.blocks[index];
    const valueOf = evaluateBlock(block, state, inputs);
    const check = block.checks.find(({ holds }) => valueOf(holds) === 0n);
    if (check) return { kind: 'error', check };
    for (const { variable, value } of block.writes) state.set(variable, valueOf(value));
    const { exit } = block;
    if (exit.kind === 'return') return { kind: 'done', outputs: outputsOf(block, valueOf), state, path };
    if (exit.kind === 'jump') index = exit.target;
    else index = valueOf(exit.condition) ? exit.ifTrue : exit.ifFalse;
  }
  return { kind: 'endless' };
}

/**
 * An exact-timing graph under steady inputs. Clears act, and `outputs` is what the ports then show. If an `edge`
 * follows, `state` is what the registers hold just after it.
 */
export function runCycle(graph: Graph, before: State, inputs: PortValues, edge?: Edge): Outcome {
  const [block] = graph.blocks;
  const state = new Map(before);
  let valueOf = evaluateBlock(block, state, inputs);
  // One clear can set off another; each register changes at most once.
  for (;;) {
    const due = block.writes.filter(
      ({ variable, clear }) => clear && valueOf(clear.condition) && state.get(variable) !== clear.value,
    );
    if (due.length === 0) break;
    for (const { variable, clear } of due) state.set(variable, clear!.value);
    valueOf = evaluateBlock(block, state, inputs);
  }
  const check = block.checks.find(({ holds }) => valueOf(holds) === 0n);
  if (check) return { kind: 'error', check };
  for (const write of block.writes) {
    const clocked = edge && (write.edge ?? graph.interface.clock?.edge ?? 'rising') === edge;
    if (clocked && !(write.clear && valueOf(write.clear.condition))) state.set(write.variable, valueOf(write.value));
  }
  return { kind: 'done', outputs: outputsOf(block, valueOf), state, path: [0] };
}

function outputsOf({ exit }: Block, valueOf: (node: Node) => bigint): PortValues {
  invariant(exit.kind === 'return', 'only a block that returns has outputs');
  return new Map([...exit.outputs].map(([port, node]) => [port, valueOf(node)]));
}

const orderOf = new WeakMap<Block, Node[]>();

function evaluateBlock(block: Block, state: State, inputs: PortValues): (node: Node) => bigint {
  const order = entryOf(orderOf, block, () => checkedNodesOf(block));
  const values = new Map<Node, bigint>();
  const valueOf = (node: Node): bigint => values.get(node)!;
  for (const node of order) {
    if (node.kind === 'input') values.set(node, inputs.get(node.port) ?? 0n);
    else if (node.kind === 'read') values.set(node, state.get(node.variable) ?? 0n);
    else values.set(node, evaluate(node, node.operands.map(valueOf)));
  }
  return valueOf;
}
