import type { Library } from '../../technology/library.ts';
import { Circuit } from '../circuit.ts';
import type { TimedDesign } from '../design.ts';
import { Timer } from '../timer.ts';
import { canDissolve, dissolve, isPlainBuffer, pruneBuffer, splitLoad, tradeSinks } from './buffering.ts';
import { Criticality } from './criticality.ts';
import { Prices } from './prices.ts';
import { resize } from './sizing.ts';

export interface ClosureGoal {
  /** Infinity asks only that loads and slews be within their limits. */
  readonly periodNs: number;
  /** Until the period is met, the most area to give for a shorter one, in percent for each percent. */
  readonly areaPerPeriod: number;
  readonly rounds: number;
}

/** The first price of time, in the terms of `areaPerPeriod`. */
const OPENING_BID = 0.1;
/** Rounds without a better design, after which the search stops. */
const PATIENCE = 7;
/** A miss counts as this much larger, so that a design which meets the period wins a close call. */
const ANY_MISS = 0.01;

/**
 * Sizes gates, swaps symmetric pins, and adds and removes buffers, so as to meet a period at little area. This is
 * Lagrangian relaxation: each round times the circuit, puts a price on every arc's delay, and makes each local edit
 * that is worth its area. The price of time rises while the period is missed and falls while it is met, and the best
 * design seen is returned. The clock network is left alone, and the logic function is never changed.
 */
export function closeTiming(design: TimedDesign, library: Library, goal: ClosureGoal): TimedDesign {
  const circuit = new Circuit(design, library);
  const criticality = new Criticality(circuit);
  let timer = new Timer(circuit);
  let bid = Math.min(goal.areaPerPeriod, timer.minPeriodNs > goal.periodNs ? OPENING_BID : OPENING_BID / 10);
  let best = { design, cost: Infinity };
  let idleRounds = 0;
  for (let round = 0; round < goal.rounds && idleRounds < PATIENCE; round++) {
    const periodNs = timer.minPeriodNs || 1;
    criticality.update(timer, periodNs);
    const changed = improve(timer, new Prices(circuit, timer, criticality, (bid * circuit.areaUm2()) / periodNs));
    if (changed) timer = new Timer(circuit);

    const miss = timer.minPeriodNs / goal.periodNs - 1;
    const cost = Math.log(circuit.areaUm2() || 1) + (miss > 0 ? goal.areaPerPeriod * Math.log1p(miss + ANY_MISS) : 0);
    const stillBidding = miss > 0 && bid < goal.areaPerPeriod;
    idleRounds = cost < best.cost || stillBidding ? 0 : idleRounds + 1;
    if (cost < best.cost) best = { design: circuit.toDesign(), cost };
    if (miss <= 0 && !changed && bid <= OPENING_BID / 10) break;
    bid *= miss > 0 ? Math.min(1.8, 1.15 + 10 * miss) : Math.max(0.4, 0.85 + 8 * miss);
    bid = Math.min(bid, goal.areaPerPeriod);
  }
  return best.design;
}

/** From the ends of the paths back, so that each gate is fitted to its final load. */
function improve({ dataGates, clock, circuit }: Timer, prices: Prices): boolean {
  let changed = false;
  for (const gate of dataGates.toReversed()) {
    for (const signal of gate.outputs) if (signal) prices.refresh(signal);
    if (isPlainBuffer(gate)) {
      if (pruneBuffer(gate, prices)) {
        changed = true;
        continue;
      }
      changed = tradeSinks(gate, prices) || changed;
    }
    changed = resize(gate, prices) || changed;
    for (const signal of gate.outputs) if (signal) changed = splitLoad(signal, prices) || changed;
  }
  for (const signal of circuit.signals) {
    if (signal.inputPort && signal !== clock?.root) changed = splitLoad(signal, prices) || changed;
  }
  return changed;
}

/** Buffer trees that were built without locations would only mislead a placer. */
export function withoutBuffers(design: TimedDesign, library: Library): TimedDesign {
  const circuit = new Circuit(design, library);
  for (const gate of circuit.orderedGates()) if (isPlainBuffer(gate) && canDissolve(gate)) dissolve(circuit, gate);
  return circuit.toDesign();
}

/** The greatest weight of a net, and the rounds in which the shares gather on the critical paths. */
const HEAVIEST = 5;
const WEIGHING_ROUNDS = 2;

/** How much each net's length should count in placement, by net name: from 1, and more the more it slows the clock. */
export function netWeights(design: TimedDesign, library: Library, areaPerPeriod: number): Map<string, number> {
  const circuit = new Circuit(design, library);
  const criticality = new Criticality(circuit);
  const timer = new Timer(circuit);
  const periodNs = timer.minPeriodNs || 1;
  for (let round = 0; round < WEIGHING_ROUNDS; round++) criticality.update(timer, periodNs);
  const prices = new Prices(circuit, timer, criticality, (areaPerPeriod * circuit.areaUm2()) / periodNs);
  const weightOf = (net: number): number =>
    1 + (prices.of(circuit.signals[net]).um2PerPf * prices.wires.rates.pfPerDbu) / prices.um2PerDbu;
  return new Map(design.netlist.nets.map(({ name }, net) => [name, Math.min(HEAVIEST, weightOf(net))]));
}
