/** The expressions that put a composite together. */
import { sumBy } from '../../../support/collections.ts';
import { hullOf, type Interval } from '../../../support/interval.ts';
import type { Span } from '../../../support/source.ts';
import type { ArrayElement, Choice, ExpressionOf } from '../semantics/model.ts';
import { LOGIC_LEVELS, STD_ULOGIC } from '../semantics/predefined-types.ts';
import { invalid } from '../semantics/problems.ts';
import type { ArrayType } from '../semantics/types.ts';
import { arrayFrom, boundsFrom, elementsOf, endsOf, indexAt, pieceLength, type Piece } from '../values/array.ts';
import { constantInteger, lengthFrom } from '../values/operations.ts';
import {
  conform,
  imageOf,
  shapeAround,
  valueAt,
  type ArrayShape,
  type RecordShape,
  type ScalarShape,
  type Shape,
} from '../values/shape.ts';
import { integer, vector, type ArrayValue, type Bounds, type Integer, type Value } from '../values/value.ts';
import { repeatBit, wordFrom } from '../values/word.ts';
import { evaluate } from './evaluate.ts';
import type { Frame } from './frame.ts';
import { evaluatePosition, evaluateRange, shapeOf } from './shapes.ts';

/** Without a context, an array starts at the left of its index subtype. */
function usualBounds(type: ArrayType, length: number, frame: Frame, target?: Bounds): Bounds {
  if (target?.length === length) return target;
  const { low, high, ascending } = shapeOf(type.index, frame) as ScalarShape;
  return { left: integer(ascending ? low : high), ascending, length: lengthFrom(frame.machine, integer(length)) };
}

export function stringValue({ positions, type }: ExpressionOf<'string'>, frame: Frame, context?: ArrayShape): Value {
  const { machine } = frame;
  const array = type as ArrayType;
  const bounds = usualBounds(array, positions.length, frame, context?.bounds);
  if (array.element.type === STD_ULOGIC.type) {
    return vector(wordFrom(machine.build, positions.map((position) => LOGIC_LEVELS[position]).join('')), bounds);
  }
  const pieces = positions.map((position) => ({
    value: valueAt(machine, array.element.type, integer(position)),
    isSlice: false,
  }));
  return arrayFrom(machine.build, array, bounds, pieces);
}

export function concatenation(expression: ExpressionOf<'operator'>, frame: Frame): Value {
  const type = expression.type as ArrayType;
  // A chain is joined at once, so that a long table costs no more than its length.
  const operands = [expression.operands[1]];
  let [first] = expression.operands;
  for (; first.kind === 'operator' && first.operator === '&' && first.type === type; [first] = first.operands) {
    operands.push(first.operands[1]);
  }
  const element = shapeOf(type.element, frame);
  const pieces = [first, ...operands.reverse()].map((operand): Piece => {
    if (operand.type === type) return { value: evaluate(operand, frame), isSlice: true };
    return { value: conform(frame.machine, evaluate(operand, frame, element), element, 'an element'), isSlice: false };
  });
  const length = sumBy(pieces, pieceLength);
  return length === 0
    ? pieces.at(-1)!.value
    : arrayFrom(frame.machine.build, type, usualBounds(type, length, frame), pieces);
}

export function recordAggregate({ fields, type }: ExpressionOf<'record'>, frame: Frame, context?: Shape): Value {
  const shapes = ((context ?? shapeOf({ type, constraints: [] }, frame)) as RecordShape).fields;
  const names = (type as RecordShape['type']).fields;
  return {
    kind: 'record',
    fields: fields.map((field, index) =>
      conform(frame.machine, evaluate(field, frame, shapes[index]), shapes[index], `\`${names[index].name}\``),
    ),
  };
}

/** An array aggregate under evaluation. */
interface Aggregate {
  readonly frame: Frame;
  readonly type: ArrayType;
  readonly span: Span;
  /** The bounds that its context gives. */
  readonly target?: Bounds;
  readonly listed: readonly ArrayElement[];
  readonly others?: ArrayElement;
  /** If the context leaves it open, the first element settles it. */
  element: Shape;
}

export function arrayAggregate(expression: ExpressionOf<'array'>, frame: Frame, context?: ArrayShape): Value {
  const { elements, span } = expression;
  const type = expression.type as ArrayType;
  const others = elements.find(({ choices }) => choices.some(({ kind }) => kind === 'others'));
  if (others && !context?.bounds) {
    invalid('`others` needs a target whose bounds are known', span, 'give the range, as in `(7 downto 0 => ...)`');
  }
  const listed = elements.filter((given) => given !== others);
  const element = context?.element ?? shapeOf(type.element, frame);
  const aggregate: Aggregate = { frame, type, span, target: context?.bounds, listed, others, element };
  return listed.some(({ choices }) => choices.length > 0) ? byChoices(aggregate) : byPosition(aggregate);
}

