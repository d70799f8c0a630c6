import { groupBy, maxOf, minBy, sumBy } from '../../support/collections.ts';
import type { Sink } from '../circuit.ts';
import { extentOf } from '../extent.ts';
import { holdSlackNs, type Timer } from '../timer.ts';
import { insertBuffer } from './buffering.ts';
import { modelsOf, type BufferModel } from './models.ts';

const MOST_ROUNDS = 100;

/**
 * Delays the path ends whose hold slack is below the margin, a buffer at a time, until there are none. The ends on
 * one net share their buffers, which matters for a reset that reaches every flip-flop.
 */
export function fixHold(timer: Timer, marginNs: number): void {
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const shortNs = new Map<Sink, number>();
    for (const end of timer.holdEnds()) {
      const lackNs = marginNs - holdSlackNs(end, timer.minPeriodNs);
      if (lackNs > (shortNs.get(end.sink) ?? 0)) shortNs.set(end.sink, lackNs);
    }
    if (shortNs.size === 0) return;
    for (const sinks of groupBy(shortNs.keys(), (sink) => sink.signal).values()) {
      const delayNs = maxOf(sinks, (sink) => shortNs.get(sink)!);
      delay(timer, sinks, delayNs);
    }
    timer.update();
  }
}

/** With the buffer of which the least area adds up to the delay. */
function delay({ circuit, wires }: Timer, sinks: readonly Sink[], delayNs: number): void {
  const { signal } = sinks[0];
  const extent = extentOf(sinks);
  const at = extent.nearestTo(signal.at);
  const loadPf = sumBy(sinks, (sink) => wires.pinPf(sink)) + wires.lengthDbu(extent.add(at)) * wires.rates.pfPerDbu;
  const { buffers } = modelsOf(circuit.library);
  const able = buffers.filter((buffer) => buffer.limitPf >= loadPf);
  const chainUm2 = ({ areaUm2, intrinsicNs, nsPerPf }: BufferModel): number =>
    areaUm2 * Math.ceil(delayNs / (intrinsicNs + nsPerPf * loadPf));
  const buffer = minBy(able, chainUm2) ?? minBy(buffers, ({ limitPf }) => -limitPf)!;
  insertBuffer(circuit, buffer, signal, sinks, at, 'hold_buffer');
}
