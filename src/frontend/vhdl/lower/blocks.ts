/**
 * Lays a transaction out as blocks: each rolled loop that is needed, in while form, after the loops that it needs.
 * An operation is computed in the first block that uses it, or before the loops that it does not vary in, and
 * reaches later blocks through a variable.
 */
import type { Builder } from '../../../ir/builder.ts';
import type { Block, Check, Exit, Write } from '../../../ir/graph.ts';
import { isLeaf, isWiring, type Node, type Variable } from '../../../ir/node.ts';
import { postOrder } from '../../../ir/order.ts';
import { entryOf, maxOf } from '../../../support/collections.ts';
import type { Machine } from '../execute/machine.ts';
import { sourcesOf, type Carried, type RolledLoop } from '../execute/rolled.ts';
import { CombinationalLoop } from './link.ts';

/** A transaction as pure data flow, in which only the reads of rolled loops' variables stand for control. */
export interface Transaction {
  readonly outputs: ReadonlyMap<string, Node>;
  /** Each state variable's value at the end. It is asked only for those that are read. */
  nextState(variable: Variable): Node | undefined;
  readonly checks: readonly Check[];
}

interface Draft {
  readonly index: number;
  readonly repeats: number;
  /** The loops that it lies in, outermost first, each with the block before it. */
  readonly loops: readonly { readonly entry: Draft; readonly inBody: boolean }[];
  readonly writes: Write[];
  readonly checks: Check[];
  /** Each node as this block sees it. */
  readonly seen: Map<Node, Node>;
  exit?: Exit;
}

export function layOutBlocks(machine: Machine, { outputs, nextState, checks }: Transaction): Block[] {
  const state = new Map<Variable, Node>();
  const live = postOrder([...outputs.values(), ...checks.map(({ holds }) => holds)], (node) => {
    const next = node.kind === 'read' && node.variable.initial !== undefined ? nextState(node.variable) : undefined;
    if (!next || node.kind !== 'read') return sourcesOf(machine, node);
    if (next !== node) state.set(node.variable, next);
    return [next];
  });
  const layout = new Layout(machine, live);
  const last = layout.sequence(undefined, layout.open(1, []));
  for (const [variable, value] of state) last.writes.push({ variable, value: layout.valueIn(last, value) });
  last.exit = {
    kind: 'return',
    outputs: new Map([...outputs].map(([port, value]) => [port, layout.valueIn(last, value)])),
  };
  for (const check of checks) layout.addCheck(check);
  return layout.drafts.map(({ writes, checks: own, exit, repeats }) => ({ writes, checks: own, exit: exit!, repeats }));
}

class Layout {
  readonly drafts: Draft[] = [];
  private readonly build: Builder;
  private readonly carried = new Map<RolledLoop, Carried[]>();
  private readonly placed = new Set<RolledLoop>();
  private readonly needed = new Map<RolledLoop, RolledLoop[]>();
  /** A loop's variables are one in hardware. */
  private readonly storage = new Map<Variable, Variable>();
  /** The index of the first block in which a variable, or a node, has its value. */
  private readonly ready = new Map<Variable | Node, number>();
  private readonly homes = new Map<Node, { readonly draft: Draft; spill?: Variable }>();
  private readonly unspilled = new Map<Node, Node>();

  constructor(
    private readonly machine: Machine,
    live: readonly Node[],
  ) {
    this.build = machine.build;
    const read = new Set(live.flatMap((node) => (node.kind === 'read' ? [node.variable] : [])));
    for (const variable of read) {
      for (let loop = machine.rolledLoops.get(variable); loop && !this.carried.has(loop); loop = loop.parent) {
        const needed = loop.carried.filter(({ inside, after }) => read.has(inside) || read.has(after));
        this.carried.set(loop, needed);
      }
    }
  }

  open(repeats: number, loops: Draft['loops']): Draft {
    const draft: Draft = { index: this.drafts.length, repeats, loops, writes: [], checks: [], seen: new Map() };
    this.drafts.push(draft);
    return draft;
  }

  /** Adds the loops directly inside `parent`, or only those that `roots` need, and gives the block after them. */
  sequence(parent: RolledLoop | undefined, first: Draft, roots?: readonly Node[]): Draft {
    const wanted = roots
      ? this.loopsUsedBy(roots, parent)
      : [...this.carried.keys()].filter((loop) => loop.parent === parent);
    const needs = (loop: RolledLoop): RolledLoop[] =>
      entryOf(this.needed, loop, () => this.loopsUsedBy(this.rootsOf(loop), parent));
    let draft = first;
    for (const loop of postOrder(wanted, needs)) {
      if (this.placed.has(loop)) continue;
      if (needs(loop).some((other) => !this.placed.has(other))) throw new CombinationalLoop(loop.carried[0].inside);
      draft = this.addLoop(loop, draft);
      this.placed.add(loop);
    }
    return draft;
  }

