import type { Builder } from '../../../ir/builder.ts';
import type { Node } from '../../../ir/node.ts';
import { entryOf, maxOf } from '../../../support/collections.ts';
import {
  differenceRange,
  productRange,
  scaledRange,
  sumRange,
  widthOf,
  type Interval,
} from '../../../support/interval.ts';
import { roughDelay } from '../analysis/depth.ts';
import { widthAs } from '../analysis/facts.ts';
import { shiftedLeft } from '../bit-runs.ts';
import { combineEarliestFirst } from '../earliest-first.ts';
import type { Addend, Value } from './addend.ts';

/** A number in hardware, wide enough for its range, and signed if that goes below zero. */
export interface Quantity {
  readonly node: Node;
  readonly range: Interval;
  /** In adder delays. */
  readonly arrival: number;
  /** Set if it is a multiple of one other quantity, whose range then bounds it more tightly than its operands' do. */
  readonly multiple?: { readonly of: Interval; readonly weight: bigint };
}

interface Operand extends Quantity {
  readonly shift: number;
  readonly negative: boolean;
}

/** Builds sums of addends as adders of exact width: in a tree of least height, or else in a chain. */
export class AdderTrees {
  private readonly built = new Map<Value, Quantity>();

  constructor(
    private readonly build: Builder,
    private readonly balanced: boolean,
    private readonly leafOf: (node: Node, signed: boolean) => Quantity,
  ) {}

  /** The low `width` bits of the addends' total plus a constant. */
  total(addends: readonly Addend[], constant: bigint, width: number): Node {
    const operands = addends.map((addend) => this.operandOf(addend));
    if (constant !== 0n || operands.length === 0) operands.push(this.constantOperand(constant));
    return this.placed(this.positive(this.added(operands)), 0, width);
  }

  private operandOf({ value, shift, negative }: Addend): Operand {
    return { ...entryOf(this.built, value, () => this.quantityOf(value)), shift, negative };
  }

  private constantOperand(value: bigint): Operand {
    const range = { low: value, high: value };
    return { node: this.build.constant(value, widthOf(range)), range, arrival: 0, shift: 0, negative: false };
  }

  private quantityOf(value: Value): Quantity {
    switch (value.kind) {
      case 'constant':
        return this.constantOperand(value.value);
      case 'leaf':
        return asOwnMultiple(this.leafOf(value.node, value.signed));
      case 'sum':
        return asOwnMultiple(this.positive(this.added(value.addends.map((addend) => this.operandOf(addend)))));
      case 'product':
        return asOwnMultiple(
          this.product(value.factors.map((factor) => this.operandOf({ value: factor, shift: 0, negative: false }))),
        );
    }
  }

  private product(factors: readonly Operand[]): Quantity {
    const signed = factors.some(({ range }) => range.low < 0n);
    const [a, b] = factors.map((factor) => this.placed(factor, 0, widthAs(factor.range, signed)));
    const range = productRange(factors[0].range, factors[1].range);
    const node = this.build.mul(a, b, signed, widthOf(range));
    return { node, range, arrival: maxOf(factors, ({ arrival }) => arrival) + roughDelay(node) };
  }

  private added(all: readonly Operand[]): Operand {
    // Up to half of the operands, if they are single bits, ride on the adders' carry inputs.
    const carries = all.filter(isCarry).sort((a, b) => b.arrival - a.arrival);
    carries.splice(0, carries.length - ((all.length - 1) >> 1));
    const riding = new Set(carries);
    const operands = all.filter((operand) => !riding.has(operand));
    let addersLeft = operands.length - 1;
    const combine = (a: Operand, b: Operand): Operand => {
      const carry = carries.at(-1);
      const isDue = carry && (addersLeft-- <= carries.length || carry.arrival <= Math.max(a.arrival, b.arrival));
      const fits = !a.negative && !b.negative && Math.min(a.shift, b.shift) === 0;
      return this.adder(a, b, isDue && fits ? carries.pop() : undefined);
    };
    const sum = this.balanced ? combineEarliestFirst(operands, byArrivalThenSize, combine) : operands.reduce(combine);
    return carries.reduce((total, carry) => this.adder(total, carry), sum);
  }

  private adder(first: Operand, second: Operand, carry?: Operand): Operand {
    const [a, b] = first.negative && !second.negative ? [second, first] : [first, second];
    const subtracts = a.negative !== b.negative;
    const shift = Math.min(a.shift, b.shift);
    const [scaleA, scaleB] = [a, b].map((operand) => 1n << BigInt(operand.shift - shift));
    let range = (subtracts ? differenceRange : sumRange)(scaledRange(a.range, scaleA), scaledRange(b.range, scaleB));
    let multiple: Quantity['multiple'];
    if (carry) range = sumRange(range, carry.range);
    else if (a.multiple && a.multiple.of === b.multiple?.of) {
      const weight = a.multiple.weight * scaleA + b.multiple.weight * (subtracts ? -scaleB : scaleB);
      multiple = { of: a.multiple.of, weight };
      range = scaledRange(multiple.of, weight);
    }
    const [x, y] = [a, b].map((operand) => this.placed(operand, shift, widthOf(range)));
    const node = subtracts ? this.build.sub(x, y) : this.build.add(x, y, carry && this.placed(carry, 0, 1));
    const arrival = Math.max(a.arrival, b.arrival, carry?.arrival ?? 0) + 1;
    return { node, range, arrival, multiple, shift, negative: a.negative };
  }

  private positive(operand: Operand): Operand {
    return operand.negative ? this.adder({ ...this.constantOperand(0n), shift: operand.shift }, operand) : operand;
  }

  /** `width` bits of an operand, from the bit of weight 2^`from` up. */
  private placed({ node, range, shift }: Operand, from: number, width: number): Node {
    return this.build.resize(shiftedLeft(this.build, node, shift - from), width, range.low < 0n);
  }
}

function asOwnMultiple(quantity: Quantity): Quantity {
  return { ...quantity, multiple: quantity.multiple ?? { of: { ...quantity.range }, weight: 1n } };
}

function isCarry({ range, shift, negative }: Operand): boolean {
  return !negative && shift === 0 && range.low >= 0n && range.high === 1n;
}

/** Adding the small to the small keeps adders narrow. */
function byArrivalThenSize(a: Operand, b: Operand): number {
  return a.arrival - b.arrival || a.shift + a.node.width - (b.shift + b.node.width);
}
