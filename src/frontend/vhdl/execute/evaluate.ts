import type { Node } from '../../../ir/node.ts';
import { entryOf } from '../../../support/collections.ts';
import type { DataObject, Expression, ExpressionOf } from '../semantics/model.ts';
import { BIT, BOOLEAN } from '../semantics/predefined-types.ts';
import { invalid } from '../semantics/problems.ts';
import type { ArrayType } from '../semantics/types.ts';
import { elementAt, locate, pickValue, sliceAt } from '../values/array.ts';
import { applyOperator, realOf, roundToInteger } from '../values/predefined.ts';
import { conform, valueAt, type ArrayShape, type Shape } from '../values/shape.ts';
import {
  bit,
  integer,
  partsOf,
  real,
  stepsFor,
  type ArrayValue,
  type Bit,
  type Composite,
  type Integer,
  type Value,
} from '../values/value.ts';
import { arrayAggregate, concatenation, recordAggregate, stringValue } from './aggregates.ts';
import { rangeAttribute, scalarAttribute, signalAttribute } from './attributes.ts';
import { callFunction } from './calls.ts';
import { elaborateObject, lasting } from './declarations.ts';
import type { Frame } from './frame.ts';
import { fieldPlace, isPlace, placeAt, read, type Place } from './place.ts';
import { baseInterval, evaluatePosition, evaluateRange, shapeOf } from './shapes.ts';
import { confiningFaults, sliceBounds } from './splitting.ts';

/** `context` is the subtype that the value is meant for, from which an aggregate or a string takes its bounds. */
export function evaluate(expression: Expression, frame: Frame, context?: Shape): Value {
  const { build, assumed } = frame.machine;
  const { span } = build;
  if (expression.span.end > 0) build.span = expression.span;
  const value = compute(expression, frame, context);
  frame.machine.spend(stepsFor(value));
  build.span = span;
  return assumed.size > 0 && value.kind === 'integer' ? asAssumed(value, assumed) : value;
}

function asAssumed(value: Integer, assumed: ReadonlyMap<Node, bigint>): Integer {
  const known = ({ node, low }: Integer): bigint | undefined => {
    const bits = node && assumed.get(node);
    return bits !== undefined && low < 0n ? BigInt.asIntN(node!.width, bits) : bits;
  };
  const { atom, scale, offset } = value.affine ?? { atom: value, scale: 1n, offset: 0n };
  const [own, ofAtom] = [known(value), known(atom)];
  if (own !== undefined) return integer(own);
  return ofAtom === undefined ? value : integer(scale * ofAtom + offset);
}

export function evaluateCondition(condition: Expression, frame: Frame): Node {
  return (evaluate(condition, frame) as Bit).node;
}

function compute(expression: Expression, frame: Frame, context?: Shape): Value {
  const { machine } = frame;
  switch (expression.kind) {
    case 'literal':
      return typeof expression.value === 'number'
        ? real(expression.value)
        : valueAt(machine, expression.type, integer(expression.value));
    case 'object':
    case 'index':
    case 'slice':
    case 'field': {
      const named = reference(expression, frame);
      return isPlace(named) ? read(machine, named) : named;
    }
    case 'string':
      return stringValue(expression, frame, context as ArrayShape | undefined);
    case 'array':
      return arrayAggregate(expression, frame, context as ArrayShape | undefined);
    case 'record':
      return recordAggregate(expression, frame, context);
    case 'call':
      return callFunction(expression, frame);
    case 'operator':
      return expression.operator === '&' ? concatenation(expression, frame) : operation(expression, frame);
    case 'conversion':
    case 'qualified':
      return conversion(expression, frame);
    case 'bound':
      return rangeAttribute(expression, frame);
    case 'scalarAttribute':
      return scalarAttribute(expression, frame);
    case 'event':
    case 'lastValue':
    case 'rising':
    case 'falling':
      return signalAttribute(expression, frame);
  }
}

