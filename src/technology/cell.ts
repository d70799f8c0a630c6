import type { Edge } from '../ir/interface.ts';
import type { Table } from './table.ts';

/** A value for a rising signal and one for a falling signal, in that order. */
export type RiseFall<T> = readonly [rise: T, fall: T];

/** A cell of a library: what it computes, how fast, and how much room it takes. */
export interface Cell extends CellModel {
  /** From the LEF, since Liberty files are not to be trusted on this. */
  readonly areaUm2: number;
  readonly widthDbu: number;
}

/** What a Liberty file says of a cell. Times are in ns and capacitances in pF, whatever the file's units. */
export interface CellModel {
  readonly name: string;
  readonly inputs: readonly InputPin[];
  readonly outputs: readonly OutputPin[];
  /** `other` is whatever hlsc can neither use nor time: latches, three-state drivers, clock gates, pads. */
  readonly kind: 'logic' | 'flip-flop' | 'other';
  readonly flipFlop?: FlipFlop;
  readonly dontUse: boolean;
  readonly arcs: readonly DelayArc[];
  /** The file also has delays from one output to another, which `arcs` cannot hold. */
  readonly chainsOutputs?: boolean;
  readonly checks: readonly TimingCheck[];
}

export interface InputPin {
  readonly name: string;
  /** The nominal figure, for estimates. */
  readonly capacitancePf: number;
  /** The ends of its range: the greatest for late signals and the least for early ones. */
  readonly greatestPf: RiseFall<number>;
  readonly leastPf: RiseFall<number>;
  /** Infinity where the library sets no limit. */
  readonly maxSlewNs: number;
}

export interface OutputPin {
  readonly name: string;
  /**
   * In a logic cell, bit m is the output when each input i has the value of bit i of m; a tie cell's is 0n or 1n.
   * In a flip-flop it is over the stored bit alone: 0b10n for the true output and 0b01n for the inverted one.
   */
  readonly truthTable: bigint;
  readonly capacitancePf: number;
  /** Infinity where the library sets no limit. */
  readonly maxLoadPf: number;
  readonly maxSlewNs: number;
}

/** An input that acts while it has the value `active`. */
export interface ControlPin {
  readonly pin: string;
  readonly active: 0 | 1;
}

/** The roles of a flip-flop's pins, by name. */
export interface FlipFlop {
  readonly clock: string;
  readonly edge: Edge;
  readonly data: string;
  /** At least one of the two is present. */
  readonly output?: string;
  readonly invertedOutput?: string;
  /** Asynchronous. A cell that has them needs them held inactive where they are not wanted. */
  readonly clear?: ControlPin;
  readonly preset?: ControlPin;
  /** Further inputs, such as those of a scan chain or an enable, with the values at which the cell stores `data`. */
  readonly held: readonly { readonly pin: string; readonly value: 0 | 1 }[];
}

/** One input edge causing one output edge. Edges index a `RiseFall`: 0 rises and 1 falls. */
export interface DelayArc {
  /** `clock` is a flip-flop's clock to output. */
  readonly kind: 'logic' | 'clock';
  /** Indices into the cell's inputs and outputs. */
  readonly input: number;
  readonly output: number;
  readonly inputEdge: 0 | 1;
  readonly outputEdge: 0 | 1;
  /** Both by input slew, then load. */
  readonly delayNs: Table;
  readonly slewNs: Table;
}

/** How long an input must be steady before (`setup`) or after (`hold`) the clock edge; also recovery and removal. */
export interface TimingCheck {
  readonly kind: 'setup' | 'hold';
  readonly input: number;
  readonly inputEdge: 0 | 1;
  /** By clock slew, then the input's slew. */
  readonly marginNs: Table;
}
