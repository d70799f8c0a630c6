import type { Block, Graph } from '../../../ir/graph.ts';
import type { Interface } from '../../../ir/interface.ts';
import type { Node, Variable } from '../../../ir/node.ts';
import { entryOf } from '../../../support/collections.ts';
import { orderOf } from '../rewrite.ts';
import { Assumptions, type FactsOf } from './assumptions.ts';
import { anything, factsFrom, isConstant, join, meet, type Facts } from './facts.ts';
import type { Cube } from './observability.ts';
import { transfer } from './transfer.ts';

/** What is known of variables. One that is absent may hold anything. */
export type Store = ReadonlyMap<Variable, Facts>;

/** What a block may take for granted besides its variables. */
export interface Givens {
  readonly ports: ReadonlyMap<string, Facts>;
  readonly promised?: ReadonlyMap<Node, Facts>;
}

/** What is known of each node in one block. Each arm of a select is judged under its outcome of the condition. */
export class BlockFacts {
  private readonly facts = new Map<Node, Facts>();
  private readonly assumed = new Map<Node, readonly [Assumptions, Assumptions]>();

  constructor(
    block: Block,
    private readonly givens: Givens,
    entry?: Store,
  ) {
    for (const node of orderOf(block)) this.update(node, node.kind === 'read' ? entry?.get(node.variable) : undefined);
  }

  readonly of: FactsOf = (node) => this.facts.get(node)!;

  /** Works a node's facts out from its operands', unless they are supplied. */
  update(node: Node, facts = this.derive(node)): void {
    const promise = this.givens.promised?.get(node);
    this.facts.set(node, (promise && meet(facts, promise)) ?? facts);
    if (node.width === 1) this.assumed.delete(node);
  }

  /** The assumptions that a condition is 0, and that it is 1. */
  outcomesOf(condition: Node): readonly [Assumptions, Assumptions] {
    return entryOf(this.assumed, condition, () => [
      new Assumptions(condition, false, this.of),
      new Assumptions(condition, true, this.of),
    ]);
  }

  /** A node's facts wherever some conditions hold. */
  where(cube: Cube, node: Node): Facts {
    let facts = this.of(node);
    for (const [condition, outcome] of cube) {
      // A pick's cases are conditions that the block need not compute.
      if (!this.facts.has(condition)) continue;
      const assumed = this.outcomesOf(condition)[Number(outcome)];
      if (assumed.possible) facts = meet(facts, assumed.factsOf(node)) ?? facts;
    }
    return facts;
  }

  private derive(node: Node): Facts {
    if (node.kind === 'input') return this.givens.ports.get(node.port) ?? anything(node.width);
    const [condition, ifTrue, ifFalse] = node.operands;
    if (node.kind !== 'select' || node.width === 1 || isConstant(this.of(condition))) {
      return transfer(node, node.operands.map(this.of));
    }
    const [fails, holds] = this.outcomesOf(condition);
    if (!holds.possible) return fails.factsOf(ifFalse);
    return fails.possible ? join(holds.factsOf(ifTrue), fails.factsOf(ifFalse)) : holds.factsOf(ifTrue);
  }
}

/** VHDL cannot drive a port with a value outside its subtype. */
export function portFacts({ ports }: Interface): Map<string, Facts> {
  const facts = new Map<string, Facts>();
  for (const { name, type } of ports) {
    if (type.kind !== 'integer' && type.kind !== 'enumeration') continue;
    facts.set(name, factsFrom(type.bits, { low: BigInt(type.low), high: BigInt(type.high) }));
  }
  return facts;
}

/** The facts that hold whatever the variables do. */
export function localFacts(graph: Graph, block: Block): BlockFacts {
  return new BlockFacts(block, { ports: portFacts(graph.interface) });
}

/** The bounds that a block's unconditional checks put on its nodes. */
export function promisesOf({ checks }: Block): Map<Node, Facts> {
  const promised = new Map<Node, Facts>();
  const factsOf: FactsOf = (node) =>
    promised.get(node) ?? (node.kind === 'constant' ? transfer(node, []) : anything(node.width));
  for (const { holds } of checks) {
    const { possible, refined } = new Assumptions(holds, true, factsOf);
    if (possible) for (const [node, facts] of refined) promised.set(node, facts);
  }
  return promised;
}
