import { reachableFrom, type Node, type Variable } from '../ir/node.ts';
import { rootsOf } from '../rtl/logic.ts';
import { portName } from '../rtl/names.ts';
import type { Architecture, Register, Rtl, Unit } from '../rtl/rtl.ts';
import { entryOf, range } from '../support/collections.ts';
import type { Circuit, Flop } from './circuit.ts';
import { oneOf, type Way } from './generate/multiplexer.ts';
import { generate } from './generate/operation.ts';
import { FALSE, Network, TRUE, isConstant, nodeOf, not, type Literal, type Word } from './logic/network.ts';
import { constantWord } from './logic/word.ts';
import { moduleOfRegister, ownersOf, type Owner } from './modules.ts';
import { redundantFlops, withoutUnobservedFlops, type StandIn } from './prune-flops.ts';

const SMALLEST: Architecture = { adder: 'ripple', multiplier: 'array' };

/** From this width on, working out one enable for each way costs less than nesting multiplexers in every bit. */
const FLAT_CHOICE_BITS = 3;

/** RTL without a controller table, as bits. No flip-flop is left that is constant, a copy or unobserved. */
export function lowerRtl(rtl: Rtl): Circuit {
  const circuit = lowerWith(rtl, new Map());
  const standIns = redundantFlops(circuit);
  // Generators shape their logic around constant and repeated bits, so it pays to run them again.
  return standIns.size === 0 ? circuit : lowerWith(rtl, standIns);
}

/** Combinational logic by itself: each leaf is an input port, and one output port has every computed bit. */
export function lowerLogic(outputs: readonly Node[], architecture: Architecture): Circuit {
  const network = new Network();
  const leaves = new Map<Variable | string, Word>();
  const unit: Unit = { name: 'logic', inputs: [], outputs, architecture, cycles: 1 };
  const lowering = new Lowering(
    network,
    (leaf, width) => entryOf(leaves, leaf, () => sources(network, width)),
    () => ({ module: unit.name, unit }),
  );
  lowering.lower(outputs, []);
  const bits = new Set(outputs.flatMap((output) => lowering.wordOf(output)));
  const computed = [...bits].filter((bit) => bit & 1 || network.kinds[nodeOf(bit)] !== 'source');
  return {
    network,
    ports: [
      { name: 'in', direction: 'in', bits: [...leaves.values()].flat() },
      { name: 'out', direction: 'out', bits: computed.filter((bit) => !isConstant(bit)) },
    ],
    flops: [],
    multicycle: new Map(),
  };
}

function sources(network: Network, width: number): Word {
  return range(width).map(() => network.source());
}

/** Sources are made first and in one order, so that a flip-flop has the same output on every run. */
function lowerWith(rtl: Rtl, standIns: ReadonlyMap<Literal, StandIn>): Circuit {
  const network = new Network();
  const leaves = new Map<Variable | string, Word>();
  for (const { name, direction, type } of rtl.ports) {
    if (direction === 'in') leaves.set(name, sources(network, type.bits));
  }
  const stored = rtl.registers.map(({ variable }) => {
    const outputs = sources(network, variable.width);
    const read = (output: Literal): Literal => {
      const standIn = standIns.get(output);
      return standIn ? standIn.output ^ standIn.inverted : output;
    };
    leaves.set(variable, outputs.map(read));
    return outputs;
  });

  const owners = ownersOf(rtl);
  const lowering = new Lowering(
    network,
    (leaf) => leaves.get(leaf)!,
    (node) => owners.get(node)!,
  );
  lowering.lower(rootsOf(rtl), rtl.registers);
  return withoutUnobservedFlops({
    network,
    ports: rtl.ports.map((port) => ({
      name: portName(port),
      direction: port.direction,
      bits: port.direction === 'in' ? leaves.get(port.name)! : lowering.wordOf(rtl.outputs.get(port.name)!),
    })),
    flops: rtl.registers.flatMap((register, index) => lowering.flopsOf(register, stored[index])),
    clock: rtl.clock && leaves.get(rtl.clock.port)![0],
    multicycle: new Map([...lowering.scopes].map(([unit, scope]) => [scope, unit])),
  });
}

