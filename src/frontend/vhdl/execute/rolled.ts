import type { Node, Variable } from '../../../ir/node.ts';
import { postOrder } from '../../../ir/order.ts';
import { entryOf } from '../../../support/collections.ts';
import type { Span } from '../../../support/source.ts';
import { BOOLEAN } from '../semantics/predefined-types.ts';
import { unsupported } from '../semantics/problems.ts';
import { notConstant } from '../values/operations.ts';
import { bitCount, storedBits, storedLeaf, type Shape } from '../values/shape.ts';
import { areSame, bit, type Bit } from '../values/value.ts';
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

export interface Iteration {
  readonly trips: number;
  /** The target of the jumps that only end the loop. */
  readonly exit?: object;
  condition(): Node;
  body(): void;
}

const FLAG: Shape = { kind: 'scalar', type: BOOLEAN.type, low: 0n, high: 1n, ascending: true };

/** Executes the body on unknown values of the cells that it changes, again and again until no new cell turns up. */
export function rollLoop(machine: Machine, iteration: Iteration): void {
  const { build, flow } = machine;
  const loop: RolledLoop = {
    parent: machine.enclosingLoop,
    trips: iteration.trips,
    span: build.span,
    condition: build.constant(0, 1),
    carried: [],
  };
  const running: Cell = { name: 'running', shape: FLAG, born: flow.now, value: bit(flow.predicateInLoop) };
  const escapes = new Map<object, Cell>();
  const barrier: Barrier = {
    escape(target) {
      const flag = (): Cell => ({ name: 'leaving', shape: FLAG, born: running.born, value: bit(build.constant(0, 1)) });
      if (target !== iteration.exit) flow.set(entryOf(escapes, target, flag), bit(build.ones(1)));
      flow.set(running, bit(build.constant(0, 1)));
      flow.jump(loop);
    },
  };
  const inside = new Map<Cell, Variable>();
  const iterate = (): Changes => {
    for (const [cell, variable] of inside) flow.set(cell, storedLeaf(build.read(variable), cell.shape));
    const { node: goesOn } = running.value as Bit;
    const tested = flow.aside(
      () => flow.when(goesOn, () => (loop.condition = build.and(goesOn, iteration.condition()))),
      { barrier },
    );
    if (tested?.size) {
      unsupported(
        'a loop condition with side effects is',
        loop.span,
        'move the call into the loop, before an `exit when`',
      );
    }
    return flow.aside(() => flow.upTo(loop, iteration.body), { condition: loop.condition, barrier }) ?? new Map();
  };

  let changes: Changes = new Map();
  for (let settled = false; !settled;) {
    const forget = machine.mark();
    machine.with({ enclosingLoop: loop }, () => flow.aside(() => (changes = iterate())));
    const found = [...changes].filter(([cell, value]) => !inside.has(cell) && !areSame(value, cell.value));
    for (const [{ shape }] of found) if (shape.kind === 'real') notConstant(machine, 'a `real` value');
    for (const [cell] of found) inside.set(cell, { name: cell.name, width: bitCount(cell.shape), span: cell.span });
    settled = found.length === 0;
    if (!settled) forget();
  }

  build.span = loop.span;
  for (const [cell, variable] of inside) {
    const after = { ...variable };
    const [before, changed] = [cell.value, changes.get(cell)];
    const initial = before ? storedBits(machine, before, cell.shape)! : build.constant(0, variable.width);
    loop.carried.push({
      inside: variable,
      after,
      initial,
      next: changed ? storedBits(machine, changed, cell.shape)! : build.read(variable),
    });
    machine.rolledLoops.set(variable, loop).set(after, loop);
    flow.set(cell, storedLeaf(build.read(after), cell.shape));
  }
  if (inside.size === 0) machine.check(build.not(loop.condition), 'this loop never ends');
  for (const [target, flag] of escapes) if (flow.alive) flow.when((flag.value as Bit).node, () => flow.jump(target));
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
  return new Set(
    postOrder(roots, (node) => sourcesOf(machine, node)).flatMap((node) =>
      node.kind === 'read' ? [node.variable] : [],
    ),
  );
}
