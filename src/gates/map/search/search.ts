import { range } from '../../../support/collections.ts';
import type { Problem } from '../problem.ts';
import type { Cover } from './cover.ts';
import { AreaFlow, ExactArea } from './pricing.ts';
import { initialState, type SearchState } from './state.ts';
import { Sweeper } from './sweep.ts';

export interface Goal<Result = Cover> {
  /** Infinity asks for the least area. */
  readonly periodNs: number;
  /** Until the period is met, the most area to give for a shorter one, in percent for each percent. */
  readonly areaPerPeriod: number;
  /** How many times the search passes over the circuit. The price of time needs a dozen to find its level. */
  readonly sweeps: number;
  /**
   * The least period of a result once it is sized and buffered at a price of time. The search asks partway, and
   * so learns how its own delays compare with real ones.
   */
  readonly sizedPeriodNs?: (result: Result, areaPerPeriod: number) => number;
}

/** In inverters. */
const HOTTEST = 0.2;
const COLDEST = 0.06;
/** The part of the sweeps that has no noise. */
const QUENCHED = 0.15;
/** Those that come before time has a price. */
const UNTIMED_SWEEPS = 2;
/** The first price of time, in the terms of `areaPerPeriod`, if the least area just meets the period. */
const OPENING_BID = 0.012;
const LEAST_BID = OPENING_BID / 4;
/** By how many percent the price moves for each percent that the period is missed. */
const BID_PER_MISS = 9;
/** Its step when the period is just missed or just met, and the bounds of any step. */
const BID_STEP = { missed: 1.05, met: 0.95, least: 0.55, most: 1.8 };
/** What sizing and buffering leave of the mapper's delay, as a rule. */
const TYPICAL_SIZING = 0.96;
/** The part of the sweeps after which that is measured, unless the period is more than `FAR` times off. */
const MEASURED_AFTER = 0.35;
const FAR = 1.5;
/**
 * Delay falls slowly at any price, as the critical paths come to light, so a price that chased it would buy much for
 * nothing. It has a ceiling, which is raised, for a few more sweeps each time, only while the period is well missed.
 */
const CEILING = { first: 0.5, rise: 2.5, sweeps: 6 };
/** The miss that is left to sizing, which mends it for less. */
export const LEFT_TO_SIZING = 1.05;

/**
 * Chooses the cover. Area flow gives a start, and sweeps of exact area under falling noise anneal it. With a period to
 * meet, time gets a price, which rises while the period is missed and falls while it is met: the cheapest speed is
 * bought first, only on paths that need it, and slack is sold back for area.
 */
export function searchCover(problem: Problem, goal: Goal): Cover {
  const state = initialState(problem);
  const { cover, urgency } = state;
  const sweeper = new Sweeper(state);
  sweeper.sweep(new AreaFlow(cover, problem.candidates.fanouts), 0);
  for (const { literal } of problem.fixedRoots) cover.read(literal, 1);
  problem.circuit.flops.forEach(({ data }, index) => cover.read(data ^ cover.inverted[index], 1));

  const pricing = new ExactArea(cover, urgency.costPerPf);
  const timed = goal.periodNs < Infinity;
  const sweep = (temperature: number): void => sweeper.sweep(pricing, temperature);
  cooling(HOTTEST, timed ? UNTIMED_SWEEPS : goal.sweeps).forEach(sweep);
  return timed ? bidForTime(state, sweep, goal) : cover;
}

/** Gives the best cover of any sweep. */
function bidForTime({ cover, timing, urgency }: SearchState, sweep: (temperature: number) => void, goal: Goal): Cover {
  const { areaPerPeriod, sweeps, sizedPeriodNs } = goal;
  let periodNs = goal.periodNs / TYPICAL_SIZING;
  let delayNs = timing.measure(cover, periodNs);
  if (delayNs === 0) return cover;
  let best = { cover: cover.clone(), delayNs };
  let ceiling = Math.min(areaPerPeriod, CEILING.first);
  let bid = Math.min(ceiling / 2, OPENING_BID * (delayNs / periodNs) ** BID_PER_MISS);

  const scoreOf = (cost: number, ns: number): number => Math.log(cost) + ceiling * Math.log(Math.max(ns, periodNs));
  const step = (temperature: number): void => {
    urgency.update(delayNs, Math.max(delayNs, periodNs), (bid * cover.cost) / delayNs);
    sweep(temperature);
    delayNs = timing.measure(cover, periodNs);
    bid = Math.min(ceiling, Math.max(LEAST_BID, bid * bidStep(delayNs, periodNs)));
    if (scoreOf(cover.cost, delayNs) < scoreOf(best.cover.cost, best.delayNs)) best = { cover: cover.clone(), delayNs };
  };
  const askSizing = (): void => {
    const isNear = best.delayNs < FAR * periodNs && periodNs < FAR * best.delayNs;
    if (sizedPeriodNs && isNear) periodNs = goal.periodNs / (sizedPeriodNs(best.cover, bid) / best.delayNs || 1);
  };

  cooling(HOTTEST / 2, sweeps).forEach((temperature, index) => {
    step(temperature);
    if (index === Math.floor(MEASURED_AFTER * sweeps)) askSizing();
  });
  while (ceiling < areaPerPeriod && best.delayNs > LEFT_TO_SIZING * periodNs) {
    askSizing();
    if (best.delayNs <= LEFT_TO_SIZING * periodNs) break;
    bid = ceiling = Math.min(areaPerPeriod, CEILING.rise * ceiling);
    for (let count = 0; count < CEILING.sweeps; count++) step(0);
  }
  return best.cover;
}

/** The factor by which the price of time moves after a sweep. */
function bidStep(delayNs: number, periodNs: number): number {
  const step = (delayNs > periodNs ? BID_STEP.missed : BID_STEP.met) * (delayNs / periodNs) ** BID_PER_MISS;
  return Math.max(BID_STEP.least, Math.min(BID_STEP.most, step));
}

/** Temperatures that fall geometrically, and end at none. */
function cooling(hottest: number, sweeps: number): number[] {
  const noisy = Math.floor(sweeps * (1 - QUENCHED));
  return range(sweeps).map((sweep) => (sweep < noisy ? hottest * (COLDEST / hottest) ** (sweep / noisy) : 0));
}
