import type { Builder } from '../../../ir/builder.ts';
import type { Graph } from '../../../ir/graph.ts';
import { constantOf, isSigned, type Node } from '../../../ir/node.ts';
import { bitLength, isPowerOfTwo, magnitude, trailingZeros } from '../../../support/bits.ts';
import { greater, type Interval } from '../../../support/interval.ts';
import { localFacts } from '../analysis/block-facts.ts';
import { rangeAs } from '../analysis/facts.ts';
import { liveVariablesOf, observabilityOf } from '../analysis/observability.ts';
import type { OptimizeChoices } from '../choices.ts';
import { mapBlocks, orderOf, rewriteBlock } from '../rewrite.ts';

/**
 * Division by a power of two becomes a shift, corrected to round toward zero. Division by any other constant may
 * become a product with the shortest reciprocal that is exact over the dividend's range (Granlund and Montgomery).
 * That wins for wide operands, but can lose to a divider that the design needs anyway. The range is that under the
 * conditions that guard the result, so a dividend whose sign has been tested needs no correction.
 */
export function divideByConstants(graph: Graph, build: Builder, { constantDivision }: OptimizeChoices): Graph {
  const isLiveAt = liveVariablesOf(graph);
  return mapBlocks(graph, (block) => {
    if (!orderOf(block).some(divisorOf)) return block;
    const facts = localFacts(graph, block);
    const cubes = observabilityOf(block, build, isLiveAt);
    return rewriteBlock(block, build, (node, _, rewritten) => {
      const divisor = divisorOf(node);
      if (!divisor || (!isPowerOfTwo(magnitude(divisor)) && constantDivision === 'divider')) return undefined;
      const rangeOf = (value: Node): Interval => rangeAs(facts.where(cubes.get(node)!, value), isSigned(node));
      const divide = (value: Node, by: bigint): Node =>
        (node.kind === 'div' ? quotientOf : remainderOf)(build, rewritten(value), rangeOf(value), by);
      const [dividend] = node.operands;
      // Rounding toward zero is symmetric, and takes no correction on the positive side.
      const opposite = isSigned(node) ? negatedIn(dividend) : undefined;
      if (!opposite || rangeOf(opposite).low < 0n) return divide(dividend, divisor);
      return node.kind === 'div' ? divide(opposite, -divisor) : build.negate(divide(opposite, divisor));
    });
  });
}

function negatedIn({ kind, operands }: Node): Node | undefined {
  return kind === 'sub' && constantOf(operands[0]) === 0n ? operands[1] : undefined;
}

function quotientOf(build: Builder, dividend: Node, range: Interval, divisor: bigint): Node {
  const size = magnitude(divisor);
  const quotient = isPowerOfTwo(size)
    ? shiftedQuotient(build, dividend, range, trailingZeros(size))
    : reciprocalQuotient(build, dividend, range, size);
  return divisor < 0n ? build.negate(quotient) : quotient;
}

function remainderOf(build: Builder, dividend: Node, range: Interval, divisor: bigint): Node {
  const size = magnitude(divisor);
  if (isPowerOfTwo(size)) return lowRemainder(build, dividend, range, trailingZeros(size));
  // Only as many bits as the remainder can have need be worked out.
  const width = Math.min(dividend.width, bitLength(size) + Number(range.low < 0n));
  const multiple = build.mul(quotientOf(build, dividend, range, size), build.constant(size, width), false, width);
  return build.resize(build.sub(build.slice(dividend, 0, width), multiple), dividend.width, range.low < 0n);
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
