import { Builder } from '../ir/builder.ts';
import { isSigned, isWiring, type Node } from '../ir/node.ts';
import { signalPiecesOf, wiringPattern } from '../ir/pieces.ts';
import { SMALLEST, type Architecture } from '../rtl/rtl.ts';
import { entryOf, range } from '../support/collections.ts';
import type { Library } from '../technology/library.ts';
import { wholeDelay, type Delay } from './arrival.ts';
import {
  measureBuffer,
  measureLogic,
  measureRegister,
  type BufferCost,
  type ModuleCost,
  type RegisterCost,
} from './measure.ts';
import { AS_MEASURED, sizedDelayNs, type Sizing } from './sizing.ts';

export const NO_COST: ModuleCost = { cellAreaUm2: 0, cells: 0, delayNs: 0, nearWires: 0, farWires: 0 };

const CARRY_CHAINS = new Set(['add', 'sub', 'lt']);
const ARITHMETIC = new Set([...CARRY_CHAINS, 'mul', 'div', 'rem']);
const BITWISE = new Set(['and', 'or', 'xor', 'not', 'select', 'mux']);

/** The cost of operations in one library. Each shape is generated in the library's cells and measured once. */
export class ModuleCosts {
  private static readonly measuredIn = new WeakMap<Library, Map<string, ModuleCost>>();

  static of(library: Library, sizing = AS_MEASURED): ModuleCosts {
    return new ModuleCosts(
      library,
      sizing,
      entryOf(ModuleCosts.measuredIn, library, () => new Map()),
    );
  }

  readonly buffer: BufferCost;
  /** The carry's delay through one bit of a ripple adder, and the delay from an operand's bit to the sum's. */
  readonly nsPerBit: number;
  /** The area that one more input adds to a bit of a multiplexer, and to a wide AND or OR. */
  readonly muxInputUm2: number;
  readonly gateInputUm2: number;
  private readonly gateNs: number;
  private readonly sumBitNs: number;
  private readonly columns = new Map<number, ModuleCost>();
  private readonly registers = new Map<boolean, RegisterCost>();

  private readonly build = new Builder();

  private constructor(
    readonly library: Library,
    readonly sizing: Sizing,
    private readonly measured: Map<string, ModuleCost>,
  ) {
    this.buffer = measureBuffer(library);
    const [narrow, wide] = [4, 12].map((width) => this.sample('add', width).delayNs);
    const gate = this.sample('or', 1);
    this.gateNs = gate.delayNs;
    this.gateInputUm2 = gate.cellAreaUm2 / 2;
    this.muxInputUm2 = this.column(4).cellAreaUm2 / 4;
    this.nsPerBit = (wide - narrow) / 8;
    this.sumBitNs = Math.max(this.nsPerBit, narrow - 2 * this.nsPerBit);
  }

  register(asynchronous: boolean): RegisterCost {
    return entryOf(this.registers, asynchronous, () => measureRegister(this.library, { asynchronous }));
  }

  /** A two-operand module of the given width. */
  private sample(kind: 'add' | 'or', width: number): ModuleCost {
    const operands = ['a', 'b'].map((name) => this.build.input(name, width));
    return this.operation(this.build.make({ kind }, width, operands), SMALLEST);
  }

  /** One node, with the constants and the wiring in its operands taken into account. */
  operation(node: Node, architecture: Architecture): ModuleCost {
    const leaves = new Map<Node, string>();
    const leafName = (leaf: Node): string | undefined =>
      isWiring(leaf) && leaf.kind !== 'slice' ? undefined : entryOf(leaves, leaf, () => `${leaves.size}:${leaf.width}`);
    const operands = node.operands.map((operand) => wiringPattern(operand, leafName));
    const style = BITWISE.has(node.kind)
      ? ''
      : architecture.adder + (node.kind === 'mul' ? architecture.multiplier : '');
    const cost = entryOf(
      this.measured,
      `${node.kind} ${isSigned(node)} ${node.width} ${style} ${operands.join(' ')}`,
      () => {
        const standIn = (part: Node): Node => {
          const name = leaves.get(part);
          return name
            ? this.build.input(name, part.width)
            : this.build.make(part, part.width, part.operands.map(standIn));
        };
        return measureLogic(
          [this.build.make(node, node.width, node.operands.map(standIn))],
          architecture,
          this.library,
        );
      },
    );
    return {
      ...cost,
      delayNs: sizedDelayNs(cost.delayNs, ARITHMETIC.has(node.kind) ? architecture.adder : 'glue', this.sizing),
    };
  }

  /** One bit of an AND-OR multiplexer. */
  column(ways: number): ModuleCost {
    if (ways === 0) return NO_COST;
    return entryOf(this.columns, ways, () => {
      const { build } = this;
      const inputs = range(ways).map((way) => ({ when: build.input(`s${way}`, 1), value: build.input(`d${way}`, 1) }));
      return this.operation(build.mux(inputs), SMALLEST);
    });
  }

  /** The delay of a wide AND or OR. */
  gateTreeNs(inputs: number): number {
    return inputs <= 1 ? 0 : this.gateNs * Math.max(1, Math.log(inputs) / Math.log(4));
  }

  /** What driving this many gates adds to the delay of a net that was measured with one or two. */
  fanoutNs(sinks: number): number {
    const { delayNs, fanout } = this.buffer;
    return sinks <= 2
      ? 0
      : sizedDelayNs((delayNs * Math.log(sinks / 2)) / Math.log(fanout / 2 + 1), 'glue', this.sizing);
  }

  /** How a node of the measured delay passes a word on. */
  delayOf(node: Node, architecture: Architecture, totalNs: number): Delay {
    if (BITWISE.has(node.kind)) return { flow: 'bitwise', totalNs, sumBitNs: totalNs };
    if (!CARRY_CHAINS.has(node.kind) || architecture.adder !== 'ripple') return wholeDelay(totalNs);
    return { flow: node.kind === 'lt' ? 'compare' : 'ripple', totalNs, sumBitNs: Math.min(totalNs, this.sumBitNs) };
  }
}

/** How far above a module's bit 0 an operand starts in each node that it takes bits of; Infinity for a control input. */
export function operandShifts(node: Node): Map<Node, number> {
  const shifts = new Map<Node, number>();
  node.operands.forEach((operand, index) => {
    for (const { base, low, at } of signalPiecesOf(operand)) {
      const shift = isControlOperand(node, index) ? Infinity : low - at;
      shifts.set(base, Math.max(shift, shifts.get(base) ?? 0));
    }
  });
  return shifts;
}

export function isControlOperand(node: Node, index: number): boolean {
  return node.kind === 'mux' ? index % 2 === 0 : node.kind === 'select' && index === 0;
}
