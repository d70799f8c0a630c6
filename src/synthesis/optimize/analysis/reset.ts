import type { Builder } from '../../../ir/builder.ts';
import type { Graph } from '../../../ir/graph.ts';
import { reachableFrom, type Node, type Variable } from '../../../ir/node.ts';
import { orderOf, rewriteNodes } from '../rewrite.ts';

export interface ResetEffect {
  /** The registers that the reset does not set to a constant. In gates they may start with any value. */
  readonly unreached: ReadonlySet<Variable>;
  /** The value that the reset gives each register whose earlier value it lets no other register take in. */
  readonly wiped: ReadonlyMap<Variable, bigint>;
}

/** What one clock cycle of reset does. Under free timing, or where hlsc adds the reset, it restores every initial value. */
export function resetEffectOf({ interface: { timing, reset }, blocks: [block] }: Graph, build: Builder): ResetEffect {
  const unreached = new Set<Variable>();
  const wiped = new Map<Variable, bigint>();
  if (timing === 'free' || !reset) return { unreached, wiped };
  const inReset = rewriteNodes(orderOf(block), build, (node) =>
    node.kind === 'input' && node.port === reset.port ? build.constant(reset.active, 1) : undefined,
  );
  const loose: Node[] = [];
  for (const { variable, value, clear } of block.writes) {
    const cleared = clear && inReset(clear.condition);
    const next = inReset(value);
    if (cleared?.kind === 'constant' && cleared.value === 1n) wiped.set(variable, clear!.value);
    else if (next.kind === 'constant' && (!clear || clear.value === next.value)) wiped.set(variable, next.value);
    else {
      unreached.add(variable);
      loose.push(next, ...(cleared ? [cleared] : []));
    }
  }
  for (const node of reachableFrom(loose)) if (node.kind === 'read') wiped.delete(node.variable);
  return { unreached, wiped };
}
