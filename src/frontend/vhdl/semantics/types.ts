import type { Expression, Range } from './model.ts';

export interface Naming {
  readonly name: string;
  /** The package that declares it, such as `ieee.numeric_std`. */
  readonly home?: string;
}

/** A base type, compared by identity. Its subtypes may depend on generics, so elaboration gives them their bounds. */
export type Type = EnumerationType | NumericType | ArrayType | RecordType;

export interface EnumerationType extends Naming {
  readonly kind: 'enumeration';
  readonly literals: readonly string[];
}

export interface NumericType extends Naming {
  readonly kind: 'integer' | 'real' | 'physical';
  readonly universal?: boolean;
  /** A physical type's primary unit. */
  readonly unit?: string;
}

/** An array of several dimensions is an array of rows, whose anonymous type has one dimension fewer. */
export interface ArrayType extends Naming {
  readonly kind: 'array';
  readonly dimensions: number;
  readonly index: Subtype;
  readonly element: Subtype;
}

export interface RecordType extends Naming {
  readonly kind: 'record';
  readonly fields: readonly { readonly name: string; readonly subtype: Subtype }[];
}

export interface Constraint {
  /** A scalar's range; or an array's index range, then its elements' constraints, level by level. */
  readonly constraints: readonly (Range | undefined)[];
  /** For a record, or for the records that lie below those levels: each field's own. */
  readonly fields?: readonly (Constraint | undefined)[];
}

export interface Subtype extends Partial<Naming>, Constraint {
  readonly type: Type;
  /** The subtype that this one constrains further. */
  readonly parent?: Subtype;
  /** In place of a parent: it has the bounds of this, or of its elements. */
  readonly like?: Part;
}

/** A subtype or a value, or what lies `depth` levels of arrays down in it. */
export interface Part {
  readonly prefix: Subtype | Expression;
  readonly depth: number;
}

export function firstSubtype(type: Type, constraints: Subtype['constraints'] = []): Subtype {
  return { type, name: type.name, home: type.home, constraints };
}

export function isScalar(type: Type): boolean {
  return type.kind !== 'array' && type.kind !== 'record';
}

export function isDiscrete(type: Type): boolean {
  return type.kind === 'enumeration' || type.kind === 'integer';
}

export function isUniversal(type: Type): boolean {
  return 'universal' in type && type.universal === true;
}

export function isOneDimensional(type: Type): type is ArrayType {
  return type.kind === 'array' && type.dimensions === 1;
}

/** Whether a type conversion can turn one into the other. */
export function areCloselyRelated(a: Type, b: Type): boolean {
  if (a === b) return true;
  if (a.kind !== 'array' || b.kind !== 'array') {
    return [a, b].every(({ kind }) => kind === 'integer' || kind === 'real');
  }
  return a.dimensions === b.dimensions && areCloselyRelated(a.element.type, b.element.type);
}
