import { Bitset } from '../../support/bitset.ts';
import { range } from '../../support/collections.ts';
import type { Dataflow, Op } from '../dataflow.ts';
import type { Resources } from '../schedule/resources.ts';
import type { Schedule } from '../schedule/schedule.ts';
import type { Storage } from './storage.ts';

/** A graph with its schedule, and the storage that follows from the two. */
export interface Scheduled {
  readonly dataflow: Dataflow;
  readonly resources: Resources;
  readonly schedule: Schedule;
  readonly storage: Storage;
}

/** Which hardware does what. The numbers only tell units apart, and registers. */
export interface Binding {
  /** By operation. */
  readonly unitOf: readonly number[];
  /** By operation: its first two operands go to each other's ports. */
  readonly swapped: readonly boolean[];
  /** By value. */
  readonly registerOf: readonly number[];
}

/** Areas for comparing bindings, the wires that come with each part included. */
export interface BindingPrices {
  readonly registerBitUm2: number;
  readonly muxInputBitUm2: number;
  /** The control signal that selects one input of a multiplexer. */
  readonly selectUm2: number;
  /** One bit of a connection, with or without a multiplexer. */
  readonly wireBitUm2: number;
}

const COMMUTATIVE = new Set(['add', 'mul', 'and', 'or', 'xor', 'eq']);

export function canSwap({ work }: Op): boolean {
  return COMMUTATIVE.has(work.kind);
}

/** The wider factor first, so that a shared multiplier is no wider than it must be. */
export function swappedAtFirst({ work }: Op): boolean {
  return work.kind === 'mul' && work.operands[0].width < work.operands[1].width;
}

export function inPortOrder<T>(operands: readonly T[], swapped: boolean): readonly T[] {
  return swapped ? [operands[1], operands[0], ...operands.slice(2)] : operands;
}

/** The states in which an operation keeps its unit from other work. */
export function busyStates(op: Op, { schedule, storage: { states } }: Scheduled): Bitset {
  const { step, option } = schedule.slots[op.id];
  return Bitset.of(
    states.count,
    range(option.busy).map((offset) => states.at(op.block, step + offset)),
  );
}
