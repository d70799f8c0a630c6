import type { Node, Variable } from '../../../ir/node.ts';
import { postOrder } from '../../../ir/order.ts';
import { entryOf } from '../../../support/collections.ts';
import { namesOf, type Access, type Bits, type Store } from '../execute/cell.ts';
import type { Machine } from '../execute/machine.ts';
import {
  isAlwaysWritten,
  rejectSharing,
  remembers,
  signalReads,
  unlistedReads,
  writesOf,
  writtenPieces,
} from './accesses.ts';
import type { Transaction } from './blocks.ts';
import type { Probe } from './clocking.ts';
import { simulate, type Participant } from './deltas.ts';
import type { Network } from './elaborate.ts';
import { CombinationalLoop, Linker } from './link.ts';
import { outputWords } from './ports.ts';
import { finalBits } from './process.ts';
import { defineWires, warnOfIdleOutputs, type Driven } from './wires.ts';

/**
 * One transaction of a source with no clock. A process that only computes its outputs from its inputs, and that no
 * other kind of process depends on, is plain logic on the settled signals. The rest go through delta cycles.
 */
export function lowerTransaction(network: Network, probes: readonly Probe[]): Transaction {
  rejectSharing(probes.map(({ run }) => [run]));
  const all = probes.map((probe) => classify(network.machine, probe));
  const written = all.flatMap(({ pieces }) => pieces);
  warnOfIdleOutputs(network, written);
  const stateful = all.filter(({ kind }) => kind !== 'logic');
  try {
    return assemble(network, all, withTheirSources(stateful, all));
  } catch (error) {
    // Logic that feeds back on itself holds state, and only delta cycles show what it settles to.
    if (!(error instanceof CombinationalLoop)) throw error;
    return assemble(network, all, new Set(all));
  }
}

function withTheirSources(some: readonly Participant[], all: readonly Participant[]): Set<Participant> {
  const writers = new Map<Store, Participant[]>();
  for (const participant of all) {
    for (const { store } of participant.pieces) entryOf(writers, store.signal ?? store, () => []).push(participant);
  }
  const sources = ({ run, sensitivity }: Participant): Participant[] =>
    [...signalReads(run), ...sensitivity].flatMap(({ store }) => writers.get(store) ?? []);
  return new Set(postOrder(some, sources));
}

function classify(machine: Machine, { process, run, dataEvent, waits }: Probe): Participant {
  const pieces = writtenPieces([run]);
  const listed = process.sensitivity === 'all' ? signalReads(run) : process.sensitivity;
  const common = { process, run, pieces, sensitivity: [...listed, ...waits.flatMap(({ sensitivity }) => sensitivity)] };
  if (process.suspension || dataEvent) return { ...common, kind: 'sequential' };

  const unlisted = unlistedReads(process, run);
  warnOfUnlisted(machine, unlisted, pieces);
  const hasState = pieces.some((piece) => piece.store.role === 'variable' && remembers(machine, run, piece));
  if (hasState || unlisted.length > 0) return { ...common, kind: 'sequential' };

  const latched = pieces.filter((piece) => piece.store.role === 'driver' && !isAlwaysWritten(machine, run, piece));
  if (latched.length === 0) return { ...common, kind: 'logic' };
  const message =
    `not every path assigns ${namesOf(latched)}, which makes a latch; ` +
    `the hardware is a register that keeps the value from the last transaction`;
  const [{ span }] = writesOf(run, latched[0]);
  machine.warn(span, message, 'if that is not meant, assign a default at the top of the process');
  return { ...common, kind: 'latch' };
}

/** A process that leaves its own signals out of its list means them as a delay line. */
function warnOfUnlisted(machine: Machine, unlisted: readonly Access[], written: readonly Bits[]): void {
  const own = new Set(written.map(({ store }) => store.signal));
  const foreign = unlisted.filter(({ store }) => !own.has(store));
  if (foreign.length === 0) return;
  const message =
    `the sensitivity list lacks ${namesOf(foreign)}; ` +
    `the hardware runs the process when a listed signal changes, and in every transaction if one is an input`;
  machine.warn(foreign[0].span, message, 'add what is missing, or write `process (all)`');
}

function assemble(network: Network, all: readonly Participant[], simulated: ReadonlySet<Participant>): Transaction {
  const { machine, ports } = network;
  const { build } = machine;
  const inSourceOrder = all.filter((participant) => simulated.has(participant));
  const simulation = simulate(network, inSourceOrder);
  const driven = all.flatMap((participant) => {
    const run = simulated.has(participant) ? simulation.run : participant.run;
    return participant.pieces.map((piece): Driven => ({
      ...piece,
      held: build.constant(0, piece.width),
      current: finalBits(machine, run, piece),
    }));
  });
  const linker = new Linker(machine, { definitions: defineWires(network, driven) });
  const runs = [simulation.run, ...all.flatMap((participant) => (simulated.has(participant) ? [] : [participant.run]))];
  return {
    outputs: linker.linkAll(outputWords(build, ports)),
    checks: linker.linkChecks(runs.flatMap(({ checks }) => checks)),
    nextState: (variable: Variable): Node => linker.link(simulation.next.get(variable)!),
  };
}
