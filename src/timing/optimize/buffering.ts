/** Three edits that between them grow and prune buffer trees. Each is made only where it lowers the priced cost. */
import { maxOf, minBy } from '../../support/collections.ts';
import type { Point } from '../../support/geometry.ts';
import { isBuffer } from '../../technology/library.ts';
import { portOf, type Circuit, type Gate, type Signal, type Sink } from '../circuit.ts';
import { distance, Extent, extentOf } from '../wires.ts';
import type { BufferModel } from './models.ts';
import type { Prices } from './prices.ts';

interface Split {
  readonly gainUm2: number;
  readonly sinks: readonly Sink[];
  readonly buffer: BufferModel;
  readonly at: Point;
}

/** Returns the signals that the new cells drive, in order. */
export function insertBuffer(
  circuit: Circuit,
  buffer: BufferModel,
  from: Signal,
  sinks: readonly Sink[],
  at: Point,
  hint: string,
): Signal[] {
  const signals = [from];
  for (const cell of buffer.cells) {
    const [output] = circuit.insertRepeater(cell, signals.at(-1)!, sinks, at, hint).outputs;
    signals.push(output!);
  }
  return signals.slice(1);
}

/** Puts groups of a signal's least urgent sinks behind buffers, for as long as that pays. Says whether it did. */
export function splitLoad(signal: Signal, prices: Prices): boolean {
  let changed = false;
  for (let split = bestSplit(signal, prices); split; split = bestSplit(signal, prices)) {
    const added = insertBuffer(prices.circuit, split.buffer, signal, split.sinks, split.at, 'buffer');
    for (const touched of [...added.reverse(), signal]) prices.refresh(touched);
    changed = true;
  }
  return changed;
}

function bestSplit(signal: Signal, prices: Prices): Split | undefined {
  const { wires, models } = prices;
  const { um2PerPf, loadPf } = prices.of(signal);
  const mostGainUm2 = -prices.loadCostUm2(signal, -loadPf);
  if (mostGainUm2 <= models.buffers[0].areaUm2) return undefined;

  // A loaded buffer takes about twice its intrinsic delay.
  const delayNs = 2 * minBy(models.buffers, (buffer) => buffer.intrinsicNs)!.intrinsicNs;
  const um2PerDbu = prices.um2PerDbu + um2PerPf * wires.rates.pfPerDbu;
  const reluctances = signal.sinks.map((sink) => prices.urgencyOf(sink) * delayNs - um2PerPf * wires.pinPf(sink));
  const orderedBy = (key: (sink: Sink, index: number) => number): Sink[] =>
    signal.sinks
      .map((sink, index) => ({ sink, key: key(sink, index) }))
      .sort((a, b) => a.key - b.key)
      .map(({ sink }) => sink);
  // A group is either the least urgent sinks, or those around a corner of the net but for the urgent among them.
  const { x1, y1, x2, y2 } = extentOf(signal.sinks);
  const corners =
    wires.placed && signal.sinks.length > 2 ? [x1, x2].flatMap((x) => [y1, y2].map((y) => ({ x, y }))) : [];
  const orders = [
    orderedBy((sink) => prices.urgencyOf(sink) / wires.pinPf(sink)),
    ...corners.map((corner) =>
      orderedBy((sink, index) => reluctances[index] + 0.5 * um2PerDbu * distance(sink.at, corner)),
    ),
  ];
  const splits = orders.flatMap((order) => bestPrefix(signal, order, prices) ?? []);
  return minBy(splits, (split) => -split.gainUm2);
}

function bestPrefix(signal: Signal, order: readonly Sink[], prices: Prices): Split | undefined {
  const { wires, models } = prices;
  const { pfPerDbu } = wires.rates;
  const staying = [new Extent().add(signal.at)];
  for (const sink of order.toReversed()) staying.push(staying[staying.length - 1].copy().add(sink.at));
  const lengthDbu = wires.lengthDbu(staying[order.length]);
  const greatestLimitPf = maxOf(models.buffers, (buffer) => buffer.limitPf);

  let best: Split | undefined;
  const moved = new Extent();
  let urgency = 0;
  let pinsPf = 0;
  for (let count = 1; count <= order.length && pinsPf <= greatestLimitPf; count++) {
    const sink = order[count - 1];
    urgency += prices.urgencyOf(sink);
    pinsPf += wires.pinPf(sink);
    const near = moved.add(sink.at).nearestTo(signal.at);
    // Halfway along a long wire, a buffer also takes some of that wire off the driver.
    for (const at of wires.placed ? [near, midpoint(near, signal.at)] : [near]) {
      const movedDbu = wires.lengthDbu(moved.copy().add(at));
      const stayingDbu = wires.lengthDbu(staying[order.length - count].copy().add(at));
      const movedPf = pinsPf + movedDbu * pfPerDbu;
      const wireCost = prices.um2PerDbu * (movedDbu + stayingDbu - lengthDbu);
      for (const buffer of models.buffers) {
        const addedPf = buffer.inputPf - pinsPf + (stayingDbu - lengthDbu) * pfPerDbu;
        if (addedPf >= 0 || movedPf > buffer.limitPf) continue;
        const ownCost = buffer.areaUm2 + urgency * (buffer.intrinsicNs + buffer.nsPerPf * movedPf);
        const gainUm2 = -(ownCost + wireCost + prices.loadCostUm2(signal, addedPf));
        if (gainUm2 <= (best?.gainUm2 ?? prices.leastGainUm2)) continue;
        best = { gainUm2, sinks: order.slice(0, count), buffer, at };
      }
    }
  }
  return best;
}

