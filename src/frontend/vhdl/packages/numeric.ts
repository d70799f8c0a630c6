/** numeric_std, numeric_bit, and their forms that take plain vectors as unsigned. */
import type { Builder } from '../../../ir/builder.ts';
import type { Node } from '../../../ir/node.ts';
import { mask, rangeWidth } from '../../../support/bits.ts';
import { maxOf } from '../../../support/collections.ts';
import {
  BIT,
  BIT_VECTOR,
  BOOLEAN,
  INTEGER,
  NATURAL,
  STD_LOGIC,
  STD_ULOGIC,
  STD_ULOGIC_VECTOR,
  vectorOf,
} from '../semantics/predefined-types.ts';
import type { Subtype } from '../semantics/types.ts';
import { relateIntegers, RELATIONS, type Relation } from '../values/compare.ts';
import { divideWords, isWithin, signedValues, type Division } from '../values/integer.ts';
import { lengthFrom, type Operations } from '../values/operations.ts';
import { SHIFTS } from '../values/predefined.ts';
import {
  bit,
  downFrom,
  integer,
  upTo,
  vector,
  type Bit,
  type Integer,
  type Vector,
  type Word,
} from '../values/value.ts';
import {
  invert,
  isUnknown,
  joinWords,
  lengthOf,
  repeatBit,
  shift,
  shiftEitherWay,
  subword,
  warnOfDontCare,
  wordFrom,
  wordsMatch,
  zeros,
} from '../values/word.ts';
import {
  anyNull,
  anyUnknown,
  arithmeticResult,
  findBit,
  magnitude,
  negated,
  NULL_VECTOR,
  operandBits,
  operandValue,
  sumOf,
  toInteger,
  wordOf,
  type Operand,
} from './arithmetic.ts';
import type { Package } from './package.ts';
import {
  declareUnknowns,
  declareVectorLogic,
  logicBit,
  strengthen,
  STRENGTHENERS,
  TO_LOGIC_VECTOR,
} from './std-logic-1164.ts';

/** A vector type that is read as a number. */
interface Family {
  readonly array: Subtype;
  readonly element: Subtype;
  readonly signed: boolean;
  /** The functions that make one from an integer. */
  readonly makers: string;
}

export function declareNumericStd(into: Package): void {
  for (const { array } of declareTypes(into, STD_LOGIC)) {
    declareVectorLogic(into, array, STD_ULOGIC, downFrom, ({ length }) => upTo(length));
    declareUnknowns(into, array);
    for (const [name, kept] of Object.entries(STRENGTHENERS)) {
      into.function(name, { s: array }, array, (operations, value: Vector) =>
        vector(strengthen(operations, value, 'X', kept)),
      );
    }
    declareMatch(into, array);
  }
  for (const subtype of [STD_ULOGIC, STD_ULOGIC_VECTOR]) declareMatch(into, subtype);
}

export function declareNumericBit(into: Package): void {
  for (const { array } of declareTypes(into, BIT)) declareVectorLogic(into, array, BIT, downFrom, (bounds) => bounds);
}

export function declareNumericStdUnsigned(into: Package): void {
  declareFamily(into, { array: STD_ULOGIC_VECTOR, element: STD_ULOGIC, signed: false, makers: TO_LOGIC_VECTOR }, [
    'sla',
    'sra',
  ]);
}

export function declareNumericBitUnsigned(into: Package): void {
  declareFamily(
    into,
    { array: BIT_VECTOR, element: BIT, signed: false, makers: 'to_bitvector to_bit_vector to_bv' },
    Object.keys(SHIFTS),
  );
}

function declareTypes(into: Package, element: Subtype): Family[] {
  return ['unsigned', 'signed'].map((name) => {
    const family = {
      array: vectorOf(name, into.name, element),
      element,
      signed: name === 'signed',
      makers: `to_${name}`,
    };
    into.type(family.array, ...(element === BIT ? [] : [`unresolved_${name}`, `u_${name}`]));
    declareFamily(into, family, Object.keys(SHIFTS));
    return family;
  });
}

function declareMatch(into: Package, subtype: Subtype): void {
  into.function('std_match', { l: subtype, r: subtype }, BOOLEAN, ({ build }, a: Vector, b: Vector) =>
    bit(wordsMatch(build, a, b).node!),
  );
}

function declareFamily(into: Package, family: Family, shiftOperators: readonly string[]): void {
  declareArithmetic(into, family);
  declareComparisons(into, family);
  declareShifts(into, family, shiftOperators);
  declareConversions(into, family);
}

