/**
 * Global routing on tiles. Each net grows a Steiner tree by A* from the tree to its nearest further terminal. An edge
 * costs more the fuller it is, and nets on overfull edges are routed again, against a history of the overflow. What
 * comes out is a corridor for each net and a map of the congestion.
 */
import { MinHeap } from '../maze/heap.ts';
import type { Corridor } from '../maze/maze.ts';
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
/** How many tiles a path may stray beyond its ends' bounding box. */
const DETOUR = 5;
/** What remains is overestimated by this much for each edge, which breaks ties toward the goal. */
const GREED = 2;

/** `nets` has the tiles of each net's terminals. */
export function routeGlobally(tiling: Tiling, capacities: Float32Array, nets: readonly number[][]): GlobalRouting {
  const router = new TileRouter(tiling, capacities);
  const routes = nets.map((terminals) => router.route(terminals));
  for (let round = 1; round < ROUNDS && router.rememberOverflow(); round++) {
    for (const [net, { edges }] of routes.entries()) {
      if (!edges.some((edge) => router.demand[edge] > capacities[edge])) continue;
      for (const edge of edges) router.use(edge, -1);
      routes[net] = router.route(nets[net]);
    }
  }
  return { tiles: routes.map(({ tiles }) => tiles), demand: router.demand };
}

/** Steps outside a net's own tiles cost this much more, so that the detailed route follows the global one. */
const STRAY_TOLL = 2;
const TOP_TOLL = 100;

export function corridorsOf(
  { width, height, tileOfX, tileOfY }: Tiling,
  { tiles }: GlobalRouting,
  keepsLow: (net: number) => boolean,
): Corridor {
  const tolls = new Int8Array(width * height).fill(-1);
  let opened: number[] | undefined = [];
  const open = (net: number, margin: number): void => {
    corridor.topToll = keepsLow(net) ? TOP_TOLL : 0;
    if (opened) for (const tile of opened) tolls[tile] = -1;
    else tolls.fill(-1);
    opened = margin < Math.max(width, height) ? [] : undefined;
    if (!opened) tolls.fill(STRAY_TOLL);
    for (const tile of opened ? tiles[net] : []) {
      const [x, y] = [tile % width, Math.floor(tile / width)];
      for (let j = Math.max(0, y - margin); j <= Math.min(height - 1, y + margin); j++) {
        for (let i = Math.max(0, x - margin); i <= Math.min(width - 1, x + margin); i++) {
          if (tolls[i + j * width] < 0) opened!.push(i + j * width);
          tolls[i + j * width] = STRAY_TOLL;
        }
      }
    }
    for (const tile of tiles[net]) tolls[tile] = 0;
  };
  const corridor = { tileOfX, tileOfY, tolls, topToll: 0, open };
  return corridor;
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
    for (const edge of capacities.keys()) this.use(edge, 0);
  }

  use(edge: number, nets: number): void {
    const wanted = (this.demand[edge] += nets) + 1;
    const capacity = this.capacities[edge];
    const crowding = Math.min(1, Math.max(0, (wanted / capacity - CROWDED) / (1 - CROWDED)));
    const overflow = Math.max(0, wanted - capacity);
    const factor = 1 + (FULL_FACTOR - 1) * crowding ** 2 + OVERFLOW_COST * overflow + this.history[edge];
    this.prices[edge] = EDGE_COST * factor;
  }

  /** Whether there is any. */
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

  route(terminals: readonly number[]): { tiles: number[]; edges: number[] } {
    const { width } = this;
    const tiles = [terminals[0]];
    const edges: number[] = [];
    const xs = terminals.map((tile) => tile % width);
    const ys = terminals.map((tile) => Math.floor(tile / width));
    for (const terminal of primOrder(xs, ys).slice(1)) {
      let tile = terminals[terminal];
      this.search(tiles, xs[terminal], ys[terminal]);
      for (let edge; (edge = this.arrivals[tile]) >= 0;) {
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
    const stamp = ++this.stamp;
    const distance = (x: number, y: number): number => Math.abs(x - goalX) + Math.abs(y - goalY);
    let limit = Infinity;
    const offer = (x: number, y: number, cost: number, edge: number): void => {
      const tile = x + y * width;
      const remaining = distance(x, y);
      if (remaining > limit || (this.stamps[tile] === stamp && costs[tile] <= cost)) return;
      limit = Math.min(limit, edge < 0 ? remaining + DETOUR : limit);
      this.stamps[tile] = stamp;
      costs[tile] = cost;
      this.arrivals[tile] = edge;
      heap.push(cost + remaining * (EDGE_COST + GREED), tile);
    };
    heap.size = 0;
    for (const tile of tree) offer(tile % width, Math.floor(tile / width), 0, -1);
    for (;;) {
      const tile = heap.pop();
      const y = Math.floor(tile / width);
      const x = tile - y * width;
      if (x === goalX && y === goalY) return;
      const cost = costs[tile];
      if (x + 1 < width) offer(x + 1, y, cost + prices[2 * tile], 2 * tile);
      if (x > 0) offer(x - 1, y, cost + prices[2 * tile - 2], 2 * tile - 2);
      if (y + 1 < height) offer(x, y + 1, cost + prices[2 * tile + 1], 2 * tile + 1);
      if (y > 0) offer(x, y - 1, cost + prices[2 * (tile - width) + 1], 2 * (tile - width) + 1);
    }
  }
}
