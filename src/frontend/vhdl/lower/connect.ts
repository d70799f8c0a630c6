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
  const { inner } = boundary;
  for (const generic of header.generics) {
    inner.objects.set(
      generic,
      genericValue(
        generic,
        genericMap.filter(({ object }) => object === generic),
        boundary,
      ),
    );
  }
  return header.ports.flatMap((port) =>
    connectPort(
      port,
      portMap.filter(({ object }) => object === port),
      boundary,
    ),
  );
}

function genericValue(
  generic: DataObject,
  connections: readonly Connection[],
  { outer, inner, span }: Boundary,
): Value | Place {
  const connection = connections.at(0);
  if (!connection && !generic.value) invalid(`the generic \`${generic.name}\` needs a value`, span);
  if (!connection) return elaborateObject(generic, inner, lasting);
  const { formal, actual } = connection;
  if (formal.kind !== 'object') unsupported('associating a generic in parts is', formal.span, 'give it one aggregate');
  const shape = shapeOf(generic.subtype, inner);
  inner.machine.build.span = actual.span;
  return conform(inner.machine, evaluate(actual, outer, shape), shape, `\`${generic.name}\``);
}

function connectPort(
  port: DataObject,
  connections: readonly Connection[],
  { outer, inner, span }: Boundary,
): Process[] {
  const { machine } = inner;
  const what = `\`${port.name}\``;
  const whole = connections.find(({ formal }) => formal.kind === 'object');
  const declared = shapeOf(port.subtype, inner);
  const initialOf = (shape: Shape): Value =>
    port.value ? conform(machine, evaluate(port.value, inner, shape), shape, what) : defaultValue(machine.build, shape);
  machine.build.span = whole?.actual.span ?? span;
  const signal = whole && signalIn(whole.actual, outer);
  if (signal) {
    const view = viewAs(machine, signal, declared, what);
    inner.objects.set(port, view);
    if (port.mode !== 'in') setInitial(view, initialOf(view.shape), port.value !== undefined, inner);
    return [];
  }

  if (connections.length === 0 && port.mode === 'in' && !port.value) {
    invalid(`the input ${what} is not connected, and has no default`, span);
  }
  const reads = machine.accesses.length;
  const given =
    whole && port.mode === 'in' ? conform(machine, evaluate(whole.actual, outer, declared), declared, what) : undefined;
  const fixed =
    port.mode === 'in' && machine.accesses.length === reads && (given !== undefined || connections.length === 0);
  machine.accesses.length = reads;
  const value = given ?? (port.value && initialOf(declared));
  const shape = value ? shapeAround(declared, value) : declared;
  if (!isConstrained(shape)) invalid(`${what} has no bounds, so it has to be associated whole with a signal`, span);
  inner.objects.set(
    port,
    allocateStores(
      inner,
      { ...port, fixed, initialWritten: port.value !== undefined },
      shape,
      value ?? initialOf(shape),
    ),
  );
  if (fixed) return [];
  return connections.map(({ formal, actual }) =>
    port.mode === 'in' ? copier(formal, inner, actual, outer) : copier(actual, outer, formal, inner),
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
