import type { Builder } from '../../../ir/builder.ts';
import type { Graph } from '../../../ir/graph.ts';
import type { Variable } from '../../../ir/node.ts';
import { resetEffectOf } from '../analysis/reset.ts';
import { replaceStorage, wholeStorage, type Storage } from '../storage.ts';

const INTEGER_BITS = 32;
const INTEGER_LEFT = 1n << BigInt(INTEGER_BITS - 1);

/**
 * A plain `integer` register with no initial value starts at -2^31, which alone would keep it 32 bits wide. If the
 * reset wipes that out unseen, it starts at its reset value instead. Only outputs before the first reset can differ.
 */
export function forgetDefaults(graph: Graph, build: Builder): Graph {
  const storage = new Map<Variable, Storage>();
  for (const [variable, value] of resetEffectOf(graph, build).wiped) {
    const isDefault = variable.width === INTEGER_BITS && variable.initial === INTEGER_LEFT && !variable.initialWritten;
    if (isDefault) storage.set(variable, wholeStorage(build, { ...variable, initial: value }));
  }
  return replaceStorage(graph, build, storage);
}
