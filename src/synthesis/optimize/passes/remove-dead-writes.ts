import type { Builder } from '../../../ir/builder.ts';
import type { Graph, Write } from '../../../ir/graph.ts';
import { livenessOf } from '../../../ir/liveness.ts';
import type { Variable } from '../../../ir/node.ts';
import { mapBlocks } from '../rewrite.ts';
import { replaceStorage, wholeStorage, type Storage } from '../storage.ts';

/**
 * Removes the writes that change nothing or that nothing observes. State that every run writes before reading stops
 * being state, so that it needs neither a reset nor a register of its own.
 */
export function removeDeadWrites(graph: Graph, build: Builder): Graph {
  const live = livenessOf(graph);
  const pruned = mapBlocks(graph, (block, index) => {
    const writes = block.writes.filter((write) => live.writes[index].has(write) && !isIdle(write));
    return writes.length === block.writes.length ? block : { ...block, writes };
  });
  const demoted = new Map<Variable, Storage>();
  for (const { variable } of pruned.blocks.flatMap(({ writes }) => writes)) {
    if (variable.initial === undefined || live.onEntry[0].has(variable) || demoted.has(variable)) continue;
    demoted.set(variable, wholeStorage(build, { ...variable, initial: undefined }));
  }
  return replaceStorage(pruned, build, demoted);
}

function isIdle({ variable, value, clear }: Write): boolean {
  return !clear && value.kind === 'read' && value.variable === variable;
}
