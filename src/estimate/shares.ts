import type { GateGraph } from './gate-graph.ts';

/** Paths within about this share of the period of being critical get a good part of its price. */
const NEARLY_CRITICAL = 0.015;

/** How much the period would gain from each node's delay, with the nearly critical paths taking part. */
export class Shares {
  /** By node, summed over the timings so far. */
  readonly totals: Float64Array;
  /** The part of that which comes from gates, and the sum of the squares of what each of them sends. */
  readonly branches: Float64Array;
  readonly squaredBranches: Float64Array;
  private readonly latest: Float64Array;
  /** By pin, summed as the totals are. */
  private readonly sent: Float64Array;

  constructor(
    private readonly graph: GateGraph,
    private readonly arrivalsNs: Float64Array,
  ) {
    const size = arrivalsNs.length;
    const store = new Float64Array(7 * size);
    this.totals = store.subarray(0, size);
    this.branches = store.subarray(size, 2 * size);
    this.squaredBranches = store.subarray(2 * size, 3 * size);
    this.latest = store.subarray(3 * size, 4 * size);
    this.sent = store.subarray(4 * size);
  }

  /** Takes in the arrivals as they are now. */
  add(periodNs: number): void {
    const { arrivalsNs, latest, totals } = this;
    const { order, fanins, ends, extraCycles } = this.graph;
    const perNs = 1 / (4 * NEARLY_CRITICAL * periodNs);
    latest.fill(0);
    this.squaredBranches.fill(0);
    let total = 0;
    for (const end of ends) total += fading((periodNs - arrivalsNs[end]) * perNs);
    for (const end of ends) latest[end] += fading((periodNs - arrivalsNs[end]) * perNs) / total;
    for (let at = order.length - 1; at >= 0; at--) {
      const node = order[at];
      const share = extraCycles ? latest[node] / (1 + extraCycles[node]) : latest[node];
      totals[node] += share;
      const pin = 3 * node;
      if (fanins[pin] === 0) continue;
      const aNs = arrivalsNs[fanins[pin]];
      const bNs = arrivalsNs[fanins[pin + 1]];
      const cNs = arrivalsNs[fanins[pin + 2]];
      const lastNs = Math.max(aNs, bNs, cNs);
      const toA = fading((lastNs - aNs) * perNs);
      const toB = fading((lastNs - bNs) * perNs);
      const toC = fanins[pin + 2] === 0 ? 0 : fading((lastNs - cNs) * perNs);
      const each = share / (toA + toB + toC);
      this.send(pin, toA * each);
      this.send(pin + 1, toB * each);
      if (toC > 0) this.send(pin + 2, toC * each);
    }
  }

  private send(pin: number, share: number): void {
    const source = this.graph.fanins[pin];
    const sent = (this.sent[pin] += share);
    this.latest[source] += share;
    this.branches[source] += share;
    this.squaredBranches[source] += sent * sent;
  }
}

/** Much like e to the power of -4x, and far cheaper. */
function fading(x: number): number {
  const square = (1 + x) * (1 + x);
  return 1 / (square * square);
}
