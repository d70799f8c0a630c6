import { entryOf } from '../../support/collections.ts';
import type { Cell } from '../../technology/cell.ts';
import type { Library } from '../../technology/library.ts';
import type { Circuit, CircuitPort, Flop } from '../circuit.ts';
import { isConstant, nodeOf, not, type Adder, type Literal, type Origin } from '../logic/network.ts';
import type { GateDesign, Instance, NetlistPort } from '../netlist.ts';
import { MOST_PINS, type Gate } from './kit/gate.ts';
import type { Storage } from './kit/storage.ts';
import { identifierOf, Names } from './names.ts';
import { controlsOf, type Problem } from './problem.ts';
import { madeBy } from './search/choose-adders.ts';
import type { Cover } from './search/cover.ts';

/** The pins that one tie cell holds: few enough to lie near it. */
const TIE_SINKS = 24;

/** The netlist of a cover. Every path through a multicycle unit passes one of the unit's nets, and no other does. */
export function emitNetlist(name: string, problem: Problem, cover: Cover, library: Library): GateDesign {
  return new Emitter(problem, cover, library).emit(name);
}

/** By node. An inverter on a flip-flop or an input port belongs to that. */
function sourceOriginsOf({ ports, flops }: Circuit): Map<number, Origin> {
  const origins = new Map(flops.map(({ output, origin }) => [nodeOf(output), origin]));
  for (const { name, direction, bits } of ports) {
    if (direction === 'in') for (const bit of bits) origins.set(nodeOf(bit), originOfPort(name));
  }
  return origins;
}

function originOfPort(name: string): Origin {
  return { module: name, scope: 0 };
}

class Emitter {
  /** A net's name is set by the first to claim it: a port, else its driver. */
  private readonly nets: { name: string; tied?: 0 | 1 }[] = [];
  private readonly instances: Instance[] = [];
  private readonly netAt: Int32Array;
  private readonly portNets = new Set<number>();
  private readonly ties: ({ net: number; sinks: number } | undefined)[] = [];
  /** The nets at the outputs of each multicycle unit, by its scope. */
  private readonly boundaryNets = new Map<number, Set<number>>();
  private readonly names: Names;
  private readonly sourceOrigins: ReadonlyMap<number, Origin>;

  constructor(
    private readonly problem: Problem,
    private readonly cover: Cover,
    private readonly library: Library,
  ) {
    this.netAt = new Int32Array(cover.gates.length).fill(-1);
    this.names = new Names(problem.circuit.ports.map((port) => port.name));
    this.sourceOrigins = sourceOriginsOf(problem.circuit);
  }

  emit(name: string): GateDesign {
    const { circuit, candidates, storage } = this.problem;
    for (const node of candidates.order) {
      const adder = candidates.adders.get(node);
      if (adder) this.emitAdder(adder);
      else this.emitNode(node);
    }
    circuit.flops.forEach((flop, index) => {
      const inverted = this.cover.inverted[index];
      this.emitFlop(flop, storage[index][inverted]!, inverted);
    });
    // Inputs claim their nets first, so that an output that copies one gets a buffer.
    const ports = new Map<CircuitPort, NetlistPort>();
    for (const port of circuit.ports) if (port.direction === 'in') ports.set(port, this.emitPort(port));
    const listed = circuit.ports.map((port) => ports.get(port) ?? this.emitPort(port));
    const multicycle = [...this.boundaryNets].map(([scope, nets]) => ({
      cycles: circuit.multicycle.get(scope)!.cycles,
      nets: [...nets],
    }));
    return { netlist: { name, ports: listed, nets: this.nets, instances: this.instances }, multicycle };
  }

  private netOf(literal: Literal, origin?: Origin): number {
    if (isConstant(literal)) return this.tiedNet(literal as 0 | 1, origin!);
    if (this.netAt[literal] < 0) this.netAt[literal] = this.newNet();
    return this.netAt[literal];
  }

  private newNet(): number {
    return this.nets.push({ name: '' }) - 1;
  }

  /** `inputs` and `outputs` are nets in the order of the cell's pins; an output may be left open. */
  private place(cell: Cell, inputs: number[], outputs: (number | undefined)[], origin: Origin, hint?: string): void {
    const name = hint === undefined ? this.names.numbered(origin.module) : this.names.claim(identifierOf(hint));
    const pins: Record<string, number> = {};
    cell.inputs.forEach((pin, index) => (pins[pin.name] = inputs[index]));
    cell.outputs.forEach((pin, index) => {
      const net = outputs[index];
      if (net === undefined) return;
      pins[pin.name] = net;
      this.nets[net].name = this.names.claim(`${name}_${this.names.ofPin(pin.name)}`);
    });
    this.instances.push({ name, cell: cell.name, pins, module: origin.module, span: origin.span });
  }

