import type { Cover } from './cover.ts';
import { AreaFlow, ExactArea } from './pricing.ts';
import type { Problem } from './problem.ts';
import { initialState } from './state.ts';
import { Sweeper } from './sweep.ts';

export interface Goal {
  /** Infinity asks for the least area. */
  readonly periodNs: number;
  /** Until the period is met, the most area to give for a shorter one, in percent for each percent. */
  readonly areaPerPeriod: number;
  /** How many times each phase of the search passes over the circuit. */
  readonly sweeps: number;
}

/** In inverters. */
const HOTTEST = 0.35;
const COLDEST = 0.06;
const FINAL_SWEEPS = 2;
/** The price of time needs this many to find its level. */
const FEWEST_TIMING_SWEEPS = 12;
/** The first price of time, in the terms of `areaPerPeriod`. */
const OPENING_BID = 0.1;

/**
 * Chooses the cover. Area flow gives a start, and sweeps of exact area under falling noise anneal it. If that misses
 * the period, time gets a price, which rises while the period is missed and falls while it is met: the cheapest speed
 * is bought first, and only on paths that need it.
 */
export function searchCover(problem: Problem, { periodNs, areaPerPeriod, sweeps }: Goal): Cover {
  const { circuit, candidates } = problem;
  const state = initialState(problem);
  const { cover, timing, urgency } = state;
  const sweeper = new Sweeper(state);
  sweeper.sweep(new AreaFlow(cover, candidates.fanouts), 0);
  for (const { literal } of problem.fixedRoots) cover.read(literal, 1);
  circuit.flops.forEach(({ data }, index) => cover.read(data ^ cover.inverted[index], 1));

  const pricing = new ExactArea(cover, urgency.costPerPf);
  for (const temperature of cooling(HOTTEST, sweeps)) sweeper.sweep(pricing, temperature);
  if (periodNs === Infinity) return cover;
  let delayNs = timing.measure(cover);
  if (delayNs <= periodNs) return cover;

  const scoreNow = (): number => Math.log(cover.cost) + areaPerPeriod * Math.log(Math.max(delayNs, periodNs));
  let best = { cover: cover.clone(), score: scoreNow() };
  let bid = Math.min(OPENING_BID, areaPerPeriod);
  for (const temperature of cooling(HOTTEST / 2, Math.max(FEWEST_TIMING_SWEEPS, sweeps))) {
    urgency.update(delayNs, Math.max(delayNs, periodNs), (bid * cover.cost) / delayNs);
    sweeper.sweep(pricing, temperature);
    delayNs = timing.measure(cover);
    const miss = delayNs / periodNs - 1;
    bid = Math.min(areaPerPeriod, bid * Math.max(0.6, Math.min(1.6, 1 + 6 * miss + 0.05 * Math.sign(miss))));
    if (scoreNow() < best.score) best = { cover: cover.clone(), score: scoreNow() };
  }
  return best.cover;
}

/** Temperatures that fall geometrically, and end at none. */
function cooling(hottest: number, sweeps: number): number[] {
  return Array.from({ length: sweeps + FINAL_SWEEPS }, (_, sweep) =>
    sweep < sweeps ? hottest * (COLDEST / hottest) ** (sweep / sweeps) : 0,
  );
}
