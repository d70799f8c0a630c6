import { Builder } from '../ir/builder.ts';
import { reachableFrom, type Node, type Variable } from '../ir/node.ts';
import { rangeWidth } from '../support/bits.ts';
import { entryOf, flatten, range } from '../support/collections.ts';
import { invariant } from '../support/diagnostic.ts';
import { lazy } from '../support/lazy.ts';
import { rootsOf } from './logic.ts';
import type { Controller, Register, Rtl, Transition } from './rtl.ts';
import { minimizeCover, type Cube } from './two-level.ts';

/** What a signal must be in a state: 1, 0, or either. */
type Demand = boolean | undefined;

/**
 * The same design with its controller's table turned into a state register and logic. Unused codes and free signals
 * are don't-cares. A transition's condition is gated by its state, so an unknown condition harms no other state.
 * A registered signal that equals a state bit or another such signal shares its flip-flop.
 */
export function withControllerLogic(rtl: Rtl): Rtl {
  const { controller, ...datapath } = rtl;
  if (!controller) return rtl;
  const { clock, reset } = rtl;
  invariant(clock && reset, 'a controller needs a clock and a reset');
  const build = new Builder();
  const machine = new StateLogic(build, controller);

  const { decoded, stored } = deriveSignals(build, machine, controller);
  const unitEnds = flatten(rtl.units.map(({ inputs, outputs }) => [...inputs, ...outputs]));
  const copies = copyLogic(build, [...rootsOf(rtl), ...unitEnds], decoded);
  const copy = (node: Node): Node => copies.get(node)!;
  const transitions = controller.states.map((state) =>
    state.transitions.map(({ when, target }) => ({ when: when && copy(when), target })),
  );

  const resetPort = build.input(reset.port, 1);
  const condition = reset.active ? resetPort : build.not(resetPort);
  const controlRegister = (variable: Variable, value: Node, resetValue: bigint): Register => ({
    variable,
    loads: [{ when: build.ones(1), value }],
    reset: { condition, value: resetValue, asynchronous: reset.asynchronous },
    edge: clock.edge,
    role: 'control',
  });
  const nextState = range(machine.state.width).map((bit) => machine.next(machine.codeBit(bit), transitions));
  const signalRegisters = [...stored].map(([variable, demands]) =>
    controlRegister(variable, machine.next(demands, transitions), demands[0] ? 1n : 0n),
  );

  return {
    ...datapath,
    registers: [
      ...rtl.registers.map((register) => ({
        ...register,
        loads: register.loads.map(({ when, value }) => ({ when: copy(when), value: copy(value) })),
        reset: register.reset && { ...register.reset, condition: copy(register.reset.condition) },
      })),
      controlRegister(machine.state, build.concat(nextState.reverse()), controller.encoding === 'one-hot' ? 1n : 0n),
      ...signalRegisters,
    ],
    outputs: new Map([...rtl.outputs].map(([port, node]) => [port, copy(node)])),
    units: rtl.units.map((unit) => ({ ...unit, inputs: unit.inputs.map(copy), outputs: unit.outputs.map(copy) })),
    caseComments: rtl.caseComments && new Map([...rtl.caseComments].map(([node, lines]) => [copy(node), lines])),
  };
}

/** The logic that stands for each signal; or, for one that needs a flip-flop of its own, what each state demands of it. */
function deriveSignals(
  build: Builder,
  machine: StateLogic,
  { signals, states }: Controller,
): { decoded: Map<Variable, Node>; stored: Map<Variable, Demand[]> } {
  const decoded = new Map<Variable, Node>();
  const stored = new Map<Variable, Demand[]>();
  const flipFlops = lazy(() => new Map(machine.bits.map((node, bit) => [machine.codeBit(bit).join(), node])));
  const highIn = new Map<Variable, number[]>();
  states.forEach(({ high }, state) => high.forEach((variable) => entryOf(highIn, variable, () => []).push(state)));
  for (const { variable, registered, needed } of signals) {
    const demands = new Array<Demand>(states.length).fill(needed ? undefined : false);
    for (const state of needed ?? []) demands[state] = false;
    for (const state of highIn.get(variable) ?? []) demands[state] = true;
    const value = registered ? flipFlops().get(demands.join()) : machine.now(demands);
    if (value) {
      decoded.set(variable, value);
    } else {
      stored.set(variable, demands);
      flipFlops().set(demands.join(), build.read(variable));
    }
  }
  return { decoded, stored };
}

