import { isSigned, type Node } from '../../../ir/node.ts';
import type { FactsOf } from '../analysis/assumptions.ts';
import {
  anything,
  differenceRange,
  rangeAs,
  scaledRange,
  smallestRange,
  sumRange,
  type Range,
} from '../analysis/facts.ts';
import { isPowerOfTwo, magnitude, trailingZeros } from '../bit-runs.ts';

/** A node's bits, read as signed or not, times a weight. */
export interface Term {
  readonly node: Node;
  readonly signed: boolean;
  readonly weight: bigint;
  /** It was a factor of a multiplication, which is a unit's work unless the weight is a power of two. */
  readonly multiplied?: boolean;
}

/** The root's value is the low bits of the terms' total plus the constant. */
export interface Sum {
  readonly root: Node;
  /** In the source's order. */
  readonly terms: readonly Term[];
  readonly constant: bigint;
  /** The operations that the sum stands for, the root among them. Nothing else uses the others. */
  readonly operations: readonly Node[];
}

/** A term that may yet come apart. Only what is `owned` has no use outside the sum. */
interface Pending extends Term {
  readonly owned: boolean;
}

export function isLinear(node: Node): boolean {
  if (node.kind === 'mul') return node.operands[1].kind === 'constant';
  return (node.kind === 'add' || node.kind === 'sub') && node.operands.length === 2;
}

/**
 * A tree of additions, subtractions and products with constants as one weighted sum. It sees through extensions and
 * constant shifts, and into a narrower operation only if that cannot overflow.
 */
export function flatten(root: Node, factsOf: FactsOf, uses: ReadonlyMap<Node, number>): Sum {
  const terms: Term[] = [];
  const operations: Node[] = [];
  let constant = 0n;
  const stack: Pending[] = [{ node: root, signed: false, weight: 1n, owned: true }];
  for (let term = stack.pop(); term; term = stack.pop()) {
    const { node, signed, multiplied } = term;
    const weight = BigInt.asIntN(root.width, term.weight);
    if (weight === 0n) continue;
    const wraps = node.width + trailingZeros(weight) >= root.width;
    const owned = node === root || (term.owned && uses.get(node) === 1);
    const parts = wiredParts(term, wraps) ?? (owned && isLinear(node) ? linearParts(term, wraps, factsOf) : undefined);
    if (node.kind === 'constant') constant += weight * rangeAs(factsOf(node), signed).low;
    else if (!parts) {
      const range = wraps ? smallestRange(factsOf(node)) : rangeAs(factsOf(node), signed);
      const isFull = wraps && range.high === anything(node.width).high;
      terms.push({ node, signed: isFull ? signed : range.low < 0n, weight, multiplied });
    } else {
      if (isLinear(node)) operations.push(node);
      // Multiplying a sum out would repeat the product for each of its terms.
      for (const part of parts.reverse()) stack.push({ ...part, owned: owned && !part.multiplied });
    }
  }
  return { root, terms, constant: BigInt.asIntN(root.width, constant), operations };
}

/** `wraps` says that the sum keeps none of the bits above the term's own, so that its reading does not matter. */
function wiredParts(term: Term, wraps: boolean): Term[] | undefined {
  const { node, signed, weight } = term;
  const [inner, lower] = node.operands;
  if (node.kind === 'extend' && (wraps || signed || !node.signed))
    return [{ ...term, node: inner, signed: node.signed }];
  if (node.kind === 'slice' && node.low === 0 && wraps) return [{ ...term, node: inner }];
  const isShift =
    node.kind === 'concat' && node.operands.length === 2 && lower.kind === 'constant' && lower.value === 0n;
  return isShift ? [{ ...term, node: inner, weight: weight << BigInt(lower.width) }] : undefined;
}

function linearParts({ node, signed, weight }: Term, wraps: boolean, factsOf: FactsOf): Term[] | undefined {
  const [a, b] = node.operands.map((operand) => {
    const facts = factsOf(operand);
    return operand.width >= node.width ? smallestRange(facts) : rangeAs(facts, isSigned(node));
  });
  const partOf = (index: number, range: Range, factor: bigint): Term => ({
    node: node.operands[index],
    signed: range.low < 0n,
    weight: weight * factor,
  });
  const exact = node.kind === 'mul' ? scaledRange(a, b.low) : (node.kind === 'add' ? sumRange : differenceRange)(a, b);
  const room = rangeAs(anything(node.width), signed);
  if (!wraps && (exact.low < room.low || exact.high > room.high)) return undefined;
  if (node.kind === 'mul') return [{ ...partOf(0, a, b.low), multiplied: !isPowerOfTwo(magnitude(b.low)) }];
  return [partOf(0, a, 1n), partOf(1, b, node.kind === 'add' ? 1n : -1n)];
}
