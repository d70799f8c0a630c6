import { maxOf } from '../../support/collections.ts';
import type { Gate, Sink } from '../circuit.ts';
import type { Timer } from '../timer.ts';

/** A share shrinks by the factor e for each such fraction of the period in slack. */
const SLACK_SCALE = 0.15;
/** Part of each update goes straight to the worst paths, so that one which has just become critical counts at once. */
const FRESH_PART = 0.11;
const FRESH_SLACK_SCALE = 0.012;
/** Each update is this much gentler than the last. */
const COOLING = 0.95;

/**
 * How much each arc matters to the period: the multipliers of a Lagrangian relaxation, kept as shares. The path ends
 * divide the whole between them, and each gate output divides what it gets between the gate's inputs. Every update
 * moves the shares towards less slack, so that they settle on the paths that together hold the period up.
 */
export class Criticality {
  /** By sink id, then output. */
  private shares = new Float64Array(0);
  /** Of the worst path through each sink and output, laid out as the shares are. */
  private slacksNs = new Float64Array(0);
  /** Laid out as the timer's times are. */
  private requiredNs = new Float64Array(0);
  /** The sinks at which paths end. */
  readonly ends: readonly Sink[];
  private readonly freshShares: number[] = [];
  private readonly stride: number;
  private step = 1;

  constructor(private readonly timer: Timer) {
    const { circuit } = timer;
    this.stride = maxOf(circuit.orderedGates(), (gate) => gate.outputs.length, 1);
    this.ends = circuit.sinks.filter((sink) => !sink.propagates);
  }

  /** For a sink that ends paths, its share of the whole. The only input of a new buffer has all of its output's. */
  shareOf(sink: Sink, output = 0): number {
    const slot = sink.id * this.stride + output;
    return slot < this.shares.length ? this.shares[slot] : 1;
  }

  /** Of the worst path through a sink and an output of its gate, at the last update. */
  slackNs(sink: Sink, output = 0): number {
    return this.slacksNs[sink.id * this.stride + output];
  }

  /** Follows the timer's last update. */
  update(periodNs: number): void {
    this.findSlacks(periodNs);
    this.step *= COOLING;
    if (this.shares.length < this.slacksNs.length) {
      const known = this.shares;
      this.shares = new Float64Array(this.slacksNs.length).fill(1);
      this.shares.set(known);
    }
    this.divide(this.ends, 0, periodNs);
    this.timer.dataGates.forEach(({ cell, inputs, outputs }) => {
      if (cell.flipFlop || inputs.length < 2) return;
      for (let output = 0; output < outputs.length; output++) this.divide(inputs, output, periodNs);
    });
  }

  findSlacks(periodNs: number): void {
    const { circuit, late, setupEnds, dataGates } = this.timer;
    const slots = circuit.sinks.length * this.stride;
    if (this.slacksNs.length < slots) this.slacksNs = new Float64Array(slots + (slots >> 2));
    if (this.requiredNs.length < late.timesNs.length) this.requiredNs = new Float64Array(late.timesNs.length);
    this.slacksNs.fill(Infinity);
    this.requiredNs.fill(Infinity);
    setupEnds.forEach(({ sink, edge, kind, timeNs, periods }) => {
      const slot = (2 * sink.signal.id + edge) * late.kinds.length + kind;
      this.require(sink, 0, slot, late.timesNs[slot] + periods * periodNs - timeNs);
    });
    for (let index = dataGates.length - 1; index >= 0; index--) {
      if (!dataGates[index].cell.flipFlop) this.pullBack(dataGates[index]);
    }
  }

  private pullBack({ id, arcs, inputs, outputs }: Gate): void {
    const { late } = this.timer;
    const kindCount = late.kinds.length;
    const delaysNs = late.arcDelaysNs[id];
    for (let index = 0; index < arcs.length; index++) {
      const { input, inputEdge, output, outputEdge } = arcs[index];
      const signal = outputs[output];
      if (!signal) continue;
      const sink = inputs[input];
      const from = (2 * sink.signal.id + inputEdge) * kindCount;
      const to = (2 * signal.id + outputEdge) * kindCount;
      const delayNs = sink.wireNs + delaysNs[index];
      for (let kind = 0; kind < kindCount; kind++) {
        const after = signal.cycles === 1 ? kind : late.kindAfter(signal, kind);
        this.require(sink, output, from + kind, this.requiredNs[to + after] - delayNs);
      }
    }
  }

  private require(sink: Sink, output: number, slot: number, timeNs: number): void {
    const at = sink.id * this.stride + output;
    const slackNs = timeNs - this.timer.late.timesNs[slot];
    if (timeNs < this.requiredNs[slot]) this.requiredNs[slot] = timeNs;
    if (slackNs < this.slacksNs[at]) this.slacksNs[at] = slackNs;
  }

  private divide(sinks: readonly Sink[], output: number, periodNs: number): void {
    const { shares, freshShares, slacksNs, stride, step } = this;
    let leastNs = Infinity;
    for (let index = 0; index < sinks.length; index++) {
      leastNs = Math.min(leastNs, slacksNs[sinks[index].id * stride + output]);
    }
    let kept = Number.MIN_VALUE;
    let fresh = Number.MIN_VALUE;
    for (let index = 0; index < sinks.length; index++) {
      const slot = sinks[index].id * stride + output;
      const excess = leastNs === Infinity ? Infinity : (slacksNs[slot] - leastNs) / periodNs;
      shares[slot] *= Math.exp((-step * excess) / SLACK_SCALE);
      freshShares[index] = Math.exp(-excess / FRESH_SLACK_SCALE);
      kept += shares[slot];
      fresh += freshShares[index];
    }
    const freshPart = step * FRESH_PART;
    for (let index = 0; index < sinks.length; index++) {
      const slot = sinks[index].id * stride + output;
      shares[slot] = (1 - freshPart) * (shares[slot] / kept) + (freshPart * freshShares[index]) / fresh;
    }
  }
}
