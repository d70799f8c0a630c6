import type { Builder } from '../../../ir/builder.ts';
import type { Node } from '../../../ir/node.ts';
import type { Span } from '../../../support/source.ts';
import { elementAt, isSelected, pickValue, type Location } from '../values/array.ts';
import { byPriority, mergeLeaves } from '../values/merge.ts';
import { mismatch } from '../values/operations.ts';
import {
  bitCount,
  composeValue,
  conform,
  defaultValue,
  isLeafShape,
  partShapes,
  type ArrayShape,
  type RecordShape,
  type Shape,
} from '../values/shape.ts';
import {
  partsOf,
  vector,
  type Bit,
  type Bounds,
  type Composite,
  type Integer,
  type Leaf,
  type Value,
  type Vector,
  type Word,
} from '../values/value.ts';
import { hardwareBits, splice, subword } from '../values/word.ts';
import { isStore, type Bits, type Cell, type Store } from './cell.ts';
import type { Machine } from './machine.ts';

/** What the name of a variable or a signal, or of a part of one, refers to. */
export type Place = Window | Group | Choice;

/** A cell; or, if that holds a vector, its elements from `offset` on. */
export interface Window {
  readonly kind: 'window';
  readonly shape: Shape;
  readonly cell: Cell;
  readonly offset: number;
}

interface Group {
  readonly kind: 'group';
  readonly shape: ArrayShape | RecordShape;
  readonly parts: readonly Place[];
}

/** A part that a variable index chooses. */
interface Choice {
  readonly kind: 'choice';
  readonly shape: Shape;
  readonly selector: Integer;
  readonly ways: readonly Place[];
}

export function isPlace(thing: Place | Value): thing is Place {
  return 'shape' in thing;
}

/** Makes a cell for each word of an object, named like `taps_3` and `pixel_red`. */
export function allocate(
  shape: Shape,
  name: string,
  value: Value | undefined,
  makeCell: (shape: Shape, name: string, value?: Leaf) => Cell,
): Place {
  if (isLeafShape(shape)) {
    return { kind: 'window', shape, cell: makeCell(shape, name, value as Leaf | undefined), offset: 0 };
  }
  const group = shape as ArrayShape | RecordShape;
  const suffix = (part: number): string => {
    if (group.kind === 'record') return group.type.fields[part].name;
    const { left, ascending } = group.bounds!;
    return String(left.low + BigInt(ascending ? part : -part)).replace('-', 'm');
  };
  const values = value && partsOf(value as Composite);
  const parts = partShapes(group).map((part, index) =>
    allocate(part, `${name}_${suffix(index)}`, values?.[index], makeCell),
  );
  return { kind: 'group', shape: group, parts };
}

export function allocateLocal(shape: Shape, name: string, value: Value | undefined, born: number, span?: Span): Place {
  return allocate(shape, name, value, (leafShape, leafName, leaf) => ({
    name: leafName,
    span,
    shape: leafShape,
    born,
    value: leaf,
  }));
}

function choiceOf(selector: Integer, ways: readonly Place[]): Place {
  return selector.node ? { kind: 'choice', shape: ways[0].shape, selector, ways } : ways[Number(selector.low)];
}

function throughChoices(place: Place, part: (place: Window | Group) => Place): Place {
  if (place.kind !== 'choice') return part(place);
  const ways = place.ways.map((way) => throughChoices(way, part));
  return choiceOf(place.selector, ways);
}

export function fieldPlace(record: Place, field: number): Place {
  return throughChoices(record, (group) => (group as Group).parts[field]);
}

/** An element of an array, or with `bounds` a slice of it. */
export function placeAt(array: Place, { selector, offsets }: Location, bounds?: Bounds): Place {
  const shape = bounds ? { ...(array.shape as ArrayShape), bounds } : (array.shape as ArrayShape).element;
  const partAt = (whole: Window | Group, offset: number): Place => {
    if (whole.kind === 'window') return { ...whole, shape, offset: whole.offset + offset };
    if (!bounds) return whole.parts[offset];
    return { kind: 'group', shape: shape as ArrayShape, parts: whole.parts.slice(offset, offset + bounds.length) };
  };
  return throughChoices(array, (whole) => {
    const ways = offsets.map((offset) => partAt(whole, offset));
    return choiceOf(selector, ways);
  });
}

/** The same storage under another subtype, as an alias, a port or a parameter sees it. */
export function viewAs(machine: Machine, place: Place, shape: Shape, what: string): Place {
  return throughChoices(place, (own) => {
    const seen = shape.kind === 'array' ? boundedLike(machine, shape, own.shape as ArrayShape, what) : shape;
    if (own.kind === 'window') return { ...own, shape: seen };
    const group = seen as Group['shape'];
    const parts = partShapes(group).map((partShape, index) => viewAs(machine, own.parts[index], partShape, what));
    const shapes = parts.map((part) => part.shape);
    if (group.kind === 'record') return { kind: 'group', parts, shape: { ...group, fields: shapes } };
    return { kind: 'group', parts, shape: { ...group, element: shapes.at(0) ?? group.element } };
  });
}

function boundedLike(machine: Machine, shape: ArrayShape, actual: ArrayShape, what: string): ArrayShape {
  const { length } = actual.bounds!;
  if (!shape.bounds) return { ...shape, bounds: actual.bounds };
  if (shape.bounds.length === length) return shape;
  return mismatch(machine, `${what} has ${shape.bounds.length} elements, and this has ${length}`);
}

