import type { Problem } from '../problem.ts';
import { Cover } from './cover.ts';
import { Noise } from './noise.ts';
import { CoverTiming } from './timing.ts';
import { Urgency } from './urgency.ts';

/** A cover under search, and all that its choices are judged by. */
export interface SearchState {
  readonly problem: Problem;
  readonly cover: Cover;
  readonly timing: CoverTiming;
  readonly urgency: Urgency;
  readonly noise: Noise;
}

export function initialState(problem: Problem): SearchState {
  const inverted = Uint8Array.from(problem.storage, ([straight]) => (straight ? 0 : 1));
  const cover = new Cover(problem.candidates.first.length, inverted, problem.kit.inverter);
  const timing = new CoverTiming(problem);
  return { problem, cover, timing, urgency: new Urgency(problem, cover, timing), noise: new Noise() };
}
