/** The limit on synthesised cells, as early as each part of it can be known. */
import { variablesOf, type Graph } from '../ir/graph.ts';
import { exceeded, LIMITS } from '../support/limits.ts';
import type { Span } from '../support/source.ts';
import { rootsOf, type Circuit } from './circuit.ts';

/** The most of the network's nodes that a cell covers, on average over a design. */
const MOST_NODES_PER_CELL = 3;

/** Refuses an optimised graph whose state alone takes too many cells, however it is scheduled. */
export function checkStateCells(graph: Graph): void {
  let cells = 0;
  for (const { width, initial, span } of variablesOf(graph)) {
    if (initial !== undefined || graph.interface.timing === 'exact') cells += width;
    if (cells > LIMITS.cells) refuse(span);
  }
}

/** Refuses a circuit that would take too many cells even if it mapped well, at the source of the first too many. */
export function checkCells(circuit: Circuit): void {
  const { network, flops } = circuit;
  let cells = flops.length;
  network.fanouts(rootsOf(circuit)).forEach((fanout, node) => {
    if (fanout > 0 && network.kinds[node] !== 'source') cells += 1 / MOST_NODES_PER_CELL;
    if (cells > LIMITS.cells) refuse(network.origins[node].span ?? flops.at(-1)?.origin.span);
  });
}

function refuse(span: Span | undefined): never {
  exceeded('cells', 'cells', span, 'build it in parts, or stop at --target rtl');
}