/** What a name refers to, without reading it; or the value of anything else. */
export function reference(name: Expression, frame: Frame): Value | Place {
  if (name.kind === 'object') return frame.objectOf(name.object) ?? unbound(name.object, frame);
  if (name.kind !== 'field' && name.kind !== 'index' && name.kind !== 'slice') return evaluate(name, frame);
  const whole = reference(name.prefix, frame);
  if (name.kind === 'field') {
    return isPlace(whole) ? fieldPlace(whole, name.field) : partsOf(whole as Composite)[name.field];
  }

  const { machine } = frame;
  const { build } = machine;
  const { span } = build;
  build.span = name.span;
  const bounds = isPlace(whole) ? (whole.shape as ArrayShape).bounds! : (whole as ArrayValue).bounds;
  const slice =
    name.kind === 'slice' ? sliceBounds(machine, evaluateRange(name.range, frame), bounds.length) : undefined;
  const start = name.kind === 'index' ? evaluatePosition(name.index, frame) : slice!.left;
  if (slice && slice.length > 0 && slice.ascending !== bounds.ascending) {
    invalid('this slice runs the other way than its array', name.span, `use \`${bounds.ascending ? 'to' : 'downto'}\``);
  }
  const location = locate(machine, name.prefix.type as ArrayType, bounds, start, slice?.length ?? 1);
  const partAt = (offset: number): Value =>
    slice ? sliceAt(build, whole as ArrayValue, offset, slice) : elementAt(build, whole as ArrayValue, offset);
  const part = isPlace(whole)
    ? placeAt(whole, location, slice)
    : pickValue(machine, location.selector, location.offsets.map(partAt));
  build.span = span;
  return part;
}

/** A package's object, elaborated at its first use; or a block's `guard`, which is its expression. */
function unbound(object: DataObject, frame: Frame): Value | Place {
  const { machine, root } = frame;
  if (object.aliased && !object.global) return evaluate(object.aliased, frame);
  if (!object.global) return invalid(`\`${object.name}\` has no value yet`, machine.build.span);
  const { span } = machine.build;
  const bound = entryOf(root.objects, object, () =>
    machine.with({ events: undefined }, () => elaborateObject(object, root, lasting)),
  );
  machine.build.span = span;
  return bound;
}

const SHORT_CIRCUITS = new Set(['and', 'nand', 'or', 'nor']);

function operation({ operator, operands, type }: ExpressionOf<'operator'>, frame: Frame): Value {
  const { machine } = frame;
  const { build } = machine;
  const operandType = operands[0].type;
  const first = evaluate(operands[0], frame);
  const apply = (values: Value[]): Value =>
    applyOperator(
      machine,
      { operator, operandType, resultType: type, base: type.kind === 'real' ? undefined : baseInterval(type) },
      values,
    );
  if (operands.length === 1) return apply([first]);
  const shortCircuits =
    (type === BOOLEAN.type || type === BIT.type) && operandType === type && SHORT_CIRCUITS.has(operator);
  if (!shortCircuits) return apply([first, evaluate(operands[1], frame)]);
  const { node } = first as Bit;
  let second: Value = bit(build.constant(0, 1));
  machine.flow.when(operator.endsWith('and') ? node : build.not(node), () =>
    confiningFaults(machine, () => (second = evaluate(operands[1], frame))),
  );
  return apply([first, second]);
}

function conversion({ kind, subtype, operand }: ExpressionOf<'conversion' | 'qualified'>, frame: Frame): Value {
  const shape = shapeOf(subtype, frame);
  const value = evaluate(operand, frame, kind === 'qualified' ? shape : undefined);
  const converted = (part: Value, target: Shape): Value => {
    if (part.kind === 'real' && target.kind === 'scalar') return roundToInteger(frame.machine, part.value);
    if (part.kind === 'integer' && target.kind === 'real') return real(realOf(frame.machine, part));
    return part.kind === 'list'
      ? { ...part, elements: part.elements.map((element) => converted(element, (target as ArrayShape).element)) }
      : part;
  };
  const what = `\`${subtype.name ?? subtype.type.name}\``;
  return conform(frame.machine, kind === 'conversion' ? converted(value, shape) : value, shape, what);
}
