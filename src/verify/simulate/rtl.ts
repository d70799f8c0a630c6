import type { Edge } from '../../ir/interface.ts';
import type { PortValues } from '../../ir/interpret.ts';
import type { Node, Variable } from '../../ir/node.ts';
import { interiorOf, logicOf } from '../../rtl/logic.ts';
import { nameSignals } from '../../rtl/names.ts';
import { isFree, type Controller, type Register, type Rtl } from '../../rtl/rtl.ts';
import { rangeWidth } from '../../support/bits.ts';
import { entryOf } from '../../support/collections.ts';
import { allUnknown, evaluateTernary, known, same, type Ternary } from '../ternary.ts';
import type { Probe, Simulator } from './simulator.ts';

const [LOW, HIGH, UNKNOWN] = [known(0n), known(1n), allUnknown(1)];

/** A node and its present value. */
interface Net {
  readonly node: Node;
  readonly operands: readonly Net[];
  readonly readers: Net[];
  value: Ternary;
  stale: boolean;
  changedInCycle: number;
  /** For an output of a multicycle unit: what must have been steady, and for how long. */
  settling?: { readonly inputs: readonly Net[]; readonly cycles: number };
}

/**
 * Simulates RTL in three values, with everything unknown that the gates are free to get wrong: a register before its
 * first load or with two loads at once, a control signal in a state that leaves it free, and the result of a
 * multicycle unit until its inputs have been steady for its time.
 */
export class RtlSimulator implements Simulator {
  private readonly nets = new Map<Node, Net>();
  /** The nets that read each port and each variable. */
  private readonly leaves = new Map<string | Variable, Net[]>();
  private readonly held = new Map<string | Variable, Ternary>();
  private readonly logic: Net[];
  private readonly clearable: readonly Register[];
  /** The controller's, unless it is unknown. */
  private state: number | undefined;
  private cycle = 0;

  constructor(
    private readonly rtl: Rtl,
    powerUp: 'initial values' | 'unknown',
  ) {
    for (const node of logicOf(rtl)) this.addNet(node);
    this.logic = [...this.nets.values()].filter(({ operands }) => operands.length > 0);
    this.clearable = rtl.registers.filter(({ reset }) => reset?.asynchronous);
    for (const unit of rtl.units.filter(({ cycles }) => cycles > 1)) {
      for (const output of unit.outputs) {
        const net = this.nets.get(output);
        if (!net) continue;
        const interior = interiorOf({ ...unit, outputs: [output] });
        const inputs = [...interior].flatMap(({ operands }) => operands).filter((node) => !interior.has(node));
        net.settling = { inputs: inputs.map((node) => this.nets.get(node)!), cycles: unit.cycles };
      }
    }
    for (const { variable } of rtl.registers) {
      const { initial, width } = variable;
      this.hold(variable, initial === undefined || powerUp === 'unknown' ? allUnknown(width) : known(initial));
    }
    this.enter(undefined);
  }

  apply(inputs: PortValues): void {
    const { clock } = this.rtl;
    const level = clock && inputs.get(clock.port);
    const before = clock && this.held.get(clock.port)?.value;
    if (level !== undefined && before !== undefined && level !== before) this.clockEdge(level ? 'rising' : 'falling');
    for (const [port, value] of inputs) this.hold(port, known(value));
    if (this.rtl.reset?.asynchronous && this.inReset()) this.enter(0);
    do this.settle();
    while (this.clear());
  }

  output(port: string): Ternary {
    return this.valueOf(this.rtl.outputs.get(port)!);
  }

  probes(): Probe[] {
    const names = nameSignals(this.rtl);
    const probes = [
      ...[...names.variables].map(([variable, name]) => ({
        name,
        width: variable.width,
        read: () => this.held.get(variable)!,
      })),
      ...[...names.nodes].map(([node, name]) => ({ name, width: node.width, read: () => this.valueOf(node) })),
    ];
    if (!this.rtl.controller) return probes;
    const width = rangeWidth(0n, BigInt(names.states.length - 1));
    const read = (): Ternary => (this.state === undefined ? allUnknown(width) : known(BigInt(this.state)));
    return [{ name: names.state, width, read }, ...probes];
  }

