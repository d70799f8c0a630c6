import type { Builder } from '../../../ir/builder.ts';
import type { Node } from '../../../ir/node.ts';
import { sumBy } from '../../../support/collections.ts';
import { widthOf, type Interval } from '../../../support/interval.ts';
import { exceeded, LIMITS } from '../../../support/limits.ts';
import { INTEGER, isBitType, LOGIC_LEVELS, STD_ULOGIC } from '../semantics/predefined-types.ts';
import type { ArrayType, RecordType, Subtype, Type } from '../semantics/types.ts';
import { bitsOf, constrain, fromBits, integerIn } from './integer.ts';
import { constantInteger, mismatch, notConstant, type Operations } from './operations.ts';
import {
  bit,
  integer,
  real,
  vector,
  type ArrayValue,
  type Bit,
  type Bounds,
  type Integer,
  type Leaf,
  type Value,
} from './value.ts';
import { hardwareBits, wordFrom, zeros } from './word.ts';

/** An elaborated subtype. */
export type Shape = ScalarShape | RealShape | ArrayShape | RecordShape;

export interface ScalarShape extends Interval {
  readonly kind: 'scalar';
  readonly type: Type;
  readonly ascending: boolean;
}

export interface RealShape {
  readonly kind: 'real';
  readonly type: Type;
  readonly low: number;
  readonly high: number;
  readonly ascending: boolean;
}

export interface ArrayShape {
  readonly kind: 'array';
  readonly type: ArrayType;
  /** Absent if it is unconstrained. */
  readonly bounds?: Bounds;
  readonly element: Shape;
  /** The subtype that the source named, by which a port is declared again. */
  readonly mark?: Subtype;
}

export interface RecordShape {
  readonly kind: 'record';
  readonly type: RecordType;
  readonly fields: readonly Shape[];
}

/** The shape of an integer that the source does not declare. */
export function counterShape({ low, high }: Interval): ScalarShape {
  return { kind: 'scalar', type: INTEGER.type, low, high, ascending: true };
}

/** Whether its values are `Leaf`s. */
export function isLeafShape(shape: Shape): boolean {
  return shape.kind === 'array' ? isBitType(shape.element.type) : shape.kind !== 'record';
}

export function isConstrained(shape: Shape): boolean {
  if (shape.kind === 'array') return shape.bounds !== undefined && isConstrained(shape.element);
  return shape.kind !== 'record' || shape.fields.every(isConstrained);
}

/** The shapes of the elements or fields of a constrained composite. */
export function partShapes(shape: ArrayShape | RecordShape): readonly Shape[] {
  return shape.kind === 'record' ? shape.fields : new Array<Shape>(shape.bounds!.length).fill(shape.element);
}

export function composeValue(shape: ArrayShape | RecordShape, parts: readonly Value[]): Value {
  return shape.kind === 'record'
    ? { kind: 'record', fields: parts }
    : { kind: 'list', bounds: shape.bounds!, elements: parts };
}

export function bitCount(shape: Shape): number {
  if (shape.kind === 'scalar') return isBitType(shape.type) ? 1 : widthOf(shape);
  if (shape.kind === 'array') return shape.bounds!.length * bitCount(shape.element);
  return shape.kind === 'record' ? sumBy(shape.fields, bitCount) : 0;
}

function leafCount(shape: Shape): number {
  if (shape.kind === 'record') return sumBy(shape.fields, leafCount);
  return shape.kind === 'array' && !isLeafShape(shape) ? (shape.bounds?.length ?? 1) * leafCount(shape.element) : 1;
}

export function checkSize(operations: Operations, shape: Shape): void {
  const count = leafCount(shape);
  if (count > LIMITS.elements) {
    exceeded('elements', 'words in one object', operations.build.span, 'keep a memory this large outside the design');
  }
  operations.spend(count);
}

/** The shape, with what it leaves unconstrained taken from a value. */
export function shapeAround(shape: Shape, value: Value): Shape {
  if (isConstrained(shape)) return shape;
  if (shape.kind === 'record' && value.kind === 'record') {
    return { ...shape, fields: shape.fields.map((field, index) => shapeAround(field, value.fields[index])) };
  }
  const { element, bounds } = shape as ArrayShape;
  const first = value.kind === 'list' ? value.elements.at(0) : undefined;
  return {
    ...(shape as ArrayShape),
    bounds: bounds ?? (value as ArrayValue).bounds,
    element: first ? shapeAround(element, first) : element,
  };
}

