import type { Span } from '../support/source.ts';

/**
 * The source's type of a port, with generics evaluated: enough to declare it again in VHDL, to convert it to and
 * from bits, and to make legal stimuli. Names are selected names, such as `ieee.numeric_std.signed`, so that they
 * need no `use` clause.
 */
export type DataType = {
  /** The base type's name. */
  readonly mark: string;
  /** A subtype indication that declares an object of this type, such as `ieee.numeric_std.signed(11 downto 0)`. */
  readonly declaration: string;
  readonly bits: number;
} & (
  | { readonly kind: 'logic' }
  /** `bit`, `boolean`, `character` or the user's own. A value is its position in `literals`, from `low` to `high`. */
  | { readonly kind: 'enumeration'; readonly literals: readonly string[]; readonly low: number; readonly high: number }
  | { readonly kind: 'integer'; readonly low: bigint; readonly high: bigint }
  /** Row by row, the leftmost element most significant. */
  | { readonly kind: 'array'; readonly dimensions: readonly Dimension[]; readonly element: DataType }
  /** The first field most significant. */
  | { readonly kind: 'record'; readonly fields: readonly { readonly name: string; readonly type: DataType }[] }
);

export interface Dimension {
  /** Values of an integer index, or positions of an enumeration index. */
  readonly left: number;
  readonly right: number;
  readonly index: DataType;
}

export interface Port {
  /** In lower case, unless it is an extended identifier, which keeps its case and its backslashes. */
  readonly name: string;
  readonly direction: 'in' | 'out';
  readonly type: DataType;
  /** The bits are a two's complement number. */
  readonly signed: boolean;
  readonly span?: Span;
}

/** Whether a type's bits are a two's complement number. */
export function isSignedType(type: DataType): boolean {
  return type.kind === 'integer' ? type.low < 0n : /^ieee\.\w+\.(signed|sfixed)$/.test(type.mark);
}

export type Edge = 'rising' | 'falling';

export interface Clock {
  readonly port: string;
  /** Where a design uses both edges, `rising`. */
  readonly edge: Edge;
}

export interface Reset {
  readonly port: string;
  readonly active: 0 | 1;
  readonly asynchronous: boolean;
}

/** The top entity as the source declares it. */
export interface Interface {
  readonly name: string;
  /** In the source's order, its clock and reset included. */
  readonly ports: readonly Port[];
  readonly timing: 'free' | 'exact';
  readonly clock?: Clock;
  readonly reset?: Reset;
}
