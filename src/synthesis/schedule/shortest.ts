import { successorsOf } from '../../ir/graph.ts';
import type { Random } from '../../support/random.ts';
import type { Dataflow, Op } from '../dataflow.ts';
import { lengthBound } from './bound.ts';
import { Chains } from './chains.ts';
import { deferred } from './defer.ts';
import { listSchedule, type BlockSchedule } from './list.ts';
import { justifiedOrder, urgencyOrder } from './order.ts';
import type { Resources } from './resources.ts';
import { cyclesOf, type Schedule, type Slot } from './schedule.ts';

export interface ScheduleEffort {
  /** Rounds of improvement for a block that has not reached its lower bound. */
  readonly rounds: number;
  readonly random: Random;
  /** Blurs the first order by this many cycles, to get another schedule of the same length. */
  readonly noise?: number;
  readonly exact?: ExactScheduler;
  /** Operations are then moved toward their users, where that shortens lifetimes. */
  readonly savesRegisters?: boolean;
}

/** Looks for a schedule shorter than the one given. `least` is a length that it has proved none to be below. */
export type ExactScheduler = (
  ops: readonly Op[],
  resources: Resources,
  earlier: Chains,
  known: BlockSchedule,
) => { schedule: BlockSchedule; least: number };

/**
 * The fewest steps under the pools' counts, block by block. A list schedule is justified backward and forward in
 * randomly blurred orders, until it meets the lower bound or the rounds run out. With these units at this clock no
 * schedule has fewer than `leastCycles`.
 */
export function shortestSchedule(
  dataflow: Dataflow,
  resources: Resources,
  effort: ScheduleEffort,
): { schedule: Schedule; leastCycles: number } {
  const slots: Slot[] = [];
  let chains = new Chains(resources);
  let spareCycles = 0;
  const lengths = dataflow.blocks.map((flow, index) => {
    if (flow.ops.length === 0) return needsNoStep(dataflow, index) ? 0 : 1;
    let least = lengthBound(flow.ops, resources);
    let best = improve(flow.ops, resources, chains, least, effort);
    if (best.length > least && effort.exact)
      ({ schedule: best, least } = effort.exact(flow.ops, resources, chains, best));
    spareCycles += flow.block.repeats * Math.max(0, best.length - least);
    if (effort.savesRegisters) best = deferred(flow, resources, best);
    chains = best.chains;
    for (const [op, slot] of best.slots) slots[op.id] = slot;
    return best.length;
  });
  return { schedule: { slots, lengths }, leastCycles: cyclesOf(dataflow, { lengths }) - spareCycles };
}

/** A search starts afresh after this many rounds without gain. */
const PATIENCE = 6;

function improve(
  ops: readonly Op[],
  resources: Resources,
  earlier: Chains,
  least: number,
  effort: ScheduleEffort,
): BlockSchedule {
  const { rounds, random, noise } = effort;
  const run = (order: Op[]): BlockSchedule => listSchedule(order, resources, earlier)!;
  let best = run(urgencyOrder(ops, resources, random, noise));
  let current = best;
  for (let round = 0, stale = 0; round < rounds && best.length > least; round++) {
    const restart = ++stale > PATIENCE;
    const blur = round === 0 ? 0.5 : 4 * random.fraction();
    const next = run(
      restart
        ? urgencyOrder(ops, resources, random, best.length * random.fraction())
        : justifiedOrder(ops, current, random, blur),
    );
    if (restart || next.length < current.length) stale = 0;
    if (restart || next.length <= current.length) current = next;
    if (next.length < best.length) best = next;
  }
  return best;
}

/** An entry block's copies are made as the inputs are taken, and a return block's outputs are wired to registers. */
function needsNoStep({ graph: { blocks } }: Dataflow, index: number): boolean {
  const { exit, writes } = blocks[index];
  if (index > 0) return exit.kind === 'return' && writes.length === 0;
  if (exit.kind !== 'jump' || blocks.some((block) => successorsOf(block).includes(0))) return false;
  return blocks[exit.target].exit.kind !== 'return';
}
