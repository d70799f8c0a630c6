import { isSigned, type Node } from '../../../ir/node.ts';
import { isPowerOfTwo, magnitude, trailingZeros } from '../../../support/bits.ts';
import { groupBy } from '../../../support/collections.ts';
import { differenceRange, productRange, sumRange, type Interval } from '../../../support/interval.ts';
import type { FactsOf } from '../analysis/assumptions.ts';
import { anything, rangeAs, smallestRange } from '../analysis/facts.ts';

/** A node's bits as a number. */
export interface Reading {
  readonly node: Node;
  readonly signed: boolean;
}

export interface Term extends Reading {
  readonly weight: bigint;
  /** Present if it is the product of these two, and only this sum uses it. */
  readonly factors?: readonly Reading[];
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

/** A term that may yet come apart. An operation does so only if the sum `owns` it. */
interface Pending extends Term {
  readonly owns: boolean;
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
  const whole = takenApart(root, [{ node: root, signed: false, weight: 1n, owns: true }], factsOf, uses);
  return withoutRoundTrips(whole, factsOf, uses);
}

/** In `(a + b) - a` the inner sum comes apart even if others use it, since that leaves a term fewer. */
function withoutRoundTrips(sum: Sum, factsOf: FactsOf, uses: ReadonlyMap<Node, number>): Sum {
  const { root } = sum;
  const byNode = groupBy(sum.terms, ({ node }) => node);
  const replaced = new Map<Term, readonly Term[]>();
  let { constant } = sum;
  const oppositeOf = ({ node, signed, weight }: Term): Term | undefined =>
    byNode
      .get(node)
      ?.find(
        (other) =>
          !replaced.has(other) && other.signed === signed && BigInt.asIntN(root.width, other.weight + weight) === 0n,
      );
  // The sum that owns such a term leaves no node for it.
  const isAbsorbed = ({ node }: Term): boolean => isLinear(node) && uses.get(node) === 1;
  for (const term of sum.terms) {
    if (term.node.kind === 'mul' || !isLinear(term.node) || replaced.has(term)) continue;
    const operands = exactOperands(term, wrapsIn(root, term), factsOf);
    if (!operands) continue;
    const pending = linearParts(term, operands, factsOf).map((part) => ({ ...part, owns: false }));
    const inner = takenApart(root, pending, factsOf, uses);
    const cancelled = inner.terms.find(oppositeOf);
    const left = inner.terms.filter((part) => part !== cancelled);
    if (!cancelled || left.some(isAbsorbed)) continue;
    replaced.set(oppositeOf(cancelled)!, []).set(term, left);
    constant = BigInt.asIntN(root.width, constant + inner.constant);
  }
  return { ...sum, terms: sum.terms.flatMap((term) => replaced.get(term) ?? term), constant };
}

/** Where the sum keeps none of the bits above a term's own, any reading of it will do. */
function wrapsIn(root: Node, { node, weight }: Term): boolean {
  return node.width + trailingZeros(weight) >= root.width;
}

/** Empties the stack. */
function takenApart(root: Node, stack: Pending[], factsOf: FactsOf, uses: ReadonlyMap<Node, number>): Sum {
  const terms: Term[] = [];
  const operations: Node[] = [];
  let constant = 0n;
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { node, signed } = next;
    const weight = BigInt.asIntN(root.width, next.weight);
    if (weight === 0n) continue;
    const term = { node, signed, weight, owns: node === root || (next.owns && uses.get(node) === 1) };
    const wraps = wrapsIn(root, term);
    const inner = throughWiring(term, wraps);
    const operands = term.owns ? exactOperands(term, wraps, factsOf) : undefined;
    if (node.kind === 'constant') constant += weight * rangeAs(factsOf(node), signed).low;
    else if (inner) stack.push(inner);
    else if (operands && isLinear(node)) {
      operations.push(node);
      stack.push(...linearParts(term, operands, factsOf).reverse());
    } else {
      const reading = wraps
        ? plainestReading(term, factsOf)
        : { node, signed: rangeAs(factsOf(node), signed).low < 0n };
      terms.push({ ...reading, weight, factors: operands });
    }
  }
  return { root, terms, constant: BigInt.asIntN(root.width, constant), operations };
}

function plainestReading({ node, signed }: Reading, factsOf: FactsOf): Reading {
  const { low, high } = smallestRange(factsOf(node));
  return { node, signed: high === anything(node.width).high ? signed : low < 0n };
}

function throughWiring(term: Pending, wraps: boolean): Pending | undefined {
  const { node, signed, weight } = term;
  const [inner, lower] = node.operands;
  if (node.kind === 'extend' && (wraps || signed || !node.signed)) return { ...term, node: inner, signed: node.signed };
  if (node.kind === 'slice' && node.low === 0 && wraps) return { ...term, node: inner };
  const isShift =
    node.kind === 'concat' && node.operands.length === 2 && lower.kind === 'constant' && lower.value === 0n;
  return isShift ? { ...term, node: inner, weight: weight << BigInt(lower.width) } : undefined;
}

/** The two numbers of which a term is the sum, the difference or the product, unless it may overflow. */
function exactOperands({ node, signed }: Reading, wraps: boolean, factsOf: FactsOf): Reading[] | undefined {
  if (node.kind !== 'mul' && !isLinear(node)) return undefined;
  const ranges = node.operands.map((operand): Interval => {
    const facts = factsOf(operand);
    return operand.width >= node.width ? smallestRange(facts) : rangeAs(facts, isSigned(node));
  });
  const combine = node.kind === 'mul' ? productRange : node.kind === 'add' ? sumRange : differenceRange;
  const exact = combine(ranges[0], ranges[1]);
  const room = rangeAs(anything(node.width), signed);
  if (!wraps && (exact.low < room.low || exact.high > room.high)) return undefined;
  return node.operands.map((operand, index) => ({ node: operand, signed: ranges[index].low < 0n }));
}

function linearParts({ node, weight }: Term, [a, b]: readonly Reading[], factsOf: FactsOf): Pending[] {
  if (node.kind !== 'mul') {
    return [
      { ...a, weight, owns: true },
      { ...b, weight: node.kind === 'add' ? weight : -weight, owns: true },
    ];
  }
  const factor = rangeAs(factsOf(b.node), b.signed).low;
  // Multiplying a sum out would repeat the product for each of its terms.
  return [{ ...a, weight: weight * factor, owns: isPowerOfTwo(magnitude(factor)) }];
}
