/** Exact integer arithmetic. Each result is as wide as the range that its operands' ranges allow. */
import type { Builder } from '../../../ir/builder.ts';
import type { Node } from '../../../ir/node.ts';
import { isPowerOfTwo, mask, trailingZeros } from '../../../support/bits.ts';
import { range } from '../../../support/collections.ts';
import {
  differenceRange,
  greater,
  hull,
  hullOf,
  intersection,
  productRange,
  quotientRange,
  remainderRange,
  sumRange,
  widthOf,
  type Interval,
} from '../../../support/interval.ts';
import type { Operations } from './operations.ts';
import { integer, type Integer } from './value.ts';

/** The low bits of the value in two's complement. */
export function bitsOf(build: Builder, value: Integer, width: number): Node {
  return value.node ? lowBits(build, value.node, width, value.low < 0n) : build.constant(value.low, width);
}

/** Cutting a sum or a product makes a narrower one, since a check may keep the wide one alive. */
function lowBits(build: Builder, node: Node, width: number, signed: boolean): Node {
  if (width >= node.width || !['add', 'sub', 'mul'].includes(node.kind)) return build.resize(node, width, signed);
  const operands = node.operands.map((operand) => build.slice(operand, 0, Math.min(width, operand.width)));
  return build.make(node, width, operands);
}

/** The integer that lies in `interval` and whose bits `compute` gives at the width that it is asked for. */
export function integerIn(interval: Interval, compute: (width: number) => Node): Integer {
  const { low, high } = interval;
  if (low >= high) return integer(low);
  const node = compute(widthOf(interval));
  if (node.kind !== 'constant') return { kind: 'integer', low, high, node };
  return integer(low < 0n ? BigInt.asIntN(node.width, node.value) : node.value);
}

/** What `width` bits of two's complement hold. */
export function signedValues(width: number): Interval {
  return { low: -mask(width - 1) - 1n, high: mask(width - 1) };
}

export function fromBits(build: Builder, bits: Node, signed: boolean): Integer {
  if (bits.kind === 'extend' && (signed || !bits.signed)) return fromBits(build, bits.operands[0], bits.signed);
  const interval = signed ? signedValues(bits.width) : { low: 0n, high: mask(bits.width) };
  return integerIn(interval, (width) => build.resize(bits, width, signed));
}

export function affineOf(value: Integer): NonNullable<Integer['affine']> {
  return (
    value.affine ??
    (value.node ? { atom: value, scale: 1n, offset: 0n } : { atom: value, scale: 0n, offset: value.low })
  );
}

/** `a + sign * b` */
function sum(build: Builder, a: Integer, b: Integer, sign: 1n | -1n): Integer {
  if (!a.node && !b.node) return integer(a.low + sign * b.low);
  const [x, y] = [affineOf(a), affineOf(b)];
  const offset = x.offset + sign * y.offset;
  const related = !a.node || !b.node || (x.atom.node === y.atom.node && x.atom.low < 0n === y.atom.low < 0n);
  const scale = x.scale + sign * y.scale;
  if (related && scale === 0n) return integer(offset);
  const interval = sign > 0n ? sumRange(a, b) : differenceRange(a, b);
  const result = integerIn(interval, (width) =>
    build[sign > 0n ? 'add' : 'sub'](bitsOf(build, a, width), bitsOf(build, b, width)),
  );
  if (!result.node) return result;
  if (related) return { ...result, affine: { atom: a.node ? x.atom : y.atom, scale, offset } };
  if (x.offset === 0n && y.offset === 0n) return result;
  const [first, second] = [x, y].map(({ atom, scale: factor }) => multiply(build, atom, integer(factor)));
  return { ...result, affine: { atom: sum(build, first, second, sign), scale: 1n, offset } };
}

export function add(build: Builder, a: Integer, b: Integer): Integer {
  return sum(build, a, b, 1n);
}

export function subtract(build: Builder, a: Integer, b: Integer): Integer {
  return sum(build, a, b, -1n);
}

