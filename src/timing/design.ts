import type { GateDesign } from '../gates/netlist.ts';
import type { Point } from '../support/geometry.ts';
import type { RoutingLayer } from '../technology/lef/lef.ts';

/** A netlist with all that its timing depends on, but for the library and the period. */
export interface TimedDesign extends GateDesign {
  /** An ideal clock reaches every flip-flop at once, whatever its buffers. A propagated one is timed as a signal. */
  readonly clock: 'ideal' | 'propagated';
  /** At the flip-flops: the slew of an ideal clock, and what a tree is built for. By default, the environment's. */
  readonly clockSlewNs?: number;
  /** Without it, estimated wires are typical of the lower layers. */
  readonly routing?: Routing;
  /** Without these two, wires are guessed from their fan-out. */
  readonly locations?: Locations;
  /** Of each net, in the netlist's order. */
  readonly parasitics?: readonly RcTree[];
}

/** How the wires will be laid. */
export interface Routing {
  /** The layers that will carry most of them, along the rows and across. */
  readonly along: RoutingLayer;
  readonly across: RoutingLayer;
  /** The height of the channel that each pin's wire must go to; 0 if wires run over the cells. */
  readonly channelDbu: number;
}

export interface Locations {
  /** The centre of each instance, in the netlist's order. */
  readonly cells: readonly Point[];
  /** By the name of the port bit. */
  readonly ports: ReadonlyMap<string, Point>;
}

/** A routed net as resistors and grounded capacitors. Node 0 is the driver's, and a parent precedes its children. */
export interface RcTree {
  readonly nodes: readonly RcNode[];
}

export interface RcNode {
  /** -1 for node 0. */
  readonly parent: number;
  /** To the parent. */
  readonly ohm: number;
  /** Of the wire alone. */
  readonly pf: number;
  readonly terminal?: Terminal;
}

/** A pin of an instance, or the net's own port. */
export type Terminal = { readonly instance: number; readonly pin: string } | 'port';
