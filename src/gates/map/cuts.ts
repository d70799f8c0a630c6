import { VARIABLES } from '../logic/truth.ts';
import { MOST_PINS } from './gate.ts';
import type { Matches, MatchTable } from './matches.ts';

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
  for (const a of first) {
    for (const b of second) {
      if (cuts.length === MOST_CUTS || a.leaves.length + b.leaves.length > MOST_PINS) continue;
      const product = (a.truth ^ -(inversions & 1)) & (movedUp(b, a.leaves.length) ^ -((inversions >> 1) & 1));
      const truth = product ^ -(inversions >> 2);
      const matches = table.get(truth);
      if (matches) cuts.push({ leaves: a.leaves.concat(b.leaves), truth, matches });
    }
  }
}

/** The first cut for each set of leaves. */
export function distinctCuts(cuts: readonly Cut[]): Cut[] {
  const same = (a: Cut, b: Cut): boolean =>
    a.leaves.length === b.leaves.length && a.leaves.every((leaf) => b.leaves.includes(leaf));
  return cuts.filter((cut) => cuts.find((other) => same(other, cut)) === cut);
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
