import type { Builder } from '../../ir/builder.ts';
import { isSigned, type Node } from '../../ir/node.ts';
import { bitLength, isPowerOfTwo, magnitude, mask, trailingZeros } from '../../support/bits.ts';
import { greater, hull, lesser, widthOf } from '../../support/interval.ts';
import { isConstant, join, rangeAs, smallestRange, widthAs, type Facts } from './analysis/facts.ts';
import { factorRange } from './analysis/transfer.ts';
import { splice } from './bit-runs.ts';

/** A node together with what is known of it. */
export interface Known {
  readonly node: Node;
  readonly facts: Facts;
}

/**
 * An operation on these operands, done on only the bits that can vary and extended to its old width again. It has
 * the old value whenever the facts hold, except after a division by zero.
 */
export function narrowOperation(build: Builder, { node, facts }: Known, operands: readonly Known[]): Node {
  if (isConstant(facts)) return build.constant(facts.low, node.width);
  const [a, b] = operands;
  const top = varyingWidth(facts);
  const cut = (operand: Known): Node => build.slice(operand.node, 0, top);
  const restored = (low: Node): Node => restore(build, facts, low, 0);
  switch (node.kind) {
    case 'add':
      if (operands.length > 2) return restored(build.add(cut(a), cut(b), operands[2].node));
      return withoutGates(build, 'or', a, b, true) ?? restored(build.add(cut(a), cut(b)));
    case 'sub':
      return restored(build.sub(cut(a), cut(b)));
    case 'mul':
      return restored(narrowProduct(build, node, a, b, top));
    case 'div':
    case 'rem':
      return restored(narrowDivision(build, node, a, b, top));
    case 'eq':
      return narrowEquality(build, a, b);
    case 'lt':
      return narrowLessThan(build, a, b, node.signed);
    case 'shl':
      return restored(build.shl(cut(a), unsigned(build, b)));
    case 'shr':
      return restored(narrowRightShift(build, a, b, node.signed, top));
    case 'and':
    case 'or':
    case 'xor':
      return withoutGates(build, node.kind, a, b, false) ?? narrowBitwise(build, { node, facts }, [], operands);
    case 'not':
      return narrowBitwise(build, { node, facts }, [], operands);
    case 'select':
      return narrowBitwise(build, { node, facts }, [a.node], operands.slice(1));
    case 'pick':
      return narrowBitwise(build, { node, facts }, [unsigned(build, a)], reachableCases(a.facts, operands.slice(1)));
    default: {
      const nodes = operands.map((operand) => operand.node);
      const whole = nodes.length === 0 ? node : build.make(node, node.width, nodes);
      return restored(build.slice(whole, 0, top));
    }
  }
}

/** Above this many bits a value has only constant bits, or copies of its sign. */
export function varyingWidth(facts: Facts): number {
  return facts.low < 0n ? widthOf(facts) : bitLength(mask(facts.width) ^ (facts.zeros | facts.ones));
}

/** The whole of a value, from its varying bits, which start at bit `low`. */
function restore(build: Builder, { width, ones, low: least }: Facts, varying: Node, low: number): Node {
  const body = low > 0 ? build.concat([varying, build.constant(ones, low)]) : varying;
  if (least < 0n || body.width === width) return build.resize(body, width, true);
  return build.concat([build.constant(ones >> BigInt(body.width), width - body.width), body]);
}

function unsigned(build: Builder, { node, facts }: Known): Node {
  return build.slice(node, 0, widthOf(rangeAs(facts, false)));
}

/** An operation that treats each bit of its `data` alike can drop constant bits at both ends. */
function narrowBitwise(
  build: Builder,
  { node, facts }: Known,
  controls: readonly Node[],
  data: readonly Known[],
): Node {
  const low = trailingZeros(~(facts.zeros | facts.ones));
  const width = varyingWidth(facts) - low;
  const cut = data.map((operand) => build.slice(operand.node, low, width));
  return restore(build, facts, build.make(node, width, [...controls, ...cut]), low);
}

function reachableCases(index: Facts, cases: readonly Known[]): Known[] {
  return cases.slice(0, Number(lesser(rangeAs(index, false).high, BigInt(cases.length))) + 1);
}

