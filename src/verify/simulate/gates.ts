import type { Multicycle, Netlist } from '../../gates/netlist.ts';
import type { PortValues } from '../../ir/interpret.ts';
import { portName } from '../../rtl/names.ts';
import type { Rtl } from '../../rtl/rtl.ts';
import { entryOf } from '../../support/collections.ts';
import { invariant } from '../../support/diagnostic.ts';
import type { Cell, ControlPin, FlipFlop, OutputPin } from '../../technology/cell.ts';
import { cellOf, type Library } from '../../technology/library.ts';
import type { Ternary } from '../ternary.ts';
import type { Probe, Simulator } from './simulator.ts';

/** A net's level is 0, 1 or this. */
const X = 2;
/** The cycle since which a constant has been steady. */
const ALWAYS = -(2 ** 30);

export interface GateLevel {
  readonly netlist: Netlist;
  readonly multicycle: readonly Multicycle[];
  readonly library: Library;
}

/** One output of a logic cell. Its table is indexed by the inputs' levels as digits in base 3, the first lowest. */
interface Gate {
  readonly inputs: readonly number[];
  readonly output: number;
  readonly table: Uint8Array;
}

interface Control {
  readonly net: number;
  readonly active: number;
}

interface Storage {
  readonly clock: Control;
  readonly data: number;
  readonly output?: number;
  readonly invertedOutput?: number;
  readonly clear?: Control;
  readonly preset?: Control;
  readonly held: readonly Control[];
  stored: number;
  clockLevel: number;
  /** What an edge would store, as of before the change that is being settled. */
  sampled: number;
}

/**
 * Simulates a netlist in three values, from the functions that the Liberty file gives its cells. Gates are evaluated
 * in topological order, and only if an input changed. Each flip-flop sees the clock through the real clock tree, and
 * starts unknown. A multicycle net is unknown until the signals that decide it have been steady for its time.
 */
export class GateSimulator implements Simulator {
  private readonly levels: Uint8Array;
  private readonly gates: readonly Gate[];
  private readonly readers: readonly number[][];
  private readonly stale: Uint8Array;
  private readonly flipFlops: Storage[] = [];
  private readonly portNets: ReadonlyMap<string, readonly number[]>;
  private readonly netlist: Netlist;
  /** By net: its cycles if it is a multicycle net, 1 if it leads to one, else 0. */
  private readonly cyclesOf: Uint16Array;
  /** By net: the last cycle in which it may have changed or glitched. A gate's is kept only if `cyclesOf` is not 0. */
  private readonly steadySince: Int32Array;
  private cycle = 0;
  private started = false;

  constructor(
    { netlist, multicycle, library }: GateLevel,
    private readonly rtl: Pick<Rtl, 'ports' | 'clock'>,
  ) {
    this.netlist = netlist;
    // One net more than the netlist has stands for every unconnected input.
    const floating = netlist.nets.length;
    this.levels = Uint8Array.from([...netlist.nets.map(({ tied }) => tied ?? X), X]);
    const gates: Gate[] = [];
    const tables = new Map<OutputPin, Uint8Array>();
    for (const { cell: name, pins } of netlist.instances) {
      const cell = cellOf(library, name);
      if (cell.flipFlop) this.flipFlops.push(storageOf(cell.flipFlop, pins, floating));
      if (cell.kind !== 'logic') continue;
      const inputs = cell.inputs.map((pin) => pins[pin.name] ?? floating);
      for (const pin of cell.outputs.filter((output) => output.name in pins)) {
        gates.push({ inputs, output: pins[pin.name], table: entryOf(tables, pin, () => ternaryTable(cell, pin)) });
      }
    }
    this.gates = inTopologicalOrder(gates, this.levels.length);
    this.readers = readersOf(this.gates, this.levels.length);
    this.stale = new Uint8Array(gates.length).fill(1);
    this.cyclesOf = pathCycles(this.gates, multicycle, this.levels.length);
    this.steadySince = new Int32Array(this.levels.length).fill(ALWAYS);
    const nets = new Map(netlist.ports.map((port) => [port.name, port.nets]));
    this.portNets = new Map(rtl.ports.map((port) => [port.name, nets.get(portName(port))!]));
  }

