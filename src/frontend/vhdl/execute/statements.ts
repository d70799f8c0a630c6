import type { Node } from '../../../ir/node.ts';
import { entryOf, sumBy } from '../../../support/collections.ts';
import { Failure } from '../../../support/diagnostic.ts';
import type { Expression, Statement, StatementOf } from '../semantics/model.ts';
import { invalid } from '../semantics/problems.ts';
import { quoted } from '../syntax/tree.ts';
import { elementAt, sliceAt } from '../values/array.ts';
import { mismatch } from '../values/operations.ts';
import { conform, type ArrayShape } from '../values/shape.ts';
import { downFrom, partsOf, type ArrayValue, type Composite, type Value } from '../values/value.ts';
import { executeAssertion } from './assertions.ts';
import { callProcedure, executeReturn } from './calls.ts';
import { evaluate, evaluateCondition, reference } from './evaluate.ts';
import type { Frame } from './frame.ts';
import { executeLoop, jumpTargets } from './loops.ts';
import { write, type Place } from './place.ts';
import { executeCase } from './selection.ts';
import { confiningFaults, splittingCases } from './splitting.ts';
import { executeSuspending, suspends } from './waits.ts';

export function executeAll(statements: readonly Statement[], frame: Frame, start = 0): void {
  const { machine } = frame;
  for (let index = start; index < statements.length && machine.flow.alive; index++) {
    const statement = statements[index];
    machine.step(statement.span);
    if (!machine.suspension || !suspends(statement)) confiningFaults(machine, () => execute(statement, frame));
    else executeSuspending(statement, frame, () => executeAll(statements, frame, index + 1));
  }
}

export function execute(statement: Statement, frame: Frame): void {
  const { machine } = frame;
  const { build, flow } = machine;
  switch (statement.kind) {
    case 'assign':
      return splittingCases(machine, () => assign(statement, frame));
    case 'if':
      return executeIf(statement.branches, 0, frame);
    case 'case':
      return executeCase(statement, frame, (body) => executeAll(body, frame));
    case 'loop':
      return executeLoop(statement, frame);
    case 'next':
    case 'exit': {
      const condition = statement.condition ? decide(statement.condition, frame) : build.ones(1);
      return flow.when(condition, () => flow.jump(jumpTargets(statement.loop)[statement.kind]));
    }
    case 'return':
      return executeReturn(statement.value, frame);
    case 'call':
      return splittingCases(machine, () => callProcedure(statement, frame));
    case 'assertion':
      return executeAssertion(statement, frame);
    case 'wait':
      return invalid('only a process without a sensitivity list can wait, and no function can', statement.span);
    case 'unsupported':
      throw new Failure('input', [statement.refusal]);
  }
}

function executeIf(branches: StatementOf<'if'>['branches'], index: number, frame: Frame): void {
  if (index === branches.length) return;
  const { condition, body } = branches[index];
  if (!condition) return executeAll(body, frame);
  frame.machine.flow.when(
    decide(condition, frame),
    () => executeAll(body, frame),
    () => executeIf(branches, index + 1, frame),
  );
}

/** A condition, which like an assignment may be built once for each value of an integer. */
function decide(condition: Expression, frame: Frame): Node {
  const { build, flow, assumed } = frame.machine;
  const depth = assumed.size;
  let holds = build.constant(0, 1);
  splittingCases(frame.machine, () => {
    const node = evaluateCondition(condition, frame);
    holds = assumed.size === depth ? node : build.or(holds, build.and(flow.predicateInLoop, node));
  });
  return holds;
}

function assign({ target, value }: StatementOf<'assign'>, frame: Frame): void {
  if (target.kind === 'array' || target.kind === 'record') return distribute(target, evaluate(value, frame), frame);
  const place = reference(target, frame) as Place;
  store(place, evaluate(value, frame, place.shape), target, frame);
}

const targetTexts = new WeakMap<Expression, string>();

function store(place: Place, value: Value, target: Expression, { machine }: Frame): void {
  const what = entryOf(targetTexts, target, () => quoted(target.span));
  write(machine, place, conform(machine, value, place.shape, what));
}

/** An assignment to an aggregate of names. */
function distribute(target: Expression, value: Value, frame: Frame): void {
  const { build } = frame.machine;
  if (target.kind === 'record') {
    return target.fields.forEach((field, index) => distribute(field, partsOf(value as Composite)[index], frame));
  }
  if (target.kind !== 'array') return store(reference(target, frame) as Place, value, target, frame);
  const array = value as ArrayValue;
  const parts = target.elements.map(({ value: name }) => {
    const isSlice = name.type === target.type && name.kind !== 'array';
    return {
      name,
      isSlice,
      length: isSlice ? ((reference(name, frame) as Place).shape as ArrayShape).bounds!.length : 1,
    };
  });
  const total = sumBy(parts, ({ length }) => length);
  if (total !== array.bounds.length) {
    mismatch(frame.machine, `the target has ${total} elements, and this value has ${array.bounds.length}`);
  }
  let offset = 0;
  for (const { name, isSlice, length } of parts) {
    const part = isSlice ? sliceAt(build, array, offset, downFrom(length)) : elementAt(build, array, offset);
    distribute(name, part, frame);
    offset += length;
  }
}
