import type { Builder } from '../../../ir/builder.ts';
import type { Graph } from '../../../ir/graph.ts';
import { isSigned, type Node } from '../../../ir/node.ts';
import { bitLength, isPowerOfTwo, magnitude, trailingZeros } from '../../../support/bits.ts';
import { greater, type Interval } from '../../../support/interval.ts';
import { localFacts } from '../analysis/block-facts.ts';
import { rangeAs } from '../analysis/facts.ts';
import type { OptimizeChoices } from '../choices.ts';
import { mapBlocks, orderOf, rewriteBlock } from '../rewrite.ts';

/**
 * Division by a power of two becomes a shift, corrected to round toward zero. Division by any other constant may
 * become a product with the shortest reciprocal that is exact over the dividend's range (Granlund and Montgomery).
 * That wins for wide operands, but can lose to a divider that the design needs anyway.
 */
export function divideByConstants(graph: Graph, build: Builder, { constantDivision }: OptimizeChoices): Graph {
  return mapBlocks(graph, (block) => {
    if (!orderOf(block).some(divisorOf)) return block;
    const factsOf = localFacts(graph, block);
    return rewriteBlock(block, build, (node, [dividend]) => {
      const divisor = divisorOf(node);
      if (!divisor) return undefined;
      const size = magnitude(divisor);
      if (!isPowerOfTwo(size) && constantDivision === 'divider') return undefined;
      const range = rangeAs(factsOf(node.operands[0]), isSigned(node));
      if (isPowerOfTwo(size) && node.kind === 'rem') return lowRemainder(build, dividend, range, trailingZeros(size));
      const quotient = isPowerOfTwo(size)
        ? shiftedQuotient(build, dividend, range, trailingZeros(size))
        : reciprocalQuotient(build, dividend, range, size);
      if (node.kind === 'div') return divisor < 0n ? build.negate(quotient) : quotient;
      // Only as many bits as the remainder can have need be worked out.
      const width = Math.min(node.width, bitLength(size) + Number(range.low < 0n));
      const multiple = build.mul(quotient, build.constant(size, width), false, width);
      return build.resize(build.sub(build.slice(dividend, 0, width), multiple), node.width, range.low < 0n);
    });
  });
}

function divisorOf(node: Node): bigint | undefined {
  const divisor = node.operands[1];
  if ((node.kind !== 'div' && node.kind !== 'rem') || divisor.kind !== 'constant') return undefined;
  return node.signed ? BigInt.asIntN(node.width, divisor.value) : divisor.value;
}

function isNegative(build: Builder, value: Node, range: Interval): Node {
  return range.low < 0n ? build.bit(value, value.width - 1) : build.constant(0, 1);
}

/** A shift rounds down, which for a negative dividend is one too low unless it is exact. */
function isRoundedAway(build: Builder, dividend: Node, range: Interval, places: number): Node {
  const isExact = build.eq(build.slice(dividend, 0, places), build.constant(0, places));
  return build.and(isNegative(build, dividend, range), build.not(isExact));
}

function shiftedQuotient(build: Builder, dividend: Node, range: Interval, places: number): Node {
  if (places === 0) return dividend;
  const { width } = dividend;
  const floor = build.resize(build.slice(dividend, places, width - places), width, range.low < 0n);
  return build.add(floor, build.resize(isRoundedAway(build, dividend, range, places), width, false));
}

function lowRemainder(build: Builder, dividend: Node, range: Interval, places: number): Node {
  if (places === 0) return build.constant(0, dividend.width);
  const bits = build.concat([isRoundedAway(build, dividend, range, places), build.slice(dividend, 0, places)]);
  return build.resize(bits, dividend.width, true);
}

/**
 * With m = ceil(2^s / d) and excess e = m d - 2^s, floor(x m / 2^s) is floor(x / d) wherever 0 <= x e < 2^s. For
 * negative x it is one below the truncated quotient wherever |x| e <= 2^s.
 */
function reciprocalQuotient(build: Builder, dividend: Node, range: Interval, divisor: bigint): Node {
  const reciprocalAt = (places: number): bigint => (1n << BigInt(places)) / divisor + 1n;
  const isExactAt = (places: number): boolean => {
    const scale = 1n << BigInt(places);
    const excess = reciprocalAt(places) * divisor - scale;
    return greater(range.high * excess + 1n, -range.low * excess) <= scale;
  };
  let places = bitLength(divisor);
  while (!isExactAt(places)) places++;
  const { width } = dividend;
  const reciprocal = build.constant(reciprocalAt(places), places + 1);
  const product = build.mul(dividend, reciprocal, range.low < 0n, width + places);
  const correction = build.resize(isNegative(build, dividend, range), width, false);
  return build.add(build.slice(product, places, width), correction);
}
