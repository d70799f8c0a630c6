import type { Node, Variable } from '../../../ir/node.ts';
import { postOrder } from '../../../ir/order.ts';
import { entryOf } from '../../../support/collections.ts';
import type { Span } from '../../../support/source.ts';
import { BOOLEAN } from '../semantics/predefined-types.ts';
import { unsupported } from '../semantics/problems.ts';
import { notConstant } from '../values/operations.ts';
import { bitCount, storedBits, storedLeaf, type Shape } from '../values/shape.ts';
import { areSame, bit, type Bit, type Leaf } from '../values/value.ts';
import type { Cell } from './cell.ts';
import type { Barrier, Changes } from './flow.ts';
import type { Machine } from './machine.ts';

/**
 * A loop that stays a loop: while `condition` holds, every carried value takes its `next`. It belongs to no block
 * yet. Whoever needs one of its results reads `after`, and blocks are laid out from those reads.
 */
export interface RolledLoop {
  readonly parent?: RolledLoop;
  /** One, if it depends on data. */
  readonly trips: number;
  readonly span?: Span;
  condition: Node;
  carried: Carried[];
}

export interface Carried {
  readonly inside: Variable;
  readonly after: Variable;
  readonly initial: Node;
  readonly next: Node;
}

/** What `rollLoop` executes. */
export interface LoopParts {
  readonly trips: number;
  /** The target of the jumps that only end the loop. */
  readonly exit?: object;
  condition(): Node;
  body(): void;
}

const FLAG: Shape = { kind: 'scalar', type: BOOLEAN.type, low: 0n, high: 1n, ascending: true };

/** Executes the body on unknown values of the cells that it changes, again and again until no new cell turns up. */
export function rollLoop(machine: Machine, parts: LoopParts): void {
  const roller = new Roller(machine, parts);
  let changes: Changes | undefined;
  while (!changes) changes = roller.trial();
  roller.finish(changes);
}

class Roller implements Barrier {
  private readonly loop: RolledLoop;
  /** Cleared by a jump out of the loop. It starts as the condition under which the loop is reached. */
  private readonly running: Cell;
  /** For each target beyond the loop, whether the jump that ended it goes there. */
  private readonly escapes = new Map<object, Cell>();
  private readonly inside = new Map<Cell, Variable>();

  constructor(
    private readonly machine: Machine,
    private readonly parts: LoopParts,
  ) {
    const { build, flow, enclosingLoop: parent } = machine;
    this.loop = { parent, trips: parts.trips, span: build.span, condition: build.constant(0, 1), carried: [] };
    this.running = { name: 'running', shape: FLAG, born: flow.now, value: bit(flow.predicateInLoop) };
  }

  escape(target: object): void {
    const { build, flow } = this.machine;
    const [no, yes] = [bit(build.constant(0, 1)), bit(build.ones(1))];
    const flag = (): Cell => ({ ...this.running, name: 'leaving', value: no });
    if (target !== this.parts.exit) flow.set(entryOf(this.escapes, target, flag), yes);
    flow.set(this.running, no);
    flow.jump(this.loop);
  }

  /** What one iteration changes; or nothing, if that includes cells which were not yet taken as unknown. */
  trial(): Changes | undefined {
    const { machine, inside } = this;
    const forget = machine.mark();
    let changes: Changes = new Map();
    machine.with({ enclosingLoop: this.loop }, () => machine.flow.aside(() => (changes = this.iterate())));
    const found = [...changes].filter(([cell, value]) => !inside.has(cell) && !areSame(value, cell.value));
    if (found.length === 0) return changes;
    for (const [cell] of found) {
      if (cell.shape.kind === 'real') notConstant(machine, 'a `real` value');
      inside.set(cell, { name: cell.name, width: bitCount(cell.shape), span: cell.span });
    }
    forget();
    return undefined;
  }

  private iterate(): Changes {
    const { loop, parts } = this;
    const { build, flow } = this.machine;
    for (const [cell, variable] of this.inside) flow.set(cell, storedLeaf(build.read(variable), cell.shape));
    const { node: running } = this.running.value as Bit;
    const test = (): void => flow.when(running, () => (loop.condition = build.and(running, parts.condition())));
    if (flow.aside(test, { barrier: this })?.size) {
      unsupported('a loop condition with side effects is', loop.span, 'make the call inside the loop');
    }
    return flow.aside(() => flow.upTo(loop, parts.body), { condition: loop.condition, barrier: this }) ?? new Map();
  }

  finish(changes: Changes): void {
    const { machine, loop } = this;
    const { build, flow } = machine;
    build.span = loop.span;
    for (const [cell, inside] of this.inside) {
      const after = { ...inside };
      const bitsOf = (leaf: Leaf | undefined): Node | undefined => leaf && storedBits(machine, leaf, cell.shape);
      const initial = bitsOf(cell.value) ?? build.constant(0, inside.width);
      loop.carried.push({ inside, after, initial, next: bitsOf(changes.get(cell)) ?? build.read(inside) });
      machine.rolledLoops.set(inside, loop).set(after, loop);
      flow.set(cell, storedLeaf(build.read(after), cell.shape));
    }
    if (this.inside.size === 0) machine.check(build.not(loop.condition), 'this loop never ends');
    for (const [target, flag] of this.escapes) {
      if (flow.alive) flow.when((flag.value as Bit).node, () => flow.jump(target));
    }
  }
}

/** What a node's value depends on directly: its operands, or what the loop that carries it computes it from. */
export function sourcesOf({ rolledLoops }: Machine, node: Node): readonly Node[] {
  const loop = node.kind === 'read' ? rolledLoops.get(node.variable) : undefined;
  if (!loop || node.kind !== 'read') return node.operands;
  const { initial, next } = loop.carried.find(
    ({ inside, after }) => inside === node.variable || after === node.variable,
  )!;
  return [initial, next, loop.condition, ...(loop.parent ? [loop.parent.condition] : [])];
}

/** The variables that some nodes depend on, through loops too. */
export function supportOf(machine: Machine, roots: Iterable<Node>): Set<Variable> {
  const reached = postOrder(roots, (node) => sourcesOf(machine, node));
  return new Set(reached.flatMap((node) => (node.kind === 'read' ? [node.variable] : [])));
}
