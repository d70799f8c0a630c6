import type { Node } from '../../../ir/node.ts';
import { entryOf } from '../../../support/collections.ts';
import type { Span } from '../../../support/source.ts';
import { LIMITS } from '../limits.ts';
import type { DataObject, Expression, Statement, StatementOf } from '../semantics/model.ts';
import { INTEGER, isBitType } from '../semantics/predefined-types.ts';
import { invalid, unsupported } from '../semantics/problems.ts';
import { add, equal, hullOf, lessThan, narrow, type Interval } from '../values/integer.ts';
import { defaultValue, type ScalarShape, type Shape } from '../values/shape.ts';
import { areSame, integer, type Integer, type Value } from '../values/value.ts';
import { bodyOf, passParameters } from './calls.ts';
import type { Bits, Store } from './cell.ts';
import { allocateStores, elaborateDeclarations, type Allocator } from './declarations.ts';
import { evaluateCondition, reference } from './evaluate.ts';
import type { Changes } from './flow.ts';
import { Frame } from './frame.ts';
import { jumpTargets } from './loops.ts';
import type { Machine } from './machine.ts';
import { bitsOfPlace, isFixed, isPlace, read, write, type Place, type Window } from './place.ts';
import { branchOnIndex } from './selection.ts';
import { evaluateRange } from './shapes.ts';
import { execute, executeAll } from './statements.ts';

// A process with waits is a state machine whose states are those waits. Executing a `wait` records the constructs
// around it; to resume there is to enter them again, outermost first, and let each carry on after its inner part.

/** Sets a construct up again, runs the part of it that was suspended, and then runs its rest. */
type Reentry = (inner: () => void) => void;

export interface WaitPoint {
  readonly code: number;
  readonly wait: StatementOf<'wait'>;
  readonly frame: Frame;
  readonly around: readonly Reentry[];
}

const suspending = new WeakMap<Statement, boolean>();

/** Whether a statement holds a `wait`, itself or in a procedure that it calls. */
export function suspends(statement: Statement): boolean {
  if (!suspending.has(statement)) {
    suspending.set(statement, false);
    suspending.set(statement, statement.kind === 'wait' || innerStatements(statement).some(suspends));
  }
  return suspending.get(statement)!;
}

function innerStatements(statement: Statement): readonly Statement[] {
  if (statement.kind === 'if') return statement.branches.flatMap(({ body }) => body);
  if (statement.kind === 'case') return statement.alternatives.flatMap(({ body }) => body);
  if (statement.kind === 'call') return statement.callee.body?.statements ?? [];
  return statement.kind === 'loop' ? statement.body : [];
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
    const place = allocateStores(
      this.frame,
      { class: 'variable', name: `${this.name}_state`, span: this.span },
      shape,
      integer(shape.high),
    );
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
    branchOnIndex(
      machine,
      read(machine, windowOn(this.step!)) as Integer,
      starts ? [...arms, () => this.start()] : arms,
    );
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
    return entryOf(
      entryOf(this.sites, frame, () => new Map()),
      site,
      make,
    ) as Thing;
  }

  suspend(wait: StatementOf<'wait'>, frame: Frame): void {
    const { machine } = frame;
    const { code } = this.at(frame, wait, () => {
      this.grown = true;
      if (this.points.length >= LIMITS.unrolledTrips)
        invalid(`this process has more than ${LIMITS.unrolledTrips} waits`, this.span);
      return this.points[this.points.push({ code: this.points.length, wait, frame, around: [...this.around] }) - 1];
    });
    if (this.step) write(machine, windowOn(this.step), integer(code));
    machine.flow.jump(this);
  }

  /** An integer that lasts across waits, and is as wide as the values that any run gives it. */
  counter(frame: Frame, site: object, { name, span }: DataObject, values?: Interval): Place {
    const kept = this.at<{ place?: Place }>(frame, site, () => ({}));
    const old = kept.place?.shape as ScalarShape | undefined;
    if (values && (!old || values.low < old.low || values.high > old.high)) {
      const shape = counterShape(hullOf([values.low, values.high, old?.low ?? values.low, old?.high ?? values.high]));
      kept.place = allocateStores(frame, { class: 'variable', name, span }, shape, integer(shape.low));
      this.grown = true;
    }
    return kept.place!;
  }
}

function counterShape(interval: Interval): ScalarShape {
  return { kind: 'scalar', type: INTEGER.type, ...interval, ascending: true };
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
  const first = machine.accesses.length;
  const noting = { ...events, on: (bits: Bits): Node => (mentioned.push(bits), events.on(bits)) };
  const condition = until ? machine.with({ events: noting }, () => evaluateCondition(until, frame)) : build.ones(1);
  const sensitivity = on
    ? signalBits(on, frame)
    : [...mentioned, ...machine.accesses.slice(first).filter(({ store }) => store.role === 'signal')];
  return sensitivity.length > 0 ? build.and(events.wake(sensitivity), condition) : build.constant(0, 1);
}

/** Executes a statement that may wait. `rest` runs what follows it in its sequence. */
export function executeSuspending(statement: Statement, frame: Frame, rest: () => void): void {
  const suspension = frame.machine.suspension!;
  const reentry: Reentry = (inner) => {
    inner();
    rest();
  };
  suspension.within(reentry, () => {
    if (statement.kind === 'wait') suspension.suspend(statement, frame);
    else if (statement.kind === 'call') call(suspension, statement, frame);
    else if (statement.kind !== 'loop') execute(statement, frame);
    else if (statement.iteration) count(suspension, statement, frame);
    else repeat(suspension, frame, statement);
  });
}

