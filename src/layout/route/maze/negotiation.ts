/**
 * Negotiated rip-up and reroute (McMurchie and Ebeling's PathFinder). Nets may claim the same slot, at a price that
 * rises from round to round and that each contested slot remembers, until those with the best alternatives give way.
 * A net is ripped up only around its conflicts, and more widely each time.
 */
import { sumBy } from '../../../support/collections.ts';
import { anyContested, LaidBranch } from './branch.ts';
import { contactsOf, type Access, type Corridor, type Maze, type Terminal, type Tree } from './maze.ts';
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
const RIPS_PER_WIDENING = 10;
const WIDEST = 4;

/** How many nodes to either side of a conflict are ripped up, at first and for each time before. */
const FIRST_MARGIN = 8;
const MARGIN_GROWTH = 2;

/** A terminal with more ways in is in no danger of being buried. */
const FEW_ACCESSES = 12;

export class Negotiation<A extends Access> {
  readonly trees: (readonly LaidBranch<A>[])[];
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

  /** Nets are routed in the order given. Until then each holds a way into its terminals, so that none is buried. */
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
    for (let net = 0; net < nets.length; net++) this.reserve(net);
  }

  /** Before the first round: starts a net from some branches of an earlier tree. */
  adopt(net: number, branches: Tree<A>): void {
    this.release(net);
    const laid = branches.map(({ nodes, source, target }) => new LaidBranch(this.maze, nodes, source, target));
    this.claim(net, laid);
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
    return y <= this.spans[2 * net + 1] && anyContested(this.claimed[net], this.search.claims);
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
    const troubled: number[][] = [];
    for (let i = 0; i < old.length; i++) troubled.push(old[i].troubledPlaces(this.maze, this.search.claims));
    this.release(net);
    const tree = this.grow(net, old, troubled);
    this.blocked ||= !tree;
    this.claim(net, tree ?? []);
    this.unfinished[net] = 0;
    this.rips[net]++;
  }

  private grow(net: number, old: readonly LaidBranch<A>[], troubled: readonly number[][]): LaidBranch<A>[] | undefined {
    const rips = this.rips[net];
    const tree = new SteinerTree(this.maze, this.search, this.scratch, this.nets[net]);
    this.corridor.open(net, Math.min(WIDEST, 1 + Math.floor(rips / RIPS_PER_WIDENING)));
    for (let i = 0; i < old.length; i++) tree.mend(old[i], troubled[i], FIRST_MARGIN + MARGIN_GROWTH * rips);
    if (tree.complete()) return tree.branches;
    this.corridor.open(net, this.maze.width + this.maze.height);
    return tree.complete() ? tree.branches : undefined;
  }

  private reserve(net: number): void {
    const terminals = this.nets[net];
    const held: number[] = [];
    for (let i = 0; i < terminals.length; i++) {
      const { accesses, centre } = terminals[i];
      if (accesses.length <= FEW_ACCESSES) held.push(centre);
    }
    this.hold(net, held);
  }

  /** Each slot counts once, but for the shadows of accesses. */
  private claim(net: number, tree: readonly LaidBranch<A>[]): void {
    const { scratch } = this;
    const held: number[] = [];
    scratch.clear();
    for (let branch = 0; branch < tree.length; branch++) {
      const { slots, shadows } = tree[branch];
      for (let i = 0; i < slots.length; i++) if (scratch.add(slots[i])) held.push(slots[i]);
      for (let i = 0; i < shadows.length; i++) held.push(shadows[i]);
    }
    this.trees[net] = tree;
    this.hold(net, held);
  }

  private hold(net: number, slots: number[]): void {
    const { claims } = this.search;
    let least = claims.length;
    let greatest = 0;
    for (let i = 0; i < slots.length; i++) {
      const slot = slots[i];
      if (claims[slot]++ > 0) this.excess[this.maze.y(slot)]++;
      least = Math.min(least, slot);
      greatest = Math.max(greatest, slot);
    }
    this.claimed[net] = slots;
    this.spans[2 * net] = this.maze.y(least);
    this.spans[2 * net + 1] = this.maze.y(greatest);
  }

  private release(net: number): void {
    const { claims } = this.search;
    const slots = this.claimed[net];
    for (let i = 0; i < slots.length; i++) if (--claims[slots[i]] > 0) this.excess[this.maze.y(slots[i])]--;
    this.claimed[net] = [];
  }

  private costOf(tree: Tree<A>): number {
    return sumBy(tree, ({ nodes }) => this.maze.costOf(nodes)) + sumBy(contactsOf(tree), ({ access }) => access.cost);
  }
}
