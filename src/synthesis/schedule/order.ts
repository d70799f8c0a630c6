import { entryOf, maxOf } from '../../support/collections.ts';
import type { Random } from '../../support/random.ts';
import type { Op } from '../dataflow.ts';
import type { BlockSchedule } from './list.ts';
import { isShared, type Pool, type Resources } from './resources.ts';
import { finishOf } from './schedule.ts';

/** By rising key, but never an operation before its operands. `ops` must itself have operands first. */
export function orderBy(ops: readonly Op[], keyOf: (op: Op) => number): Op[] {
  const first = ops[0]?.id ?? 0;
  const keys = new Float64Array(ops.length);
  for (const op of ops) keys[op.id - first] = maxOf(op.inputs, ({ from }) => keys[from.id - first], keyOf(op));
  return ops.toSorted((a, b) => keys[a.id - first] - keys[b.id - first] || a.id - b.id);
}

/**
 * The longest way to the block's end first. With `noise`, each result gets a head start of up to that many cycles,
 * which all that it depends on inherits: whole cones then go together, and finish one after another.
 */
export function urgencyOrder(ops: readonly Op[], resources: Resources, random?: Random, noise = 0): Op[] {
  const remaining = new Map<Op, number>();
  for (const op of ops.toReversed()) {
    const [{ cycles, delay }] = resources.options[op.id];
    const own = cycles - 1 + Math.min(1, delay.totalNs / resources.budgetNs);
    const headStart = op.users.length === 0 ? noise * (random?.fraction() ?? 0) : 0;
    remaining.set(op, own + maxOf(op.users, ({ to }) => remaining.get(to)!, headStart));
  }
  return orderBy(ops, (op) => Math.min(1, noise) * (random?.fraction() ?? 0) - remaining.get(op)!);
}

/**
 * The order in which operations start once the schedule is pushed as far as it goes toward its end. Scheduling
 * forward again in this order (double justification) closes gaps that no single pass can see.
 */
export function justifiedOrder(
  ops: readonly Op[],
  { slots, length }: BlockSchedule,
  random: Random,
  noise: number,
): Op[] {
  const blurred = new Map(ops.map((op) => [op, finishOf(slots.get(op)!) + noise * random.fraction()]));
  const starts = new Map<Op, number>();
  const loads = new Map<Pool, Map<number, number>>();
  for (const op of orderBy(ops, (op) => blurred.get(op)!).reverse()) {
    const slot = slots.get(op)!;
    const { pool, cycles, busy } = slot.option;
    let step = length - cycles;
    for (const { to } of op.users) {
      const chained = slots.get(to)!.step === finishOf(slot);
      step = Math.min(step, starts.get(to)! - cycles + Number(chained));
    }
    if (isShared(pool)) {
      const load = entryOf(loads, pool, () => new Map<number, number>());
      for (let offset = 0; offset < busy; offset++) {
        if ((load.get(step + offset) ?? 0) < pool.count) continue;
        // It must end before this full step, so the scan starts again from there.
        step += offset - busy;
        offset = -1;
      }
      for (let offset = 0; offset < busy; offset++) load.set(step + offset, (load.get(step + offset) ?? 0) + 1);
    }
    starts.set(op, step);
  }
  return orderBy(ops, (op) => starts.get(op)! + random.fraction() / 2);
}