function operandPairs({ array, signed }: Family): Subtype[][] {
  const number = signed ? INTEGER : NATURAL;
  return [
    [array, array],
    [array, number],
    [number, array],
  ];
}

/** The length of the longer vector among the operands. */
function longest(operands: readonly Operand[]): number {
  return maxOf(operands, (operand) => (operand.kind === 'vector' ? lengthOf(operand) : 0));
}

function declareArithmetic(into: Package, family: Family): void {
  const { array, element, signed } = family;
  const pairs = operandPairs(family);
  for (const operator of ['+', '-'] as const) {
    for (const pair of [...pairs, [array, element], [element, array]]) {
      into.operator(operator, pair, array, ({ build }, ...operands: Operand[]) =>
        sumOf(build, operator, operands, [signed, signed], longest(operands)),
      );
    }
  }
  for (const pair of pairs) {
    into.operator('*', pair, array, ({ build }, ...operands: Operand[]) => {
      // An integer is first cut to the vector's width.
      const widths = operands.map((operand) => longest([operand]) || longest(operands));
      const factor = (index: number): Node => operandBits(build, operands[index], signed, widths[index]);
      return arithmeticResult(build, operands, widths[0] + widths[1], () => build.mul(factor(0), factor(1), signed));
    });
    for (const operator of ['/', 'rem', 'mod'] as const) {
      into.operator(operator, pair, array, (operations, a: Operand, b: Operand) =>
        division(operations, operator, a, b, signed),
      );
    }
  }
  if (!signed) return;
  into.operator('-', [array], array, ({ build }, value: Vector) => negated(build, value));
  into.operator('abs', [array], array, ({ build }, value: Vector) => magnitude(build, value));
}

function division(operations: Operations, operator: Division, a: Operand, b: Operand, signed: boolean): Vector {
  const { build } = operations;
  const bitsNeeded = (operand: Operand): number =>
    operand.kind === 'integer'
      ? rangeWidth(signed && operand.low >= 0n ? -1n : operand.low, operand.high)
      : lengthOf(operand);
  const length = longest([operator === '/' ? a : b]) || longest([a, b]);
  return arithmeticResult(build, [a, b], length, () => {
    const width = Math.max(bitsNeeded(a), bitsNeeded(b));
    const [dividend, divisor] = [a, b].map((operand) => operandBits(build, operand, signed, width));
    operations.check(build.not(build.eq(divisor, build.constant(0, width))), 'division by zero');
    const exact = divideWords(build, operator, dividend, divisor, signed);
    if (!signed || width === length || (a.kind !== 'integer' && b.kind !== 'integer')) {
      return build.slice(exact, 0, length);
    }
    const resized = resize(build, { node: exact }, length, true).node!;
    if (operator !== '/') return resized;
    if (b.kind !== 'integer') return withWrappedSign(build, resized, dividend, divisor);
    // A divisor that does not fit the dividend's width gives 0, even in -8 / 8.
    const fits = isWithin(build, b, signedValues(length));
    return build.select(fits, build.slice(exact, 0, length), build.constant(0, length));
  });
}

/** `integer / signed` divides at the integer's own least width, where -2^k / -1 wraps round to a negative number. */
function withWrappedSign(build: Builder, quotient: Node, dividend: Node, divisor: Node): Node {
  const { width } = dividend;
  const large = build.lt(dividend, build.constant(-mask(quotient.width - 1), width), true);
  const power = build.eq(build.or(dividend, build.sub(dividend, build.constant(1, width))), build.ones(width));
  const wraps = build.and(build.and(large, power), build.eq(divisor, build.ones(width)));
  return build.select(wraps, build.constant(1n << BigInt(quotient.width - 1), quotient.width), quotient);
}

/** A signed word that shrinks keeps its sign bit. */
function resize(build: Builder, word: Word, length: number, signed: boolean): Word {
  const old = lengthOf(word);
  if (length === 0 || old === 0) return zeros(build, length);
  const sign = subword(build, word, 0, 1);
  if (length < old) {
    return joinWords(build, [
      signed ? sign : subword(build, word, old - length, 1),
      subword(build, word, old - length + 1, length - 1),
    ]);
  }
  if (!word.levels) return { node: build.resize(word.node!, length, signed) };
  return joinWords(build, [signed ? repeatBit(build, sign, length - old) : zeros(build, length - old), word]);
}

