import { AT_ONCE, later, shiftedDown, type Arrival } from '../../estimate/arrival.ts';
import { entryOf, range, sumBy } from '../../support/collections.ts';
import type { Op } from '../dataflow.ts';
import { bestCase, canFollow, lengthBound, windowsOf } from './bound.ts';
import { arrivalAfter } from './chains.ts';
import { listSchedule } from './list.ts';
import { orderBy } from './order.ts';
import { isShared, type Option, type Resources } from './resources.ts';
import type { ExactScheduler } from './shortest.ts';

/** Past these the solver would take minutes, so the heuristic's schedule stands, unproved. */
const MOST_VARIABLES = 6000;
const MOST_BRANCHES = 300;

/** One way to start an operation: a binary variable of the integer program. */
interface Start {
  readonly name: string;
  readonly op: Op;
  readonly option: Option;
  readonly step: number;
}

/**
 * Exact scheduling, as a time-indexed integer program solved by HiGHS. It asks for a schedule one step shorter than
 * the best known, until there is none. The program knows chains but not the false paths between shared units, so
 * its "none" is a proof, while a solution counts only once the list scheduler has reproduced it.
 */
export async function loadExactScheduler(): Promise<ExactScheduler> {
  const { default: load } = await import('highs');
  const highs = await (load as unknown as typeof load.default)();
  return (ops, resources, earlier, known) => {
    const least = lengthBound(ops, resources);
    let schedule = known;
    while (schedule.length > least) {
      const starts = startsWithin(ops, resources, schedule.length - 1);
      if (sumBy(starts.values(), (ways) => ways.length) > MOST_VARIABLES) break;
      const solution = highs.solve(programOf(starts, resources), { mip_max_nodes: MOST_BRANCHES, output_flag: false });
      if (solution.Status === 'Infeasible') return { schedule, least: schedule.length };
      if (solution.Status !== 'Optimal') break;
      const columns = solution.Columns;
      const chosen = new Map(
        [...starts].map(([op, ways]) => [op, ways.find(({ name }) => columns[name].Primal > 0.5)!]),
      );
      const options = new Map([...chosen].map(([op, { option }]) => [op, option]));
      const releases = new Map([...chosen].map(([op, { step }]) => [op, step]));
      const order = orderBy(ops, (op) => releases.get(op)!);
      const shorter = listSchedule(order, resources, earlier, { options, releases })!;
      if (shorter.length >= schedule.length) break;
      schedule = shorter;
    }
    return { schedule, least };
  };
}

function startsWithin(ops: readonly Op[], resources: Resources, length: number): Map<Op, Start[]> {
  const windows = windowsOf(ops, resources);
  return new Map(
    ops.map((op) => {
      const { before, after } = windows.get(op)!;
      const ways = resources.options[op.id].flatMap((option, index) =>
        range(Math.max(0, length - after - option.cycles - before + 1)).map((delay) => {
          const step = before + delay;
          return { name: `x${op.id}_${index}_${step}`, op, option, step };
        }),
      );
      return [op, ways];
    }),
  );
}

/** In the CPLEX LP format. */
function programOf(starts: ReadonlyMap<Op, readonly Start[]>, resources: Resources): string {
  const all = [...starts.values()].flat();
  const sum = (terms: readonly Start[]): string => terms.map(({ name }) => name).join(' + ');
  const rows = [...starts.values()].map((ways) => `${sum(ways)} = 1`);

  // If the user has started by some step, its operand cannot finish later. One row a step is tighter than one a pair.
  for (const [op, ways] of starts) {
    for (const [user, gap] of gapsAfter(op, resources)) {
      const userWays = starts.get(user)!;
      for (const step of new Set(userWays.map((way) => way.step))) {
        const tooLate = ways.filter((way) => way.step + way.option.cycles - 1 + gap > step);
        if (tooLate.length > 0) rows.push(`${sum([...tooLate, ...userWays.filter((way) => way.step <= step)])} <= 1`);
      }
    }
  }
  for (const pool of resources.pools.filter(isShared)) {
    const busy = new Map<number, Start[]>();
    for (const way of all.filter(({ option }) => option.pool === pool)) {
      for (const offset of range(way.option.busy)) entryOf(busy, way.step + offset, () => []).push(way);
    }
    for (const ways of busy.values()) if (ways.length > pool.count) rows.push(`${sum(ways)} <= ${pool.count}`);
  }
  const constraints = rows.map((row, index) => ` c${index}: ${row}`);
  return [
    'Minimize',
    ` obj: 0 ${all[0].name}`,
    'Subject To',
    ...constraints,
    'Binary',
    ...all.map(({ name }) => ` ${name}`),
    'End',
  ].join('\n');
}

/** For each operation that a chain from this one reaches: 0 if it may start in the step where this one finishes, else 1. */
function gapsAfter(head: Op, resources: Resources): Map<Op, number> {
  const gaps = new Map<Op, number>();
  const arrivals = new Map<Op, Arrival>([[head, arrivalAfter(bestCase(head, resources), AT_ONCE)]]);
  const pending = [head];
  for (const source of pending) {
    for (const { to, shiftBits } of source.users) {
      const option = bestCase(to, resources);
      const known = arrivals.get(to);
      const arrival = later(
        known ?? AT_ONCE,
        arrivalAfter(option, shiftedDown(arrivals.get(source)!, shiftBits, resources.nsPerBit)),
      );
      if (!canFollow(option, arrival, resources)) gaps.set(to, 1);
      else if (source === head && !gaps.has(to)) gaps.set(to, 0);
      if (gaps.get(to) === 1 || (known && known.firstNs === arrival.firstNs && known.lastNs === arrival.lastNs))
        continue;
      arrivals.set(to, arrival);
      pending.push(to);
    }
  }
  return gaps;
}
