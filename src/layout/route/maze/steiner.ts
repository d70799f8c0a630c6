/**
 * Grows one net's tree: by Prim's method, each terminal in turn is joined to whatever part of the tree is cheapest to
 * reach, which makes a Steiner tree. A terminal that has been reached may be left again by another of its accesses.
 * The branches of an earlier tree can be taken over, with only their troubled stretches searched for anew.
 */
import { minBy } from '../../../support/collections.ts';
import type { Rect } from '../../../support/geometry.ts';
import { centreOf, type Access, type Branch, type Contact, type Maze, type Terminal } from './maze.ts';
import type { NodeSet } from './node-set.ts';
import { primOrder } from './prim.ts';
import type { Search } from './search.ts';

/** A search starts from all of the tree that is at most this many steps further away than the nearest terminal. */
const SOURCE_MARGIN = 24;

export class SteinerTree<A extends Access> {
  readonly branches: Branch<A>[] = [];
  private readonly boxes: Rect[] = [];
  /** For each terminal that has been reached, the accesses in use. */
  private readonly used: (A[] | undefined)[];
  private readonly centres: number[];
  private readonly xs: number[];
  private readonly ys: number[];

  /** `nodes` is emptied, and must be left alone while the tree grows. */
  constructor(
    private readonly maze: Maze,
    private readonly search: Search,
    private readonly nodes: NodeSet,
    private readonly terminals: readonly Terminal<A>[],
  ) {
    this.centres = terminals.map(centreOf);
    this.xs = this.centres.map((node) => maze.x(node));
    this.ys = this.centres.map((node) => maze.y(node));
    this.used = terminals.map((_, terminal) => (terminal === 0 ? [] : undefined));
    nodes.clear();
  }

  /**
   * Takes over a branch of an earlier tree. It is routed afresh around each of its `troubled` nodes, given by their
   * place in it and in order, for `margin` nodes either way; and so is its start, if that is no longer on the tree.
   */
  mend(old: Branch<A>, troubled: readonly number[], margin: number): void {
    // The one node of a net with a single terminal is simply chosen anew.
    if (old.target.terminal === 0) return;
    const stretches: [number, number][] = this.holdsStartOf(old) ? [] : [[-margin, margin]];
    for (const place of troubled) {
      const last = stretches.at(-1);
      if (last && place - margin <= last[1]) last[1] = place + margin;
      else stretches.push([place - margin, place + margin]);
    }
    const branch = stretches.length === 0 ? old : this.bypassed(old, stretches);
    if (branch) this.graft(branch);
  }

  private holdsStartOf({ nodes, source }: Branch<A>): boolean {
    return source ? this.mayLeaveBy(source.terminal, source.access) : this.nodes.has(nodes[0]);
  }

  private mayLeaveBy(terminal: number, access: A): boolean {
    return this.used[terminal]?.every((other) => this.terminals[terminal].compatible?.(access, other)) ?? false;
  }

  private bypassed(old: Branch<A>, stretches: readonly [number, number][]): Branch<A> | undefined {
    const { maze, search } = this;
    const { terminal } = old.target;
    let { source, target } = old;
    let nodes: number[] = [];
    let next = 0;
    for (const [from, to] of stretches) {
      const toTerminal = to >= old.nodes.length - 1;
      const goals = toTerminal
        ? this.terminals[terminal].accesses
        : [{ node: old.nodes[to], cost: 0, slots: [], shadows: [] }];
      const goal = toTerminal ? this.centres[terminal] : old.nodes[to];
      search.aim(goals);
      const starts = from > 0 ? undefined : this.addSources(maze.x(goal), maze.y(goal));
      if (!starts) search.addSource(old.nodes[from], 0);
      const path = search.run(goals);
      if (!path) return undefined;
      if (starts) source = this.cheapestAt(path[0], starts);
      if (toTerminal) target = this.arrivalAt(terminal, path);
      nodes = nodes.concat(old.nodes.slice(next, Math.max(0, from)), path);
      next = to + 1;
      if (toTerminal) break;
    }
    return { nodes: withoutLoops(nodes.concat(old.nodes.slice(next))), source, target };
  }

