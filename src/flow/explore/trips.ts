/** How long the loops that depend on data run: once by assumption, or as measured by interpreting the user's vectors. */
import type { Graph } from '../../ir/graph.ts';
import { initialState, runTransaction } from '../../ir/interpret.ts';
import { entryOf } from '../../support/collections.ts';
import { fail, invariant, type Diagnostic } from '../../support/diagnostic.ts';
import { positionOf, type SourceFile } from '../../support/source.ts';
import { counted } from '../../support/words.ts';
import { PortList } from '../../synthesis/control/ports.ts';
import type { Stimulus } from '../../verify/stimulus.ts';
import { readVectors } from '../../verify/vectors/vectors.ts';
import type { Assumptions } from './result.ts';

export interface Trips {
  readonly assumptions: Assumptions;
  /** For any form of the graph: how often a transaction runs each block, on average. Only with vectors. */
  readonly visitsOf?: (graph: Graph) => readonly number[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Every form of the graph is interpreted again, so rows are taken only until the source has run this many blocks. */
const MOST_BLOCKS = 200_000;
/** In one transaction of the source; and of another form, whose rolled loops may make many more. */
const LONGEST_RUN = { source: 100_000, variant: Infinity };

export function tripsOf(source: Graph, vectors?: SourceFile): Trips {
  if (!vectors) {
    const assumed = source.blocks.map(({ repeats }) => repeats);
    return { assumptions: { loops: loopsOf(source, assumed).filter(({ trips }) => trips === 1) }, diagnostics: [] };
  }
  const portList = new PortList(source.interface);
  const reset = portList.reset();
  const read = readVectors(vectors, { source: source.interface, ports: portList.ports, reset });
  const { stimuli, diagnostics } = legalRuns(source, read.stimuli);
  const known = new Map<Graph, number[]>();
  const visitsOf = (graph: Graph): number[] => entryOf(known, graph, () => meanVisits(graph, stimuli));
  const transactions = stimuli.filter((stimulus) => !stimulus.reset).length;
  if (transactions === 0) fail('input', `no row of ${vectors.name} gives a transaction to measure`, diagnostics[0]);
  return {
    assumptions: { loops: loopsOf(source, visitsOf(source)), vectors: { file: vectors.name, transactions } },
    visitsOf,
    diagnostics: [...read.diagnostics, ...diagnostics],
  };
}

/** The rows that VHDL makes no error of. A row with the reset active only resets. */
function legalRuns(source: Graph, rows: readonly Stimulus[]): { stimuli: Stimulus[]; diagnostics: Diagnostic[] } {
  const stimuli: Stimulus[] = [];
  const illegal: { row: Stimulus; reason: string }[] = [];
  let state = initialState(source);
  let blocks = 0;
  for (const row of rows) {
    if (blocks > MOST_BLOCKS) break;
    const outcome = row.reset ? undefined : runTransaction(source, state, row.inputs, LONGEST_RUN.source);
    if (outcome?.kind === 'endless') {
      fail('input', `this transaction has not ended after ${counted(LONGEST_RUN.source, 'step')}`, { span: row.span });
    }
    if (outcome?.kind === 'error') {
      illegal.push({ row, reason: outcome.check.reason });
      continue;
    }
    state = outcome?.state ?? initialState(source);
    blocks += outcome?.path.length ?? 0;
    stimuli.push(row);
  }
  const diagnostics = illegal.slice(0, 1).map(({ row, reason }): Diagnostic => ({
    severity: 'warning',
    message: `${counted(illegal.length, 'row')} left out for an error in VHDL, first this one: ${reason}`,
    span: row.span,
  }));
  return { stimuli, diagnostics };
}

function meanVisits(graph: Graph, stimuli: readonly Stimulus[]): number[] {
  if (graph.blocks.length === 1) return [1];
  const visits = graph.blocks.map(() => 0);
  let state = initialState(graph);
  let transactions = 0;
  for (const { inputs, reset } of stimuli) {
    if (reset) {
      state = initialState(graph);
      continue;
    }
    const outcome = runTransaction(graph, state, inputs, LONGEST_RUN.variant);
    invariant(outcome.kind === 'done', 'a run that the source allows is one of every form of it');
    for (const block of outcome.path) visits[block]++;
    state = outcome.state;
    transactions++;
  }
  return visits.map((count) => count / transactions);
}

/** In a source every branch is the test of a loop, which runs once more than the body each time that it is reached. */
function loopsOf({ blocks }: Graph, visits: readonly number[]): Assumptions['loops'] {
  return blocks.flatMap(({ exit }, test) => {
    if (exit.kind !== 'branch' || !exit.condition.span) return [];
    const { span } = exit.condition;
    const reached = visits[test] - visits[exit.ifTrue];
    const trips = reached > 0 ? Number((visits[exit.ifTrue] / reached).toFixed(3)) : 0;
    return { file: span.file.name, line: positionOf(span).line, trips };
  });
}
