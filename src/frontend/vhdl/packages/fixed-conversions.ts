/** The functions of `ieee.fixed_pkg` that change a number's format or its type, and those that work formats out. */
import { CHARACTER, INTEGER, literalOf, NATURAL, REAL, STD_ULOGIC_VECTOR } from '../semantics/predefined-types.ts';
import type { Subtype } from '../semantics/types.ts';
import { constantInteger, mismatch, type Operations } from '../values/operations.ts';
import { integer, real, vector, type Integer, type Real, type Value, type Vector } from '../values/value.ts';
import { isUnknown, lengthOf, wordFrom } from '../values/word.ts';
import { toInteger } from './arithmetic.ts';
import { boundsOf, formatOf, GUARD, OVERFLOW, ROUND, styleOf, weightOf, type Family } from './fixed-family.ts';
import { resultFormat, widthIn, type Format, type Operator } from './fixed-point.ts';
import type { Package, Parameters } from './package.ts';
import { renumbered, TO_LOGIC_VECTOR } from './std-logic-1164.ts';

/** Declares a function whose result's format is given by two indexes, or by an object that has it. */
function declareSized<Arguments extends (Value | undefined)[]>(
  into: Package,
  { array }: Family,
  name: string,
  [before, after]: readonly [Parameters, Parameters],
  meaning: (operations: Operations, format: Format, ...others: Arguments) => Vector,
  rightIndex: Parameters[string] = INTEGER,
): void {
  const at = Object.keys(before).length;
  into.function(
    name,
    { ...before, left_index: INTEGER, right_index: rightIndex, ...after },
    array,
    (operations, ...actuals: Value[]) => {
      const [high, low] = actuals.splice(at, 2).map((index) => weightOf(operations, index as Integer));
      return meaning(operations, { high, low }, ...(actuals as Arguments));
    },
  );
  into.function(name, { ...before, size_res: array, ...after }, array, (operations, ...actuals: Value[]) =>
    meaning(operations, formatOf(operations, actuals.splice(at, 1)[0] as Vector), ...(actuals as Arguments)),
  );
}

const STYLES = { ...OVERFLOW, ...ROUND };
const ZERO = [INTEGER, literalOf(INTEGER.type, 0n)] as const;

export function declareResizing(into: Package, family: Family, number: Subtype): void {
  const { array, whole, signed } = family;
  const maker = `to_${family.name}`;
  const resize = (operations: Operations, format: Format, value: Vector, overflow: Integer, round: Integer): Vector =>
    family.resize(operations, value, format, styleOf(operations, overflow, round));
  const convert = (
    operations: Operations,
    format: Format,
    value: Integer | Real,
    overflow: Integer,
    round: Integer,
    guard?: Integer,
  ): Vector =>
    family.convert(
      operations,
      value,
      format,
      styleOf(operations, overflow, round),
      guard && weightOf(operations, guard),
    );
  declareSized(into, family, 'resize', [{ arg: array }, STYLES], resize);
  declareSized(into, family, maker, [{ arg: whole }, STYLES], convert, ZERO);
  declareSized(into, family, maker, [{ arg: REAL }, { ...STYLES, ...GUARD }], convert);
  declareSized(
    into,
    family,
    maker,
    [{ arg: number }, STYLES],
    (operations, format, value: Vector, overflow: Integer, round: Integer) =>
      resize(operations, format, vector(value), overflow, round),
    ZERO,
  );
  declareSized(into, family, maker, [{ arg: STD_ULOGIC_VECTOR }, {}], (operations, format, value: Vector) => {
    if (lengthOf(value) !== widthIn(format)) {
      mismatch(operations, `this format has ${widthIn(format)} bits, and the vector ${lengthOf(value)}`);
    }
    return vector(value, boundsOf(operations, format));
  });
  declareSized(into, family, 'saturate', [{}, {}], (operations, format) => {
    const bounds = boundsOf(operations, format);
    return vector(wordFrom(operations.build, (signed ? '0' : '1').padEnd(bounds.length, '1')), bounds);
  });
}

export function declareConversions(into: Package, family: Family, number: Subtype): void {
  const { array, whole, signed } = family;

  const wholePart = (operations: Operations, value: Vector, high: number, overflow: Integer, round: Integer): Vector =>
    vector(family.resize(operations, value, { high, low: 0 }, styleOf(operations, overflow, round)));
  into.function(`to_${family.name}`, { arg: number }, array, renumbered);

  into.function(TO_LOGIC_VECTOR, { arg: array }, STD_ULOGIC_VECTOR, renumbered);
  const sizes: Parameters[] = [{ size: NATURAL }, { size_res: number }];
  for (const size of sizes) {
    into.function(
      `to_${number.name}`,
      { arg: array, ...size, ...STYLES },
      number,
      (operations, value: Vector, length: Integer | Vector, overflow: Integer, round: Integer) => {
        const bits = length.kind === 'integer' ? weightOf(operations, length) : lengthOf(length);
        return wholePart(operations, value, bits - 1, overflow, round);
      },
    );
  }
  into.function(
    'to_integer',
    { arg: array, ...STYLES },
    whole,
    (operations, value: Vector, overflow: Integer, round: Integer) => {
      const bits = wholePart(operations, value, formatOf(operations, value).high + 1, overflow, round);
      return isUnknown(bits) ? integer(0) : toInteger(operations, bits, signed);
    },
  );
  into.function('to_real', { arg: array }, REAL, (operations, fixed: Vector) => {
    const { value, low } = family.numberOf(operations, fixed);
    return real(
      isUnknown(fixed) ? 0 : Number(constantInteger(operations, value, 'a value that becomes a `real`')) * 2 ** low,
    );
  });
}

const OPERATOR_CODES = new Map<string, Operator>([
  ['+', '+'],
  ['-', '-'],
  ['*', '*'],
  ['/', '/'],
  ['r', 'rem'],
  ['m', 'mod'],
]);

/** `ufixed_high` and its like, which name an operation by one character. */
export function declareSizing(into: Package, { name, array, signed }: Family): void {
  const formatAfter = (operations: Operations, a: Format, operation: Integer, b: Format): Format => {
    const code = String.fromCharCode(Number(constantInteger(operations, operation, 'the operation'))).toLowerCase();
    const operator = OPERATOR_CODES.get(code);
    if (operator) return resultFormat(operator, a, b, signed);
    if (code === '1') return resultFormat('/', { high: 0, low: 0 }, a, signed);
    return signed && (code === 'a' || code === 'n') ? { ...a, high: a.high + 1 } : a;
  };
  const operation = [CHARACTER, literalOf(CHARACTER.type, BigInt('X'.charCodeAt(0)))] as const;
  for (const end of ['high', 'low'] as const) {
    const indexes = { left_index: INTEGER, right_index: INTEGER, operation, left_index2: ZERO, right_index2: ZERO };
    into.function(`${name}_${end}`, indexes, INTEGER, (operations, ...actuals: Integer[]) => {
      const formatAt = (at: number): Format => ({
        high: weightOf(operations, actuals[at]),
        low: weightOf(operations, actuals[at + 1]),
      });
      return integer(formatAfter(operations, formatAt(0), actuals[2], formatAt(3))[end]);
    });
    into.function(
      `${name}_${end}`,
      { size_res: array, operation, size_res2: array },
      INTEGER,
      (operations, a: Vector, code: Integer, b: Vector) =>
        integer(formatAfter(operations, formatOf(operations, a), code, formatOf(operations, b))[end]),
    );
  }
}
