import type { Builder } from '../../../ir/builder.ts';
import {
  BIT,
  BIT_VECTOR,
  BOOLEAN,
  boundedSubtype,
  INTEGER,
  literalOf,
  LOGIC_LEVELS,
  STD_LOGIC,
  STD_LOGIC_VECTOR,
  STD_ULOGIC,
  STD_ULOGIC_VECTOR,
} from '../semantics/predefined-types.ts';
import type { Subtype } from '../semantics/types.ts';
import { relateIntegers, RELATIONS } from '../values/compare.ts';
import { fromBits } from '../values/integer.ts';
import type { Operations } from '../values/operations.ts';
import { logicalOnMixed, SHIFTS } from '../values/predefined.ts';
import { bit, upTo, vector, type Bit, type Bounds, type Integer, type Vector, type Word } from '../values/value.ts';
import {
  invert,
  isUnknown,
  lengthOf,
  logical,
  LOGICAL_OPERATORS,
  mapLevels,
  reduce,
  repeatBit,
  shiftEitherWay,
  wordFrom,
  wordsMatch,
} from '../values/word.ts';
import type { Package } from './package.ts';

/** The functions that `strengthen`, each with the levels that it keeps. */
export const STRENGTHENERS = { to_x01: '', to_x01z: 'Z', to_ux01: 'U' };

/** The names of the conversion to `std_logic_vector`, which several packages declare. */
export const TO_LOGIC_VECTOR =
  'to_stdlogicvector to_std_logic_vector to_slv to_stdulogicvector to_std_ulogic_vector to_sulv';

/** A parameter whose default is '0'. */
export const LOGIC_ZERO = [STD_ULOGIC, literalOf(STD_ULOGIC.type, BigInt(LOGIC_LEVELS.indexOf('0')))] as const;

/** The word in 0 and 1; or, if any element is unknown, `filler` throughout. */
export function knownOr(build: Builder, word: Word, filler: Bit): Word {
  return isUnknown(word) ? repeatBit(build, filler, lengthOf(word)) : { node: word.node };
}

export function logicBit({ node, levels }: Word): Bit {
  return { kind: 'bit', node: node!, levels };
}

/** The meaning of a conversion that keeps the bits, and numbers them down to 0. */
export function renumbered(_: Operations, value: Vector): Vector {
  return vector(value);
}

/** The meaning of `is_x`. */
export function hasUnknown({ build }: Operations, value: Bit | Vector): Bit {
  return bit(build.truth(isUnknown(value)));
}

/** The operands of a logical operator on an array type: two arrays, or an array and an element. */
export function logicalOperands(array: Subtype, element: Subtype): Subtype[][] {
  return [
    [array, array],
    [array, element],
    [element, array],
  ];
}

/** 'L' and 'H' as '0' and '1', the levels in `kept` as they are, and `unknown` for the rest. */
export function strengthen({ build }: Operations, word: Word, unknown: Word | string, kept = ''): Word {
  return mapLevels(build, word, (level) =>
    kept.includes(level) ? level : level === 'L' ? '0' : level === 'H' ? '1' : unknown,
  );
}

/** The logical operators of a vector type. A result's index range is `boundsOf`, or `withBit` if an operand is one. */
export function declareVectorLogic(
  into: Package,
  array: Subtype,
  element: Subtype,
  boundsOf: (length: number) => Bounds,
  withBit: (array: Bounds) => Bounds,
): void {
  const result = (word: Word): Vector => vector(word, boundsOf(lengthOf(word)));
  into.operator('not', [array], array, ({ build }, value: Vector) => result(invert(build, value)));
  for (const operator of LOGICAL_OPERATORS) {
    for (const operands of logicalOperands(array, element)) {
      into.operator(operator, operands, array, (operations, a: Bit | Vector, b: Bit | Vector) => {
        const word = logicalOnMixed(operations, operator, a, b);
        return a.kind === b.kind
          ? result(word)
          : vector(word, withBit(((a.kind === 'vector' ? a : b) as Vector).bounds));
      });
    }
    into.operator(operator, [array], element, ({ build }, value: Vector) => logicBit(reduce(build, operator, value)));
  }
}

