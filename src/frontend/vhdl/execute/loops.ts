/**
 * Loops without waits. Each is unrolled where that is possible and wanted, and otherwise stays a loop in the graph,
 * which only free timing allows.
 */
import type { Node } from '../../../ir/node.ts';
import { entryOf } from '../../../support/collections.ts';
import { Failure, locationOf } from '../../../support/diagnostic.ts';
import { LIMITS } from '../../../support/limits.ts';
import type { Span } from '../../../support/source.ts';
import { grouped } from '../../../support/words.ts';
import type { Iteration, LoopLabel, StatementOf } from '../semantics/model.ts';
import { invalid } from '../semantics/problems.ts';
import { quoted } from '../syntax/tree.ts';
import { countOf, endsOf, indexAt, indexHull, type Extent } from '../values/array.ts';
import { add, lessThan, multiply, narrow, subtract } from '../values/integer.ts';
import { counterShape, valueAt } from '../values/shape.ts';
import { integer, type Integer } from '../values/value.ts';
import type { Cell } from './cell.ts';
import { evaluateCondition } from './evaluate.ts';
import type { Frame } from './frame.ts';
import type { Machine } from './machine.ts';
import { rollLoop } from './rolled.ts';
import { evaluateRange } from './shapes.ts';
import { executeAll } from './statements.ts';

type Loop = StatementOf<'loop'>;

const targets = new WeakMap<LoopLabel, { next: object; exit: object }>();

export function jumpTargets(label: LoopLabel): { next: object; exit: object } {
  return entryOf(targets, label, () => ({ next: {}, exit: {} }));
}

export function executeLoop(loop: Loop, frame: Frame): void {
  frame.machine.flow.upTo(jumpTargets(loop.label).exit, () =>
    loop.iteration ? forLoop(loop, loop.iteration, frame) : whileLoop(loop, frame),
  );
}

function runBody({ label, body, span }: Loop, frame: Frame): void {
  frame.machine.step(span);
  frame.machine.flow.upTo(jumpTargets(label).next, () => executeAll(body, frame));
}

/** Tries to keep a loop, which fails if its body needs a constant. It gives that failure. */
function failureOf(machine: Machine, roll: () => void): Failure | undefined {
  try {
    machine.attempt(() => {
      roll();
      return true;
    });
    return undefined;
  } catch (error) {
    if (!(error instanceof Failure) || machine.exhausted) throw error;
    return error;
  }
}

function tooLongForOneCycle(loop: Loop, cause: { readonly span: Span } | undefined): never {
  const message = `this loop's trip count depends on ${cause ? quoted(cause.span) : 'data'}, so it cannot fit in one clock cycle`;
  const narrowing = loop.iteration ? `give its bounds ranges of at most ${grouped(LIMITS.unrolledTrips)} values, ` : '';
  const help = `${narrowing}use --timing free, or put \`wait until rising_edge(clk);\` inside the loop`;
  return invalid(message, loop.span, help);
}

function whileLoop(loop: Loop, frame: Frame): void {
  const { machine } = frame;
  const { build } = machine;
  const condition = (): Node => (loop.condition ? evaluateCondition(loop.condition, frame) : build.ones(1));
  const unrolled = (patient: boolean): boolean => machine.attempt(() => unrollWhile(loop, frame, condition, patient));
  const exact = machine.settings.timing === 'exact';
  if (unrolled(exact)) return;
  if (exact) tooLongForOneCycle(loop, loop.condition);
  build.span = loop.span;
  const { exit } = jumpTargets(loop.label);
  const failure = failureOf(machine, () =>
    rollLoop(machine, { trips: 1, exit, condition, body: () => runBody(loop, frame) }),
  );
  if (failure && !unrolled(true)) throw failure;
}

/**
 * Unrolls until the loop surely ends, and gives whether it does. Data may decide on the way, for a limited number of
 * iterations: through `exit` if a condition that folds is counting, and in any way if `patient`.
 */
function unrollWhile(loop: Loop, frame: Frame, condition: () => Node, patient: boolean): boolean {
  const { build, flow } = frame.machine;
  const { exit } = jumpTargets(loop.label);
  const counting = loop.condition !== undefined && loop.condition.kind !== 'literal';
  const entered = flow.predicate;
  for (let guarded = 0; flow.alive;) {
    const goesOn = condition();
    if (goesOn.kind !== 'constant' && !patient) return false;
    flow.when(build.not(goesOn), () => flow.jump(exit));
    if (!flow.alive) break;
    if (flow.predicate !== entered && (++guarded > LIMITS.guardedTrips || !(patient || counting))) return false;
    const { writes } = flow;
    runBody(loop, frame);
    if (flow.alive && flow.writes === writes && flow.predicate === entered) {
      frame.machine.forbid('this loop changes nothing, and never ends');
      break;
    }
  }
  return true;
}

