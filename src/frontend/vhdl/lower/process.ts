import type { Check } from '../../../ir/graph.ts';
import type { Node } from '../../../ir/node.ts';
import { groupBy } from '../../../support/collections.ts';
import type { Span } from '../../../support/source.ts';
import { wholeOf, type Access, type Bits, type Store } from '../execute/cell.ts';
import type { Changes } from '../execute/flow.ts';
import type { Frame } from '../execute/frame.ts';
import type { Events, Machine } from '../execute/machine.ts';
import { executeAll } from '../execute/statements.ts';
import type { Suspension } from '../execute/suspension.ts';
import type { Statement } from '../semantics/model.ts';
import { unsupported } from '../semantics/problems.ts';
import { storedBits } from '../values/shape.ts';
import type { Leaf } from '../values/value.ts';
import { rejectFloating } from './accesses.ts';

export interface Process {
  readonly span: Span;
  readonly frame: Frame;
  readonly statements: readonly Statement[];
  readonly sensitivity: readonly Bits[] | 'all';
  /** It is a concurrent statement, so `'all'` means only the signals that it names. */
  readonly implied?: boolean;
  /** In place of a sensitivity list. */
  readonly suspension?: Suspension;
}

/** One execution of a process, from unknown values of all stores. It changes nothing itself. */
export interface Run {
  readonly changes: Changes;
  /** By store, in the order of execution. */
  readonly accesses: ReadonlyMap<Store, readonly Access[]>;
  readonly checks: readonly Check[];
}

/** From where the process stands until it suspends again. `starts` lets that be its top, for one that waits. */
export function executeProcess({ frame, statements, suspension }: Process, starts = false): void {
  if (suspension) suspension.resume(starts);
  else executeAll(statements, frame);
}

export function record(machine: Machine, events: Events, execute: () => void): Run {
  const checks: Check[] = [];
  const log: Access[] = [];
  const changes = machine.with({ events, checks, accesses: log }, () => machine.flow.aside(execute))!;
  const accesses = groupBy(log, ({ store }) => store);
  for (const [store, [first]] of accesses) {
    const keepsReal = store.shape.kind === 'real' && changes.has(store) && (store.role === 'driver' || !first.written);
    if (keepsReal) {
      unsupported('keeping a `real` value in hardware is', store.span, 'use a `signed` fixed-point number');
    }
  }
  const run = { changes, checks, accesses };
  rejectFloating(machine, run);
  return run;
}

/** Some bits of a leaf that lies at `holder`. */
export function bitsFrom(machine: Machine, leaf: Leaf, holder: Bits, { low, width }: Bits): Node {
  const isWord = leaf.kind === 'bit' || leaf.kind === 'vector';
  const node = isWord ? leaf.node : storedBits(machine, leaf, holder.store.shape);
  return machine.build.slice(node!, low - holder.low, width);
}

export function initialBits(machine: Machine, bits: Bits): Node {
  const { store } = bits;
  return bitsFrom(machine, (store.signal ?? store).initial, wholeOf(store), bits);
}

/** What some bits are when the run ends. */
export function finalBits(machine: Machine, { changes }: Run, { store, low, width }: Bits): Node {
  const { build } = machine;
  const leaf = changes.get(store);
  build.span = store.span;
  return build.slice(leaf ? storedBits(machine, leaf, store.shape)! : build.read(store.wire), low, width);
}
