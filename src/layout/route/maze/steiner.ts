/**
 * Grows one net's tree: by Prim's method, each terminal in turn is joined to whatever part of the tree is cheapest to
 * reach, which makes a Steiner tree. A terminal that has been reached may be left again by another of its accesses.
 * The branches of an earlier tree can be taken over, with only their troubled stretches searched for anew.
 */
import { minBy } from '../../../support/collections.ts';
import { LaidBranch } from './branch.ts';
import { UNREACHED } from './heap.ts';
import type { Access, Contact, Maze, Terminal } from './maze.ts';
import type { NodeSet } from './node-set.ts';
import { primOrder } from './prim.ts';
import type { Search } from './search.ts';

/** A search starts from all of the tree that is at most this many steps further away than its nearest part. */
const SOURCE_MARGIN = 12;
/** In place of a terminal's accesses in use: no access is a mate of all of these. */
const UNJOINED = -1;

export class SteinerTree<A extends Access> {
  readonly branches: LaidBranch<A>[] = [];
  /** For each terminal, the marks of the accesses in use. */
  private readonly used: number[] = [];
  private readonly xs: number[] = [];
  private readonly ys: number[] = [];
  /** The terminals that the search at hand may start from. */
  private nearby: number[] = [];

  /** `nodes` is emptied, and must be left alone while the tree grows. */
  constructor(
    private readonly maze: Maze,
    private readonly search: Search,
    private readonly nodes: NodeSet,
    private readonly terminals: readonly Terminal<A>[],
  ) {
    for (let terminal = 0; terminal < terminals.length; terminal++) {
      this.xs.push(maze.x(terminals[terminal].centre));
      this.ys.push(maze.y(terminals[terminal].centre));
      this.used.push(terminal === 0 ? 0 : UNJOINED);
    }
    nodes.clear();
  }

  /**
   * Takes over a branch of an earlier tree. It is routed afresh around each of its `troubled` nodes, given by their
   * place in it and in order, for `margin` nodes either way; and so is its start, if that is no longer on the tree.
   */
  mend(old: LaidBranch<A>, troubled: readonly number[], margin: number): void {
    // The one node of a net with a single terminal is simply chosen anew.
    if (old.target.terminal === 0) return;
    const { source } = old;
    /** The first and the last place of each. */
    const stretches: number[] = [];
    const holds = source ? this.mayLeaveBy(source.terminal, source.access) : this.nodes.has(old.nodes[0]);
    if (!holds) stretches.push(-margin, margin);
    for (let i = 0; i < troubled.length; i++) {
      const last = stretches.length - 1;
      if (last > 0 && troubled[i] - margin <= stretches[last]) stretches[last] = troubled[i] + margin;
      else stretches.push(troubled[i] - margin, troubled[i] + margin);
    }
    const branch = stretches.length === 0 ? old : this.bypassed(old, stretches);
    if (branch) this.graft(branch);
  }

  /** Joins the remaining terminals. Whether the corridor had a way to each. */
  complete(): boolean {
    if (this.terminals.length === 1) return this.seatAlone();
    if (!this.used.includes(UNJOINED)) return true;
    const order = primOrder(this.xs, this.ys);
    for (let i = 1; i < order.length; i++) {
      const terminal = order[i];
      if (this.used[terminal] !== UNJOINED) continue;
      this.search.aim(this.terminals[terminal].accesses);
      this.addSources(this.xs[terminal], this.ys[terminal]);
      const path = this.search.run();
      if (!path) return false;
      this.graft(new LaidBranch(this.maze, path, this.departureFrom(path[0]), this.arrivalAt(terminal)));
    }
    return true;
  }

  private mayLeaveBy(terminal: number, { mates }: A): boolean {
    return (this.used[terminal] & ~mates) === 0;
  }

  private bypassed(old: LaidBranch<A>, stretches: readonly number[]): LaidBranch<A> | undefined {
    const { maze, search } = this;
    const { terminal } = old.target;
    let { source, target } = old;
    const nodes: number[] = [];
    let next = 0;
    for (let i = 0; i < stretches.length && next < old.nodes.length; i += 2) {
      const from = stretches[i];
      const to = stretches[i + 1];
      const toTerminal = to >= old.nodes.length - 1;
      const goal = toTerminal ? this.terminals[terminal].centre : old.nodes[to];
      if (toTerminal) search.aim(this.terminals[terminal].accesses);
      else search.aimAt(goal);
      if (from > 0) search.addSource(old.nodes[from], 0);
      else this.addSources(maze.x(goal), maze.y(goal));
      const path = search.run();
      if (!path) return undefined;
      if (from <= 0) source = this.departureFrom(path[0]);
      if (toTerminal) target = this.arrivalAt(terminal);
      append(nodes, old.nodes, next, from);
      append(nodes, path, 0, path.length);
      next = to + 1;
    }
    append(nodes, old.nodes, next, old.nodes.length);
    return new LaidBranch(maze, search.withoutLoops(nodes), source, target);
  }

