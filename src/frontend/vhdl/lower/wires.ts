import type { Node, Variable } from '../../../ir/node.ts';
import { groupBy } from '../../../support/collections.ts';
import type { Bits, Store } from '../execute/cell.ts';
import type { Machine } from '../execute/machine.ts';
import { bitCount } from '../values/shape.ts';
import type { Network } from './elaborate.ts';
import { inputWords } from './ports.ts';
import { initialBits } from './process.ts';

/** Bits of a driver or a variable that a process writes. */
export interface Driven extends Bits {
  /** Their value when a run starts. */
  readonly held: Node;
  /** For a driver, what its signal shows. */
  readonly current: Node;
}

/** What every store's wire stands for. */
export function defineWires({ machine, ports }: Network, driven: readonly Driven[]): Map<Variable, Node> {
  const byStore = groupBy(
    driven.toSorted((a, b) => a.low - b.low),
    ({ store }) => store,
  );
  const definitions = new Map<Variable, Node>();
  for (const store of machine.stores.filter(({ shape }) => bitCount(shape) > 0)) {
    const written = store.driver ?? store;
    const pieces = byStore.get(written) ?? [];
    definitions.set(written.wire, joinPieces(machine, store, pieces, 'held'));
    if (store.driver) definitions.set(store.wire, joinPieces(machine, store, pieces, 'current'));
  }
  for (const top of ports.filter(({ port }) => port.direction === 'in')) {
    for (const [{ wire }, bits] of inputWords(machine.build, top)) definitions.set(wire, bits);
  }
  return definitions;
}

/** Bits that nothing writes keep their initial value. */
function joinPieces(machine: Machine, store: Store, pieces: readonly Driven[], side: 'held' | 'current'): Node {
  const unwritten = (low: number, end: number): Node[] =>
    end > low ? [initialBits(machine, { store, low, width: end - low })] : [];
  const parts: Node[] = [];
  let next = 0;
  for (const piece of pieces) {
    parts.push(...unwritten(next, piece.low), piece[side]);
    next = piece.low + piece.width;
  }
  return machine.build.concat([...parts, ...unwritten(next, store.wire.width)].reverse());
}

export function warnOfIdleOutputs({ machine, ports }: Network, written: readonly Bits[]): void {
  const driven = new Set(written.map(({ store }) => store.signal));
  for (const { port, stores } of ports) {
    if (port.direction === 'in' || stores.some((store) => driven.has(store) || store.initialWritten)) continue;
    machine.warn(port.span, `nothing assigns the output \`${port.name}\`, so it keeps its default value`);
  }
}
