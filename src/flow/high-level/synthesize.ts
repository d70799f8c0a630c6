import { readDot } from '../../frontend/dot/read.ts';
import { lowerRtl } from '../../gates/lower/lower.ts';
import { checkCells, checkStateCells } from '../../gates/size.ts';
import { checkGraph } from '../../ir/check.ts';
import type { Graph } from '../../ir/graph.ts';
import { checkRtl } from '../../rtl/check.ts';
import { SMALLEST } from '../../rtl/rtl.ts';
import { fail, rejectFaults, type Diagnostic } from '../../support/diagnostic.ts';
import type { SourceFile } from '../../support/source.ts';
import { circuitRtl } from '../../synthesis/circuit.ts';
import { withResetExtended } from '../../synthesis/reset.ts';
import type { Goals } from '../../synthesis/search/goals.ts';
import { FIRST_VARIANT, Graphs, type Behaviour } from '../../synthesis/search/variants.ts';
import { UNIT_CLASSES } from '../../synthesis/units/classes.ts';
import type { Library } from '../../technology/library.ts';
import { isDot } from '../languages.ts';
import { implementExact } from './exact-timing.ts';
import { implementFree } from './free-timing.ts';
import type { Synthesis, SynthesisOptions } from './synthesis.ts';

/** From VHDL, or from a data-flow graph in DOT, to the RTL that best meets the goals. Every stage's result is checked. */
export async function synthesize(
  files: readonly SourceFile[],
  library: Library,
  options: SynthesisOptions = {},
): Promise<Synthesis> {
  options.progress?.('reading the source');
  const source = await readBehaviour(files, options);
  options.progress?.('scheduling and binding');
  return implement(source, library, options);
}

/** A source that has been read, from which any number of designs can be made. */
export interface Source {
  readonly graphs: Graphs;
  /** Warnings and notes. */
  readonly diagnostics: readonly Diagnostic[];
}

export async function implement(
  { graphs, diagnostics }: Source,
  library: Library,
  options: SynthesisOptions,
): Promise<Synthesis> {
  const goals = goalsOf(options);
  const source = graphs.behaviour.graph;
  const { timing, clock, reset } = source.interface;
  if ((options.target ?? 'rtl') !== 'rtl') refuseTooManyCells(graphs.of(FIRST_VARIANT));
  const implementation =
    timing === 'exact'
      ? implementExact(graphs, library, goals, options)
      : await implementFree(graphs, library, goals, options);
  rejectFaults('RTL', checkRtl(implementation.rtl));
  const message = `the source has no reset, so the port \`${implementation.rtl.reset?.port}\` was added: synchronous, active high`;
  const notes: Diagnostic[] = clock && !reset ? [{ severity: 'note', message }] : [];
  return { ...implementation, source, diagnostics: [...diagnostics, ...notes] };
}

/** Under exact timing no search makes the logic much smaller than it is with the smallest units. */
function refuseTooManyCells(graph: Graph): void {
  checkStateCells(graph);
  if (graph.interface.timing === 'exact') checkCells(lowerRtl(circuitRtl(graph, SMALLEST)));
}

export function goalsOf(options: SynthesisOptions): Goals {
  const {
    alpha = 0.5,
    units = new Map(),
    controller = 'fsm',
    interconnect = 'mux',
    effort = 'normal',
    seed = 1,
  } = options;
  const names: readonly string[] = options.modules?.units.map(({ name }) => name) ?? UNIT_CLASSES;
  const unknown = [...units.keys()].find((name) => !names.includes(name));
  if (unknown !== undefined)
    fail('usage', `--units: there is no unit \`${unknown}\``, { help: `choose among ${names.join(', ')}` });
  const { clockNs, maxAreaUm2, maxTimeNs, maxCycles, interval } = options;
  return { alpha, units, controller, interconnect, effort, seed, clockNs, maxAreaUm2, maxTimeNs, maxCycles, interval };
}

export async function readBehaviour(files: readonly SourceFile[], options: SynthesisOptions): Promise<Source> {
  if (files.some(isDot)) {
    if (files.length > 1) fail('usage', 'a DOT graph must be the only input');
    if (options.timing === 'exact') fail('usage', 'a DOT graph has no timing of its own, so it cannot be exact');
    const graph = checked(readDot(files[0]));
    return { graphs: new Graphs({ graph, asGiven: true, loops: [], lower: () => graph }), diagnostics: [] };
  }
  const { analyseVhdl, lowerVhdl } = await import('../../frontend/vhdl/compile.ts');
  const design = analyseVhdl(files);
  const { top, architecture, generics, timing, resetAll } = options;
  const { graph, loops, diagnostics } = lowerVhdl(design, { top, architecture, generics, timing });
  const behaviour: Behaviour = {
    graph: checked(resetAll ? withResetExtended(graph) : graph),
    loops: graph.interface.timing === 'free' ? loops : [],
    lower: (unroll) => checked(lowerVhdl(design, { top, architecture, generics, timing, unroll }).graph),
  };
  return { graphs: new Graphs(behaviour), diagnostics };
}

function checked(graph: Graph): Graph {
  rejectFaults('graph', checkGraph(graph));
  return graph;
}
