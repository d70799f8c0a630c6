import type { Node, Variable } from '../../ir/node.ts';
import { signalPiecesOf } from '../../ir/pieces.ts';
import { entryOf, maxOf, minBy } from '../../support/collections.ts';
import { opsBehind, type BlockFlow, type Dataflow, type Op } from '../dataflow.ts';
import { lengthBound } from './bound.ts';
import { Chains } from './chains.ts';
import { listSchedule, type BlockSchedule, type ListRules } from './list.ts';
import { orderBy, urgencyOrder } from './order.ts';
import type { Resources } from './resources.ts';
import { finishOf, type Schedule } from './schedule.ts';
import type { ScheduleEffort } from './shortest.ts';

export type ModuloOutcome =
  | { readonly schedule: Schedule; readonly leastCycles: number }
  /** The state variables that are written too late for the next transaction; none if the units were too few. */
  | { readonly schedule?: undefined; readonly late: readonly Variable[] };

/** The orders that are tried after the first. */
const MOST_ATTEMPTS = 12;
/** Rounds of holding back the readers of state: one for each variable, up to so many, and a few more. */
const MOST_RELEASES = 24;
const EXTRA_RELEASES = 4;

/**
 * Modulo scheduling of a one-block graph: a transaction starts every `interval` steps, so steps that are equal
 * modulo the interval share their units. A transaction must write a state variable before the next one reads it.
 * Where it does not, the readers are held back and the block is scheduled again, in the manner of Bellman-Ford:
 * that settles unless a recurrence is longer than the interval.
 */
export function moduloSchedule(
  dataflow: Dataflow,
  resources: Resources,
  interval: number,
  effort: ScheduleEffort,
): ModuloOutcome {
  const [flow] = dataflow.blocks;
  const readers = stateReaders(flow);
  const unbound = settle(flow, readers, flow.ops, withUnitsToSpare(resources), { interval });
  if (Array.isArray(unbound)) return { late: unbound };
  const least = Math.max(1, lengthBound(flow.ops, resources));
  const recurrent = recurrentOps(flow, readers);
  const found: { block: BlockSchedule; writeSteps: Map<Variable, number> }[] = [];
  let late: Variable[] = [];
  for (let attempt = 0; attempt <= Math.min(effort.rounds, MOST_ATTEMPTS); attempt++) {
    let order = urgencyOrder(flow.ops, resources, effort.random, attempt > 1 ? 3 : effort.noise);
    const rank = new Map(order.map((op, index) => [op, index]));
    // Operations on a recurrence have the least freedom; on some attempts they and their operands choose first.
    if (attempt % 3 === 1) order = orderBy(flow.ops, (op) => rank.get(op)! - (recurrent.has(op) ? flow.ops.length : 0));
    const outcome = settle(flow, readers, order, resources, { interval, aligned: attempt % 2 === 1 });
    if (Array.isArray(outcome)) {
      if (late.length === 0) late = outcome;
      continue;
    }
    found.push(outcome);
    if (outcome.block.length <= least) break;
  }
  const best = minBy(found, ({ block }) => block.length);
  if (!best) return { late };
  const slots = flow.ops.map((op) => best.block.slots.get(op)!);
  const length = Math.max(1, best.block.length);
  return {
    schedule: { slots, lengths: [length], pipeline: { interval, writeSteps: best.writeSteps } },
    leastCycles: Math.min(length, least),
  };
}

/** Under these only a recurrence can fail. */
function withUnitsToSpare(resources: Resources): Resources {
  return { ...resources, options: resources.options.map(([quickest]) => [{ ...quickest, pool: undefined, busy: 1 }]) };
}

/** Who reads each state variable: operations, and the writes that copy it into another variable. */
type Readers = Map<Variable, { ops: Op[]; copies: Variable[] }>;

function stateReaders({ block, ops }: BlockFlow): Readers {
  const readers: Readers = new Map();
  const read = (node: Node): { ops: Op[]; copies: Variable[] }[] =>
    signalPiecesOf(node).flatMap(({ base }) =>
      base.kind === 'read' ? entryOf(readers, base.variable, () => ({ ops: [], copies: [] })) : [],
    );
  for (const op of ops) for (const entry of op.node.operands.flatMap(read)) entry.ops.push(op);
  for (const { variable, value } of block.writes) for (const entry of read(value)) entry.copies.push(variable);
  return readers;
}

/** The operations that some variable which is read depends on. */
function recurrentOps(flow: BlockFlow, readers: Readers): Set<Op> {
  const written = flow.block.writes.filter(({ variable }) => readers.has(variable));
  const ops = new Set(written.flatMap(({ value }) => opsBehind(value, flow)));
  for (const op of ops) for (const { from } of op.inputs) ops.add(from);
  return ops;
}

function settle(
  flow: BlockFlow,
  readers: Readers,
  order: readonly Op[],
  resources: Resources,
  rules: ListRules & { interval: number },
): { block: BlockSchedule; writeSteps: Map<Variable, number> } | Variable[] {
  const { interval } = rules;
  const releases = new Map<Op, number>();
  let late: Variable[] = [];
  for (let round = 0; round < Math.min(flow.block.writes.length, MOST_RELEASES) + EXTRA_RELEASES; round++) {
    const block = listSchedule(order, resources, new Chains(resources), { ...rules, releases });
    if (!block) return [];
    const earliest = earliestWrites(flow, readers, block, interval);
    late = [];
    for (const [variable, step] of earliest) {
      const early = readers.get(variable)?.ops.filter((op) => block.slots.get(op)!.step + interval <= step) ?? [];
      for (const op of early) releases.set(op, Math.max(releases.get(op) ?? 0, step - interval + 1));
      if (early.length > 0) late.push(variable);
    }
    if (late.length === 0) return { block, writeSteps: latestWrites(flow, readers, block, interval) };
  }
  return late;
}

/** A variable is written once its value is computed, and a copy waits for the last transaction's write of its source. */
function earliestWrites(
  flow: BlockFlow,
  readers: Readers,
  { slots }: BlockSchedule,
  interval: number,
): Map<Variable, number> {
  const steps = new Map(
    flow.block.writes.map(({ variable, value }) => [
      variable,
      maxOf(opsBehind(value, flow), (op) => finishOf(slots.get(op)!)),
    ]),
  );
  const pending = [...steps.keys()];
  for (const source of pending) {
    const step = steps.get(source)! - interval + 1;
    for (const copy of readers.get(source)?.copies ?? []) {
      if (steps.get(copy)! >= step) continue;
      steps.set(copy, step);
      pending.push(copy);
    }
  }
  return steps;
}

/** The later a variable is written, the fewer of its readers need a copy of the old value. */
function latestWrites(
  flow: BlockFlow,
  readers: Readers,
  { slots, length }: BlockSchedule,
  interval: number,
): Map<Variable, number> {
  const steps = new Map(flow.block.writes.map(({ variable }) => [variable, Math.max(1, length) - 1]));
  for (let changed = true; changed;) {
    changed = false;
    for (const [variable, step] of steps) {
      const { ops = [], copies = [] } = readers.get(variable) ?? {};
      const reads = [...ops.map((op) => slots.get(op)!.step), ...copies.map((copy) => steps.get(copy)!)];
      const latest = reads.reduce((least, read) => Math.min(least, read + interval - 1), step);
      steps.set(variable, latest);
      changed ||= latest < step;
    }
  }
  return steps;
}
