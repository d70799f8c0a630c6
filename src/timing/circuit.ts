/** A netlist as a graph that can be edited. It never leaves src/timing, whose stages take and give a `TimedDesign`. */
import type { Instance, Net, Netlist } from '../gates/netlist.ts';
import { Namespace } from '../rtl/names.ts';
import { groupBy, sumBy } from '../support/collections.ts';
import { fail } from '../support/diagnostic.ts';
import type { Point } from '../support/geometry.ts';
import type { Cell } from '../technology/cell.ts';
import { cellOf, isRepeater, type Library } from '../technology/library.ts';
import type { TimedDesign } from './design.ts';

export interface Gate {
  /** Its name and where it comes from; the cell and the pins are those below. */
  readonly origin: Omit<Instance, 'cell' | 'pins'>;
  cell: Cell;
  /** In the order of the cell's pins. */
  inputs: Sink[];
  readonly outputs: (Signal | undefined)[];
  readonly at: Point;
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
}

/** A gate's input, or an output port. */
export interface Sink {
  /** Numbers all sinks from 0, for arrays that are kept beside the circuit. */
  readonly id: number;
  readonly gate?: Gate;
  input: number;
  readonly outputPort?: string;
  readonly at: Point;
  signal: Signal;
}

const NOWHERE: Point = { x: 0, y: 0 };

export class Circuit {
  readonly gates = new Set<Gate>();
  /** Includes those that edits have left without driver and sinks. */
  readonly signals: Signal[];
  /** Buffers and inverters aside, so that no edit changes it. */
  readonly logicGateCount: number;
  sinkCount = 0;
  private namespace?: Namespace;
  private order?: Gate[];

  constructor(
    readonly design: TimedDesign,
    readonly library: Library,
  ) {
    const { netlist, locations, multicycle } = design;
    const directions = new Map(netlist.ports.flatMap((port) => port.nets.map((net) => [net, port.direction])));
    this.signals = netlist.nets.map(({ name, tied }, id) => {
      const direction = directions.get(id);
      const at = (direction && locations?.ports.get(name)) ?? NOWHERE;
      const inputPort = direction === 'in' ? name : undefined;
      const signal = newSignal(id, direction ? undefined : name, at, inputPort, tied);
      if (direction === 'out') this.newSink(signal, at, undefined, 0, name);
      return signal;
    });
    for (const { cycles, nets } of multicycle) for (const net of nets) this.signals[net].cycles = cycles;
    netlist.instances.forEach(({ cell: name, pins, ...origin }, index) => {
      const cell = cellOf(library, name);
      const inputs = cell.inputs.map((pin) => this.signals[pins[pin.name]]);
      const outputs = cell.outputs.map((pin) => this.signals[pins[pin.name]]);
      this.newGate(origin, cell, inputs, outputs, locations?.cells[index] ?? NOWHERE);
    });
    this.logicGateCount = sumBy(this.gates, (gate) => Number(!isRepeater(gate.cell)));
  }

  /** Puts a buffer or an inverter between a signal and some sinks, wherever they were connected before. */
  insertRepeater(cell: Cell, from: Signal, sinks: readonly Sink[], at: Point, hint: string, module?: string): Gate {
    const neighbour = (from.driver ?? sinks.find((sink) => sink.gate)?.gate)?.origin;
    const name = this.claim(hint);
    const origin = module || !neighbour ? { name, module: module ?? 'ports' } : { ...neighbour, name };
    const output = newSignal(this.signals.length, this.claim(`${name}_out`), at);
    this.signals.push(output);
    this.moveSinks(sinks, output);
    return this.newGate(origin, cell, [from], [output], at);
  }

  /** Its output must have no sinks left. */
  removeGate(gate: Gate): void {
    for (const sink of gate.inputs) sink.signal.sinks = sink.signal.sinks.filter((other) => other !== sink);
    for (const signal of gate.outputs) if (signal) signal.driver = undefined;
    this.gates.delete(gate);
    this.order = undefined;
  }

  moveSinks(sinks: readonly Sink[], to: Signal): void {
    const moved = sinks.filter((sink) => sink.signal !== to);
    const sources = new Set(moved.map((sink) => sink.signal));
    for (const sink of moved) sink.signal = to;
    for (const source of sources) source.sinks = source.sinks.filter((sink) => sink.signal === source);
    to.sinks = to.sinks.concat(moved);
    this.order = undefined;
  }

  /** Input i of the new cell takes what input `sources[i]` of the old one had. */
  replaceCell(gate: Gate, cell: Cell, sources: readonly number[]): void {
    gate.cell = cell;
    gate.inputs = sources.map((source) => gate.inputs[source]);
    gate.inputs.forEach((sink, input) => (sink.input = input));
  }

