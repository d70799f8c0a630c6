/**
 * Negotiated rip-up and reroute (McMurchie and Ebeling's PathFinder). Nets may claim the same slot, at a price that
 * rises from round to round and that each contested slot remembers, until those with the best alternatives give way.
 * A net is ripped up only around its conflicts, and more widely each time.
 */
import { sumBy } from '../../../support/collections.ts';
import {
  contactsOf,
  type Access,
  type Branch,
  type Contact,
  type Corridor,
  type Maze,
  type Terminal,
  type Tree,
} from './maze.ts';
import { NodeSet } from './node-set.ts';
import { MAX_HISTORY, PROHIBITIVE, Search } from './search.ts';
import { SteinerTree } from './steiner.ts';

/** Costs are on the scale of the maze's own. */
export interface Temperament {
  readonly greed: number;
  /** The price of another net's slot in the first round, its growth per round, and its limit. */
  readonly firstPressure: number;
  readonly pressureGrowth: number;
  readonly maxPressure: number;
  /** What a round of conflict adds to a slot's price for good. */
  readonly historyStep: number;
}

/** A net's corridor widens by one tile whenever it has been ripped up this often, up to a limit. */
const RIPS_PER_WIDENING = 6;
const WIDEST = 4;

/** How many nodes to either side of a conflict are ripped up, at first and for each time before. */
const FIRST_MARGIN = 10;
const MARGIN_GROWTH = 4;

export class Negotiation<A extends Access> {
  readonly trees: Tree<A>[];
  readonly search: Search;
  /** The slots that more than one net claims, as of the last round. */
  conflicts: number[] = [];
  /** Whether some terminal cannot be reached even across other nets. */
  blocked = false;

  private readonly claimed: number[][];
  private readonly unfinished: Uint8Array;
  private readonly rips: Uint16Array;
  private readonly scratch: NodeSet;
  /** The least and the greatest y of each net's slots, and for each y its claims beyond the first on a slot. */
  private readonly spans: Int32Array;
  private readonly excess: Int32Array;

  /** Nets are routed in the order given. */
  constructor(
    private readonly maze: Maze,
    private readonly nets: readonly (readonly Terminal<A>[])[],
    private readonly corridor: Corridor,
    private readonly temperament: Temperament,
  ) {
    this.search = new Search(maze, corridor, temperament.greed);
    this.search.pressure = temperament.firstPressure;
    this.trees = nets.map(() => []);
    this.claimed = nets.map(() => []);
    this.unfinished = new Uint8Array(nets.length).fill(1);
    this.rips = new Uint16Array(nets.length);
    this.scratch = new NodeSet(this.search.claims.length);
    this.spans = new Int32Array(2 * nets.length);
    this.excess = new Int32Array(maze.y(this.search.claims.length) + 1);
  }

  /** Before the first round: starts a net from some branches of an earlier tree. */
  adopt(net: number, branches: Tree<A>): void {
    this.claim(net, branches);
  }

  /** Routes every net that is unfinished or in conflict. Whether all is then settled. */
  round(): boolean {
    const { search, temperament } = this;
    const rerouted: number[] = [];
    for (let net = 0; net < this.nets.length && !this.blocked; net++) {
      if (!this.unfinished[net] && !this.inConflict(net)) continue;
      this.reroute(net);
      rerouted.push(net);
    }
    this.conflicts = this.contestedSlots(rerouted);
    for (const slot of this.conflicts) {
      search.history[slot] = Math.min(MAX_HISTORY, search.history[slot] + temperament.historyStep);
    }
    search.pressure = Math.min(temperament.maxPressure, Math.ceil(search.pressure * temperament.pressureGrowth));
    return this.conflicts.length === 0 && !this.blocked;
  }

  /** Once all is settled: routes each net afresh, forgetting history, and keeps the new tree if it is cheaper. */
  tidy(): void {
    this.search.history.fill(0);
    this.search.pressure = PROHIBITIVE;
    for (const [net, old] of this.trees.entries()) {
      this.release(net);
      this.claim(net, this.grow(net, [], []) ?? old);
      if (!this.inConflict(net) && this.costOf(this.trees[net]) <= this.costOf(old)) continue;
      this.release(net);
      this.claim(net, old);
    }
  }

  inConflict(net: number): boolean {
    // In the last rounds few lines have a conflict, and most nets are cleared by that alone.
    let y = this.spans[2 * net];
    while (y <= this.spans[2 * net + 1] && this.excess[y] === 0) y++;
    if (y > this.spans[2 * net + 1]) return false;
    const { claims } = this.search;
    const slots = this.claimed[net];
    for (let i = 0; i < slots.length; i++) if (claims[slots[i]] > 1) return true;
    return false;
  }

