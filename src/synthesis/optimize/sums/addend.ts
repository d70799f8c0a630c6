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

/** A multiple of a value in canonical signed digits, which are the fewest; those from bit `width` up are left out. */
export function signedDigits(value: Value, weight: bigint, width: number): Addend[] {
  const digits: Addend[] = [];
  for (let rest = weight, shift = 0; rest !== 0n && shift < width; rest >>= 1n, shift++) {
    if ((rest & 1n) === 0n) continue;
    // 3 is better as 2 + 1 than as 4 - 1: as many digits, one bit fewer.
    const negative = (rest & 2n) !== 0n && rest !== 3n;
    digits.push({ value, shift, negative });
    rest += negative ? 1n : -1n;
  }
  return digits;
}
