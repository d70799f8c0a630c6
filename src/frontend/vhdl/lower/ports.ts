import type { Builder } from '../../../ir/builder.ts';
import { isSignedType, type DataType, type Dimension, type Port } from '../../../ir/interface.ts';
import type { Node } from '../../../ir/node.ts';
import type { Store } from '../execute/cell.ts';
import type { Frame } from '../execute/frame.ts';
import { windowsOf, type Place } from '../execute/place.ts';
import { baseInterval, shapeOf } from '../execute/shapes.ts';
import type { DataObject } from '../semantics/model.ts';
import { INTEGER, LOGIC_HOME, STD_ULOGIC } from '../semantics/predefined-types.ts';
import { unsupported } from '../semantics/problems.ts';
import type { Subtype, Type } from '../semantics/types.ts';
import { extentOf } from '../values/array.ts';
import { bitCount, type ArrayShape, type RecordShape, type ScalarShape, type Shape } from '../values/shape.ts';

/** A port of the top entity, and the words that it is made of, most significant first. */
export interface TopPort {
  readonly port: Port;
  readonly stores: readonly Store[];
}

export function describePort({ name, mode, span }: DataObject, place: Place, frame: Frame): TopPort {
  const { shape } = place;
  if (mode === 'inout' || mode === 'linkage') {
    const help = 'make it `out`, which can be read too, or split it into an `in` and an `out` port';
    unsupported(`an \`${mode}\` port of the top entity is`, span, help);
  }
  const type = dataTypeOf(shape, frame, () =>
    unsupported('a port of this type is', span, 'use integers or vectors of bits'),
  );
  if (type.bits === 0) unsupported('a port with no bits is', span, 'remove it, or choose other generics');
  const signed = isSignedType(type);
  const stores = windowsOf(place)
    .map(({ cell }) => cell as Store)
    .filter((store) => bitCount(store.shape) > 0);
  return { port: { name, direction: mode === 'in' ? 'in' : 'out', type, signed, span }, stores };
}

export function inputStores(ports: readonly TopPort[]): Set<Store> {
  return new Set(ports.flatMap(({ port, stores }) => (port.direction === 'in' ? stores : [])));
}

/** Each word of an input, as bits of the port. */
export function inputWords(build: Builder, { port, stores }: TopPort): [Store, Node][] {
  const whole = build.input(port.name, port.type.bits);
  let low = whole.width;
  return stores.map((store) => {
    low -= store.wire.width;
    return [store, build.slice(whole, low, store.wire.width)];
  });
}

/** The output ports' values, in terms of their signals' wires. */
export function outputWords(build: Builder, ports: readonly TopPort[]): Map<string, Node> {
  const outputs = ports.filter(({ port }) => port.direction === 'out');
  return new Map(
    outputs.map(({ port, stores }) => [port.name, build.concat(stores.map(({ wire }) => build.read(wire)))]),
  );
}

function selectedName({ home, name }: Partial<Pick<Type, 'home' | 'name'>>): string {
  return `${home}.${name}`;
}

/** With no `use` clause, the minus of a type from a package is not visible. */
function literalText(type: Type, position: bigint): string {
  if (type.kind === 'enumeration') return `${type.home}.${type.literals[Number(position)]}`;
  return position < 0n && type !== INTEGER.type ? `${selectedName(type)}'val(${position})` : String(position);
}

function rangeText(type: Type, left: bigint, ascending: boolean, right: bigint): string {
  return `${literalText(type, left)} ${ascending ? 'to' : 'downto'} ${literalText(type, right)}`;
}

function dataTypeOf(shape: Shape, frame: Frame, refuse: () => never): DataType {
  const bits = bitCount(shape);
  if (shape.kind === 'real' || shape.type.kind === 'physical') return refuse();
  if (shape.kind === 'scalar') return scalarType(shape);
  if (shape.kind === 'array') return arrayType(shape, frame, refuse);
  const fields = shape.fields.map((field, index) => ({
    name: shape.type.fields[index].name,
    type: dataTypeOf(field, frame, refuse),
  }));
  return { kind: 'record', ...namesOf(shape, frame), bits, fields };
}

function scalarType(shape: ScalarShape): DataType {
  const { type, low, high, ascending } = shape;
  const common = { mark: selectedName(type), bits: bitCount(shape) };
  if (type === STD_ULOGIC.type) return { kind: 'logic', ...common, declaration: `${LOGIC_HOME}.std_logic` };
  const base = baseInterval(type);
  const whole = ascending && low === base.low && high === base.high;
  const declaration = whole
    ? common.mark
    : `${common.mark} range ${rangeText(type, ascending ? low : high, ascending, ascending ? high : low)}`;
  if (type.kind !== 'enumeration') return { kind: 'integer', ...common, declaration, low, high };
  return { kind: 'enumeration', ...common, declaration, literals: type.literals, low: Number(low), high: Number(high) };
}

function arrayType(shape: ArrayShape, frame: Frame, refuse: () => never): DataType {
  const { rows, element } = rowsOf(shape);
  const dimensions = rows.map(({ type: { index }, bounds }): Dimension => {
    const { left, right } = extentOf(frame.machine.build, bounds!);
    return {
      left: Number(left.low),
      right: Number(right.low),
      index: scalarType({ kind: 'scalar', type: index.type, ...baseInterval(index.type), ascending: true }),
    };
  });
  const elementType = dataTypeOf(element, frame, refuse);
  return { kind: 'array', ...namesOf(shape, frame), bits: bitCount(shape), dimensions, element: elementType };
}

/** One shape for each dimension, and that of the elements. */
function rowsOf(shape: ArrayShape): { rows: ArrayShape[]; element: Shape } {
  const rows = [shape];
  while (rows.length < shape.type.dimensions) rows.push(rows.at(-1)!.element as ArrayShape);
  return { rows, element: rows.at(-1)!.element };
}

function namesOf(shape: ArrayShape | RecordShape, frame: Frame): Pick<DataType, 'mark' | 'declaration'> {
  const named: Subtype = (shape.kind === 'array' && shape.mark) || { type: shape.type, constraints: [] };
  const mark = selectedName(named.name ? named : shape.type);
  return { mark, declaration: mark + constraintText(shapeOf(named, frame), shape, frame.machine.build) };
}

/** The bounds that `declared` leaves open, at any depth, as `actual` has them. */
function constraintText(declared: Shape, actual: Shape, build: Builder): string {
  if (declared.kind === 'record') {
    const open = declared.fields.flatMap((field, index) => {
      const text = constraintText(field, (actual as RecordShape).fields[index], build);
      return text ? declared.type.fields[index].name + text : [];
    });
    return open.length > 0 ? `(${open.join(', ')})` : '';
  }
  if (declared.kind !== 'array') return '';
  const { rows, element } = rowsOf(actual as ArrayShape);
  const inner = constraintText(rowsOf(declared).element, element, build);
  if (declared.bounds) return inner && `(open)${inner}`;
  const ranges = rows.map(({ type, bounds }) => {
    const { left, right, ascending } = extentOf(build, bounds!);
    return rangeText(type.index.type, left.low, ascending, right.low);
  });
  return `(${ranges.join(', ')})${inner}`;
}