  /** Everything that a loop computes, with the loops inside it. */
  private rootsOf(loop: RolledLoop): Node[] {
    const inner = [...this.carried.keys()].filter(({ parent }) => parent === loop);
    return [
      loop.condition,
      ...this.carried.get(loop)!.flatMap(({ initial, next }) => [initial, next]),
      ...inner.flatMap((child) => this.rootsOf(child)),
    ];
  }

  /** The loops directly inside `parent` whose results the roots read. */
  private loopsUsedBy(roots: readonly Node[], parent: RolledLoop | undefined): RolledLoop[] {
    return postOrder(roots, ({ operands }) => operands).flatMap((node) => {
      if (node.kind !== 'read') return [];
      const loop = this.machine.rolledLoops.get(node.variable);
      if (!loop || loop.parent !== parent) return [];
      return loop.carried.some(({ after }) => after === node.variable) ? [loop] : [];
    });
  }

  private addLoop(loop: RolledLoop, entry: Draft): Draft {
    const carried = this.carried.get(loop)!;
    const assign = (draft: Draft, valueOf: (value: Carried) => Node): void => {
      for (const value of carried) {
        draft.writes.push({ variable: value.inside, value: this.valueIn(draft, valueOf(value)) });
      }
    };
    assign(entry, ({ initial }) => initial);
    const header = this.open(entry.repeats * (loop.trips + 1), [...entry.loops, { entry, inBody: false }]);
    entry.exit = { kind: 'jump', target: header.index };
    for (const { inside, after } of carried) {
      this.ready.set(inside, header.index);
      this.storage.set(after, inside);
    }
    const test = this.sequence(loop, header, [loop.condition]);
    const condition = this.valueIn(test, loop.condition);
    const body = this.open(entry.repeats * loop.trips, [...entry.loops, { entry, inBody: true }]);
    const latch = this.sequence(loop, body);
    assign(latch, ({ next }) => next);
    latch.exit = { kind: 'jump', target: header.index };
    const following = this.open(entry.repeats, entry.loops);
    test.exit = { kind: 'branch', condition, ifTrue: body.index, ifFalse: following.index };
    for (const { after } of carried) this.ready.set(after, following.index);
    return following;
  }

  private readyAt(root: Node): number {
    for (const node of postOrder([root], (next) => (this.ready.has(next) ? [] : next.operands))) {
      entryOf(this.ready, node, () =>
        node.kind === 'read'
          ? (this.ready.get(node.variable) ?? 0)
          : maxOf(node.operands, (operand) => this.ready.get(operand)!),
      );
    }
    return this.ready.get(root)!;
  }

  /** The block that holds a node for `user`, if that is another. */
  private supplier(node: Node, user: Draft): Draft | undefined {
    if (isLeaf(node) || isWiring(node)) return undefined;
    const home = this.homes.get(node)?.draft;
    const dominates = home?.loops.every(({ entry, inBody }, depth) => !inBody || user.loops.at(depth)?.entry === entry);
    if (home && dominates && home.index < user.index) return home;
    return user.loops.find(({ entry }) => this.readyAt(node) <= entry.index)?.entry;
  }

  valueIn(draft: Draft, root: Node): Node {
    const { seen } = draft;
    const awaited = (node: Node): readonly Node[] =>
      seen.has(node) || this.supplier(node, draft) ? [] : node.operands;
    for (const node of postOrder([root], awaited)) {
      if (seen.has(node)) continue;
      const supplier = this.supplier(node, draft);
      seen.set(node, supplier ? this.spill(node, supplier) : this.rebuild(node, seen));
      if (!supplier) this.homes.set(node, { draft });
    }
    return seen.get(root)!;
  }

  private spill(node: Node, supplier: Draft): Node {
    const value = this.valueIn(supplier, node);
    if (isLeaf(value)) return value;
    if (this.homes.get(node)?.draft !== supplier) this.homes.set(node, { draft: supplier });
    const home = this.homes.get(node)!;
    if (!home.spill) {
      home.spill = { name: node.name ?? node.kind, width: node.width, span: node.span };
      supplier.writes.push({ variable: home.spill, value });
    }
    return this.build.read(home.spill);
  }

  private rebuild(node: Node, seen: ReadonlyMap<Node, Node>): Node {
    if (node.kind === 'read') return this.build.read(this.storage.get(node.variable) ?? node.variable);
    this.build.span = node.span;
    const operands = node.operands.map((operand) => seen.get(operand)!);
    const result = this.build.make(node, node.width, operands);
    if (node.name !== undefined && !isLeaf(result)) result.name ??= node.name;
    return result;
  }

  /** A check costs no hardware, so it is computed whole, as early as can be. */
  addCheck(check: Check): void {
    const { unspilled } = this;
    for (const node of postOrder([check.holds], (next) => (unspilled.has(next) ? [] : next.operands))) {
      entryOf(unspilled, node, () => this.rebuild(node, unspilled));
    }
    this.drafts[this.readyAt(check.holds)].checks.push({ ...check, holds: unspilled.get(check.holds)! });
  }
}
