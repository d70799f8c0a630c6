import type { Node, Variable } from '../../../ir/node.ts';
import type { Span } from '../../../support/source.ts';
import type { Shape } from '../values/shape.ts';
import type { Leaf } from '../values/value.ts';

/** One word of a variable or a signal. Only `Flow` changes its value, so that a branch can undo the change. */
export interface Cell {
  readonly name: string;
  readonly span?: Span;
  readonly shape: Shape;
  /** Branches opened before this moment need not restore it. */
  readonly born: number;
  /** Absent while it is a don't-care. */
  value: Leaf | undefined;
}

/** A cell that outlives a run of its process: of a signal, of a signal's driver, or of a process's variable. */
export interface Store extends Cell {
  readonly role: 'signal' | 'driver' | 'variable';
  /** Stands for the value at the start of a run, until lowering knows what that is. */
  readonly wire: Variable;
  /** Assignments to a signal go to its driver, and reads do not see them. */
  driver?: Store;
  /** The signal of a driver, which holds the initial value for both. */
  readonly signal?: Store;
  initial: Leaf;
  initialWritten: boolean;
}

export function isStore(cell: Cell): cell is Store {
  return 'wire' in cell;
}

/** Some neighbouring bits of a store. */
export interface Bits {
  readonly store: Store;
  readonly low: number;
  readonly width: number;
}

export function overlap(a: Bits, b: Bits): boolean {
  return a.store === b.store && a.low < b.low + b.width && b.low < a.low + a.width;
}

export function covers(outer: Bits, inner: Bits): boolean {
  return outer.store === inner.store && outer.low <= inner.low && inner.low + inner.width <= outer.low + outer.width;
}

/** A read or a write, which happens in the runs where `when` is 1. */
export interface Access extends Bits {
  readonly when: Node;
  readonly span?: Span;
  readonly written?: Leaf;
  /** The write is `q <= q`, which keeps the value and undoes any earlier write. */
  readonly keeps?: boolean;
  /** The write is of 'Z', which is refused unless later writes always replace it. */
  readonly floats?: boolean;
  /** A subprogram makes it, and not the statement that calls that. */
  readonly inCall: boolean;
}

export function wholeOf(store: Store): Bits {
  return { store, low: 0, width: store.wire.width };
}

/** The whole object's name as its declaration spells it, ready for a message. */
export function sourceName({ span, name }: Pick<Cell, 'span' | 'name'>): string {
  const text = span?.file.text.slice(span.start, span.end);
  return `\`${text && !/\s/.test(text) ? text : name}\``;
}

export function namesOf(bits: readonly Bits[]): string {
  const names = [...new Set(bits.map(({ store }) => sourceName(store)))];
  return names.length > 4 ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more` : names.join(', ');
}
