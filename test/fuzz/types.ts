import { range } from '../../src/support/collections.ts';
import type { Choices } from './choices.ts';

/** The standard and the packages that a program is written for. */
export interface Dialect {
  readonly modern: boolean;
  /** The package that declares `signed` and `unsigned`. */
  readonly arithmetic: 'numeric_std' | 'numeric_bit' | 'std_logic_arith';
  /** The package that gives plain vectors arithmetic. */
  readonly plain?: 'std_logic_unsigned' | 'std_logic_signed' | 'numeric_std_unsigned';
}

export interface Bounds {
  readonly low: number;
  readonly high: number;
}

export interface IndexRange extends Bounds {
  readonly ascending: boolean;
}

export type Family = 'unsigned' | 'signed' | 'plain';
export type Vector = { readonly kind: 'vector'; readonly family: Family } & IndexRange;
export type Enumeration = { readonly kind: 'enumeration'; readonly name: string; readonly literals: readonly string[] };

export type Type =
  | { readonly kind: 'logic' | 'boolean' }
  | ({ readonly kind: 'integer' } & Bounds)
  | Enumeration
  | Vector
  | { readonly kind: 'array'; readonly name: string; readonly ranges: readonly IndexRange[]; readonly element: Type }
  | { readonly kind: 'record'; readonly name: string; readonly fields: readonly Named[] };

export interface Named {
  readonly name: string;
  readonly type: Type;
}

export const LOGIC: Type = { kind: 'logic' };
export const BOOLEAN: Type = { kind: 'boolean' };
export const INTEGERS: Bounds = { low: -(2 ** 31) + 1, high: 2 ** 31 - 1 };

export function lengthOf({ low, high }: Bounds) {
  return high - low + 1;
}

export function vectorOf(family: Family, width: number): Vector {
  return { kind: 'vector', family, low: 0, high: width - 1, ascending: false };
}

export function rangeText({ low, high, ascending }: IndexRange) {
  return ascending ? `${low} to ${high}` : `${high} downto ${low}`;
}

export function markOf({ arithmetic }: Dialect, type: Type): string {
  const bits = arithmetic === 'numeric_bit';
  if (type.kind === 'logic') return bits ? 'bit' : 'std_logic';
  if (type.kind !== 'vector') return 'name' in type ? type.name : type.kind;
  return type.family !== 'plain' ? type.family : bits ? 'bit_vector' : 'std_logic_vector';
}

export function subtypeOf(dialect: Dialect, type: Type) {
  const mark = markOf(dialect, type);
  if (type.kind === 'integer' && type.low !== INTEGERS.low) return `${mark} range ${type.low} to ${type.high}`;
  return type.kind === 'vector' ? `${mark}(${rangeText(type)})` : mark;
}

export function contextClause({ arithmetic, plain }: Dialect) {
  const packages = ['std_logic_1164', arithmetic, 'std_logic_misc', 'math_real', ...(plain ? [plain] : [])];
  return `library ieee; ${packages.map((name) => `use ieee.${name}.all;`).join(' ')}`;
}

export function anyDialect(choose: Choices): Dialect {
  const modern = choose.chance(0.4);
  return choose.oneOf<Dialect>(
    () => ({ modern, arithmetic: 'numeric_std' }),
    () => ({ modern, arithmetic: 'numeric_std' }),
    () => ({ modern, arithmetic: 'numeric_std', plain: modern ? 'numeric_std_unsigned' : 'std_logic_unsigned' }),
    () => ({ modern, arithmetic: 'numeric_bit' }),
    () => ({ modern, arithmetic: 'std_logic_arith', plain: choose.pick(['std_logic_unsigned', 'std_logic_signed']) }),
  );
}

export function anyWidth(choose: Choices) {
  return choose.chance(0.04) ? choose.between(9, 40) : choose.pick([4, 1, 2, 3, 3, 4, 5, 6, 7, 8, 8]);
}

export function anyFamily(choose: Choices) {
  return choose.pick<Family>(['unsigned', 'signed', 'plain']);
}

function anyRange(choose: Choices, length: number, lows: number[]): IndexRange {
  const low = choose.pick(lows);
  return { low, high: low + length - 1, ascending: choose.chance(0.25) };
}

function anyBounds(choose: Choices): Bounds {
  const size = choose.pick([7, 1, 3, 5, 9, 15, 100, 255, 1000]);
  return choose.oneOf(
    () => ({ low: 0, high: size }),
    () => ({ low: 0, high: size }),
    () => ({ low: -size - 1, high: size }),
    () => ((low) => ({ low, high: low + size }))(choose.between(-12, 12)),
    () => (choose.chance(0.3) ? INTEGERS : { low: -size, high: 2 * size }),
  );
}

/** A scalar, a vector, or one of the declared types. */
export function anyType(choose: Choices, declared: readonly Type[]): Type {
  const vector = (): Type => ({
    kind: 'vector',
    family: anyFamily(choose),
    ...anyRange(choose, anyWidth(choose), [0, 0, 0, 1, 4]),
  });
  const integer = (): Type => ({ kind: 'integer', ...anyBounds(choose) });
  const own = declared.length > 0 && (() => choose.pick(declared));
  const flag = () => choose.pick([LOGIC, LOGIC, BOOLEAN]);
  return choose.part('type', () => choose.oneOf(vector, own, vector, own, vector, integer, integer, flag));
}

function scalarsIn(type: Type): number {
  if (type.kind === 'record') return type.fields.reduce((sum, field) => sum + scalarsIn(field.type), 0);
  return type.kind === 'array'
    ? type.ranges.reduce((all, bounds) => all * lengthOf(bounds), scalarsIn(type.element))
    : 1;
}

/** A new enumeration, array or record, which may be built on the earlier ones. */
export function declareType(choose: Choices, dialect: Dialect, name: string, earlier: readonly Type[]) {
  const inner = () =>
    anyType(
      choose,
      earlier.filter((type) => scalarsIn(type) <= 3),
    );
  const declared = (type: Type, definition: string) => ({ type, text: `type ${name} is ${definition};` });
  return choose.oneOf(
    () => {
      const literals = range(choose.between(2, 6)).map((position) => `${name}_${position}`);
      return declared({ kind: 'enumeration', name, literals }, `(${literals.join(', ')})`);
    },
    () => {
      const lengths = choose.chance(0.25) ? [2, choose.between(1, 3)] : [choose.between(1, 6)];
      const ranges = lengths.map((length) => anyRange(choose, length, [0, 0, 1, -2]));
      const element = inner();
      const definition = `array (${ranges.map(rangeText).join(', ')}) of ${subtypeOf(dialect, element)}`;
      return declared({ kind: 'array', name, ranges, element }, definition);
    },
    () => {
      const fields = choose.list('field', 1, 3, (index) => ({ name: `f${index}`, type: inner() }));
      const text = fields.map((field) => `${field.name} : ${subtypeOf(dialect, field.type)};`).join(' ');
      return declared({ kind: 'record', name, fields }, `record ${text} end record`);
    },
  );
}
