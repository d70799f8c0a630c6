import { Namespace, verilogIdentifier } from '../../rtl/names.ts';
import { entryOf } from '../../support/collections.ts';
import { fail } from '../../support/diagnostic.ts';
import { exceeded, LIMITS } from '../../support/limits.ts';
import type { SourceFile, Span } from '../../support/source.ts';
import { listed } from '../../support/words.ts';
import type { Cell } from '../../technology/cell.ts';
import { isSupply } from '../../technology/lef/rules.ts';
import type { Library } from '../../technology/library.ts';
import type { Instance, Net, Netlist, NetlistPort } from '../netlist.ts';
import { Signals } from './signals.ts';
import { DIRECTIONS, parseVerilog, type Instantiation, type Module, type Name } from './syntax.ts';

const PLAIN = /^[A-Za-z_]\w*$/;

/**
 * Reads a flat gate-level netlist. Nets that assignments join become one. Supply pins, the ports that feed them,
 * fillers and diodes are dropped. A constant gets a tie cell if the library has one, and an output that is a constant
 * or another port gets a buffer. Every net that is read has exactly one driver.
 */
export function readVerilog(files: readonly SourceFile[], library: Library, top?: string): Netlist {
  const modules = files.flatMap(parseVerilog).filter(({ name }) => !library.lef.macros.has(name.text));
  const module = topOf(modules, top, files);
  const signals = new Signals(module);
  const cells = module.instances.flatMap((instance) => connect(instance, signals, library));
  const builder = new NetlistBuilder(signals, library, module);
  const ports = builder.ports();
  for (const cell of cells) builder.instance(cell);
  builder.drivePendingOutputs();
  builder.rejectUndriven();
  return { name: plainName(module.name), ports, nets: builder.nets, instances: builder.instances };
}

function topOf(modules: readonly Module[], top: string | undefined, files: readonly SourceFile[]): Module {
  const used = new Set(modules.flatMap((module) => module.instances.map(({ cell }) => cell.text)));
  const candidates = modules.filter(({ name }) => (top === undefined ? !used.has(name.text) : name.text === top));
  const names = new Set(modules.map(({ name }) => name.text));
  if (modules.length === 0) fail('input', `there is no module in ${files.map((file) => file.name).join(', ')}`);
  if (candidates.length !== 1) {
    fail('usage', 'cannot tell which module is the top', { help: `name one of ${listed([...names])} with --top` });
  }
  const nested = candidates[0].instances.find(({ cell }) => names.has(cell.text));
  if (nested) {
    fail('input', 'the netlist is hierarchical', {
      span: nested.cell.span,
      help: "flatten it, as Yosys's `flatten` does",
    });
  }
  return candidates[0];
}

function plainName({ text, span }: Name): string {
  if (PLAIN.test(text)) return text;
  fail('input', `\`${text}\` cannot be written to every layout format`, {
    span,
    help: 'name the module and its ports with letters, digits and underscores',
  });
}

interface ConnectedCell {
  readonly name: Name;
  readonly cell: Cell;
  readonly bits: ReadonlyMap<string, number>;
}

/** Nothing for a cell that has only supply pins, or for an antenna diode: the router sees to antennas afresh. */
function connect(
  { cell: type, name, connections }: Instantiation,
  signals: Signals,
  library: Library,
): ConnectedCell[] {
  const macro = library.lef.macros.get(type.text);
  const cell = library.cells.get(type.text);
  if (!macro) {
    const help = 'choose the library that the netlist was made for with --lib';
    fail('input', `library ${library.name} has no cell \`${type.text}\``, { span: type.span, help });
  }
  const isDiode = macro.subclass === 'antennacell';
  if (!cell && !isDiode && ![...macro.pins.values()].every(isSupply)) {
    const reason = library.leftOut.get(type.text) ?? 'it is not in the Liberty file';
    fail('input', `cell \`${type.text}\` is not supported: ${reason}`, { span: type.span });
  }

  const bits = new Map<string, number>();
  for (const { pin, value } of connections) {
    const macroPin = macro.pins.get(pin.text);
    const [bit, ...more] = signals.bitsOf(value, pin.span);
    if (bit === undefined) continue;
    if (macroPin && isSupply(macroPin)) {
      signals.supplies.add(bit);
      signals.join(bit, macroPin.use === 'power' ? 1 : 0, pin.span);
    } else if (isDiode && macroPin) {
      continue;
    } else if (!cell || ![...cell.inputs, ...cell.outputs].some((known) => known.name === pin.text)) {
      fail('input', `cell \`${type.text}\` has no pin \`${pin.text}\``, { span: pin.span });
    } else if (bits.has(pin.text) || more.some((other) => other > 1)) {
      fail('input', `pin \`${pin.text}\` takes one net`, { span: pin.span });
    } else {
      bits.set(pin.text, bit);
    }
  }
  const open = cell?.inputs.find((pin) => !bits.has(pin.name));
  if (open) fail('input', `input \`${open.name}\` of \`${name.text}\` is not connected`, { span: name.span });
  return cell ? [{ name, cell, bits }] : [];
}

class NetlistBuilder {
  readonly nets: Net[] = [];
  readonly instances: Instance[] = [];
  private readonly namespace = new Namespace([]);
  private readonly netOfRoot = new Map<number, number>();
  private readonly driven = new Set<number>();
  /** Where each net is first read. */
  private readonly reads = new Map<number, Span>();
  private readonly pendingOutputs: { net: number; bit: number }[] = [];
  /** The file's names that every format takes, until they are used. */
  private readonly keptNames: Set<string>;

