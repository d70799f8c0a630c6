/** What a design computes, when and on what, as plain data that can be stored, sent between threads and drawn. */

/** A source line, as `filter.vhd:21`. */
export type Place = string;

export interface Timetable {
  /** Operands first. */
  readonly operations: readonly Operation[];
  /** Steps count through all blocks. Exact timing has no blocks, slots or registers here. */
  readonly blocks: readonly TimedBlock[];
  readonly registers: readonly TimedRegister[];
  /** With a pipeline: the cycles between transactions. */
  readonly interval?: number;
}

export interface Operation {
  readonly kind: string;
  /** Its symbol, with a constant operand if it has one: `× 43`. */
  readonly label: string;
  /** Of its result in the source. */
  readonly name?: string;
  readonly bits: number;
  readonly place?: Place;
  readonly block: number;
  /** The operations whose results it takes. */
  readonly inputs: readonly number[];
  /** Ports and variables. */
  readonly reads: readonly string[];
  readonly writes: readonly string[];
  /** Absent for logic that is no unit. */
  readonly unit?: string;
  readonly slot?: TimedSlot;
}

export interface TimedSlot {
  readonly step: number;
  readonly cycles: number;
  /** The steps for which its unit takes nothing else. */
  readonly busy: number;
  /** As the scheduler timed it, in steps from the start of `step`. */
  readonly begins: number;
  readonly ends: number;
}

export interface TimedBlock {
  readonly firstStep: number;
  readonly steps: number;
  readonly repeats: number;
  /** Control can come back to it within one transaction. */
  readonly inLoop: boolean;
}

export interface TimedRegister {
  readonly name: string;
  readonly bits: number;
  readonly lifetimes: readonly Lifetime[];
}

/** The steps in which a register keeps one value. The step after the last is the one that shows the outputs. */
export interface Lifetime {
  readonly value: string;
  readonly first: number;
  readonly last: number;
  readonly place?: Place;
  /** The operations whose results are loaded. */
  readonly producers: readonly number[];
}
