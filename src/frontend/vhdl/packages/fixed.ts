/** `ieee.fixed_float_types`, and `ieee.fixed_pkg` with its operators on numbers. */
import type { Builder } from '../../../ir/builder.ts';
import { BOOLEAN, enumeration, REAL, STD_ULOGIC } from '../semantics/predefined-types.ts';
import { unsupported } from '../semantics/problems.ts';
import type { Subtype } from '../semantics/types.ts';
import { relateIntegers, RELATIONS, type Relation } from '../values/compare.ts';
import { absolute, lessThan, selectInteger, subtract } from '../values/integer.ts';
import type { Operations } from '../values/operations.ts';
import { bit, integer, type Bit, type Integer, type Real, type Value, type Vector } from '../values/value.ts';
import { wordFrom } from '../values/word.ts';
import { anyNull, anyUnknown, operandValue } from './arithmetic.ts';
import { declareBitwise } from './fixed-bits.ts';
import { declareConversions, declareResizing, declareSizing } from './fixed-conversions.ts';
import {
  Family,
  formatOf,
  GUARD,
  OVERFLOW,
  OVERFLOW_STYLE,
  ROUND,
  ROUND_STYLE,
  styleOf,
  weightOf,
} from './fixed-family.ts';
import {
  aligned,
  operate,
  OPERATORS,
  resultFormat,
  USUAL_GUARD_BITS,
  type Format,
  type Operator,
  type Scaled,
  type Style,
} from './fixed-point.ts';
import type { Package } from './package.ts';
import { logicBit } from './std-logic-1164.ts';

/** For results whose format holds them, or that wrap by definition. */
const EXACT: Style = { rounds: false, saturates: false };

export function declareFixedTypes(into: Package): void {
  into.type(ROUND_STYLE);
  into.type(OVERFLOW_STYLE);
  into.type(enumeration('round_type', ['round_nearest', 'round_inf', 'round_neginf', 'round_zero'], into.name));
}

/** `numbers` are numeric_std's `unsigned` and `signed`. */
export function declareFixed(into: Package, numbers: readonly [Subtype, Subtype]): void {
  const families = [false, true].map((signed) => new Family(into.name, signed));
  for (const family of families) {
    into.type(family.array, `unresolved_${family.name}`, `u_${family.name}`);
    declareArithmetic(into, family);
    declareComparisons(into, family);
    declareResizing(into, family, numbers[Number(family.signed)]);
    declareConversions(into, family, numbers[Number(family.signed)]);
    declareBitwise(into, family, numbers[1]);
    declareSizing(into, family);
  }
  declareSigns(into, families[0], families[1]);
  into.unsupported('add_carry', '`%` is', 'use `+`, whose result has the carry as its highest bit');
  into.unsupported(
    'to_ufix to_sfix ufix_high ufix_low sfix_high sfix_low',
    '`%` is',
    'give the highest and the lowest index',
  );
  into.unsupported('from_string from_bstring from_hstring from_ostring', '`%` is', 'use `to_sfixed` or `to_ufixed`');
}

type Operand = Vector | Integer | Real;

/** Declares a function of two operands. One may be a plain number, which takes its format from the other. */
function declareMixed(
  into: Package,
  family: Family,
  name: string,
  result: Subtype,
  meaning: (operations: Operations, a: Vector, b: Vector) => Value,
  integerFormat = (other: Format): Format => other,
): void {
  const { array, whole } = family;
  const asFixed = (operations: Operations, operand: Operand, other: Operand): Vector => {
    if (operand.kind === 'vector') return operand;
    const format = formatOf(operations, other as Vector);
    return family.convert(operations, operand, operand.kind === 'integer' ? integerFormat(format) : format);
  };
  for (const [l, r] of [
    [array, array],
    [array, whole],
    [whole, array],
    [array, REAL],
    [REAL, array],
  ]) {
    into.function(name, { l, r }, result, (operations, a: Operand, b: Operand) =>
      meaning(operations, asFixed(operations, a, b), asFixed(operations, b, a)),
    );
  }
}

/** The result of an operator, in the format that holds it. Only a quotient has anything to round. */
function calculate(
  family: Family,
  operations: Operations,
  operator: Operator,
  [a, b]: readonly Vector[],
  { rounds = true, guardBits = USUAL_GUARD_BITS } = {},
): Vector {
  const format = resultFormat(operator, formatOf(operations, a), formatOf(operations, b), family.signed);
  return family.result(operations, [a, b], format, { rounds, saturates: false }, () => {
    const [x, y] = [a, b].map((operand) => family.numberOf(operations, operand));
    return operate(operations, operator, x, y, format.low - guardBits);
  });
}

