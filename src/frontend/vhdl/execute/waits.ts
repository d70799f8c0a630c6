/** The statements that a wait can lie in. Each tells the `Suspension` how to enter it again. */
import type { Interval } from '../../../support/interval.ts';
import { LIMITS } from '../../../support/limits.ts';
import type { Span } from '../../../support/source.ts';
import type { Statement, StatementOf } from '../semantics/model.ts';
import { isBitType } from '../semantics/predefined-types.ts';
import { invalid, unsupported } from '../semantics/problems.ts';
import { endsOf, indexHull } from '../values/array.ts';
import { add, equal, lessThan, narrow } from '../values/integer.ts';
import { defaultValue, type ScalarShape } from '../values/shape.ts';
import { areSame, integer, type Integer } from '../values/value.ts';
import { bodyOf, passParameters } from './calls.ts';
import { allocateStores, elaborateDeclarations, type Allocator } from './declarations.ts';
import { evaluateCondition } from './evaluate.ts';
import type { Changes } from './flow.ts';
import { Frame } from './frame.ts';
import { jumpTargets } from './loops.ts';
import type { Machine } from './machine.ts';
import { read, write, type Place } from './place.ts';
import { evaluateRange } from './shapes.ts';
import { execute, executeAll } from './statements.ts';
import type { Reentry, Suspension } from './suspension.ts';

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
export function repeat(suspension: Suspension, frame: Frame, loop: Repetition, resumed?: () => void): void {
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
    if (!stuck) {
      invalid('this can repeat any number of times without waiting', span, 'put a `wait` on every way through it');
    }
    machine.forbid('this repeats for ever, and never waits');
  }
  flow.alive = false;
  return true;
}

/** A `for` loop with waits in it keeps its index, and a last index that depends on data, in registers. */
function count(suspension: Suspension, loop: StatementOf<'loop'>, outer: Frame): void {
  const { machine } = outer;
  const { build, flow } = machine;
  const { parameter, range } = loop.iteration!;
  if (isBitType(range.type)) {
    unsupported('a loop over bit values with a `wait` in it is', range.span, 'loop over integers');
  }
  const frame = suspension.at(outer, loop, () => outer.child());
  const reads = machine.accesses.length;
  const extent = evaluateRange(range, outer);
  const varies = machine.accesses.length > reads;
  const index = (values?: Interval): Place => suspension.counter(frame, parameter, parameter, values);
  const limit = (values?: Interval): Place =>
    suspension.counter(frame, range, { ...parameter, name: `${parameter.name}_last` }, values);
  const store = (counter: Place, value: Integer): void =>
    write(machine, counter, narrow(build, value, counter.shape as ScalarShape));
  const advance = (): void => {
    const current = read(machine, index()) as Integer;
    const last = varies ? (read(machine, limit()) as Integer) : extent.right;
    flow.when(equal(build, current, last), () => flow.jump(jumpTargets(loop.label).exit));
    if (flow.alive) store(index(), add(build, current, integer(extent.ascending ? 1 : -1)));
  };
  const [least, most] = endsOf(extent);
  flow.when(build.not(lessThan(build, most, least)), () => {
    store(index(indexHull(extent)), extent.left);
    if (varies) store(limit(indexHull(extent)), extent.right);
    frame.objects.set(parameter, index());
    repeat(suspension, frame, { ...loop, advance });
  });
}

/** A procedure that waits keeps its objects in registers, a set for each place that calls it. */
function call(suspension: Suspension, statement: StatementOf<'call'>, caller: Frame): void {
  const { machine } = caller;
  const body = bodyOf(statement);
  if (machine.callDepth >= LIMITS.nesting) {
    unsupported('recursion in a procedure that waits is', statement.span, 'use a loop');
  }
  const path = `${caller.path}${statement.callee.name}_`;
  const frame = suspension.at(caller, statement, () => new Frame(machine, caller, path, { born: 0 }));
  const allocator = acrossWaits(suspension, frame);
  const copyBack = passParameters(statement, caller, frame, allocator);
  elaborateDeclarations(body.declarations, frame, allocator);
  const reentry: Reentry = (inner) => {
    machine.with({ callDepth: machine.callDepth + 1 }, () => machine.flow.upTo(frame.activation!, inner));
    if (machine.flow.alive) copyBack();
  };
  reentry(() => suspension.within(reentry, () => executeAll(body.statements, frame)));
}

/** A constant needs a register too, unless its value was computed without reading anything. */
function acrossWaits(suspension: Suspension, frame: Frame): Allocator {
  const { machine } = frame;
  let reads = machine.accesses.length;
  return (object, shape, value) => {
    if (object.class === 'constant' && machine.accesses.length === reads) return value;
    const allocate = (): Place =>
      allocateStores(frame, { ...object, class: 'variable' }, shape, defaultValue(machine.build, shape));
    const place = suspension.at(frame, object.span!, allocate);
    write(machine, place, value);
    reads = machine.accesses.length;
    return place;
  };
}
