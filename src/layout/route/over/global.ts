/**
 * Global routing on tiles. Each net grows a Steiner tree by A* from the tree to its nearest further terminal. An edge
 * costs more the fuller it is, and nets on overfull edges are routed again, against a history of the overflow. What
 * comes out is a corridor for each net and a map of the congestion.
 */
import { MinHeap, UNREACHED } from '../maze/heap.ts';
import { primOrder } from '../maze/prim.ts';
import type { Tiling } from './tiles.ts';

/** Edge `2 * tile` leads east from a tile, and `2 * tile + 1` north. */
export interface GlobalRouting {
  /** Each net's tiles. */
  readonly tiles: readonly (readonly number[])[];
  /** How many nets use each edge. */
  readonly demand: Int32Array;
}

const EDGE_COST = 16;
/** An edge begins to cost more at this share of its capacity, and costs this many times as much when it is full. */
const CROWDED = 0.6;
const FULL_FACTOR = 2;
/** In edge costs, for each net too many. */
const OVERFLOW_COST = 1.5;
const HISTORY_STEP = 0.4;
const ROUNDS = 5;
/** A path may stray this many tiles further from its goal than the tree's nearest tile is. */
const DETOUR = 5;
/** What remains is overestimated by this much for each edge, which breaks ties toward the goal. */
const GREED = 2;

/** `nets` has the tiles of each net's terminals. */
export function routeGlobally(tiling: Tiling, capacities: Float32Array, nets: readonly number[][]): GlobalRouting {
  const router = new TileRouter(tiling, capacities);
  const routes = nets.map((terminals) => router.route(terminals));
  for (let round = 1; round < ROUNDS && router.rememberOverflow(); round++) {
    for (let net = 0; net < nets.length; net++) {
      if (router.ripUpIfOverfull(routes[net].edges)) routes[net] = router.route(nets[net]);
    }
  }
  return { tiles: routes.map(({ tiles }) => tiles), demand: router.demand };
}

class TileRouter {
  readonly demand: Int32Array;
  private readonly width: number;
  private readonly height: number;
  private readonly history: Float32Array;
  /** Of one more net on each edge. */
  private readonly prices: Int32Array;
  private readonly costs: Int32Array;
  /** The edge by which each tile was reached, or -1 on the tree. */
  private readonly arrivals: Int32Array;
  private readonly stamps: Int32Array;
  private stamp = 0;
  private goalX = 0;
  private goalY = 0;
  /** How far from the goal the search may go. */
  private limit = 0;
  private readonly heap = new MinHeap();

  constructor(
    { width, height }: Tiling,
    private readonly capacities: Float32Array,
  ) {
    [this.width, this.height] = [width, height];
    this.demand = new Int32Array(capacities.length);
    this.history = new Float32Array(capacities.length);
    this.prices = new Int32Array(capacities.length);
    this.costs = new Int32Array(width * height);
    this.arrivals = new Int32Array(width * height);
    this.stamps = new Int32Array(width * height);
    for (let edge = 0; edge < capacities.length; edge++) this.use(edge, 0);
  }

  private use(edge: number, nets: number): void {
    this.demand[edge] += nets;
    const wanted = this.demand[edge] + 1;
    const capacity = this.capacities[edge];
    const crowding = Math.min(1, Math.max(0, (wanted / capacity - CROWDED) / (1 - CROWDED)));
    const overflow = Math.max(0, wanted - capacity);
    const factor = 1 + (FULL_FACTOR - 1) * crowding * crowding + OVERFLOW_COST * overflow + this.history[edge];
    this.prices[edge] = EDGE_COST * factor;
  }

  /** Says whether there is any. */
  rememberOverflow(): boolean {
    let found = false;
    for (let edge = 0; edge < this.demand.length; edge++) {
      if (this.demand[edge] <= this.capacities[edge]) continue;
      this.history[edge] += HISTORY_STEP;
      this.use(edge, 0);
      found = true;
    }
    return found;
  }

  /** Says whether it did. */
  ripUpIfOverfull(edges: readonly number[]): boolean {
    let easy = 0;
    while (easy < edges.length && this.demand[edges[easy]] <= this.capacities[edges[easy]]) easy++;
    if (easy === edges.length) return false;
    for (let i = 0; i < edges.length; i++) this.use(edges[i], -1);
    return true;
  }

  route(terminals: readonly number[]): { tiles: number[]; edges: number[] } {
    const { width } = this;
    const tiles = [terminals[0]];
    const edges: number[] = [];
    const xs: number[] = [];
    const ys: number[] = [];
    for (let i = 0; i < terminals.length; i++) {
      xs.push(terminals[i] % width);
      ys.push((terminals[i] / width) | 0);
    }
    const order = primOrder(xs, ys);
    for (let i = 1; i < order.length; i++) {
      let tile = terminals[order[i]];
      if (tiles.includes(tile)) continue;
      this.search(tiles, xs[order[i]], ys[order[i]]);
      for (let edge = this.arrivals[tile]; edge >= 0; edge = this.arrivals[tile]) {
        tiles.push(tile);
        edges.push(edge);
        this.use(edge, 1);
        tile = edge >> 1 === tile ? tile + (edge & 1 ? width : 1) : edge >> 1;
      }
    }
    return { tiles, edges };
  }

  private search(tree: readonly number[], goalX: number, goalY: number): void {
    const { width, height, heap, costs, prices } = this;
    this.stamp++;
    this.goalX = goalX;
    this.goalY = goalY;
    this.limit = UNREACHED;
    heap.clear();
    for (let i = tree.length - 1; i >= 0; i--) this.offer(tree[i] % width, (tree[i] / width) | 0, 0, -1);
    const goal = goalX + goalY * width;
    for (let tile = heap.popBelow(UNREACHED); tile !== goal; tile = heap.popBelow(UNREACHED)) {
      const y = (tile / width) | 0;
      const x = tile - y * width;
      const cost = costs[tile];
      if (x + 1 < width) this.offer(x + 1, y, cost + prices[2 * tile], 2 * tile);
      if (x > 0) this.offer(x - 1, y, cost + prices[2 * tile - 2], 2 * tile - 2);
      if (y + 1 < height) this.offer(x, y + 1, cost + prices[2 * tile + 1], 2 * tile + 1);
      if (y > 0) this.offer(x, y - 1, cost + prices[2 * (tile - width) + 1], 2 * (tile - width) + 1);
    }
  }

  private offer(x: number, y: number, cost: number, edge: number): void {
    const tile = x + y * this.width;
    const remaining = Math.abs(x - this.goalX) + Math.abs(y - this.goalY);
    if (remaining > this.limit || (this.stamps[tile] === this.stamp && this.costs[tile] <= cost)) return;
    if (edge < 0) this.limit = Math.min(this.limit, remaining + DETOUR);
    this.stamps[tile] = this.stamp;
    this.costs[tile] = cost;
    this.arrivals[tile] = edge;
    this.heap.push(cost + remaining * (EDGE_COST + GREED), tile);
  }
}
