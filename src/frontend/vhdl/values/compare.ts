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
  switch (relation) {
    case '=':
      return same(a, b);
    case '/=':
      return build.not(same(a, b));
    case '<':
      return less(a, b);
    case '>=':
      return build.not(less(a, b));
    case '>':
      return less(b, a);
    case '<=':
      return build.not(less(b, a));
  }
}

export function relateIntegers(build: Builder, relation: Relation, a: Integer, b: Integer): Node {
  const same = (x: Integer, y: Integer): Node => equal(build, x, y);
  return relate(build, relation, a, b, same, (x, y) => lessThan(build, x, y));
}

export function valuesEqual(operations: Operations, a: Value, b: Value): Node {
  const { build } = operations;
  if (a.kind === 'integer') return equal(build, a, b as Integer);
  if (a.kind === 'real') return build.truth(a.value === (b as Real).value);
  if (a.kind === 'bit' || a.kind === 'vector') return wordsEqual(operations, a, b as Word);
  const [left, right] = [partsOf(a), partsOf(b as Composite)];
  if (left.length !== right.length) return build.constant(0, 1);
  return left.reduce((all, part, index) => build.and(all, valuesEqual(operations, part, right[index])), build.ones(1));
}

/** The predefined `<`. Arrays are ordered as in a dictionary, from the left. */
export function valuesOrdered(operations: Operations, type: Type, a: Value, b: Value): Node {
  const { build } = operations;
  if (a.kind === 'real') return build.truth(a.value < (b as Real).value);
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
  let ordered = build.truth(shorter);
  for (let index = common - 1; index >= 0; index--) {
    const same = valuesEqual(operations, left[index], right[index]);
    ordered = build.select(same, ordered, valuesOrdered(operations, element, left[index], right[index]));
  }
  return ordered;
}
