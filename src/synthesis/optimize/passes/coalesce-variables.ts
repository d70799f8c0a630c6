import type { Builder } from '../../../ir/builder.ts';
import { successorsOf, type Graph } from '../../../ir/graph.ts';
import { livenessOf } from '../../../ir/liveness.ts';
import type { Variable } from '../../../ir/node.ts';
import { entryOf } from '../../../support/collections.ts';
import { replaceStorage, wholeStorage } from '../storage.ts';

/**
 * Makes one variable of two that are copied from one to the other and never needed at once, as a loop's working copy
 * of a state variable is. The copies then change nothing. The graph must have no dead writes.
 */
export function coalesceVariables(graph: Graph, build: Builder): Graph {
  if (graph.blocks.length === 1) return graph;
  const lifetimes = lifetimesOf(graph);
  const classes = new Map<Variable, Variable[]>();
  const classOf = (variable: Variable): Variable[] => entryOf(classes, variable, () => [variable]);
  for (const { variable, value } of graph.blocks.flatMap(({ writes }) => writes)) {
    if (value.kind !== 'read') continue;
    // The first of a class stands for it, so state, which has the initial value, must come first.
    const [kept, joining] = [classOf(value.variable), classOf(variable)].sort(
      (a, b) => Number(isState(b)) - Number(isState(a)),
    );
    const [busy, needed] = [kept, joining].map(([first]) => entryOf(lifetimes, first, () => new Set()));
    if (kept === joining || [...needed].some((block) => busy.has(block))) continue;
    for (const block of needed) busy.add(block);
    for (const member of joining) classes.set(member, kept);
    kept.push(...joining);
  }
  const moved = [...classes].filter(([variable, [first]]) => variable !== first);
  const storage = new Map(moved.map(([variable, [first]]) => [variable, wholeStorage(build, first)]));
  return replaceStorage(graph, build, storage);
}

function isState([first]: readonly Variable[]): boolean {
  return first.initial !== undefined;
}

/** For each variable, the blocks at whose end it holds a value that is needed. */
function lifetimesOf(graph: Graph): Map<Variable, Set<number>> {
  const { onEntry } = livenessOf(graph);
  const lifetimes = new Map<Variable, Set<number>>();
  graph.blocks.forEach((block, index) => {
    for (const next of block.exit.kind === 'return' ? [0] : successorsOf(block)) {
      for (const variable of onEntry[next]) entryOf(lifetimes, variable, () => new Set()).add(index);
    }
  });
  return lifetimes;
}
