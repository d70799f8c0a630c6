/**
 * A* from many sources to one terminal. Slots that other nets claim may be crossed, at a price that the negotiation
 * sets. A via pays for the further slots that spacing and minimum area make it claim, so the search sees those rules.
 */
import { MinHeap, UNREACHED } from './heap.ts';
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
  /** Which of its goals the last search arrived at. */
  reached = 0;

  /** For each node, the cost of reaching it, then the search's stamp with the last move. */
  private readonly labels: Int32Array;
  private readonly heap = new MinHeap();
  private stamp = 0;
  private readonly costX: Int32Array;
  private readonly costY: Int32Array;
  /** By move: the step back to the node before. */
  private readonly undo: Int32Array;
  private readonly guessX: number;
  private readonly guessY: number;
  /** Each node that the search may end at, followed by what that costs. */
  private goals: number[] = [];
  private leastPrice = 0;
  private goalX1 = 0;
  private goalX2 = 0;
  private goalY1 = 0;
  private goalY2 = 0;
  private goalZ1 = 0;
  private goalZ2 = 0;

  /** A `greed` above 1 overestimates what remains: the search is faster, and paths are that much dearer at most. */
  constructor(
    private readonly maze: Maze,
    private readonly corridor: Corridor,
    greed: number,
  ) {
    const { layers, open, depth, width } = maze;
    const slots = open.length + Math.max(...maze.minReach) * depth * width;
    this.claims = new Uint16Array(slots);
    this.history = new Uint16Array(slots);
    this.labels = new Int32Array(2 * open.length);
    this.costX = Int32Array.from(layers, (layer) => layer.costX);
    this.costY = Int32Array.from(layers, (layer) => layer.costY);
    this.undo = Int32Array.of(0, -depth, depth, -depth * width, depth * width, -1, 1);
    this.guessX = Math.round(Math.min(...this.costX) * greed * 2 ** GREED_SHIFT);
    this.guessY = Math.round(Math.min(...this.costY) * greed * 2 ** GREED_SHIFT);
  }

  /** Starts a search for the cheapest of these accesses. */
  aim(goals: readonly Access[]): void {
    this.begin();
    for (let i = 0; i < goals.length; i++) this.addGoal(goals[i].node, this.priceOfAccess(goals[i]));
  }

  /** Starts a search for one node. */
  aimAt(goal: number): void {
    this.begin();
    this.addGoal(goal, 0);
  }

  addSource(node: number, cost: number): void {
    this.enter(node, cost, SOURCE, this.maze.x(node), this.maze.y(node), this.maze.z(node));
  }

  /** What an access costs, its own node left out. */
  priceOfAccess({ node, cost, slots, shadows }: Access): number {
    for (let i = 0; i < slots.length; i++) if (slots[i] !== 0) cost += this.priceOf(node + slots[i]);
    for (let i = 0; i < shadows.length; i++) cost += this.priceOf(node + shadows[i]);
    return cost;
  }

  priceOf(slot: number): number {
    const history = this.history[slot];
    return history + this.claims[slot] * (this.pressure + ((this.pressure * history) >> GRUDGE_SHIFT));
  }

  /** The path from a source to a goal; none if the corridor has none. */
  run(): number[] | undefined {
    const { heap, labels, goals } = this;
    const { width, depth } = this.maze;
    let bestCost = UNREACHED;
    for (let node = heap.popBelow(bestCost); node >= 0; node = heap.popBelow(bestCost)) {
      if (labels[2 * node + 1] & SETTLED) continue;
      labels[2 * node + 1] |= SETTLED;
      const place = (node / depth) | 0;
      const y = (place / width) | 0;
      const x = place - y * width;
      if (x >= this.goalX1 && x <= this.goalX2 && y >= this.goalY1 && y <= this.goalY2) {
        for (let i = 0; i < goals.length; i += 2) {
          const cost = labels[2 * node] + goals[i + 1] - this.leastPrice;
          if (goals[i] !== node || cost >= bestCost) continue;
          bestCost = cost;
          this.reached = i >> 1;
        }
        if (bestCost <= labels[2 * node]) break;
      }
      this.expand(node, x, y, node - place * depth);
    }
    return bestCost === UNREACHED ? undefined : this.pathTo(goals[2 * this.reached]);
  }

  /** Where a path comes back to a node, cuts out what lies between. Ends the search, whose labels it takes over. */
  withoutLoops(path: readonly number[]): number[] {
    const { labels } = this;
    for (let i = 0; i < path.length; i++) labels[2 * path[i]] = i;
    const simple: number[] = [];
    for (let i = 0; i < path.length; i = labels[2 * path[i]] + 1) simple.push(path[i]);
    return simple;
  }

  private begin(): void {
    this.stamp += STAMP_UNIT;
    this.heap.clear();
    this.goals = [];
    this.leastPrice = this.goalX1 = this.goalY1 = this.goalZ1 = UNREACHED;
    this.goalX2 = this.goalY2 = this.goalZ2 = 0;
  }

  private addGoal(node: number, price: number): void {
    const x = this.maze.x(node);
    const y = this.maze.y(node);
    const z = this.maze.z(node);
    this.goals.push(node, price);
    this.leastPrice = Math.min(this.leastPrice, price);
    this.goalX1 = Math.min(this.goalX1, x);
    this.goalX2 = Math.max(this.goalX2, x);
    this.goalY1 = Math.min(this.goalY1, y);
    this.goalY2 = Math.max(this.goalY2, y);
    this.goalZ1 = Math.min(this.goalZ1, z);
    this.goalZ2 = Math.max(this.goalZ2, z);
  }

  private expand(node: number, x: number, y: number, z: number): void {
    const { open, width, depth, viaCost, along, reach, minReach } = this.maze;
    const cost = this.labels[2 * node];
    const move = this.labels[2 * node + 1] & MOVE_MASK;
    const here = open[node];
    const line = width * depth;
    const horizontal = along[z] === depth;
    this.steps++;

    // A run that ends or turns here claims the slots past its end, and one that is no longer than a pad claims more.
    const bare = move !== SOURCE && (horizontal ? move > WESTWARD : move < NORTHWARD || move > SOUTHWARD);
    const backward = move === SOURCE || move === WESTWARD || move === SOUTHWARD;
    const ended = cost + this.priceBeyond(node, along[z], bare ? minReach[z] : backward ? 0 : reach[z]);
    const acrossX = (horizontal ? cost : ended) + this.costX[z];
    const acrossY = (horizontal ? ended : cost) + this.costY[z];
    // A run that starts here and heads back has this node for its high end.
    const started = bare ? this.priceBeyond(node, along[z], reach[z]) : 0;

    if (move !== WESTWARD && here & EAST) this.enter(node + depth, acrossX, EASTWARD, x + 1, y, z);
    if (move !== SOUTHWARD && here & NORTH) this.enter(node + line, acrossY, NORTHWARD, x, y + 1, z);
    if (move !== EASTWARD && x > 0 && open[node - depth] & EAST) {
      this.enter(node - depth, acrossX + (horizontal ? started : 0), WESTWARD, x - 1, y, z);
    }
    if (move !== NORTHWARD && y > 0 && open[node - line] & NORTH) {
      this.enter(node - line, acrossY + (horizontal ? 0 : started), SOUTHWARD, x, y - 1, z);
    }
    if (here & PAD) {
      if (z + 1 < depth && open[node + 1] & PAD) this.enter(node + 1, ended + viaCost, UPWARD, x, y, z + 1);
      if (z > 0 && open[node - 1] & PAD) this.enter(node - 1, ended + viaCost, DOWNWARD, x, y, z - 1);
    }
  }

  private priceBeyond(node: number, step: number, slots: number): number {
    let price = 0;
    for (let i = 1; i <= slots; i++) price += this.priceOf(node + i * step);
    return price;
  }

  private enter(node: number, cost: number, move: number, x: number, y: number, z: number): void {
    const { labels, stamp, maze, corridor } = this;
    const label = labels[2 * node + 1];
    const dx = Math.max(0, this.goalX1 - x, x - this.goalX2);
    const dy = Math.max(0, this.goalY1 - y, y - this.goalY2);
    if (move !== SOURCE) {
      const toll = corridor.tolls[corridor.tileOfX[x] + corridor.tileOfY[y]];
      if (toll < 0 || label >= stamp + SETTLED) return;
      cost += toll + (z + 1 === maze.depth ? corridor.topToll : 0) + this.priceOf(node);
    }
    if (label >= stamp && labels[2 * node] <= cost) return;
    labels[2 * node] = cost;
    labels[2 * node + 1] = stamp + move;
    let vias = Math.max(0, this.goalZ1 - z, z - this.goalZ2);
    // More than a jog away across its track, a wire has to leave the goals' layer, and perhaps to come back.
    if (vias === 0 && (maze.along[z] === maze.depth ? dy : dx) > 2) vias = this.goalZ1 === this.goalZ2 ? 2 : 1;
    this.heap.push(cost + ((dx * this.guessX + dy * this.guessY) >> GREED_SHIFT) + vias * maze.viaCost, node);
  }

  private pathTo(goal: number): number[] {
    const path = [goal];
    for (let node = goal; ;) {
      const move = this.labels[2 * node + 1] & MOVE_MASK;
      if (move === SOURCE) return path.reverse();
      node += this.undo[move];
      path.push(node);
    }
  }
}
