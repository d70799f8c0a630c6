import type { Library } from '../../technology/library.ts';
import { Circuit, type Gate } from '../circuit.ts';
import type { Locations, TimedDesign } from '../design.ts';
import { Timer } from '../timer.ts';
import { isPlainBuffer, pruneBuffer, splitLoad, tradeSinks } from './buffering.ts';
import { Criticality } from './criticality.ts';
import { fixHold } from './hold.ts';
import { Prices } from './prices.ts';
import { Recovery } from './recover.ts';
import { resize } from './sizing.ts';

export interface ClosureGoal {
  /** Infinity asks only that loads and slews be within their limits. */
  readonly periodNs: number;
  /** Until the period is met, the most area to give for a shorter one, in percent for each percent. */
  readonly areaPerPeriod: number;
  /** At most. */
  readonly rounds: number;
}

/** The first price of time, in the terms of `areaPerPeriod`. */
const OPENING_BID = 0.1;
/** The parts of its rounds after which the search stops: without a gain, and once it has closely met the period. */
const PATIENCE = { idle: 0.3, met: 0.2 };
const LEAST_PATIENCE = 3;
/** As a part of the period. */
const CLOSE_ENOUGH = 0.015;
/** What counts as a gain, as a part of the area. */
const LEAST_GAIN = 0.0005;
/** A miss counts as this much larger, so that a design which meets the period wins a close call. */
const ANY_MISS = 0.01;
/** Within this much of the period, time may cost this many times its price: a little more of it then wins the whole. */
const NEAR_MISS = { part: 0.02, premium: 3 };
/** The prices at which slack is sold, as parts of the one at which it was bought. */
const RESALES = [0.25, 0, 0, 0];
/** How much of its slack an edit may take. It is halved whenever a sale turns out to miss the period. */
const FIRST_SLACK_SHARE = 0.9;
/** What the period is worth to the placer, in the terms of `areaPerPeriod`. */
const PLACER_BID = 3;
/** The greatest weight of a net, and the rounds in which the shares gather on the critical paths. */
const HEAVIEST = 5;
const WEIGHING_ROUNDS = 2;

/**
 * Sizes gates, swaps symmetric pins, and adds and removes buffers, so as to meet a period at little area. The clock
 * network is left alone, and the logic function is never changed.
 */
export class Closure {
  private readonly circuit: Circuit;
  private readonly timer: Timer;
  private readonly criticality: Criticality;
  private readonly prices: Prices;
  /** The price of time at which the circuit became what it is, in the terms of `areaPerPeriod`. */
  bid = OPENING_BID;

  constructor(design: TimedDesign, library: Library) {
    this.circuit = new Circuit(design, library);
    this.timer = new Timer(this.circuit);
    this.criticality = new Criticality(this.timer);
    this.prices = new Prices(this.timer, this.criticality);
  }

  get minPeriodNs(): number {
    return this.timer.minPeriodNs;
  }

  get areaUm2(): number {
    return this.circuit.areaUm2();
  }

  toDesign(): TimedDesign {
    return this.circuit.toDesign();
  }

  /**
   * Lagrangian relaxation: each round puts a price on every arc's delay, and makes each local edit that is worth its
   * area. The price of time rises while the period is missed and falls while it is met. The best round's result stays.
   */
  buyTime({ periodNs, areaPerPeriod, rounds }: ClosureGoal, openingBid = this.bid): this {
    const { circuit, timer } = this;
    let bid = Math.min(areaPerPeriod, timer.minPeriodNs > periodNs ? openingBid : openingBid / 10);
    let best = { snapshot: circuit.snapshot(), cost: Infinity, bid };
    let lastRound = rounds;
    const patience = Math.max(LEAST_PATIENCE, PATIENCE.idle * rounds);
    for (let round = 1, idleRounds = 0; round <= lastRound && idleRounds < patience; round++) {
      this.criticality.update(timer.minPeriodNs || 1);
      this.prices.update(this.um2PerNs(bid));
      const changed = this.improve();
      if (changed) timer.update();

      const miss = timer.minPeriodNs / periodNs - 1;
      const cost = Math.log(this.areaUm2 || 1) + (miss > 0 ? areaPerPeriod * Math.log1p(miss + ANY_MISS) : 0);
      const mostBid = miss < NEAR_MISS.part ? NEAR_MISS.premium * areaPerPeriod : areaPerPeriod;
      idleRounds = cost < best.cost - LEAST_GAIN || (miss > 0 && bid < mostBid) ? 0 : idleRounds + 1;
      if (cost < best.cost) best = { snapshot: circuit.snapshot(), cost, bid };
      if (miss <= 0 && !changed && bid <= OPENING_BID / 10) break;
      if (miss <= 0 && miss > -CLOSE_ENOUGH) lastRound = Math.min(lastRound, round + PATIENCE.met * rounds);
      bid = Math.min(mostBid, bid * bidStep(miss));
    }
    this.bid = best.bid;
    circuit.restore(best.snapshot);
    timer.update();
    return this;
  }