  private contestedSlots(nets: readonly number[]): number[] {
    const { claims } = this.search;
    const contested: number[] = [];
    this.scratch.clear();
    for (const net of nets) {
      const slots = this.claimed[net];
      for (let i = 0; i < slots.length; i++) {
        if (claims[slots[i]] > 1 && this.scratch.add(slots[i])) contested.push(slots[i]);
      }
    }
    return contested;
  }

  private reroute(net: number): void {
    const old = this.trees[net];
    const troubled = old.map((branch) => this.troubledIn(branch));
    this.release(net);
    const tree = this.grow(net, old, troubled);
    this.blocked ||= !tree;
    this.claim(net, tree ?? []);
    this.unfinished[net] = 0;
    this.rips[net]++;
  }

  /** The places in a branch whose nodes or accesses claim a contested slot. */
  private troubledIn({ nodes, source, target }: Branch<A>): number[] {
    const { claims } = this.search;
    const isContested = ({ access: { node, slots, shadows } }: Contact<A>): boolean =>
      slots.some((step) => claims[node + step] > 1) || shadows.some((step) => claims[node + step] > 1);
    const places = source && isContested(source) ? [0] : [];
    for (let i = 0; i < nodes.length; i++) {
      const step = this.maze.stepAlong(this.maze.z(nodes[i]));
      let beyond = this.reachAt(nodes, i);
      while (beyond >= 0 && claims[nodes[i] + beyond * step] < 2) beyond--;
      if (beyond >= 0) places.push(i);
    }
    return isContested(target) ? [...places, nodes.length - 1] : places;
  }

  /** How many slots beyond its own a node of a branch claims. At the ends, the tree or the access has the minimum area. */
  private reachAt(nodes: readonly number[], i: number): number {
    const z = this.maze.z(nodes[i]);
    const before = nodes[i] - this.maze.stepAlong(z);
    const isLowEnd = i > 0 && i + 1 < nodes.length && nodes[i - 1] !== before && nodes[i + 1] !== before;
    return isLowEnd ? this.maze.layers[z].minReach : this.maze.layers[z].reach;
  }

  private grow(net: number, old: Tree<A>, troubled: readonly (readonly number[])[]): Tree<A> | undefined {
    const rips = this.rips[net];
    const tree = new SteinerTree(this.maze, this.search, this.scratch, this.nets[net]);
    this.corridor.open(net, Math.min(WIDEST, 1 + Math.floor(rips / RIPS_PER_WIDENING)));
    for (const [i, branch] of old.entries()) tree.mend(branch, troubled[i], FIRST_MARGIN + MARGIN_GROWTH * rips);
    if (tree.complete()) return tree.branches;
    this.corridor.open(net, Infinity);
    return tree.complete() ? tree.branches : undefined;
  }

  /** Each slot once, but for the shadows of accesses. */
  private slotsOf(tree: Tree<A>): number[] {
    const { maze, scratch } = this;
    const slots: number[] = [];
    scratch.clear();
    for (const { nodes } of tree) {
      for (let i = 0; i < nodes.length; i++) {
        const node = nodes[i];
        const step = maze.stepAlong(maze.z(node));
        for (let k = this.reachAt(nodes, i); k >= 0; k--) if (scratch.add(node + k * step)) slots.push(node + k * step);
      }
    }
    for (const { access } of contactsOf(tree)) {
      for (const step of access.slots) if (scratch.add(access.node + step)) slots.push(access.node + step);
      for (const step of access.shadows) slots.push(access.node + step);
    }
    return slots;
  }

  private claim(net: number, tree: Tree<A>): void {
    this.trees[net] = tree;
    this.claimed[net] = this.slotsOf(tree);
    let least = this.search.claims.length;
    let greatest = 0;
    for (const slot of this.claimed[net]) {
      if (this.search.claims[slot]++ > 0) this.excess[this.maze.y(slot)]++;
      least = Math.min(least, slot);
      greatest = Math.max(greatest, slot);
    }
    this.spans[2 * net] = this.maze.y(least);
    this.spans[2 * net + 1] = this.maze.y(greatest);
  }

  private release(net: number): void {
    for (const slot of this.claimed[net]) if (--this.search.claims[slot] > 0) this.excess[this.maze.y(slot)]--;
    this.claimed[net] = [];
  }

  private costOf(tree: Tree<A>): number {
    return sumBy(tree, ({ nodes }) => this.maze.costOf(nodes)) + sumBy(contactsOf(tree), ({ access }) => access.cost);
  }
}
