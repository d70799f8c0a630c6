import type { Builder } from '../../../ir/builder.ts';
import { successorsOf, type Block, type Graph } from '../../../ir/graph.ts';
import { isLeaf, isWiring, reachableFrom, type Node, type Variable } from '../../../ir/node.ts';
import { entryOf } from '../../../support/collections.ts';
import { mapBlocks, rewriteBlock } from '../rewrite.ts';

/** A value that a variable is known to hold, as wiring of inputs and of the variables in `sources`. */
interface Copy {
  readonly value: Node;
  readonly sources: readonly Variable[];
}

type Copies = ReadonlyMap<Variable, Copy>;

/** Where a variable only holds a copy of inputs or of other variables, reads those instead, so that it can die. */
export function propagateCopies(graph: Graph, build: Builder): Graph {
  if (graph.blocks.length === 1) return graph;
  const available = availableCopies(graph.blocks, build);
  return mapBlocks(graph, (block, index) =>
    rewriteBlock(block, build, (node) =>
      node.kind === 'read' ? available[index]?.get(node.variable)?.value : undefined,
    ),
  );
}

/** For each block, the copies that hold on every way into it. */
function availableCopies(blocks: readonly Block[], build: Builder): (Copies | undefined)[] {
  const made = blocks.map((block) => copiesMadeBy(block, build));
  const onEntry: (Copies | undefined)[] = [new Map()];
  const pending = new Set([0]);
  for (const index of pending) {
    pending.delete(index);
    const written = new Set(blocks[index].writes.map(({ variable }) => variable));
    const surviving = [...onEntry[index]!].filter(
      ([variable, { sources }]) => !written.has(variable) && !sources.some((source) => written.has(source)),
    );
    const onExit = new Map([...surviving, ...made[index]]);
    for (const target of successorsOf(blocks[index])) {
      const before = onEntry[target];
      const common = [...(before ?? onExit)].filter(([variable, { value }]) => onExit.get(variable)?.value === value);
      if (common.length === before?.size) continue;
      onEntry[target] = new Map(common);
      pending.add(target);
    }
  }
  return onEntry;
}

function copiesMadeBy({ writes }: Block, build: Builder): Copies {
  const written = new Set(writes.map(({ variable }) => variable));
  const firstHolder = new Map<Node, Variable>();
  const copies = new Map<Variable, Copy>();
  // State has a register in any case, so it is the better holder of a value that is written twice.
  const isState = (variable: Variable): number => Number(variable.initial !== undefined);
  for (const { variable, value } of writes.toSorted((a, b) => isState(b.variable) - isState(a.variable))) {
    const sources = wiredFrom(value);
    const holder = entryOf(firstHolder, value, () => variable);
    if (sources && !sources.some((source) => written.has(source))) {
      if (!isState(variable)) copies.set(variable, { value, sources });
    } else if (holder !== variable) copies.set(variable, { value: build.read(holder), sources: [holder] });
  }
  return copies;
}

/** The variables that a value reads, if it is only wiring. */
function wiredFrom(value: Node): Variable[] | undefined {
  if (!isWired(value)) return undefined;
  return reachableFrom([value]).flatMap((node) => (node.kind === 'read' ? [node.variable] : []));
}

function isWired(node: Node): boolean {
  return isLeaf(node) || (isWiring(node) && node.operands.every(isWired));
}