  /** If the period is met, keeps it so with less area. The edits that save most for their delay come first. */
  sellSlack(periodNs: number): this {
    const { circuit, timer, criticality, prices } = this;
    if (timer.minPeriodNs >= periodNs) return this;
    let share = FIRST_SLACK_SHARE;
    for (const part of RESALES) {
      const snapshot = circuit.snapshot();
      criticality.findSlacks(periodNs);
      prices.update(this.um2PerNs(part * this.bid));
      const changed = new Recovery(timer, criticality, prices, share).run();
      if (!changed && part === 0) break;
      if (changed) timer.update();
      if (timer.minPeriodNs <= periodNs) continue;
      circuit.restore(snapshot);
      timer.update();
      share /= 2;
    }
    return this;
  }

  /** Adds buffers until every hold check has this much slack. */
  fixHold(marginNs: number): this {
    fixHold(this.timer, marginNs);
    return this;
  }

  /** Follows a placement of `toDesign`. What has been learnt of the critical paths is kept. */
  relocate(locations: Locations): this {
    this.circuit.relocate(locations);
    this.timer.update();
    return this;
  }

  /** How much each net's length should count in placement, by name: from 1, and more the more it slows the clock. */
  netWeights(): Map<string, number> {
    const { circuit, timer } = this;
    const criticality = new Criticality(timer);
    for (let round = 0; round < WEIGHING_ROUNDS; round++) criticality.update(timer.minPeriodNs || 1);
    const prices = new Prices(timer, criticality);
    prices.update(this.um2PerNs(PLACER_BID));
    const weightPerUm2PerPf = timer.wires.rates.pfPerDbu / prices.um2PerDbu;
    const weights = new Map<string, number>();
    for (const signal of circuit.signals) {
      const name = signal.name ?? circuit.design.netlist.nets[signal.id].name;
      weights.set(name, Math.min(HEAVIEST, 1 + weightPerUm2PerPf * prices.of(signal).um2PerPf));
    }
    return weights;
  }

  private um2PerNs(bid: number): number {
    return (bid * this.areaUm2) / (this.timer.minPeriodNs || 1);
  }

  /** From the ends of the paths back, so that each gate is fitted to its final load. Says whether anything changed. */
  private improve(): boolean {
    const { circuit, timer, prices } = this;
    let changed = false;
    for (let index = timer.dataGates.length - 1; index >= 0; index--) {
      changed = improveGate(timer.dataGates[index], prices) || changed;
    }
    for (const signal of circuit.inputs) {
      if (signal !== timer.clock?.root) changed = splitLoad(signal, prices) || changed;
    }
    return changed;
  }
}

/** The factor by which the price of time moves after a round. `miss` is a part of the period, and negative if met. */
function bidStep(miss: number): number {
  return miss > 0 ? Math.min(1.8, 1.15 + 7 * miss) : Math.max(0.4, 0.85 + 8 * miss);
}

function improveGate(gate: Gate, prices: Prices): boolean {
  const { outputs } = gate;
  let changed = false;
  if (isPlainBuffer(gate)) {
    if (pruneBuffer(gate, prices)) return true;
    changed = tradeSinks(gate, prices);
  }
  changed = resize(gate, prices) || changed;
  for (let output = 0; output < outputs.length; output++) {
    const signal = outputs[output];
    if (signal) changed = splitLoad(signal, prices) || changed;
  }
  return changed;
}
