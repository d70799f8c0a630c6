import { AT_ONCE, later, shiftedDown, through, type Arrival } from '../../estimate/arrival.ts';
import { signalPiecesOf } from '../../ir/pieces.ts';
import type { Node } from '../../ir/node.ts';
import { range } from '../../support/collections.ts';
import { opsBehind, type Dataflow, type Op } from '../dataflow.ts';
import { operationName } from '../units/classes.ts';
import { TOLERANCE_NS, type Resources } from './resources.ts';
import { finishOf, type Schedule } from './schedule.ts';

/** What is wrong with a schedule: its dependences, its chains' delays, its use of units, and its recurrences. */
export function checkSchedule(dataflow: Dataflow, resources: Resources, schedule: Schedule): string[] {
  return [
    ...timingFaults(dataflow, resources, schedule),
    ...overuseFaults(dataflow, schedule),
    ...recurrenceFaults(dataflow, schedule),
  ];
}

export function describeOp(op: Op): string {
  return `${operationName(op.node)} n${op.id}`;
}

function timingFaults({ ops }: Dataflow, resources: Resources, { slots, lengths }: Schedule): string[] {
  const faults: string[] = [];
  const arrivals: Arrival[] = [];
  for (const op of ops) {
    const slot = slots[op.id];
    const { step, option } = slot;
    if (!resources.options[op.id].includes(option)) faults.push(`${describeOp(op)} is on a unit that cannot do it`);
    if (step < 0 || finishOf(slot) >= lengths[op.block]) faults.push(`${describeOp(op)} lies outside its block`);
    let input = later(AT_ONCE, { firstNs: option.readyNs, lastNs: option.readyNs });
    for (const { from, shiftBits } of op.inputs) {
      const ready = finishOf(slots[from.id]);
      if (ready > step || (ready === step && option.cycles > 1)) {
        faults.push(`${describeOp(op)} starts before ${describeOp(from)} is done`);
      } else if (ready === step) {
        input = later(input, shiftedDown(arrivals[from.id], shiftBits, resources.nsPerBit));
      }
    }
    arrivals[op.id] = through(input, option.delay);
    if (arrivals[op.id].lastNs > resources.budgetNs + TOLERANCE_NS)
      faults.push(`${describeOp(op)} ends after the cycle`);
  }
  return faults;
}

function overuseFaults({ ops }: Dataflow, { slots, pipeline }: Schedule): string[] {
  const faults: string[] = [];
  const loads = new Map<object, Map<string, number>>();
  for (const op of ops) {
    const { step, option } = slots[op.id];
    const owner = option.pool && option.pool.count !== Infinity ? option.pool : op;
    const load = loads.get(owner) ?? new Map<string, number>();
    loads.set(owner, load);
    for (const offset of range(option.busy)) {
      const time = `block ${op.block}, step ${(step + offset) % (pipeline?.interval ?? Infinity)}`;
      load.set(time, (load.get(time) ?? 0) + 1);
      if (load.get(time)! > ('count' in owner ? owner.count : 1))
        faults.push(`${describeOp(op)} finds no unit in ${time}`);
    }
  }
  return faults;
}

function recurrenceFaults({ blocks: [flow] }: Dataflow, { slots, pipeline }: Schedule): string[] {
  if (!pipeline) return [];
  const { interval, writeSteps } = pipeline;
  const faults: string[] = [];
  const checkReads = (node: Node, step: number): void => {
    for (const { base } of signalPiecesOf(node)) {
      const written = base.kind === 'read' ? writeSteps.get(base.variable) : undefined;
      if (written !== undefined && written >= step + interval) faults.push(`${base.name} is read before it is written`);
    }
  };
  for (const op of flow.ops) for (const operand of op.node.operands) checkReads(operand, slots[op.id].step);
  for (const { variable, value } of flow.block.writes) {
    const step = writeSteps.get(variable)!;
    checkReads(value, step);
    if (opsBehind(value, flow).some((op) => finishOf(slots[op.id]) > step)) {
      faults.push(`${variable.name} is written before its value is ready`);
    }
  }
  return faults;
}
