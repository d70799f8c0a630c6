/** The rows of the schedule chart, and the lane that each operation has in its row. */
import { groupBy, maxOf, minBy, range, sumBy } from '../../../support/collections.ts';
import type { Operation, TimedSlot, Timetable } from '../../timetable/timetable.ts';
import { byName } from '../common/format.ts';

export interface Job {
  readonly index: number;
  readonly operation: Operation;
  readonly slot: TimedSlot;
  readonly lane: number;
}

export interface UnitRow {
  /** Absent for the logic that is no unit. */
  readonly unit?: string;
  readonly jobs: readonly Job[];
  readonly lanes: number;
  /** Some jobs found no free lane, and lie over others. */
  readonly crowded: boolean;
  /** The share of a transaction's steps in which the unit is taken. */
  readonly use: number;
}

const MOST_LANES = 4;

export function stepCountOf({ blocks }: Timetable): number {
  return maxOf(blocks, ({ firstStep, steps }) => firstStep + steps);
}

export function unitRowsOf({ operations, blocks, interval }: Timetable): UnitRow[] {
  const cycles = interval ?? sumBy(blocks, ({ steps, repeats }) => steps * repeats);
  const timed = operations.flatMap((operation, index) =>
    operation.slot ? { index, operation, slot: operation.slot } : [],
  );
  return [...groupBy(timed, ({ operation }) => operation.unit)]
    .sort(([a], [b]) => (a === undefined ? 1 : b === undefined ? -1 : byName(a, b)))
    .map(([unit, members]) => {
      const extentOf = ({ step, cycles, begins, ends }: TimedSlot): [number, number] =>
        unit === undefined ? [step + begins, step + Math.max(ends, begins + 0.05)] : [step, step + cycles];
      const freeFrom = range(MOST_LANES).map(() => 0);
      let crowded = false;
      const jobs = members
        .sort((a, b) => extentOf(a.slot)[0] - extentOf(b.slot)[0])
        .map((member) => {
          const [from, to] = extentOf(member.slot);
          const lane = minBy(freeFrom.keys(), (lane) => Math.max(from, freeFrom[lane]))!;
          crowded ||= freeFrom[lane] > from;
          freeFrom[lane] = Math.max(freeFrom[lane], to);
          return { ...member, lane };
        });
      const busy = sumBy(jobs, ({ operation, slot }) => slot.busy * blocks[operation.block].repeats);
      return { unit, jobs, lanes: 1 + maxOf(jobs, ({ lane }) => lane), crowded, use: busy / cycles };
    });
}

/** For each step, and the one after the last: the bits of the registers that keep a value. */
export function liveBitsOf(timetable: Timetable): number[] {
  const live = range(stepCountOf(timetable) + 1).map(() => 0);
  for (const { bits, lifetimes } of timetable.registers) {
    for (const { first, last } of lifetimes) for (let step = first; step <= last; step++) live[step] += bits;
  }
  return live;
}