  constructor(
    private readonly signals: Signals,
    private readonly library: Library,
    private readonly module: Module,
  ) {
    const names = [...signals.names.slice(2), ...module.instances.map(({ name }) => name.text)];
    this.keptNames = new Set(names.filter((name) => PLAIN.test(name) && verilogIdentifier(name) === name));
    for (const name of this.keptNames) this.namespace.claim(name);
  }

  ports(): NetlistPort[] {
    const { module } = this;
    const directed = module.declarations.filter(({ kind }) => DIRECTIONS.includes(kind));
    const declarations = new Map(directed.map((declaration) => [declaration.name.text, declaration]));
    const ports = module.ports.flatMap((name) => {
      const declaration = declarations.get(name.text);
      declarations.delete(name.text);
      if (!declaration) fail('input', `port \`${name.text}\` needs one direction`, { span: name.span });
      const bits = this.signals.bitsOf([{ net: name }], name.span);
      if (bits.some((bit) => this.signals.supplies.has(bit))) return [];
      if (declaration.kind === 'inout') fail('input', 'inout ports are not supported', { span: name.span });
      if (Math.min(declaration.range?.left ?? 0, declaration.range?.right ?? 0) < 0) {
        fail('input', 'a port with negative indices cannot be written to every layout format', { span: name.span });
      }
      if (!this.keptNames.delete(plainName(name))) this.namespace.claim(name.text);
      const nets = bits.map((bit) => this.nets.push({ name: this.signals.names[bit] }) - 1);
      return [{ name, declaration, bits, nets, direction: declaration.kind === 'input' ? 'in' : 'out' } as const];
    });

    // A net that several ports share is the input's.
    const inputsFirst = ports.toSorted((a, b) => Number(a.direction === 'out') - Number(b.direction === 'out'));
    for (const { name, bits, nets, direction } of inputsFirst) {
      bits.forEach((bit, index) => {
        const root = this.signals.rootOf(bit);
        if (root > 1 && !this.netOfRoot.has(root)) this.netOfRoot.set(root, nets[index]);
        else if (direction === 'out') this.pendingOutputs.push({ net: nets[index], bit });
        if (direction === 'in') this.drive(bit, name.span);
        else this.reads.set(this.netOf(bit), name.span);
      });
    }
    return ports.map(({ name, direction, nets, declaration: { range } }) => ({
      name: name.text,
      direction,
      nets,
      range,
    }));
  }

  instance({ name, cell, bits }: ConnectedCell): void {
    const pins: Record<string, number> = {};
    for (const [pin, bit] of bits) {
      pins[pin] = this.netOf(bit);
      if (cell.outputs.some((output) => output.name === pin)) this.drive(bit, name.span);
      else if (!this.reads.has(pins[pin])) this.reads.set(pins[pin], name.span);
    }
    this.add(this.ownName(name.text), cell, pins);
  }

  drivePendingOutputs(): void {
    const { buffers, inverters } = this.library;
    const stages = buffers.length > 0 ? [buffers[0]] : [inverters[0], inverters[0]];
    for (const { net, bit } of this.pendingOutputs) {
      let from = this.netOf(bit);
      stages.forEach((cell, stage) => {
        const to = stage === stages.length - 1 ? net : this.newNet(this.namespace.claim('output_inverse'));
        this.add(this.namespace.claim('output_buffer'), cell, {
          [cell.inputs[0].name]: from,
          [cell.outputs[0].name]: to,
        });
        from = to;
      });
    }
  }

  rejectUndriven(): void {
    for (const [root, net] of this.netOfRoot) {
      if (root > 1 && !this.driven.has(net) && this.reads.has(net)) {
        fail('input', `nothing drives \`${this.signals.names[root]}\``, { span: this.reads.get(net) });
      }
    }
  }

  private drive(bit: number, span: Span): void {
    const net = this.netOf(bit);
    if (this.signals.rootOf(bit) <= 1 || this.driven.has(net)) {
      fail('input', `\`${this.signals.names[bit]}\` has more than one driver`, { span });
    }
    this.driven.add(net);
  }

  private netOf(bit: number): number {
    const root = this.signals.rootOf(bit);
    return entryOf(this.netOfRoot, root, () =>
      root === 0 || root === 1 ? this.constantNet(root) : this.newNet(this.ownName(this.signals.names[root])),
    );
  }

  private constantNet(value: 0 | 1): number {
    const tie = this.library.ties[value];
    const name = this.namespace.claim(`constant_${value}`);
    const net = this.nets.push(tie ? { name } : { name, tied: value }) - 1;
    const pin = tie?.outputs.find((output) => output.truthTable === BigInt(value));
    if (tie && pin) this.add(this.namespace.claim('tie'), tie, { [pin.name]: net });
    return net;
  }

  private ownName(name: string): string {
    return this.keptNames.delete(name) ? name : this.namespace.claim(name);
  }

  private newNet(name: string): number {
    return this.nets.push({ name }) - 1;
  }

  private add(name: string, cell: Cell, pins: Record<string, number>): void {
    if (this.instances.length === LIMITS.cells) exceeded('cells', 'cells', this.module.name.span);
    this.instances.push({ name, cell: cell.name, pins, module: this.module.name.text });
  }
}
