/**
 * The arithmetic of `ieee.fixed_pkg`. A number is an exact integer and the weight of its lowest bit, so an operation
 * loses nothing until `fit` rounds it and handles its overflow.
 */
import type { Builder } from '../../../ir/builder.ts';
import type { Node } from '../../../ir/node.ts';
import { mask } from '../../../support/bits.ts';
import { widthOf } from '../../../support/interval.ts';
import { add, bitsOf, divide, fromBits, integerIn, multiply, signedValues, subtract } from '../values/integer.ts';
import type { Operations } from '../values/operations.ts';
import { integer, type Integer } from '../values/value.ts';

/** The indexes of the highest and the lowest bit, which are their weights as powers of two. */
export interface Format {
  readonly high: number;
  readonly low: number;
}

/** `value * 2 ** low` */
export interface Scaled {
  readonly value: Integer;
  readonly low: number;
}

export interface Style {
  /** To the nearest, and halves to even. Otherwise downward. */
  readonly rounds: boolean;
  /** Otherwise the high bits are dropped. */
  readonly saturates: boolean;
}

/** What the package's operators use: its functions take others. */
export const USUAL_STYLE: Style = { rounds: true, saturates: true };
export const USUAL_GUARD_BITS = 3;

export function widthIn({ high, low }: Format): number {
  return high - low + 1;
}

/** The number in units of `2 ** low`, rounded downward. */
function inUnitsOf(build: Builder, { value, low: own }: Scaled, low: number): Integer {
  const shift = low - own;
  if (shift === 0) return value;
  const interval = { low: value.low >> BigInt(shift), high: value.high >> BigInt(shift) };
  return integerIn(interval, (width) =>
    shift > 0
      ? build.slice(bitsOf(build, value, width + shift), shift, width)
      : build.concat([bitsOf(build, value, width + shift), build.constant(0, -shift)]),
  );
}

function rounded(build: Builder, number: Scaled, low: number): Integer {
  const floor = inUnitsOf(build, number, low);
  const dropped = low - number.low;
  if (dropped <= 0) return floor;
  const bits = bitsOf(build, number.value, dropped + 1);
  const beyondHalf = dropped > 1 ? [build.not(isZero(build, build.slice(bits, 0, dropped - 1)))] : [];
  const oddOrBeyond = beyondHalf.reduce((a, b) => build.or(a, b), build.bit(bits, dropped));
  return add(build, floor, fromBits(build, build.and(build.bit(bits, dropped - 1), oddOrBeyond), false));
}

function isZero(build: Builder, bits: Node): Node {
  return build.eq(bits, build.constant(0, bits.width));
}

/** The bits of a number in a format. */
export function fit(
  build: Builder,
  number: Scaled,
  format: Format,
  signed: boolean,
  { rounds, saturates }: Style,
): Node {
  const width = widthIn(format);
  const value = (rounds ? rounded : inUnitsOf)(build, number, format.low);
  const room = signed ? signedValues(width) : { low: 0n, high: mask(width) };
  if (!saturates || (value.low >= room.low && value.high <= room.high)) return bitsOf(build, value, width);
  // The high bits tell of an overflow, which spares two comparators.
  const wide = bitsOf(build, value, Math.max(width, widthOf(value)) + 1);
  const kept = build.slice(wide, 0, width);
  const excess = build.slice(wide, width, wide.width - width);
  if (!signed) return build.select(isZero(build, excess), kept, build.ones(width));
  const fits = build.eq(excess, build.resize(build.bit(kept, width - 1), excess.width, true));
  const [least, greatest] = [room.low, room.high].map((end) => build.constant(end, width));
  return build.select(fits, kept, build.select(build.bit(wide, wide.width - 1), least, greatest));
}

/** A real, cut toward zero at the weight `2 ** low`. */
export function scaledReal(real: number, low: number): Scaled {
  let [whole, weight] = [Math.abs(real), 0];
  for (; !Number.isInteger(whole); weight--) whole *= 2;
  const magnitude = BigInt(whole) >> BigInt(low - weight);
  return { value: integer(real < 0 ? -magnitude : magnitude), low };
}

/** Both in the finer of their units. */
export function aligned(build: Builder, a: Scaled, b: Scaled): [Integer, Integer] {
  const low = Math.min(a.low, b.low);
  return [inUnitsOf(build, a, low), inUnitsOf(build, b, low)];
}

export const OPERATORS = ['+', '-', '*', '/', 'rem', 'mod'] as const;
export type Operator = (typeof OPERATORS)[number];

/** The format that holds every result, by the package's sizing rules. */
export function resultFormat(operator: Operator, a: Format, b: Format, signed: boolean): Format {
  const low = Math.min(a.low, b.low);
  switch (operator) {
    case '+':
    case '-':
      return { high: Math.max(a.high, b.high) + 1, low };
    case '*':
      return { high: a.high + b.high + 1, low: a.low + b.low };
    case '/':
      return { high: a.high - b.low + Number(signed), low: a.low - b.high - Number(!signed) };
    case 'rem':
    case 'mod':
      return { high: signed && operator === 'mod' ? b.high : Math.min(a.high, b.high), low };
  }
}

/** Exact, but for a quotient, which is cut toward zero at the weight `2 ** finest`. */
export function operate(operations: Operations, operator: Operator, a: Scaled, b: Scaled, finest: number): Scaled {
  const { build } = operations;
  if (operator === '*') return { value: multiply(build, a.value, b.value), low: a.low + b.low };
  if (operator === '/') {
    return { value: divide(operations, '/', inUnitsOf(build, a, finest + b.low), b.value), low: finest };
  }
  const [x, y] = aligned(build, a, b);
  const value =
    operator === '+' ? add(build, x, y) : operator === '-' ? subtract(build, x, y) : divide(operations, operator, x, y);
  return { value, low: Math.min(a.low, b.low) };
}