function pieceOf(aggregate: Aggregate, { value: expression }: ArrayElement, bounds?: Bounds): Piece {
  const { frame, type, element } = aggregate;
  if (expression.type === type) {
    return { value: evaluate(expression, frame, { kind: 'array', type, bounds, element }), isSlice: true };
  }
  const value = evaluate(expression, frame, element);
  frame.machine.build.span = expression.span;
  aggregate.element = shapeAround(element, value);
  return { value: conform(frame.machine, value, aggregate.element, 'an element'), isSlice: false };
}

function byPosition(aggregate: Aggregate): Value {
  const { frame, type, span, target, listed, others } = aggregate;
  const { build } = frame.machine;
  const pieces = listed.map((given) => pieceOf(aggregate, given));
  const length = sumBy(pieces, pieceLength);
  if (!others || !target) return arrayFrom(build, type, usualBounds(type, length, frame, target), pieces);
  const count = target.length - length;
  if (count < 0) invalid(`this has ${length} elements, and its target ${target.length}`, span);
  const filler = pieceOf(aggregate, others);
  const rest =
    filler.value.kind === 'bit'
      ? [{ value: vector(repeatBit(build, filler.value, count)), isSlice: true }]
      : new Array<Piece>(count).fill(filler);
  return arrayFrom(build, type, target, [...pieces, ...rest]);
}

/** The positions that a choice other than `others` stands for. */
export function choiceInterval(
  choice: Exclude<Choice, { kind: 'others' }>,
  frame: Frame,
): Interval & { ascending?: boolean } {
  const known = (position: Integer): bigint => constantInteger(frame.machine, position, 'a choice');
  if (choice.kind === 'value') return hullOf([known(evaluatePosition(choice.value, frame))]);
  const extent = evaluateRange(choice, frame);
  const [low, high] = endsOf(extent).map(known);
  return { low, high, ascending: extent.ascending };
}

function byChoices(aggregate: Aggregate): Value {
  const { frame, type, span, target, listed, others } = aggregate;
  const { machine } = frame;
  const runs = listed.flatMap((given) =>
    given.choices.flatMap((choice) => (choice.kind === 'others' ? [] : [{ given, ...choiceInterval(choice, frame) }])),
  );
  const slice = runs.find(({ given }) => given.value.type === type);
  const ascending = target?.ascending ?? slice?.ascending ?? usualBounds(type, 0, frame).ascending;
  const boundsOf = ({ low, high }: Interval): Bounds =>
    boundsFrom(machine, { left: integer(ascending ? low : high), right: integer(ascending ? high : low), ascending });
  const covered = { low: hullOf(runs.map(({ low }) => low)).low, high: hullOf(runs.map(({ high }) => high)).high };
  const bounds = others ? target! : boundsOf(covered);
  const left = constantInteger(machine, bounds.left, 'the range of an aggregate');
  const fault = (what: string, offset: number): never =>
    invalid(
      `this aggregate ${what} element ${imageOf(type.index.type, indexAt(machine.build, bounds, offset).low)}`,
      span,
    );

  const values = new Array<Value | undefined>(bounds.length).fill(undefined);
  for (const run of runs) {
    const start = Number(ascending ? run.low - left : left - run.high);
    runValues(aggregate, run.given, boundsOf(run)).forEach((value, index) => {
      const offset = start + index;
      if (offset < 0 || offset >= bounds.length) fault('goes outside its target, to', offset);
      if (values[offset]) fault('has two values for', offset);
      values[offset] = value;
    });
  }
  const rest = others && pieceOf(aggregate, others).value;
  const pieces = values.map((value, offset) => ({
    value: value ?? rest ?? fault('has no value for', offset),
    isSlice: false,
  }));
  return arrayFrom(machine.build, type, bounds, pieces);
}

/** The elements that one choice gives. */
function runValues(aggregate: Aggregate, given: ArrayElement, bounds: Bounds): Value[] {
  const { value, isSlice } = pieceOf(aggregate, given, bounds);
  if (!isSlice) return new Array<Value>(bounds.length).fill(value);
  const elements = elementsOf(aggregate.frame.machine.build, value as ArrayValue);
  if (elements.length === bounds.length) return elements;
  return invalid(`this has ${elements.length} elements, and its choice ${bounds.length}`, given.value.span);
}