  /** Each gate after those that its outputs' timing depends on, which for a flip-flop are its clock's alone. */
  orderedGates(): readonly Gate[] {
    if (this.order) return this.order;
    const waiting = new Map<Gate, number>();
    const order: Gate[] = [];
    for (const gate of this.gates) {
      let count = 0;
      for (const sink of gate.inputs) if (sink.signal.driver && propagates(sink)) count++;
      if (count === 0) order.push(gate);
      else waiting.set(gate, count);
    }
    for (const gate of order) {
      for (const signal of gate.outputs) {
        for (const sink of signal?.sinks ?? []) {
          if (!sink.gate || !propagates(sink)) continue;
          const count = (waiting.get(sink.gate) ?? 0) - 1;
          waiting.set(sink.gate, count);
          if (count === 0) order.push(sink.gate);
        }
      }
    }
    if (order.length < this.gates.size) rejectLoop(waiting);
    return (this.order = order);
  }

  areaUm2(): number {
    return sumBy(this.gates, (gate) => gate.cell.areaUm2);
  }

  /** The design as it is now. Nets keep their order, and their names wherever a port does not take them. */
  toDesign(): TimedDesign {
    const { netlist: old, locations, clock } = this.design;
    const live = this.signals.filter((signal) => signal.driver || signal.inputPort || signal.sinks.length > 0);
    const indices = new Int32Array(this.signals.length);
    live.forEach((signal, index) => (indices[signal.id] = index));
    const nets = live.map((signal): Net => {
      const name = portOf(signal) ?? signal.name ?? this.claim(`${signal.driver?.origin.name}_out`);
      return signal.tied === undefined ? { name } : { name, tied: signal.tied };
    });
    const gates = [...this.gates];
    const instances = gates.map(({ origin, cell, inputs, outputs }): Instance => {
      const pins: Record<string, number> = {};
      inputs.forEach((sink, input) => (pins[cell.inputs[input].name] = indices[sink.signal.id]));
      outputs.forEach((signal, output) => signal && (pins[cell.outputs[output].name] = indices[signal.id]));
      return { ...origin, cell: cell.name, pins };
    });
    const portNets = new Map(live.map((signal, index) => [portOf(signal), index]));
    const ports = old.ports.map((port) => ({
      ...port,
      nets: port.nets.map((net) => portNets.get(old.nets[net].name)!),
    }));
    const relaxed = live.filter((signal) => signal.cycles > 1);
    const multicycle = [...groupBy(relaxed, (signal) => signal.cycles)].map(([cycles, signals]) => ({
      cycles,
      nets: signals.map((signal) => indices[signal.id]),
    }));
    const netlist: Netlist = { name: old.name, ports, nets, instances };
    return {
      netlist,
      multicycle,
      clock,
      locations: locations && { ...locations, cells: gates.map((gate) => gate.at) },
    };
  }

  private claim(hint: string): string {
    if (!this.namespace) {
      const { ports, nets, instances } = this.design.netlist;
      this.namespace = new Namespace([]);
      for (const { name } of [...ports, ...nets, ...instances]) this.namespace.claim(name);
    }
    return this.namespace.claim(hint);
  }

  private newGate(origin: Gate['origin'], cell: Cell, inputs: Signal[], outputs: Gate['outputs'], at: Point): Gate {
    const gate: Gate = { origin, cell, inputs: [], outputs, at };
    gate.inputs = inputs.map((signal, input) => this.newSink(signal, at, gate, input));
    outputs.forEach((signal, output) => signal && Object.assign(signal, { driver: gate, output, at }));
    this.gates.add(gate);
    this.order = undefined;
    return gate;
  }

  private newSink(signal: Signal, at: Point, gate: Gate | undefined, input: number, outputPort?: string): Sink {
    const sink = { id: this.sinkCount++, gate, input, outputPort, at, signal };
    signal.sinks.push(sink);
    return sink;
  }
}

function newSignal(id: number, name: string | undefined, at: Point, inputPort?: string, tied?: 0 | 1): Signal {
  return { id, name, driver: undefined, output: 0, inputPort, tied, at, sinks: [], cycles: 1 };
}

/** The port bit on a signal. There is never more than one. */
export function portOf(signal: Signal): string | undefined {
  return signal.inputPort ?? signal.sinks.find((sink) => !sink.gate)?.outputPort;
}

/** Whether paths go on through the sink, or end there. */
export function propagates({ gate, input }: Sink): boolean {
  return gate !== undefined && (!gate.cell.flipFlop || gate.cell.inputs[input].name === gate.cell.flipFlop.clock);
}

function rejectLoop(waiting: ReadonlyMap<Gate, number>): never {
  const isStuck = (gate?: Gate): boolean => gate !== undefined && (waiting.get(gate) ?? 0) > 0;
  const seen = new Set<Gate>();
  let gate = [...waiting.keys()].find(isStuck)!;
  while (!seen.has(gate)) {
    seen.add(gate);
    gate = gate.inputs.find((sink) => propagates(sink) && isStuck(sink.signal.driver))!.signal.driver!;
  }
  fail('input', `the netlist has a combinational loop through \`${gate.origin.name}\`, so it cannot be timed`);
}
