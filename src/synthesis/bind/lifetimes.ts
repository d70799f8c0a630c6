import { isWiring, type Node, type Variable } from '../../ir/node.ts';
import { lastBitOf, signalPiecesOf } from '../../ir/pieces.ts';
import { Bitset } from '../../support/bitset.ts';
import { entryOf, maxOf } from '../../support/collections.ts';
import { invariant } from '../../support/diagnostic.ts';
import { opsBehind, type BlockFlow, type Dataflow } from '../dataflow.ts';
import { finishOf, type Schedule } from '../schedule/schedule.ts';
import { IDLE, statesOf, type States } from './states.ts';
import type { Feed, Load, Source, Storage, Value } from './storage.ts';

/** A value while its loads and uses are still being collected. */
interface Draft extends Value {
  readonly window: { low: number; width: number };
  holds: boolean;
  waits: boolean;
  /** States, in which some may repeat. */
  readonly loadedIn: number[];
  readonly usedIn: number[];
}

/** A node's value is in this register from the step after `loaded` through step `until`. */
interface Stay {
  readonly value: Draft;
  readonly loaded: number;
  readonly until: number;
}

/**
 * Finds the values that need registers, and when each is alive. Wiring is never stored, only the bits behind it.
 * Where a register is overwritten before the last use, by the variable's new value or by the next transaction in a
 * pipeline, the value moves on to a copy; an operand that is held for several cycles is held in one register.
 */
export function storageOf(dataflow: Dataflow, schedule: Schedule): Storage {
  const values = new Values(statesOf(dataflow, schedule));
  const operands: Feed[][] = [];
  const conditions = new Map<number, Feed>();
  const outputs = new Map<string, Feed>();
  dataflow.blocks.forEach((flow, index) => {
    const block = new BlockStorage(values, flow, index, schedule);
    for (const op of flow.ops) {
      const { step, option } = schedule.slots[op.id];
      operands[op.id] = op.node.operands.map((operand) => block.feed(operand, step, step + option.holds - 1));
    }
    const { exit } = flow.block;
    const length = schedule.lengths[index];
    if (exit.kind === 'branch') conditions.set(index, block.feed(exit.condition, length - 1));
    if (exit.kind === 'return') for (const [port, node] of exit.outputs) outputs.set(port, block.feed(node, length));
    block.writeVariables();
  });
  markLifetimes(values.all, values.states, schedule.pipeline !== undefined);
  return { states: values.states, values: values.all, loads: values.loads, operands, conditions, outputs };
}

/** The values of the whole design. */
class Values {
  readonly all: Draft[] = [];
  readonly loads: Load[] = [];
  private readonly variables = new Map<Variable, Draft>();
  private readonly inputs = new Map<string, Draft>();

  constructor(readonly states: States) {}

  add({ base, variable }: Pick<Draft, 'base' | 'variable'>, window = { low: 0, width: 0 }): Draft {
    const id = this.all.length;
    const slots = new Bitset(this.states.count);
    this.all.push({ id, base, variable, window, slots, holds: false, waits: false, loadedIn: [], usedIn: [] });
    return this.all[id];
  }

  ofVariable(variable: Variable): Draft {
    return entryOf(this.variables, variable, () => this.add({ variable }, { low: 0, width: variable.width }));
  }

  ofInput(node: Node & { kind: 'input' }): Draft {
    return entryOf(this.inputs, node.port, () =>
      this.load(this.add({ base: node }), whole(node, { kind: 'port' }), 0, -1),
    );
  }

  load(value: Draft, feed: Feed, block: number, step: number): Draft {
    value.loadedIn.push(this.states.at(block, step));
    this.loads.push({ value, feed, block, step });
    return value;
  }
}

function whole(node: Node, source: Source): Feed {
  return { node, sources: new Map<Node, Source>().set(node, source) };
}

/** Where each node of one block is to be found in each of its steps. */
class BlockStorage {
  private readonly interval: number;
  private readonly writeSteps: ReadonlyMap<Variable, number>;
  private readonly stays = new Map<Node, Stay[]>();
  /** Nodes that are written to a variable, and can be read from it afterwards. */
  private readonly written = new Map<Node, { value: Draft; step: number }>();

  constructor(
    private readonly values: Values,
    private readonly flow: BlockFlow,
    private readonly index: number,
    private readonly schedule: Schedule,
  ) {
    this.interval = schedule.pipeline?.interval ?? Infinity;
    this.writeSteps = schedule.pipeline?.writeSteps ?? writeStepsOf(flow, schedule, schedule.lengths[index]);
    if (schedule.pipeline) return;
    for (const { variable, value } of flow.block.writes) {
      const step = this.writeSteps.get(variable)!;
      const earlier = (this.written.get(value)?.step ?? Infinity) <= step;
      if (!earlier) this.written.set(value, { value: values.ofVariable(variable), step });
    }
  }

  writeVariables(): void {
    for (const { variable, value } of this.flow.block.writes) {
      const step = this.writeSteps.get(variable)!;
      this.values.load(this.values.ofVariable(variable), this.feed(value, step), this.index, step);
    }
  }

