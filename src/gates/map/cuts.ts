import { VARIABLES } from '../logic/truth.ts';
import { MOST_PINS } from './kit/gate.ts';
import type { Matches, MatchTable } from './kit/matches.ts';

/**
 * Nodes that part a node from the sources, and the node's function of them. A node that is reached twice is two
 * leaves. So a cell that matches a cut is, even on unknown and changing inputs, the logic that it replaces: it cannot
 * turn `(a AND q) OR (b AND NOT q)` into a form that passes an unknown `q` while `a` and `b` are 0.
 */
export interface Cut {
  readonly leaves: readonly number[];
  readonly truth: number;
  readonly matches: Matches;
}

const MOST_CUTS = 16;
const NO_MATCHES: Matches = [[], []];

export function trivialCut(node: number): Cut {
  return { leaves: [node], truth: VARIABLES[0], matches: NO_MATCHES };
}

/**
 * Adds to `cuts` those of an AND that some cell matches. `inversions` has bit 0 set if the first fan-in is
 * complemented, bit 1 for the second, and bit 2 for the result. Cuts that no cell matches are dropped at once: a
 * library's larger gates are made of its smaller ones, so next to nothing would grow from them.
 */
export function mergeCuts(
  cuts: Cut[],
  first: readonly Cut[],
  second: readonly Cut[],
  inversions: number,
  table: MatchTable,
): void {
  for (let right = 0; right < second.length; right++) {
    const b = second[right];
    for (let left = 0; left < first.length && cuts.length < MOST_CUTS; left++) {
      const a = first[left];
      if (a.leaves.length + b.leaves.length > MOST_PINS) continue;
      const product = (a.truth ^ -(inversions & 1)) & (movedUp(b, a.leaves.length) ^ -((inversions >> 1) & 1));
      const truth = product ^ -(inversions >> 2);
      const matches = table.get(truth);
      if (matches) cuts.push({ leaves: joined(a.leaves, b.leaves), truth, matches });
    }
  }
}

function joined(first: readonly number[], second: readonly number[]): number[] {
  const leaves = first.slice();
  for (let index = 0; index < second.length; index++) leaves.push(second[index]);
  return leaves;
}

/** The first cut for each set of leaves. */
export function distinctCuts(cuts: readonly Cut[]): Cut[] {
  const distinct: Cut[] = [];
  for (let index = 0; index < cuts.length; index++) {
    let earlier = 0;
    while (earlier < distinct.length && !haveSameLeaves(distinct[earlier], cuts[index])) earlier++;
    if (earlier === distinct.length) distinct.push(cuts[index]);
  }
  return distinct;
}

function haveSameLeaves({ leaves }: Cut, other: Cut): boolean {
  if (leaves.length !== other.leaves.length) return false;
  for (let index = 0; index < leaves.length; index++) if (!other.leaves.includes(leaves[index])) return false;
  return true;
}

/** The cut's function with each variable, the highest first, moved up to a place that is still unused. */
function movedUp({ leaves, truth }: Cut, places: number): number {
  for (let from = leaves.length - 1; from >= 0; from--) {
    const ones = truth & VARIABLES[from];
    const zeros = truth & ~VARIABLES[from];
    const to = VARIABLES[from + places];
    truth = ((ones | (ones >>> (1 << from))) & to) | ((zeros | (zeros << (1 << from))) & ~to);
  }
  return truth;
}
