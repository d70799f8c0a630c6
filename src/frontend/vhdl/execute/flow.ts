import type { Node } from '../../../ir/node.ts';
import { byPriority, mergeLeaves, type Chooser } from '../values/merge.ts';
import type { Operations } from '../values/operations.ts';
import type { Leaf } from '../values/value.ts';
import type { Cell } from './cell.ts';

/** The cells that some statements changed, with their new values. */
export type Changes = Map<Cell, Leaf | undefined>;

export interface Arm {
  readonly condition: Node;
  run(): void;
}

/** The body of a loop that stays in the graph. A jump cannot cross it, so `escape` passes it on after the loop. */
export interface Barrier {
  escape(target: object): void;
}

interface Opening {
  /** Where the statements inside are executed at all. */
  readonly condition?: Node;
  /** What jumps to the end of these statements name. */
  readonly target?: object;
  readonly barrier?: Barrier;
}

interface Layer extends Opening {
  readonly serial: number;
  /** The values that cells had when the layer opened, for those changed since. */
  readonly saved: Changes;
  readonly arrivals: { readonly condition: Node; readonly changes: Changes }[];
  /** Some arrival's condition holds. */
  left?: Node;
}

/**
 * Control flow by predication. Each arm of a branch runs on the same cells and is undone, and then the arms' changes
 * are merged by multiplexers. A jump (`next`, `exit`, `return`, `wait`) hands its changes to the end of its target,
 * where they are merged in the order of the jumps.
 */
export class Flow {
  /** False after a jump, until another way leads here. */
  alive = true;
  /** How often a cell has been set. */
  writes = 0;
  private readonly layers: Layer[] = [];
  private serial = 0;
  private known: Node | undefined;

  constructor(private readonly operations: Operations) {}

  /** The `born` of a cell that is made now. */
  get now(): number {
    return this.serial;
  }

  /** The runs that get here. */
  get predicate(): Node {
    return (this.known ??= this.predicateFrom(0));
  }

  /** The same, given that the innermost loop which stays in the graph makes this iteration. */
  get predicateInLoop(): Node {
    return this.predicateFrom(this.layers.findLastIndex(({ barrier }) => barrier) + 1);
  }

  /** Whether this is inside a loop, a call or a process that waits. */
  get hasTarget(): boolean {
    return this.layers.some(({ target }) => target);
  }

  set(cell: Cell, value: Leaf | undefined): void {
    const layer = this.layers.at(-1);
    if (layer && cell.born < layer.serial && !layer.saved.has(cell)) layer.saved.set(cell, cell.value);
    cell.value = value;
    this.writes++;
  }

  apply(changes: Changes): void {
    for (const [cell, value] of changes) this.set(cell, value);
  }

  /** Runs statements and undoes them. It gives their changes, unless they always jump away. */
  aside(run: () => void, opening: Opening = {}): Changes | undefined {
    const layer = this.open(opening);
    try {
      run();
      return this.alive ? this.changesSince(this.layers.length - 1) : undefined;
    } finally {
      this.close(layer);
    }
  }

  /** Takes the one arm whose condition holds. */
  branch(arms: readonly Arm[], choose: Chooser): void {
    const possible = arms.filter(({ condition }) => condition.kind !== 'constant' || condition.value === 1n);
    if (possible.length === 1) return possible[0].run();
    const { span } = this.operations.build;
    const outcomes = arms.map((arm) =>
      possible.length === arms.length || possible.includes(arm) ? this.aside(arm.run, arm) : undefined,
    );
    this.operations.build.span = span;
    this.merge(outcomes, choose);
  }

  when(condition: Node, ifTrue: () => void, ifFalse: () => void = () => {}): void {
    if (condition.kind === 'constant') return condition.value ? ifTrue() : ifFalse();
    const { build } = this.operations;
    this.branch(
      [
        { condition, run: ifTrue },
        { condition: build.not(condition), run: ifFalse },
      ],
      byPriority(build, [condition]),
    );
  }