function midpoint(a: Point, b: Point): Point {
  return { x: Math.round((a.x + b.x) / 2), y: Math.round((a.y + b.y) / 2) };
}

/** Whether sinks may move across the gate, which they may not where it starts a multicycle path or a constant. */
export function isPlainBuffer({ cell, inputs, outputs: [output] }: Gate): boolean {
  return isBuffer(cell) && output?.cycles === 1 && inputs[0].signal.tied === undefined;
}

/** Two ports cannot share a net. */
export function canDissolve({ inputs: [input], outputs: [output] }: Gate): boolean {
  return portOf(input.signal) === undefined || portOf(output!) === undefined;
}

export function dissolve(circuit: Circuit, buffer: Gate): void {
  circuit.moveSinks(buffer.outputs[0]!.sinks, buffer.inputs[0].signal);
  circuit.removeGate(buffer);
}

/** Takes a plain buffer out if it no longer pays. Says whether it did. */
export function pruneBuffer(buffer: Gate, prices: Prices): boolean {
  if (!canDissolve(buffer)) return false;
  const { wires } = prices;
  const [input] = buffer.inputs;
  const [from, to] = [input.signal, buffer.outputs[0]!];
  const lengthOf = (at: Point, sinks: readonly Sink[]): number => wires.lengthDbu(extentOf(sinks).add(at));
  const mergedDbu = lengthOf(from.at, [...from.sinks.filter((sink) => sink !== input), ...to.sinks]);
  const addedDbu = mergedDbu - lengthOf(from.at, from.sinks) - lengthOf(to.at, to.sinks);
  const addedPf = prices.of(to).loadPf - wires.pinPf(input) + addedDbu * wires.rates.pfPerDbu;
  const kept = buffer.cell.areaUm2 + prices.of(to).flow * delayOf(buffer, prices);
  const removed = prices.loadCostUm2(from, addedPf) + prices.um2PerDbu * addedDbu;
  if (removed > kept - prices.leastGainUm2) return false;
  dissolve(prices.circuit, buffer);
  prices.refresh(from);
  return true;
}

/** Moves single sinks to the other side of a plain buffer: urgent ones before it, idle ones behind. */
export function tradeSinks(buffer: Gate, prices: Prices): boolean {
  const [input] = buffer.inputs;
  const [before, behind] = [input.signal, buffer.outputs[0]!];
  const { wires } = prices;
  let changed = false;
  for (const [from, to, sign] of [
    [behind, before, -1],
    [before, behind, 1],
  ] as const) {
    const delayNs = sign * delayOf(buffer, prices);
    const gainOf = (sink: Sink, savedDbu: number, addedDbu: number): number =>
      prices.um2PerDbu * (savedDbu - addedDbu) -
      prices.urgencyOf(sink) * delayNs -
      prices.loadCostUm2(from, -wires.pinPf(sink) - savedDbu * wires.rates.pfPerDbu) -
      prices.loadCostUm2(to, wires.pinPf(sink) + addedDbu * wires.rates.pfPerDbu);
    for (const sink of from.sinks) {
      if (sink === input || !sink.gate || from.sinks.length === 1) continue;
      // Reaches take long to find, so a move must first pay without them.
      if (gainOf(sink, 0, 0) <= prices.leastGainUm2) continue;
      if (gainOf(sink, reachDbu(sink, from), reachDbu(sink, to)) <= prices.leastGainUm2) continue;
      prices.circuit.moveSinks([sink], to);
      for (const signal of [behind, before]) prices.refresh(signal);
      changed = true;
    }
  }
  return changed;
}

/** From a sink to the nearest other pin of a signal. */
function reachDbu(sink: Sink, signal: Signal): number {
  let least = distance(sink.at, signal.at);
  for (const other of signal.sinks) if (other !== sink) least = Math.min(least, distance(sink.at, other.at));
  return least;
}

function delayOf({ cell, outputs: [output] }: Gate, prices: Prices): number {
  const [[{ intrinsicNs, nsPerPf }]] = prices.models.of(cell).lines;
  return intrinsicNs + nsPerPf * prices.of(output!).loadPf;
}
