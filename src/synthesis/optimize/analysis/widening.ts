import type { Block } from '../../../ir/graph.ts';
import { isSigned, type Node, type Variable } from '../../../ir/node.ts';
import { bitLength, mask } from '../../../support/bits.ts';
import { entryOf } from '../../../support/collections.ts';
import { greater, lesser } from '../../../support/interval.ts';
import { orderOf } from '../rewrite.ts';
import { anything, factsFrom, join, rangeAs, smallestRange, type Facts } from './facts.ts';

/** How often a variable may grow before its bounds leap, and before the leaps lengthen beyond one bit. */
const EXACT_STEPS = 2;
const SHORT_STEPS = 6;

/**
 * Makes a fixed-point iteration end. A bound that keeps moving leaps to the next value that its variable is compared
 * with, which is where a counter stops, and failing that to ever more distant powers of two.
 */
export class Widening {
  private readonly steps = new Map<Variable, number>();

  constructor(private readonly landmarks: ReadonlyMap<Variable, readonly bigint[]>) {}

  /** Facts that include both; `before` itself if it does. */
  widen(variable: Variable, before: Facts, arriving: Facts): Facts {
    const joined = join(before, arriving);
    if (joined === before) return before;
    const steps = (this.steps.get(variable) ?? 0) + 1;
    this.steps.set(variable, steps);
    if (steps <= EXACT_STEPS) return joined;
    const { width } = variable;
    if (steps > 2 * (width + SHORT_STEPS)) return anything(width);

    const now = smallestRange(joined);
    const signed = now.low < 0n;
    const old = rangeAs(before, signed);
    const limits = rangeAs(anything(width), signed);
    const marks = this.landmarks.get(variable) ?? [];
    const leap = (bound: bigint): bigint => mask(bitLength(bound) + Math.max(0, steps - SHORT_STEPS));
    let { low, high } = now;
    if (high > old.high) high = marks.find((mark) => mark >= now.high) ?? (high < 0n ? -1n : leap(high));
    if (low < old.low) low = marks.findLast((mark) => mark <= now.low) ?? (signed ? ~leap(~low) : 0n);
    // The bits that only the old bounds fixed would pull the new ones back.
    const kept = signed && now.high >= 0n ? mask(width) : mask(bitLength(joined.low ^ joined.high));
    const range = { low: greater(low, limits.low), high: lesser(high, limits.high) };
    return factsFrom(width, range, joined.zeros & kept, joined.ones & kept);
  }
}

/** For each variable, in ascending order, the values at and next to the bounds of what it is compared with. */
export function landmarksOf(blocks: readonly Block[]): Map<Variable, bigint[]> {
  const landmarks = new Map<Variable, Set<bigint>>();
  for (const node of blocks.flatMap(orderOf)) {
    if (node.kind !== 'eq' && node.kind !== 'lt') continue;
    for (const [side, other] of [node.operands, node.operands.toReversed()]) {
      const variable = counterIn(side);
      if (!variable) continue;
      const marks = entryOf(landmarks, variable, () => new Set());
      for (const bound of boundsOf(other)) for (const offset of [-1n, 0n, 1n]) marks.add(bound + offset);
    }
  }
  return new Map([...landmarks].map(([variable, marks]) => [variable, [...marks].sort((a, b) => Number(a - b))]));
}

/** The variable that a value is, give or take its width and one constant step. */
function counterIn(value: Node): Variable | undefined {
  const resized = (node: Node): Node =>
    node.kind === 'extend' || (node.kind === 'slice' && node.low === 0) ? resized(node.operands[0]) : node;
  const outer = resized(value);
  const isStep = (outer.kind === 'add' || outer.kind === 'sub') && outer.operands[1].kind === 'constant';
  const core = isStep ? resized(outer.operands[0]) : outer;
  return core.kind === 'read' ? core.variable : undefined;
}

function boundsOf(node: Node): bigint[] {
  if (node.kind === 'constant') return [node.value, BigInt.asIntN(node.width, node.value)];
  if (node.kind !== 'extend') return [];
  const { low, high } = rangeAs(anything(node.operands[0].width), isSigned(node));
  return [low, high];
}