  /** Runs statements to whose end `jump(target)` goes. */
  upTo(target: object, run: () => void): void {
    const { span } = this.operations.build;
    const layer = this.open({ target });
    let last: Changes | undefined;
    try {
      run();
      last = this.alive ? this.changesSince(this.layers.length - 1) : undefined;
    } finally {
      this.close(layer);
    }
    this.operations.build.span = span;
    const outcomes = [...layer.arrivals.map(({ changes }) => changes), ...(last ? [last] : [])];
    const conditions = layer.arrivals.map(({ condition }) => condition);
    this.merge(outcomes, byPriority(this.operations.build, conditions));
  }

  jump(target: object): void {
    const { build } = this.operations;
    const depth = this.depthOf(target);
    const layer = this.layers[depth];
    const barrier = this.layers.findLast((inner) => inner === layer || inner.barrier)!.barrier;
    if (barrier) return barrier.escape(target);
    const condition = this.predicateFrom(depth + 1);
    layer.arrivals.push({ condition, changes: this.changesSince(depth) });
    layer.left = layer.left ? build.or(layer.left, condition) : condition;
    this.known = undefined;
    this.alive = false;
  }

  /** Whether every run that enters the target's statements gets here. */
  isCertainWithin(target: object): boolean {
    return this.layers
      .slice(this.depthOf(target))
      .every(({ condition, left, barrier }) => !condition && !left && !barrier);
  }

  changesWithin(target: object): Changes {
    return this.changesSince(this.depthOf(target));
  }

  /** Gives a function that forgets the jumps which are made from now on. */
  markJumps(): () => void {
    const marks = this.layers.map((layer) => ({ layer, count: layer.arrivals.length, left: layer.left }));
    return () => {
      for (const { layer, count, left } of marks) {
        layer.arrivals.length = count;
        layer.left = left;
      }
      this.known = undefined;
    };
  }

  private depthOf(target: object): number {
    return this.layers.findLastIndex((layer) => layer.target === target);
  }

  private open({ condition, target, barrier }: Opening): Layer {
    const layer: Layer = { condition, target, barrier, serial: ++this.serial, saved: new Map(), arrivals: [] };
    this.layers.push(layer);
    if (condition) this.known &&= this.operations.build.and(this.known, condition);
    return layer;
  }

  private close(layer: Layer): void {
    for (const [cell, value] of layer.saved) cell.value = value;
    this.layers.length = this.layers.lastIndexOf(layer);
    if (layer.condition || layer.left) this.known = undefined;
    this.alive = true;
  }

  private changesSince(depth: number): Changes {
    const changes: Changes = new Map();
    const { serial } = this.layers[depth];
    for (let inner = depth; inner < this.layers.length; inner++) {
      for (const cell of this.layers[inner].saved.keys()) if (cell.born < serial) changes.set(cell, cell.value);
    }
    return changes;
  }

  private predicateFrom(depth: number): Node {
    const { build } = this.operations;
    let predicate = build.ones(1);
    for (const { condition, left } of this.layers.slice(depth)) {
      if (condition) predicate = build.and(predicate, condition);
      if (left) predicate = build.and(predicate, build.not(left));
    }
    return predicate;
  }

  /** An absent outcome is that of an arm that never gets here, so its values are free to choose. */
  private merge(outcomes: readonly (Changes | undefined)[], choose: Chooser): void {
    const live = outcomes.filter((outcome) => outcome !== undefined);
    this.alive = live.length > 0;
    if (live.length === 1) return this.apply(live[0]);
    for (const cell of new Set(live.flatMap((changes) => [...changes.keys()]))) {
      const values = outcomes.map((changes) => changes && (changes.has(cell) ? changes.get(cell) : cell.value));
      const any = values.findLast((value) => value !== undefined);
      const filled = any && values.map((value) => value ?? any);
      this.set(cell, filled && mergeLeaves(this.operations, filled, choose));
    }
  }
}