  apply(inputs: PortValues): void {
    const { levels } = this;
    const { clock } = this.rtl;
    const active = BigInt(clock?.edge === 'rising');
    if (clock && inputs.get(clock.port) === active && this.output(clock.port).value !== active) this.cycle++;
    for (const flipFlop of this.flipFlops) {
      flipFlop.sampled = flipFlop.held.every(({ net, active }) => levels[net] === active) ? levels[flipFlop.data] : X;
    }
    for (const [port, value] of inputs) {
      const digits = value.toString(2);
      this.portNets.get(port)!.forEach((net, bit) => this.drive(net, Number(digits[digits.length - 1 - bit] ?? 0)));
    }
    for (let changed = true, round = 0; changed; round++) {
      invariant(round <= 2 * this.flipFlops.length + 1, 'the netlist oscillates');
      this.settle();
      // All flip-flops decide before any of them changes a net.
      const changing = this.flipFlops.filter((flipFlop) => this.update(flipFlop));
      for (const { stored, output, invertedOutput } of changing) {
        if (output !== undefined) this.drive(output, stored);
        if (invertedOutput !== undefined) this.drive(invertedOutput, stored === X ? X : 1 - stored);
      }
      changed = changing.length > 0;
      this.started = true;
    }
  }

  output(port: string): Ternary {
    return this.read(this.portNets.get(port)!);
  }

  probes(): Probe[] {
    return this.flipFlops.flatMap(({ output, invertedOutput }) => {
      const net = output ?? invertedOutput;
      return net === undefined ? [] : [{ name: this.netlist.nets[net].name, width: 1, read: () => this.read([net]) }];
    });
  }

  private read(nets: readonly number[]): Ternary {
    let [value, unknown] = [0n, 0n];
    nets.forEach((net, bit) => {
      if (this.levels[net] === 1) value |= 1n << BigInt(bit);
      if (this.levels[net] === X) unknown |= 1n << BigInt(bit);
    });
    return { value, unknown };
  }

  private drive(
    net: number,
    level: number,
    since = this.levels[net] === level ? this.steadySince[net] : this.cycle,
  ): void {
    if (this.levels[net] === level && this.steadySince[net] === since) return;
    this.levels[net] = level;
    this.steadySince[net] = since;
    for (const reader of this.readers[net]) this.stale[reader] = 1;
  }

  private settle(): void {
    const { gates, stale } = this;
    for (let index = stale.indexOf(1); index >= 0 && index < gates.length; index++) {
      if (!stale[index]) continue;
      const gate = gates[index];
      const cycles = this.cyclesOf[gate.output];
      const since = cycles > 0 ? this.decidedSince(gate) : ALWAYS;
      const early = this.cycle - since < cycles - 1;
      stale[index] = Number(early);
      this.drive(gate.output, early ? X : this.levelOf(gate, Infinity), since);
    }
  }

  /** A gate's output, taking as unknown each input that has changed in or after a cycle. */
  private levelOf({ inputs, table }: Gate, cycle: number): number {
    const { levels, steadySince } = this;
    let row = 0;
    for (let pin = inputs.length - 1; pin >= 0; pin--) {
      row = 3 * row + (steadySince[inputs[pin]] >= cycle ? X : levels[inputs[pin]]);
    }
    return table[row];
  }

  /** Since when enough of a gate's inputs have been steady to decide its output, whatever the others did. */
  private decidedSince(gate: Gate): number {
    for (let limit = Infinity; ;) {
      let latest = ALWAYS;
      for (const net of gate.inputs) {
        if (this.steadySince[net] < limit) latest = Math.max(latest, this.steadySince[net]);
      }
      if (latest === ALWAYS || this.levelOf(gate, latest) === X) return latest;
      limit = latest;
    }
  }

