/** A netlist as a graph that can be edited. It never leaves src/timing, whose stages take and give a `TimedDesign`. */
import type { Instance, Multicycle, Net } from '../gates/netlist.ts';
import { groupBy } from '../support/collections.ts';
import type { Point } from '../support/geometry.ts';
import type { Cell } from '../technology/cell.ts';
import { cellOf, type Library } from '../technology/library.ts';
import { arcsOf, type Arc } from './arcs.ts';
import type { Locations, TimedDesign } from './design.ts';
import { inTimingOrder } from './order.ts';

export interface Gate {
  /** Numbers all gates from 0, the netlist's instances first. */
  readonly id: number;
  /** Its name and where it comes from; the cell and the pins are those below. */
  readonly origin: Omit<Instance, 'cell' | 'pins'>;
  cell: Cell;
  arcs: readonly Arc[];
  /** In the order of the cell's pins. */
  inputs: readonly Sink[];
  readonly outputs: readonly (Signal | undefined)[];
  at: Point;
  /** Grows with each edit that may change the gate's delays. */
  version: number;
}

export interface Signal {
  /** An index into `Circuit.signals`, which is the net's index for those of the netlist. */
  readonly id: number;
  /** Absent from a port's net, since the name stays with the port. */
  readonly name?: string;
  /** A gate's output, an input port, or neither for a net that is tied to a supply. */
  driver?: Gate;
  output: number;
  readonly inputPort?: string;
  readonly tied?: 0 | 1;
  /** Where it is driven. */
  at: Point;
  sinks: Sink[];
  /** Above 1, paths through it are multicycle paths. */
  cycles: number;
  /** Kept by `Wires.loadOf` until an edit changes the signal's pins. */
  load: Load | undefined;
}

/** A net as its driver sees it. */
export interface Load {
  readonly wirePf: number;
  /** The wire and the pins, at their nominal capacitance. */
  readonly totalPf: number;
  /** The resistance of the pi model that has the net's first three moments. */
  readonly ohm: number;
  /** The mean Elmore delay of all its capacitance, which says how much of that the resistance hides. */
  readonly shieldingNs: number;
}

/** A gate's input, or an output port. */
export interface Sink {
  /** Numbers all sinks from 0, for arrays that are kept beside the circuit. */
  readonly id: number;
  readonly gate?: Gate;
  input: number;
  readonly outputPort?: string;
  at: Point;
  /** Whether paths go on through the sink, or end there. */
  readonly propagates: boolean;
  signal: Signal;
  /** Its Elmore delay from the driver, which comes with the signal's `load`. */
  wireNs: number;
}

/** One state of a circuit, to go back to. */
export interface Snapshot {
  readonly gates: readonly Gate[];
  /** Of each of those gates. */
  readonly cells: readonly Cell[];
  readonly inputs: readonly (readonly Sink[])[];
  /** By sink id. */
  readonly signals: readonly Signal[];
}

const NOWHERE: Point = { x: 0, y: 0 };

export class Circuit {
  /** These three include what edits have left unconnected. */
  readonly signals: Signal[];
  readonly sinks: Sink[] = [];
  gateCount = 0;
  readonly inputs: Signal[] = [];
  readonly outputs: Sink[] = [];
  private present = new Set<Gate>();
  private order?: Gate[];
  private names?: Set<string>;
  private lastNumber = 0;

  constructor(
    readonly design: TimedDesign,
    readonly library: Library,
  ) {
    const { netlist, locations, multicycle } = design;
    const directions = new Map(netlist.ports.flatMap((port) => port.nets.map((net) => [net, port.direction])));
    this.signals = netlist.nets.map(({ name, tied }, id) => {
      const direction = directions.get(id);
      const at = (direction && locations?.ports.get(name)) ?? NOWHERE;
      const signal = newSignal(id, direction ? undefined : name, at, direction === 'in' ? name : undefined, tied);
      if (direction === 'in') this.inputs.push(signal);
      if (direction === 'out') this.outputs.push(this.newSink(signal, at, undefined, 0, name));
      return signal;
    });
    for (const { cycles, nets } of multicycle) for (const net of nets) this.signals[net].cycles = cycles;
    netlist.instances.forEach((instance, index) => {
      const cell = cellOf(library, instance.cell);
      const signalOn = ({ name }: { name: string }): Signal => this.signals[instance.pins[name]];
      const at = locations?.cells[index] ?? NOWHERE;
      this.newGate(instance, cell, cell.inputs.map(signalOn), cell.outputs.map(signalOn), at);
    });
  }

