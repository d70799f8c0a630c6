import type { Check } from '../../../ir/graph.ts';
import type { Node } from '../../../ir/node.ts';
import { entryOf, groupBy } from '../../../support/collections.ts';
import type { Span } from '../../../support/source.ts';
import { covers, isStore, overlap, type Access, type Bits, type Store } from '../execute/cell.ts';
import type { Changes } from '../execute/flow.ts';
import type { Frame } from '../execute/frame.ts';
import type { Events, Machine } from '../execute/machine.ts';
import { supportOf } from '../execute/rolled.ts';
import { executeAll } from '../execute/statements.ts';
import type { Suspension } from '../execute/waits.ts';
import type { Statement } from '../semantics/model.ts';
import { invalid, unsupported } from '../semantics/problems.ts';
import { bitCount, storedBits } from '../values/shape.ts';
import type { Leaf } from '../values/value.ts';

export interface Process {
  readonly span: Span;
  readonly frame: Frame;
  readonly statements: readonly Statement[];
  readonly sensitivity: readonly Bits[] | 'all';
  /** In place of a sensitivity list. */
  readonly suspension?: Suspension;
}

/** One execution of a process on its stores' wires. It changes nothing itself. */
export interface Run {
  readonly changes: Changes;
  /** By store, in the order of execution. */
  readonly accesses: ReadonlyMap<Store, readonly Access[]>;
  readonly checks: readonly Check[];
}

export const NO_RUN: Run = { changes: new Map(), accesses: new Map(), checks: [] };

/** From where the process stands until it suspends again. `starts` lets that be its top, for one that waits. */
export function executeProcess({ frame, statements, suspension }: Process, starts = false): void {
  if (suspension) suspension.resume(starts);
  else executeAll(statements, frame);
}

export function record(machine: Machine, events: Events, execute: () => void): Run {
  const [checks, accesses]: [Check[], Access[]] = [[], []];
  const changes = machine.with({ events, checks, accesses }, () => machine.flow.aside(execute))!;
  const run = { changes, checks, accesses: groupBy(accesses, ({ store }) => store) };
  for (const cell of changes.keys()) {
    if (
      isStore(cell) &&
      cell.shape.kind === 'real' &&
      (cell.role === 'driver' || !run.accesses.get(cell)![0].written)
    ) {
      unsupported(
        'keeping a `real` value in hardware is',
        cell.span,
        'use a `signed` fixed-point number; `real` works in constant expressions',
      );
    }
  }
  return run;
}

export function writesOf(run: Run, bits: Bits): Access[] {
  return (run.accesses.get(bits.store) ?? []).filter((access) => access.written && overlap(access, bits));
}

/** Some bits of a leaf that is stored at `holder`. */
export function bitsFrom(machine: Machine, leaf: Leaf, holder: Bits, { low, width }: Bits): Node {
  const node =
    leaf.kind === 'bit' || leaf.kind === 'vector' ? leaf.node! : storedBits(machine, leaf, holder.store.shape)!;
  return machine.build.slice(node, low - holder.low, width);
}

export function wholeOf(store: Store): Bits {
  return { store, low: 0, width: store.wire.width };
}

export function initialBits(machine: Machine, store: Store): Node {
  return bitsFrom(machine, store.initial, wholeOf(store), wholeOf(store));
}

/** What some bits are when the run ends. */
export function finalBits(machine: Machine, { changes }: Run, bits: Bits): Node {
  const { store } = bits;
  const leaf = changes.get(store);
  machine.build.span = store.span;
  return leaf
    ? machine.build.slice(storedBits(machine, leaf, store.shape)!, bits.low, bits.width)
    : machine.build.slice(machine.build.read(store.wire), bits.low, bits.width);
}

/** The written bits of each store, cut so that every write covers a piece whole or not at all. */
export function writtenPieces(runs: readonly Run[]): Bits[] {
  const writes = new Map<Store, Access[]>();
  for (const { accesses } of runs) {
    for (const [store, all] of accesses)
      if (bitCount(store.shape) > 0)
        for (const access of all) if (access.written) entryOf(writes, store, () => []).push(access);
  }
  return [...writes].flatMap(([store, all]) => {
    const cuts = [...new Set(all.flatMap(({ low, width }) => [low, low + width]))].sort((a, b) => a - b);
    const pieces = cuts.slice(1).map((end, index) => ({ store, low: cuts[index], width: end - cuts[index] }));
    return pieces.filter((piece) => all.some((access) => covers(access, piece)));
  });
}

