import { groupBy } from '../../../support/collections.ts';
import type { Span } from '../../../support/source.ts';
import type { Store } from '../execute/cell.ts';
import { allocateStores, elaborateObject, lasting } from '../execute/declarations.ts';
import { evaluate, reference } from '../execute/evaluate.ts';
import type { Frame } from '../execute/frame.ts';
import { isFixed, isPlace, viewAs, windowsOf, type Place } from '../execute/place.ts';
import { shapeOf } from '../execute/shapes.ts';
import {
  nameOf,
  rootOf,
  type Connection,
  type DataObject,
  type Expression,
  type Header,
  type Maps,
} from '../semantics/model.ts';
import { invalid, unsupported } from '../semantics/problems.ts';
import { narrow } from '../values/integer.ts';
import { conform, defaultValue, isConstrained, shapeAround, type ScalarShape, type Shape } from '../values/shape.ts';
import { leavesOf, vector, type Value, type Word } from '../values/value.ts';
import { splice } from '../values/word.ts';
import type { Process } from './process.ts';

/** The two sides of a generic map and a port map. */
export interface Boundary {
  readonly outer: Frame;
  readonly inner: Frame;
  readonly span: Span;
}

/**
 * Binds generics and ports in the inner frame. A port that is associated whole with a signal becomes another name for
 * it. Any other gets a signal of its own, and the processes that are returned copy to or from that.
 */
export function connect(header: Header, { genericMap, portMap }: Maps, boundary: Boundary): Process[] {
  const connections = groupBy([...genericMap, ...portMap], ({ object }) => object);
  for (const generic of header.generics) {
    boundary.inner.objects.set(generic, genericValue(generic, connections.get(generic)?.[0], boundary));
  }
  return header.ports.flatMap((port) => connectPort(port, connections.get(port) ?? [], boundary));
}

function genericValue(
  generic: DataObject,
  connection: Connection | undefined,
  { outer, inner, span }: Boundary,
): Value | Place {
  if (!connection && !generic.value) invalid(`the generic \`${generic.name}\` needs a value`, span);
  if (!connection) return elaborateObject(generic, inner, lasting);
  const { formal, actual } = connection;
  if (formal.kind !== 'object') unsupported('associating a generic in parts is', formal.span, 'give it one aggregate');
  return valueFor(generic, shapeOf(generic.subtype, inner), actual, outer);
}

function valueFor({ name }: DataObject, shape: Shape, expression: Expression, frame: Frame): Value {
  frame.machine.build.span = expression.span;
  return conform(frame.machine, evaluate(expression, frame, shape), shape, `\`${name}\``);
}

function connectPort(port: DataObject, connections: readonly Connection[], boundary: Boundary): Process[] {
  const { outer, inner } = boundary;
  const { machine } = inner;
  const whole = connections.find(({ formal }) => formal.kind === 'object');
  const signal = whole && signalIn(whole.actual, outer);
  if (!signal) return giveOwnSignal(port, connections, boundary);
  machine.build.span = whole.actual.span;
  const view = viewAs(machine, signal, shapeOf(port.subtype, inner), `\`${port.name}\``);
  inner.objects.set(port, view);
  if (port.mode === 'in') return [];
  const initial = port.value ? valueFor(port, view.shape, port.value, inner) : defaultValue(machine.build, view.shape);
  setInitial(view, initial, port.value !== undefined, inner);
  return [];
}

function giveOwnSignal(
  port: DataObject,
  connections: readonly Connection[],
  { outer, inner, span }: Boundary,
): Process[] {
  const { build, accesses } = inner.machine;
  const isInput = port.mode === 'in';
  const open = connections.length === 0;
  if (isInput && open && !port.value) invalid(`the input \`${port.name}\` is not connected, and has no default`, span);
  const declared = shapeOf(port.subtype, inner);
  const actual = isInput ? connections.find(({ formal }) => formal.kind === 'object')?.actual : undefined;
  const reads = accesses.length;
  const value = actual
    ? valueFor(port, declared, actual, outer)
    : port.value && valueFor(port, declared, port.value, inner);
  const readsSignals = accesses.splice(reads).length > 0;
  const shape = value ? shapeAround(declared, value) : declared;
  if (!isConstrained(shape)) {
    invalid(`\`${port.name}\` has no bounds, so it has to be associated whole with a signal`, span);
  }
  const fixed = isInput && (open || (actual !== undefined && !readsSignals));
  const storage = { ...port, fixed, initialWritten: port.value !== undefined };
  inner.objects.set(port, allocateStores(inner, storage, shape, value ?? defaultValue(build, shape)));
  if (fixed) return [];
  return connections.map(({ formal, actual }) =>
    isInput ? copier(formal, inner, actual, outer) : copier(actual, outer, formal, inner),
  );
}

/** The signal that an actual names, also through a conversion that only renames a vector's type. */
function signalIn(actual: Expression, frame: Frame): Place | undefined {
  const renames = actual.kind === 'conversion' && actual.type.kind === 'array';
  const name = renames ? actual.operand : actual;
  const named = rootOf(name)?.class === 'signal' ? reference(name, frame) : undefined;
  return named && isPlace(named) && isFixed(named) ? named : undefined;
}

function copier(target: Expression, targetFrame: Frame, value: Expression, valueFrame: Frame): Process {
  const { span, type } = target;
  const root =
    rootOf(target) ??
    unsupported('a conversion on this side of the association is', span, 'convert in a signal assignment');
  const alias: DataObject = { kind: 'object', class: 'signal', name: root.name, subtype: { type, constraints: [] } };
  const frame = valueFrame.child();
  frame.objects.set(alias, reference(target, targetFrame));
  return {
    span,
    frame,
    sensitivity: 'all',
    statements: [{ kind: 'assign', target: nameOf(alias, span), value, span }],
  };
}

/** A signal starts at the default of the port that drives it. */
function setInitial(place: Place, value: Value, written: boolean, { machine: { build } }: Frame): void {
  const leaves = leavesOf(value);
  windowsOf(place).forEach(({ cell, offset }, index) => {
    const store = cell as Store;
    const [old, leaf] = [store.initial, leaves[index]];
    store.initialWritten = written;
    if (old.kind === 'vector') store.initial = vector(splice(build, old, offset, leaf as Word), old.bounds);
    else store.initial = leaf.kind === 'integer' ? narrow(build, leaf, store.shape as ScalarShape) : leaf;
  });
}