  /** Adds a branch, from the last node at which it meets the tree, if it does. */
  private graft(whole: LaidBranch<A>): void {
    let root = whole.nodes.length - 1;
    while (root >= 0 && this.nodes.add(whole.nodes[root])) root--;
    const isWhole = root < 0 || (root === 0 && !whole.source);
    const branch = isWhole ? whole : new LaidBranch(this.maze, whole.nodes.slice(root), undefined, whole.target);
    const { source, target } = branch;
    this.branches.push(branch);
    if (source) this.used[source.terminal] |= source.access.mark;
    this.used[target.terminal] = target.access.mark;
  }

  private seatAlone(): boolean {
    const access = minBy(this.terminals[0].accesses, (own) => this.priceOf(own));
    if (access) this.branches.push(new LaidBranch(this.maze, [access.node], undefined, { terminal: 0, access }));
    return access !== undefined;
  }

  private priceOf(access: A): number {
    return this.search.priceOfAccess(access) + this.search.priceOf(access.node);
  }

  private arrivalAt(terminal: number): Contact<A> {
    return { terminal, access: this.terminals[terminal].accesses[this.search.reached] };
  }

  /** The cheapest way out of a terminal to a node that the search started from; none if that is on the tree. */
  private departureFrom(node: number): Contact<A> | undefined {
    if (this.nodes.has(node)) return undefined;
    let cheapest: Contact<A> | undefined;
    let least = UNREACHED;
    for (let i = 0; i < this.nearby.length; i++) {
      const terminal = this.nearby[i];
      const { accesses } = this.terminals[terminal];
      for (let k = 0; k < accesses.length; k++) {
        if (accesses[k].node !== node || !this.mayLeaveBy(terminal, accesses[k])) continue;
        const price = this.priceOf(accesses[k]);
        if (price < least) cheapest = { terminal, access: accesses[k] };
        least = Math.min(least, price);
      }
    }
    return cheapest;
  }

  /** Starts the search from the part of the tree near a point, and from the terminals there. */
  private addSources(x: number, y: number): void {
    const { branches, used, xs, ys } = this;
    let limit = UNREACHED;
    for (let i = 0; i < branches.length; i++) {
      const { nodes } = branches[i];
      limit = Math.min(limit, this.maze.distance(nodes[nodes.length - 1], x, y) + SOURCE_MARGIN);
    }
    for (let i = 0; i < branches.length; i++) {
      const { x1, y1, x2, y2, nodes } = branches[i];
      if (Math.max(0, x1 - x, x - x2) + Math.max(0, y1 - y, y - y2) <= limit) limit = this.addPath(nodes, x, y, limit);
    }
    this.nearby = [];
    for (let terminal = 0; terminal < used.length; terminal++) {
      if (used[terminal] === UNJOINED || Math.abs(xs[terminal] - x) + Math.abs(ys[terminal] - y) > limit) continue;
      this.nearby.push(terminal);
      const { accesses } = this.terminals[terminal];
      for (let k = 0; k < accesses.length; k++) {
        const access = accesses[k];
        if (this.mayLeaveBy(terminal, access)) this.search.addSource(access.node, this.priceOf(access));
      }
    }
  }

  /** Starts the search from a path's nodes within `limit` of a point, and returns the limit as they tighten it. */
  private addPath(nodes: readonly number[], x: number, y: number, limit: number): number {
    for (let i = nodes.length - 1; i >= 0; i--) {
      const distance = this.maze.distance(nodes[i], x, y);
      // No move gains more than one step, so those that follow cannot be within the limit yet either.
      if (distance > limit) i -= distance - limit - 1;
      else this.search.addSource(nodes[i], 0);
      limit = Math.min(limit, distance + SOURCE_MARGIN);
    }
    return limit;
  }
}

function append(path: number[], nodes: readonly number[], from: number, end: number): void {
  for (let i = from; i < end; i++) path.push(nodes[i]);
}
