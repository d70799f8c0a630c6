import type { Port } from '../ir/interface.ts';
import type { Node, Variable } from '../ir/node.ts';
import { signalNodes } from './inlining.ts';
import { logicOf } from './logic.ts';
import { VERILOG_KEYWORDS, VHDL_KEYWORDS, VHDL_LIBRARY_NAMES, VHDL_TYPE_NAMES } from './reserved.ts';
import type { Rtl, Unit } from './rtl.ts';

const LONGEST_HINT = 48;

/** The Verilog module, and the stem of every output file. Write it into Verilog through `verilogIdentifier`. */
export function moduleName(rtl: Pick<Rtl, 'source'>): string {
  return externalName(rtl.source.name);
}

/** A port in Verilog, the netlist, the SDC and the layout. Write it into Verilog through `verilogIdentifier`. */
export function portName(port: Pick<Port, 'name'>): string {
  return externalName(port.name);
}

export function entityName({ source: { name } }: Pick<Rtl, 'source'>, suffix = 'rtl'): string {
  return name.startsWith('\\') ? `${name.slice(0, -1)}_${suffix}\\` : `${name}_${suffix}`;
}

/** A name as Verilog source spells it: escaped if it is a keyword or has unusual characters. */
export function verilogIdentifier(name: string): string {
  return /^[A-Za-z_][\w$]*$/.test(name) && !VERILOG_KEYWORDS.has(name) ? name : `\\${name} `;
}

/**
 * Letters, digits and underscores, which every file format takes. Distinct VHDL names stay distinct, since no basic
 * identifier has two underscores in a row or one at its end.
 */
function externalName(name: string): string {
  const extended = name.startsWith('\\');
  const text = extended ? name.slice(1, -1) : name.toLowerCase();
  const plain = text.replace(/^\d|\W/g, (character) => `__${character.charCodeAt(0).toString(16)}`);
  const couldBeBasic = /^[a-z](_?[a-z\d])*$/.test(plain) && !VHDL_KEYWORDS.has(plain);
  return extended && couldBeBasic ? `${plain}_` : plain;
}

/** Hands out names that are legal in both Verilog and VHDL, and differ by more than their case. */
export class Namespace {
  /** Each name in lower case, and the suffix of its kind of object. */
  private readonly taken: Map<string, string | undefined>;
  private readonly lastNumber = new Map<string, number>();

  constructor(ports: readonly Port[]) {
    const packages = ports.flatMap(({ type }) => type.declaration.match(/(?<=\.)\w+(?=\.)/g) ?? []);
    const reserved = [...VERILOG_KEYWORDS, ...VHDL_KEYWORDS, ...VHDL_TYPE_NAMES, ...Object.keys(VHDL_LIBRARY_NAMES)];
    this.taken = new Map(
      [...reserved, ...packages, ...ports.map(portName)].map((name) => [name.toLowerCase(), undefined]),
    );
  }

  /** The hint if it is free; with the suffix if another kind of object has it; else with a number. */
  claim(hint: string, suffix?: string): string {
    const words = hint.slice(0, LONGEST_HINT).match(/[A-Za-z\d]+/g) ?? [];
    const stem = (/^[A-Za-z]/.test(words[0] ?? '') ? words : ['n', ...words]).join('_');
    const key = stem.toLowerCase();
    let name = suffix && this.taken.has(key) && this.taken.get(key) !== suffix ? `${stem}_${suffix}` : stem;
    while (this.taken.has(name.toLowerCase())) {
      const number = (this.lastNumber.get(stem) ?? 1) + 1;
      this.lastNumber.set(stem, number);
      name = `${stem}_${number}`;
    }
    this.taken.set(name.toLowerCase(), suffix);
    return name;
  }
}

/** The names inside a design, the same in both languages. */
export interface RtlNames {
  /** Registers and control signals. */
  readonly variables: ReadonlyMap<Variable, string>;
  /** The nodes that have a signal of their own, operands first. */
  readonly nodes: ReadonlyMap<Node, string>;
  readonly states: readonly string[];
  readonly state: string;
  readonly nextState: string;
  /** For whatever else a writer declares. */
  readonly namespace: Namespace;
}

