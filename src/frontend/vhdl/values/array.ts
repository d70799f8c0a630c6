import type { Builder } from '../../../ir/builder.ts';
import type { Node } from '../../../ir/node.ts';
import { range } from '../../../support/collections.ts';
import { hullOf, widthOf, type Interval } from '../../../support/interval.ts';
import { isBitType } from '../semantics/predefined-types.ts';
import type { ArrayType } from '../semantics/types.ts';
import { add, bitsOf, constrain, equal, narrow, subtract } from './integer.ts';
import { mergeValues } from './merge.ts';
import { lengthFrom, mismatch, type Operations } from './operations.ts';
import { describeRange, imageOf } from './shape.ts';
import {
  integer,
  vector,
  type ArrayValue,
  type Bit,
  type Bounds,
  type Integer,
  type Value,
  type Word,
} from './value.ts';
import { joinWords, subword } from './word.ts';

/** An evaluated discrete range, in positions. */
export interface Extent {
  readonly left: Integer;
  readonly right: Integer;
  readonly ascending: boolean;
}

/** The low bound and the high bound. */
export function endsOf({ left, right, ascending }: Extent): [Integer, Integer] {
  return ascending ? [left, right] : [right, left];
}

/** Every index that the range may hold. */
export function indexHull(extent: Extent): Interval {
  const [least, most] = endsOf(extent);
  return { low: least.low, high: most.high };
}

export function boundsFrom(operations: Operations, extent: Extent): Bounds {
  return {
    left: extent.left,
    ascending: extent.ascending,
    length: lengthFrom(operations, countOf(operations.build, extent)),
  };
}

/** Not positive for a null range. */
export function countOf(build: Builder, { left, right, ascending }: Extent): Integer {
  return add(build, ascending ? subtract(build, right, left) : subtract(build, left, right), integer(1));
}

/** The index that lies `offset` elements from the left. */
export function indexAt(
  build: Builder,
  { left, ascending }: Pick<Bounds, 'left' | 'ascending'>,
  offset: number,
): Integer {
  return add(build, left, integer(ascending ? offset : -offset));
}

export function extentOf(build: Builder, bounds: Bounds): Extent {
  return { left: bounds.left, right: indexAt(build, bounds, bounds.length - 1), ascending: bounds.ascending };
}

/** Where in an array an element or a slice may start: at `offsets[selector]`, counted from the left. */
export interface Location {
  readonly offsets: readonly number[];
  /** From 0 up. */
  readonly selector: Integer;
}

/** Locates `length` elements whose leftmost has the index `start`. */
export function locate(
  operations: Operations,
  type: ArrayType,
  bounds: Bounds,
  start: Integer,
  length: number,
): Location {
  const { build } = operations;
  if (length === 0) return { offsets: [0], selector: integer(0) };
  const slack = bounds.length - length;
  if (slack < 0) mismatch(operations, `this takes ${length} elements of an array that has ${bounds.length}`);
  // An array that starts at a variable index is indexed from there.
  const origin = bounds.left.node ? 0n : bounds.left.low;
  const index = bounds.left.node ? subtract(build, start, bounds.left) : start;
  const step = bounds.ascending ? 1n : -1n;
  const reason = (): string => {
    const what = length > 1 ? 'slice' : index.node ? 'index' : `index ${imageOf(type.index.type, index.low)}`;
    const right = origin + step * BigInt(bounds.length - 1);
    return `the ${what} is outside ${describeRange(type.index.type, origin, bounds.ascending, right)}`;
  };
  const checked = constrain(operations, index, hullOf([origin, origin + step * BigInt(slack)]), reason);
  const { positions, selector } = waysOf(build, checked);
  return {
    selector,
    offsets: positions.map((position) => Math.min(slack, Math.max(0, Number(step * (position - origin))))),
  };
}

/** The values that an index can take. Selecting by `i` in `8 * i + 7` needs one way for each `i`, and no arithmetic. */
function waysOf(build: Builder, index: Integer): { positions: bigint[]; selector: Integer } {
  if (!index.node) return { positions: [index.low], selector: integer(0) };
  const { atom, scale, offset } = index.affine ?? { atom: index, scale: 1n, offset: 0n };
  const used = narrow(build, atom, hullOf([index.low, index.high].map((position) => (position - offset) / scale)));
  // A few idle ways at the start cost less than a subtraction.
  const base = used.low >= 0n && used.low <= used.high - used.low ? 0n : used.low;
  const values = range(Number(used.high - base) + 1).map((way) => base + BigInt(way));
  const positions = values.map((value) => (value < used.low ? used.low : value) * scale + offset);
  return { positions, selector: subtract(build, used, integer(base)) };
}

export function isSelected(build: Builder, selector: Integer, way: number): Node {
  return equal(build, selector, integer(way));
}

export function pickValue(operations: Operations, selector: Integer, ways: readonly Value[]): Value {
  const { build } = operations;
  if (!selector.node) return ways[Number(selector.low)];
  return mergeValues(operations, ways, (words) => build.pick(bitsOf(build, selector, widthOf(selector)), words));
}

export function elementAt(build: Builder, array: ArrayValue, offset: number): Value {
  return array.kind === 'list' ? array.elements[offset] : ({ kind: 'bit', ...subword(build, array, offset, 1) } as Bit);
}

export function elementsOf(build: Builder, array: ArrayValue): Value[] {
  return Array.from({ length: array.bounds.length }, (_, offset) => elementAt(build, array, offset));
}

export function sliceAt(build: Builder, array: ArrayValue, offset: number, bounds: Bounds): ArrayValue {
  if (array.kind === 'vector') return vector(subword(build, array, offset, bounds.length), bounds);
  return { kind: 'list', bounds, elements: array.elements.slice(offset, offset + bounds.length) };
}

/** An element of an array under construction, or a run of them. */
export interface Piece {
  readonly value: Value;
  readonly isSlice: boolean;
}

export function pieceLength({ value, isSlice }: Piece): number {
  return isSlice ? (value as ArrayValue).bounds.length : 1;
}

export function arrayFrom(build: Builder, type: ArrayType, bounds: Bounds, pieces: readonly Piece[]): ArrayValue {
  if (isBitType(type.element.type)) {
    const words = pieces.map(({ value }) => value as Word);
    return vector(joinWords(build, words), bounds);
  }
  const elements = pieces.flatMap(({ value, isSlice }) => (isSlice ? elementsOf(build, value as ArrayValue) : [value]));
  return { kind: 'list', bounds, elements };
}
