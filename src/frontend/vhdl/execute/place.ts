import type { Node } from '../../../ir/node.ts';
import type { Span } from '../../../support/source.ts';
import { invalid } from '../semantics/problems.ts';
import { isSelected, pickValue, type Location } from '../values/array.ts';
import { byPriority, mergeLeaves } from '../values/merge.ts';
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
import { hardwareBits, lengthOf, splice, subword } from '../values/word.ts';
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
  return place.kind === 'choice'
    ? choiceOf(
        place.selector,
        place.ways.map((way) => throughChoices(way, part)),
      )
    : part(place);
}

export function fieldPlace(record: Place, field: number): Place {
  return throughChoices(record, (group) => (group as Group).parts[field]);
}

/** An element of an array, or with `bounds` a slice of it. */
export function placeAt(array: Place, { selector, offsets }: Location, bounds?: Bounds): Place {
  const shape = bounds ? { ...(array.shape as ArrayShape), bounds } : (array.shape as ArrayShape).element;
  const partAt = (whole: Window | Group, offset: number): Place => {
    if (whole.kind === 'window') return { ...whole, shape, offset: whole.offset + offset };
    return bounds
      ? { kind: 'group', shape: shape as ArrayShape, parts: whole.parts.slice(offset, offset + bounds.length) }
      : whole.parts[offset];
  };
  return throughChoices(array, (whole) =>
    choiceOf(
      selector,
      offsets.map((offset) => partAt(whole, offset)),
    ),
  );
}

/** The same storage under another subtype, as an alias, a port or a parameter sees it. */
export function viewAs(machine: Machine, place: Place, shape: Shape, what: string): Place {
  return throughChoices(place, (part) => {
    let seen = shape;
    if (shape.kind === 'array') {
      const own = (part.shape as ArrayShape).bounds!;
      const bounds = shape.bounds ?? own;
      if (bounds.length !== own.length) {
        invalid(`${what} has ${bounds.length} elements, and this has ${own.length}`, machine.build.span);
      }
      seen = { ...shape, bounds };
    }
    if (part.kind === 'window') return { ...part, shape: seen };
    const shapes = partShapes(seen as Group['shape']);
    const parts = part.parts.map((inner, index) => viewAs(machine, inner, shapes[index], what));
    const group = seen as Group['shape'];
    return {
      kind: 'group',
      parts,
      shape:
        group.kind === 'array'
          ? { ...group, element: parts.at(0)?.shape ?? group.element }
          : { ...group, fields: parts.map((inner) => inner.shape) },
    };
  });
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
  if (place.kind === 'choice') {
    return pickValue(
      machine,
      place.selector,
      place.ways.map((way) => read(machine, way)),
    );
  }
  if (place.kind === 'group') {
    return composeValue(
      place.shape,
      place.parts.map((part) => read(machine, part)),
    );
  }
  const { build } = machine;
  const { cell, shape, offset } = place;
  const bits = bitsIn(cell, place);
  if (bits) machine.accesses.push({ ...bits, when: machine.flow.predicate, span: build.span });
  const value =
    (isStore(cell) && !machine.events ? cell.initial : cell.value) ?? (defaultValue(build, cell.shape) as Leaf);
  if (value.kind !== 'vector') return shape === cell.shape ? value : conform(machine, value, shape, `\`${cell.name}\``);
  if (shape.kind === 'array') return vector(subword(build, value, offset, shape.bounds!.length), shape.bounds);
  return { kind: 'bit', ...subword(build, value, offset, 1) } as Bit;
}

/** The value has the place's subtype already. With a `condition`, it is written only if that holds. */
export function write(machine: Machine, place: Place, value: Value, condition?: Node): void {
  const { build } = machine;
  if (place.kind === 'window') return writeWindow(machine, place, value as Leaf, condition);
  if (place.kind === 'group') {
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
  let leaf =
    window.shape === cell.shape || given.kind !== 'integer'
      ? given
      : (conform(machine, given, cell.shape, `\`${cell.name}\``) as Leaf);
  if (cell !== window.cell && 'levels' in leaf && leaf.levels) {
    leaf = { ...leaf, node: hardwareBits(machine, leaf)!, levels: undefined };
  }
  const bits = bitsIn(cell, window);
  const keeps = bits?.store.signal && leaf.kind !== 'real' && leaf.node === wireBits(machine, bits, bits.store.signal);
  if (keeps) leaf = { ...leaf, node: wireBits(machine, bits, bits.store), affine: undefined } as Leaf;
  if (bits) {
    machine.accesses.push({
      keeps,
      ...bits,
      when: condition ? build.and(flow.predicate, condition) : flow.predicate,
      span: build.span,
      written: leaf,
    });
  }
  const whole = cell.shape.kind === 'array' ? ((cell.value ?? defaultValue(build, cell.shape)) as Vector) : undefined;
  const length = whole ? lengthOf(leaf as Word) : 0;
  if (condition && cell.value) {
    const old = whole
      ? ({ ...leaf, levels: undefined, ...subword(build, whole, window.offset, length) } as Leaf)
      : cell.value;
    leaf = mergeLeaves(machine, [leaf, old], byPriority(build, [condition]));
  }
  if (whole) leaf = vector(splice(build, whole, window.offset, leaf as Word), whole.bounds);
  if (leaf.kind !== 'real' && leaf.node && leaf.node.operands.length > 0) leaf.node.name ??= cell.name;
  flow.set(cell, leaf);
}