/** The value of an object that is given none: the leftmost of each scalar, with 'U' as '0'. */
export function defaultValue(build: Builder, shape: Shape): Value {
  if (shape.kind === 'real') return real(shape.ascending ? shape.low : shape.high);
  if (shape.kind === 'record') {
    return { kind: 'record', fields: shape.fields.map((field) => defaultValue(build, field)) };
  }
  if (shape.kind === 'scalar') {
    const left = shape.ascending ? shape.low : shape.high;
    if (!isBitType(shape.type)) return integer(left);
    return bit(build.constant(shape.type === STD_ULOGIC.type ? Number(LOGIC_LEVELS[Number(left)] === '1') : left, 1));
  }
  const { bounds, element } = shape;
  if (isLeafShape(shape)) return vector(zeros(build, bounds!.length), bounds);
  return composeValue(shape, new Array<Value>(bounds!.length).fill(defaultValue(build, element)));
}

export function describeRange(type: Type, left: bigint, ascending: boolean, right: bigint): string {
  return `${imageOf(type, left)} ${ascending ? 'to' : 'downto'} ${imageOf(type, right)}`;
}

export function imageOf(type: Type, position: bigint): string {
  if (type.kind === 'physical') return `${position} ${type.unit}`;
  return (type.kind === 'enumeration' && type.literals[Number(position)]) || String(position);
}

/** The implicit subtype conversion: an array takes the shape's bounds by position, and a scalar has to be in range. */
export function conform(operations: Operations, value: Value, shape: Shape, what: string): Value {
  if (value.kind === 'integer' && shape.kind === 'scalar') {
    const reason = (): string => {
      const subject = value.node ? 'the value' : imageOf(shape.type, value.low);
      return `${subject} is outside the range of ${what}, ${describeRange(shape.type, shape.low, true, shape.high)}`;
    };
    return constrain(operations, value, shape, reason);
  }
  if (value.kind === 'real' && shape.kind === 'real' && !(value.value >= shape.low && value.value <= shape.high)) {
    operations.check(operations.build.constant(0, 1), `${value.value} is outside the range of ${what}`);
  }
  if (value.kind === 'bit' && shape.kind === 'scalar' && shape.low === shape.high) {
    conform(operations, positionOf(operations.build, shape.type, value), shape, what);
  }
  if (value.kind === 'record' && shape.kind === 'record') {
    return {
      kind: 'record',
      fields: value.fields.map((field, index) => conform(operations, field, shape.fields[index], what)),
    };
  }
  if (shape.kind !== 'array' || (value.kind !== 'vector' && value.kind !== 'list')) return value;
  const bounds = shape.bounds ?? value.bounds;
  if (bounds.length !== value.bounds.length) {
    const help = value.kind === 'vector' ? 'resize or slice the value' : undefined;
    mismatch(operations, `${what} has ${bounds.length} elements, and this value has ${value.bounds.length}`, help);
  }
  if (value.kind === 'vector') return bounds === value.bounds ? value : { ...value, bounds };
  return {
    kind: 'list',
    bounds,
    elements: value.elements.map((element) => conform(operations, element, shape.element, what)),
  };
}

/** The position of a discrete value. */
export function positionOf(build: Builder, type: Type, value: Value): Integer {
  if (value.kind === 'integer') return value;
  const { node, levels } = value as Bit;
  if (type !== STD_ULOGIC.type) return fromBits(build, node, false);
  if (levels) return integer(LOGIC_LEVELS.indexOf(levels));
  return integerIn({ low: 2n, high: 3n }, () => build.concat([build.ones(1), node]));
}

export function valueAt(operations: Operations, type: Type, position: Integer): Integer | Bit {
  const { build } = operations;
  if (!isBitType(type)) return position;
  if (type !== STD_ULOGIC.type || (position.low >= 2n && position.high <= 3n)) return bit(bitsOf(build, position, 1));
  const level = LOGIC_LEVELS[Number(constantInteger(operations, position, 'the position of a `std_logic` value'))];
  return { kind: 'bit', ...wordFrom(build, level) } as Bit;
}

/** The bits that store a leaf of this shape. A null array has none. */
export function storedBits(operations: Operations, leaf: Leaf, shape: Shape): Node | undefined {
  if (leaf.kind === 'real') return notConstant(operations, 'a `real` value');
  return leaf.kind === 'integer' ? bitsOf(operations.build, leaf, bitCount(shape)) : hardwareBits(operations, leaf);
}

export function storedLeaf(bits: Node | undefined, shape: Shape): Leaf {
  if (shape.kind === 'array') return vector({ node: bits }, shape.bounds);
  return isBitType(shape.type) ? bit(bits!) : integerIn(shape as ScalarShape, () => bits!);
}
