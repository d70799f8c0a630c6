import { Reach, Role, ROLES, type GateGraph } from './gate-graph.ts';
import type { Model } from './model.ts';
import { nearWireUm, type Wiring } from './wire-area.ts';

/** A design's gates, sized as far as some price of time makes worth it. Arrays are by node. */
export interface Timing {
  readonly periodNs: number;
  /** From 0, for the smallest gate, to 1, for the fastest. */
  readonly haste: Float64Array;
  /** The nodes of the critical path, and when each settles. */
  readonly path: readonly { readonly node: number; readonly arrivalNs: number }[];
}

const ROUNDS = 4;
/** Paths within about this share of the period of being critical get a good part of its price. */
const NEARLY_CRITICAL = 0.012;
const MOST_PERIOD_TRIES = 6;

/**
 * Static timing on generated gates, with the sizing that the back end will do. How much faster a gate gets depends on
 * what that is worth: much on a lone carry chain, and little in an array where every path is critical. So the price of
 * time is shared out along the critical paths, each gate is made as fast as its share pays for, and this is repeated.
 * As in the real gates, every path counts, whether or not a state uses it.
 */
export class Timer {
  /** With the gate at its fastest; and what it takes longer at its smallest. */
  private readonly fastestNs: Float64Array;
  private readonly slackNs: Float64Array;
  private readonly extraCycles: Int32Array;
  /** For each node, the one whose haste it goes by: an adder is sized whole. */
  private readonly leaders: Int32Array;
  private readonly arrivalsNs: Float64Array;
  /** The area that a nanosecond of a gate, by role, must be worth for it to get half way to its fastest. */
  private readonly worthUm2PerNs = new Float64Array(ROLES);

  constructor(
    private readonly graph: GateGraph,
    private readonly wiring: Wiring,
    dieUm2: number,
    model: Model,
  ) {
    const { order, roles, fanins, sinks, reaches } = graph;
    const { delaysNs, sizing, cellsUm2 } = model;
    const [ownNs, ownSlack] = delaysByRole(model);
    const [nearNs, farNs] = [nearWireUm(model), Math.sqrt(dieUm2) / 3].map(
      (lengthUm) => (delaysNs.wire * lengthUm) / 1000,
    );
    this.fastestNs = new Float64Array(roles.length);
    this.slackNs = new Float64Array(roles.length);
    this.arrivalsNs = new Float64Array(roles.length).fill(-Infinity);
    this.leaders = new Int32Array(roles.length);
    this.extraCycles = graph.extraCycles ?? new Int32Array(roles.length);
    for (const node of order) {
      const role = roles[node];
      const wireNs = reaches[node] === Reach.None ? 0 : nearNs + farNs * wiring.farLengths[node];
      const loadNs = wireNs + (sinks[node] > 1 ? delaysNs.fanOut * Math.log2(sinks[node]) : 0);
      this.fastestNs[node] = ownNs[role] + loadNs;
      this.slackNs[node] = ownNs[role] * ownSlack[role] + loadNs * sizing.loadSlack;
      this.leaders[node] = node;
      if (role !== Role.FullSum) continue;
      for (let pin = 3 * node; pin < 3 * node + 2; pin++) {
        if (roles[fanins[pin]] === Role.InnerSum) this.leaders[fanins[pin]] = node;
      }
    }
    this.worthUm2PerNs.fill((sizing.gateWorth * cellsUm2.and) / delaysNs.xor);
    for (const role of [Role.FullSum, Role.FullCarry]) {
      this.worthUm2PerNs[role] = (sizing.adderWorth * cellsUm2.and) / delaysNs.xor;
    }
  }

  /** `areaPerPeriod` is the area to give for a shorter period, in percent for each percent. */
  sizedAt(areaPerPeriod: number): Timing {
    const { order, roles, halfCycles } = this.graph;
    const haste = new Float64Array(roles.length).fill(0.5);
    const totals = new Float64Array(roles.length);
    let periodNs = this.time(haste, 0);
    for (let round = 1; round <= ROUNDS && periodNs > 0; round++) {
      const shares = this.sharesOf(periodNs);
      const um2PerNs = (areaPerPeriod * this.wiring.cellAreaUm2) / periodNs / round;
      for (const node of order) {
        totals[node] += shares[node];
        const worth = um2PerNs * totals[node];
        haste[node] = worth / (worth + this.worthUm2PerNs[roles[node]]);
      }
      periodNs = this.time(haste, periodNs);
    }
    // With flip-flops on both clock edges, the critical path may have only half a period.
    return { periodNs: halfCycles ? 2 * periodNs : periodNs, haste, path: this.criticalPath(periodNs) };
  }

