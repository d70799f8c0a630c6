import { predecessorsOf, type Block, type Graph } from '../../../ir/graph.ts';
import { livenessOf } from '../../../ir/liveness.ts';
import type { Node, Variable } from '../../../ir/node.ts';
import { postOrder } from '../../../ir/order.ts';
import { sumBy } from '../../../support/collections.ts';
import { widthOf } from '../../../support/interval.ts';
import { orderOf } from '../rewrite.ts';
import type { Assumptions } from './assumptions.ts';
import { BlockFacts, portFacts, type Givens, type Store } from './block-facts.ts';
import { anything, exactly, factsFrom, includes, join, rangeAs, type Facts } from './facts.ts';
import { landmarksOf, Widening } from './widening.ts';

/** In evaluations of a node: what one run may spend on following loops trip by trip, and the whole before giving up. */
const TRACE_BUDGET = 20_000;
const PATIENCE = 200_000;
const PATIENCE_PER_NODE = 16;
/** The trips that are followed beyond a loop's known count: more where that may spare a plain `integer` its width. */
const UNCOUNTED_TRIPS = 34;
const UNCOUNTED_INTEGER_TRIPS = 1030;
const INTEGER_BITS = 31;

export interface RangeOptions {
  /** The registers whose value at power-up is arbitrary. */
  readonly unreached: ReadonlySet<Variable>;
  /** For each block, what may be assumed of its nodes. */
  readonly promises?: readonly ReadonlyMap<Node, Facts>[];
  /**
   * What goes round a loop, or from one run to the next, is taken to be anything (`none`), is bounded by widening, or
   * in a loop is first followed trip by trip (`tracing`), which bounds what the loop accumulates.
   */
  readonly iteration: 'none' | 'widening' | 'tracing';
}

export interface BlockRanges {
  readonly facts: BlockFacts;
  /** The successors that some run may go to. */
  readonly taken: ReadonlySet<number>;
}

/**
 * Intervals and known bits for every node, by abstract interpretation through branches, loops and state; nothing
 * for a block that no run reaches.
 *
 * A register that the reset does not reach is taken to hold whatever its narrowed flip-flops can. The narrowed
 * circuit then behaves, from any power-up state, as the original does from some power-up state.
 */
export function analyseRanges(graph: Graph, options: RangeOptions): (BlockRanges | undefined)[] {
  return new RangeAnalysis(graph, options).solve();
}

/** What one run has seen of a block. */
interface Visit {
  count: number;
  /** All the stores that it was entered with, joined. */
  seen: Store;
  /** The latest of them, and the facts that followed. */
  entry: Store;
  facts: BlockFacts;
  /** Set once the loop that it heads is no longer followed trip by trip. */
  widening?: Widening;
  readonly taken: Set<number>;
}

class RangeAnalysis {
  private readonly blocks: readonly Block[];
  private readonly live: readonly ReadonlySet<Variable>[];
  private readonly givens: readonly Givens[];
  private readonly landmarks: ReadonlyMap<Variable, readonly bigint[]>;
  /** Every cycle has an edge that does not lead to a later block. */
  private readonly closesCycle: readonly boolean[];
  /** The heads of the loops that were too long to follow trip by trip. */
  private readonly untraceable = new Set<number>();
  private patience: number;

  constructor(
    graph: Graph,
    private readonly options: RangeOptions,
  ) {
    const ports = portFacts(graph.interface);
    this.blocks = graph.blocks;
    this.live = livenessOf(graph).onEntry;
    this.givens = graph.blocks.map((_, index) => ({ ports, promised: options.promises?.[index] }));
    this.landmarks = landmarksOf(graph.blocks);
    this.closesCycle = predecessorsOf(graph.blocks).map((sources, index) => sources.some((from) => from >= index));
    const size = sumBy(graph.blocks, (block) => orderOf(block).length);
    this.patience = options.iteration === 'none' ? -1 : PATIENCE + PATIENCE_PER_NODE * size;
  }

  solve(): (BlockRanges | undefined)[] {
    const widening = new Widening(this.landmarks);
    let state = this.storeOf(0, (variable) =>
      this.patience < 0
        ? anything(variable.width)
        : this.held(variable, exactly(variable.initial ?? 0n, variable.width)),
    );
    for (;;) {
      const { visits, after } = this.run(state);
      if (!after || covers(state, after)) return this.blocks.map((_, index) => this.rangesOf(index, visits[index]));
      const next = this.anticipate(after, visits);
      state = this.storeOf(0, (variable) => this.held(variable, this.widen(widening, variable, state, next)));
    }
  }

  private held(variable: Variable, facts: Facts): Facts {
    if (!this.options.unreached.has(variable)) return facts;
    const storable = facts.low < 0n ? rangeAs(anything(widthOf(facts)), true) : anything(facts.width);
    return factsFrom(facts.width, storable, facts.zeros, facts.ones);
  }

  private widen(widening: Widening, variable: Variable, before: Store, arriving: Store): Facts {
    if (this.patience < 0) return anything(variable.width);
    return widening.widen(variable, before.get(variable)!, arriving.get(variable)!);
  }

  private storeOf(block: number, factsOf: (variable: Variable) => Facts): Store {
    const store = new Map<Variable, Facts>();
    for (const variable of this.live[block]) store.set(variable, factsOf(variable));
    return store;
  }

