/** The elaboration of subtypes and ranges. */
import { entryOf } from '../../../support/collections.ts';
import type { Interval } from '../../../support/interval.ts';
import type { Expression, Range } from '../semantics/model.ts';
import { INTEGER, INTEGER_VALUES } from '../semantics/predefined-types.ts';
import { invalid } from '../semantics/problems.ts';
import { isScalar, type Constraint, type Part, type Subtype, type Type } from '../semantics/types.ts';
import { boundsFrom, endsOf, extentOf, type Extent } from '../values/array.ts';
import { constantInteger } from '../values/operations.ts';
import {
  describeRange,
  positionOf,
  shapeAround,
  type ArrayShape,
  type ScalarShape,
  type Shape,
} from '../values/shape.ts';
import { integer, type Bounds, type Integer, type Real } from '../values/value.ts';
import { evaluate, reference } from './evaluate.ts';
import type { Frame } from './frame.ts';
import { isPlace } from './place.ts';

const WIDE_VALUES = { low: -(2n ** 63n), high: 2n ** 63n - 1n };

/** The values that a discrete or physical type's operators may give. */
export function baseInterval(type: Type): Interval {
  if (type.kind === 'enumeration') return { low: 0n, high: BigInt(type.literals.length - 1) };
  return type === INTEGER.type ? INTEGER_VALUES : WIDE_VALUES;
}

/** A named subtype keeps the shape that its declaration gave it; a package's is elaborated when first needed. */
export function shapeOf(subtype: Subtype, frame: Frame): Shape {
  if (subtype.home) return entryOf(frame.root.shapes, subtype, () => elaborateSubtype(subtype, frame.root));
  return (subtype.name !== undefined && frame.shapeOf(subtype)) || elaborateSubtype(subtype, frame);
}

export function elaborateSubtype(subtype: Subtype, frame: Frame): Shape {
  const { span } = frame.machine.build;
  const { parent, like } = subtype;
  const inherited = parent ? shapeOf(parent, frame) : like ? shapeOfPrefix(like, frame) : baseShape(subtype, frame);
  const shape = constrained(inherited, subtype, parent !== undefined, frame);
  frame.machine.build.span = span;
  return shape;
}

function baseShape(subtype: Subtype, frame: Frame): Shape {
  const { type } = subtype;
  switch (type.kind) {
    case 'array':
      return { kind: 'array', type, element: shapeOf(type.element, frame), mark: subtype.name ? subtype : undefined };
    case 'record':
      return { kind: 'record', type, fields: type.fields.map((field) => shapeOf(field.subtype, frame)) };
    case 'real':
      return { kind: 'real', type, low: -Number.MAX_VALUE, high: Number.MAX_VALUE, ascending: true };
    default:
      return { kind: 'scalar', type, ...baseInterval(type), ascending: true };
  }
}

function constrained(shape: Shape, constraint: Constraint, inherited: boolean, frame: Frame): Shape {
  const { machine } = frame;
  const [range, ...inner] = constraint.constraints;
  const { fields } = constraint;
  if (shape.kind === 'array') {
    if (range && shape.bounds && inherited) invalid('this type has its bounds already', range.span);
    const element =
      inner.length > 0 || fields
        ? constrained(shape.element, { constraints: inner, fields }, inherited, frame)
        : shape.element;
    return { ...shape, element, bounds: range ? indexBounds(shape, range, frame) : shape.bounds };
  }
  if (shape.kind === 'record') {
    const fieldShape = (field: Shape, index: number): Shape =>
      fields?.[index] ? constrained(field, fields[index], inherited, frame) : field;
    return fields ? { ...shape, fields: shape.fields.map(fieldShape) } : shape;
  }
  if (!range) return shape;
  if (shape.kind === 'real') {
    if (range.kind === 'of') return shapeOfPrefix(range, frame);
    const [left, right] = [range.left, range.right].map((bound) => (evaluate(bound, frame) as Real).value);
    return {
      ...shape,
      low: range.ascending ? left : right,
      high: range.ascending ? right : left,
      ascending: range.ascending,
    };
  }
  const extent = evaluateRange(range, frame);
  machine.build.span = range.span;
  const [low, high] = endsOf(extent).map((bound) => constantInteger(machine, bound, 'the range of a subtype'));
  if (low <= high && (low < shape.low || high > shape.high)) {
    invalid(`this range goes outside ${describeRange(shape.type, shape.low, true, shape.high)}`, range.span);
  }
  return { ...shape, low, high, ascending: extent.ascending };
}

function indexBounds({ type }: ArrayShape, range: Range, frame: Frame): Bounds {
  const extent = evaluateRange(range, frame);
  frame.machine.build.span = range.span;
  const bounds = boundsFrom(frame.machine, extent);
  if (bounds.length === 0 || type.index.name === undefined) return bounds;
  const { low, high } = shapeOf(type.index, frame) as ScalarShape;
  if ([extent.left, extent.right].some((bound) => bound.high < low || bound.low > high)) {
    invalid(`the indexes of \`${type.name}\` lie in ${describeRange(type.index.type, low, true, high)}`, range.span);
  }
  return bounds;
}

export function evaluatePosition(expression: Expression, frame: Frame): Integer {
  return positionOf(frame.machine.build, expression.type, evaluate(expression, frame));
}

export function evaluateRange(range: Range, frame: Frame): Extent {
  if (range.kind === 'explicit') {
    return {
      left: evaluatePosition(range.left, frame),
      right: evaluatePosition(range.right, frame),
      ascending: range.ascending,
    };
  }
  const { left, right, ascending } = forwardRange(range, frame);
  return range.reversed ? { left: right, right: left, ascending: !ascending } : { left, right, ascending };
}

function forwardRange(range: Range & { kind: 'of' }, frame: Frame): Extent {
  const { prefix } = range;
  // In `integer range 0 to n`, `n` may depend on data, which no shape can.
  const own = 'kind' in prefix || prefix.name || prefix.type.kind === 'array' ? undefined : prefix.constraints.at(0);
  if (own) return evaluateRange(own, frame);
  const shape = shapeOfPrefix(range, frame);
  if (shape.kind === 'array') {
    const bounds = shape.bounds ?? invalid(`\`${shape.type.name}\` has no bounds of its own`, range.span);
    return extentOf(frame.machine.build, bounds);
  }
  const { low, high, ascending } = shape as ScalarShape;
  return { left: integer(ascending ? low : high), right: integer(ascending ? high : low), ascending };
}

export function shapeOfPrefix({ prefix, depth }: Part, frame: Frame): Shape {
  let shape = 'kind' in prefix ? shapeOfName(prefix, frame) : shapeOf(prefix, frame);
  for (let level = 0; level < depth; level++) shape = (shape as ArrayShape).element;
  return shape;
}

function shapeOfName(name: Expression, frame: Frame): Shape {
  if (name.kind === 'object' && isScalar(name.type) && !name.object.aliased) {
    return shapeOf(name.object.subtype, frame);
  }
  const named = reference(name, frame);
  return isPlace(named) ? named.shape : shapeAround(looseShape(name.type, frame), named);
}

/** The shape of a type with no bounds at any level. */
function looseShape(type: Type, frame: Frame): Shape {
  if (type.kind !== 'array') return baseShape({ type, constraints: [] }, frame);
  return {
    kind: 'array',
    type,
    element: type.element.type.kind === 'array' ? looseShape(type.element.type, frame) : shapeOf(type.element, frame),
  };
}
