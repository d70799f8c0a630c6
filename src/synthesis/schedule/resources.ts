import type { Delay } from '../../estimate/arrival.ts';
import type { Op } from '../dataflow.ts';
import type { UnitStyle } from '../units/style.ts';

/** What the scheduler may use, and how long everything takes. Times count from when registers' outputs are valid. */
export interface Resources {
  readonly periodNs: number;
  /** The part of a cycle that is left for operations. */
  readonly budgetNs: number;
  /** The slope of a ripple carry; see `Arrival`. */
  readonly nsPerBit: number;
  /** Whether a path that no state uses must still fit the cycle, as it must for static timing of gates. */
  readonly timesFalsePaths: boolean;
  readonly pools: readonly Pool[];
  /** By operation: the ways to execute it, quickest first. */
  readonly options: readonly (readonly Option[])[];
}

/** Units of one type. */
export interface Pool {
  /** The class or module name, which `--units` limits and the units are named by. */
  readonly name: string;
  readonly style: UnitStyle;
  /** How many units the schedule may use. Infinity gives each operation a unit of its own. */
  readonly count: number;
  /** How many the binding may use, where more are cheaper than the multiplexers that sharing needs. */
  readonly limit: number;
  /** The area of one unit that executes these operations, near enough to compare bindings. */
  readonly areaUm2: (uses: readonly Use[]) => number;
}

/** An operation on a unit. */
export interface Use {
  readonly op: Op;
  /** Its first two operands go to each other's ports. */
  readonly swapped: boolean;
}

export interface Option {
  /** Absent for logic that is never shared and not counted as a unit. */
  readonly pool?: Pool;
  /** From the first step to the one that has the result, both counted. Only with 1 may operands be chained in. */
  readonly cycles: number;
  /** The steps for which the unit takes nothing else, and those for which the operands must be held. */
  readonly busy: number;
  readonly holds: number;
  /** What remains for the last step. */
  readonly delay: Delay;
  /** When the operand multiplexers' selects settle. */
  readonly readyNs: number;
}

export function isShared(pool: Pool | undefined): pool is Pool {
  return pool !== undefined && pool.count !== Infinity;
}

/** Sums of delays that are equal on paper may differ in their last bits. */
export const TOLERANCE_NS = 1e-9;

export function cyclesFor(delayNs: number, periodNs: number): number {
  return Math.max(1, Math.ceil(delayNs / periodNs - TOLERANCE_NS));
}
