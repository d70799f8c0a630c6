import type { ExpressionOf } from '../semantics/model.ts';
import { isBitType } from '../semantics/predefined-types.ts';
import { invalid, unsupported } from '../semantics/problems.ts';
import { countOf } from '../values/array.ts';
import { add, constrain, lessThan, selectInteger } from '../values/integer.ts';
import { constantInteger } from '../values/operations.ts';
import { imageOf, valueAt, type RealShape, type ScalarShape } from '../values/shape.ts';
import { bit, integer, real, upTo, type Bit, type Value } from '../values/value.ts';
import { covers } from './cell.ts';
import { evaluate, reference } from './evaluate.ts';
import type { Frame } from './frame.ts';
import { bitsOfPlace, isFixed, isPlace } from './place.ts';
import { baseInterval, evaluatePosition, evaluateRange, shapeOf, shapeOfPrefix } from './shapes.ts';

export function rangeAttribute({ attribute, range, type }: ExpressionOf<'bound'>, frame: Frame): Value {
  const { machine } = frame;
  const { build } = machine;
  const end = <Bound>(left: Bound, right: Bound, ascending: boolean): Bound =>
    attribute === 'left' || (attribute !== 'right' && (attribute === 'low') === ascending) ? left : right;
  if (range.kind === 'of' && range.type.kind === 'real') {
    const { low, high, ascending } = shapeOfPrefix(range, frame) as RealShape;
    if (type.kind !== 'real') invalid(`\`${attribute}\` does not apply to a real type`, range.span);
    return real(ascending ? end(low, high, true) : end(high, low, false));
  }
  const extent = evaluateRange(range, frame);
  if (attribute === 'ascending') return bit(build.truth(extent.ascending));
  if (attribute !== 'length') return valueAt(machine, type, end(extent.left, extent.right, extent.ascending));
  const count = countOf(build, extent);
  return selectInteger(build, lessThan(build, count, integer(0)), integer(0), count);
}

export function scalarAttribute(
  { attribute, subtype, operand, type, span }: ExpressionOf<'scalarAttribute'>,
  frame: Frame,
): Value {
  const { machine } = frame;
  if (operand.type.kind === 'real') {
    unsupported('the image of a `real` is', span, 'use it only in `assert` and `report`');
  }
  const position = evaluatePosition(operand, frame);
  if (attribute === 'pos') return position;
  if (attribute === 'image') {
    const text = imageOf(operand.type, constantInteger(machine, position, 'the operand of `image`'));
    return {
      kind: 'list',
      bounds: upTo(text.length),
      elements: [...text].map((character) => integer(character.charCodeAt(0))),
    };
  }
  const forward = (shapeOf(subtype, frame) as ScalarShape).ascending ? 1 : -1;
  const step = { val: 0, succ: 1, pred: -1, rightof: forward, leftof: -forward }[attribute];
  const moved = add(machine.build, position, integer(step));
  const reason = `\`${attribute}\` goes past the end of \`${type.name}\``;
  return valueAt(machine, type, constrain(machine, moved, baseInterval(type), reason));
}

export function signalAttribute(
  { kind, signal, span }: ExpressionOf<'event' | 'lastValue' | 'rising' | 'falling'>,
  frame: Frame,
): Value {
  const { build, events, logic } = frame.machine;
  const place = reference(signal, frame);
  if (!isPlace(place) || !isFixed(place)) {
    return unsupported('an event on a signal that data chooses is', span, 'name one signal');
  }
  const parts = bitsOfPlace(place);
  const isData = !isBitType(signal.type) || (events?.clock && !covers(events.clock, parts[0]));
  if (kind === 'lastValue' && isData) {
    unsupported('`last_value` of anything but the clock is', span, 'keep the old value in a register');
  }
  const event = logic.any(events ? parts.map((bits) => events.on(bits)) : []);
  if (kind === 'event') return bit(event);
  const { node } = evaluate(signal, frame) as Bit;
  if (kind === 'lastValue') return bit(build.not(node));
  return bit(build.and(event, kind === 'rising' ? node : build.not(node)));
}
