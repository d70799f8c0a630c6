/** Three edits that between them grow and prune buffer trees. Each is made only where it lowers the priced cost. */
import { minBy } from '../../support/collections.ts';
import { distance, type Point } from '../../support/geometry.ts';
import { cellOf, isBuffer, type Library } from '../../technology/library.ts';
import { Circuit, portOf, type Gate, type Signal, type Sink } from '../circuit.ts';
import type { TimedDesign } from '../design.ts';
import { centroidOf, Extent, extentOf } from '../extent.ts';
import type { BufferModel } from './models.ts';
import { neighbourhoods } from './neighbourhoods.ts';
import { Prices } from './prices.ts';

interface Split {
  readonly gainUm2: number;
  readonly sinks: readonly Sink[];
  readonly buffer: BufferModel;
  readonly at: Point;
}

/** A sink that might go behind a buffer. */
interface Entry {
  readonly sink: Sink;
  readonly urgency: number;
  readonly pinPf: number;
  key: number;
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

/** A net of more sinks is first cut up by location alone, which keeps the time near linear. */
const WIDEST_SEARCHED = 100;
/** The part of its limit that each of those buffers gets. */
const BULK_FILL = 0.8;

/** Puts groups of a signal's least urgent sinks behind buffers, for as long as that pays. Says whether it did. */
export function splitLoad(signal: Signal, prices: Prices): boolean {
  const sinks = signal.sinks;
  const split = ({ buffer, sinks, at }: Omit<Split, 'gainUm2'>): void => {
    const added = insertBuffer(prices.circuit, buffer, signal, sinks, at, 'buffer');
    for (const output of added.reverse()) prices.refresh(output);
  };
  while (signal.sinks.length > WIDEST_SEARCHED) {
    const { loadPf } = prices.of(signal);
    const buffer = minBy(prices.models.drivers, ({ areaUm2, limitPf }) => areaUm2 / limitPf)!;
    const count = Math.min(signal.sinks.length >> 1, Math.ceil(loadPf / (BULK_FILL * buffer.limitPf)));
    const groups = neighbourhoods(signal.sinks, Math.max(2, count), (sink) => prices.wires.pinPf(sink));
    for (const group of groups) split({ buffer, sinks: group, at: centroidOf(group) });
    prices.refresh(signal);
  }
  while (mayPayToSplit(signal, prices)) {
    const best = bestSplit(signal, prices);
    if (!best) break;
    split(best);
    prices.refresh(signal);
  }
  // Any edit gives a signal a new list.
  return signal.sinks !== sinks;
}

/** At best a buffer takes the whole wire off the driver, and each pin that is worth its delay. */
function mayPayToSplit(signal: Signal, prices: Prices): boolean {
  const { um2PerPf, loadPf, limitPf } = prices.of(signal);
  if (loadPf > limitPf) return true;
  const { wires, models } = prices;
  if (um2PerPf * loadPf <= models.drivers[0].areaUm2) return false;
  let gainUm2 = um2PerPf * wires.loadOf(signal).wirePf;
  let leastLossUm2 = Infinity;
  for (const sink of signal.sinks) {
    const lossUm2 = prices.urgencyOf(sink) * models.quickestNs - um2PerPf * wires.pinPf(sink);
    gainUm2 -= Math.min(0, lossUm2);
    leastLossUm2 = Math.min(leastLossUm2, lossUm2);
  }
  return gainUm2 - Math.max(0, leastLossUm2) > models.drivers[0].areaUm2;
}

/** A group is either the least urgent sinks, or those around a corner of the net but for the urgent among them. */
function bestSplit(signal: Signal, prices: Prices): Split | undefined {
  const { wires, models } = prices;
  const { um2PerPf } = prices.of(signal);
  const entries = signal.sinks.map((sink) => ({
    sink,
    urgency: prices.urgencyOf(sink),
    pinPf: wires.pinPf(sink),
    key: NaN,
  }));
  const bestBy = (key: (entry: Entry) => number, rival?: Split): Split | undefined => {
    for (const entry of entries) entry.key = key(entry);
    entries.sort((a, b) => a.key - b.key);
    return bestPrefix(signal, entries, prices, rival);
  };
  let best = bestBy(({ urgency, pinPf }) => urgency / pinPf);
  if (!wires.placed || entries.length <= 2) return best;

  // A loaded buffer takes about twice its intrinsic delay.
  const delayNs = 2 * models.quickestNs;
  const um2PerDbu = (prices.um2PerDbu + um2PerPf * wires.rates.pfPerDbu) / 2;
  const { x1, y1, x2, y2 } = extentOf(signal.sinks);
  for (let index = 0; index < 4; index++) {
    const corner = { x: index & 1 ? x2 : x1, y: index & 2 ? y2 : y1 };
    best = bestBy(
      ({ sink, urgency, pinPf }) => urgency * delayNs - um2PerPf * pinPf + um2PerDbu * distance(sink.at, corner),
      best,
    );
  }
  return best;
}

/** The best split of the first few sinks from the others; but the rival, unless that is better. */
function bestPrefix(signal: Signal, order: readonly Entry[], prices: Prices, rival?: Split): Split | undefined {
  const { wires, models } = prices;
  const { pfPerDbu } = wires.rates;
  const staying = [new Extent().add(signal.at)];
  for (let index = order.length - 1; index >= 0; index--) {
    staying.push(new Extent().copy(staying[staying.length - 1]).add(order[index].sink.at));
  }
  const lengthDbu = wires.lengthDbu(staying[order.length]);
  const mostGainUm2 = -prices.loadCostUm2(signal, -prices.of(signal).loadPf);

  let best = rival;
  const moved = new Extent();
  const trial = new Extent();
  let urgency = 0;
  let pinsPf = 0;
  for (let count = 1; count <= order.length && urgency * models.quickestNs < mostGainUm2; count++) {
    const entry = order[count - 1];
    urgency += entry.urgency;
    pinsPf += entry.pinPf;
    const near = moved.add(entry.sink.at).nearestTo(signal.at);
    // Halfway along a long wire, a buffer also takes some of that wire off the driver.
    for (let halfway = 0; halfway < (wires.placed ? 2 : 1); halfway++) {
      const at = halfway ? midpoint(near, signal.at) : near;
      const movedDbu = wires.lengthDbu(trial.copy(moved).add(at));
      const stayingDbu = wires.lengthDbu(trial.copy(staying[order.length - count]).add(at));
      const movedPf = pinsPf + movedDbu * pfPerDbu;
      const wireCost = prices.um2PerDbu * (movedDbu + stayingDbu - lengthDbu);
      for (let size = 0; size < models.drivers.length; size++) {
        const buffer = models.drivers[size];
        const addedPf = buffer.inputPf - pinsPf + (stayingDbu - lengthDbu) * pfPerDbu;
        if (addedPf >= 0 || movedPf > buffer.limitPf) continue;
        const ownCost = buffer.areaUm2 + urgency * (buffer.intrinsicNs + buffer.nsPerPf * movedPf);
        const gainUm2 = -(ownCost + wireCost + prices.loadCostUm2(signal, addedPf));
        if (gainUm2 <= (best?.gainUm2 ?? prices.leastGainUm2)) continue;
        best = { gainUm2, sinks: order.slice(0, count).map(({ sink }) => sink), buffer, at };
      }
    }
  }
  return best;
}

function midpoint(a: Point, b: Point): Point {
  return { x: Math.round((a.x + b.x) / 2), y: Math.round((a.y + b.y) / 2) };
}

/** Whether sinks may move across the gate, which they may not where it starts a multicycle path or a constant. */
export function isPlainBuffer({ cell, inputs, outputs }: Gate): boolean {
  return inputs.length === 1 && isBuffer(cell) && outputs[0]?.cycles === 1 && inputs[0].signal.tied === undefined;
}

/** Two ports cannot share a net. */
export function canDissolve({ inputs, outputs }: Gate): boolean {
  return portOf(inputs[0].signal) === undefined || portOf(outputs[0]!) === undefined;
}

export function dissolve(circuit: Circuit, buffer: Gate): void {
  circuit.moveSinks(buffer.outputs[0]!.sinks, buffer.inputs[0].signal);
  circuit.removeGate(buffer);
}

/** What taking a plain buffer out would add to the signal before it. */
export function mergerOf({ inputs, outputs }: Gate, prices: Prices): { addedDbu: number; addedPf: number } {
  const { wires } = prices;
  const from = inputs[0].signal;
  const to = outputs[0]!;
  const lengthOf = (at: Point, sinks: readonly Sink[]): number => wires.lengthDbu(extentOf(sinks).add(at));
  const mergedDbu = lengthOf(from.at, from.sinks.filter((sink) => sink !== inputs[0]).concat(to.sinks));
  const addedDbu = mergedDbu - lengthOf(from.at, from.sinks) - lengthOf(to.at, to.sinks);
  return { addedDbu, addedPf: wires.loadOf(to).totalPf - wires.pinPf(inputs[0]) + addedDbu * wires.rates.pfPerDbu };
}

/** Takes a plain buffer out if it no longer pays. Says whether it did. */
export function pruneBuffer(buffer: Gate, prices: Prices): boolean {
  if (!canDissolve(buffer)) return false;
  const from = buffer.inputs[0].signal;
  const { addedDbu, addedPf } = mergerOf(buffer, prices);
  const kept = buffer.cell.areaUm2 + prices.of(buffer.outputs[0]!).flow * delayOf(buffer, prices);
  const removed = prices.loadCostUm2(from, addedPf) + prices.um2PerDbu * addedDbu;
  if (removed > kept - prices.leastGainUm2) return false;
  dissolve(prices.circuit, buffer);
  prices.refresh(from);
  return true;
}

/** Moves single sinks to the other side of a plain buffer: urgent ones before it, idle ones behind. */
export function tradeSinks(buffer: Gate, prices: Prices): boolean {
  const before = buffer.inputs[0].signal;
  const behind = buffer.outputs[0]!;
  const advanced = moveAcross(buffer, behind, before, -delayOf(buffer, prices), prices);
  return moveAcross(buffer, before, behind, delayOf(buffer, prices), prices) || advanced;
}

function moveAcross(buffer: Gate, from: Signal, to: Signal, delayNs: number, prices: Prices): boolean {
  const { wires } = prices;
  const gainOf = (sink: Sink, savedDbu: number, addedDbu: number): number =>
    prices.um2PerDbu * (savedDbu - addedDbu) -
    prices.urgencyOf(sink) * delayNs -
    prices.loadCostUm2(from, -wires.pinPf(sink) - savedDbu * wires.rates.pfPerDbu) -
    prices.loadCostUm2(to, wires.pinPf(sink) + addedDbu * wires.rates.pfPerDbu);
  const { sinks } = from;
  for (let index = 0; index < sinks.length && from.sinks.length > 1; index++) {
    const sink = sinks[index];
    // Reaches take long to find, so a move must first pay without them.
    if (!sink.gate || sink.gate === buffer || gainOf(sink, 0, 0) <= prices.leastGainUm2) continue;
    if (gainOf(sink, reachDbu(sink, from), reachDbu(sink, to)) <= prices.leastGainUm2) continue;
    prices.circuit.moveSinks([sink], to);
    prices.refresh(buffer.outputs[0]!);
    prices.refresh(buffer.inputs[0].signal);
  }
  return from.sinks !== sinks;
}

/** From a sink to the nearest other pin of a signal. */
function reachDbu(sink: Sink, signal: Signal): number {
  let least = distance(sink.at, signal.at);
  for (const other of signal.sinks) if (other !== sink) least = Math.min(least, distance(sink.at, other.at));
  return least;
}

export function delayOf({ cell, outputs }: Gate, prices: Prices): number {
  const { intrinsicNs, nsPerPf } = prices.models.of(cell).lines[0][0];
  return intrinsicNs + nsPerPf * prices.of(outputs[0]!).loadPf;
}

/** Buffer trees that were built without locations would only mislead a placer. */
export function withoutBuffers(design: TimedDesign, library: Library): TimedDesign {
  if (!design.netlist.instances.some(({ cell }) => isBuffer(cellOf(library, cell)))) return design;
  const circuit = new Circuit(design, library);
  for (const gate of circuit.orderedGates()) if (isPlainBuffer(gate) && canDissolve(gate)) dissolve(circuit, gate);
  return circuit.toDesign();
}
