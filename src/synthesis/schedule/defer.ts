import { AT_ONCE, later, shiftedDown, type Arrival } from '../../estimate/arrival.ts';
import { resultsOf } from '../../ir/graph.ts';
import type { Node } from '../../ir/node.ts';
import { signalPiecesOf } from '../../ir/pieces.ts';
import { entryOf, maxOf, sumBy } from '../../support/collections.ts';
import type { BlockFlow, Op } from '../dataflow.ts';
import { canFollow } from './bound.ts';
import { arrivalAfter } from './chains.ts';
import type { BlockSchedule } from './list.ts';
import type { Resources } from './resources.ts';
import { finishOf, type Slot } from './schedule.ts';

/** The steps tried for each operation, from the latest down. */
const TRIES = 4;

/**
 * Moves operations toward their users where that saves registers: when the result is wider than the operands that
 * would have to wait instead. The length stays, and each operation keeps its unit.
 */
export function deferred(flow: BlockFlow, resources: Resources, schedule: BlockSchedule): BlockSchedule {
  const slots = new Map(schedule.slots);
  let chains = schedule.chains.copy();
  const lastStep = schedule.length - 1;
  const results = new Set(resultsOf(flow.block).flatMap(basesOf));
  const readers = new Map<Node, Op[]>();
  for (const op of flow.ops) for (const base of operandBases(op)) entryOf(readers, base, () => []).push(op);
  // By unit and step: the operation that is at work.
  const occupants = new Map<number, (Op | undefined)[]>();
  const occupy = ({ unit, step, option }: Slot, op: Op | undefined): void => {
    const steps = entryOf(occupants, unit, () => []);
    for (let offset = 0; offset < option.busy; offset++) steps[step + offset] = op;
  };
  for (const [op, slot] of slots) occupy(slot, op);

  const lastRead = (base: Node): number =>
    results.has(base)
      ? lastStep
      : maxOf(readers.get(base)!, (op) => slots.get(op)!.step + slots.get(op)!.option.holds - 1);

  const savedBitSteps = (op: Op, step: number): number => {
    const slot = slots.get(op)!;
    const waiting = sumBy(
      operandBases(op),
      (base) => base.width * Math.max(0, step + slot.option.holds - 1 - lastRead(base)),
    );
    return op.node.width * (step - slot.step) - waiting;
  };

  const unitIsFree = (op: Op, { step, unit, option }: Slot): boolean => {
    const steps = occupants.get(unit)!;
    for (let offset = 0; offset < option.busy; offset++) if ((steps[step + offset] ?? op) !== op) return false;
    return true;
  };

  const tryMove = (op: Op, slot: Slot): boolean => {
    const chained = op.users.filter(({ to }) => slots.get(to)!.step === finishOf(slot));
    if (!unitIsFree(op, slot) || !chainFits(op, slot, slots, resources)) return false;
    const trial = chained.length > 1 ? chains.copy() : chains;
    const connected = chained.every(({ to, shiftBits }) =>
      trial.tryConnect([{ unit: slot.unit, shiftBits }], slots.get(to)!.unit, slots.get(to)!.option),
    );
    if (!connected) return false;
    chains = trial;
    occupy(slots.get(op)!, undefined);
    occupy(slot, op);
    slots.set(op, slot);
    return true;
  };

  for (const op of flow.ops.toReversed()) {
    const slot = slots.get(op)!;
    const latest = Math.min(lastStep, ...op.users.map(({ to }) => slots.get(to)!.step)) - slot.option.cycles + 1;
    for (let step = latest; step > Math.max(slot.step, latest - TRIES); step--) {
      if (savedBitSteps(op, step) > 0 && tryMove(op, { ...slot, step })) break;
    }
  }
  return { slots, length: schedule.length, chains };
}

/** Whether everything that would be chained behind an operation, once it is moved, still fits in the cycle. */
function chainFits(op: Op, moved: Slot, slots: ReadonlyMap<Op, Slot>, resources: Resources): boolean {
  const arrivals = new Map<Op, Arrival>([[op, arrivalAfter(moved.option, AT_ONCE)]]);
  const pending = [op];
  for (const source of pending) {
    for (const { to, shiftBits } of source.users) {
      const { step, option } = slots.get(to)!;
      if (step !== finishOf(moved)) continue;
      const known = arrivals.get(to) ?? AT_ONCE;
      const arrival = later(
        known,
        arrivalAfter(option, shiftedDown(arrivals.get(source)!, shiftBits, resources.nsPerBit)),
      );
      if (!canFollow(option, arrival, resources)) return false;
      if (!arrivals.has(to) || arrival.firstNs > known.firstNs || arrival.lastNs > known.lastNs) pending.push(to);
      arrivals.set(to, arrival);
    }
  }
  return true;
}

function basesOf(node: Node): Node[] {
  return signalPiecesOf(node).map(({ base }) => base);
}

const knownBases = new WeakMap<Op, Node[]>();

function operandBases(op: Op): Node[] {
  return entryOf(knownBases, op, () => [...new Set(op.node.operands.flatMap(basesOf))]);
}
