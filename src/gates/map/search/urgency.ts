import { maxOf } from '../../../support/collections.ts';
import { not, type Literal } from '../../logic/network.ts';
import { MOST_PINS, type Gate } from '../kit/gate.ts';
import type { Problem } from '../problem.ts';
import type { Cover } from './cover.ts';
import type { CoverTiming } from './timing.ts';

/** Breaks ties toward the earlier signal: the cost, in inverters, of one buffer delay on any literal. */
const HASTE = 0.02;
/** A path's share falls by a factor of e for each this much of slack, as a part of the delay. */
const SOFTNESS = 0.01;
/** The part of each node's share that one update replaces. Its memory keeps paths from taking turns. */
const FORGETTING = 0.2;
/** The price of being later than required, as a part of the price of time. */
const OVERRUN = 0.25;
/** Time counts for more than a tie-break from this many times `HASTE` on. */
const PRESSING = 8;

/**
 * What time is worth at each literal, as in Lagrangian relaxation. One price for the whole circuit flows back from its
 * ends, and parts at each gate toward the later pins: a lone critical path gets all of it, and each of many a little.
 * A literal out of use is as urgent as its complement, or as the gates that it could help to make.
 */
export class Urgency {
  /** By the literal's own readers, without the inverter that makes its complement. */
  readonly costPerNs: Float64Array;
  readonly costPerPf: Float64Array;
  private readonly requiredNs: Float64Array;
  /** The flow that each literal's readers send it, and each node's mean over the past updates. */
  private readonly flows: Float64Array;
  private readonly shares: Float64Array;
  private readonly hastePerNs: number;
  private readonly pinWeights = new Float64Array(MOST_PINS);
  private overrunPerNs = 0;
  private softnessNs = 0;
  private limitNs = 0;
  private forgetting = FORGETTING;
  private updates = 0;

  constructor(
    private readonly problem: Problem,
    private readonly cover: Cover,
    private readonly timing: CoverTiming,
  ) {
    const literals = cover.gates.length;
    this.hastePerNs = HASTE / problem.kit.tree.delayNs;
    this.costPerNs = new Float64Array(literals).fill(this.hastePerNs);
    this.costPerPf = new Float64Array(literals).fill(this.hastePerNs * problem.kit.inverter.nsPerPf);
    this.requiredNs = new Float64Array(literals).fill(Infinity);
    this.flows = new Float64Array(literals);
    this.shares = new Float64Array(literals / 2);
  }

  costOf(literal: Literal, arrivalNs: number): number {
    const lateNs = arrivalNs - this.requiredNs[literal];
    return this.costPerNs[literal] * arrivalNs + (lateNs > 0 ? this.overrunPerNs * lateNs : 0);
  }

  /**
   * The cost of an inverter that makes the literal, and of its time, if that gate makes the complement at that time.
   * Unless the complement `hasReaders` of its own, the inverter is all that the gate drives.
   */
  costOfInverse(literal: Literal, gate: Gate, complementNs: number, hasReaders: boolean): number {
    const { timing } = this;
    const { inverter } = this.problem.kit;
    const inputNs = hasReaders
      ? complementNs
      : complementNs - timing.loadNs(not(literal), gate) + gate.nsPerPf * inverter.loadsPf[0];
    return inverter.cost + this.costOf(literal, inputNs + inverter.delaysNs[0] + timing.loadNs(literal, inverter));
  }

  /** Whether the literal's time is worth more than breaking ties. */
  isPressing(literal: Literal): boolean {
    return this.costPerNs[literal] + this.costPerNs[not(literal)] > PRESSING * this.hastePerNs;
  }

