import type { Builder } from '../../ir/builder.ts';
import type { Graph, Write } from '../../ir/graph.ts';
import type { Node, Variable } from '../../ir/node.ts';
import { sumBy } from '../../support/collections.ts';
import { runsOf, type Run } from './bit-runs.ts';
import { mapBlocks, rewriteBlock } from './rewrite.ts';

/** Where a variable's value is to be kept from now on. */
export interface Storage {
  /** Stands for its reads. */
  readonly value: Node;
  /** The variable that takes these runs of bits from each write. Without one, the writes go. */
  readonly home?: { readonly variable: Variable; readonly runs: readonly Run[] };
}

export function replaceStorage(graph: Graph, build: Builder, storage: ReadonlyMap<Variable, Storage>): Graph {
  if (storage.size === 0) return graph;
  const move = (write: Write): Write[] => {
    if (!storage.has(write.variable)) return [write];
    const { home } = storage.get(write.variable)!;
    if (!home) return [];
    const value = build.concat(home.runs.map(({ low, width }) => build.slice(write.value, low, width)));
    const clear = write.clear && { ...write.clear, value: gather(write.clear.value, home.runs) };
    return [{ ...write, variable: home.variable, value, ...(clear && { clear }) }];
  };
  return mapBlocks(graph, (old) => {
    const block = rewriteBlock(old, build, (node) =>
      node.kind === 'read' ? storage.get(node.variable)?.value : undefined,
    );
    const isTouched = block.writes.some(({ variable }) => storage.has(variable));
    return isTouched ? { ...block, writes: block.writes.flatMap(move) } : block;
  });
}

/**
 * Storage for only the `kept` bits of a variable. The others read as in `fixed`, except that those from `signedWidth`
 * up copy the bit below.
 */
export function compactStorage(
  build: Builder,
  old: Variable,
  kept: bigint,
  fixed = 0n,
  signedWidth = old.width,
): Storage {
  if (kept === 0n) return { value: build.constant(fixed, old.width) };
  const layout = runsOf(kept, signedWidth);
  const runs = layout.filter(({ set }) => set);
  const initial = old.initial === undefined ? undefined : gather(old.initial, runs);
  const variable = { ...old, width: sumBy(runs, ({ width }) => width), initial };
  let top = variable.width;
  const parts = layout.map(({ low, width, set }) =>
    set ? build.slice(build.read(variable), (top -= width), width) : build.constant(fixed >> BigInt(low), width),
  );
  return { value: build.resize(build.concat(parts), old.width, true), home: { variable, runs } };
}

/** Storage in another variable of the same width. */
export function wholeStorage(build: Builder, variable: Variable): Storage {
  return { value: build.read(variable), home: { variable, runs: [{ low: 0, width: variable.width, set: true }] } };
}

function gather(value: bigint, runs: readonly Run[]): bigint {
  return runs.reduce(
    (high, { low, width }) => (high << BigInt(width)) | BigInt.asUintN(width, value >> BigInt(low)),
    0n,
  );
}