  /** Adds a branch, from the last node at which it meets the tree, if it does. */
  private graft(whole: Branch<A>): void {
    const root = whole.nodes.findLastIndex((node) => this.nodes.has(node));
    const isWhole = root < 0 || (root === 0 && !whole.source);
    const branch: Branch<A> = isWhole ? whole : { nodes: whole.nodes.slice(root), target: whole.target };
    const { nodes, source, target } = branch;
    const box = { x1: Infinity, y1: Infinity, x2: 0, y2: 0 };
    for (const node of nodes) {
      const x = this.maze.x(node);
      const y = this.maze.y(node);
      box.x1 = Math.min(box.x1, x);
      box.y1 = Math.min(box.y1, y);
      box.x2 = Math.max(box.x2, x);
      box.y2 = Math.max(box.y2, y);
      this.nodes.add(node);
    }
    this.branches.push(branch);
    this.boxes.push(box);
    if (source) this.used[source.terminal]!.push(source.access);
    this.used[target.terminal] = [target.access];
  }

  /** Joins the remaining terminals. Whether the corridor had a way to each. */
  complete(): boolean {
    if (this.terminals.length === 1) return this.seatAlone();
    for (const terminal of primOrder(this.xs, this.ys)) {
      if (this.used[terminal]) continue;
      const branch = this.branchTo(terminal);
      if (!branch) return false;
      this.graft(branch);
    }
    return true;
  }

  private seatAlone(): boolean {
    const access = minBy(this.terminals[0].accesses, (own) => this.priceOf(own));
    if (access) this.branches.push({ nodes: [access.node], target: { terminal: 0, access } });
    return access !== undefined;
  }

  private priceOf(access: A): number {
    return this.search.priceOfAccess(access) + this.search.priceOf(access.node);
  }

  private branchTo(terminal: number): Branch<A> | undefined {
    const goals = this.terminals[terminal].accesses;
    this.search.aim(goals);
    const starts = this.addSources(this.xs[terminal], this.ys[terminal]);
    const nodes = this.search.run(goals);
    return nodes && { nodes, source: this.cheapestAt(nodes[0], starts), target: this.arrivalAt(terminal, nodes) };
  }

  private arrivalAt(terminal: number, path: readonly number[]): Contact<A> {
    const contacts = this.terminals[terminal].accesses.map((access) => ({ terminal, access }));
    return this.cheapestAt(path[path.length - 1], contacts)!;
  }

  private cheapestAt(node: number, contacts: readonly Contact<A>[]): Contact<A> | undefined {
    const here = contacts.filter(({ access }) => access.node === node);
    return minBy(here, ({ access }) => this.priceOf(access));
  }

  /** Starts the search from the part of the tree near a point. Gives the accesses that it may leave by. */
  private addSources(x: number, y: number): Contact<A>[] {
    const { maze, search, used, xs, ys } = this;
    const distanceTo = (terminal: number): number => Math.abs(xs[terminal] - x) + Math.abs(ys[terminal] - y);
    let nearest = 0;
    for (let from = 1; from < used.length; from++)
      if (used[from] && distanceTo(from) < distanceTo(nearest)) nearest = from;
    const node = used[nearest]![0]?.node;
    const limit =
      node === undefined ? Infinity : Math.abs(maze.x(node) - x) + Math.abs(maze.y(node) - y) + SOURCE_MARGIN;

    for (let i = 0; i < this.boxes.length; i++) {
      const { x1, y1, x2, y2 } = this.boxes[i];
      if (Math.max(0, x1 - x, x - x2) + Math.max(0, y1 - y, y - y2) > limit) continue;
      for (const node of this.branches[i].nodes) search.addSource(node, 0);
    }
    const starts: Contact<A>[] = [];
    for (let from = 0; from < used.length; from++) {
      if (!used[from] || (from !== nearest && distanceTo(from) > limit)) continue;
      for (const access of this.terminals[from].accesses) {
        if (this.nodes.has(access.node) || !this.mayLeaveBy(from, access)) continue;
        starts.push({ terminal: from, access });
        search.addSource(access.node, this.priceOf(access));
      }
    }
    return starts;
  }
}

/** Where a path comes back to a node, cuts out what lies between. */
function withoutLoops(path: readonly number[]): number[] {
  const lastVisit = new Map<number, number>();
  for (let i = 0; i < path.length; i++) lastVisit.set(path[i], i);
  const simple: number[] = [];
  for (let i = 0; i < path.length; i = lastVisit.get(path[i])! + 1) simple.push(path[i]);
  return simple;
}
