import { Reach, Role, ROLES, type GateGraph } from './gate-graph.ts';
import type { Model } from './model.ts';
import { Shares } from './shares.ts';
import { leftOfSlope, leftOfStep, paidOnSlope, paidOnStep } from './speed-up.ts';
import { nearWireUm, type Wiring } from './wire-area.ts';

/** A design's gates, sized as far as some price of time makes worth it. */
export interface Timing {
  readonly periodNs: number;
  /** By node: what its faster cells and its buffers add to its area. */
  readonly growthsUm2: Float32Array;
  /** The nodes of the critical path, and when each settles. */
  readonly path: readonly { readonly node: number; readonly arrivalNs: number }[];
}

const ROUNDS = 3;
const MOST_PERIOD_TRIES = 6;
/** Time that is worth less than this share of a gate's price buys no area to speak of. */
const NEGLIGIBLE = 0.03;

/**
 * Static timing on generated gates, with the sizing that the back end will do. How much faster a gate gets depends on
 * what that is worth: much on a lone carry chain, and little in an array where every path is critical. So the price of
 * time is shared out along the critical paths, each gate is made as fast as its share pays for, and this is repeated.
 * As in the real gates, every path counts, whether or not a state uses it.
 */
export class Timer {
  /** Of the gate and its wire, at the fastest; and what the smallest gate, and its fan-out with no buffers, add. */
  private readonly fastestNs: Float32Array;
  private readonly gateSlowerNs = new Float64Array(ROLES);
  private readonly loadSlowerNs: Float32Array;
  /** As they are sized now. */
  private readonly delaysNs: Float32Array;
  private readonly arrivalsNs: Float64Array;
  private readonly extraCycles: Int32Array;

  constructor(
    private readonly graph: GateGraph,
    private readonly wiring: Wiring,
    dieUm2: number,
    private readonly model: Model,
  ) {
    const { order, roles, sinks, pinLoads, reaches } = graph;
    const { delaysNs, slowerNs } = model;
    const ownNs = new Float64Array(ROLES);
    for (const [role, fastestNs, gateSlowerNs] of delaysByRole(model)) {
      ownNs[role] = fastestNs;
      this.gateSlowerNs[role] = gateSlowerNs;
    }
    const nearNs = (delaysNs.wire * nearWireUm(model)) / 1000;
    const farNs = (delaysNs.wire * Math.sqrt(dieUm2)) / 3000;
    this.fastestNs = new Float32Array(roles.length);
    this.loadSlowerNs = new Float32Array(roles.length);
    this.delaysNs = new Float32Array(roles.length);
    this.arrivalsNs = new Float64Array(roles.length).fill(-Infinity);
    this.extraCycles = graph.extraCycles ?? new Int32Array(roles.length);
    for (let at = 0; at < order.length; at++) {
      const node = order[at];
      const wireNs = reaches[node] === Reach.None ? 0 : nearNs + farNs * wiring.farLengths[node];
      const heavyNs = delaysNs.heavyPins * (pinLoads[node] / sinks[node] - 1);
      this.fastestNs[node] = ownNs[roles[node]] + wireNs + heavyNs;
      if (sinks[node] > 1) this.loadSlowerNs[node] = slowerNs.fanOut * Math.log2(sinks[node]);
    }
  }

  /** `areaPerPeriod` is the area to give for a shorter period, in percent for each percent. */
  sizedAt(areaPerPeriod: number): Timing {
    const { fastestNs, gateSlowerNs, loadSlowerNs, delaysNs } = this;
    const { order, roles, halfCycles } = this.graph;
    for (let at = 0; at < order.length; at++) {
      const node = order[at];
      delaysNs[node] = fastestNs[node] + (gateSlowerNs[roles[node]] + loadSlowerNs[node]) / 2;
    }
    const shares = new Shares(this.graph, this.arrivalsNs);
    let periodNs = this.time(0);
    let um2PerNs = 0;
    for (let round = 1; round <= ROUNDS && periodNs > 0; round++) {
      shares.add(periodNs);
      um2PerNs = (areaPerPeriod * this.wiring.cellAreaUm2) / periodNs / round;
      this.size(shares, um2PerNs);
      periodNs = this.time(periodNs);
    }
    return {
      // With flip-flops on both clock edges, the critical path may have only half a period.
      periodNs: halfCycles ? 2 * periodNs : periodNs,
      growthsUm2: this.growthsAt(shares, um2PerNs),
      path: this.criticalPath(periodNs),
    };
  }

  private size({ totals, branches, squaredBranches }: Shares, um2PerNs: number): void {
    const { fastestNs, gateSlowerNs, loadSlowerNs, delaysNs } = this;
    const { order, roles } = this.graph;
    const { gate, adder, load } = this.model.worthUm2PerNs;
    const { fanOut } = this.model.delaysNs;
    for (let at = 0; at < order.length; at++) {
      const node = order[at];
      const role = roles[node];
      const worth = um2PerNs * totals[node];
      const left = isAdder(role) ? leftOfStep(worth / adder) : leftOfSlope(worth / gate);
      let delayNs = fastestNs[node] + gateSlowerNs[role] * left;
      if (loadSlowerNs[node] > 0) {
        // Buffers hide the sinks that can wait. The critical ones count, as many as share the price evenly.
        const criticalSinks = (branches[node] * branches[node]) / squaredBranches[node] || 1;
        delayNs += loadSlowerNs[node] * leftOfSlope(worth / load) + fanOut * Math.log2(criticalSinks);
      }
      delaysNs[node] = delayNs;
    }
  }