/** When a run leaves a new value in a piece. */
export function whenWritten({ build }: Machine, run: Run, piece: Bits): Node {
  return writesOf(run, piece).reduce(
    (written, { when, keeps }) => (keeps ? build.and(written, build.not(when)) : build.or(written, when)),
    build.constant(0, 1),
  );
}

export function isAlwaysWritten(machine: Machine, run: Run, piece: Bits): boolean {
  return machine.logic.alwaysHolds(whenWritten(machine, run, piece));
}

/** The writes whose value is what some run leaves in a piece. */
export function lastingWrites({ build, logic }: Machine, run: Run, piece: Bits): Access[] {
  let later = build.constant(0, 1);
  return writesOf(run, piece)
    .reverse()
    .filter(({ when, keeps }) => {
      const lasts =
        !keeps && (later.kind === 'constant' ? later.value === 0n : logic.canHold(build.and(when, build.not(later))));
      later = build.or(later, when);
      return lasts;
    })
    .reverse();
}

/** When a run reads what an earlier run left in a variable, and when it does so and then overwrites it. */
export function staleness({ build }: Machine, run: Run, piece: Bits): { read: Node; overwritten: Node } {
  let [written, read, overwritten] = [0, 0, 0].map((value) => build.constant(value, 1));
  for (const access of run.accesses.get(piece.store) ?? []) {
    if (!overlap(access, piece)) continue;
    if (!access.written) read = build.or(read, build.and(access.when, build.not(written)));
    else [written, overwritten] = [build.or(written, access.when), build.or(overwritten, build.and(read, access.when))];
  }
  return { read, overwritten };
}

export function signalReads({ accesses }: Run): Access[] {
  return [...accesses].flatMap(([store, all]) => (store.role === 'signal' ? all : []));
}

export function isListed({ sensitivity }: Process, { store, low, width }: Bits): boolean {
  if (sensitivity === 'all') return true;
  const listed = sensitivity.filter((bits) => bits.store === store).sort((a, b) => a.low - b.low);
  return (
    listed.reduce((next, bits) => (bits.low <= next ? Math.max(next, bits.low + bits.width) : next), low) >= low + width
  );
}

/** The reads that affect the run's results, of signals which the sensitivity list lacks. */
export function unlistedReads(process: Process, run: Run): Access[] {
  const { machine } = process.frame;
  const missing = signalReads(run).filter((access) => !isListed(process, access));
  if (missing.length === 0) return [];
  const support = supportOf(
    machine,
    [...run.changes.values()].flatMap((leaf) => (leaf?.kind !== 'real' && leaf?.node) || []),
  );
  return missing.filter(({ store }) => support.has(store.wire));
}

export function namesOf(bits: readonly Bits[]): string {
  const names = [...new Set(bits.map(({ store }) => `\`${sourceName(store)}\``))];
  return names.length > 4 ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more` : names.join(', ');
}

/** The name of the whole object, as its declaration spells it. */
export function sourceName({ span, name }: Pick<Store, 'span' | 'name'>): string {
  const text = span?.file.text.slice(span.start, span.end);
  return text && !/\s/.test(text) ? text : name;
}

/** Refuses a bit that two processes drive, and a shared variable that two use. */
export function rejectSharing(processes: readonly { readonly runs: readonly Run[] }[]): void {
  const owners = new Map<Store, Bits[]>();
  for (const { runs } of processes) {
    const variables = [...new Set(runs.flatMap(({ accesses }) => [...accesses.keys()]))].filter(
      ({ role }) => role === 'variable',
    );
    for (const piece of [
      ...writtenPieces(runs).filter(({ store }) => store.role === 'driver'),
      ...variables.map(wholeOf),
    ]) {
      const { store } = piece;
      const owned = entryOf(owners, store, () => []);
      const { span } = runs
        .flatMap(({ accesses }) => accesses.get(store) ?? [])
        .find((access) => overlap(access, piece))!;
      if (owned.some((other) => overlap(other, piece))) {
        if (store.role === 'variable')
          unsupported('a shared variable that several processes use is', span, 'use a signal that one process assigns');
        invalid(`\`${sourceName(store)}\` has several drivers`, span, 'assign it in one process or statement only');
      }
      owned.push(piece);
    }
  }
}