  /** One run from a state. `after` is the state that it may leave, if it can end at all. */
  private run(state: Store): { visits: (Visit | undefined)[]; after?: Store } {
    const visits: (Visit | undefined)[] = [];
    const pending = new Map([[0, state]]);
    const traceUntil = this.options.iteration === 'tracing' ? Math.max(0, this.patience - TRACE_BUDGET) : Infinity;
    let after: Store | undefined;
    while (pending.size > 0) {
      // Blocks are in the source's order, so this finishes a loop before going on.
      const index = Math.min(...pending.keys());
      const entry = this.entryFor(index, visits[index], pending.get(index)!, this.patience > traceUntil);
      pending.delete(index);
      if (!entry) continue;
      const visit = (visits[index] = this.visit(index, entry, visits[index]));
      const { exit } = this.blocks[index];
      if (exit.kind === 'return') after = joinStores(after, this.leave(index, visit, 0));
      for (const [target, assumptions] of waysOut(this.blocks[index], visit.facts)) {
        visit.taken.add(target);
        pending.set(target, joinStores(pending.get(target), this.leave(index, visit, target, assumptions)));
      }
    }
    return { visits, after };
  }

  /** The store to evaluate a block with, or nothing if an earlier visit has covered the one that arrives. */
  private entryFor(index: number, visit: Visit | undefined, arriving: Store, mayTrace: boolean): Store | undefined {
    if (!visit) return arriving;
    if (covers(visit.entry, arriving)) return undefined;
    if (!this.closesCycle[index]) return arriving;
    if (mayTrace && !this.untraceable.has(index) && visit.count <= this.tripsToTrace(index)) return arriving;
    this.untraceable.add(index);
    const widening = (visit.widening ??= new Widening(this.landmarks));
    return this.storeOf(index, (variable) => this.widen(widening, variable, visit.seen, arriving));
  }

  private tripsToTrace(index: number): number {
    const hasInteger = [...this.live[index]].some(({ width }) => width >= INTEGER_BITS);
    return this.blocks[index].repeats + (hasInteger ? UNCOUNTED_INTEGER_TRIPS : UNCOUNTED_TRIPS);
  }

  private visit(index: number, entry: Store, earlier: Visit | undefined): Visit {
    const block = this.blocks[index];
    this.patience -= orderOf(block).length + entry.size + 1;
    const facts = new BlockFacts(block, this.givens[index], entry);
    if (!earlier) return { count: 1, seen: entry, entry, facts, taken: new Set() };
    const seen = earlier.widening ? entry : joinStores(earlier.seen, entry);
    return { ...earlier, count: earlier.count + 1, seen, entry, facts };
  }

  /** The store that a block hands to a successor. */
  private leave(index: number, { entry, facts }: Visit, target: number, assumptions?: Assumptions): Store {
    const store = new Map(this.storeOf(target, (variable) => entry.get(variable) ?? anything(variable.width)));
    for (const [node, refined] of assumptions?.refined ?? []) {
      if (node.kind === 'read' && store.has(node.variable)) store.set(node.variable, refined);
    }
    for (const { variable, value, clear } of this.blocks[index].writes) {
      if (!store.has(variable)) continue;
      const written = assumptions ? assumptions.factsOf(value) : facts.of(value);
      store.set(variable, clear ? join(written, exactly(clear.value, variable.width)) : written);
    }
    return store;
  }

  /**
   * Adds what later runs will bring, by evaluating the first and last block again with each state variable's write
   * ahead of its read. A delay line then settles in one round instead of one for each stage.
   */
  private anticipate(after: Store, visits: readonly (Visit | undefined)[]): Store {
    const state = new Map(after);
    this.blocks.forEach((block, index) => {
      const facts = visits[index]?.facts;
      if (!facts || (index > 0 && block.exit.kind !== 'return')) return;
      const writes = block.writes.filter(({ variable }) => state.has(variable));
      const valueOf = new Map(writes.map(({ variable, value }) => [variable, [value]]));
      const sourcesOf = (node: Node): readonly Node[] =>
        (node.kind === 'read' && valueOf.get(node.variable)) || node.operands;
      for (const node of postOrder([...valueOf.values()].flat(), sourcesOf)) {
        if (node.kind !== 'read') facts.update(node);
        else if (state.has(node.variable)) {
          const joined = [node, ...sourcesOf(node)].map(facts.of).reduce(join, state.get(node.variable)!);
          facts.update(node, this.held(node.variable, joined));
        }
      }
      for (const { variable, value } of writes) state.set(variable, join(state.get(variable)!, facts.of(value)));
    });
    return state;
  }

  private rangesOf(index: number, visit: Visit | undefined): BlockRanges | undefined {
    if (!visit) return undefined;
    const { seen, entry, facts, taken } = visit;
    return { facts: seen === entry ? facts : new BlockFacts(this.blocks[index], this.givens[index], seen), taken };
  }
}

function waysOut({ exit }: Block, facts: BlockFacts): [number, Assumptions?][] {
  if (exit.kind !== 'branch') return exit.kind === 'jump' ? [[exit.target]] : [];
  const [fails, holds] = facts.outcomesOf(exit.condition);
  const ways: [number, Assumptions][] = [
    [exit.ifTrue, holds],
    [exit.ifFalse, fails],
  ];
  return ways.filter(([, { possible }]) => possible);
}

function covers(outer: Store, inner: Store): boolean {
  for (const [variable, facts] of inner) if (!includes(outer.get(variable)!, facts)) return false;
  return true;
}

function joinStores(a: Store | undefined, b: Store): Store {
  return a ? new Map([...a].map(([variable, facts]) => [variable, join(facts, b.get(variable)!)])) : b;
}
