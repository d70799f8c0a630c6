import { Failure } from '../../../support/diagnostic.ts';
import { exceeded, LIMITS } from '../../../support/limits.ts';
import type { DataObject, Declaration } from '../semantics/model.ts';
import { invalid } from '../semantics/problems.ts';
import { isScalar } from '../semantics/types.ts';
import { fromBits, isWithin } from '../values/integer.ts';
import {
  bitCount,
  checkSize,
  conform,
  defaultValue,
  isConstrained,
  shapeAround,
  storedLeaf,
  type Shape,
} from '../values/shape.ts';
import type { Leaf, Value } from '../values/value.ts';
import type { Store } from './cell.ts';
import { evaluate, reference } from './evaluate.ts';
import type { Frame } from './frame.ts';
import type { Machine } from './machine.ts';
import { allocate, allocateLocal, isPlace, viewAs, type Place } from './place.ts';
import { elaborateSubtype, shapeOf } from './shapes.ts';

/** Gives an object what it stands for, from its shape and its initial value. */
export type Allocator = (object: DataObject, shape: Shape, value: Value, frame: Frame) => Value | Place;

/** For a subprogram's objects, which end with the call. */
export const local: Allocator = (object, shape, value, { machine }) =>
  object.class === 'constant' ? value : allocateLocal(shape, object.name, value, machine.flow.now, object.span);

/** For the objects of packages, architectures and processes. */
export const lasting: Allocator = (object, shape, value, frame) => {
  if (object.class === 'constant') return value;
  const fixed = !object.assigned && !object.mode && !object.global;
  return allocateStores(frame, { ...object, initialWritten: object.value !== undefined, fixed }, shape, value);
};

export interface Storage extends Pick<DataObject, 'name' | 'span' | 'class'> {
  readonly initialWritten?: boolean;
  /** Nothing assigns it, so it reads as its initial value. */
  readonly fixed?: boolean;
}

export function allocateStores({ machine, path }: Frame, storage: Storage, shape: Shape, value: Value): Place {
  const { span, initialWritten = false, fixed } = storage;
  return allocate(shape, path + storage.name, value, (leafShape, name, leaf) => {
    const store = (role: Store['role'], signal?: Store): Store => {
      const wire = { name, span, width: Math.max(1, bitCount(leafShape)) };
      const unknown = !fixed && bitCount(leafShape) > 0;
      return {
        name,
        span,
        shape: leafShape,
        born: 0,
        role,
        wire,
        signal,
        initial: leaf!,
        initialWritten,
        value: unknown ? placeholder(machine, wire, leafShape) : leaf,
      };
    };
    const made = store(storage.class === 'signal' ? 'signal' : 'variable');
    if (made.role === 'signal') made.driver = store('driver', made);
    if (machine.stores.push(made) > LIMITS.designSize) exceeded('designSize', 'words in a design', span);
    return made;
  });
}

function placeholder({ build, logic }: Machine, wire: Store['wire'], shape: Shape): Leaf {
  const bits = build.read(wire);
  const leaf = storedLeaf(bits, shape);
  if (leaf.kind === 'integer') logic.domains.set(bits, isWithin(build, fromBits(build, bits, leaf.low < 0n), leaf));
  return leaf;
}

export function elaborateDeclarations(declarations: readonly Declaration[], frame: Frame, allocator: Allocator): void {
  for (const declaration of declarations) {
    if (declaration.kind === 'unsupported') throw new Failure('input', [declaration.refusal]);
    if (declaration.kind === 'type') {
      frame.shapes.set(declaration.subtype, elaborateSubtype(declaration.subtype, frame));
    } else frame.objects.set(declaration, elaborateObject(declaration, frame, allocator));
  }
}

export function elaborateObject(object: DataObject, frame: Frame, allocator: Allocator): Value | Place {
  const { machine } = frame;
  const { build } = machine;
  const what = `\`${object.name}\``;
  build.span = object.span ?? build.span;
  const declared = shapeOf(object.subtype, frame);
  if (object.aliased) {
    const named = reference(object.aliased, frame);
    if (isScalar(declared.type) || !(object.subtype.parent ?? object.subtype.like ?? object.subtype.name)) return named;
    return isPlace(named) ? viewAs(machine, named, declared, what) : conform(machine, named, declared, what);
  }
  if (object.class === 'constant' && !object.value) {
    invalid(`${what} has no value`, object.span, 'add the file with the body of its package');
  }
  if (!object.value && !isConstrained(declared)) {
    const help = object.mode
      ? 'give them, or instantiate this entity in a top entity that does'
      : 'give them as in `(7 downto 0)`';
    invalid(`${what} needs bounds`, object.span, help);
  }
  checkSize(machine, declared);
  if (!object.value) return allocator(object, declared, defaultValue(build, declared), frame);
  const value = evaluate(object.value, frame, declared);
  build.span = object.value.span;
  return allocator(object, shapeAround(declared, value), conform(machine, value, declared, what), frame);
}