export function multiply(build: Builder, a: Integer, b: Integer): Integer {
  if (!a.node && b.node) return multiply(build, b, a);
  if (!b.node && b.low === 1n) return a;
  const signed = a.low < 0n || b.low < 0n;
  const factor = (value: Integer): Node =>
    bitsOf(build, value, widthOf(signed ? hullOf([value.low, value.high, -1n]) : value));
  const result = integerIn(productRange(a, b), (width) => build.mul(factor(a), factor(b), signed, width));
  if (!result.node || b.node) return result;
  const { atom, scale, offset } = affineOf(a);
  return { ...result, affine: { atom, scale: scale * b.low, offset: offset * b.low } };
}

export function absolute(build: Builder, value: Integer): Integer {
  if (value.low >= 0n) return value;
  const negated = subtract(build, integer(0), value);
  if (value.high <= 0n) return negated;
  const negative = lessThan(build, value, integer(0));
  return integerIn(hullOf([0n, value.high, -value.low]), (width) =>
    build.select(negative, bitsOf(build, negated, width), bitsOf(build, value, width)),
  );
}

export type Division = '/' | 'rem' | 'mod';

/** On words of one width. `mod` takes the divisor's sign. */
export function divideWords(build: Builder, operator: Division, a: Node, b: Node, signed: boolean): Node {
  if (operator === '/') return build.div(a, b, signed);
  const top = a.width - 1;
  const power = b.kind === 'constant' && b.value > 1n && isPowerOfTwo(b.value) ? trailingZeros(b.value) : undefined;
  if (operator === 'mod' && power !== undefined && !(signed && power === top)) {
    return build.resize(build.slice(a, 0, power), a.width, false);
  }
  const remainder = build.rem(a, b, signed);
  if (operator === 'rem' || !signed) return remainder;
  const inexact = build.not(build.eq(remainder, build.constant(0, a.width)));
  const opposite = build.and(inexact, build.xor(build.bit(a, top), build.bit(b, top)));
  return build.select(opposite, build.add(remainder, b), remainder);
}

export function divide(operations: Operations, operator: Division, a: Integer, b: Integer): Integer {
  const { build } = operations;
  if (b.low <= 0n && b.high >= 0n) operations.check(build.not(equal(build, b, integer(0))), 'division by zero');
  if (b.low === 0n && b.high === 0n) return b;
  if (operator !== '/' && a.low >= 0n && a.high < b.low) return a;
  if (!a.node && !b.node) return integer(divideConstants(operator, a.low, b.low));
  const interval = divisionRange(operator, a, b);
  const common = hull(hull(a, b), interval);
  const [dividend, divisor] = [a, b].map((value) => bitsOf(build, value, widthOf(common)));
  return integerIn(interval, (width) =>
    build.slice(divideWords(build, operator, dividend, divisor, common.low < 0n), 0, width),
  );
}

function divideConstants(operator: Division, a: bigint, b: bigint): bigint {
  if (operator === '/') return a / b;
  return operator === 'rem' ? a % b : ((a % b) + b) % b;
}

function divisionRange(operator: Division, a: Interval, b: Interval): Interval {
  if (operator === '/') return quotientRange(a, b);
  if (operator === 'mod' && (a.low < 0n || b.low < 0n)) {
    return hullOf([0n, b.low < 0n ? b.low + 1n : 0n, b.high > 0n ? b.high - 1n : 0n]);
  }
  return remainderRange(a, b);
}

/** No power with a greater exponent fits any integer type, unless its base is 0, 1 or -1. */
const GREATEST_EXPONENT = 64n;

