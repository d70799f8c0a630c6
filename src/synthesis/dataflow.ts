import { operandShifts } from '../estimate/arrival.ts';
import { nodesOf, type Block, type Graph } from '../ir/graph.ts';
import { isLeaf, isWiring, type Node } from '../ir/node.ts';
import { signalPiecesOf } from '../ir/pieces.ts';
import { arithmeticOf } from './units/classes.ts';

/** A node that takes gates and time, in one block. */
export interface Op {
  /** Counts through all blocks, operands first. Schedules and bindings are arrays by it. */
  readonly id: number;
  readonly block: number;
  readonly node: Node;
  /** What a unit computes for it: the node itself, or the arithmetic that a DOT node stands for. */
  readonly work: Node;
  readonly inputs: readonly Dependence[];
  readonly users: readonly Dependence[];
}

export interface Dependence {
  readonly from: Op;
  readonly to: Op;
  /** The bit of the result that meets the user's bit 0; Infinity if the user waits for all of it. */
  readonly shiftBits: number;
}

/** A graph seen as operations and the dependences between them, with the wiring left out. */
export interface Dataflow {
  readonly graph: Graph;
  readonly ops: readonly Op[];
  readonly blocks: readonly BlockFlow[];
}

export interface BlockFlow {
  readonly block: Block;
  /** Consecutive by id. */
  readonly ops: readonly Op[];
  readonly opOf: ReadonlyMap<Node, Op>;
}

type GrowingOp = Op & { inputs: Dependence[]; users: Dependence[] };

export function dataflowOf(graph: Graph): Dataflow {
  const ops: Op[] = [];
  const blocks = graph.blocks.map((block, index): BlockFlow => {
    const opOf = new Map<Node, GrowingOp>();
    for (const node of nodesOf(block)) {
      if (isLeaf(node) || isWiring(node)) continue;
      const op: GrowingOp = { id: ops.length, block: index, node, work: arithmeticOf(node), inputs: [], users: [] };
      for (const [base, shiftBits] of operandShifts(node)) {
        const from = opOf.get(base);
        if (!from) continue;
        // A comparison's one bit is the last of its carry chain.
        const dependence = { from, to: op, shiftBits: base.kind === 'lt' ? Infinity : shiftBits };
        op.inputs.push(dependence);
        from.users.push(dependence);
      }
      opOf.set(node, op);
      ops.push(op);
    }
    return { block, ops: [...opOf.values()], opOf };
  });
  return { graph, ops, blocks };
}

/** The operations whose results a node wires up, or the node's own. */
export function opsBehind(node: Node, { opOf }: BlockFlow): Op[] {
  return signalPiecesOf(node).flatMap(({ base }) => opOf.get(base) ?? []);
}
