import { evaluate } from '../../../ir/meaning.ts';
import { isSigned, type Node } from '../../../ir/node.ts';
import { mask, trailingZeros } from '../../../support/bits.ts';
import { sumBy } from '../../../support/collections.ts';
import {
  differenceRange,
  hull,
  hullOf,
  lesser,
  productRange,
  quotientRange,
  remainderRange,
  sumRange,
  widthOf,
  type Interval,
} from '../../../support/interval.ts';
import { anything, exactly, factsFrom, isConstant, join, meet, rangeAs, smallestRange, type Facts } from './facts.ts';

const FALSE = exactly(0n, 1);
const TRUE = exactly(1n, 1);

/** What is known of an operation's result, given what is known of its operands. Divisors are taken not to be zero. */
export function transfer(node: Node, operands: readonly Facts[]): Facts {
  const { width } = node;
  if (node.kind === 'input' || node.kind === 'read' || node.kind === 'opaque' || node.kind === 'mux') {
    return anything(width);
  }
  if (operands.every(isConstant)) return folded(node, operands);
  const [a, b, c] = operands;
  switch (node.kind) {
    case 'add':
      return sum(sumRange(sumRange(a, b), c ?? FALSE), a, b, c ?? FALSE);
    case 'sub':
      return sum(differenceRange(a, b), a, inverse(b), TRUE);
    case 'mul':
      return factsFrom(width, productRange(factorRange(node, a), factorRange(node, b)), lowZeros(width, a, b));
    case 'div':
      return factsFrom(width, quotientRange(rangeAs(a, node.signed), rangeAs(b, node.signed)));
    case 'rem':
      return factsFrom(width, remainderRange(rangeAs(a, node.signed), rangeAs(b, node.signed)));
    case 'and':
      return factsFrom(width, conjunctionRange(a, b), a.zeros | b.zeros, a.ones & b.ones);
    case 'or':
      return factsFrom(width, bitwiseRange(a, b), a.zeros & b.zeros, a.ones | b.ones);
    case 'xor':
      return exclusiveOr(a, b);
    case 'not':
      return inverse(a);
    case 'eq':
      return meet(a, b) ? anything(1) : FALSE;
    case 'lt':
      return lessThan(rangeAs(a, node.signed), rangeAs(b, node.signed));
    case 'shl':
      return shiftedLeft(a, placesOf(b, width));
    case 'shr':
      return shiftedRight(width, rangeAs(a, node.signed), placesOf(b, width));
    case 'select':
      return isConstant(a) ? (a.low ? b : c) : join(b, c);
    case 'pick':
      return picked(rangeAs(a, false), operands.slice(1));
    case 'concat':
      return operands.reduce(concatenation);
    case 'slice':
      return sliced(a, BigInt(node.low), width);
    case 'extend':
      return factsFrom(width, rangeAs(a, node.signed), a.zeros, a.ones);
    case 'constant':
      return exactly(node.value, width);
  }
}

function folded(node: Node, constants: readonly Facts[]): Facts {
  const values = constants.map(({ low }) => low);
  return exactly(evaluate(node, values), node.width);
}

/** The range of a multiplication's operand. One that is as wide as the product may be read either way. */
export function factorRange(product: Node, factor: Facts): Interval {
  return factor.width >= product.width ? smallestRange(factor) : rangeAs(factor, isSigned(product));
}

/** A bit of a sum is known if both operands' bits are, and the least and the greatest sum carry the same into it. */
function sum(range: Interval, a: Facts, b: Facts, carry: Facts): Facts {
  const bothKnown = (a.zeros | a.ones) & (b.zeros | b.ones);
  if (bothKnown === 0n) return factsFrom(a.width, range);
  const least = a.ones + b.ones + carry.low;
  const greatest = ~a.zeros + ~b.zeros + carry.high;
  const known = bothKnown & ~(least ^ greatest);
  return factsFrom(a.width, range, known & ~least, known & least);
}

function inverse({ width, low, high, zeros, ones }: Facts): Facts {
  return factsFrom(width, { low: ~high, high: ~low }, ones, zeros);
}

/** The zeros that end a product. */
function lowZeros(width: number, ...factors: Facts[]): bigint {
  const count = sumBy(factors, ({ zeros }) => (zeros & 1n ? trailingZeros(~zeros) : 0));
  return mask(Math.min(count, width));
}

/** Bitwise logic keeps the copies of a sign that both operands have. */
function bitwiseRange(a: Facts, b: Facts): Interval {
  if (a.low >= 0n && b.low >= 0n) return anything(a.width);
  const high = mask(widthOf(hull(rangeAs(a, true), rangeAs(b, true))) - 1);
  return { low: ~high, high };
}

function exclusiveOr(a: Facts, b: Facts): Facts {
  const zeros = (a.zeros & b.zeros) | (a.ones & b.ones);
  const ones = (a.zeros & b.ones) | (a.ones & b.zeros);
  return factsFrom(a.width, bitwiseRange(a, b), zeros, ones);
}

function conjunctionRange(a: Facts, b: Facts): Interval {
  const high = lesser(rangeAs(a, false).high, rangeAs(b, false).high);
  const signed = bitwiseRange(a, b);
  return high < signed.high - signed.low ? { low: 0n, high } : signed;
}

function lessThan(a: Interval, b: Interval): Facts {
  if (a.high < b.low) return TRUE;
  return a.low >= b.high ? FALSE : anything(1);
}

/** Shifting by more than the width does no more than shifting by the width. */
function placesOf(amount: Facts, width: number): Interval {
  const { low, high } = rangeAs(amount, false);
  return { low: lesser(low, BigInt(width)), high: lesser(high, BigInt(width)) };
}

function shiftedLeft(value: Facts, places: Interval): Facts {
  const range = productRange(smallestRange(value), { low: 1n << places.low, high: 1n << places.high });
  return factsFrom(value.width, range, lowZeros(value.width, value, exactly(1n << places.low, value.width + 1)));
}

function shiftedRight(width: number, { low, high }: Interval, places: Interval): Facts {
  return factsFrom(width, hullOf([low >> places.low, low >> places.high, high >> places.low, high >> places.high]));
}

function picked(index: Interval, cases: readonly Facts[]): Facts {
  const last = BigInt(cases.length - 1);
  return cases.slice(Number(lesser(index.low, last)), Number(lesser(index.high, last)) + 1).reduce(join);
}

function concatenation(upper: Facts, lower: Facts): Facts {
  const places = BigInt(lower.width);
  const range = sumRange({ low: upper.low << places, high: upper.high << places }, rangeAs(lower, false));
  const zeros = (upper.zeros << places) | lower.zeros;
  return factsFrom(upper.width + lower.width, range, zeros, (upper.ones << places) | lower.ones);
}

function sliced({ low, high, zeros, ones }: Facts, from: bigint, width: number): Facts {
  const all = anything(width).high;
  return factsFrom(width, { low: low >> from, high: high >> from }, (zeros >> from) & all, (ones >> from) & all);
}
