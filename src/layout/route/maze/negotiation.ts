/**
 * Negotiated rip-up and reroute (McMurchie and Ebeling's PathFinder). Nets may claim the same slot, at a price that
 * rises from round to round and that each contested slot remembers, until those with the best alternatives give way.
 * Only the branches that are in conflict are ripped up, with whatever hangs from them.
 */
import { minBy, sumBy } from '../../../support/collections.ts';
import { centreOf, contactsOf } from './maze.ts';
import type { Access, Branch, Contact, Corridor, Maze, Terminal, Tree } from './maze.ts';
import { primOrder } from './prim.ts';
import { Search } from './search.ts';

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

const MAX_HISTORY = 0xffff;
/** A net's corridor widens by one tile whenever it has been ripped up this often. */
const RIPS_PER_WIDENING = 4;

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
  /** Marks nodes for the length of one method, by holding `this.stamp`. */
  private readonly marks: Int32Array;
  private stamp = 0;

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
    this.marks = new Int32Array(this.search.claims.length);
  }

  /** Starts a net from some branches of a tree; those that no longer hang together are dropped. */
  adopt(net: number, branches: Tree<A>): void {
    this.release(net);
    this.claim(net, this.connectedPart(branches));
    this.unfinished[net] = 1;
  }

  /** Routes every net that is unfinished or in conflict. Whether all is then settled. */
  round(): boolean {
    const { search, temperament } = this;
    for (let net = 0; net < this.nets.length && !this.blocked; net++) {
      if (this.unfinished[net] || this.inConflict(net)) this.reroute(net);
    }
    this.conflicts = this.contestedSlots();
    for (const slot of this.conflicts) {
      search.history[slot] = Math.min(MAX_HISTORY, search.history[slot] + temperament.historyStep);
    }
    search.pressure = Math.min(temperament.maxPressure, Math.ceil(search.pressure * temperament.pressureGrowth));
    return this.conflicts.length === 0 && !this.blocked;
  }

  /** Once all is settled: routes each net afresh, forgetting history, and keeps the new tree if it is cheaper. */
  tidy(): void {
    const { search } = this;
    search.history.fill(0);
    search.pressure = MAX_HISTORY;
    for (let net = 0; net < this.nets.length; net++) {
      const old = this.trees[net];
      this.release(net);
      const fresh = this.grow(net, []);
      this.claim(net, fresh ?? old);
      if (this.inConflict(net) || this.costOf(this.trees[net]) > this.costOf(old)) {
        this.release(net);
        this.claim(net, old);
      }
    }
  }

  inConflict(net: number): boolean {
    const { claims } = this.search;
    for (const slot of this.claimed[net]) if (claims[slot] > 1) return true;
    return false;
  }

  private contestedSlots(): number[] {
    const { marks } = this;
    const { claims } = this.search;
    const stamp = ++this.stamp;
    const contested: number[] = [];
    for (const slots of this.claimed) {
      for (const slot of slots) {
        if (claims[slot] < 2 || marks[slot] === stamp) continue;
        marks[slot] = stamp;
        contested.push(slot);
      }
    }
    return contested;
  }

  private reroute(net: number): void {
    const { claims } = this.search;
    const peaceful = this.trees[net].filter((branch) => this.slotsOf([branch]).every((slot) => claims[slot] < 2));
    this.release(net);
    const tree = this.grow(net, this.connectedPart(peaceful));
    this.blocked ||= !tree;
    this.claim(net, tree ?? []);
    this.unfinished[net] = 0;
    this.rips[net]++;
  }

  private connectedPart(branches: Tree<A>): Branch<A>[] {
    const { marks } = this;
    const stamp = ++this.stamp;
    const reached = new Set([0]);
    return branches.filter(({ nodes, source, target }) => {
      if (source ? !reached.has(source.terminal) : marks[nodes[0]] !== stamp) return false;
      for (const node of nodes) marks[node] = stamp;
      reached.add(target.terminal);
      return true;
    });
  }

  /** Prim's method: adds the terminal nearest to those already reached, until none is left. */
  private grow(net: number, tree: Branch<A>[]): Tree<A> | undefined {
    const terminals = this.nets[net];
    if (terminals.length === 1) return this.loneBranch(terminals[0]);
    const used: (A[] | undefined)[] = terminals.map((_, terminal) => (terminal === 0 ? [] : undefined));
    const note = ({ source, target }: Branch<A>): void => {
      if (source) used[source.terminal]!.push(source.access);
      used[target.terminal] = [target.access];
    };
    tree.forEach(note);
    this.corridor.open(net, 1 + Math.floor(this.rips[net] / RIPS_PER_WIDENING));
    for (const terminal of this.orderOf(terminals)) {
      if (used[terminal]) continue;
      let branch = this.branchTo(terminal, terminals, tree, used);
      if (!branch) {
        this.corridor.open(net, Infinity);
        branch = this.branchTo(terminal, terminals, tree, used);
      }
      if (!branch) return undefined;
      tree.push(branch);
      note(branch);
    }
    return tree;
  }

  private loneBranch({ accesses }: Terminal<A>): Tree<A> | undefined {
    const access = minBy(accesses, (access) => this.search.priceOfAccess(access) + this.search.priceOf(access.node));
    return access && [{ nodes: [access.node], target: { terminal: 0, access } }];
  }

  private orderOf(terminals: readonly Terminal<A>[]): number[] {
    if (terminals.length === 2) return [0, 1];
    const middles = terminals.map(centreOf);
    return primOrder(
      middles.map((node) => this.maze.x(node)),
      middles.map((node) => this.maze.y(node)),
    );
  }

  private branchTo(
    terminal: number,
    terminals: readonly Terminal<A>[],
    tree: Tree<A>,
    used: readonly (readonly A[] | undefined)[],
  ): Branch<A> | undefined {
    const { search, marks } = this;
    const goals = terminals[terminal].accesses;
    const stamp = ++this.stamp;
    search.aim(goals);
    for (const { nodes } of tree) {
      for (const node of nodes) {
        marks[node] = stamp;
        search.addSource(node, 0);
      }
    }
    const starts: (Contact<A> & { price: number })[] = [];
    for (const [from, taken] of used.entries()) {
      if (!taken) continue;
      const { accesses, compatible } = terminals[from];
      for (const access of accesses) {
        if (marks[access.node] === stamp || !taken.every((other) => compatible?.(access, other))) continue;
        const price = search.priceOfAccess(access) + search.priceOf(access.node);
        starts.push({ terminal: from, access, price });
        search.addSource(access.node, price);
      }
    }
    const nodes = search.run(goals);
    if (!nodes) return undefined;
    const source = minBy(
      starts.filter(({ access }) => access.node === nodes[0]),
      ({ price }) => price,
    );
    const arrivals = goals.filter(({ node }) => node === nodes.at(-1));
    return { nodes, source, target: { terminal, access: minBy(arrivals, (goal) => search.priceOfAccess(goal))! } };
  }

  /** Each slot once, but for the shadows of accesses. */
  private slotsOf(tree: Tree<A>): number[] {
    const { maze, marks } = this;
    const stamp = ++this.stamp;
    const slots: number[] = [];
    const add = (slot: number): void => {
      if (marks[slot] !== stamp) slots.push(slot);
      marks[slot] = stamp;
    };
    for (const { nodes, source, target } of tree) {
      for (let i = 0; i < nodes.length; i++) {
        const node = nodes[i];
        const z = maze.z(node);
        const { reach, minReach } = maze.layers[z];
        add(node);
        if (minReach === 0) continue;
        const step = maze.stepAlong(z);
        const lowEnd = i > 0 && i + 1 < nodes.length && nodes[i - 1] !== node - step && nodes[i + 1] !== node - step;
        for (let k = lowEnd ? minReach : reach; k > 0; k--) add(node + k * step);
      }
      for (const { access } of source ? [source, target] : [target]) {
        for (const step of access.slots) add(access.node + step);
        for (const step of access.shadows) slots.push(access.node + step);
      }
    }
    return slots;
  }

  private claim(net: number, tree: Tree<A>): void {
    this.trees[net] = tree;
    this.claimed[net] = this.slotsOf(tree);
    for (const slot of this.claimed[net]) this.search.claims[slot]++;
  }

  private release(net: number): void {
    for (const slot of this.claimed[net]) this.search.claims[slot]--;
    this.claimed[net] = [];
  }

  private costOf(tree: Tree<A>): number {
    return sumBy(tree, ({ nodes }) => this.maze.costOf(nodes)) + sumBy(contactsOf(tree), ({ access }) => access.cost);
  }
}