  private growthsAt({ totals }: Shares, um2PerNs: number): Float32Array {
    const { gateSlowerNs, loadSlowerNs } = this;
    const { order, roles } = this.graph;
    const { gate, adder, load } = this.model.worthUm2PerNs;
    const growthsUm2 = new Float32Array(roles.length);
    for (let at = 0; at < order.length; at++) {
      const node = order[at];
      const role = roles[node];
      const worth = um2PerNs * totals[node];
      if (worth < NEGLIGIBLE * gate) continue;
      const gateUm2PerNs = isAdder(role) ? adder * paidOnStep(worth / adder) : gate * paidOnSlope(worth / gate);
      growthsUm2[node] = gateSlowerNs[role] * gateUm2PerNs + loadSlowerNs[node] * load * paidOnSlope(worth / load);
    }
    return growthsUm2;
  }

  /** The least period. The arrivals behind a multicycle unit depend on it, so it is found by iteration from a guess. */
  private time(guessNs: number): number {
    let periodNs = guessNs;
    for (let tries = 0; tries < MOST_PERIOD_TRIES; tries++) {
      this.propagate(periodNs);
      const end = this.latest(this.graph.ends);
      if (end === 0) return 0;
      if (!this.graph.extraCycles) return this.arrivalsNs[end];
      const missNs = this.arrivalsNs[end] - periodNs;
      if (Math.abs(missNs) < 1e-4 * periodNs) break;
      periodNs += missNs / this.traceBack(end).reduce((cycles, node) => cycles + this.extraCycles[node], 1);
    }
    return periodNs;
  }

  private propagate(periodNs: number): void {
    const { arrivalsNs, delaysNs, extraCycles } = this;
    const { order, fanins } = this.graph;
    for (let at = 0; at < order.length; at++) {
      const node = order[at];
      const pin = 3 * node;
      const lastNs = Math.max(arrivalsNs[fanins[pin]], arrivalsNs[fanins[pin + 1]], arrivalsNs[fanins[pin + 2]]);
      const delayNs = delaysNs[node] - extraCycles[node] * periodNs;
      arrivalsNs[node] = lastNs === -Infinity ? delayNs : lastNs + delayNs;
    }
  }

  private criticalPath(periodNs: number): Timing['path'] {
    let givenNs = 0;
    return this.traceBack(this.latest(this.graph.ends)).map((node) => {
      givenNs += this.extraCycles[node] * periodNs;
      return { node, arrivalNs: this.arrivalsNs[node] + givenNs };
    });
  }

  private traceBack(end: number): number[] {
    const { arrivalsNs } = this;
    const { fanins } = this.graph;
    const path: number[] = [];
    for (let node = end; node > 0;) {
      path.push(node);
      const first = 3 * node;
      node = fanins[first];
      for (let pin = first + 1; pin < first + 3; pin++)
        if (arrivalsNs[fanins[pin]] > arrivalsNs[node]) node = fanins[pin];
    }
    return path.reverse();
  }

  private latest(nodes: readonly number[]): number {
    let latest = 0;
    for (const node of nodes) if (this.arrivalsNs[node] > this.arrivalsNs[latest]) latest = node;
    return latest;
  }
}

function isAdder(role: Role): boolean {
  return role === Role.FullSum || role === Role.FullCarry || role === Role.RippleCarry;
}

/** The fastest delay, and how much longer the smallest gate takes. A port is driven by a register outside. */
function delaysByRole({ delaysNs: fastest, slowerNs: slower }: Model): [Role, number, number][] {
  return [
    [Role.Port, fastest.register, 0],
    [Role.FlipFlop, fastest.register, 0],
    [Role.ClearedFlipFlop, fastest.register + fastest.clear, 0],
    [Role.InnerAnd, fastest.innerAnd, slower.innerAnd],
    [Role.And, fastest.and, slower.and],
    [Role.Xor, fastest.xor, slower.xor],
    [Role.SharedXor, fastest.xor, slower.xor],
    [Role.Mux, fastest.mux, slower.mux],
    [Role.HoldingMux, fastest.mux, slower.mux],
    [Role.Majority, fastest.majority, slower.majority],
    [Role.InnerSum, fastest.earlySum, 0],
    [Role.FullSum, fastest.sum, slower.sum],
    [Role.FullCarry, fastest.carry + fastest.earlyCarry, slower.carry],
    [Role.RippleCarry, fastest.carry, slower.carry],
    [Role.HalfSum, fastest.xor, slower.xor],
    [Role.HalfCarry, fastest.halfCarry, slower.halfCarry],
    // No cell spans the edge of a multicycle unit, and no buffer crosses it.
    [Role.Boundary, fastest.xor, 0],
  ];
}
