/** `width` one bits. */
export function mask(width: number): bigint {
  return (1n << BigInt(width)) - 1n;
}

/** The bits that a non-negative value needs; none for zero. */
export function bitLength(value: bigint): number {
  return value === 0n ? 0 : value.toString(2).length;
}

/** The fewest bits that hold every value from `low` to `high`, in two's complement if `low` is negative. */
export function rangeWidth(low: bigint, high: bigint): number {
  if (low >= 0n) return Math.max(1, bitLength(high));
  return 1 + Math.max(bitLength(-low - 1n), bitLength(high < 0n ? 0n : high));
}
