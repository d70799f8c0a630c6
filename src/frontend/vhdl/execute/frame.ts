import type { DataObject } from '../semantics/model.ts';
import type { Subtype } from '../semantics/types.ts';
import type { Shape } from '../values/shape.ts';
import type { Value } from '../values/value.ts';
import type { Machine } from './machine.ts';
import type { Place } from './place.ts';

/** One call of a subprogram. `return` jumps to it. */
export interface Activation {
  readonly resultShape?: Shape;
  readonly born: number;
  result?: Value | Place;
}

/**
 * What the declarations of one instance, process or call stand for. A callee's frame hangs from its caller's: names
 * are already resolved, so the nearest binding of a declaration is the right one.
 */
export class Frame {
  readonly objects = new Map<DataObject, Value | Place>();
  readonly shapes = new Map<Subtype, Shape>();
  readonly root: Frame;

  constructor(
    readonly machine: Machine,
    private readonly parent?: Frame,
    /** The labels of the instances around, each with `_` after it, to name hardware by. */
    readonly path: string = parent?.path ?? '',
    readonly activation: Activation | undefined = parent?.activation,
  ) {
    this.root = parent?.root ?? this;
  }

  child(label?: string): Frame {
    return new Frame(this.machine, this, label === undefined ? this.path : `${this.path}${label}_`);
  }

  objectOf(object: DataObject): Value | Place | undefined {
    return this.objects.get(object) ?? this.parent?.objectOf(object);
  }

  shapeOf(subtype: Subtype): Shape | undefined {
    return this.shapes.get(subtype) ?? this.parent?.shapeOf(subtype);
  }
}