  private emitNode(node: number): void {
    const { cover } = this;
    const { network } = this.problem.circuit;
    const first = cover.firstOf(node);
    for (let turn = 0; turn < 2; turn++) {
      const literal = first ^ turn;
      if (cover.readers[literal] === 0) continue;
      const { cell, pinCount } = cover.gates[literal];
      const inputs: number[] = [];
      for (let pin = 0; pin < pinCount; pin++) inputs.push(this.netOf(cover.pins[literal * MOST_PINS + pin]));
      const origin = this.sourceOrigins.get(node) ?? network.origins[node];
      const isBoundary = network.kinds[node] === 'boundary';
      if (cell) this.place(cell, inputs, [this.netOf(literal)], origin);
      else if (isBoundary) this.netAt[literal] = inputs[0];
      if (isBoundary && !cover.isInverse(literal)) {
        entryOf(this.boundaryNets, origin.scope, () => new Set<number>()).add(this.netAt[literal]);
      }
    }
  }

  private emitAdder(adder: Adder): void {
    const { inputs, sum, carry } = adder;
    const form = this.cover.forms.get(nodeOf(sum))!;
    const made = [0, 1].map((output) => madeBy(adder, form, output));
    if (made.every((literal) => this.cover.readers[literal] === 0)) return;
    const signals = inputs.map((input, index) => this.netOf(input ^ ((form.inputPhases >> index) & 1)));
    form.outputs.forEach((signal, index) => (signals[signal] = this.netOf(made[index])));
    const origin = this.problem.circuit.network.origins[nodeOf(carry)];
    for (const part of form.parts) {
      const netsOf = (list: readonly number[]): number[] => list.map((signal) => (signals[signal] ??= this.newNet()));
      this.place(part.gates[0].cell!, netsOf(part.inputs), netsOf(part.outputs), origin);
    }
    for (const literal of made) this.emitNode(nodeOf(literal));
  }

  private emitFlop(flop: Flop, storage: Storage, inverted: number): void {
    const { cell, control } = storage;
    const { clock, data, output, invertedOutput, clear, preset, held } = cell.flipFlop!;
    const [clockLiteral, controlLiteral] = controlsOf(flop, storage, this.problem.circuit.clock!);
    const literals = new Map<string, Literal>(held.map(({ pin, value }) => [pin, value]));
    for (const idle of [clear, preset]) if (idle) literals.set(idle.pin, idle.active ^ 1);
    if (control) literals.set(control.pin, controlLiteral);
    literals.set(clock, clockLiteral).set(data, flop.data ^ inverted);
    const inputs = cell.inputs.map(({ name }) => this.netOf(literals.get(name)!, flop.origin));
    const outputs = cell.outputs.map(({ name }) => {
      const literal = flop.output ^ inverted ^ (name === output ? 0 : 1);
      const used = (name === output || name === invertedOutput) && this.cover.readers[literal] > 0;
      return used ? this.netOf(literal) : undefined;
    });
    this.place(cell, inputs, outputs, flop.origin, `${flop.name}_reg`);
  }

  private emitPort({ name, direction, bits }: CircuitPort): NetlistPort {
    const nets = bits.map((literal, bit) => {
      const net = direction === 'in' ? this.netOf(literal) : this.ownNet(literal, originOfPort(name));
      this.portNets.add(net);
      this.nets[net].name = bits.length > 1 ? `${name}[${bit}]` : name;
      return net;
    });
    return { name, direction, nets, range: bits.length > 1 ? { left: bits.length - 1, right: 0 } : undefined };
  }

  /** A net with the literal's value that no other port has, and that a cell drives. */
  private ownNet(literal: Literal, origin: Origin): number {
    const { inverter, buffer } = this.problem.kit;
    const through = (gate: Gate, input: number): number => {
      const net = this.newNet();
      this.place(gate.cell!, [input], [net], origin);
      return net;
    };
    if (isConstant(literal)) {
      return this.tieCell(literal as 0 | 1, origin) ?? through(inverter, this.netOf(not(literal), origin));
    }
    const net = this.netOf(literal);
    if (!this.portNets.has(net)) return net;
    if (this.cover.readers[not(literal)] > 0) return through(inverter, this.netOf(not(literal)));
    return buffer ? through(buffer, net) : through(inverter, through(inverter, net));
  }

  private tiedNet(value: 0 | 1, origin: Origin): number {
    let tie = this.ties[value];
    if (!tie || (tie.sinks >= TIE_SINKS && this.library.ties[value])) {
      const name = (): string => this.names.claim(value ? 'tied_high' : 'tied_low');
      const net = this.tieCell(value, origin) ?? this.nets.push({ name: name(), tied: value }) - 1;
      tie = this.ties[value] = { net, sinks: 0 };
    }
    tie.sinks++;
    return tie.net;
  }

  private tieCell(value: 0 | 1, origin: Origin): number | undefined {
    const cell = this.library.ties[value];
    if (!cell) return undefined;
    const net = this.newNet();
    const output = cell.outputs.findIndex(({ truthTable }) => truthTable === BigInt(value));
    const outputs = cell.outputs.map((_, index) => (index === output ? net : undefined));
    this.place(cell, [], outputs, origin);
    return net;
  }
}