  /** A node that must be steady from step `first` through step `last`. */
  feed(node: Node, first: number, last = first): Feed {
    const sources = new Map<Node, Source>();
    const pending = [node];
    for (const part of pending) {
      if (part.kind === 'constant' || sources.has(part)) continue;
      const written = this.written.get(part);
      if (written && written.step < first) sources.set(part, this.use(written.value, first, last));
      else if (isWiring(part)) pending.push(...part.operands);
      else sources.set(part, this.sourceOf(part, first, last));
    }
    for (const piece of signalPiecesOf(node)) {
      const source = sources.get(piece.base);
      if (source?.kind === 'register')
        widen((source.value as Draft).window, piece.low, lastBitOf(piece), piece.base.width);
    }
    return { node, sources };
  }

  private sourceOf(base: Node, first: number, last: number): Source {
    const op = this.flow.opOf.get(base);
    if (op && finishOf(this.schedule.slots[op.id]) === first) return { kind: 'unit', op };
    if (base.kind === 'input' && first < 0) return { kind: 'port' };
    const stays = entryOf(this.stays, base, () => [this.firstStay(base)]);
    for (;;) {
      const covering = stays.find(({ loaded, until }) => loaded < first && until >= last);
      if (covering) return this.use(covering.value, first, last);
      const stay = stays.reduce((best, next) => (next.loaded < first && next.until > best.until ? next : best));
      const loaded = Math.min(stay.until, first - 1);
      invariant(loaded > stay.loaded, 'an operand is held for longer than a register can keep it');
      const copy = this.values.add({ base }, stay.value.window);
      this.values.load(copy, whole(base, this.use(stay.value, loaded, loaded)), this.index, loaded);
      stays.push({ value: copy, loaded, until: loaded + this.interval });
    }
  }

  private firstStay(base: Node): Stay {
    const { values, interval } = this;
    if (base.kind === 'input') return { value: values.ofInput(base), loaded: -1, until: interval - 1 };
    if (base.kind === 'read') {
      return {
        value: values.ofVariable(base.variable),
        loaded: -Infinity,
        until: this.writeSteps.get(base.variable) ?? Infinity,
      };
    }
    const op = this.flow.opOf.get(base)!;
    const loaded = finishOf(this.schedule.slots[op.id]);
    const value = values.load(values.add({ base }), whole(base, { kind: 'unit', op }), this.index, loaded);
    return { value, loaded, until: loaded + interval };
  }

  private use(value: Draft, first: number, last: number): Source {
    for (let step = first; step <= last; step++) value.usedIn.push(this.values.states.at(this.index, step));
    return { kind: 'register', value };
  }
}

function widen(window: { low: number; width: number }, low: number, high: number, limit: number): void {
  const from = window.width === 0 ? low : Math.min(window.low, low);
  const to = Math.min(limit, Math.max(window.low + window.width, high + 1));
  window.low = from;
  window.width = to - from;
}

/**
 * A variable takes a computed value straight from the unit if its old value is dead by then. Otherwise it is written
 * in the block's last step, as are plain copies, which then share one control signal.
 */
function writeStepsOf(flow: BlockFlow, { slots }: Schedule, length: number): Map<Variable, number> {
  const { writes, exit } = flow.block;
  const lastReads = new Map<Variable, number>();
  const read = (node: Node, step: number, by?: Variable): void => {
    for (const { base } of signalPiecesOf(node)) {
      if (base.kind !== 'read' || base.variable === by) continue;
      lastReads.set(base.variable, Math.max(lastReads.get(base.variable) ?? 0, step));
    }
  };
  for (const op of flow.ops)
    for (const node of op.node.operands) read(node, slots[op.id].step + slots[op.id].option.holds - 1);
  for (const { variable, value } of writes) read(value, length, variable);
  if (exit.kind === 'branch') read(exit.condition, length);
  if (exit.kind === 'return') for (const node of exit.outputs.values()) read(node, length);
  return new Map(
    writes.map(({ variable, value }) => {
      const ready = maxOf(opsBehind(value, flow), (op) => finishOf(slots[op.id]), -1);
      return [variable, ready >= (lastReads.get(variable) ?? 0) ? ready : length - 1];
    }),
  );
}

/** Walks back from each use to the loads that can reach it. */
function markLifetimes(values: readonly Draft[], { count, predecessors }: States, pipelined: boolean): void {
  // By state: the last value that is loaded in it, and the last that is alive in it.
  const loads = new Int32Array(count).fill(-1);
  const lives = new Int32Array(count).fill(-1);
  for (const value of values) {
    const { id, slots, loadedIn, usedIn: pending } = value;
    if (pipelined && value.variable) {
      // The pipeline can run empty at any time, and then no load happens.
      for (let state = 0; state < count; state++) slots.add(state);
      value.holds = value.waits = true;
      continue;
    }
    for (const state of loadedIn) {
      loads[state] = id;
      slots.add(state);
    }
    for (let state = pending.pop(); state !== undefined; state = pending.pop()) {
      if (lives[state] === id) continue;
      lives[state] = id;
      for (const before of predecessors[state]) {
        if (loads[before] === id) continue;
        slots.add(before);
        pending.push(before);
        value.holds = true;
      }
    }
    value.waits = !pipelined && lives[IDLE] === id;
    value.holds ||= value.waits;
  }
}
