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
  const { timing, unroll = new Map<string, number>() } = options;
  const lower = (copies: Settings['unroll']): Lowered =>
    lowerTop(library, top, { timing: timing ?? 'free', unroll: copies }, timing === undefined);
  try {
    return lower(unroll);
  } catch (error) {
    // A loop that is kept may hide a constant that a later statement needs.
    if (!(error instanceof Failure) || unroll.size === 0) throw error;
    return lower(new Map());
  }
}

/** A clock shows only when its process is executed. If `exactIfClocked`, the first one starts the work again. */
function lowerTop(library: Library, top: Top, settings: Settings, exactIfClocked: boolean): Lowered {
  const machine = new Machine(settings);
  const lower = (): Lowered => {
    const network = elaborate(library, top, machine);
    const probes: Probe[] = [];
    for (const process of network.processes) {
      const found = probe(process);
      if (found.clock && exactIfClocked) return lowerTop(library, top, { ...settings, timing: 'exact' }, false);
      probes.push(found);
    }
    const graph = graphOf(network, probes);
    checkHardwareSize(graph);
    const diagnostics = [...library.problems.remarks, ...machine.remarks.values()];
    return { graph, diagnostics, loops: [...machine.staticLoops.values()] };
  };
  return withinStack(() => machine.build.span, lower);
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