function declareArithmetic(into: Package, family: Family): void {
  const { array, signed } = family;
  for (const operator of OPERATORS) {
    const meaning = (operations: Operations, a: Vector, b: Vector): Vector =>
      calculate(family, operations, operator, [a, b]);
    declareMixed(into, family, `"${operator}"`, array, meaning, ({ high }) => ({ high, low: 0 }));
  }

  const quotient = (operations: Operations, a: Vector, b: Vector, round: Integer, guard: Integer): Vector => {
    const { rounds } = styleOf(operations, integer(0), round);
    return calculate(family, operations, '/', [a, b], { rounds, guardBits: weightOf(operations, guard) });
  };
  into.function('divide', { l: array, r: array, ...ROUND, ...GUARD }, array, quotient);
  into.function(
    'reciprocal',
    { arg: array, ...ROUND, ...GUARD },
    array,
    (operations, value: Vector, round: Integer, guard: Integer) => {
      const one = family.convert(operations, integer(1), { high: Number(signed), low: 0 });
      const result = quotient(operations, one, value, round, guard);
      const { high, low } = formatOf(operations, result);
      return family.resize(operations, result, { high: high - Number(signed), low }, EXACT);
    },
  );
  // A remainder is exact, so the styles change nothing.
  for (const [name, operator] of [
    ['remainder', 'rem'],
    ['modulo', 'mod'],
  ] as const) {
    const parameters = { l: array, r: array, ...(signed && operator === 'mod' && OVERFLOW), ...ROUND, ...GUARD };
    into.function(name, parameters, array, (operations, a: Vector, b: Vector) =>
      calculate(family, operations, operator, [a, b]),
    );
  }
}

function declareComparisons(into: Package, family: Family): void {
  const valuesOf = (operations: Operations, a: Vector, b: Vector): [Integer, Integer] =>
    aligned(operations.build, family.numberOf(operations, a), family.numberOf(operations, b));
  const compare = (operations: Operations, relation: Relation, a: Vector, b: Vector): Bit | undefined =>
    anyNull([a, b]) || anyUnknown([a, b])
      ? undefined
      : bit(relateIntegers(operations.build, relation, ...valuesOf(operations, a, b)));
  for (const relation of RELATIONS) {
    declareMixed(
      into,
      family,
      `"${relation}"`,
      BOOLEAN,
      (operations, a, b) => compare(operations, relation, a, b) ?? bit(operations.build.truth(relation === '/=')),
    );
    declareMixed(into, family, `"?${relation}"`, STD_ULOGIC, (operations, a, b) => {
      if ([a, b].some(({ levels }) => levels?.includes('-'))) {
        unsupported("'-' in a fixed-point comparison is", operations.build.span, 'compare `to_slv` of both');
      }
      return compare(operations, relation, a, b) ?? logicBit(wordFrom(operations.build, 'X'));
    });
  }
  for (const name of ['minimum', 'maximum']) {
    declareMixed(into, family, name, family.array, (operations, a, b) => {
      const { high, low } = resultFormat('+', formatOf(operations, a), formatOf(operations, b), family.signed);
      return family.result(operations, [a, b], { high: high - 1, low }, EXACT, () => {
        const [x, y] = valuesOf(operations, a, b);
        const isFirst = name === 'minimum' ? lessThan(operations.build, x, y) : lessThan(operations.build, y, x);
        return { value: selectInteger(operations.build, isFirst, x, y), low };
      });
    });
  }
}

function declareSigns(into: Package, ufixed: Family, sfixed: Family): void {
  const declare = (
    name: string,
    from: Family,
    to: Family,
    growth: number,
    apply: (build: Builder, value: Integer) => Integer,
  ): void =>
    into.function(name, { arg: from.array }, to.array, (operations, fixed: Vector) => {
      const { high, low } = formatOf(operations, fixed);
      const compute = (): Scaled => ({ value: apply(operations.build, from.numberOf(operations, fixed).value), low });
      return to.result(operations, [fixed], { high: high + growth, low }, EXACT, compute);
    });
  declare('"abs"', sfixed, sfixed, 1, absolute);
  declare('"-"', sfixed, sfixed, 1, (build, value) => subtract(build, integer(0), value));
  declare('to_sfixed', ufixed, sfixed, 1, (_, value) => value);
  into.function('is_negative', { arg: sfixed.array }, BOOLEAN, ({ build }, value: Vector) =>
    bit(lessThan(build, operandValue(build, value, true), integer(0))),
  );
}
