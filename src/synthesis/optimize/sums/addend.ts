import type { Node } from '../../../ir/node.ts';

/** A whole number that hardware can add. Values are compared by identity, and each is built once. */
export type Value =
  | { readonly kind: 'leaf'; readonly node: Node; readonly signed: boolean }
  | { readonly kind: 'constant'; readonly value: bigint }
  | { readonly kind: 'sum'; readonly addends: readonly Addend[] }
  | { readonly kind: 'product'; readonly factors: readonly [Value, Value] };

/** Plus or minus a value times a power of two, which takes no hardware of its own. */
export interface Addend {
  readonly value: Value;
  readonly shift: number;
  readonly negative: boolean;
}

export interface Weighted {
  readonly value: Value;
  readonly weight: bigint;
}