/** Bit `i` says whether state `i` demands this value. It goes by way of text, since shifting bits in is quadratic. */
function statesWith(demands: readonly Demand[], value: boolean): bigint {
  let digits = '0x0';
  let digit = 0;
  for (let state = demands.length - 1; state >= 0; state--) {
    digit = 2 * digit + Number(demands[state] === value);
    if (state % 4 > 0) continue;
    digits += '0123456789abcdef'[digit];
    digit = 0;
  }
  return BigInt(digits);
}

/** Functions of the state, each given by what it must be in every state. */
class StateLogic {
  readonly state: Variable;
  /** Of the state's code. */
  readonly bits: readonly Node[];
  private readonly oneHot: boolean;
  private readonly count: number;

  constructor(
    private readonly build: Builder,
    { encoding, states }: Controller,
  ) {
    this.oneHot = encoding === 'one-hot';
    this.count = states.length;
    // Of two one-hot states, the second is the absence of the first.
    const isPair = this.oneHot && this.count === 2;
    const width = this.oneHot && !isPair ? this.count : rangeWidth(0n, BigInt(this.count - 1));
    this.state = { name: 'state', width };
    const stored = range(width).map((bit) => build.bit(build.read(this.state), bit));
    this.bits = isPair ? [stored[0], build.not(stored[0])] : stored;
  }

  codeBit(bit: number): Demand[] {
    return range(this.count).map((state) => (this.oneHot ? state === bit : ((state >> bit) & 1) === 1));
  }

  /** The function's value in the present state. */
  now(demands: readonly Demand[]): Node {
    const { build } = this;
    if (this.oneHot) {
      const high = this.bits.filter((_, state) => demands[state] === true);
      const low = this.bits.filter((_, state) => demands[state] === false);
      return high.length <= low.length ? this.any(high) : build.not(this.any(low));
    }
    const { cubes, inverted } = minimizeCover(statesWith(demands, true), statesWith(demands, false), this.state.width);
    const products = cubes.map((cube) => this.product(cube));
    return inverted ? build.not(this.any(products)) : this.any(products);
  }

  /** The function's value in the state that follows. */
  next(demands: readonly Demand[], transitions: readonly (readonly Transition[])[]): Node {
    const outcomes = transitions.map((leaving) => this.outcome(demands, leaving));
    const conditions = new Set(outcomes.filter((outcome) => typeof outcome === 'object'));
    const always = this.now(outcomes.map((outcome) => (typeof outcome === 'object' ? false : outcome)));
    const conditional = [...conditions].map((condition) => {
      const where = outcomes.map((outcome) =>
        outcome === true || outcome === undefined ? undefined : outcome === condition,
      );
      return this.build.and(this.now(where), condition);
    });
    return this.any([always, ...conditional]);
  }

  /** What leaving one state demands: a fixed value, or the value of a condition. */
  private outcome(demands: readonly Demand[], leaving: readonly Transition[]): Demand | Node {
    if (leaving.length === 1) return demands[leaving[0].target];
    const caring = leaving.filter(({ target }) => demands[target] !== undefined);
    const last = caring.at(-1);
    if (!last) return undefined;
    if (caring.every(({ target }) => demands[target] === demands[last.target])) return demands[last.target];
    const valueAt = (target: number): Node => this.build.truth(demands[target] === true);
    return caring
      .slice(0, -1)
      .reduceRight((later, { when, target }) => this.build.select(when!, valueAt(target), later), valueAt(last.target));
  }

  private product(cube: Cube): Node {
    const { build, bits } = this;
    let product: Node | undefined;
    for (const { variable, value } of cube) {
      const literal = value ? bits[variable] : build.not(bits[variable]);
      product = product ? build.and(product, literal) : literal;
    }
    return product ?? build.ones(1);
  }

  /** A balanced tree of ORs. */
  private any(terms: readonly Node[]): Node {
    if (terms.length <= 1) return terms[0] ?? this.build.constant(0, 1);
    const half = terms.length >> 1;
    return this.build.or(this.any(terms.slice(0, half)), this.any(terms.slice(half)));
  }
}

/** Each node's copy, in which the decoded signals stand for the reads of their variables. */
function copyLogic(build: Builder, roots: readonly Node[], decoded: ReadonlyMap<Variable, Node>): Map<Node, Node> {
  const copies = new Map<Node, Node>();
  for (const node of reachableFrom(roots)) {
    build.span = node.span;
    const operands = node.operands.map((operand) => copies.get(operand)!);
    const signal = node.kind === 'read' ? decoded.get(node.variable) : undefined;
    const copy = signal ?? build.make(node, node.width, operands);
    copy.name ??= node.name;
    copies.set(node, copy);
  }
  build.span = undefined;
  return copies;
}
