import type { Span } from '../support/source.ts';

/** A flat netlist of library cells. Nets and instances are known by their index. */
export interface Netlist {
  readonly name: string;
  readonly ports: readonly NetlistPort[];
  readonly nets: readonly Net[];
  readonly instances: readonly Instance[];
}

export interface NetlistPort {
  readonly name: string;
  readonly direction: 'in' | 'out';
  /** Least significant bit first. No net belongs to two port bits. */
  readonly nets: readonly number[];
  /** The declared index range, `[left:right]`; absent from a scalar. */
  readonly range?: { readonly left: number; readonly right: number };
}

export interface Net {
  /** Unique. A port's net has the name of its port bit: `x[3]`, or `clk` for a scalar. */
  readonly name: string;
  /** The net has no driver, and is wired to ground (0) or power (1). Only for libraries without tie cells. */
  readonly tied?: 0 | 1;
}

export interface Instance {
  /** Unique, and a plain identifier. */
  readonly name: string;
  readonly cell: string;
  /** The net on each connected signal pin. */
  readonly pins: Readonly<Record<string, number>>;
  /** The part of the design that the cell belongs to, such as `mul0` or `controller`. */
  readonly module: string;
  /** The source of the operation or register that the cell belongs to, where there is one. */
  readonly span?: Span;
}

/** A netlist, and where its paths may take more than one cycle. */
export interface GateDesign {
  readonly netlist: Netlist;
  readonly multicycle: readonly Multicycle[];
}

/** Every path through one of these nets may take this many cycles. */
export interface Multicycle {
  readonly cycles: number;
  readonly nets: readonly number[];
}
