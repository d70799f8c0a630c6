/**
 * The simulation cycle, executed symbolically. In the first delta every input has an event, and in the first
 * transaction every process starts. Each later delta runs a process under the condition that one of its signals has
 * changed. Deltas are unrolled until none can have, and form a loop if that point never comes.
 */
import { constantOf, type Node, type Variable } from '../../../ir/node.ts';
import { entryOf } from '../../../support/collections.ts';
import { isStore, wholeOf, type Bits, type Cell, type Store } from '../execute/cell.ts';
import type { Events, Machine } from '../execute/machine.ts';
import { rollLoop, supportOf } from '../execute/rolled.ts';
import { storedLeaf } from '../values/shape.ts';
import type { Leaf } from '../values/value.ts';
import type { Network } from './elaborate.ts';
import { inputStores } from './ports.ts';
import { bitsFrom, executeProcess, finalBits, initialBits, record, type Process, type Run } from './process.ts';

/** Deltas of one transaction that are unrolled, beyond one for each process. */
const SPARE_DELTAS = 8;

export interface Participant {
  readonly process: Process;
  /** On the stores' wires. */
  readonly run: Run;
  readonly pieces: readonly Bits[];
  readonly sensitivity: readonly Bits[];
  /** Running `logic` or a `latch` again on the same inputs changes nothing; running a `sequential` process may. */
  readonly kind: 'logic' | 'latch' | 'sequential';
}

export interface Simulation {
  /** All delta cycles of the transaction, as one run. */
  readonly run: Run;
  /** The state variables, with their values at the end. */
  readonly next: ReadonlyMap<Variable, Node>;
}

export function simulate({ machine, ports }: Network, participants: readonly Participant[]): Simulation {
  const { build, flow } = machine;
  const written = [...new Set(participants.flatMap(({ pieces }) => pieces.map(({ store }) => store)))];
  const variables = written.map((store): Variable => {
    const { initialWritten } = store.signal ?? store;
    return { ...store.wire, initial: constantOf(initialBits(machine, wholeOf(store))), initialWritten };
  });
  const first: Variable = { name: 'first_run', width: 1, initial: 1n };

  const drivers = written.filter(({ signal }) => signal);
  const cycle = new DeltaCycle(machine, participants, drivers);
  const run = record(machine, cycle.laterEvents, () => {
    written.forEach((store, index) => {
      const leaf = storedLeaf(build.read(variables[index]), store.shape);
      for (const cell of store.signal ? [store, store.signal] : [store]) flow.set(cell, leaf);
    });
    cycle.runFirst(inputStores(ports), build.read(first));
    cycle.runRest();
  });
  const settled = (store: Store): Node => finalBits(machine, run, wholeOf(store));
  const next = new Map([
    [first, build.constant(0, 1)],
    ...variables.map((variable, index) => [variable, settled(written[index])] as const),
  ]);
  return { run, next };
}

class DeltaCycle {
  /** Each driven signal's value one delta ago. */
  private readonly previous = new Map<Store, Cell>();
  private readonly dependencies = new Map<Participant, Map<Cell, Set<Variable>>>();
  readonly laterEvents: Events;

  constructor(
    private readonly machine: Machine,
    private readonly participants: readonly Participant[],
    private readonly drivers: readonly Store[],
  ) {
    for (const { signal, name, shape } of drivers) {
      this.previous.set(signal!, { name: `${name}_before`, shape, born: machine.flow.now, value: undefined });
    }
    this.laterEvents = this.eventsFrom((bits) => this.hasChanged(bits));
  }

  runFirst(inputs: ReadonlySet<Store>, first: Node): void {
    const { machine } = this;
    const { build, flow } = machine;
    const events = this.eventsFrom(({ store }) => build.truth(inputs.has(store)));
    machine.with({ events }, () => {
      for (const { process, sensitivity } of this.participants) {
        if (process.suspension) executeProcess(process, true);
        else flow.when(build.or(first, events.wake(sensitivity)), () => executeProcess(process));
      }
    });
    this.update();
  }

  runRest(): void {
    const { machine } = this;
    const { build, logic } = machine;
    const pending = (): Node =>
      logic.any(this.participants.map(({ sensitivity }) => this.laterEvents.wake(sensitivity)));
    const quiet = (): boolean => constantOf(pending()) === 0n;
    const unrolled = machine.attempt(() => {
      for (let delta = 0; !quiet() && delta < this.longestChain(); delta++) this.runDelta(true);
      return quiet();
    });
    build.span = this.participants.at(0)?.process.span;
    if (!unrolled) rollLoop(machine, { trips: 1, condition: pending, body: () => this.runDelta(false) });
  }

  private longestChain(): number {
    return Math.min(this.participants.length, this.drivers.length) + SPARE_DELTAS;
  }

  private runDelta(prune: boolean): void {
    const { flow, build } = this.machine;
    const changed = new Set(
      [...this.previous.keys()]
        .filter((signal) => constantOf(this.hasChanged(wholeOf(signal))) !== 0n)
        .map(({ wire }) => wire),
    );
    for (const participant of this.participants) {
      const { process, sensitivity, kind } = participant;
      const woken = this.laterEvents.wake(sensitivity);
      if (constantOf(woken) === 0n) continue;
      build.span = process.span;
      if (kind === 'sequential') flow.when(process.suspension ? build.ones(1) : woken, () => executeProcess(process));
      else {
        // It may as well run whether woken or not; and a result none of whose inputs can have changed stays as it is.
        const changes = flow.aside(() => executeProcess(process))!;
        for (const [cell, value] of changes) {
          if (!prune || [...this.inputsOf(participant, cell)].some((wire) => changed.has(wire))) flow.set(cell, value);
        }
      }
    }
    this.update();
  }

  private inputsOf(participant: Participant, cell: Cell): Set<Variable> {
    const { machine } = this;
    const known = entryOf(this.dependencies, participant, () => new Map<Cell, Set<Variable>>());
    return entryOf(known, cell, () => {
      if (!isStore(cell) || cell.role !== 'driver') return new Set<Variable>();
      return supportOf(machine, [finalBits(machine, participant.run, wholeOf(cell))]);
    });
  }

  private update(): void {
    const { flow } = this.machine;
    for (const { signal, value } of this.drivers) {
      flow.set(this.previous.get(signal!)!, signal!.value);
      flow.set(signal!, value);
    }
  }

  private hasChanged(bits: Bits): Node {
    const { machine } = this;
    const { build } = machine;
    const before = this.previous.get(bits.store)?.value;
    if (!before) return build.constant(0, 1);
    const part = (leaf: Leaf): Node => bitsFrom(machine, leaf, wholeOf(bits.store), bits);
    return build.not(build.eq(part(before), part(bits.store.value!)));
  }

  private eventsFrom(on: Events['on']): Events {
    return { on, wake: (sensitivity) => this.machine.logic.any(sensitivity.map(on)) };
  }
}
