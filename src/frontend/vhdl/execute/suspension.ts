/**
 * A process with waits is a state machine whose states are those waits. Executing a `wait` records the constructs
 * around it; to resume there is to enter them again, outermost first, and let each carry on after its inner part.
 */
import type { Node } from '../../../ir/node.ts';
import { entryOf } from '../../../support/collections.ts';
import { hull, type Interval } from '../../../support/interval.ts';
import { exceeded, LIMITS } from '../../../support/limits.ts';
import type { Span } from '../../../support/source.ts';
import type { DataObject, Expression, Statement, StatementOf } from '../semantics/model.ts';
import { invalid } from '../semantics/problems.ts';
import { counterShape, type ScalarShape } from '../values/shape.ts';
import { integer, type Integer } from '../values/value.ts';
import type { Bits, Store } from './cell.ts';
import { allocateStores, type Storage } from './declarations.ts';
import { evaluateCondition, reference } from './evaluate.ts';
import { Frame } from './frame.ts';
import { bitsOfPlace, isPlace, read, write, type Place, type Window } from './place.ts';
import { branchOnIndex } from './selection.ts';
import { repeat } from './waits.ts';

/** Sets a construct up again, runs the part of it that was suspended, and then runs its rest. */
export type Reentry = (inner: () => void) => void;

interface WaitPoint {
  readonly code: number;
  readonly wait: StatementOf<'wait'>;
  readonly frame: Frame;
  readonly around: readonly Reentry[];
}

/** The waits of one process, and the storage that lasts across them. */
export class Suspension {
  readonly points: WaitPoint[] = [];
  /** The code of the wait at which the process stands; one past the last before it has started. */
  step?: Store;
  private readonly around: Reentry[] = [];
  private readonly sites = new Map<Frame, Map<object, unknown>>();
  /** A wait or a loop counter turned up, or a counter grew, so the search for them has to go on. */
  private grown = false;

  constructor(
    private readonly statements: readonly Statement[],
    private readonly frame: Frame,
    private readonly name: string,
    private readonly span: Span,
  ) {}

  /** Finds the waits, by running from the start and from each wait found, whatever the events. */
  explore(): void {
    const { machine } = this.frame;
    const { build } = machine;
    const unknown = (): Node => build.read({ name: 'event', width: 1 });
    const forget = machine.mark();
    machine.with({ events: { on: unknown, wake: unknown } }, () => {
      do {
        this.grown = false;
        machine.flow.aside(() => this.start());
        for (const point of this.points) machine.flow.aside(() => this.resumeAt(point));
      } while (this.grown);
    });
    forget();
    const count = BigInt(this.points.length);
    const shape = counterShape({ low: 0n, high: machine.settings.timing === 'free' ? count : count - 1n });
    const storage: Storage = { class: 'variable', name: `${this.name}_state`, span: this.span };
    const place = allocateStores(this.frame, storage, shape, integer(shape.high));
    this.step = (place as Window).cell as Store;
  }

  /** Runs from the top of the process to its first wait. */
  start(): void {
    this.untilSuspended(() => repeat(this, this.frame, { label: this, body: this.statements, span: this.span }));
  }

  /** Runs from the wait at which the process stands, if that is over, to the next; or from the top if `starts`. */
  resume(starts: boolean): void {
    const { machine } = this.frame;
    const arms = this.points.map((point) => () => this.resumeAt(point));
    if (starts) arms.push(() => this.start());
    branchOnIndex(machine, read(machine, windowOn(this.step!)) as Integer, arms);
  }

  private resumeAt({ wait, frame, around }: WaitPoint): void {
    const { machine } = frame;
    const inner = around.reduceRight(
      (next: () => void, reentry) => () => reentry(() => this.within(reentry, next)),
      () => {},
    );
    machine.build.span = wait.span;
    machine.flow.when(isOver(wait, frame), () => this.untilSuspended(inner));
  }

  private untilSuspended(run: () => void): void {
    const { machine } = this.frame;
    machine.with({ suspension: this }, () => machine.flow.upTo(this, run));
    if (!machine.flow.alive) invalid('this process never waits', this.span, 'give it a sensitivity list, or a `wait`');
  }

  within(reentry: Reentry, run: () => void): void {
    this.around.push(reentry);
    try {
      run();
    } finally {
      this.around.pop();
    }
  }

  /** What belongs to a statement or a declaration in one frame, the same in every run. */
  at<Thing>(frame: Frame, site: object, make: () => Thing): Thing {
    const things = entryOf(this.sites, frame, () => new Map());
    return entryOf(things, site, make) as Thing;
  }

  suspend(wait: StatementOf<'wait'>, frame: Frame): void {
    const { machine } = frame;
    const { code } = this.at(frame, wait, () => {
      this.grown = true;
      if (this.points.length >= LIMITS.waits) exceeded('waits', 'waits in one process', this.span);
      const point = { code: this.points.length, wait, frame, around: [...this.around] };
      this.points.push(point);
      return point;
    });
    if (this.step) write(machine, windowOn(this.step), integer(code));
    machine.flow.jump(this);
  }

  /** An integer that lasts across waits, and is as wide as the values that any run gives it. */
  counter(frame: Frame, site: object, { name, span }: DataObject, values?: Interval): Place {
    const kept = this.at<{ place?: Place }>(frame, site, () => ({}));
    const old = kept.place?.shape as ScalarShape | undefined;
    if (values && (!old || values.low < old.low || values.high > old.high)) {
      const shape = counterShape(hull(values, old ?? values));
      kept.place = allocateStores(frame, { class: 'variable', name, span }, shape, integer(shape.low));
      this.grown = true;
    }
    return kept.place!;
  }
}

function windowOn(cell: Store): Place {
  return { kind: 'window', shape: cell.shape, cell, offset: 0 };
}

export function signalBits(names: readonly Expression[], frame: Frame): Bits[] {
  return names
    .map((name) => reference(name, frame))
    .filter(isPlace)
    .flatMap(bitsOfPlace);
}

function isOver({ on, until }: StatementOf<'wait'>, frame: Frame): Node {
  const { machine } = frame;
  const { build } = machine;
  const events = machine.events!;
  const mentioned: Bits[] = [];
  const noteEvent = (bits: Bits): Node => {
    mentioned.push(bits);
    return events.on(bits);
  };
  let condition = build.ones(1);
  const named = machine.signalsNamedBy(() => {
    if (until)
      condition = machine.with({ events: { ...events, on: noteEvent } }, () => evaluateCondition(until, frame));
  });
  const sensitivity = on ? signalBits(on, frame) : [...mentioned, ...named];
  return sensitivity.length > 0 ? build.and(events.wake(sensitivity), condition) : build.constant(0, 1);
}
