import type { Node } from '../../../ir/node.ts';
import { entryOf } from '../../../support/collections.ts';
import { Failure, locationOf } from '../../../support/diagnostic.ts';
import { LIMITS } from '../limits.ts';
import type { Iteration, LoopLabel, StatementOf } from '../semantics/model.ts';
import { INTEGER } from '../semantics/predefined-types.ts';
import { invalid } from '../semantics/problems.ts';
import { quoted } from '../syntax/tree.ts';
import { countOf, indexAt, type Extent } from '../values/array.ts';
import { add, lessThan, multiply, narrow, subtract } from '../values/integer.ts';
import { valueAt } from '../values/shape.ts';
import { integer, type Integer } from '../values/value.ts';
import type { Cell } from './cell.ts';
import { evaluateCondition } from './evaluate.ts';
import type { Frame } from './frame.ts';
import type { Machine } from './machine.ts';
import { rollLoop } from './rolled.ts';
import { evaluateRange } from './shapes.ts';
import { executeAll } from './statements.ts';

// Loops without waits. Each is unrolled where that is possible and wanted, and otherwise stays a loop in the graph,
// which only free timing allows.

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

/** Tries a way to lower a loop that may fail for needing a constant. It gives the failure, if there is one. */
function failureOf(machine: Machine, lower: () => void): Failure | undefined {
  try {
    machine.attempt(() => (lower(), true));
    return undefined;
  } catch (error) {
    if (!(error instanceof Failure) || machine.exhausted) throw error;
    return error;
  }
}

function tooLongForOneCycle(loop: Loop, cause: Loop['condition'] | Iteration['range']): never {
  const message = `this loop's trip count depends on ${cause ? quoted(cause.span) : 'data'}, so it cannot fit in one clock cycle`;
  return invalid(message, loop.span, 'use --timing free, or put `wait until rising_edge(clk);` inside the loop');
}

function whileLoop(loop: Loop, frame: Frame): void {
  const { machine } = frame;
  const { build } = machine;
  const condition = (): Node => (loop.condition ? evaluateCondition(loop.condition, frame) : build.ones(1));
  const unrolled = (patient: boolean): boolean => machine.attempt(() => unrollWhile(loop, frame, condition, patient));
  if (machine.settings.timing === 'exact') return void (unrolled(true) || tooLongForOneCycle(loop, loop.condition));
  if (unrolled(false)) return;
  build.span = loop.span;
  const failure = failureOf(machine, () =>
    rollLoop(machine, { trips: 1, exit: jumpTargets(loop.label).exit, condition, body: () => runBody(loop, frame) }),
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

function forLoop(loop: Loop, { parameter, range }: Iteration, outer: Frame): void {
  const { machine } = outer;
  const { build, flow, settings } = machine;
  const frame = outer.child();
  const extent = evaluateRange(range, outer);
  const count = countOf(build, extent);
  const runAt = (index: Integer): void => {
    frame.objects.set(parameter, valueAt(machine, range.type, index));
    runBody(loop, frame);
  };
  const roll = (copies: number): Failure | undefined =>
    failureOf(machine, () => machine.with({ mayUnroll: true }, () => rollFor(machine, loop, extent, copies, runAt)));
  if (count.node) {
    const failure = settings.timing === 'free' ? roll(1) : undefined;
    if (settings.timing === 'free' && !failure) return;
    if (unrollOverHull(machine, extent, runAt)) return;
    if (failure) throw failure;
    return tooLongForOneCycle(loop, range);
  }

  const trips = Number(count.low);
  const id = locationOf(loop.span);
  const rollable = settings.timing === 'free' && trips > 1 && machine.events !== undefined;
  const copies = Math.max(1, settings.unroll.get(id) ?? (trips > LIMITS.unrolledTrips ? 1 : trips));
  /** With `untilWork`, it gives up once an iteration takes hardware: a loop over constants is never worth keeping. */
  const unroll = (untilWork: boolean): boolean => {
    const { work } = build;
    for (let offset = 0; offset < trips && flow.alive; offset++) {
      runAt(indexAt(build, extent, offset));
      if (!rollable || build.work === work) continue;
      if (offset === 0 || !machine.staticLoops.has(id)) {
        machine.staticLoops.set(id, {
          id,
          span: loop.span,
          trips: Math.max(trips, machine.staticLoops.get(id)?.trips ?? 0),
        });
      }
      if (untilWork) return false;
    }
    return true;
  };
  const wanted = rollable && copies * 2 <= trips;
  if (!wanted || (!machine.attempt(() => unroll(true)) && roll(copies))) unroll(false);
}

/** Counts iterations from 0, each with `copies` of the body. What they leave over is unrolled after the loop. */
function rollFor(machine: Machine, loop: Loop, extent: Extent, copies: number, runAt: (index: Integer) => void): void {
  const { build, flow } = machine;
  build.span = loop.span;
  const count = countOf(build, extent);
  const rounds = count.node ? count : integer(count.low / BigInt(copies));
  if (rounds.high <= 0n) return;
  const shape = { kind: 'scalar', type: INTEGER.type, low: 0n, high: rounds.high, ascending: true } as const;
  const counter: Cell = {
    name: loop.iteration!.parameter.name,
    span: loop.span,
    shape,
    born: flow.now,
    value: integer(0),
  };
  const [low, high] = extent.ascending ? [extent.left.low, extent.right.high] : [extent.right.low, extent.left.high];
  const body = (): void => {
    const round = narrow(build, counter.value as Integer, { low: 0n, high: rounds.high - 1n });
    flow.set(counter, add(build, round, integer(1)));
    for (let copy = 0; copy < copies && flow.alive; copy++) {
      build.span = loop.span;
      const offset = add(build, multiply(build, round, integer(copies)), integer(copy));
      runAt(narrow(build, (extent.ascending ? add : subtract)(build, extent.left, offset), { low, high }));
    }
  };
  const condition = (): Node => lessThan(build, counter.value as Integer, rounds);
  const leftOver = !count.node && count.low % BigInt(copies) > 0n;
  const exit = leftOver ? undefined : jumpTargets(loop.label).exit;
  rollLoop(machine, { trips: count.node ? 1 : Number(rounds.low), exit, condition, body });
  if (!leftOver) return;
  for (let offset = Number(rounds.low) * copies; offset < count.low && flow.alive; offset++) {
    runAt(indexAt(build, extent, offset));
  }
}

/** Unrolls over every index that the bounds' ranges allow, if those are few, each under its own condition. */
function unrollOverHull(
  machine: Machine,
  { left, right, ascending }: Extent,
  runAt: (index: Integer) => void,
): boolean {
  const { build, flow } = machine;
  const [low, high] = ascending ? [left, right] : [right, left];
  const trips = high.high - low.low + 1n;
  if (trips > LIMITS.unrolledTrips) return false;
  for (let offset = 0n; offset < trips && flow.alive; offset++) {
    const index = integer(ascending ? low.low + offset : high.high - offset);
    flow.when(build.not(build.or(lessThan(build, index, low), lessThan(build, high, index))), () => runAt(index));
  }
  return true;
}
