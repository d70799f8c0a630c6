import { analyseVhdl, lowerVhdl } from '../../../src/frontend/vhdl/compile.ts';
import { nodesOf, variablesOf, type Graph } from '../../../src/ir/graph.ts';
import type { Node } from '../../../src/ir/node.ts';
import { DEFAULT_CHOICES, type OptimizeChoices } from '../../../src/synthesis/optimize/choices.ts';
import { optimizeChecked } from './equivalence.ts';

/** The graph of an entity with these ports, whose architecture is `declarations begin statements`. */
export function lowered(ports: string, body: string, { rolled = false } = {}): Graph {
  const text = `library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
    entity e is port (${ports}); end;
    architecture rtl of e is ${body} end;`;
  const design = analyseVhdl([{ name: 'e.vhd', text }]);
  const { graph, loops } = lowerVhdl(design, {});
  return rolled ? lowerVhdl(design, { unroll: new Map(loops.map(({ id }) => [id, 1])) }).graph : graph;
}

/** An architecture of one process, given as `declarations begin statements`. */
export const process = (text: string) => `begin process (all) ${text} end process;`;

/** The optimised graph, which has been compared with the source after every pass. */
export function optimized(source: Graph, choices: Partial<OptimizeChoices> = {}): Graph {
  return optimizeChecked(source, { ...DEFAULT_CHOICES, ...choices });
}

export function operationsOf(graph: Graph, ...kinds: Node['kind'][]): Node[] {
  return graph.blocks.flatMap(nodesOf).filter(({ kind }) => kinds.includes(kind));
}

export function widthsOf(graph: Graph): Record<string, number> {
  return Object.fromEntries(variablesOf(graph).map(({ name, width }) => [name, width]));
}

/** The most operations of these kinds on one path. */
export function heightOf(graph: Graph, ...kinds: Node['kind'][]): number {
  const heights = new Map<Node, number>();
  for (const node of graph.blocks.flatMap(nodesOf)) {
    heights.set(
      node,
      Math.max(0, ...node.operands.map((operand) => heights.get(operand)!)) + Number(kinds.includes(node.kind)),
    );
  }
  return Math.max(...heights.values());
}
