/**
 * A* from many sources to one terminal. Slots that other nets claim may be crossed, at a price that the negotiation
 * sets. A via pays for the further slots that spacing and minimum area make it claim, so the search sees those rules.
 */
import { MinHeap } from './heap.ts';
import { EAST, NORTH, PAD, type Access, type Corridor, type Maze } from './maze.ts';

/** How a node was reached. */
const SOURCE = 0;
const EASTWARD = 1;
const WESTWARD = 2;
const NORTHWARD = 3;
const SOUTHWARD = 4;
const UPWARD = 5;
const DOWNWARD = 6;
const MOVE_MASK = 7;
const SETTLED = 8;
const STAMP_UNIT = 16;

/** The estimate of what remains is in sixteenths. */
const GREED_SHIFT = 4;

/** A history of 2 to this power doubles the price of a claim, so an old conflict soon costs more than a new one. */
const GRUDGE_SHIFT = 5;

/** Prices stay within what 32 bits can sum over any path. */
export const MAX_HISTORY = 4000;
export const PROHIBITIVE = 60_000;

export class Search {
  /** How many nets claim each slot. */
  readonly claims: Uint16Array;
  /** What each slot costs for having been fought over. */
  readonly history: Uint16Array;
  /** What each claim on a slot adds to its cost. */
  pressure = 0;
  /** Nodes expanded so far. */
  steps = 0;

  /** For each node, the cost of reaching it, then the search's stamp with the last move. */
  private readonly labels: Int32Array;
  private readonly heap = new MinHeap();
  private stamp = 0;
  private readonly costX: Int32Array;
  private readonly costY: Int32Array;
  private readonly reach: Int32Array;
  private readonly minReach: Int32Array;
  private readonly along: Int32Array;
  private readonly undo: Int32Array;
  private readonly guessX: number;
  private readonly guessY: number;
  private goalX1 = 0;
  private goalX2 = 0;
  private goalY1 = 0;
  private goalY2 = 0;
  private goalZ1 = 0;
  private goalZ2 = 0;

  /** With a `greed` above 1 the search overestimates what remains: it is faster, and paths are that much dearer at most. */
  constructor(
    private readonly maze: Maze,
    private readonly corridor: Corridor,
    greed: number,
  ) {
    const { layers, open, depth, width } = maze;
    this.minReach = Int32Array.from(layers, (layer) => layer.minReach);
    const slots = open.length + Math.max(...this.minReach) * depth * width;
    this.claims = new Uint16Array(slots);
    this.history = new Uint16Array(slots);
    this.labels = new Int32Array(2 * open.length);
    this.costX = Int32Array.from(layers, (layer) => layer.costX);
    this.costY = Int32Array.from(layers, (layer) => layer.costY);
    this.reach = Int32Array.from(layers, (layer) => layer.reach);
    this.along = Int32Array.from(layers, (_, z) => maze.stepAlong(z));
    this.undo = Int32Array.of(0, -depth, depth, -depth * width, depth * width, -1, 1);
    this.guessX = Math.round(Math.min(...this.costX) * greed * 2 ** GREED_SHIFT);
    this.guessY = Math.round(Math.min(...this.costY) * greed * 2 ** GREED_SHIFT);
  }

  /** Starts a search for the cheapest of these accesses. */
  aim(goals: readonly Access[]): void {
    const { maze } = this;
    this.stamp += STAMP_UNIT;
    this.heap.size = 0;
    this.goalX1 = this.goalY1 = this.goalZ1 = maze.open.length;
    this.goalX2 = this.goalY2 = this.goalZ2 = 0;
    for (const { node } of goals) {
      this.goalX1 = Math.min(this.goalX1, maze.x(node));
      this.goalX2 = Math.max(this.goalX2, maze.x(node));
      this.goalY1 = Math.min(this.goalY1, maze.y(node));
      this.goalY2 = Math.max(this.goalY2, maze.y(node));
      this.goalZ1 = Math.min(this.goalZ1, maze.z(node));
      this.goalZ2 = Math.max(this.goalZ2, maze.z(node));
    }
  }

  addSource(node: number, cost: number): void {
    this.offer(node, cost, SOURCE, this.maze.x(node), this.maze.y(node), this.maze.z(node));
  }

  /** What an access costs, its own node left out. */
  priceOfAccess({ node, cost, slots, shadows }: Access): number {
    for (const step of slots) if (step !== 0) cost += this.priceOf(node + step);
    for (const step of shadows) cost += this.priceOf(node + step);
    return cost;
  }

  priceOf(slot: number): number {
    const history = this.history[slot];
    return history + this.claims[slot] * (this.pressure + ((this.pressure * history) >> GRUDGE_SHIFT));
  }

