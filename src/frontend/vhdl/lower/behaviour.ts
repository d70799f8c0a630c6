import type { Node } from '../../../ir/node.ts';
import { minBy } from '../../../support/collections.ts';
import { covers, namesOf, sourceName, wholeOf, type Bits, type Store } from '../execute/cell.ts';
import type { Events, Machine } from '../execute/machine.ts';
import { supportOf } from '../execute/rolled.ts';
import { invalid, unsupported } from '../semantics/problems.ts';
import { bitCount, storedLeaf } from '../values/shape.ts';
import { bit, vector } from '../values/value.ts';
import { splice } from '../values/word.ts';
import { rejectSharing, unlistedReads, writtenPieces } from './accesses.ts';
import { refuseSecondClock, type Probe, type ProcessClock } from './clocking.ts';
import type { Network } from './elaborate.ts';
import { Linker } from './link.ts';
import { inputStores } from './ports.ts';
import { executeProcess, finalBits, initialBits, record, type Process, type Run } from './process.ts';

/** A process as part of a circuit: what it does between clock edges, and at them. */
export interface Behaviour {
  readonly process: Process;
  readonly idle: Run;
  /** By the level that the edge leaves the process's clock at. An unclocked process has none. */
  readonly edges: readonly Run[];
}

export function behavioursOf(network: Network, probes: readonly Probe[]): Behaviour[] {
  probes.forEach(rejectOtherEvents);
  runTimeZero(network);
  const behaviours = probes.map((probe) =>
    probe.clock ? clockedBehaviour(probe, probe.clock) : unclockedBehaviour(probe),
  );
  rejectSharing(behaviours.map(({ idle, edges }) => [idle, ...edges]));
  for (const { process, idle } of behaviours) {
    const unlisted = process.suspension ? [] : unlistedReads(process, idle);
    if (unlisted.length === 0) continue;
    const message =
      `the sensitivity list lacks ${namesOf(unlisted)}; ` +
      `the hardware follows every signal at once, which a simulator will not`;
    network.machine.warn(unlisted[0].span, message, 'add what is missing, or write `process (all)`');
  }
  return behaviours;
}

/** Registers can keep track of nothing but the clock. A lone `wait on` is as good as a sensitivity list. */
function rejectOtherEvents({ process: { suspension }, clock, dataEvent, waits }: Probe): void {
  const context = 'in a clocked or exact design';
  if (dataEvent) {
    const help = 'compare the signal with a copy in a register';
    unsupported(`${context}, an event on anything but the clock is`, dataEvent, help);
  }
  if (!clock && suspension?.points.length === 1 && !suspension.points[0].wait.until) return;
  const stray = waits.find(({ sensitivity }) => !clock || !sensitivity.some((bits) => covers(bits, clock)));
  if (stray) {
    const help = 'write `wait until rising_edge(clk) and ...`';
    unsupported(`${context}, a wait for ${namesOf(stray.sensitivity)} alone is`, stray.span, help);
  }
}

/** One that waits has had its start at time zero, and from then on follows its signals. */
function unclockedBehaviour({ process, run }: Probe): Behaviour {
  const { machine } = process.frame;
  const always = (): Node => machine.build.ones(1);
  const idle = process.suspension ? record(machine, { on: always, wake: always }, () => executeProcess(process)) : run;
  return { process, idle, edges: [] };
}

function clockedBehaviour({ process, run }: Probe, clock: ProcessClock): Behaviour {
  const { machine } = process.frame;
  const { build } = machine;
  const edges = [0, 1].map((level) => runAtEdge(process, clock, level));
  if (process.suspension) {
    // Between edges, a wait looks at its condition only if something else can wake it, such as a reset.
    const wake = (sensitivity: readonly Bits[]): Node =>
      build.truth(clock.explicit && sensitivity.some((bits) => !covers(clock, bits)));
    return {
      process,
      edges,
      idle: record(machine, { clock, on: () => build.truth(false), wake }, () => executeProcess(process)),
    };
  }
  // A process that only tests the clock's level is idle at the level where it takes no data.
  return {
    process,
    edges,
    idle: clock.explicit ? run : minBy(edges, ({ accesses }) => [...accesses.values()].flat().length)!,
  };
}

function runAtEdge(process: Process, clock: Bits, level: number): Run {
  const { machine } = process.frame;
  const { build, flow } = machine;
  const { store, low } = clock;
  const node = build.constant(level, 1);
  const on = (bits: Bits): Node =>
    covers(bits, clock) ? build.ones(1) : refuseSecondClock(namesOf([clock, bits]), build.span);
  const events: Events = { clock, on, wake: () => build.ones(1) };
  return record(machine, events, () => {
    const old = store.value!;
    const offset = store.wire.width - 1 - low;
    flow.set(store, old.kind === 'vector' ? vector(splice(build, old, offset, { node }), old.bounds) : bit(node));
    executeProcess(process);
  });
}

/** What the processes do before their first waits becomes initial values. */
function runTimeZero({ machine, ports, processes }: Network): void {
  const waiting = processes.filter(({ suspension }) => suspension);
  if (waiting.length === 0) return;
  const stores = machine.stores
    .filter(({ shape }) => bitCount(shape) > 0)
    .flatMap((store) => [store, store.driver ?? store]);
  const atStart = new Linker(machine, {
    definitions: new Map(stores.map((store) => [store.wire, initialBits(machine, wholeOf(store))])),
  });
  const inputs = [...inputStores(ports)];
  const never = (): Node => machine.build.constant(0, 1);
  for (const { suspension, span } of waiting) {
    const run = record(machine, { on: never, wake: never }, () => suspension!.start());
    const pieces = writtenPieces([run]).map((piece) => ({ ...piece, bits: finalBits(machine, run, piece) }));
    for (const piece of pieces) {
      const value = atStart.link(piece.bits);
      if (value.kind !== 'constant') {
        invalid(`the value of ${sourceName(piece.store)} before the first \`wait\` must be known when compiling`, span);
      }
      startWith(machine, piece, value, piece.store !== suspension!.step);
    }
    const results = pieces.map(({ bits }) => bits);
    const support = supportOf(machine, results);
    const early = inputs.filter(({ wire }) => support.has(wire)).map(wholeOf);
    if (early.length === 0) continue;
    const message =
      `this process reads ${namesOf(early)} before its first \`wait\`; ` +
      `the hardware starts as if with default values, such as '0'`;
    machine.warn(span, message, 'start the process with a `wait`');
  }
}

function startWith(machine: Machine, piece: Bits, value: Node, written: boolean): void {
  const { store, low, width } = piece;
  const owner: Store = store.signal ?? store;
  owner.initialWritten ||= written && value !== initialBits(machine, piece);
  const whole = { node: initialBits(machine, wholeOf(store)) };
  const { node } = splice(machine.build, whole, store.wire.width - low - width, { node: value });
  owner.initial = storedLeaf(node, store.shape);
}
