import { sumBy } from '../../../support/collections.ts';
import type { ArrayElement, Choice, ExpressionOf } from '../semantics/model.ts';
import { LOGIC_LEVELS, STD_ULOGIC } from '../semantics/predefined-types.ts';
import { invalid } from '../semantics/problems.ts';
import type { ArrayType } from '../semantics/types.ts';
import { arrayFrom, boundsFrom, elementsOf, pieceLength, type Piece } from '../values/array.ts';
import type { Interval } from '../values/integer.ts';
import { constantInteger, lengthFrom } from '../values/operations.ts';
import {
  conform,
  imageOf,
  isConstrained,
  isLeafShape,
  shapeAround,
  valueAt,
  type ArrayShape,
  type RecordShape,
  type ScalarShape,
  type Shape,
} from '../values/shape.ts';
import { integer, vector, type ArrayValue, type Bounds, type Value, type Word } from '../values/value.ts';
import { repeatBit, wordFrom } from '../values/word.ts';
import { evaluate } from './evaluate.ts';
import type { Frame } from './frame.ts';
import { evaluatePosition, evaluateRange, shapeOf } from './shapes.ts';

// The expressions that put a composite together.

/** Without a context, an array starts at the left of its index subtype. */
function usualBounds(type: ArrayType, length: number, frame: Frame, context?: ArrayShape): Bounds {
  if (context?.bounds?.length === length) return context.bounds;
  const { low, high, ascending } = shapeOf(type.index, frame) as ScalarShape;
  return { left: integer(ascending ? low : high), ascending, length: lengthFrom(frame.machine, integer(length)) };
}

export function stringValue({ positions, type }: ExpressionOf<'string'>, frame: Frame, context?: ArrayShape): Value {
  const { machine } = frame;
  const array = type as ArrayType;
  const bounds = usualBounds(array, positions.length, frame, context);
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

export function arrayAggregate(
  { elements, type, span }: ExpressionOf<'array'>,
  frame: Frame,
  context?: ArrayShape,
): Value {
  const { machine } = frame;
  const array = type as ArrayType;
  let element = context?.element ?? shapeOf(array.element, frame);
  const pieceOf = ({ value: expression }: ArrayElement, slice?: Bounds): Piece => {
    if (expression.type === type) {
      return {
        value: evaluate(expression, frame, slice && { kind: 'array', type: array, bounds: slice, element }),
        isSlice: true,
      };
    }
    const value = evaluate(expression, frame, element);
    machine.build.span = expression.span;
    if (!isConstrained(element)) element = shapeAround(element, value);
    return { value: conform(machine, value, element, 'an element'), isSlice: false };
  };
  const others = elements.find(({ choices }) => choices.some(({ kind }) => kind === 'others'));
  const listed = elements.filter((given) => given !== others);
  const full =
    others &&
    (context?.bounds ??
      invalid('`others` needs a target whose bounds are known', span, 'give the range, as in `(7 downto 0 => ...)`'));
  if (listed.some(({ choices }) => choices.length > 0)) {
    return byChoices(listed, others, pieceOf, array, frame, context);
  }

  const pieces = listed.map((given) => pieceOf(given));
  const length = sumBy(pieces, pieceLength);
  if (!full) return arrayFrom(machine.build, array, usualBounds(array, length, frame, context), pieces);
  if (length > full.length) invalid(`this has ${length} elements, and its target ${full.length}`, span);
  const { value } = pieceOf(others);
  const count = full.length - length;
  const isWord = isLeafShape({ kind: 'array', type: array, element });
  const rest = isWord
    ? [{ value: vector(repeatBit(machine.build, value as Word, count)), isSlice: true }]
    : new Array<Piece>(count).fill({ value, isSlice: false });
  return arrayFrom(machine.build, array, full, [...pieces, ...rest]);
}

/** The positions that a choice other than `others` stands for. */
export function choiceInterval(
  choice: Exclude<Choice, { kind: 'others' }>,
  frame: Frame,
): Interval & { ascending?: boolean } {
  const { machine } = frame;
  if (choice.kind === 'value') {
    const position = constantInteger(machine, evaluatePosition(choice.value, frame), 'a choice');
    return { low: position, high: position };
  }
  const { left, right, ascending } = evaluateRange(choice, frame);
  const [low, high] = (ascending ? [left, right] : [right, left]).map((bound) =>
    constantInteger(machine, bound, 'a choice'),
  );
  return { low, high, ascending };
}

function byChoices(
  listed: readonly ArrayElement[],
  others: ArrayElement | undefined,
  pieceOf: (element: ArrayElement, slice?: Bounds) => Piece,
  type: ArrayType,
  frame: Frame,
  context?: ArrayShape,
): Value {
  const { machine } = frame;
  const { build } = machine;
  const { span } = build;
  const runs = listed.flatMap((element) =>
    element.choices.flatMap((choice) =>
      choice.kind === 'others' ? [] : [{ element, ...choiceInterval(choice, frame) }],
    ),
  );
  const sliceRun = runs.find(({ element }) => element.value.type === type);
  const ascending = context?.bounds?.ascending ?? sliceRun?.ascending ?? usualBounds(type, 0, frame).ascending;
  const extent = (low: bigint, high: bigint): Bounds =>
    boundsFrom(machine, { left: integer(ascending ? low : high), right: integer(ascending ? high : low), ascending });
  const bounds = others
    ? context!.bounds!
    : extent(
        runs.reduce((least, { low }) => (low < least ? low : least), runs[0].low),
        runs.reduce((most, { high }) => (high > most ? high : most), runs[0].high),
      );
  const left = constantInteger(machine, bounds.left, 'the range of an aggregate');
  const indexOf = (offset: number): string => imageOf(type.index.type, left + BigInt(ascending ? offset : -offset));
  const values = new Array<Value | undefined>(bounds.length).fill(undefined);
  for (const { element, low, high } of runs) {
    const run = extent(low, high);
    const start = Number(ascending ? low - left : left - high);
    if (run.length > 0 && (start < 0 || start + run.length > bounds.length)) {
      invalid(`this aggregate has a choice outside the range of its target`, span);
    }
    const { value, isSlice } = pieceOf(element, run);
    const slice = isSlice ? elementsOf(build, value as ArrayValue) : undefined;
    if (slice && slice.length !== run.length) {
      invalid(`this has ${slice.length} elements, and its choice ${run.length}`, element.value.span);
    }
    for (let offset = 0; offset < run.length; offset++) {
      if (values[start + offset]) invalid(`this aggregate gives element ${indexOf(start + offset)} twice`, span);
      values[start + offset] = slice?.[offset] ?? value;
    }
  }
  const rest = others && pieceOf(others).value;
  const pieces = values.map((value, offset) => ({
    value: value ?? rest ?? invalid(`this aggregate has no value for element ${indexOf(offset)}`, span),
    isSlice: false,
  }));
  return arrayFrom(build, type, bounds, pieces);
}