  /** The path from a source to one of the goals, which `aim` was given; none if the corridor has none. */
  run(goals: readonly Access[]): number[] | undefined {
    const { heap, labels, stamp } = this;
    const { width, depth } = this.maze;
    let leastPrice = Infinity;
    for (const goal of goals) leastPrice = Math.min(leastPrice, this.priceOfAccess(goal));
    let best = -1;
    let bestCost = Infinity;
    while (heap.size > 0 && heap.leastKey < bestCost) {
      const node = heap.pop();
      if (labels[2 * node + 1] >= stamp + SETTLED) continue;
      labels[2 * node + 1] |= SETTLED;
      const place = (node / depth) | 0;
      const y = (place / width) | 0;
      const x = place - y * width;
      if (x >= this.goalX1 && x <= this.goalX2 && y >= this.goalY1 && y <= this.goalY2) {
        for (const goal of goals) {
          if (goal.node !== node) continue;
          const cost = labels[2 * node] + this.priceOfAccess(goal) - leastPrice;
          if (cost < bestCost) [best, bestCost] = [node, cost];
        }
      }
      this.expand(node, x, y, node - place * depth);
    }
    return best < 0 ? undefined : this.pathTo(best);
  }

  private expand(node: number, x: number, y: number, z: number): void {
    const { open, width, depth, viaCost } = this.maze;
    const cost = this.labels[2 * node];
    const move = this.labels[2 * node + 1] & MOVE_MASK;
    const here = open[node];
    const line = width * depth;
    const horizontal = this.along[z] === depth;
    this.steps++;

    // A run that ends or turns here claims the slots past its end, and one that is no longer than a pad claims more.
    const bare = move !== SOURCE && (horizontal ? move > WESTWARD : move < NORTHWARD || move > SOUTHWARD);
    const backward = move === SOURCE || move === WESTWARD || move === SOUTHWARD;
    const ended = cost + this.priceBeyond(node, z, bare ? this.minReach[z] : backward ? 0 : this.reach[z]);
    const acrossX = (horizontal ? cost : ended) + this.costX[z];
    const acrossY = (horizontal ? ended : cost) + this.costY[z];
    // A run that starts here and heads back has this node for its high end.
    const started = bare ? this.priceBeyond(node, z, this.reach[z]) : 0;

    if (here & EAST) this.enter(node + depth, acrossX, EASTWARD, x + 1, y, z);
    if (here & NORTH) this.enter(node + line, acrossY, NORTHWARD, x, y + 1, z);
    if (x > 0 && open[node - depth] & EAST) {
      this.enter(node - depth, acrossX + (horizontal ? started : 0), WESTWARD, x - 1, y, z);
    }
    if (y > 0 && open[node - line] & NORTH) {
      this.enter(node - line, acrossY + (horizontal ? 0 : started), SOUTHWARD, x, y - 1, z);
    }
    if (here & PAD) {
      if (z + 1 < depth && open[node + 1] & PAD) this.enter(node + 1, ended + viaCost, UPWARD, x, y, z + 1);
      if (z > 0 && open[node - 1] & PAD) this.enter(node - 1, ended + viaCost, DOWNWARD, x, y, z - 1);
    }
  }

  private priceBeyond(node: number, z: number, slots: number): number {
    let price = 0;
    for (let i = 1; i <= slots; i++) price += this.priceOf(node + i * this.along[z]);
    return price;
  }

  private enter(node: number, cost: number, move: number, x: number, y: number, z: number): void {
    const { tolls, topToll, tileOfX, tileOfY } = this.corridor;
    const toll = tolls[tileOfX[x] + tileOfY[y]];
    if (toll < 0) return;
    this.offer(node, cost + toll + (z + 1 === this.maze.depth ? topToll : 0) + this.priceOf(node), move, x, y, z);
  }

  private offer(node: number, cost: number, move: number, x: number, y: number, z: number): void {
    const { labels, stamp } = this;
    const label = labels[2 * node + 1];
    if (label >= stamp && (label & SETTLED || labels[2 * node] <= cost)) return;
    labels[2 * node] = cost;
    labels[2 * node + 1] = stamp + move;
    const dx = Math.max(0, this.goalX1 - x, x - this.goalX2);
    const dy = Math.max(0, this.goalY1 - y, y - this.goalY2);
    let vias = Math.max(0, this.goalZ1 - z, z - this.goalZ2);
    if (vias === 0 && (this.along[z] === this.maze.depth ? dy : dx) > 2) vias = this.goalZ1 === this.goalZ2 ? 2 : 1;
    this.heap.push(cost + ((dx * this.guessX + dy * this.guessY) >> GREED_SHIFT) + vias * this.maze.viaCost, node);
  }

  private pathTo(goal: number): number[] {
    const path = [goal];
    for (let node = goal, move; (move = this.labels[2 * node + 1] & MOVE_MASK) !== SOURCE;) {
      path.push((node += this.undo[move]));
    }
    return path.reverse();
  }
}
