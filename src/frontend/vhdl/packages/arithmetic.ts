/** What the IEEE and the Synopsys arithmetic packages have in common. */
import type { Builder } from '../../../ir/builder.ts';
import type { Node } from '../../../ir/node.ts';
import { INTEGER_VALUES } from '../semantics/predefined-types.ts';
import { indexAt } from '../values/array.ts';
import { bitsOf, constrain, fromBits, selectInteger } from '../values/integer.ts';
import type { Operations } from '../values/operations.ts';
import { integer, vector, type Bit, type Integer, type Vector, type Word } from '../values/value.ts';
import { isUnknown, splitWord, wordFrom, wordsMatch } from '../values/word.ts';

export type Operand = Vector | Bit | Integer;

export const NULL_VECTOR: Vector = { kind: 'vector', bounds: { left: integer(0), ascending: false, length: 0 } };

/** An operand extended or cut to `width` bits. A lone bit is 0 or 1, never -1. */
export function operandBits(build: Builder, operand: Operand, signed: boolean, width: number): Node {
  if (operand.kind === 'integer') return bitsOf(build, operand, width);
  return operand.node
    ? build.resize(operand.node, width, signed && operand.kind === 'vector')
    : build.constant(0, width);
}

export function operandValue(build: Builder, operand: Operand, signed: boolean): Integer {
  if (operand.kind === 'integer') return operand;
  return operand.node ? fromBits(build, operand.node, signed && operand.kind === 'vector') : integer(0);
}

export function anyUnknown(operands: readonly Operand[]): boolean {
  return operands.some((operand) => operand.kind !== 'integer' && isUnknown(operand));
}

export function anyNull(operands: readonly Operand[]): boolean {
  return operands.some((operand) => operand.kind === 'vector' && !operand.node);
}

/** The vector of `width` bits that `compute` gives; but a null operand makes it null, and an unknown one all 'X'. */
export function arithmeticResult(
  build: Builder,
  operands: readonly Operand[],
  width: number,
  compute: () => Node,
): Vector {
  if (width === 0 || anyNull(operands)) return NULL_VECTOR;
  return vector(anyUnknown(operands) ? wordFrom(build, 'X'.repeat(width)) : { node: compute() });
}

export function sumOf(
  build: Builder,
  operator: '+' | '-',
  operands: readonly Operand[],
  signs: readonly boolean[],
  width: number,
): Vector {
  return arithmeticResult(build, operands, width, () => {
    const [a, b] = operands.map((operand, index) => operandBits(build, operand, signs[index], width));
    return operator === '+' ? build.add(a, b) : build.sub(a, b);
  });
}

export function negated(build: Builder, value: Vector): Vector {
  return arithmeticResult(build, [value], value.bounds.length, () => build.negate(value.node!));
}

export function magnitude(build: Builder, value: Vector): Vector {
  const { length } = value.bounds;
  return arithmeticResult(build, [value], length, () =>
    build.select(build.bit(value.node!, length - 1), build.negate(value.node!), value.node!),
  );
}

export function toInteger(operations: Operations, value: Vector | Bit, signed: boolean): Integer {
  const exact = operandValue(operations.build, value, signed);
  return constrain(operations, exact, INTEGER_VALUES, 'the vector does not fit in an integer');
}

export function wordOf(build: Builder, value: Integer, width: number): Word {
  return width === 0 ? {} : { node: bitsOf(build, value, width) };
}

/** The index of the element nearest to one end that matches `wanted`. */
export function findBit(
  build: Builder,
  value: Vector,
  wanted: Bit,
  end: 'leftmost' | 'rightmost',
  ifNone: Integer,
): Integer {
  const places = splitWord(build, value).map((word, offset) => ({
    found: wordsMatch(build, word, wanted).node!,
    index: indexAt(build, value.bounds, offset),
  }));
  if (end === 'leftmost') places.reverse();
  return places.reduce((otherwise, { found, index }) => selectInteger(build, found, index, otherwise), ifNone);
}
