import type { Builder } from '../../ir/builder.ts';
import type { Block, Exit, Write } from '../../ir/graph.ts';
import type { Node, Variable } from '../../ir/node.ts';
import { orderOf, rewriteBlock } from './rewrite.ts';

type Branch = Extract<Exit, { kind: 'branch' }>;

/** One block that does what `first` and then `second` do. */
export function inSequence(build: Builder, first: Block, second: Block): Block {
  const { writes, exit } = after(build, first, second);
  return { ...first, writes: overlaid(first.writes, writes), exit };
}

/**
 * One block that does what `first` does, and what `second` does if the branch goes to `target`. Between them the
 * two must lead to no more than two other blocks. `isLive` says what matters on the way that skips `second`.
 */
export function ifConverted(
  build: Builder,
  first: Block,
  target: number,
  second: Block,
  isLive: (variable: Variable) => boolean,
): Block {
  const branch = first.exit as Branch;
  const enters = conditionFor(build, branch, target);
  const skipTo = branch.ifTrue === target ? branch.ifFalse : branch.ifTrue;
  const earlier = valuesOf(first);
  const later = after(build, first, second);
  const writes = later.writes.map(({ variable, value }) => {
    if (!isLive(variable)) return { variable, value };
    build.span = value.span;
    return { variable, value: build.select(enters, value, earlier.get(variable) ?? build.read(variable)) };
  });
  build.span = enters.span;
  return { ...first, writes: overlaid(first.writes, writes), exit: exitThrough(build, enters, later.exit, skipTo) };
}

function exitThrough(build: Builder, enters: Node, exit: Exit, skipTo: number): Exit {
  if (exit.kind === 'jump') return { kind: 'branch', condition: enters, ifTrue: exit.target, ifFalse: skipTo };
  const branch = exit as Branch;
  const onward = branch.ifTrue === skipTo ? branch.ifFalse : branch.ifTrue;
  const condition = build.and(enters, conditionFor(build, branch, onward));
  return { kind: 'branch', condition, ifTrue: onward, ifFalse: skipTo };
}

function conditionFor(build: Builder, { condition, ifTrue }: Branch, target: number): Node {
  build.span = condition.span;
  return ifTrue === target ? condition : build.not(condition);
}

/** `second` in terms of what the variables hold before `first`. */
function after(build: Builder, first: Block, second: Block): Block {
  if (!orderOf(second).some(({ kind }) => kind === 'read')) return second;
  const values = valuesOf(first);
  return rewriteBlock(second, build, (node) => (node.kind === 'read' ? values.get(node.variable) : undefined));
}

function valuesOf({ writes }: Block): Map<Variable, Node> {
  return new Map(writes.map(({ variable, value }) => [variable, value]));
}

function overlaid(earlier: readonly Write[], later: readonly Write[]): Write[] {
  return [...new Map([...earlier, ...later].map((write) => [write.variable, write])).values()];
}
