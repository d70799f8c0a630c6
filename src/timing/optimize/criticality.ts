import { maxOf } from '../../support/collections.ts';
import { propagates, type Circuit, type Gate, type Signal, type Sink } from '../circuit.ts';
import type { Timer } from '../timer.ts';

/** A share shrinks by the factor e for each such fraction of the period in slack. */
const SLACK_SCALE = 0.3;
/** Part of each update goes straight to the worst paths, so that a path which has just become critical counts at once. */
const FRESH_PART = 0.15;
const FRESH_SLACK_SCALE = 0.018;
/** Each update is this much gentler than the last. */
const COOLING = 0.9;

/**
 * How much each arc matters to the period: the multipliers of a Lagrangian relaxation, kept as shares. The path ends
 * divide the whole between them, and each gate output divides what it gets between the gate's inputs. Every update
 * moves the shares towards less slack, so that they settle on the paths that together hold the period up.
 */
export class Criticality {
  /** By sink id, then output. */
  private shares = new Float64Array(0);
  private readonly stride: number;
  private step = 1;

  constructor(private readonly circuit: Circuit) {
    this.stride = maxOf(circuit.library.cells.values(), (cell) => cell.outputs.length, 1);
  }

  /** For a sink that ends paths, its share of the whole. The only input of a new buffer has all of its output's. */
  shareOf(sink: Sink, output = 0): number {
    const slot = sink.id * this.stride + output;
    return slot < this.shares.length ? this.shares[slot] : 1;
  }

  update(timer: Timer, periodNs: number): void {
    const slacksNs = this.slacks(timer, periodNs);
    this.step *= COOLING;
    const known = this.shares;
    this.shares = new Float64Array(slacksNs.length).fill(1);
    this.shares.set(known);
    const ends = this.circuit.signals.flatMap((signal) => signal.sinks.filter((sink) => !propagates(sink)));
    this.divide(ends, 0, slacksNs, periodNs);
    for (const { cell, inputs, outputs } of timer.dataGates) {
      if (cell.flipFlop || inputs.length < 2) continue;
      for (let output = 0; output < outputs.length; output++) this.divide(inputs, output, slacksNs, periodNs);
    }
  }

  private divide(sinks: readonly Sink[], output: number, slacksNs: Float64Array, periodNs: number): void {
    const { shares, stride } = this;
    let leastNs = Infinity;
    for (const { id } of sinks) leastNs = Math.min(leastNs, slacksNs[id * stride + output]);
    if (leastNs === Infinity) {
      for (const { id } of sinks) shares[id * stride + output] = 0;
      return;
    }
    let kept = Number.MIN_VALUE;
    let fresh = 0;
    const freshPart = this.step * FRESH_PART;
    for (const { id } of sinks) {
      const slot = id * stride + output;
      const excess = (slacksNs[slot] - leastNs) / periodNs;
      kept += shares[slot] *= Math.exp((-this.step * excess) / SLACK_SCALE);
      fresh += Math.exp(-excess / FRESH_SLACK_SCALE);
    }
    for (const { id } of sinks) {
      const slot = id * stride + output;
      const excess = (slacksNs[slot] - leastNs) / periodNs;
      shares[slot] =
        (1 - freshPart) * (shares[slot] / kept) + (freshPart * Math.exp(-excess / FRESH_SLACK_SCALE)) / fresh;
    }
  }

  /** The slack of the worst path through each sink and output, laid out as the shares are. */
  private slacks({ late, setupEnds, dataGates }: Timer, periodNs: number): Float64Array {
    const { timesNs, arcDelaysNs, firstArcs } = late;
    const kindCount = late.kinds.length;
    const slacksNs = new Float64Array(this.circuit.sinkCount * this.stride).fill(Infinity);
    const requiredNs = new Float64Array(timesNs.length).fill(Infinity);
    const require = (sink: Sink, output: number, slot: number, timeNs: number): void => {
      const at = sink.id * this.stride + output;
      if (timeNs < requiredNs[slot]) requiredNs[slot] = timeNs;
      if (timeNs - timesNs[slot] < slacksNs[at]) slacksNs[at] = timeNs - timesNs[slot];
    };
    const pullBack = ({ cell: { arcs }, inputs }: Gate, signal: Signal): void => {
      for (let index = 0; index < arcs.length; index++) {
        const { input, inputEdge, output, outputEdge } = arcs[index];
        if (output !== signal.output) continue;
        const from = (2 * inputs[input].signal.id + inputEdge) * kindCount;
        const to = (2 * signal.id + outputEdge) * kindCount;
        const delayNs = arcDelaysNs[firstArcs[signal.id] + index];
        for (let kind = 0; kind < kindCount; kind++) {
          require(inputs[input], output, from + kind, requiredNs[to + late.kindAfter(signal, kind)] - delayNs);
        }
      }
    };

    for (const { sink, edge, kind, timeNs, periods } of setupEnds) {
      const slot = (2 * sink.signal.id + edge) * kindCount + kind;
      require(sink, 0, slot, timesNs[slot] + periods * periodNs - timeNs);
    }
    for (const gate of dataGates.toReversed()) {
      if (!gate.cell.flipFlop) for (const signal of gate.outputs) if (signal) pullBack(gate, signal);
    }
    return slacksNs;
  }
}
