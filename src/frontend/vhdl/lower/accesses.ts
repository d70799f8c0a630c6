/** What the reads and writes of a run show: which bits a process drives, and whether it needs storage for them. */
import type { Node, Variable } from '../../../ir/node.ts';
import { entryOf, groupBy } from '../../../support/collections.ts';
import { covers, overlap, sourceName, wholeOf, type Access, type Bits, type Store } from '../execute/cell.ts';
import type { Machine } from '../execute/machine.ts';
import { supportOf } from '../execute/rolled.ts';
import { invalid, unsupported } from '../semantics/problems.ts';
import { bitCount } from '../values/shape.ts';
import { refuseHighImpedance } from '../values/word.ts';
import type { Process, Run } from './process.ts';

function accessesTo(run: Run, bits: Bits): Access[] {
  return (run.accesses.get(bits.store) ?? []).filter((access) => overlap(access, bits));
}

export function writesOf(run: Run, bits: Bits): Access[] {
  return accessesTo(run, bits).filter(({ written }) => written);
}

/** The written bits of each store, cut so that every write covers a piece whole or not at all. */
export function writtenPieces(runs: readonly Run[]): Bits[] {
  const all = runs.flatMap(({ accesses }) => [...accesses.values()].flat());
  const writes = all.filter(({ written, store }) => written && bitCount(store.shape) > 0);
  return [...groupBy(writes, ({ store }) => store)].flatMap(([store, own]) => {
    const cuts = [...new Set(own.flatMap(({ low, width }) => [low, low + width]))].sort((a, b) => a - b);
    const pieces = cuts.slice(1).map((end, index) => ({ store, low: cuts[index], width: end - cuts[index] }));
    return pieces.filter((piece) => own.some((write) => covers(write, piece)));
  });
}

const supports = new WeakMap<Run, Set<Variable>>();

/** Whether anything that the run leaves behind is computed from a store's value at its start. */
function dependsOn(machine: Machine, run: Run, { wire }: Store): boolean {
  const results = (): Node[] =>
    [...run.changes.values()].flatMap((leaf) => (leaf?.kind !== 'real' && leaf?.node) || []);
  return entryOf(supports, run, () => supportOf(machine, results())).has(wire);
}

/** When a run leaves a new value in a piece. */
export function whenWritten({ build }: Machine, run: Run, piece: Bits): Node {
  let written = build.constant(0, 1);
  for (const { when, keeps } of writesOf(run, piece)) {
    written = keeps ? build.and(written, build.not(when)) : build.or(written, when);
  }
  return written;
}

export function isAlwaysWritten(machine: Machine, run: Run, piece: Bits): boolean {
  if (!run.changes.has(piece.store)) return false;
  return !dependsOn(machine, run, piece.store) || machine.logic.alwaysHolds(whenWritten(machine, run, piece));
}

/** The writes whose value is what some run leaves in a piece, last first. */
export function lastingWrites({ build, logic }: Machine, run: Run, piece: Bits): Access[] {
  const lasting: Access[] = [];
  let later = build.constant(0, 1);
  for (const write of writesOf(run, piece).reverse()) {
    if (!write.keeps && logic.canHold(build.and(write.when, build.not(later)))) lasting.push(write);
    later = build.or(later, write.when);
  }
  return lasting;
}

/** Refuses a 'Z' that some run leaves in a signal. */
export function rejectFloating(machine: Machine, run: Run): void {
  const accesses = new Map([...run.accesses].filter(([, own]) => own.some(({ floats }) => floats)));
  for (const piece of writtenPieces([{ ...run, accesses }])) {
    const floating = lastingWrites(machine, run, piece).find(({ floats }) => floats);
    if (floating) refuseHighImpedance(floating.span);
  }
}

/** When a run reads what an earlier run left in a variable, and when it does so and then overwrites it. */
function staleness({ build }: Machine, accesses: readonly Access[]): { read: Node; overwritten: Node } {
  let written = build.constant(0, 1);
  let [read, overwritten] = [written, written];
  for (const access of accesses) {
    if (access.written) {
      written = build.or(written, access.when);
      overwritten = build.or(overwritten, build.and(read, access.when));
    } else read = build.or(read, build.and(access.when, build.not(written)));
  }
  return { read, overwritten };
}

/** Whether a run may use what an earlier run left in a variable. */
export function remembers(machine: Machine, run: Run, piece: Bits): boolean {
  return dependsOn(machine, run, piece.store) && machine.logic.canHold(staleness(machine, accessesTo(run, piece)).read);
}

/** Whether a run may use that and then replace it, so that it matters how often the process runs. */
export function countsRuns(machine: Machine, run: Run, piece: Bits): boolean {
  return machine.logic.canHold(staleness(machine, accessesTo(run, piece)).overwritten);
}

/** The first read that comes before a write and is among those of `other`, another run of the process. */
export function readBeforeWrite(run: Run, piece: Bits, other: Run): Access | undefined {
  const accesses = accessesTo(run, piece);
  const shared = new Set(accessesTo(other, piece).map(({ span }) => span));
  const lastOwnWrite = accesses.findLastIndex(({ written, span }) => written && !shared.has(span));
  return accesses.find(({ written, span }, index) => !written && index < lastOwnWrite && shared.has(span));
}

export function signalReads({ accesses }: Run): Access[] {
  return [...accesses].flatMap(([store, all]) => (store.role === 'signal' ? all : []));
}

export function isListed({ sensitivity }: Process, { store, low, width }: Bits): boolean {
  if (sensitivity === 'all') return true;
  let next = low;
  for (const listed of sensitivity.filter((bits) => bits.store === store).sort((a, b) => a.low - b.low)) {
    if (listed.low <= next) next = Math.max(next, listed.low + listed.width);
  }
  return next >= low + width;
}

/** The reads that affect the run's results, of signals which the sensitivity list lacks. */
export function unlistedReads(process: Process, run: Run): Access[] {
  const { machine } = process.frame;
  return signalReads(run).filter((read) => !isListed(process, read) && dependsOn(machine, run, read.store));
}

/** Refuses a bit that two processes drive, and a shared variable that two use. Each process is given by its runs. */
export function rejectSharing(processes: readonly (readonly Run[])[]): void {
  const claims = new Map<Store, Bits[]>();
  for (const runs of processes) {
    const used = new Set(runs.flatMap(({ accesses }) => [...accesses.keys()]));
    const variables = [...used].filter(({ role }) => role === 'variable').map(wholeOf);
    const driven = writtenPieces(runs).filter(({ store }) => store.role === 'driver');
    const taken = [...driven, ...variables].find((piece) =>
      claims.get(piece.store)?.some((other) => overlap(other, piece)),
    );
    if (taken) refuseShared(runs.flatMap((run) => accessesTo(run, taken))[0]);
    for (const piece of [...driven, ...variables]) entryOf(claims, piece.store, () => []).push(piece);
  }
}

function refuseShared({ store, span }: Access): never {
  if (store.role === 'driver') {
    invalid(`${sourceName(store)} has several drivers`, span, 'assign it in one process or statement only');
  }
  return unsupported('a shared variable that several processes use is', span, 'use a signal that one process assigns');
}
