import type { Node, Variable } from '../../../ir/node.ts';
import { groupBy } from '../../../support/collections.ts';
import type { Bits, Store } from '../execute/cell.ts';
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

/** What every store's wire stands for. Bits that nothing writes keep their initial value. */
export function defineWires({ machine, ports }: Network, driven: readonly Driven[], warn = false): Map<Variable, Node> {
  const { build } = machine;
  const byStore = groupBy(driven, ({ store }) => store);
  const definitions = new Map<Variable, Node>();
  const define = (store: Store, written: Store, side: 'held' | 'current'): void => {
    const initial = initialBits(machine, store.signal ?? store);
    const parts: Node[] = [];
    let next = 0;
    for (const piece of [...(byStore.get(written) ?? []).toSorted((a, b) => a.low - b.low), undefined]) {
      const low = piece?.low ?? initial.width;
      if (low > next) parts.push(build.slice(initial, next, low - next));
      if (piece) parts.push(piece[side]);
      next = low + (piece?.width ?? 0);
    }
    definitions.set(store.wire, build.concat(parts.reverse()));
  };
  for (const store of machine.stores.filter(({ shape }) => bitCount(shape) > 0)) {
    const written = store.driver ?? store;
    define(written, written, 'held');
    if (store.driver) define(store, written, 'current');
  }
  for (const top of ports) {
    if (top.port.direction === 'in') for (const [{ wire }, bits] of inputWords(build, top)) definitions.set(wire, bits);
    else if (warn && !top.stores.some((store) => byStore.has(store.driver!) || store.initialWritten)) {
      build.span = top.port.span;
      machine.remark('warning', `nothing assigns the output \`${top.port.name}\`, so it keeps its default value`);
    }
  }
  return definitions;
}