export function declareStdLogic1164(into: Package): void {
  for (const subtype of [STD_ULOGIC, STD_LOGIC, STD_LOGIC_VECTOR, STD_ULOGIC_VECTOR]) into.type(subtype);
  for (const name of ['x01', 'x01z', 'ux01', 'ux01z']) {
    const [low, high] = [name[0], name.at(-1)!].map((level) => BigInt(LOGIC_LEVELS.indexOf(level.toUpperCase())));
    into.type(boundedSubtype(name, into.name, STD_ULOGIC.type, low, high));
  }
  into.unsupported('resolved', 'calling `resolved` is', 'give each signal one driver');
  into.edges(STD_ULOGIC, BOOLEAN);
  declareOperators(into);
  declareConversions(into);
}

function declareOperators(into: Package): void {
  const [scalar, array] = [STD_ULOGIC, STD_ULOGIC_VECTOR];
  into.operator('??', [scalar], BOOLEAN, (_, { node }: Bit) => bit(node));
  into.operator('not', [scalar], scalar, ({ build }, value: Bit) => logicBit(invert(build, value)));
  for (const operator of LOGICAL_OPERATORS) {
    into.operator(operator, [scalar, scalar], scalar, ({ build }, a: Bit, b: Bit) =>
      logicBit(logical(build, operator, a, b)),
    );
  }
  declareVectorLogic(into, array, scalar, upTo, ({ length }) => upTo(length));
  for (const operator of ['sll', 'srl', 'rol', 'ror']) {
    const { left, fill } = SHIFTS[operator];
    into.operator(operator, [array, INTEGER], array, (operations, value: Vector, count: Integer) =>
      vector(shiftEitherWay(operations, value, count, left, [fill, fill]), upTo(lengthOf(value))),
    );
  }
  for (const operand of [scalar, array]) {
    into.operator('?=', [operand, operand], scalar, ({ build }, a: Vector, b: Vector) =>
      logicBit(wordsMatch(build, a, b)),
    );
    into.operator('?/=', [operand, operand], scalar, ({ build }, a: Vector, b: Vector) =>
      logicBit(invert(build, wordsMatch(build, a, b))),
    );
  }
  for (const relation of RELATIONS.slice(2)) {
    into.operator(`?${relation}`, [scalar, scalar], scalar, ({ build }, a: Bit, b: Bit) =>
      isUnknown(a) || isUnknown(b)
        ? logicBit(wordFrom(build, 'X'))
        : bit(relateIntegers(build, relation, fromBits(build, a.node, false), fromBits(build, b.node, false))),
    );
  }
}

function declareConversions(into: Package): void {
  const [scalar, array] = [STD_ULOGIC, STD_ULOGIC_VECTOR];
  const bitMap = [BIT, literalOf(BIT.type, 0n)] as const;
  const same = (_: Operations, value: Bit): Bit => value;

  into.function('to_bit', { s: scalar, xmap: bitMap }, BIT, (operations, value: Bit, xmap: Bit) =>
    logicBit(strengthen(operations, value, xmap)),
  );
  into.function(
    'to_bitvector to_bit_vector to_bv',
    { s: array, xmap: bitMap },
    BIT_VECTOR,
    (operations, value: Vector, xmap: Bit) => vector(strengthen(operations, value, xmap)),
  );
  into.function('to_stdulogic', { b: BIT }, scalar, same);

  into.function(TO_LOGIC_VECTOR, { b: BIT_VECTOR }, array, renumbered);
  into.function(TO_LOGIC_VECTOR, { s: array }, array, renumbered);
  for (const [name, kept] of Object.entries(STRENGTHENERS)) {
    const ofVector = (operations: Operations, value: Vector): Vector =>
      vector(strengthen(operations, value, 'X', kept), upTo(lengthOf(value)));
    into.function(name, { s: scalar }, scalar, (operations, value: Bit) =>
      logicBit(strengthen(operations, value, 'X', kept)),
    );
    into.function(name, { b: BIT }, scalar, same);
    into.function(name, { s: array }, array, ofVector);
    into.function(name, { b: BIT_VECTOR }, array, ofVector);
  }
  into.function('to_01', { s: scalar, xmap: LOGIC_ZERO }, scalar, (operations, value: Bit, xmap: Bit) =>
    logicBit(strengthen(operations, value, xmap)),
  );
  declareUnknowns(into, array);
  into.function('is_x', { s: scalar }, BOOLEAN, hasUnknown);
}

/** `is_x` and `to_01` on a vector type. */
export function declareUnknowns(into: Package, array: Subtype): void {
  into.function('is_x', { s: array }, BOOLEAN, hasUnknown);
  into.function('to_01', { s: array, xmap: LOGIC_ZERO }, array, ({ build }, value: Vector, filler: Bit) =>
    vector(knownOr(build, value, filler)),
  );
}
