import type { Node } from '../../../ir/node.ts';
import { sumBy } from '../../../support/collections.ts';

/** What an expression gives while compiling: a constant, or the nodes that will compute it. Values are immutable. */
export type Value = Leaf | Composite;

/** A value that is stored as one word. */
export type Leaf = Integer | Real | Bit | Vector;
export type Composite = List | { readonly kind: 'record'; readonly fields: readonly Value[] };
export type ArrayValue = Vector | List;

/** An integer, a physical value, or the position of an enumeration value that is not a `Bit`. */
export interface Integer {
  readonly kind: 'integer';
  readonly low: bigint;
  readonly high: bigint;
  /** The fewest bits that hold `low` to `high`. Absent when these are equal. */
  readonly node?: Node;
  /** The value is `scale * atom + offset`, which shows that `8 * i + 7 downto 8 * i` has a constant length. */
  readonly affine?: { readonly atom: Integer; readonly scale: bigint; readonly offset: bigint };
}

/** Always a constant. */
export interface Real {
  readonly kind: 'real';
  readonly value: number;
}

export interface Word {
  /** The leftmost element is the most significant bit. Absent in a null array. */
  readonly node?: Node;
  /**
   * Present if some element is a constant other than '0' or '1': that character for each such element, and `.` for
   * the others. In `node`, 'H' is 1 and the rest are 0.
   */
  readonly levels?: string;
}

/** A `bit`, `boolean` or `std_ulogic`. */
export interface Bit extends Word {
  readonly kind: 'bit';
  readonly node: Node;
}

/** An array of `Bit`s. */
export interface Vector extends Word {
  readonly kind: 'vector';
  readonly bounds: Bounds;
}

/** Any other array, leftmost element first. */
export interface List {
  readonly kind: 'list';
  readonly bounds: Bounds;
  readonly elements: readonly Value[];
}

/** An array's index range. Where it starts may depend on data; its length may not. */
export interface Bounds {
  readonly left: Integer;
  readonly ascending: boolean;
  readonly length: number;
}

export function integer(value: bigint | number): Integer {
  const exact = BigInt(value);
  return { kind: 'integer', low: exact, high: exact };
}

export function real(value: number): Real {
  return { kind: 'real', value };
}

export function bit(node: Node): Bit {
  return { kind: 'bit', node };
}

/** `length - 1 downto 0` */
export function downFrom(length: number): Bounds {
  return { left: integer(length - 1), ascending: false, length };
}

/** `1 to length` */
export function upTo(length: number): Bounds {
  return { left: integer(1), ascending: true, length };
}

export function vector(word: Word, bounds = downFrom(word.node?.width ?? 0)): Vector {
  return { kind: 'vector', bounds, node: word.node, levels: word.levels };
}

export function isLeaf(value: Value): value is Leaf {
  return value.kind !== 'list' && value.kind !== 'record';
}

export function partsOf(value: Composite): readonly Value[] {
  return value.kind === 'list' ? value.elements : value.fields;
}

export function withParts(value: Composite, parts: readonly Value[]): Composite {
  return value.kind === 'list' ? { ...value, elements: parts } : { kind: 'record', fields: parts };
}

export function leavesOf(value: Value): Leaf[] {
  return isLeaf(value) ? [value] : partsOf(value).flatMap(leavesOf);
}

const STEPS_PER_WORD = 1 / 4;
const STEPS_PER_CONSTANT_BIT = 1 / 32;

/** The work of making a value, in units of one plain statement. An array's elements are taken to be alike. */
export function stepsFor(value: Value): number {
  if (value.kind === 'record') return sumBy(value.fields, stepsFor);
  if (value.kind === 'list' && value.elements.length > 0) return value.elements.length * stepsFor(value.elements[0]);
  const isKnown = value.kind === 'vector' && value.node?.kind === 'constant';
  return STEPS_PER_WORD + (isKnown ? value.bounds.length * STEPS_PER_CONSTANT_BIT : 0);
}

export function isConstant(value: Value): boolean {
  return leavesOf(value).every((leaf) => leaf.kind === 'real' || !leaf.node || leaf.node.kind === 'constant');
}

export function areSame(a: Leaf | undefined, b: Leaf | undefined): boolean {
  if (!a || !b) return a === b;
  if (a.kind === 'real' || b.kind === 'real') return a.kind === 'real' && b.kind === 'real' && a.value === b.value;
  if (a.kind !== 'integer' && b.kind !== 'integer') return a.node === b.node && a.levels === b.levels;
  return a.kind === 'integer' && b.kind === 'integer' && a.node === b.node && a.low === b.low && a.high === b.high;
}