  /** Puts a buffer or an inverter between a signal and some sinks, wherever they were connected before. */
  insertRepeater(cell: Cell, from: Signal, sinks: readonly Sink[], at: Point, hint: string, module?: string): Gate {
    const neighbour = module ? undefined : (from.driver ?? sinks.find((sink) => sink.gate)?.gate)?.origin;
    const name = this.claim(hint);
    const origin = { name, module: module ?? neighbour?.module ?? 'ports', span: neighbour?.span };
    const output = newSignal(this.signals.length, this.claim(`${name}_out`), at);
    this.signals.push(output);
    this.moveSinks(sinks, output);
    touch(from);
    return this.newGate(origin, cell, [from], [output], at);
  }

  /** Its output must have no sinks left. */
  removeGate(gate: Gate): void {
    for (const sink of gate.inputs) {
      sink.signal.sinks = sink.signal.sinks.filter((other) => other !== sink);
      touch(sink.signal);
    }
    for (const signal of gate.outputs) if (signal) signal.driver = undefined;
    this.present.delete(gate);
    this.order = undefined;
  }

  moveSinks(sinks: readonly Sink[], to: Signal): void {
    const moved = sinks.filter((sink) => sink.signal !== to);
    const sources = new Set(moved.map((sink) => sink.signal));
    for (const sink of moved) {
      sink.signal = to;
      if (sink.gate) sink.gate.version++;
    }
    for (const source of sources) {
      source.sinks = source.sinks.filter((sink) => sink.signal === source);
      touch(source);
    }
    to.sinks = to.sinks.concat(moved);
    touch(to);
    this.order = undefined;
  }

  /** Input i of the new cell takes what input `sources[i]` of the old one had. */
  replaceCell(gate: Gate, cell: Cell, sources: readonly number[]): void {
    const inputs = sources.map((source) => gate.inputs[source]);
    fit(gate, cell, inputs);
  }

  orderedGates(): readonly Gate[] {
    return (this.order ??= inTimingOrder(this.present, this.gateCount));
  }

  /** The cells are in the order that `toDesign` gives them. */
  relocate({ cells, ports }: Locations): void {
    for (const signal of this.inputs) signal.at = ports.get(signal.inputPort!) ?? signal.at;
    for (const sink of this.outputs) sink.at = ports.get(sink.outputPort!) ?? sink.at;
    [...this.present].forEach((gate, index) => {
      gate.at = cells[index];
      for (const sink of gate.inputs) sink.at = gate.at;
      for (const signal of gate.outputs) if (signal) signal.at = gate.at;
    });
    this.signals.forEach(touch);
  }

  areaUm2(): number {
    return this.orderedGates().reduce((total, gate) => total + gate.cell.areaUm2, 0);
  }

  snapshot(): Snapshot {
    const gates = [...this.present];
    return {
      gates,
      cells: gates.map((gate) => gate.cell),
      inputs: gates.map((gate) => gate.inputs),
      signals: this.sinks.map((sink) => sink.signal),
    };
  }

  /** Only what differs from the snapshot counts as edited. */
  restore({ gates, cells, inputs, signals }: Snapshot): void {
    const kept = new Set(gates);
    for (const gate of [...this.present]) if (!kept.has(gate)) this.removeGate(gate);
    const reconnect = (sink: Sink): void => {
      if (sink.signal !== signals[sink.id]) this.moveSinks([sink], signals[sink.id]);
    };
    gates.forEach((gate, index) => {
      if (!this.present.has(gate)) revive(gate);
      if (gate.inputs !== inputs[index]) fit(gate, cells[index], inputs[index]);
      gate.inputs.forEach(reconnect);
    });
    this.outputs.forEach(reconnect);
    this.present = kept;
    this.order = undefined;
  }