/** A `for` loop whose range has been evaluated. */
interface Sweep {
  readonly machine: Machine;
  readonly loop: Loop;
  readonly extent: Extent;
  readonly count: Integer;
  runAt(index: Integer): void;
}

function forLoop(loop: Loop, { parameter, range }: Iteration, outer: Frame): void {
  const { machine } = outer;
  const frame = outer.child();
  const extent = evaluateRange(range, outer);
  const runAt = (index: Integer): void => {
    frame.objects.set(parameter, valueAt(machine, range.type, index));
    runBody(loop, frame);
  };
  const sweep: Sweep = { machine, loop, extent, count: countOf(machine.build, extent), runAt };
  if (!sweep.count.node) return staticFor(sweep);
  if (machine.settings.timing === 'exact') {
    if (!unrollOverHull(sweep)) tooLongForOneCycle(loop, range);
    return;
  }
  const failure = tryRolling(sweep, 1);
  if (failure && !unrollOverHull(sweep)) throw failure;
}

function staticFor(sweep: Sweep): void {
  const { machine, loop, extent, count, runAt } = sweep;
  const { build, flow, settings, staticLoops } = machine;
  const trips = Number(count.low);
  if (settings.timing === 'exact' || trips < 2 || !machine.events) return unrollFrom(sweep, 0);

  const id = locationOf(loop.span);
  const copies = Math.max(1, settings.unroll.get(id) ?? (trips > LIMITS.unrolledTrips ? 1 : trips));
  const { work } = build;
  const isFree = (): boolean => build.work === work;
  // A loop over constants, or one that only moves words about, is never worth keeping.
  const unrollWhileFree = (): boolean => {
    for (let offset = 0; offset < trips && flow.alive && isFree(); offset++) runAt(indexAt(build, extent, offset));
    return isFree();
  };
  const wanted = copies * 2 <= trips;
  if (wanted && machine.attempt(unrollWhileFree)) return;
  if (!wanted || tryRolling(sweep, copies)) unrollFrom(sweep, 0);
  if (!isFree() && trips > (staticLoops.get(id)?.trips ?? 0)) staticLoops.set(id, { id, span: loop.span, trips });
}

function unrollFrom({ machine: { build, flow }, extent, count, runAt }: Sweep, first: number): void {
  for (let offset = first; offset < count.low && flow.alive; offset++) runAt(indexAt(build, extent, offset));
}

function tryRolling(sweep: Sweep, copies: number): Failure | undefined {
  const { machine } = sweep;
  return failureOf(machine, () => machine.with({ mayUnroll: true }, () => rollFor(sweep, copies)));
}

/** Counts iterations from 0, each with `copies` of the body. What they leave over is unrolled after the loop. */
function rollFor(sweep: Sweep, copies: number): void {
  const { machine, loop, extent, count, runAt } = sweep;
  const { build, flow } = machine;
  const rounds = count.node ? count : integer(count.low / BigInt(copies));
  if (rounds.high <= 0n) return;
  const { name, span } = loop.iteration!.parameter;
  const counter: Cell = {
    name,
    span,
    shape: counterShape({ low: 0n, high: rounds.high }),
    born: flow.now,
    value: integer(0),
  };
  const body = (): void => {
    const round = narrow(build, counter.value as Integer, { low: 0n, high: rounds.high - 1n });
    flow.set(counter, add(build, round, integer(1)));
    for (let copy = 0; copy < copies && flow.alive; copy++) {
      build.span = loop.span;
      const offset = add(build, multiply(build, round, integer(copies)), integer(copy));
      runAt(narrow(build, (extent.ascending ? add : subtract)(build, extent.left, offset), indexHull(extent)));
    }
  };
  const condition = (): Node => lessThan(build, counter.value as Integer, rounds);
  const leftOver = !count.node && count.low % BigInt(copies) > 0n;
  const exit = leftOver ? undefined : jumpTargets(loop.label).exit;
  build.span = loop.span;
  rollLoop(machine, { trips: count.node ? 1 : Number(rounds.low), exit, condition, body });
  if (leftOver) unrollFrom(sweep, Number(rounds.low) * copies);
}

/** Unrolls over every index that the bounds' ranges allow, if those are few, each under its own condition. */
function unrollOverHull({ machine: { build, flow }, extent, runAt }: Sweep): boolean {
  const { low, high } = indexHull(extent);
  if (high - low >= LIMITS.unrolledTrips) return false;
  const [least, most] = endsOf(extent);
  for (let offset = 0n; offset <= high - low && flow.alive; offset++) {
    const index = integer(extent.ascending ? low + offset : high - offset);
    flow.when(build.not(build.or(lessThan(build, index, least), lessThan(build, most, index))), () => runAt(index));
  }
  return true;
}