  /** Whether the stored bit changed. */
  private update(flipFlop: Storage): boolean {
    const { clock, clear, preset, stored, clockLevel, sampled } = flipFlop;
    const level = (flipFlop.clockLevel = this.levels[clock.net]);
    let next = stored;
    if (this.started && level !== clockLevel && clockLevel !== clock.active && level !== 1 - clock.active) {
      next = level === X || clockLevel === X ? either(stored, sampled) : sampled;
    }
    const [clearing, presetting] = [this.activity(clear), this.activity(preset)];
    if (clearing && presetting) next = X;
    else if (clearing) next = clearing === X ? either(next, 0) : 0;
    else if (presetting) next = presetting === X ? either(next, 1) : 1;
    flipFlop.stored = next;
    return next !== stored;
  }

  private activity(control: Control | undefined): number {
    if (!control) return 0;
    const level = this.levels[control.net];
    return level === X ? X : Number(level === control.active);
  }
}

function either(a: number, b: number): number {
  return a === b ? a : X;
}

function storageOf(roles: FlipFlop, pins: Readonly<Record<string, number>>, floating: number): Storage {
  const control = ({ pin, active }: ControlPin): Control => ({ net: pins[pin] ?? floating, active });
  return {
    clock: control({ pin: roles.clock, active: roles.edge === 'rising' ? 1 : 0 }),
    data: pins[roles.data] ?? floating,
    output: roles.output === undefined ? undefined : pins[roles.output],
    invertedOutput: roles.invertedOutput === undefined ? undefined : pins[roles.invertedOutput],
    clear: roles.clear && control(roles.clear),
    preset: roles.preset && control(roles.preset),
    held: roles.held.map(({ pin, value }) => control({ pin, active: value })),
    stored: X,
    clockLevel: X,
    sampled: X,
  };
}

/** A row with an unknown input is known if the rows with that input at 0 and at 1 agree. */
function ternaryTable({ inputs }: Cell, { truthTable }: OutputPin): Uint8Array {
  const table = new Uint8Array(3 ** inputs.length);
  for (let row = 0; row < table.length; row++) {
    const digits = inputs.map((_, pin) => Math.floor(row / 3 ** pin) % 3);
    const unknown = digits.indexOf(X);
    table[row] =
      unknown < 0
        ? Number((truthTable >> BigInt(digits.reduceRight((minterm, digit) => 2 * minterm + digit, 0))) & 1n)
        : either(table[row - 3 ** unknown], table[row - 2 * 3 ** unknown]);
  }
  return table;
}

function pathCycles(ordered: readonly Gate[], multicycle: readonly Multicycle[], netCount: number): Uint16Array {
  const cyclesOf = new Uint16Array(netCount);
  for (const { cycles, nets } of multicycle) for (const net of nets) cyclesOf[net] = cycles;
  for (const { inputs, output } of ordered.toReversed()) {
    if (cyclesOf[output] > 0) for (const net of inputs) cyclesOf[net] ||= 1;
  }
  return cyclesOf;
}

function readersOf(gates: readonly Gate[], netCount: number): number[][] {
  const readers = Array.from({ length: netCount }, (): number[] => []);
  gates.forEach(({ inputs }, index) => inputs.forEach((net) => readers[net].push(index)));
  return readers;
}

function inTopologicalOrder(gates: readonly Gate[], netCount: number): Gate[] {
  const readers = readersOf(gates, netCount);
  const waiting = new Int32Array(gates.length);
  for (const { output } of gates) for (const reader of readers[output]) waiting[reader]++;
  const ordered = gates.filter((_, index) => waiting[index] === 0);
  for (const { output } of ordered) {
    for (const reader of readers[output]) if (--waiting[reader] === 0) ordered.push(gates[reader]);
  }
  invariant(ordered.length === gates.length, 'the netlist has a combinational loop');
  return ordered;
}