function declareComparisons(into: Package, family: Family): void {
  const { array, element, signed } = family;
  const compare = (build: Builder, relation: Relation, a: Operand, b: Operand): Node =>
    relateIntegers(build, relation, operandValue(build, a, signed), operandValue(build, b, signed));
  const undecided = (operands: Operand[]): boolean => anyNull(operands) || anyUnknown(operands);
  for (const pair of operandPairs(family)) {
    for (const relation of RELATIONS) {
      into.operator(relation, pair, BOOLEAN, (operations, a: Operand, b: Operand) => {
        if (a.kind === 'vector' && b.kind === 'vector') warnOfDontCare(operations, a, b);
        return bit(
          undecided([a, b]) ? operations.build.truth(relation === '/=') : compare(operations.build, relation, a, b),
        );
      });
      into.operator(`?${relation}`, pair, element, ({ build }, a: Operand, b: Operand) => {
        const length = longest([a, b]);
        // Unlike the other comparisons, numeric_std's matching ones cut an integer to the vector's width.
        const cut = (operand: Operand): Operand =>
          operand.kind === 'integer' && element !== BIT ? vector(wordOf(build, operand, length)) : operand;
        if (!undecided([a, b])) return bit(compare(build, relation, cut(a), cut(b)));
        if (anyNull([a, b]) || /[<>]/.test(relation)) return logicBit(wordFrom(build, element === BIT ? '0' : 'X'));
        const [left, right] = [a, b].map((operand) =>
          operand.kind === 'integer' ? wordOf(build, operand, length) : resize(build, operand, length, signed),
        );
        const matches = wordsMatch(build, left, right);
        return logicBit(relation === '=' ? matches : invert(build, matches));
      });
    }
    for (const name of ['minimum', 'maximum']) {
      into.function(name, { l: pair[0], r: pair[1] }, array, ({ build }, ...operands: Operand[]) =>
        arithmeticResult(build, operands, longest(operands), () => {
          const [a, b] = operands.map((operand) => operandBits(build, operand, signed, longest(operands)));
          return build.select(name === 'minimum' ? build.lt(a, b, signed) : build.lt(b, a, signed), a, b);
        }),
      );
    }
  }
}

function vectorOrNull(word: Word): Vector {
  return word.node ? vector(word) : NULL_VECTOR;
}

function declareShifts(into: Package, { array, signed }: Family, operators: readonly string[]): void {
  const arithmetic = signed ? 'edge' : 'zero';
  /** An arithmetic shift that moves nothing gives its operand back, index range and all. */
  const unmoved = (value: Vector, count: Integer): boolean =>
    signed && (lengthOf(value) === 1 || (count.low === 0n && count.high === 0n));
  const functions = {
    shift_left: [true, 'zero'],
    shift_right: [false, arithmetic],
    rotate_left: [true, 'rotate'],
    rotate_right: [false, 'rotate'],
  } as const;
  for (const [name, [left, fill]] of Object.entries(functions)) {
    into.function(name, { arg: array, count: NATURAL }, array, (operations, value: Vector, count: Integer) =>
      fill === 'edge' && unmoved(value, count) ? value : vectorOrNull(shift(operations, value, count, left, fill)),
    );
  }
  for (const operator of operators) {
    const { left, fill } = SHIFTS[operator];
    into.operator(operator, [array, INTEGER], array, (operations, value: Vector, count: Integer) =>
      vectorOrNull(
        shiftEitherWay(operations, value, count, left, fill === 'edge' ? ['zero', arithmetic] : [fill, fill]),
      ),
    );
  }
}

function declareConversions(into: Package, { array, element, signed, makers }: Family): void {
  const number = signed ? INTEGER : NATURAL;

  const lengthIn = (operations: Operations, size: Integer | Vector): number =>
    size.kind === 'integer' ? lengthFrom(operations, size) : lengthOf(size);
  into.function('to_integer', { arg: array }, number, (operations, value: Vector) =>
    isUnknown(value) ? integer(0) : toInteger(operations, value, signed),
  );
  const sizes: Record<string, Subtype>[] = [{ size: NATURAL }, { size_res: array }];
  for (const size of sizes) {
    into.function(makers, { arg: number, ...size }, array, (operations, value: Integer, length: Integer | Vector) =>
      vectorOrNull(wordOf(operations.build, value, lengthIn(operations, length))),
    );
    into.function(
      'resize',
      { arg: array, ...(size.size ? { new_size: NATURAL } : size) },
      array,
      (operations, value: Vector, length: Integer | Vector) =>
        vectorOrNull(resize(operations.build, value, lengthIn(operations, length), signed)),
    );
  }
  for (const end of ['leftmost', 'rightmost'] as const) {
    into.function(`find_${end}`, { arg: array, y: element }, INTEGER, ({ build }, value: Vector, wanted: Bit) =>
      findBit(build, value, wanted, end, integer(-1)),
    );
  }
}
