import type { Builder } from '../../../ir/builder.ts';
import { resultsOf, type Block, type Graph } from '../../../ir/graph.ts';
import { livenessOf } from '../../../ir/liveness.ts';
import type { Node, Variable } from '../../../ir/node.ts';
import { lazy } from '../../../support/lazy.ts';
import { orderOf } from '../rewrite.ts';

/** One-bit nodes, each with the value that it has. */
export type Cube = ReadonlyMap<Node, boolean>;

type IsLiveAt = (block: number, variable: Variable) => boolean;

/** Of deeper nests, only the innermost conditions are remembered. */
const MOST_LITERALS = 24;
const ALWAYS: Cube = new Map();

/**
 * For each node, conditions that hold whenever its value reaches a result, from the selects and picks on every way
 * there. No condition depends on its node. A condition is itself observed whenever its node is, so all nodes may
 * change at once wherever they are not observed.
 */
export function observabilityOf(block: Block, build: Builder, isLiveAt?: IsLiveAt): Map<Node, Cube> {
  const cubes = resultCubes(block, isLiveAt);
  for (const node of orderOf(block).toReversed()) {
    const cube = cubes.get(node)!;
    node.operands.forEach((operand, position) => {
      const before = cubes.get(operand);
      if (before?.size === 0) return;
      const here = operand.operands.length === 0 ? ALWAYS : cubeAt(build, node, position, cube);
      cubes.set(operand, before ? common(before, here) : here);
    });
  }
  return cubes;
}

/** For `observabilityOf`. Liveness is worked out only if a block that branches asks for it. */
export function liveVariablesOf(graph: Graph): IsLiveAt {
  const live = lazy(() => livenessOf(graph).onEntry);
  return (block, variable) => live()[block].has(variable);
}

/** A write matters only if the block's branch goes to where its variable is live. */
function resultCubes(block: Block, isLiveAt: IsLiveAt | undefined): Map<Node, Cube> {
  const { exit, writes } = block;
  if (exit.kind !== 'branch' || !isLiveAt) return new Map(resultsOf(block).map((node) => [node, ALWAYS]));
  const cubes = new Map([[exit.condition, ALWAYS]]);
  for (const { variable, value } of writes) {
    const [ifTrue, ifFalse] = [exit.ifTrue, exit.ifFalse].map((target) => isLiveAt(target, variable));
    const cube = ifTrue === ifFalse ? ALWAYS : assuming(ALWAYS, exit.condition, ifTrue);
    cubes.set(value, common(cubes.get(value) ?? cube, cube));
  }
  return cubes;
}

function cubeAt(build: Builder, { kind, operands, span }: Node, position: number, cube: Cube): Cube {
  const [control] = operands;
  if (kind === 'select' && position > 0) return assuming(cube, control, position === 1);
  const isLast = position === operands.length - 1 && position < 2 ** control.width;
  if (kind !== 'pick' || position === 0 || isLast) return cube;
  build.span = span;
  return assuming(cube, build.eq(control, build.constant(position - 1, control.width)), true);
}

/** A cube with one more condition, and with what that implies of its parts. */
export function assuming(cube: Cube, condition: Node, outcome: boolean): Cube {
  const literals = new Map([[condition, outcome]]);
  for (const [node, value] of literals) {
    if (literals.size >= MOST_LITERALS) break;
    if (node.kind === 'not') literals.set(node.operands[0], !value);
    else if (node.kind === (value ? 'and' : 'or')) for (const operand of node.operands) literals.set(operand, value);
  }
  for (const [node, value] of cube) if (literals.size < MOST_LITERALS && !literals.has(node)) literals.set(node, value);
  return literals;
}

function common(a: Cube, b: Cube): Cube {
  if (a === b) return a;
  const shared = [...a].filter(([node, value]) => b.get(node) === value);
  return shared.length === a.size ? a : new Map(shared);
}

/** The value of a condition where a cube holds, if the cube names it or has its number equal to another constant. */
export function outcomeIn(cube: Cube, condition: Node): boolean | undefined {
  const named = cube.get(condition);
  if (named !== undefined || !isCase(condition)) return named;
  for (const [node, value] of cube) {
    if (value && isCase(node) && node.operands[0] === condition.operands[0]) return false;
  }
  return undefined;
}

function isCase({ kind, operands }: Node): boolean {
  return kind === 'eq' && operands[1].kind === 'constant';
}