/** `limit` is applied to each product on the way, so that they stay narrow. */
export function power(
  operations: Operations,
  base: Integer,
  exponent: Integer,
  limit: (value: Integer) => Integer,
): Integer {
  const { build } = operations;
  const natural = constrain(
    operations,
    exponent,
    { low: 0n, high: greater(exponent.high, 0n) },
    'the exponent is negative',
  );
  if (!base.node && base.low === 0n) return fromBits(build, equal(build, natural, integer(0)), false);
  if (!base.node && base.low * base.low === 1n) {
    return selectInteger(build, bitsOf(build, natural, 1), base, integer(1));
  }
  const small = { low: 0n, high: GREATEST_EXPONENT };
  if (!base.node)
    return powerOfConstant(build, base.low, constrain(operations, natural, small, 'the power is too large'));
  // Of a greater exponent only the parity matters, to the bases that do not overflow.
  const alike = selectInteger(
    build,
    bitsOf(build, natural, 1),
    integer(GREATEST_EXPONENT + 1n),
    integer(GREATEST_EXPONENT),
  );
  const count = selectInteger(build, isWithin(build, natural, small), narrow(build, natural, small), alike);
  // Square and multiply, from the exponent's top bit down: no partial result exceeds the whole.
  const bits = bitsOf(build, count, widthOf(count));
  let result = integer(1);
  for (let index = bits.width - 1; index >= 0; index--) {
    const factor = selectInteger(build, build.bit(bits, index), base, integer(1));
    result = limit(multiply(build, limit(multiply(build, result, result)), factor));
  }
  return result;
}

function powerOfConstant(build: Builder, base: bigint, { low, high, node }: Integer): Integer {
  if (!node) return integer(base ** low);
  if (base === 2n) {
    return integerIn({ low: 1n << low, high: 1n << high }, (width) => build.shl(build.constant(1, width), node));
  }
  const powers = range(Number(high) + 1).map((count) => base ** BigInt(count));
  const table = (width: number): Node[] => powers.map((value) => build.constant(value, width));
  return integerIn(hullOf(powers), (width) => build.pick(node, table(width)));
}

export function selectInteger(build: Builder, condition: Node, ifTrue: Integer, ifFalse: Integer): Integer {
  if (condition.kind === 'constant') return condition.value ? ifTrue : ifFalse;
  const interval = hull(ifTrue, ifFalse);
  return integerIn(interval, (width) =>
    build.select(condition, bitsOf(build, ifTrue, width), bitsOf(build, ifFalse, width)),
  );
}

export function lessThan(build: Builder, a: Integer, b: Integer): Node {
  if (a.high < b.low || a.low >= b.high) return build.truth(a.high < b.low);
  if (!b.node && b.low === 0n) return build.bit(a.node!, a.node!.width - 1);
  const common = hull(a, b);
  return build.lt(bitsOf(build, a, widthOf(common)), bitsOf(build, b, widthOf(common)), common.low < 0n);
}

export function equal(build: Builder, a: Integer, b: Integer): Node {
  if (a.high < b.low || b.high < a.low) return build.constant(0, 1);
  if (!a.node && !b.node) return build.ones(1);
  const width = widthOf(hull(a, b));
  return build.eq(bitsOf(build, a, width), bitsOf(build, b, width));
}

export function isWithin(build: Builder, value: Integer, { low, high }: Interval): Node {
  if (low === high) return equal(build, value, integer(low));
  return build.not(build.or(lessThan(build, value, integer(low)), lessThan(build, integer(high), value)));
}

/** The value, where it is known by other means to lie in the interval. */
export function narrow(build: Builder, value: Integer, { low, high }: Interval): Integer {
  if (value.low >= low && value.high <= high) return value;
  const interval = intersection(value, { low, high });
  if (!interval) return integer(low);
  const result = integerIn(interval, (width) => bitsOf(build, value, width));
  return result.node ? { ...result, affine: affineOf(value) } : result;
}

/** The value, where it is an error for it to lie outside the interval. */
export function constrain(
  operations: Operations,
  value: Integer,
  interval: Interval,
  reason: string | (() => string),
): Integer {
  if (value.low >= interval.low && value.high <= interval.high) return value;
  operations.check(isWithin(operations.build, value, interval), typeof reason === 'string' ? reason : reason());
  return narrow(operations.build, value, interval);
}
