import type { Variable } from '../../ir/node.ts';
import { sumBy } from '../../support/collections.ts';
import type { Dataflow, Op } from '../dataflow.ts';
import { isShared, type Option, type Pool, type Resources } from './resources.ts';

export interface Schedule {
  /** By operation. */
  readonly slots: readonly Slot[];
  /** The steps of each block. An entry or return block with nothing to do has none. */
  readonly lengths: readonly number[];
  readonly pipeline?: Pipeline;
}

/** When an operation runs. A user that starts in the step where the operation finishes is chained to it. */
export interface Slot {
  /** Counted from the start of the block. */
  readonly step: number;
  readonly option: Option;
  /** One unit on which the schedule works; the binder looks for a better one. */
  readonly unit: number;
}

export interface Pipeline {
  readonly interval: number;
  /** The step at whose end each state variable gets its new value. */
  readonly writeSteps: ReadonlyMap<Variable, number>;
}

export function finishOf({ step, option }: Slot): number {
  return step + option.cycles - 1;
}

/** Steps on the longest way through, each unbounded loop taken once; or with each block run as often as `visits` says. */
export function cyclesOf(
  { graph }: Dataflow,
  { lengths }: Pick<Schedule, 'lengths'>,
  visits?: readonly number[],
): number {
  return sumBy(graph.blocks.entries(), ([index, { repeats }]) => (visits?.[index] ?? repeats) * lengths[index]);
}

/** Units are numbered so that an operation's own unit has the operation's id, and each pool's follow in a range. */
export function unitNumber(resources: Resources, op: Op, pool: Pool | undefined, instance: number): number {
  return isShared(pool) ? resources.options.length * (1 + resources.pools.indexOf(pool)) + instance : op.id;
}