  /** The design as it is now. Nets keep their order, and their names wherever a port does not take them. */
  toDesign(): TimedDesign {
    const { netlist: old, locations, clock, clockSlewNs, routing } = this.design;
    const live = this.signals.filter((signal) => signal.driver || signal.inputPort || signal.sinks.length > 0);
    const indices = new Int32Array(this.signals.length);
    live.forEach((signal, index) => (indices[signal.id] = index));
    const ports = new Map([
      ...this.inputs.map((signal) => [signal, signal.inputPort!] as const),
      ...this.outputs.map((sink) => [sink.signal, sink.outputPort!] as const),
    ]);
    const nets = live.map((signal): Net => {
      const name = ports.get(signal) ?? signal.name ?? this.claim(`${signal.driver?.origin.name}_out`);
      return signal.tied === undefined ? { name } : { name, tied: signal.tied };
    });
    const gates = [...this.present];
    const instances = gates.map((gate) => instanceOf(gate, indices));
    const portNets = new Map([...ports].map(([signal, name]) => [name, indices[signal.id]]));
    const moved = old.ports.map((port) => ({
      ...port,
      nets: port.nets.map((net) => portNets.get(old.nets[net].name)!),
    }));
    return {
      netlist: { name: old.name, ports: moved, nets, instances },
      multicycle: multicycleOf(live, indices),
      clock,
      clockSlewNs,
      routing,
      locations: locations && { ...locations, cells: gates.map((gate) => gate.at) },
    };
  }

  /** The identifier if it is free, and else with a number. */
  private claim(identifier: string): string {
    const { ports, nets, instances } = this.design.netlist;
    this.names ??= new Set([ports, nets, instances].flatMap((list) => list.map(({ name }) => name)));
    const { names } = this;
    let name = identifier;
    while (names.has(name)) name = `${identifier}_${++this.lastNumber}`;
    names.add(name);
    return name;
  }

  private newGate(origin: Gate['origin'], cell: Cell, inputs: Signal[], outputs: Gate['outputs'], at: Point): Gate {
    const gate: Gate = { id: this.gateCount++, origin, cell, arcs: arcsOf(cell), inputs: [], outputs, at, version: 1 };
    gate.inputs = inputs.map((signal, input) => this.newSink(signal, at, gate, input));
    outputs.forEach((signal, output) => {
      if (!signal) return;
      signal.driver = gate;
      signal.output = output;
      signal.at = at;
    });
    this.present.add(gate);
    this.order = undefined;
    return gate;
  }

  private newSink(signal: Signal, at: Point, gate: Gate | undefined, input: number, outputPort?: string): Sink {
    const cell = gate?.cell;
    const propagates = cell !== undefined && (!cell.flipFlop || cell.inputs[input].name === cell.flipFlop.clock);
    const sink = { id: this.sinks.length, gate, input, outputPort, at, propagates, signal, wireNs: NaN };
    this.sinks.push(sink);
    signal.sinks.push(sink);
    return sink;
  }
}

/** `indices` has the net of each signal. */
function instanceOf({ origin, cell, inputs, outputs }: Gate, indices: Int32Array): Instance {
  const pins: Record<string, number> = {};
  inputs.forEach((sink, input) => (pins[cell.inputs[input].name] = indices[sink.signal.id]));
  outputs.forEach((signal, output) => {
    if (signal) pins[cell.outputs[output].name] = indices[signal.id];
  });
  return { name: origin.name, cell: cell.name, pins, module: origin.module, span: origin.span };
}

function multicycleOf(live: readonly Signal[], indices: Int32Array): Multicycle[] {
  const relaxed = live.filter((signal) => signal.cycles > 1);
  return [...groupBy(relaxed, (signal) => signal.cycles)].map(([cycles, signals]) => ({
    cycles,
    nets: signals.map((signal) => indices[signal.id]),
  }));
}

function newSignal(id: number, name: string | undefined, at: Point, inputPort?: string, tied?: 0 | 1): Signal {
  return { id, name, driver: undefined, output: 0, inputPort, tied, at, sinks: [], cycles: 1, load: undefined };
}

function fit(gate: Gate, cell: Cell, inputs: readonly Sink[]): void {
  gate.cell = cell;
  gate.arcs = arcsOf(cell);
  gate.inputs = inputs;
  gate.version++;
  inputs.forEach((sink, input) => {
    sink.input = input;
    touch(sink.signal);
  });
}

/** Undoes `removeGate`. */
function revive(gate: Gate): void {
  for (const sink of gate.inputs) {
    sink.signal.sinks = sink.signal.sinks.concat(sink);
    touch(sink.signal);
  }
  for (const signal of gate.outputs) if (signal) signal.driver = gate;
  gate.version++;
}

/** After a change to the pins on a signal. */
function touch(signal: Signal): void {
  signal.load = undefined;
  if (signal.driver) signal.driver.version++;
}

/** The port bit on a signal. There is never more than one. */
export function portOf(signal: Signal): string | undefined {
  return signal.inputPort ?? signal.sinks.find((sink) => !sink.gate)?.outputPort;
}
