import type { Builder } from '../../ir/builder.ts';
import type { Node, Variable } from '../../ir/node.ts';
import type { ControlSignal } from '../../rtl/rtl.ts';
import { range } from '../../support/collections.ts';

/** A control signal, by the states in which it must be 1. In the others that need it, it must be 0. */
export interface Demand extends Pick<ControlSignal, 'needed'> {
  readonly name: string;
  readonly high: readonly number[];
  readonly registered?: boolean;
}

interface Column extends ControlSignal {
  readonly high: ReadonlySet<number>;
  needed: ReadonlySet<number> | undefined;
}

/** Collects the signals that the datapath asks of the controller. */
export class ControlTable {
  readonly columns: Column[] = [];
  private readonly flipFlops = new Map<string, Column>();

  /** With `allRegistered`, as in microcode, every signal has a flip-flop. Signals that agree share theirs. */
  constructor(
    private readonly build: Builder,
    readonly stateCount: number,
    private readonly allRegistered: boolean,
  ) {}

  signal({ name, high: states, needed, registered = false }: Demand): Node {
    const high = new Set(states);
    const isEverLow = high.size < (needed?.size ?? this.stateCount);
    if (high.size === 0 || !isEverLow) return this.build.constant(Math.sign(high.size), 1);
    registered ||= this.allRegistered;
    const key = states.toSorted((a, b) => a - b).join();
    let column = registered ? this.flipFlops.get(key) : undefined;
    if (column) {
      column.needed = needed && column.needed && new Set([...column.needed, ...needed]);
    } else {
      column = { variable: { name, width: 1 }, registered, high, needed };
      this.columns.push(column);
      if (registered) this.flipFlops.set(key, column);
    }
    return this.build.read(column.variable);
  }

  /** By state: the signals that are 1. */
  rows(): Set<Variable>[] {
    const rows = range(this.stateCount).map(() => new Set<Variable>());
    for (const { variable, high } of this.columns) for (const state of high) rows[state].add(variable);
    return rows;
  }
}