/** Wiring does it if at each bit one operand is known to leave the result to the other, or to decide it. */
function withoutGates(
  build: Builder,
  kind: 'and' | 'or' | 'xor',
  a: Known,
  b: Known,
  isSum: boolean,
): Node | undefined {
  const settles = (own: Facts, other: Facts): bigint => {
    if (kind === 'and') return other.ones | own.zeros;
    return kind === 'or' && !isSum ? other.zeros | own.ones : other.zeros;
  };
  const fromA = settles(a.facts, b.facts);
  const fromB = settles(b.facts, a.facts);
  const all = mask(a.node.width);
  if (fromB === all) return b.node;
  return (fromA | fromB) === all ? splice(build, fromA, a.node, b.node) : undefined;
}

function narrowProduct(build: Builder, node: Node, a: Known, b: Known, width: number): Node {
  const ranges = [a, b].map(({ facts }) => factorRange(node, facts));
  const signed = ranges.some((range) => range.low < 0n && widthOf(range) < width);
  const [x, y] = [a, b].map((factor, index) => {
    const range = ranges[index];
    return build.resize(factor.node, Math.min(widthAs(range, signed), width), range.low < 0n);
  });
  const gate = ranges.findIndex(({ low, high }) => low === 0n && high === 1n);
  if (gate < 0) return build.mul(x, y, signed, width);
  const [bit, value] = gate === 0 ? [x, y] : [y, x];
  return build.select(build.bit(bit, 0), build.resize(value, width, signed), build.constant(0, width));
}

function narrowDivision(build: Builder, node: Node, a: Known, b: Known, width: number): Node {
  const [dividend, divisor] = [a, b].map(({ facts }) => rangeAs(facts, isSigned(node)));
  if (node.kind === 'rem' && greater(-dividend.low, dividend.high) < divisor.low) return build.slice(a.node, 0, width);
  if (dividend.low >= 0n && dividend.high < 2n * divisor.low) {
    // The quotient is 0 or 1, as when a counter steps modulo its limit.
    const isBelow = narrowLessThan(build, a, b, false);
    if (node.kind === 'div') return build.resize(build.not(isBelow), width, false);
    const rest = dividend.high === divisor.low ? build.constant(0, node.width) : build.sub(a.node, b.node);
    return build.slice(build.select(isBelow, a.node, rest), 0, width);
  }
  let range = hull(dividend, divisor);
  const signed = range.low < 0n;
  // The most negative number divided by -1 needs one more bit than either.
  const mayNegate = node.kind === 'div' && divisor.low < 0n && divisor.high >= -1n;
  if (mayNegate) range = hull(range, { low: 0n, high: magnitude(dividend.low) });
  const bits = Math.min(widthOf(range), node.width);
  const [x, y] = [a, b].map((operand) => build.slice(operand.node, 0, bits));
  return build.resize(node.kind === 'div' ? build.div(x, y, signed) : build.rem(x, y, signed), width, signed);
}

function narrowEquality(build: Builder, a: Known, b: Known): Node {
  const either = join(a.facts, b.facts);
  if (isConstant(either)) return build.ones(1);
  const low = trailingZeros(~(either.zeros | either.ones));
  const width = Math.min(varyingWidth(either), widthOf(smallestRange(either))) - low;
  return build.eq(build.slice(a.node, low, width), build.slice(b.node, low, width));
}

function narrowLessThan(build: Builder, a: Known, b: Known, signed: boolean): Node {
  const [lower, upper] = [a, b].map(({ facts }) => rangeAs(facts, signed));
  // A counter that cannot pass its limit need only be tested for reaching it, unless its top bit tells.
  if (lower.high === upper.low && !isPowerOfTwo(upper.low)) return build.not(narrowEquality(build, a, b));
  const range = hull(lower, upper);
  const [x, y] = [a, b].map(({ node }) => build.slice(node, 0, widthOf(range)));
  return build.lt(x, y, range.low < 0n);
}

function narrowRightShift(build: Builder, value: Known, amount: Known, signed: boolean, width: number): Node {
  const range = rangeAs(value.facts, signed);
  const isNegative = range.low < 0n;
  const shifted = build.shr(build.slice(value.node, 0, widthOf(range)), unsigned(build, amount), isNegative);
  return build.resize(shifted, width, isNegative);
}
