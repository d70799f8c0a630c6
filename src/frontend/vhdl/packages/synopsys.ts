/**
 * std_logic_arith and its companions. They differ from numeric_std: signed and unsigned operands mix, shrinking keeps
 * the low bits, and an integer is cut to the vector's width even for a comparison.
 */
import type { Builder } from '../../../ir/builder.ts';
import type { Node } from '../../../ir/node.ts';
import {
  BOOLEAN,
  boundedSubtype,
  INTEGER,
  STD_LOGIC,
  STD_LOGIC_VECTOR,
  STD_ULOGIC,
  vectorOf,
} from '../semantics/predefined-types.ts';
import { invalid } from '../semantics/problems.ts';
import type { Subtype } from '../semantics/types.ts';
import { relateIntegers, RELATIONS, type Relation } from '../values/compare.ts';
import { bitsOf, fromBits, signedValues } from '../values/integer.ts';
import { lengthFrom, type Operations } from '../values/operations.ts';
import { bit, vector, type Bit, type Integer, type Vector } from '../values/value.ts';
import { isUnknown, lengthOf, LOGICAL_OPERATORS, reduce, shift, warnOfDontCare, wordFrom } from '../values/word.ts';
import {
  anyUnknown,
  arithmeticResult,
  magnitude,
  negated,
  operandBits,
  operandValue,
  sumOf,
  toInteger,
  type Operand,
} from './arithmetic.ts';
import type { Package } from './package.ts';
import { logicBit } from './std-logic-1164.ts';

/** An operand's type, and whether it reads as two's complement. */
interface Side {
  readonly subtype: Subtype;
  readonly signed: boolean;
}

const NUMBER: Side = { subtype: INTEGER, signed: true };
const CARRY: Side = { subtype: STD_ULOGIC, signed: false };

export function declareArith(into: Package): void {
  const [unsigned, signed] = [false, true].map((isSigned): Side => ({
    subtype: vectorOf(isSigned ? 'signed' : 'unsigned', into.name, STD_LOGIC),
    signed: isSigned,
  }));
  into.type(boundedSubtype('small_int', into.name, INTEGER.type, 0n, 1n));
  for (const own of [unsigned, signed]) {
    into.type(own.subtype);
    declareOperators(into, own, [own.subtype, STD_LOGIC_VECTOR], unsigned.subtype);
  }
  for (const pair of [
    [unsigned, signed],
    [signed, unsigned],
  ]) {
    declarePair(into, pair, [signed.subtype, STD_LOGIC_VECTOR]);
  }
  into.function('conv_integer', { arg: INTEGER }, INTEGER, (_, value: Integer) => value);
  into.function('conv_integer', { arg: STD_ULOGIC }, INTEGER, (operations, value: Bit) =>
    toInteger(operations, value, false),
  );
  const targets = {
    conv_unsigned: unsigned.subtype,
    conv_signed: signed.subtype,
    conv_std_logic_vector: STD_LOGIC_VECTOR,
  };
  for (const [name, target] of Object.entries(targets)) {
    for (const source of [NUMBER, unsigned, signed, CARRY]) declareResize(into, name, source, target);
  }
  declareResize(into, 'ext', { subtype: STD_LOGIC_VECTOR, signed: false }, STD_LOGIC_VECTOR);
  declareResize(into, 'sxt', { subtype: STD_LOGIC_VECTOR, signed: true }, STD_LOGIC_VECTOR);
}

/** std_logic_unsigned and std_logic_signed. */
export function declareVectorArithmetic(into: Package, signed: boolean): void {
  declareOperators(into, { subtype: STD_LOGIC_VECTOR, signed }, [STD_LOGIC_VECTOR], STD_LOGIC_VECTOR);
}

export function declareMisc(into: Package): void {
  for (const operator of LOGICAL_OPERATORS) {
    into.function(`${operator}_reduce`, { arg: STD_LOGIC_VECTOR }, STD_ULOGIC, ({ build }, value: Vector) =>
      logicBit(reduce(build, operator, value)),
    );
  }
}

function declareResize(into: Package, name: string, { subtype, signed }: Side, target: Subtype): void {
  into.function(name, { arg: subtype, size: INTEGER }, target, (operations, value: Operand, size: Integer) => {
    const { build } = operations;
    const width = lengthFrom(operations, size);
    return width === 0
      ? vector({})
      : arithmeticResult(build, [value], width, () => operandBits(build, value, signed, width));
  });
}

