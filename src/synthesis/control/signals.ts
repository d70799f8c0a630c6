import type { Builder } from '../../ir/builder.ts';
import type { Node, Variable } from '../../ir/node.ts';
import type { ControlSignal } from '../../rtl/rtl.ts';
import { range } from '../../support/collections.ts';

/** A control signal, by the states in which it must be 1 and those in which it must be 0. */
export interface Demand {
  readonly name: string;
  readonly high: readonly number[];
  /** Absent: in every other state. */
  readonly low?: readonly number[];
  readonly registered?: boolean;
}

interface Column extends ControlSignal {
  readonly high: readonly number[];
  readonly low: Set<number>;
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

  signal({ name, high, low, registered = false }: Demand): Node {
    const lows = new Set(low ?? range(this.stateCount));
    for (const state of high) lows.delete(state);
    if (high.length === 0 || lows.size === 0) return this.build.constant(Math.sign(high.length), 1);
    registered ||= this.allRegistered;
    const key = high.toSorted((a, b) => a - b).join();
    let column = registered ? this.flipFlops.get(key) : undefined;
    if (!column) {
      column = { variable: { name, width: 1 }, registered, high, low: new Set() };
      this.columns.push(column);
    }
    if (registered) this.flipFlops.set(key, column);
    for (const state of lows) column.low.add(state);
    return this.build.read(column.variable);
  }

  /** The table by states. */
  rows(): { high: Set<Variable>; free: Set<Variable> }[] {
    const rows = range(this.stateCount).map(() => ({ high: new Set<Variable>(), free: new Set<Variable>() }));
    for (const { variable, high, low } of this.columns) {
      for (const state of high) rows[state].high.add(variable);
      if (high.length + low.size === this.stateCount) continue;
      rows.forEach((row, state) => {
        if (!low.has(state) && !row.high.has(variable)) row.free.add(variable);
      });
    }
    return rows;
  }
}
