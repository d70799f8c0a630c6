import type { Builder } from '../../../ir/builder.ts';
import type { Node } from '../../../ir/node.ts';
import type { ArrayType, Type } from '../semantics/types.ts';
import { elementsOf } from './array.ts';
import { equal, lessThan } from './integer.ts';
import type { Operations } from './operations.ts';
import { positionOf } from './shape.ts';
import { partsOf, type ArrayValue, type Composite, type Integer, type Real, type Value, type Word } from './value.ts';
import { subword, wordsEqual } from './word.ts';

export const RELATIONS = ['=', '/=', '<', '<=', '>', '>='] as const;
export type Relation = (typeof RELATIONS)[number];

/** Any relation, from equality and `<`. */
export function relate<Operand>(
  build: Builder,
  relation: Relation,
  a: Operand,
  b: Operand,
  same: (a: Operand, b: Operand) => Node,
  less: (a: Operand, b: Operand) => Node,
): Node {
  const holds =
    relation === '=' || relation === '/='
      ? same(a, b)
      : relation === '<' || relation === '>='
        ? less(a, b)
        : less(b, a);
  return relation.length === 2 ? build.not(holds) : holds;
}

export function relateIntegers(build: Builder, relation: Relation, a: Integer, b: Integer): Node {
  return relate(
    build,
    relation,
    a,
    b,
    (x, y) => equal(build, x, y),
    (x, y) => lessThan(build, x, y),
  );
}

export function valuesEqual(operations: Operations, a: Value, b: Value): Node {
  const { build } = operations;
  if (a.kind === 'integer') return equal(build, a, b as Integer);
  if (a.kind === 'real') return build.constant(Number(a.value === (b as Real).value), 1);
  if (a.kind === 'bit' || a.kind === 'vector') return wordsEqual(operations, a, b as Word);
  const [left, right] = [partsOf(a), partsOf(b as Composite)];
  if (left.length !== right.length) return build.constant(0, 1);
  return left.reduce((all, part, index) => build.and(all, valuesEqual(operations, part, right[index])), build.ones(1));
}

/** The predefined `<`. Arrays are ordered as in a dictionary, from the left. */
export function valuesOrdered(operations: Operations, type: Type, a: Value, b: Value): Node {
  const { build } = operations;
  if (a.kind === 'real') return build.constant(Number(a.value < (b as Real).value), 1);
  if (a.kind !== 'vector' && a.kind !== 'list') {
    return lessThan(build, positionOf(build, type, a), positionOf(build, type, b));
  }
  const other = b as ArrayValue;
  const common = Math.min(a.bounds.length, other.bounds.length);
  const shorter = a.bounds.length < other.bounds.length;
  if (a.kind === 'vector' && other.kind === 'vector' && common > 0 && !a.levels && !other.levels) {
    const [left, right] = [a, other].map((word) => subword(build, word, 0, common).node!);
    return shorter ? build.not(build.lt(right, left, false)) : build.lt(left, right, false);
  }
  const [left, right] = [elementsOf(build, a), elementsOf(build, other)];
  const element = (type as ArrayType).element.type;
  return left
    .slice(0, common)
    .reduceRight(
      (rest, value, index) =>
        build.select(
          valuesEqual(operations, value, right[index]),
          rest,
          valuesOrdered(operations, element, value, right[index]),
        ),
      build.constant(Number(shorter), 1),
    );
}