interface Repetition extends Pick<StatementOf<'loop'>, 'condition' | 'body' | 'span'> {
  readonly label: object;
  /** Runs after each pass. */
  advance?(): void;
}

/** A loop with waits in it. A run goes round for as long as some way through the body misses them all. */
function repeat(suspension: Suspension, frame: Frame, loop: Repetition, resumed?: () => void): void {
  const { machine } = frame;
  const { build, flow } = machine;
  const { next, exit } = jumpTargets(loop.label);
  const pass = (body: () => void): void => {
    machine.step(loop.span);
    flow.upTo(next, body);
    if (flow.alive) loop.advance?.();
  };
  const reentry: Reentry = (inner) => repeat(suspension, frame, loop, inner);
  flow.upTo(exit, () => {
    if (resumed) pass(resumed);
    let before: Changes | undefined;
    for (let passes = 0; flow.alive; passes++) {
      if (loop.condition) flow.when(build.not(evaluateCondition(loop.condition, frame)), () => flow.jump(exit));
      if (!flow.alive) break;
      const now = flow.changesWithin(exit);
      if (before && spins(machine, before, now, loop.span, passes)) break;
      before = now;
      pass(() => suspension.within(reentry, () => executeAll(loop.body, frame)));
    }
  });
}

/** Ends a way that no run takes, or that only a run which never waits again does. */
function spins(machine: Machine, before: Changes, now: Changes, span: Span, passes: number): boolean {
  const { build, flow, logic } = machine;
  build.span = span;
  if (logic.canHold(flow.predicate)) {
    const stuck = before.size === now.size && [...now].every(([cell, value]) => areSame(value, before.get(cell)));
    if (!stuck && passes < LIMITS.guardedTrips) return false;
    if (!stuck)
      invalid('this can repeat any number of times without waiting', span, 'put a `wait` on every way through it');
    machine.check(build.constant(0, 1), 'this repeats for ever without waiting');
  }
  flow.alive = false;
  return true;
}

/** A `for` loop with waits in it keeps its index, and a last index that depends on data, in registers. */
function count(suspension: Suspension, loop: StatementOf<'loop'>, outer: Frame): void {
  const { machine } = outer;
  const { build, flow } = machine;
  const { parameter, range } = loop.iteration!;
  const frame = suspension.at(outer, loop, () => outer.child());
  const reads = machine.accesses.length;
  const { left, right, ascending } = evaluateRange(range, outer);
  const varies = machine.accesses.length > reads;
  const [low, high] = ascending ? [left, right] : [right, left];
  const index = (values?: Interval): Place => suspension.counter(frame, parameter, parameter, values);
  const limit = (values?: Interval): Place =>
    suspension.counter(frame, range, { ...parameter, name: `${parameter.name}_last` }, values);
  const advance = (): void => {
    const current = read(machine, index()) as Integer;
    flow.when(equal(build, current, varies ? (read(machine, limit()) as Integer) : right), () =>
      flow.jump(jumpTargets(loop.label).exit),
    );
    if (flow.alive)
      write(
        machine,
        index(),
        narrow(build, add(build, current, integer(ascending ? 1 : -1)), index().shape as ScalarShape),
      );
  };
  if (isBitType(range.type))
    unsupported('a loop over bit values with a `wait` in it is', range.span, 'loop over integers');
  flow.when(build.not(lessThan(build, high, low)), () => {
    const values = { low: low.low, high: high.high };
    write(machine, index(values), narrow(build, left, values));
    if (varies) write(machine, limit(values), narrow(build, right, values));
    frame.objects.set(parameter, index());
    repeat(suspension, frame, { ...loop, advance });
  });
}

/** A procedure that waits keeps its objects in registers, a set for each place that calls it. */
function call(suspension: Suspension, statement: StatementOf<'call'>, caller: Frame): void {
  const { machine } = caller;
  const body = bodyOf(statement);
  if (machine.callDepth >= LIMITS.nesting)
    unsupported('recursion in a procedure that waits is', statement.span, 'use a loop');
  const frame = suspension.at(
    caller,
    statement,
    () => new Frame(machine, caller, `${caller.path}${statement.callee.name}_`, { born: 0 }),
  );
  let reads = machine.accesses.length;
  const kept: Allocator = (object, shape: Shape, value: Value) => {
    const varies = machine.accesses.length > reads;
    const place =
      object.class === 'constant' && !varies
        ? undefined
        : suspension.at(frame, object.span!, () =>
            allocateStores(frame, { ...object, class: 'variable' }, shape, defaultValue(machine.build, shape)),
          );
    if (place) write(machine, place, value);
    reads = machine.accesses.length;
    return place ?? value;
  };
  const copyBack = passParameters(statement, caller, frame, kept);
  elaborateDeclarations(body.declarations, frame, kept);
  if ([...frame.objects.values()].some((bound) => isPlace(bound) && !isFixed(bound))) {
    unsupported(
      'a variable index in a name that lasts across a `wait` is',
      statement.span,
      'pass the array and the index',
    );
  }
  const reentry: Reentry = (inner) => {
    machine.with({ callDepth: machine.callDepth + 1 }, () => machine.flow.upTo(frame.activation!, inner));
    if (machine.flow.alive) copyBack();
  };
  reentry(() => suspension.within(reentry, () => executeAll(body.statements, frame)));
}
