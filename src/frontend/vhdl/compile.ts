import type { Graph } from '../../ir/graph.ts';
import { Failure, type Diagnostic } from '../../support/diagnostic.ts';
import { withinStack } from '../../support/limits.ts';
import type { SourceFile } from '../../support/source.ts';
import { Machine, type Settings, type StaticLoop } from './execute/machine.ts';
import { layOutBlocks } from './lower/blocks.ts';
import { buildCircuit } from './lower/circuit.ts';
import { probe, type Probe } from './lower/clocking.ts';
import { elaborate, type Network } from './lower/elaborate.ts';
import { exactBlock } from './lower/exact.ts';
import { fold } from './lower/fold.ts';
import { findReset } from './lower/reset.ts';
import { checkHardwareSize } from './lower/size.ts';
import { analyseTop, type Top, type TopOptions } from './lower/top.ts';
import { lowerTransaction } from './lower/transaction.ts';
import { Library } from './semantics/library.ts';
import { parseFiles } from './syntax/parse.ts';
import type { Unit } from './syntax/tree.ts';

export type { StaticLoop };

/** The design units of some files, free of syntax errors. */
export interface Design {
  readonly units: readonly Unit[];
}

export interface LowerOptions extends TopOptions {
  /** By default, exact for a clocked source and free for any other. */
  readonly timing?: 'free' | 'exact';
  /** Copies of a loop's body in each iteration, by the loop's id; 1 keeps it rolled. Absent, it is unrolled whole. */
  readonly unroll?: ReadonlyMap<string, number>;
}

export interface Lowered {
  readonly graph: Graph;
  /** Warnings and notes. */
  readonly diagnostics: readonly Diagnostic[];
  /** The loops that `unroll` can name. */
  readonly loops: readonly StaticLoop[];
}

/** Parses the files. A unit's names and types are resolved when a top entity needs it, so a test bench does no harm. */
export function analyseVhdl(files: readonly SourceFile[]): Design {
  return { units: parseFiles(files) };
}

/** Resolves, elaborates and symbolically executes the top entity. Any fault in the source is a `Failure`. */
export function lowerVhdl({ units }: Design, options: LowerOptions = {}): Lowered {
  const library = new Library(units);
  const top = withinStack(
    () => units.at(-1)?.name.span,
    () => analyseTop(library, options),
  );
  const { unroll = new Map<string, number>() } = options;
  try {
    return lowerTop(library, top, options.timing, unroll);
  } catch (error) {
    // A loop that is kept may hide a constant that a later statement needs.
    if (!(error instanceof Failure) || unroll.size === 0) throw error;
    return lowerTop(library, top, options.timing, new Map());
  }
}

function lowerTop(
  library: Library,
  top: Top,
  asked: LowerOptions['timing'],
  unroll: Settings['unroll'],
  timing = asked ?? 'free',
): Lowered {
  const machine = new Machine({ timing, unroll });
  return withinStack(
    () => machine.build.span,
    () => {
      const network = elaborate(library, top, machine);
      const probes: Probe[] = [];
      for (const process of network.processes) {
        probes.push(probe(process));
        if (!asked && timing === 'free' && probes.at(-1)!.clock) return lowerTop(library, top, asked, unroll, 'exact');
      }
      const graph = graphOf(network, probes);
      checkHardwareSize(graph);
      return {
        graph,
        diagnostics: [...library.problems.remarks, ...machine.remarks.values()],
        loops: [...machine.staticLoops.values()],
      };
    },
  );
}

function graphOf(network: Network, probes: readonly Probe[]): Graph {
  const { machine, name } = network;
  const { timing } = machine.settings;
  const ports = network.ports.map(({ port }) => port);
  if (timing === 'free' && !probes.some(({ clock }) => clock)) {
    return { interface: { name, ports, timing }, blocks: layOutBlocks(machine, lowerTransaction(network, probes)) };
  }
  const circuit = buildCircuit(network, probes);
  const reset = findReset(network, circuit);
  const blocks =
    timing === 'exact' ? [exactBlock(machine, circuit, reset)] : layOutBlocks(machine, fold(machine, circuit, reset));
  return { interface: { name, ports, timing, clock: circuit.clock, reset }, blocks };
}
