/** The functions of `ieee.fixed_pkg` that work on bits. Their results keep the operand's format. */
import { BOOLEAN, INTEGER, NATURAL, STD_ULOGIC } from '../semantics/predefined-types.ts';
import type { Subtype } from '../semantics/types.ts';
import { indexAt } from '../values/array.ts';
import type { Operations } from '../values/operations.ts';
import { logicalOnMixed, SHIFTS } from '../values/predefined.ts';
import { bit, integer, vector, type Bit, type Integer, type Vector, type Word } from '../values/value.ts';
import { invert, lengthOf, LOGICAL_OPERATORS, reduce, shiftEitherWay, wordFrom, wordsMatch } from '../values/word.ts';
import { findBit, operandValue } from './arithmetic.ts';
import { boundsOf, formatOf, weightOf, type Family } from './fixed-family.ts';
import type { Package } from './package.ts';
import {
  hasUnknown,
  knownOr,
  LOGIC_ZERO,
  logicalOperands,
  logicBit,
  strengthen,
  STRENGTHENERS,
} from './std-logic-1164.ts';

/** `signedNumber` is numeric_std's `signed`. */
export function declareBitwise(into: Package, family: Family, signedNumber: Subtype): void {
  declareLogic(into, family.array);
  declareShifts(into, family, signedNumber);
  declareLevels(into, family.array);
}

function like(operations: Operations, model: Vector, word: Word): Vector {
  return vector(word, boundsOf(operations, formatOf(operations, model)));
}

function haveOneFormat(operations: Operations, a: Vector, b: Vector): boolean {
  return lengthOf(a) === lengthOf(b) && formatOf(operations, a).high === formatOf(operations, b).high;
}

function declareLogic(into: Package, array: Subtype): void {
  into.operator('not', [array], array, (operations, value: Vector) =>
    like(operations, value, invert(operations.build, value)),
  );
  for (const operator of LOGICAL_OPERATORS) {
    for (const operands of logicalOperands(array, STD_ULOGIC)) {
      into.operator(operator, operands, array, (operations, a: Bit | Vector, b: Bit | Vector) => {
        const model = (a.kind === 'vector' ? a : b) as Vector;
        const agree = b.kind === 'bit' || haveOneFormat(operations, model, b);
        const word = agree
          ? logicalOnMixed(operations, operator, a, b)
          : wordFrom(operations.build, 'X'.repeat(lengthOf(model)));
        return like(operations, model, word);
      });
    }
    into.operator(operator, [array], STD_ULOGIC, ({ build }, value: Vector) =>
      logicBit(reduce(build, operator, value)),
    );
  }
  into.function('std_match', { l: array, r: array }, BOOLEAN, (operations, a: Vector, b: Vector) =>
    bit(haveOneFormat(operations, a, b) ? wordsMatch(operations.build, a, b).node! : operations.build.constant(0, 1)),
  );
  // Where there is no such bit, the index is the one just past the end of the search.
  into.function('find_leftmost', { arg: array, y: STD_ULOGIC }, INTEGER, ({ build }, value: Vector, wanted: Bit) =>
    findBit(build, value, wanted, 'leftmost', indexAt(build, value.bounds, lengthOf(value))),
  );
  into.function('find_rightmost', { arg: array, y: STD_ULOGIC }, INTEGER, ({ build }, value: Vector, wanted: Bit) =>
    findBit(build, value, wanted, 'rightmost', indexAt(build, value.bounds, -1)),
  );
}

function declareShifts(into: Package, { array, signed }: Family, signedNumber: Subtype): void {
  const shifter =
    (operator: string) =>
    (operations: Operations, value: Vector, count: Integer): Vector => {
      const { left, fill } = SHIFTS[operator];
      const fills = fill === 'edge' ? (['zero', signed ? 'edge' : 'zero'] as const) : ([fill, fill] as const);
      return like(operations, value, shiftEitherWay(operations, value, count, left, fills));
    };
  for (const operator of Object.keys(SHIFTS)) {
    into.function(`"${operator}"`, { arg: array, count: INTEGER }, array, shifter(operator));
  }
  into.function('shift_left', { arg: array, count: NATURAL }, array, shifter('sla'));
  into.function('shift_right', { arg: array, count: NATURAL }, array, shifter('sra'));
  for (const n of [INTEGER, signedNumber]) {
    into.function('scalb', { y: array, n }, array, (operations, value: Vector, power: Integer | Vector) => {
      const left = integer(
        formatOf(operations, value).high + weightOf(operations, operandValue(operations.build, power, true)),
      );
      return vector(value, { left, ascending: false, length: lengthOf(value) });
    });
  }
}

function declareLevels(into: Package, array: Subtype): void {
  into.function('is_x', { arg: array }, BOOLEAN, hasUnknown);
  into.function('to_01', { s: array, xmap: LOGIC_ZERO }, array, (operations, value: Vector, filler: Bit) =>
    like(operations, value, knownOr(operations.build, value, filler)),
  );
  for (const [name, kept] of Object.entries(STRENGTHENERS)) {
    into.function(name, { arg: array }, array, (operations, value: Vector) =>
      like(operations, value, strengthen(operations, value, 'X', kept)),
    );
  }
}
