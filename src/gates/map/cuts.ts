import { MOST_PINS } from './gate.ts';
import { VARIABLES, type MatchTable } from './matches.ts';

/** Nodes that part a node from the sources, ascending, and the node's function of them. */
export interface Cut {
  readonly leaves: readonly number[];
  readonly truth: number;
}

const MOST_CUTS = 16;

export function trivialCut(node: number): Cut {
  return { leaves: [node], truth: VARIABLES[0] };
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
      if (cuts.length === MOST_CUTS) return;
      const leaves = union(a.leaves, b.leaves);
      if (leaves.length > MOST_PINS) continue;
      const product = (stretch(a, leaves) ^ -(inversions & 1)) & (stretch(b, leaves) ^ -((inversions >> 1) & 1));
      const truth = product ^ -(inversions >> 2);
      if (table.has(truth) && !cuts.some((cut) => sameLeaves(cut.leaves, leaves))) cuts.push({ leaves, truth });
    }
  }
}

function union(a: readonly number[], b: readonly number[]): number[] {
  const leaves: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const leaf = j === b.length || (i < a.length && a[i] < b[j]) ? a[i] : b[j];
    if (i < a.length && a[i] === leaf) i++;
    if (j < b.length && b[j] === leaf) j++;
    leaves.push(leaf);
  }
  return leaves;
}

function sameLeaves(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((leaf, index) => leaf === b[index]);
}

/** The cut's function over more leaves. Each variable, the highest first, moves up to a place that is still unused. */
function stretch(cut: Cut, leaves: readonly number[]): number {
  let { truth } = cut;
  for (let from = cut.leaves.length - 1, to = leaves.length - 1; from >= 0; from--) {
    while (leaves[to] !== cut.leaves[from]) to--;
    if (to === from) break;
    const ones = truth & VARIABLES[from];
    const zeros = truth & ~VARIABLES[from];
    const distance = 1 << from;
    truth = ((ones | (ones >>> distance)) & VARIABLES[to]) | ((zeros | (zeros << distance)) & ~VARIABLES[to]);
  }
  return truth;
}