  /** Follows a fresh timing, which found `delayNs`. No path is to grow beyond `limitNs`. */
  update(delayNs: number, limitNs: number, pricePerNs: number): void {
    this.forgetting = Math.max(FORGETTING, 1 / ++this.updates);
    const { cover, timing, flows, requiredNs } = this;
    this.limitNs = limitNs;
    this.softnessNs = SOFTNESS * delayNs;
    this.overrunPerNs = OVERRUN * pricePerNs;
    flows.fill(0);
    requiredNs.fill(Infinity);
    this.costPerNs.fill(0);
    const roots = timing.rootsOf(cover);
    const dueNs = roots.map(({ literal, setupNs }) => timing.arrivalNs[literal] + setupNs);
    const latestNs = maxOf(dueNs, (timeNs) => timeNs);
    const weights = dueNs.map((timeNs) => this.weightOf(timeNs - latestNs));
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    roots.forEach(({ literal, setupNs }, index) => {
      flows[literal] += weights[index] / total;
      requiredNs[literal] = Math.min(requiredNs[literal], limitNs - setupNs);
    });
    for (let index = timing.nodes.length - 1; index >= 0; index--) this.updateNode(timing.nodes[index], pricePerNs);
  }

  private weightOf(lateNs: number): number {
    return Math.exp(Math.max(-40, lateNs / this.softnessNs));
  }

  private updateNode(node: number, pricePerNs: number): void {
    const { cover, flows, shares, requiredNs, costPerNs, costPerPf } = this;
    const last = not(cover.firstOf(node));
    const first = not(last);
    const total = flows[first] + flows[last];
    shares[node] += this.forgetting * (total - shares[node]);
    const inherited = Math.max(costPerNs[first], costPerNs[last], this.hastePerNs);
    for (let literal = 2 * node; literal <= 2 * node + 1; literal++) {
      const part = flows[literal] > 0 ? flows[literal] / total : 1;
      costPerNs[literal] = total > 0 ? this.hastePerNs + pricePerNs * shares[node] * part : inherited;
    }
    const bothWanted = flows[first] > 0 && flows[last] > 0 && cover.isInverse(last);
    costPerPf[last] = costPerNs[last] * this.timing.nsPerPf(last, cover.gates[last]);
    costPerPf[first] =
      (costPerNs[first] + (bothWanted ? costPerNs[last] : 0)) * this.timing.nsPerPf(first, cover.gates[first]);
    if (cover.readers[last] > 0) this.passBack(last);
    if (cover.readers[first] > 0) this.passBack(first);
    if (cover.readers[last] === 0) requiredNs[last] = requiredNs[first];
    if (cover.readers[first] === 0) requiredNs[first] = requiredNs[last];
    this.alertIdle(first);
    this.alertIdle(last);
  }

  private passBack(literal: Literal): void {
    const { requiredNs, flows, timing } = this;
    const { pins, gates } = this.cover;
    const { pinCount, delaysNs } = gates[literal];
    const loadNs = timing.loadNs(literal, gates[literal]);
    const start = literal * MOST_PINS;
    const latestNs = timing.arrivalNs[literal] - loadNs;
    let total = 0;
    for (let pin = 0; pin < pinCount; pin++) {
      this.pinWeights[pin] = this.weightOf(timing.arrivalNs[pins[start + pin]] + delaysNs[pin] - latestNs);
      total += this.pinWeights[pin];
    }
    // A nanosecond in a unit of several cycles costs the period only its share.
    if (gates[literal].cost === 0 && delaysNs[0] < 0) total *= 1 - delaysNs[0] / this.limitNs;
    for (let pin = 0; pin < pinCount; pin++) {
      const source = pins[start + pin];
      // Never quite nothing, since a flow also says that the literal has a reader.
      flows[source] += Math.max(1e-30, (flows[literal] * this.pinWeights[pin]) / total);
      requiredNs[source] = Math.min(requiredNs[source], requiredNs[literal] - loadNs - delaysNs[pin]);
    }
  }

  /** Lends the literal's urgency to the nodes out of use that its candidates read. */
  private alertIdle(literal: Literal): void {
    const { first, end, gates, pins } = this.problem.candidates;
    const { costPerNs } = this;
    if (!this.isPressing(literal)) return;
    for (let candidate = first[literal]; candidate < end[literal]; candidate++) {
      for (let pin = 0; pin < gates[candidate].pinCount; pin++) {
        const source = pins[candidate * MOST_PINS + pin];
        costPerNs[source] = Math.max(costPerNs[source], costPerNs[literal]);
      }
    }
  }
}
