import { minBy, sumBy } from '../../support/collections.ts';
import type { Op } from '../dataflow.ts';

/** An operation as clock selection sees it. Operations of one kind are the same object. */
export interface Kind {
  /** On each unit type that can execute it, the quickest first. */
  readonly delaysNs: readonly number[];
}

/** The operations along a path, in no order. */
export type Path = readonly Kind[];

/** More paths than this add little to a mean, and comparing them all takes quadratic time. */
const MOST_PATHS = 24;
/** In a larger block, paths are long and much alike, and take far longer to compare than all else in a synthesis. */
const MOST_OPS = 300;

/**
 * The paths through a block that can be critical at some period. Paths are too many to list, so each operation
 * carries only the undominated ones that end at it: what dominates a path there dominates all its continuations.
 * An operation with no kind is left out of its paths. Of a large block, only the slowest path is given.
 */
export function criticalPaths(ops: readonly Op[], kindOf: (op: Op) => Kind | undefined): Path[] {
  if (ops.length > MOST_OPS) return [slowestPath(ops, kindOf)];
  const ending = new Map<Op, Path[]>();
  for (const op of ops) {
    const before = undominated(op.inputs.flatMap(({ from }) => ending.get(from)!));
    const kind = kindOf(op);
    ending.set(op, kind ? (before.length > 0 ? before : [[]]).map((path) => [...path, kind]) : before);
  }
  return undominated(ops.filter(({ users }) => users.length === 0).flatMap((op) => ending.get(op)!));
}

function slowestPath(ops: readonly Op[], kindOf: (op: Op) => Kind | undefined): Path {
  const totalsNs = new Map<Op, number>();
  const latest = (among: readonly Op[]): Op | undefined => minBy(among, (op) => -totalsNs.get(op)!);
  const before = (op: Op): Op | undefined => latest(op.inputs.map(({ from }) => from));
  for (const op of ops) {
    const [earlier, kind] = [before(op), kindOf(op)];
    totalsNs.set(op, (earlier ? totalsNs.get(earlier)! : 0) + (kind ? slowest(kind) : 0));
  }
  const path: Op[] = [];
  for (let op = latest(ops); op; op = before(op)) path.push(op);
  return path.flatMap((op) => kindOf(op) ?? []);
}

/** By falling total delay and then falling length, each path that no kept one dominates. */
export function undominated(paths: readonly Path[]): Path[] {
  const sorted = [...new Set(paths)]
    .map((path) => ({ path, totalNs: sumBy(path, slowest) }))
    .sort((a, b) => b.totalNs - a.totalNs || b.path.length - a.path.length);
  const kept: Path[] = [];
  for (const { path } of sorted) {
    if (kept.length < MOST_PATHS && !kept.some((other) => dominates(other, path))) kept.push(path);
  }
  return kept;
}

/**
 * Whether each of a's operations can be matched to a group of b's that is at least as slow, so that a never takes
 * more steps than b. The matching is greedy: it may miss a domination, but never claims a false one.
 */
export function dominates(b: Path, a: Path): boolean {
  const spare = new Map<Kind, number>();
  for (const kind of b) spare.set(kind, (spare.get(kind) ?? 0) + 1);
  const needed: number[] = [];
  for (const kind of a) {
    const count = spare.get(kind) ?? 0;
    if (count > 0) spare.set(kind, count - 1);
    else needed.push(slowest(kind));
  }
  const offered = [...spare].flatMap(([kind, count]) => Array<number>(count).fill(kind.delaysNs[0]));
  offered.sort((x, y) => x - y);
  for (const delayNs of needed.sort((x, y) => y - x)) {
    const group = cheapestCover(offered, delayNs);
    if (!group) return false;
    for (const index of group.sort((x, y) => y - x)) offered.splice(index, 1);
  }
  return true;
}

function slowest({ delaysNs }: Kind): number {
  return delaysNs[delaysNs.length - 1];
}

/** Indexes into rising delays: one that is slow enough, else the pair or triple of least total, else the slowest few. */
function cheapestCover(offered: readonly number[], delayNs: number): number[] | undefined {
  const single = offered.findIndex((other) => other >= delayNs);
  if (single >= 0) return [single];
  // Three of each delay are all that a pair or triple can use.
  const choices = offered.flatMap((other, index) => (offered[index - 3] === other ? [] : [index]));
  const pairs = choices.flatMap((x) => choices.filter((y) => y > x).map((y) => [x, y]));
  const triples = (): number[][] =>
    pairs.flatMap((pair) => choices.filter((z) => z > pair[1]).map((z) => [...pair, z]));
  const totalOf = (group: readonly number[]): number => sumBy(group, (index) => offered[index]);
  const best = (groups: number[][]): number[] | undefined =>
    groups.filter((group) => totalOf(group) >= delayNs).sort((x, y) => totalOf(x) - totalOf(y))[0];
  const small = best(pairs) ?? (choices.length <= 24 ? best(triples()) : undefined);
  if (small) return small;
  const group: number[] = [];
  for (let index = offered.length - 1, total = 0; index >= 0; index--) {
    group.push(index);
    total += offered[index];
    if (total >= delayNs) return group;
  }
  return undefined;
}