/** Turns nodes into words of one network. */
class Lowering {
  readonly scopes = new Map<Unit, number>();
  private readonly words = new Map<Node, Word>();
  /** The outputs of multicycle units, as logic outside them reads them. */
  private readonly bounded = new Map<Node, Word>();
  /** Selects that have no word, since they become ways of the one choice that reads them. */
  private nested = new Set<Node>();

  constructor(
    private readonly network: Network,
    private readonly leafWord: (leaf: Variable | string, width: number) => Word,
    private readonly ownerOf: (node: Node) => Owner,
  ) {}

  lower(roots: readonly Node[], registers: readonly Register[]): void {
    const nodes = reachableFrom(roots);
    this.nested = this.nestedSelects(nodes, roots, registers);
    for (const node of nodes) {
      if (this.nested.has(node)) continue;
      const { module, unit } = this.ownerOf(node);
      const scope = unit && unit.cycles > 1 ? entryOf(this.scopes, unit, () => this.scopes.size + 1) : 0;
      this.network.origin = { module, span: node.span, scope };
      const word = this.logicOf(node, unit);
      this.words.set(node, word);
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

  /** A wide register takes its reset as one more way, which costs a gate in each enable instead of in each bit. */
  private nextValue({ variable, loads }: Register, resetting: Literal, resetValue: Word): Word {
    const { network } = this;
    const { width } = variable;
    const folded = width >= FLAT_CHOICE_BITS ? resetting : FALSE;
    const enables = loads.map(({ when }) => this.wordOf(when)[0]);
    const ways = [
      ...loads.flatMap(({ value }, index) => this.waysOf(value, network.and(not(folded), enables[index]))),
      { when: network.and(not(folded), not(network.any(enables))), value: this.leafWord(variable, width) },
      { when: folded, value: resetValue },
    ];
    const chosen = oneOf(network, ways, width);
    return folded === resetting ? chosen : chosen.map((bit, index) => network.mux(resetting, resetValue[index], bit));
  }

  private logicOf(node: Node, unit: Unit | undefined): Word {
    if (node.kind === 'input') return this.leafWord(node.port, node.width);
    if (node.kind === 'read') return this.leafWord(node.variable, node.width);
    if (node.operands.some((operand) => this.nested.has(operand))) {
      return oneOf(this.network, this.waysOf(node, TRUE, unit), node.width);
    }
    const operands = node.operands.map((operand) => this.wordOf(operand, unit));
    return generate(this.network, node, operands, unit?.architecture ?? SMALLEST);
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

  private nestedSelects(nodes: readonly Node[], roots: readonly Node[], registers: readonly Register[]): Set<Node> {
    const readers = new Map<Node, number>();
    for (const node of [...roots, ...nodes.flatMap(({ operands }) => operands)]) {
      readers.set(node, (readers.get(node) ?? 0) + 1);
    }
    const nests = (node: Node, unit: Unit | undefined): boolean =>
      node.kind === 'select' &&
      node.width >= FLAT_CHOICE_BITS &&
      readers.get(node) === 1 &&
      this.ownerOf(node).unit === unit;
    const selects = nodes.filter(({ kind }) => kind === 'select');
    return new Set([
      ...selects.flatMap((select) => select.operands.filter((arm) => nests(arm, this.ownerOf(select).unit))),
      ...registers.flatMap(({ loads }) => loads.map(({ value }) => value)).filter((value) => nests(value, undefined)),
    ]);
  }

  /** A bit that the unit only passes on gets a second boundary, whose inner one becomes a buffer of the unit's own. */
  private behindBoundary(word: Word): Word {
    const { network } = this;
    const isOwn = (bit: Literal): boolean => network.origins[nodeOf(bit)].scope === network.origin.scope;
    return word.map((bit) => network.boundary(isOwn(bit) ? bit : network.boundary(bit)));
  }
}
