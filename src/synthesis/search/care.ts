import type { Controller } from '../../rtl/rtl.ts';
import { Random } from '../../support/random.ts';
import type { Catalog } from '../catalog/catalog.ts';
import type { ExactScheduler, ScheduleEffort } from '../schedule/shortest.ts';
import type { Effort, Goals } from './goals.ts';

/** How hard one point is worked on. With the goals' effort and seed, it settles the schedule and the binding. */
export interface Care {
  /** 0 is a quick look. 1 binds the same schedule with care, and each further attempt binds another schedule. */
  readonly attempt: number;
  /** The schedule is improved for long, and then by the exact scheduler if there is one. */
  readonly thorough?: boolean;
  readonly exact?: ExactScheduler;
  /** Otherwise a quick look takes the likelier encoding, and a careful one prices both. */
  readonly encoding?: Controller['encoding'];
}

export const QUICK: Care = { attempt: 0 };

/** Rounds of schedule improvement for a graph of up to `TYPICAL_OPS` operations. A larger one gets fewer. */
const ROUNDS = { quick: 3, again: 12, thorough: 150 };
/** Annealing moves for each operation. A larger graph is annealed no longer than one of `TYPICAL_OPS`. */
const MOVES: Record<Effort | 'quick', number> = { quick: 15, low: 100, normal: 400, high: 1500 };
const TYPICAL_OPS = 150;

export function seedOf({ seed }: Goals, { attempt }: Care): number {
  return seed + Math.max(0, attempt - 1);
}

export function scheduleEffort({ dataflow, prices }: Catalog, goals: Goals, care: Care): ScheduleEffort {
  const noise = Math.max(0, care.attempt - 1);
  const most = ROUNDS[noise > 0 ? 'again' : care.thorough ? 'thorough' : 'quick'];
  return {
    rounds: Math.min(most, Math.ceil((most * TYPICAL_OPS) / (1 + dataflow.ops.length))),
    random: new Random(seedOf(goals, care)),
    noise,
    exact: care.exact,
    savesRegisters: prices.registerBitUm2 > 0,
  };
}

export function bindingMoves({ dataflow }: Catalog, { effort }: Goals, { attempt }: Care): number {
  return MOVES[attempt === 0 ? 'quick' : effort] * Math.min(TYPICAL_OPS, dataflow.ops.length);
}
