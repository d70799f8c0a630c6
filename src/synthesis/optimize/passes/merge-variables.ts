import type { Builder } from '../../../ir/builder.ts';
import type { Graph } from '../../../ir/graph.ts';
import type { Variable } from '../../../ir/node.ts';
import { entryOf } from '../../../support/collections.ts';
import { replaceStorage, type Storage } from '../storage.ts';

/** Keeps one of each set of variables that start alike and are always written alike. */
export function mergeVariables(graph: Graph, build: Builder): Graph {
  const histories = new Map<Variable, unknown[]>();
  graph.blocks.forEach(({ writes }, index) => {
    for (const { variable, value, edge, clear } of writes) {
      const history = entryOf(histories, variable, () => [variable.initial]);
      history.push(index, value.id, edge, clear?.condition.id, clear?.value);
    }
  });
  const firstWith = new Map<string, Variable>();
  const storage = new Map<Variable, Storage>();
  for (const [variable, history] of histories) {
    const kept = entryOf(firstWith, history.join(), () => variable);
    if (kept !== variable) storage.set(variable, { value: build.read(kept) });
  }
  return replaceStorage(graph, build, storage);
}