/** Every window that the place may be, leftmost first. */
export function windowsOf(place: Place): Window[] {
  return place.kind === 'window' ? [place] : (place.kind === 'group' ? place.parts : place.ways).flatMap(windowsOf);
}

export function isFixed(place: Place): boolean {
  return place.kind === 'window' || (place.kind === 'group' && place.parts.every(isFixed));
}

function bitsIn(cell: Cell, { shape, offset }: Window): Bits | undefined {
  if (!isStore(cell)) return undefined;
  const width = cell.shape.kind === 'array' ? bitCount(shape) : cell.wire.width;
  return width === 0 ? undefined : { store: cell, low: cell.wire.width - offset - width, width };
}

function wireBits({ build }: Machine, { low, width }: Bits, { wire }: Store): Node {
  return build.slice(build.read(wire), low, width);
}

export function bitsOfPlace(place: Place): Bits[] {
  return windowsOf(place).flatMap((window) => bitsIn(window.cell, window) ?? []);
}

export function read(machine: Machine, place: Place): Value {
  if (place.kind === 'window') return readWindow(machine, place);
  const values = (place.kind === 'group' ? place.parts : place.ways).map((inner) => read(machine, inner));
  return place.kind === 'group' ? composeValue(place.shape, values) : pickValue(machine, place.selector, values);
}

function readWindow(machine: Machine, window: Window): Value {
  const { build } = machine;
  const { cell, shape } = window;
  const bits = bitsIn(cell, window);
  if (bits) machine.log(bits, machine.flow.predicate);
  const part = partOf(build, isStore(cell) && !machine.events ? cell.initial : contentOf(build, cell), window);
  return part.kind === 'integer' && shape !== cell.shape ? conform(machine, part, shape, `\`${cell.name}\``) : part;
}

function contentOf(build: Builder, cell: Cell): Leaf {
  return cell.value ?? (defaultValue(build, cell.shape) as Leaf);
}

/** What a window shows of its cell's content. */
function partOf(build: Builder, content: Leaf, { shape, offset }: Window): Leaf {
  if (content.kind !== 'vector') return content;
  if (shape.kind === 'array') return vector(subword(build, content, offset, shape.bounds!.length), shape.bounds);
  return elementAt(build, content, offset) as Bit;
}

/** The value has the place's subtype already. With a `condition`, it is written only if that holds. */
export function write(machine: Machine, place: Place, value: Value, condition?: Node): void {
  const { build } = machine;
  if (place.kind === 'window') return writeWindow(machine, place, value as Leaf, condition);
  if (place.kind === 'group') {
    machine.spend(place.parts.length);
    return place.parts.forEach((part, index) => write(machine, part, partsOf(value as Composite)[index], condition));
  }
  place.ways.forEach((way, index) => {
    const selected = isSelected(build, place.selector, index);
    if (selected.kind !== 'constant' || selected.value) {
      write(machine, way, value, condition ? build.and(condition, selected) : selected);
    }
  });
}

function writeWindow(machine: Machine, window: Window, given: Leaf, condition?: Node): void {
  const { build, flow } = machine;
  const cell = (isStore(window.cell) && window.cell.driver) || window.cell;
  const isNarrowed = given.kind === 'integer' && window.shape !== cell.shape;
  let leaf = isNarrowed ? (conform(machine, given, cell.shape, `\`${cell.name}\``) as Leaf) : given;
  // `when others => 'Z'` is a common way to fill a case that hardware does not have.
  if (isFloating(leaf) && !machine.logic.canHold(flow.predicate)) leaf = { ...leaf, levels: undefined };
  const bits = bitsIn(cell, window);
  if (bits) leaf = logWrite(machine, bits, leaf, condition);
  if (condition && cell.value) {
    leaf = mergeLeaves(machine, [leaf, partOf(build, cell.value, window)], byPriority(build, [condition]));
  }
  if (cell.shape.kind === 'array') {
    leaf = vector(splice(build, contentOf(build, cell) as Vector, window.offset, leaf as Word), cell.shape.bounds);
  }
  if (leaf.kind !== 'real' && leaf.node && leaf.node.operands.length > 0) leaf.node.name ??= cell.name;
  flow.set(cell, leaf);
}

function isFloating(leaf: Leaf): leaf is Bit | Vector {
  return 'levels' in leaf && leaf.levels?.includes('Z') === true;
}

/** Records a write to a store, and gives the value as the store takes it. */
function logWrite(machine: Machine, bits: Bits, leaf: Leaf, condition?: Node): Leaf {
  const { build, flow } = machine;
  const { signal } = bits.store;
  const keeps = signal && leaf.kind !== 'real' && leaf.node === wireBits(machine, bits, signal);
  const floats = signal && isFloating(leaf);
  let written = leaf;
  if (keeps) written = { ...leaf, node: wireBits(machine, bits, bits.store), affine: undefined } as Leaf;
  else if (floats) written = { ...leaf, levels: undefined };
  else if (signal && 'levels' in leaf) written = { ...leaf, node: hardwareBits(machine, leaf)!, levels: undefined };
  const when = condition ? build.and(flow.predicate, condition) : flow.predicate;
  machine.log(bits, when, written, keeps, floats);
  return written;
}