  private addNet(node: Node): void {
    const operands = node.operands.map((operand) => this.nets.get(operand)!);
    const value = node.kind === 'constant' ? known(node.value) : allUnknown(node.width);
    const net: Net = { node, operands, readers: [], value, stale: true, changedInCycle: -Infinity };
    this.nets.set(node, net);
    for (const operand of operands) operand.readers.push(net);
    if (node.kind === 'input') entryOf(this.leaves, node.port, () => []).push(net);
    if (node.kind === 'read') entryOf(this.leaves, node.variable, () => []).push(net);
  }

  private valueOf(node: Node): Ternary {
    return this.nets.get(node)!.value;
  }

  private hold(source: string | Variable, value: Ternary): void {
    this.held.set(source, value);
    for (const net of this.leaves.get(source) ?? []) this.change(net, value);
  }

  private change(net: Net, value: Ternary): void {
    if (same(net.value, value)) return;
    net.value = value;
    net.changedInCycle = this.cycle;
    for (const reader of net.readers) reader.stale = true;
  }

  private settle(): void {
    for (const net of this.logic) {
      if (!net.stale) continue;
      const { node, operands, settling } = net;
      const early = settling?.inputs.some(({ changedInCycle }) => this.cycle - changedInCycle < settling.cycles - 1);
      net.stale = early ?? false;
      const values = operands.map(({ value }) => value);
      this.change(net, early ? allUnknown(node.width) : evaluateTernary(node, values));
    }
  }

  /** Lets the asynchronous resets act, and tells whether any register changed. */
  private clear(): boolean {
    let changed = false;
    for (const { variable, reset } of this.clearable) {
      const condition = this.valueOf(reset!.condition);
      const [present, cleared] = [this.held.get(variable)!, known(reset!.value)];
      if (same(condition, LOW) || same(present, cleared)) continue;
      const next = condition.unknown ? allUnknown(variable.width) : cleared;
      changed ||= !same(present, next);
      this.hold(variable, next);
    }
    return changed;
  }

  private clockEdge(edge: Edge): void {
    const { registers, controller, clock } = this.rtl;
    const clocked = registers.filter((register) => register.edge === edge);
    const values = clocked.map((register) => this.nextValue(register));
    if (edge === clock!.edge) {
      this.cycle++;
      if (controller) this.enter(this.nextState(controller));
    }
    clocked.forEach(({ variable }, index) => this.hold(variable, values[index]));
  }

  private nextValue({ variable, loads, reset }: Register): Ternary {
    const resetting = reset ? this.valueOf(reset.condition) : LOW;
    if (resetting.value) return known(reset!.value);
    const enabled = loads.filter(({ when }) => !same(this.valueOf(when), LOW));
    if (resetting.unknown || enabled.length > 1) return allUnknown(variable.width);
    if (enabled.length === 0) return this.held.get(variable)!;
    const [{ when, value }] = enabled;
    return this.valueOf(when).unknown ? allUnknown(variable.width) : this.valueOf(value);
  }

  private inReset(): boolean {
    const { port, active } = this.rtl.reset!;
    return this.held.get(port)?.value === BigInt(active);
  }

  private nextState({ states }: Controller): number | undefined {
    if (this.inReset()) return 0;
    if (this.state === undefined) return undefined;
    const { when, target } = states[this.state].transitions.find(
      ({ when }) => !when || !same(this.valueOf(when), LOW),
    )!;
    return when && this.valueOf(when).unknown ? undefined : target;
  }

  private enter(index: number | undefined): void {
    const { controller } = this.rtl;
    if (!controller) return;
    this.state = index;
    const state = index === undefined ? undefined : controller.states[index];
    for (const signal of controller.signals) {
      const { variable } = signal;
      if (state?.high.has(variable)) this.hold(variable, HIGH);
      else this.hold(variable, index === undefined || isFree(signal, index) ? UNKNOWN : LOW);
    }
  }
}
