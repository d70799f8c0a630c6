import { entryOf, groupBy, range } from '../../support/collections.ts';
import { describeOp } from '../schedule/check.ts';
import { canSwap, type Binding, type Scheduled } from './binding.ts';
import { IDLE } from './states.ts';
import { valueName, type Feed, type Value } from './storage.ts';

/** What is wrong with a binding: a unit with two jobs at once, too many units, or a value that is gone when it is read. */
export function checkBinding(scheduled: Scheduled, binding: Binding): string[] {
  return [...unitFaults(scheduled, binding), ...registerFaults(scheduled, binding)];
}

function unitFaults({ dataflow, schedule, storage }: Scheduled, { unitOf, swapped }: Binding): string[] {
  const faults: string[] = [];
  for (const ops of groupBy(dataflow.ops, ({ id }) => unitOf[id]).values()) {
    const busy = new Set<number>();
    for (const op of ops) {
      const { step, option } = schedule.slots[op.id];
      if (option.pool !== schedule.slots[ops[0].id].option.pool)
        faults.push(`${describeOp(op)} is on the wrong kind of unit`);
      if (swapped[op.id] && !canSwap(op)) faults.push(`${describeOp(op)} has its operands swapped`);
      for (const state of range(option.busy).map((offset) => storage.states.at(op.block, step + offset))) {
        if (busy.has(state)) faults.push(`the unit of ${describeOp(op)} is already busy in state ${state}`);
        busy.add(state);
      }
    }
  }
  for (const [pool, ops] of groupBy(dataflow.ops, ({ id }) => schedule.slots[id].option.pool)) {
    const count = new Set(ops.map(({ id }) => unitOf[id])).size;
    if (pool && count > pool.limit) faults.push(`${count} units of ${pool.name} pass the limit of ${pool.limit}`);
  }
  return faults;
}

/** From each read, every way back through the states must meet a load of that value before any other of its register. */
function registerFaults({ dataflow, schedule, storage }: Scheduled, { registerOf }: Binding): string[] {
  const { states } = storage;
  const faults: string[] = [];
  const loaded = new Map<number, Map<number, Value>>();
  const reads = new Map<Value, Set<number>>();
  const read = ({ sources }: Feed, block: number, step: number): void => {
    for (const source of sources.values()) {
      if (source.kind === 'register') entryOf(reads, source.value, () => new Set()).add(states.at(block, step));
    }
  };
  for (const { value, feed, block, step } of storage.loads) {
    const loads = entryOf(loaded, registerOf[value.id], () => new Map<number, Value>());
    if (loads.has(states.at(block, step))) faults.push(`the register of ${valueName(value)} is loaded twice at once`);
    loads.set(states.at(block, step), value);
    read(feed, block, step);
  }
  for (const op of dataflow.ops) {
    const { step, option } = schedule.slots[op.id];
    for (const offset of range(option.holds))
      for (const feed of storage.operands[op.id]) read(feed, op.block, step + offset);
  }
  for (const [block, feed] of storage.conditions) read(feed, block, schedule.lengths[block] - 1);
  for (const feed of storage.outputs.values()) read(feed, 0, schedule.pipeline ? schedule.lengths[0] : -1);

  const waiting = new Map<number, Value>();
  for (const [value, reached] of reads) {
    const loads = loaded.get(registerOf[value.id]);
    for (const state of reached) {
      for (const before of states.predecessors[state]) {
        const last = loads?.get(before);
        if (!last) reached.add(before);
        else if (last !== value) faults.push(`${valueName(last)} overwrites ${valueName(value)} in state ${before}`);
      }
    }
    if (!reached.has(IDLE)) continue;
    if (waiting.has(registerOf[value.id])) faults.push(`${valueName(value)} shares its register between transactions`);
    waiting.set(registerOf[value.id], value);
  }
  return faults;
}