export function nameSignals(rtl: Rtl): RtlNames {
  const namespace = new Namespace(rtl.ports);
  const variables = new Map<Variable, string>();
  for (const { variable } of rtl.registers) variables.set(variable, namespace.claim(variable.name, 'reg'));
  for (const { variable } of rtl.controller?.signals ?? []) {
    variables.set(variable, namespace.claim(variable.name, 'control'));
  }
  const state = rtl.controller ? namespace.claim('state', 'reg') : '';
  const nextState = rtl.controller ? namespace.claim('next_state') : '';
  const states = (rtl.controller?.states ?? []).map(({ name }) => namespace.claim(name.toUpperCase(), 'STATE'));
  const hints = hintsOf(rtl, variables);
  const nodes = new Map(signalNodes(rtl).map((node) => [node, namespace.claim(hints.get(node)!, 'value')]));
  return { variables, nodes, states, state, nextState, namespace };
}

/** The nets of the Verilog RTL that each multicycle unit drives. Their names are plain identifiers. */
export function multicycleNets(rtl: Rtl): { unit: Unit; nets: { name: string; width: number }[] }[] {
  const { nodes } = nameSignals(rtl);
  return rtl.units
    .filter(({ cycles }) => cycles > 1)
    .map((unit) => ({
      unit,
      nets: unit.outputs
        .filter((node) => nodes.has(node))
        .map((node) => ({ name: nodes.get(node)!, width: node.width })),
    }))
    .filter(({ nets }) => nets.length > 0);
}

const RESULT_WORDS: Partial<Record<Node['kind'], string>> = {
  add: 'sum',
  sub: 'difference',
  mul: 'product',
  div: 'quotient',
  rem: 'remainder',
  eq: 'equal',
  lt: 'less',
  shl: 'shifted',
  shr: 'shifted',
  select: 'choice',
  pick: 'table',
  mux: 'mux',
};

/** A node is named for its place at a unit, else by its own hint, else for what it feeds. */
function hintsOf(rtl: Rtl, variables: ReadonlyMap<Variable, string>): Map<Node, string> {
  const hints = new Map<Node, string>();
  const owners = new Map<Node, string>();
  const suggest = (node: Node, owner: string, role: string, hint = node.name ?? testName(node, variables)): void => {
    if (hints.has(node)) return;
    hints.set(node, hint ?? `${owner}_${role}`);
    owners.set(node, hint ?? owner);
  };
  for (const { name, outputs } of rtl.units) {
    for (const node of outputs) hints.set(node, `${name}_${outputs.length === 1 ? 'out' : roleOf(node)}`);
    for (const node of outputs) owners.set(node, name);
  }
  for (const { name, inputs } of rtl.units) {
    inputs.forEach((node, index) => suggest(node, name, '', `${name}_${'abcdefgh'[index] ?? 'in'}`));
  }
  for (const { variable, loads, reset } of rtl.registers) {
    const name = variables.get(variable)!;
    for (const { when, value } of loads) {
      suggest(value, name, 'next', value.name === variable.name ? `${name}_next` : value.name);
      suggest(when, name, 'load');
    }
    if (reset) suggest(reset.condition, name, 'reset');
  }
  for (const [name, node] of rtl.outputs) suggest(node, name, 'value');
  for (const { name, transitions } of rtl.controller?.states ?? []) {
    for (const { when } of transitions) if (when) suggest(when, name.toLowerCase(), 'test');
  }
  for (const node of logicOf(rtl).reverse()) {
    for (const operand of node.operands) suggest(operand, owners.get(node)!, roleOf(operand));
  }
  return hints;
}

/** Such as `mode_is_2`, for a port or a register that is compared with a small constant. */
function testName({ kind, operands: [a, b] }: Node, variables: ReadonlyMap<Variable, string>): string | undefined {
  if (kind !== 'eq' || b.kind !== 'constant' || b.value >= 1000n) return undefined;
  const subject = a.kind === 'input' ? a.port : a.kind === 'read' ? variables.get(a.variable) : undefined;
  return subject && `${subject}_is_${b.value}`;
}

function roleOf(node: Node): string {
  return RESULT_WORDS[node.kind] ?? (node.width === 1 ? 'flag' : 'bits');
}
