import type { Node, Variable } from '../../../ir/node.ts';
import { postOrder } from '../../../ir/order.ts';
import { entryOf } from '../../../support/collections.ts';
import type { Bits, Store } from '../execute/cell.ts';
import type { Machine } from '../execute/machine.ts';
import type { Transaction } from './blocks.ts';
import type { Probe } from './clocking.ts';
import { simulate, type Participant } from './deltas.ts';
import type { Network } from './elaborate.ts';
import { CombinationalLoop, Linker } from './link.ts';
import { outputWords } from './ports.ts';
import {
  finalBits,
  isAlwaysWritten,
  namesOf,
  rejectSharing,
  signalReads,
  staleness,
  unlistedReads,
  writesOf,
  writtenPieces,
} from './process.ts';
import { defineWires, type Driven } from './wires.ts';

/**
 * One transaction of a source with no clock. A process that only computes its outputs from its inputs, and that no
 * other kind of process depends on, is plain logic on the settled signals. The rest go through delta cycles.
 */
export function lowerTransaction(network: Network, probes: readonly Probe[]): Transaction {
  const { machine } = network;
  rejectSharing(probes.map(({ run }) => ({ runs: [run] })));
  const all = probes.map((probe) => classify(machine, probe));
  const writers = new Map<Store, Participant[]>();
  for (const participant of all)
    for (const { store } of participant.pieces) entryOf(writers, store.signal ?? store, () => []).push(participant);
  const feeding = ({ run, sensitivity }: Participant): Participant[] =>
    [...signalReads(run), ...sensitivity].flatMap(({ store }) => writers.get(store) ?? []);
  const simulated = new Set(
    postOrder(
      all.filter(({ kind }) => kind !== 'logic'),
      feeding,
    ),
  );
  try {
    return assemble(network, all, simulated);
  } catch (error) {
    // Logic that feeds back on itself holds state, and only delta cycles show what it settles to.
    if (!(error instanceof CombinationalLoop)) throw error;
    return assemble(network, all, new Set(all));
  }
}

function classify(machine: Machine, { process, run, dataEvent, waits }: Probe): Participant {
  const { build, logic } = machine;
  const pieces = writtenPieces([run]);
  const reads = signalReads(run);
  const sensitivity = process.suspension ? waits.flat() : process.sensitivity === 'all' ? reads : process.sensitivity;
  const common = { process, run, pieces, sensitivity };
  if (process.suspension || dataEvent) return { ...common, kind: 'sequential' };

  const unlisted = unlistedReads(process, run);
  const foreign = unlisted.filter(({ store }) => !pieces.some((piece) => piece.store.signal === store));
  build.span = foreign.at(0)?.span;
  if (foreign.length > 0) {
    machine.remark(
      'warning',
      `the sensitivity list lacks ${namesOf(foreign)}; as in a simulator, the process runs only when a listed signal has an event`,
      'add what is missing, or write `process (all)`',
    );
  }
  const remembers = (piece: Bits): boolean =>
    piece.store.role === 'variable' && logic.canHold(staleness(machine, run, piece).read);
  if (unlisted.length > 0 || pieces.some(remembers)) return { ...common, kind: 'sequential' };
  const latched = pieces.filter((piece) => piece.store.role === 'driver' && !isAlwaysWritten(machine, run, piece));
  if (latched.length === 0) return { ...common, kind: 'logic' };
  build.span = writesOf(run, latched[0])[0].span;
  machine.remark(
    'warning',
    `not every path assigns ${namesOf(latched)}, which makes a latch; the hardware is a register that keeps the value from the last transaction`,
    'if that is not meant, assign a default at the top of the process',
  );
  return { ...common, kind: 'latch' };
}

function assemble(network: Network, all: readonly Participant[], simulated: ReadonlySet<Participant>): Transaction {
  const { machine, ports } = network;
  const { build } = machine;
  const logic = all.filter((participant) => !simulated.has(participant));
  const simulation = simulate(
    network,
    all.filter((participant) => simulated.has(participant)),
  );
  const driven = all.flatMap((participant) =>
    participant.pieces.map((piece): Driven => {
      const current = simulated.has(participant)
        ? build.slice(simulation.settled(piece.store), piece.low, piece.width)
        : finalBits(machine, participant.run, piece);
      return { ...piece, held: build.constant(0, piece.width), current };
    }),
  );
  const linker = new Linker(machine, { definitions: defineWires(network, driven, true) });
  const nextState = (variable: Variable): Node => linker.link(simulation.next.get(variable)!);
  return {
    outputs: linker.linkAll(outputWords(build, ports)),
    checks: linker.linkChecks([...simulation.checks, ...logic.flatMap(({ run }) => run.checks)]),
    nextState,
  };
}
