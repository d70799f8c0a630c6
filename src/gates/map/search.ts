import { Cover } from './cover.ts';
import { AreaFlow, ExactArea } from './pricing.ts';
import type { Problem } from './problem.ts';
import { Sweeper } from './sweep.ts';
import { CoverTiming } from './timing.ts';

export interface Goal {
  /** Without it, the least area is sought. */
  readonly periodNs?: number;
  /** How many times the area search passes over the circuit. */
  readonly sweeps: number;
}

/** In inverters. */
const HOTTEST = 0.35;
const COLDEST = 0.06;
const FINAL_SWEEPS = 2;
/** The price of lateness runs between these, in inverters for one buffer delay. */
const CHEAPEST_HASTE = 0.5;
const DEAREST_HASTE = 40;
const TIMING_SWEEPS = 16;
/** Each timing sweep asks for this part of the present delay, so that the slowest paths are served first. */
const TIGHTENING = 0.9;

/**
 * Chooses the cover. Area flow gives a start, and sweeps of exact area under falling noise anneal it. If that misses
 * the period, lateness gets a price, which rises until the period is met: the cheapest speed is bought first, and only
 * on paths that need it. A period that cannot be met gives the fastest cover that was seen.
 */
export function searchCover(problem: Problem, { periodNs, sweeps }: Goal): Cover {
  const { circuit, candidates, kit } = problem;
  const cover = new Cover(candidates.first.length / 2, circuit.flops.length);
  const timing = new CoverTiming(problem);
  const sweeper = new Sweeper(problem, cover, timing);
  sweeper.sweep({ pricing: new AreaFlow(cover, candidates.fanouts), temperature: 0, latePerNs: 0 });
  for (const { literal } of problem.fixedRoots) cover.read(literal, 1);
  circuit.flops.forEach(({ data }, index) => cover.read(data ^ cover.inverted[index], 1));

  const pricing = new ExactArea(cover);
  for (let sweep = 0; sweep < sweeps + FINAL_SWEEPS; sweep++) {
    const temperature = sweep < sweeps ? between(HOTTEST, COLDEST, sweep / sweeps) : 0;
    sweeper.sweep({ pricing, temperature, latePerNs: 0 });
  }
  let delayNs = timing.measure(cover);
  if (periodNs === undefined || delayNs <= periodNs) return cover;

  let best = { cover: cover.clone(), delayNs };
  let haste = CHEAPEST_HASTE;
  const steps = Math.max(TIMING_SWEEPS, sweeps);
  for (let sweep = 0; sweep < steps + TIMING_SWEEPS / 2; sweep++) {
    timing.require(cover, Math.max(periodNs * 0.99, TIGHTENING * delayNs));
    const temperature = sweep < steps ? between(HOTTEST / 2, COLDEST, sweep / steps) : 0;
    sweeper.sweep({ pricing, temperature, latePerNs: haste / kit.tree.delayNs });
    delayNs = timing.measure(cover);
    if (delayNs > periodNs) haste = Math.min(DEAREST_HASTE, haste * (DEAREST_HASTE / CHEAPEST_HASTE) ** (1 / steps));
    const better =
      best.delayNs > periodNs ? delayNs < best.delayNs : delayNs <= periodNs && cover.cost < best.cover.cost;
    if (better) best = { cover: cover.clone(), delayNs };
  }
  return best.cover;
}

/** Geometric interpolation. */
function between(from: number, to: number, part: number): number {
  return from * (to / from) ** part;
}
