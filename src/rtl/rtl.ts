import type { Clock, Edge, Interface, Port, Reset } from '../ir/interface.ts';
import type { Node, Variable } from '../ir/node.ts';

/**
 * A datapath and its controller. Logic is made of the graph's own nodes: an `input` node is a port, and a `read`
 * node is a register or a control signal. Names are hints, which each writer makes legal and unique.
 */
export interface Rtl {
  /** The source's entity. */
  readonly source: Interface;
  /** The source's ports and those that hlsc adds. */
  readonly ports: readonly Port[];
  /** Absent from a combinational circuit, as is the reset. */
  readonly clock?: Clock;
  readonly reset?: Reset;
  /** The ports of the free-timing handshake. */
  readonly handshake?: { readonly start: string; readonly ready: string; readonly done: string };
  /** With a pipeline: the cycles between accepted transactions. Outputs are then valid only with `done`. */
  readonly initiationInterval?: number;
  readonly registers: readonly Register[];
  /** The value of each output port. */
  readonly outputs: ReadonlyMap<string, Node>;
  readonly units: readonly Unit[];
  readonly controller?: Controller;
  /** For a `pick` that is a table for people to read, such as microcode: a comment on each case. */
  readonly caseComments?: ReadonlyMap<Node, readonly string[]>;
}

export interface Register {
  /** Its `initial`, if any, is the value at power-up in the RTL. Gates have no such value. */
  readonly variable: Variable;
  /** At most one is enabled at a time; with none, the register keeps its value. */
  readonly loads: readonly { readonly when: Node; readonly value: Node }[];
  /** Overrides the loads. */
  readonly reset?: { readonly condition: Node; readonly value: bigint; readonly asynchronous: boolean };
  readonly edge: Edge;
  readonly role: 'datapath' | 'control';
  readonly comment?: string;
}

/** How arithmetic is built from gates. A multiplier, divider or comparator uses `adder` for its carry chains. */
export interface Architecture {
  readonly adder: 'ripple' | 'carry-select' | 'prefix';
  readonly multiplier: 'array' | 'tree';
}

/** What logic gets when nothing else is asked for. */
export const SMALLEST: Architecture = { adder: 'ripple', multiplier: 'array' };

/** A functional unit: the logic between its `inputs` and its `outputs`. */
export interface Unit {
  readonly name: string;
  readonly inputs: readonly Node[];
  readonly outputs: readonly Node[];
  readonly architecture: Architecture;
  /**
   * Above 1, every path through the outputs is a multicycle path: the outputs are used only once the inputs have
   * been steady for this many cycles. No path crosses two such units.
   */
  readonly cycles: number;
  readonly comment?: string;
}

/** A Moore machine that resets to state 0, by the design's clock and reset. */
export interface Controller {
  readonly encoding: 'binary' | 'one-hot';
  readonly signals: readonly ControlSignal[];
  readonly states: readonly ControlState[];
}

export interface ControlSignal {
  /** One bit wide. */
  readonly variable: Variable;
  /** Comes straight from a flip-flop of its own, so that it cannot glitch between two states that agree on it. */
  readonly registered: boolean;
  /** The indexes of the states in which its value matters, those that set it included. Absent: all. */
  readonly needed?: ReadonlySet<number>;
}

/** Whether the signal may take either value in the state. */
export function isFree({ needed }: ControlSignal, state: number): boolean {
  return needed !== undefined && !needed.has(state);
}

export interface ControlState {
  readonly name: string;
  /** What happens in the state, with its source lines. */
  readonly comments: readonly string[];
  /** The signals that are 1. The others are 0 if they are needed. */
  readonly high: ReadonlySet<Variable>;
  /** The first transition whose condition is 1 is taken; the last has none. */
  readonly transitions: readonly Transition[];
}

export interface Transition {
  readonly when?: Node;
  /** The index of a state. */
  readonly target: number;
}
