/** Sells slack for area: buffers go and gates shrink, wherever the paths through them can afford it. */
import type { Gate, Signal, Sink } from '../circuit.ts';
import type { Timer } from '../timer.ts';
import { canDissolve, delayOf, dissolve, isPlainBuffer, mergerOf } from './buffering.ts';
import type { Criticality } from './criticality.ts';
import type { Variant } from './models.ts';
import type { Prices } from './prices.ts';
import { replace } from './sizing.ts';

/**
 * One pass from the ends of the paths back, which keeps count of the slack that its edits have spent. Delays are those
 * of the linear models, so the result must be timed before it is trusted.
 */
export class Recovery {
  /** By signal id: the slack of its worst path at the start, and how much later its driver has become since. */
  private readonly slacksNs: Float64Array;
  private readonly delayedNs: Float64Array;
  /** By sink id: the slack that is left of its worst path, but for `delayedNs`. */
  private readonly leftNs: Float64Array;

  /** The prices and slacks must be fresh. An edit may take `share` of the slack that it finds. */
  constructor(
    private readonly timer: Timer,
    private readonly criticality: Criticality,
    private readonly prices: Prices,
    private readonly share: number,
  ) {
    const { signals, sinks } = timer.circuit;
    this.leftNs = Float64Array.from(sinks, (sink) => this.firstSlackNs(sink));
    this.delayedNs = new Float64Array(signals.length);
    this.slacksNs = Float64Array.from(signals, (signal) => this.slackNs(signal));
  }

  /** Says whether it changed anything. */
  run(): boolean {
    const { dataGates } = this.timer;
    let changed = false;
    for (let index = dataGates.length - 1; index >= 0; index--) {
      const gate = dataGates[index];
      this.passBack(gate);
      changed = (isPlainBuffer(gate) && this.prune(gate)) || this.shrink(gate) || changed;
    }
    return changed;
  }

  private firstSlackNs(sink: Sink): number {
    const outputs = sink.propagates ? sink.gate!.outputs.length : 1;
    let slackNs = Infinity;
    for (let output = 0; output < outputs; output++) {
      slackNs = Math.min(slackNs, this.criticality.slackNs(sink, output));
    }
    return slackNs;
  }

  /** Of the worst path through the signal now, leaving out those through one sink. */
  private slackNs({ id, sinks }: Signal, except?: Sink): number {
    let slackNs = Infinity;
    for (let index = 0; index < sinks.length; index++) {
      if (sinks[index] !== except) slackNs = Math.min(slackNs, this.leftNs[sinks[index].id]);
    }
    return slackNs - this.delayedNs[id];
  }

  /** Charges a gate's inputs with what has been spent beyond its outputs. */
  private passBack({ cell, inputs, outputs }: Gate): void {
    if (cell.flipFlop) return;
    for (let output = 0; output < outputs.length; output++) {
      const signal = outputs[output];
      const spentNs = signal ? this.slacksNs[signal.id] - this.slackNs(signal) : 0;
      for (let input = 0; input < inputs.length && spentNs > 0; input++) {
        const sink = inputs[input];
        this.leftNs[sink.id] = Math.min(this.leftNs[sink.id], this.criticality.slackNs(sink, output) - spentNs);
      }
    }
  }

  private prune(buffer: Gate): boolean {
    const { prices, share } = this;
    const input = buffer.inputs[0];
    const from = input.signal;
    const to = buffer.outputs[0]!;
    if (!canDissolve(buffer)) return false;
    const { addedPf } = mergerOf(buffer, prices);
    const { loadPf, limitPf, nsPerPf, um2PerPf } = prices.of(from);
    const laterNs = nsPerPf * addedPf;
    const savedNs = delayOf(buffer, prices);
    if (loadPf + addedPf > limitPf || laterNs > share * this.slackNs(from, input)) return false;
    if (laterNs - savedNs > share * (this.slackNs(to) - this.delayedNs[from.id])) return false;
    if (um2PerPf * addedPf - prices.of(to).flow * savedNs > buffer.cell.areaUm2) return false;

    for (const { id } of to.sinks) this.leftNs[id] += savedNs - this.delayedNs[to.id];
    this.delayedNs[from.id] += laterNs;
    dissolve(prices.circuit, buffer);
    prices.refresh(from);
    return true;
  }

  private shrink(gate: Gate): boolean {
    const variants = this.prices.models.variantsOf(gate.cell);
    for (let index = 1; index < variants.length && variants[index].model.cell.areaUm2 < gate.cell.areaUm2; index++) {
      const laterNs = this.slowingNs(gate, variants[index]);
      if (laterNs === undefined) continue;
      for (const sink of gate.inputs) if (sink.propagates) this.leftNs[sink.id] -= laterNs;
      replace(gate, variants[index], this.prices);
      return true;
    }
    return false;
  }

  /** How much later the variant would make the gate's outputs, if they can afford that. */
  private slowingNs(gate: Gate, { model, sources }: Variant): number | undefined {
    const { prices } = this;
    const present = prices.models.of(gate.cell);
    let worstNs = 0;
    let costUm2 = model.cell.areaUm2 - gate.cell.areaUm2;
    for (const signal of gate.outputs) {
      if (!signal) continue;
      const { output } = signal;
      const { loadPf } = prices.of(signal);
      if (loadPf > model.limitsPf[output]) return undefined;
      for (let input = 0; input < sources.length; input++) {
        const sink = gate.inputs[sources[input]];
        if (!sink.propagates) continue;
        const [was, becomes] = [present.lines[output][sink.input], model.lines[output][input]];
        const laterNs = becomes.intrinsicNs - was.intrinsicNs + (becomes.nsPerPf - was.nsPerPf) * loadPf;
        const slackNs = gate.cell.flipFlop
          ? this.slackNs(signal)
          : this.leftNs[sink.id] - this.delayedNs[sink.signal.id];
        if (laterNs > this.share * slackNs) return undefined;
        costUm2 += prices.flowThrough(sink, signal) * laterNs;
        worstNs = Math.max(worstNs, laterNs);
      }
    }
    return costUm2 < 0 ? worstNs : undefined;
  }
}
