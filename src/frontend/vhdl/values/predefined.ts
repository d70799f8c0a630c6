import type { Interval } from '../../../support/interval.ts';
import { BOOLEAN } from '../semantics/predefined-types.ts';
import { invalid, unsupported } from '../semantics/problems.ts';
import type { Type } from '../semantics/types.ts';
import { elementsOf, pickValue } from './array.ts';
import { relate, RELATIONS, valuesEqual, valuesOrdered, type Relation } from './compare.ts';
import { absolute, add, constrain, divide, fromBits, multiply, power, subtract } from './integer.ts';
import { constantInteger, type Operations } from './operations.ts';
import {
  bit,
  integer,
  real,
  vector,
  type ArrayValue,
  type Bit,
  type Integer,
  type Real,
  type Value,
  type Vector,
  type Word,
} from './value.ts';
import {
  invert,
  lengthOf,
  logical,
  reduce,
  repeatBit,
  shiftEitherWay,
  type Fill,
  type LogicalOperator,
} from './word.ts';

/** The shift operators: whether each goes left, and what enters. */
export const SHIFTS: Readonly<Record<string, { readonly left: boolean; readonly fill: Fill }>> = {
  sll: { left: true, fill: 'zero' },
  srl: { left: false, fill: 'zero' },
  sla: { left: true, fill: 'edge' },
  sra: { left: false, fill: 'edge' },
  rol: { left: true, fill: 'rotate' },
  ror: { left: false, fill: 'rotate' },
};

export interface Operation {
  readonly operator: string;
  readonly operandType: Type;
  readonly resultType: Type;
  /** The range of the result's base type, if that is an integer or physical type. */
  readonly base?: Interval;
}

/** Every predefined operator but `&`. */
export function applyOperator(operations: Operations, operation: Operation, [a, b]: readonly Value[]): Value {
  const { build } = operations;
  const { operator, operandType, resultType, base } = operation;
  if (resultType === BOOLEAN.type && RELATIONS.includes(operator as Relation)) {
    const same = (x: Value, y: Value): Bit['node'] => valuesEqual(operations, x, y);
    return bit(relate(build, operator as Relation, a, b, same, (x, y) => valuesOrdered(operations, operandType, x, y)));
  }
  if (operator === 'minimum' || operator === 'maximum') {
    return extreme(operations, operator, resultType, b ? [a, b] : elementsOf(build, a as ArrayValue));
  }
  if (a.kind === 'bit' || a.kind === 'vector') return onWords(operations, operator, a, b);
  const numbers = [a, b].filter((operand) => operand !== undefined) as (Integer | Real)[];
  const limit = (value: Integer): Integer =>
    constrain(operations, value, base!, () => `the result of \`${operator}\` overflows`);
  if (numbers.every(({ kind }) => kind === 'integer')) {
    return limit(onIntegers(operations, operator, numbers as Integer[], limit));
  }
  const reals = numbers.map((number) => realOf(operations, number));
  const result = onReals(operator, reals);
  if (!Number.isFinite(result)) invalid(`the result of \`${operator}\` is not a number`, build.span);
  return base ? limit(roundToInteger(operations, result)) : real(result);
}

function extreme(operations: Operations, operator: 'minimum' | 'maximum', type: Type, values: readonly Value[]): Value {
  const { build } = operations;
  if (values.length === 0) unsupported(`the ${operator} of a null array is`, build.span, 'test its length first');
  return values.reduce((best, next) => {
    const [less, more] = operator === 'minimum' ? [next, best] : [best, next];
    return pickValue(operations, fromBits(build, valuesOrdered(operations, type, less, more), false), [best, next]);
  });
}

export function realOf(operations: Operations, number: Integer | Real): number {
  return number.kind === 'real'
    ? number.value
    : Number(constantInteger(operations, number, 'an integer that becomes a `real`'));
}

/** Halves go away from zero, with a warning where a simulator that rounds them to the even integer would differ. */
export function roundToInteger(operations: Operations, value: number): Integer {
  if (Math.abs(value) % 2 === 0.5) {
    const message =
      'this lies halfway between two integers and is rounded away from zero; a simulator may take the even one';
    operations.remark('warning', message, 'choose with `round`, `floor` or `ceil` from `math_real`');
  }
  return integer(Math.sign(value) * Math.round(Math.abs(value)));
}

/** A logical operator on two arrays, or on an array and one bit, which then applies to every element. */
export function logicalOnMixed(
  { build }: Operations,
  operator: LogicalOperator,
  a: Bit | Vector,
  b: Bit | Vector,
): Word {
  const spread = (word: Bit | Vector, other: Word): Word =>
    word.kind === 'bit' && a.kind !== b.kind ? repeatBit(build, word, lengthOf(other)) : word;
  return logical(build, operator, spread(a, b), spread(b, a));
}

function onWords(operations: Operations, operator: string, a: Bit | Vector, b: Value | undefined): Value {
  const { build } = operations;
  const array = a.kind === 'vector' ? a : b?.kind === 'vector' ? b : undefined;
  const result = (word: Word): Value => (array ? vector(word, array.bounds) : bit(word.node!));
  if (operator === 'not') return result(invert(build, a));
  if (!b) return bit(reduce(build, operator as LogicalOperator, a).node!);
  if (b.kind !== 'integer') {
    return result(logicalOnMixed(operations, operator as LogicalOperator, a, b as Bit | Vector));
  }
  const { left, fill } = SHIFTS[operator];
  return result(shiftEitherWay(operations, a, b, left, [fill, fill]));
}

function onIntegers(
  operations: Operations,
  operator: string,
  [a, b]: readonly Integer[],
  limit: (value: Integer) => Integer,
): Integer {
  const { build } = operations;
  switch (operator) {
    case '+':
      return b ? add(build, a, b) : a;
    case '-':
      return b ? subtract(build, a, b) : subtract(build, integer(0), a);
    case '*':
      return multiply(build, a, b);
    case '**':
      return power(operations, a, b, limit);
    case '/':
    case 'mod':
    case 'rem':
      return divide(operations, operator, a, b);
    default:
      return absolute(build, a);
  }
}

function onReals(operator: string, [a, b]: readonly number[]): number {
  switch (operator) {
    case '+':
      return a + (b ?? 0);
    case '-':
      return b === undefined ? -a : a - b;
    case '*':
      return a * b;
    case '/':
      return a / b;
    case '**':
      return a ** b;
    default:
      return Math.abs(a);
  }
}