function declareOperators(into: Package, own: Side, results: readonly Subtype[], count: Subtype): void {
  const { subtype: array, signed } = own;
  for (const pair of [
    [own, own],
    [own, NUMBER],
    [NUMBER, own],
    [own, CARRY],
    [CARRY, own],
  ]) {
    declarePair(into, pair, results);
  }
  for (const result of results) {
    into.operator('+', [array], result, (_, value: Vector) => value);
    if (signed) into.operator('-', [array], result, ({ build }, value: Vector) => negated(build, value));
    if (signed) into.operator('abs', [array], result, ({ build }, value: Vector) => magnitude(build, value));
  }
  for (const name of ['shl', 'shr']) {
    into.function(name, { arg: array, count }, array, (operations, value: Vector, places: Vector) => {
      const { build } = operations;
      if (isUnknown(places)) return vector(wordFrom(build, 'X'.repeat(lengthOf(value))));
      const fill = signed && name === 'shr' ? 'edge' : 'zero';
      return vector(shift(operations, value, operandValue(build, places, false), name === 'shl', fill));
    });
  }
  into.function('conv_integer', { arg: array }, INTEGER, (operations, value: Vector) => {
    const most = signed ? 32 : 31;
    if (lengthOf(value) > most) {
      operations.remark('warning', `\`conv_integer\` takes at most ${most} bits; a simulator stops here`);
    }
    return toInteger(operations, value, signed);
  });
}

function declarePair(into: Package, sides: readonly Side[], results: readonly Subtype[]): void {
  const pair = sides.map(({ subtype }) => subtype);
  for (const result of results) {
    for (const operator of ['+', '-'] as const) {
      into.operator(operator, pair, result, ({ build }, ...operands: Operand[]) =>
        sum(build, operator, operands, sides),
      );
    }
    if (areVectors(sides)) {
      into.operator('*', pair, result, ({ build }, ...operands: Operand[]) => product(build, operands, sides));
    }
  }
  for (const relation of sides.includes(CARRY) ? [] : RELATIONS) {
    into.operator(relation, pair, BOOLEAN, (operations, ...operands: Operand[]) =>
      comparison(operations, relation, operands, sides),
    );
  }
}

function areVectors(sides: readonly Side[]): boolean {
  return sides.every((side) => side !== NUMBER && side !== CARRY);
}

/** With `mixing`, an unsigned vector gains a sign bit when it meets something signed. */
function widthsOf(operands: readonly Operand[], sides: readonly Side[], mixing = true): number[] {
  const gains = (index: number): boolean => mixing && !sides[index].signed && sides[1 - index].signed;
  return operands.map((operand, index) => (operand.kind === 'vector' ? lengthOf(operand) + Number(gains(index)) : 0));
}

function sum(build: Builder, operator: '+' | '-', operands: readonly Operand[], sides: readonly Side[]): Vector {
  const signs = sides.map(({ signed }) => signed);
  const result = sumOf(build, operator, operands, signs, Math.max(...widthsOf(operands, sides, areVectors(sides))));
  // With a number, a plain vector keeps its index range.
  const plain = sides.findIndex(({ subtype }) => subtype === STD_LOGIC_VECTOR);
  return plain < 0 || areVectors(sides) ? result : vector(result, (operands[plain] as Vector).bounds);
}

function product(build: Builder, operands: readonly Operand[], sides: readonly Side[]): Vector {
  const widths = widthsOf(operands, sides);
  const factor = (index: number): Node => operandBits(build, operands[index], sides[index].signed, widths[index]);
  const signed = sides.some((side) => side.signed);
  return arithmeticResult(build, operands, widths[0] + widths[1], () => build.mul(factor(0), factor(1), signed));
}

function comparison(
  operations: Operations,
  relation: Relation,
  operands: readonly Operand[],
  sides: readonly Side[],
): Bit {
  const { build } = operations;
  if (anyUnknown(operands)) return unknownComparison(operations, relation, operands);
  const width = Math.max(1, ...widthsOf(operands, sides));
  const { low, high } = signedValues(width);
  const [a, b] = operands.map((operand, index) => {
    const isCut = operand.kind === 'integer' && (operand.low < low || operand.high > high);
    return isCut
      ? fromBits(build, bitsOf(build, operand, width), true)
      : operandValue(build, operand, sides[index].signed);
  });
  return bit(relateIntegers(build, relation, a, b));
}

function unknownComparison(operations: Operations, relation: string, operands: readonly Operand[]): Bit {
  const { build } = operations;
  if (/[<>]/.test(relation)) invalid(`\`${relation}\` has no meaning for an operand with unknown bits`, build.span);
  const [a, b] = operands;
  if (a.kind === 'vector' && b.kind === 'vector') warnOfDontCare(operations, a, b);
  // Each operand with an unknown bit is turned into all 'X', and two of those are equal.
  return bit(build.truth(operands.every((operand) => anyUnknown([operand])) === (relation === '=')));
}
