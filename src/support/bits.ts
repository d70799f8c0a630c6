const SHORT_MASKS = Array.from({ length: 129 }, (_, width) => (1n << BigInt(width)) - 1n);

/** `width` one bits. */
export function mask(width: number): bigint {
  return SHORT_MASKS[width] ?? (1n << BigInt(width)) - 1n;
}

/** The bits that a non-negative value needs; none for zero. */
export function bitLength(value: bigint): number {
  return value >= 0n && value <= 0xffff_ffffn ? 32 - Math.clz32(Number(value)) : value.toString(2).length;
}

/** The fewest bits that hold every value from `low` to `high`, in two's complement if `low` is negative. */
export function rangeWidth(low: bigint, high: bigint): number {
  if (low >= 0n) return Math.max(1, bitLength(high));
  return 1 + Math.max(bitLength(-low - 1n), bitLength(high < 0n ? 0n : high));
}

/** Of a value that is not zero. */
export function trailingZeros(value: bigint): number {
  return bitLength(value & -value) - 1;
}

export function isPowerOfTwo(value: bigint): boolean {
  return value > 0n && (value & (value - 1n)) === 0n;
}

export function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}