  /** The least period. The arrivals behind a multicycle unit depend on it, so it is found by iteration from a guess. */
  private time(haste: Float64Array, guessNs: number): number {
    let periodNs = guessNs;
    for (let tries = 0; tries < MOST_PERIOD_TRIES; tries++) {
      this.propagate(haste, periodNs);
      const end = this.latest(this.graph.ends);
      if (end === 0) return 0;
      if (!this.graph.extraCycles) return this.arrivalsNs[end];
      const missNs = this.arrivalsNs[end] - periodNs;
      if (Math.abs(missNs) < 1e-4 * periodNs) break;
      periodNs += missNs / this.traceBack(end).reduce((cycles, node) => cycles + this.extraCycles[node], 1);
    }
    return periodNs;
  }

  private propagate(haste: Float64Array, periodNs: number): void {
    const { arrivalsNs, fastestNs, slackNs, extraCycles, leaders } = this;
    const { order, fanins } = this.graph;
    for (let at = 0; at < order.length; at++) {
      const node = order[at];
      const pin = 3 * node;
      const lastNs = Math.max(arrivalsNs[fanins[pin]], arrivalsNs[fanins[pin + 1]], arrivalsNs[fanins[pin + 2]]);
      const delayNs = fastestNs[node] + slackNs[node] * (1 - haste[leaders[node]]) - extraCycles[node] * periodNs;
      arrivalsNs[node] = lastNs === -Infinity ? delayNs : lastNs + delayNs;
    }
  }

  /** How much the period would gain from each node's delay, with the nearly critical paths taking part. */
  private sharesOf(periodNs: number): Float64Array {
    const { arrivalsNs, extraCycles } = this;
    const { order, fanins, ends } = this.graph;
    const perNs = 1 / (4 * NEARLY_CRITICAL * periodNs);
    const shares = new Float64Array(arrivalsNs.length);
    let total = 0;
    for (const end of ends) total += fading((periodNs - arrivalsNs[end]) * perNs);
    for (const end of ends) shares[end] += fading((periodNs - arrivalsNs[end]) * perNs) / total;
    for (let at = order.length - 1; at >= 0; at--) {
      const node = order[at];
      const a = fanins[3 * node];
      const b = fanins[3 * node + 1];
      const c = fanins[3 * node + 2];
      const lastNs = Math.max(arrivalsNs[a], arrivalsNs[b], arrivalsNs[c]);
      if (lastNs === -Infinity) continue;
      const toA = fading((lastNs - arrivalsNs[a]) * perNs);
      const toB = fading((lastNs - arrivalsNs[b]) * perNs);
      const toC = fading((lastNs - arrivalsNs[c]) * perNs);
      const share = shares[node] / ((toA + toB + toC) * (1 + extraCycles[node]));
      shares[a] += toA * share;
      shares[b] += toB * share;
      shares[c] += toC * share;
    }
    return shares;
  }

  private criticalPath(periodNs: number): Timing['path'] {
    let givenNs = 0;
    return this.traceBack(this.latest(this.graph.ends)).map((node) => {
      givenNs += this.extraCycles[node] * periodNs;
      return { node, arrivalNs: this.arrivalsNs[node] + givenNs };
    });
  }

  private traceBack(end: number): number[] {
    const path: number[] = [];
    for (let node = end; node > 0; node = this.latest(this.graph.fanins.subarray(3 * node, 3 * node + 3)))
      path.push(node);
    return path.reverse();
  }

  private latest(nodes: Iterable<number>): number {
    let latest = 0;
    for (const node of nodes) if (this.arrivalsNs[node] > this.arrivalsNs[latest]) latest = node;
    return latest;
  }
}

/** Much like e to the power of -4x, and far cheaper. */
function fading(x: number): number {
  const square = (1 + x) * (1 + x);
  return 1 / (square * square);
}

/** The fastest delays, and the share by which the smallest gates are slower. A port is driven by a register outside. */
function delaysByRole({ delaysNs, sizing }: Model): [Float64Array, Float64Array] {
  const fastestNs = new Float64Array(ROLES);
  const slack = new Float64Array(ROLES).fill(sizing.gateSlack);
  fastestNs[Role.Port] = fastestNs[Role.FlipFlop] = delaysNs.register;
  fastestNs[Role.ClearedFlipFlop] = delaysNs.register + delaysNs.clear;
  fastestNs[Role.InnerAnd] = delaysNs.innerAnd;
  fastestNs[Role.And] = delaysNs.and;
  fastestNs[Role.Xor] = fastestNs[Role.HalfSum] = delaysNs.xor;
  fastestNs[Role.Mux] = delaysNs.mux;
  fastestNs[Role.Majority] = delaysNs.majority;
  fastestNs[Role.InnerSum] = delaysNs.earlySum;
  fastestNs[Role.FullSum] = delaysNs.sum;
  fastestNs[Role.FullCarry] = delaysNs.carry;
  fastestNs[Role.HalfCarry] = delaysNs.halfCarry;
  slack[Role.Port] = slack[Role.FlipFlop] = slack[Role.ClearedFlipFlop] = 0;
  slack[Role.FullSum] = sizing.sumSlack;
  slack[Role.FullCarry] = sizing.carrySlack;
  // The smallest adder is one cell, which is as quick from its early inputs as from its last.
  slack[Role.InnerSum] = -1;
  return [fastestNs, slack];
}
