import { AT_ONCE, later, shiftedDown, type Arrival } from '../../estimate/arrival.ts';
import { groupBy, maxOf } from '../../support/collections.ts';
import type { Op } from '../dataflow.ts';
import { arrivalAfter } from './chains.ts';
import { isShared, TOLERANCE_NS, type Option, type Resources } from './resources.ts';

/** The steps that must come before an operation starts, and after it finishes, however many units there are. */
export interface Window {
  readonly before: number;
  readonly after: number;
}

/** No schedule does better with an operation than its quickest option. */
export function bestCase(op: Op, resources: Resources): Option {
  return resources.options[op.id][0];
}

export function windowsOf(ops: readonly Op[], resources: Resources): Map<Op, Window> {
  const earliest = new Map<Op, { step: number; finish: number; arrival: Arrival }>();
  for (const op of ops) {
    const option = bestCase(op, resources);
    let step = maxOf(op.inputs, ({ from }) => earliest.get(from)!.finish);
    const chained = op.inputs.filter(({ from }) => earliest.get(from)!.finish === step);
    const input = chained.reduce(
      (all, { from, shiftBits }) => later(all, shiftedDown(earliest.get(from)!.arrival, shiftBits, resources.nsPerBit)),
      AT_ONCE,
    );
    let arrival = arrivalAfter(option, input);
    if (chained.length > 0 && !canFollow(option, arrival, resources))
      [step, arrival] = [step + 1, arrivalAfter(option, AT_ONCE)];
    earliest.set(op, { step, finish: step + option.cycles - 1, arrival });
  }
  const windows = new Map<Op, Window>();
  for (const op of ops.toReversed()) {
    const alone = arrivalAfter(bestCase(op, resources), AT_ONCE);
    const after = maxOf(op.users, ({ to, shiftBits }) => {
      const option = bestCase(to, resources);
      const chains = canFollow(
        option,
        arrivalAfter(option, shiftedDown(alone, shiftBits, resources.nsPerBit)),
        resources,
      );
      return windows.get(to)!.after + option.cycles - Number(chains);
    });
    windows.set(op, { before: earliest.get(op)!.step, after });
  }
  return windows;
}

/** Whether an operation that would finish at this time may share a step with its operands. */
export function canFollow(option: Option, arrival: Arrival, resources: Resources): boolean {
  return option.cycles === 1 && arrival.lastNs <= resources.budgetNs + TOLERANCE_NS;
}

/** Thresholds tried for each pool, which keeps the bound near linear. */
const MOST_THRESHOLDS = 48;

/**
 * No schedule of the block is shorter. Beyond the critical path: the operations that only one pool can do, and that
 * neither start before some step nor finish after another, must all fit on its units in between.
 */
export function lengthBound(ops: readonly Op[], resources: Resources): number {
  const windows = windowsOf(ops, resources);
  let bound = maxOf(windows, ([op, { before, after }]) => before + bestCase(op, resources).cycles + after);
  const confined = ops.filter((op) => resources.options[op.id].length === 1);
  for (const [pool, members] of groupBy(confined, (op) => bestCase(op, resources).pool)) {
    if (!isShared(pool)) continue;
    const jobs = members
      .map((op) => {
        const { busy, cycles } = bestCase(op, resources);
        const { before, after } = windows.get(op)!;
        return { before, busy, after: after + cycles - busy };
      })
      .sort((a, b) => b.after - a.after);
    const uniform = jobs.every(({ busy }) => busy === jobs[0].busy) ? jobs[0].busy : 1;
    const thresholds = [...new Set(jobs.map(({ before }) => before))].sort((a, b) => a - b).slice(0, MOST_THRESHOLDS);
    for (const threshold of thresholds) {
      let work = 0;
      for (const { before, busy, after } of jobs) {
        if (before < threshold) continue;
        work += busy;
        bound = Math.max(bound, threshold + uniform * Math.ceil(work / uniform / pool.count) + after);
      }
    }
  }
  return bound;
}
