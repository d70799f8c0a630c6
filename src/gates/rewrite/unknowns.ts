import { entryOf, range } from '../../support/collections.ts';
import { nodeOf, type Literal } from '../logic/network.ts';
import type { Draft, DraftNode, Formula } from './draft.ts';
import type { Window } from './window.ts';

/** Over many assignments at once: the set in which a signal is surely 0, and that in which it is surely 1. */
type Rails = readonly [zero: bigint, one: bigint];

const ALWAYS_ZERO: Rails = [-1n, 0n];

/**
 * Whether the formula is known wherever the root is, for every way that the leaves can be 0, 1 or unknown. An input
 * that is changing is as good as unknown, so such a formula adds no glitch either.
 */
export function keepsKnown(draft: Draft, window: Window, root: number, formula: Formula): boolean {
  const assignments = allAssignments(window.leaves.length);
  const values = new Map<number, Rails>([[0, ALWAYS_ZERO]]);
  window.leaves.forEach((leaf, index) => values.set(leaf, assignments[index]));
  const valueOf = (node: number): Rails => entryOf(values, node, () => railsOf(draft.nodes[node], read));
  const read = (literal: Literal): Rails => phased(valueOf(nodeOf(literal)), literal & 1);
  const [before, after] = [read(2 * root), railsOf({ ...formula, kind: 'and' }, read)];
  return (before[0] & ~after[0]) === 0n && (before[1] & ~after[1]) === 0n;
}

function railsOf({ kind, inputs, innerInverted, inverted }: DraftNode, read: (literal: Literal) => Rails): Rails {
  const [a, b, c] = inputs.map(read);
  if (kind === 'and') return phased(and(a, phased(and(b, c), innerInverted)), inverted);
  if (kind === 'majority') return or(and(a, b), and(c, or(a, b)));
  const [ifTrue, ifFalse] = kind === 'xor' ? [phased(b, 1), b] : [b, c];
  return [(a[1] & ifTrue[0]) | (a[0] & ifFalse[0]), (a[1] & ifTrue[1]) | (a[0] & ifFalse[1])];
}

function phased(rails: Rails, inverted: number): Rails {
  return inverted ? [rails[1], rails[0]] : rails;
}

function and(a: Rails, b: Rails): Rails {
  return [a[0] | b[0], a[1] & b[1]];
}

function or(a: Rails, b: Rails): Rails {
  return [a[0] & b[0], a[1] | b[1]];
}

const assignmentsByCount = new Map<number, readonly Rails[]>([[0, []]]);

/** Each variable's rails over all 3^count assignments. */
function allAssignments(count: number): readonly Rails[] {
  return entryOf(assignmentsByCount, count, () => {
    const size = 3n ** BigInt(count - 1);
    const thrice = (set: bigint): bigint => range(3).reduce((all) => (all << size) | set, 0n);
    const third = (1n << size) - 1n;
    return [
      ...allAssignments(count - 1).map(([zero, one]): Rails => [thrice(zero), thrice(one)]),
      [third, third << size],
    ];
  });
}
