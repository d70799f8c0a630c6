import { not, type Literal } from '../../logic/network.ts';
import { MOST_PINS } from '../kit/gate.ts';
import type { Cover } from './cover.ts';

/** What it would cost to read a literal, while the gates of one node are being chosen anew. */
export interface Pricing {
  /** For each literal out of use, the least that reading it adds to a price. */
  readonly floors: Float64Array;
  /** Sets aside the literal's present gate, so that whatever it alone reads has a price again. */
  setAside(literal: Literal): void;
  /** The price of reading `count` literals of `pins`, from index `at` on. */
  price(pins: Int32Array, at: number, count: number): number;
  /** Undoes `setAside`. */
  restore(): void;
  /** Hears that the node's gates have been chosen. */
  chosen(node: number): void;
}

/** For the first cover, when nothing is in use yet: each node's cost is shared among its fan-outs. */
export class AreaFlow implements Pricing {
  readonly floors: Float64Array;

  constructor(
    private readonly cover: Cover,
    private readonly fanouts: Int32Array,
  ) {
    this.floors = new Float64Array(cover.gates.length);
  }

  setAside(): void {}

  restore(): void {}

  price(pins: Int32Array, at: number, count: number): number {
    let total = 0;
    for (let pin = 0; pin < count; pin++) total += this.floors[pins[at + pin]];
    return total;
  }

  chosen(node: number): void {
    const { cover, floors } = this;
    const shares = node < this.fanouts.length ? Math.max(1, this.fanouts[node]) : 1;
    const first = cover.firstOf(node);
    const second = not(first);
    floors[first] = this.totalOf(first) / shares;
    floors[second] = cover.isInverse(second)
      ? floors[first] + cover.costs[second] / shares
      : this.totalOf(second) / shares;
  }

  private totalOf(literal: Literal): number {
    const { cost, pinCount } = this.cover.gates[literal];
    return cost + this.price(this.cover.pins, literal * MOST_PINS, pinCount);
  }
}

/** How many gates deep a price is followed. It keeps a sweep linear on long chains. */
const HORIZON = 6;

/** The cost of the gates that would come into use, and of the load that they would put on those in use. */
export class ExactArea implements Pricing {
  readonly floors: Float64Array;
  private readonly lowered: Literal[] = [];
  private readonly counted: Int32Array;
  private round = 0;

  constructor(
    private readonly cover: Cover,
    private readonly costPerPf: Float64Array,
  ) {
    this.floors = cover.costs;
    this.counted = new Int32Array(cover.gates.length);
  }

  setAside(literal: Literal): void {
    if (this.cover.readers[literal] > 0 && !this.cover.isInverse(literal)) this.lower(literal, HORIZON);
  }

  restore(): void {
    const { lowered, cover } = this;
    while (lowered.length > 0) cover.readers[lowered.pop()!]++;
  }

  price(pins: Int32Array, at: number, count: number): number {
    const { readers } = this.cover;
    this.round++;
    let total = 0;
    for (let pin = 0; pin < count; pin++) {
      if (readers[pins[at + pin]] === 0) total += this.priceOf(pins[at + pin], HORIZON);
    }
    return total;
  }

  chosen(): void {}

  private lower(literal: Literal, depth: number): void {
    const { readers, pins, gates } = this.cover;
    const start = literal * MOST_PINS;
    for (let at = start + gates[literal].pinCount - 1; at >= start; at--) {
      this.lowered.push(pins[at]);
      if (--readers[pins[at]] === 0 && depth > 1) this.lower(pins[at], depth - 1);
    }
  }

  private priceOf(literal: Literal, depth: number): number {
    if (this.counted[literal] === this.round) return 0;
    this.counted[literal] = this.round;
    const { readers, pins, gates } = this.cover;
    const { cost, pinCount, loadsPf } = gates[literal];
    let total = cost;
    for (let pin = 0; pin < pinCount; pin++) {
      const source = pins[literal * MOST_PINS + pin];
      total += this.costPerPf[source] * loadsPf[pin];
      if (readers[source] === 0) total += depth > 0 ? this.priceOf(source, depth - 1) : HORIZON;
    }
    return total;
  }
}
