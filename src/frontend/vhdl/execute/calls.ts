/** Subprograms are expanded where they are called. */
import { exceeded, LIMITS } from '../../../support/limits.ts';
import type { Call, DataObject, Expression, Subprogram } from '../semantics/model.ts';
import { invalid, unsupported } from '../semantics/problems.ts';
import { isScalar } from '../semantics/types.ts';
import { notConstant } from '../values/operations.ts';
import { conform, defaultValue, shapeAround } from '../values/shape.ts';
import type { Value } from '../values/value.ts';
import { elaborateDeclarations, local, type Allocator } from './declarations.ts';
import { evaluate, reference } from './evaluate.ts';
import { Frame, type Activation } from './frame.ts';
import type { Machine } from './machine.ts';
import { allocateLocal, bitsOfPlace, isFixed, isPlace, read, viewAs, write, type Place } from './place.ts';
import { shapeOf } from './shapes.ts';
import { executeAll } from './statements.ts';

export function bodyOf({ callee, span }: Call): NonNullable<Subprogram['body']> {
  return callee.body ?? invalid(`\`${callee.name}\` has no body`, span, 'add the file with the body of its package');
}

export function callFunction(call: Call, frame: Frame): Value {
  const { callee, actuals, span } = call;
  const { machine } = frame;
  if (typeof callee.intrinsic === 'function') {
    const values = callee.parameters.map((parameter, index) => passValue(parameter, actuals[index], frame));
    return callee.intrinsic(machine, ...values);
  }
  const activation: Activation = { resultShape: shapeOf(callee.result!, frame), born: machine.flow.now };
  expand(call, frame, activation, () => {
    machine.build.span = callee.span;
    machine.forbid(`\`${callee.name}\` ends without returning a value`);
    machine.flow.alive = false;
  });
  const result = activation.result ?? invalid(`\`${callee.name}\` never returns a value`, span);
  return isPlace(result) ? read(machine, result) : result;
}

export function callProcedure(call: Call, frame: Frame): void {
  expand(call, frame, { born: frame.machine.flow.now }, () => {});
}

function expand(call: Call, caller: Frame, activation: Activation, fallOffEnd: () => void): void {
  const { machine } = caller;
  const body = bodyOf(call);
  if (machine.callDepth >= LIMITS.recursion) {
    const help = 'the depth of a recursion must be known when compiling';
    exceeded('recursion', `nested calls, in \`${call.callee.name}\``, call.span, help);
  }
  const frame = new Frame(machine, caller, caller.path, activation);
  const copyBack = passParameters(call, caller, frame, local);
  machine.with({ callDepth: machine.callDepth + 1 }, () => {
    elaborateDeclarations(body.declarations, frame, local);
    machine.flow.upTo(activation, () => {
      executeAll(body.statements, frame);
      if (machine.flow.alive) fallOffEnd();
    });
  });
  machine.build.span = call.span;
  if (machine.flow.alive) copyBack();
}

function passValue(parameter: DataObject, actual: Expression, frame: Frame): Value {
  const shape = shapeOf(parameter.subtype, frame);
  return conform(frame.machine, evaluate(actual, frame, shape), shape, `\`${parameter.name}\``);
}

/** Binds the parameters in the callee's frame. Scalar variables go by copy, and the result copies them back. */
export function passParameters(call: Call, caller: Frame, callee: Frame, allocator: Allocator): () => void {
  const { machine } = caller;
  const copies: { readonly formal: Place; readonly actual: Place }[] = [];
  const pass = (parameter: DataObject, expression: Expression): Value | Place => {
    const shape = shapeOf(parameter.subtype, caller);
    const what = `\`${parameter.name}\``;
    if (parameter.class !== 'signal' && parameter.mode === 'in') {
      const value = passValue(parameter, expression, caller);
      return allocator({ ...parameter, class: 'constant' }, shapeAround(shape, value), value, callee);
    }
    const actual = reference(expression, caller);
    if (!isPlace(actual)) return actual;
    if (allocator !== local && !isFixed(actual)) {
      const refused = 'a variable index in a name that lasts across a `wait` is';
      unsupported(refused, expression.span, 'pass the array and the index');
    }
    if (parameter.class === 'signal' && parameter.mode !== 'out' && machine.callDepth === 0) {
      for (const bits of bitsOfPlace(actual)) machine.passed.push(bits);
    }
    if (parameter.class === 'signal' || !isScalar(shape.type)) return viewAs(machine, actual, shape, what);
    const value = parameter.mode === 'out' ? defaultValue(machine.build, shape) : read(machine, actual);
    const formal = allocator(parameter, shape, conform(machine, value, shape, what), callee) as Place;
    copies.push({ formal, actual });
    return formal;
  };
  bodyOf(call).parameters.forEach((parameter, index) =>
    callee.objects.set(parameter, pass(parameter, call.actuals[index])),
  );
  return () => {
    for (const { formal, actual } of copies) {
      write(machine, actual, conform(machine, read(machine, formal), actual.shape, 'the actual'));
    }
  };
}

export function executeReturn(expression: Expression | undefined, frame: Frame): void {
  const { machine } = frame;
  const activation = frame.activation!;
  const { resultShape } = activation;
  if (expression && resultShape) {
    const value = conform(machine, evaluate(expression, frame, resultShape), resultShape, 'the result');
    activation.result = machine.flow.isCertainWithin(activation) ? value : storeResult(machine, activation, value);
  }
  machine.flow.jump(activation);
}

/** Where data decides between several `return`s, the result needs cells that can be merged. */
function storeResult(machine: Machine, { result, resultShape, born }: Activation, value: Value): Place {
  const place =
    result && isPlace(result) ? result : allocateLocal(shapeAround(resultShape!, value), 'result', undefined, born);
  const { shape } = place;
  if (shape.kind === 'array' && 'bounds' in value && value.bounds.length !== shape.bounds!.length) {
    notConstant(machine, 'the length of the result');
  }
  write(machine, place, conform(machine, value, shape, 'the result'));
  return place;
}
