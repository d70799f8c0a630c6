import type { Node, Variable } from '../../ir/node.ts';
import { SMALLEST, type Register, type Unit } from '../../rtl/rtl.ts';
import { entryOf, flatten } from '../../support/collections.ts';
import { exceeded, LIMITS } from '../../support/limits.ts';
import type { Flop } from '../circuit.ts';
import { oneOf, type Way } from '../generate/multiplexer.ts';
import { generate } from '../generate/operation.ts';
import { FALSE, TRUE, nodeOf, not, type Literal, type Network, type Word } from '../logic/network.ts';
import { constantWord } from '../logic/word.ts';
import { moduleOfRegister, type Owner } from '../modules.ts';
import { SumMerger } from './merge-sums.ts';

/** Turns nodes into words of one network. */
export class Lowering {
  readonly scopes = new Map<Unit, number>();
  private readonly words = new Map<Node, Word>();
  /** The outputs of multicycle units, as logic outside them reads them. */
  private readonly bounded = new Map<Node, Word>();
  /** Selects that have no word, since they become ways of the one choice that reads them. */
  private readonly nested = new Set<Node>();
  /** What reads each node, if that is just one thing. */
  private readonly readers = new Map<Node, Node | 'root' | 'several'>();
  private readonly merger: SumMerger;

  constructor(
    private readonly network: Network,
    private readonly leafWord: (leaf: Variable | string, width: number) => Word,
    private readonly ownerOf: (node: Node) => Owner,
  ) {
    this.merger = new SumMerger(network, (node) => this.soleReader(node));
  }

  /** `nodes` are all that the roots reach, operands first. */
  lower(nodes: readonly Node[], roots: readonly Node[], registers: readonly Register[]): void {
    for (const root of roots) this.noteReader(root, 'root');
    for (const node of nodes) for (const operand of node.operands) this.noteReader(operand, node);
    for (const node of nodes) {
      if (node.kind === 'select') for (const arm of node.operands.slice(1)) this.nest(arm, this.ownerOf(node).unit);
    }
    for (const { loads } of registers) for (const { value } of loads) this.nest(value, undefined);
    for (const node of nodes) {
      if (this.nested.has(node)) continue;
      const { module, unit } = this.ownerOf(node);
      const scope = unit && isMulticycle(unit) ? entryOf(this.scopes, unit, () => this.scopes.size + 1) : 0;
      this.network.origin = { module, span: node.span, scope };
      const word = this.logicOf(node, unit);
      this.words.set(node, word);
      this.checkSize();
      if (scope > 0 && unit!.outputs.includes(node)) this.bounded.set(node, this.behindBoundary(word));
    }
  }

  /** The node's bits, as read from within `unit` or from outside all units. */
  wordOf(node: Node, unit?: Unit): Word {
    const inside = unit !== undefined && unit === this.ownerOf(node).unit;
    return (inside ? undefined : this.bounded.get(node)) ?? this.words.get(node)!;
  }

  flopsOf(register: Register, outputs: Word): Flop[] {
    const { network } = this;
    const { variable, reset, edge } = register;
    const origin = { module: moduleOfRegister(register), span: variable.span, scope: 0 };
    network.origin = origin;
    const condition = reset ? this.wordOf(reset.condition)[0] : FALSE;
    const resetValue = constantWord(reset?.value ?? 0n, variable.width);
    const data = this.nextValue(register, reset?.asynchronous ? FALSE : condition, resetValue);
    this.checkSize();
    const initial = variable.initial === undefined ? resetValue : constantWord(variable.initial, variable.width);
    return outputs.map((output, bit) => ({
      name: variable.width > 1 ? `${variable.name}_${bit}` : variable.name,
      output,
      data: data[bit],
      edge,
      asynchronous:
        reset?.asynchronous && condition !== FALSE ? { condition, value: resetValue[bit] === TRUE ? 1 : 0 } : undefined,
      initial: initial[bit] === TRUE ? 1 : 0,
      origin,
    }));
  }

  /** A synchronous reset is one more way, which costs a gate in each enable instead of in each bit. */
  private nextValue({ variable, loads }: Register, resetting: Literal, resetValue: Word): Word {
    const { network } = this;
    const { width } = variable;
    const enables = loads.map(({ when }) => this.wordOf(when)[0]);
    const ways = flatten(loads.map(({ value }, at) => this.waysOf(value, network.and(not(resetting), enables[at]))));
    ways.push(
      { when: network.and(not(resetting), not(network.any(enables))), value: this.leafWord(variable, width) },
      { when: resetting, value: resetValue },
    );
    return oneOf(network, ways, width);
  }

  private logicOf(node: Node, unit: Unit | undefined): Word {
    if (node.kind === 'input') return this.leafWord(node.port, node.width);
    if (node.kind === 'read') return this.leafWord(node.variable, node.width);
    if (node.kind === 'select' && node.operands.some((operand) => this.nested.has(operand))) {
      return oneOf(this.network, this.waysOf(node, TRUE, unit), node.width);
    }
    const operands = node.operands.map((operand) => this.wordOf(operand, unit));
    const architecture = unit?.architecture ?? SMALLEST;
    return this.merger.merged(node, operands, generate(this.network, node, operands, architecture), architecture);
  }

  /** The node's only reader, unless the edge of a multicycle unit lies between the two. */
  private soleReader(node: Node): Node | undefined {
    const reader = this.readers.get(node)!;
    if (typeof reader === 'string') return undefined;
    const from = this.ownerOf(node).unit;
    const to = this.ownerOf(reader).unit;
    return from === to || !(isMulticycle(from) || isMulticycle(to)) ? reader : undefined;
  }

  /** The values that a tree of selects can take while `enable` is 1, each with its own enable. */
  private waysOf(root: Node, enable: Literal, unit?: Unit): Way[] {
    const ways: Way[] = [];
    for (const waiting = [{ node: root, when: enable }]; waiting.length > 0;) {
      const { node, when } = waiting.pop()!;
      if (this.words.has(node)) {
        ways.push({ when, value: this.wordOf(node, unit) });
        continue;
      }
      const [condition] = this.wordOf(node.operands[0], unit);
      waiting.push({ node: node.operands[2], when: this.network.and(when, not(condition)) });
      waiting.push({ node: node.operands[1], when: this.network.and(when, condition) });
    }
    return ways;
  }

  private checkSize(): void {
    const { size, origin } = this.network;
    if (size > LIMITS.gates) exceeded('gates', 'gates', origin.span, 'build it in parts, or share units with --units');
  }

  private noteReader(node: Node, reader: Node | 'root'): void {
    this.readers.set(node, this.readers.has(node) ? 'several' : reader);
  }

  /** Nests a value of a choice in `unit`, if it is a select of that unit which nothing else reads. */
  private nest(value: Node, unit: Unit | undefined): void {
    const isPrivate = value.kind === 'select' && this.readers.get(value) !== 'several';
    if (isPrivate && this.ownerOf(value).unit === unit) this.nested.add(value);
  }

  /** A bit that the unit only passes on gets a second boundary, whose inner one becomes a buffer of the unit's own. */
  private behindBoundary(word: Word): Word {
    const { network } = this;
    const isOwn = (bit: Literal): boolean => network.origins[nodeOf(bit)].scope === network.origin.scope;
    return word.map((bit) => network.boundary(isOwn(bit) ? bit : network.boundary(bit)));
  }
}

function isMulticycle(unit: Unit | undefined): boolean {
  return unit !== undefined && unit.cycles > 1;
}
