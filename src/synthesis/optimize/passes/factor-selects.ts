import type { Builder } from '../../../ir/builder.ts';
import type { Block, Graph } from '../../../ir/graph.ts';
import type { Node } from '../../../ir/node.ts';
import { signalPiecesOf } from '../../../ir/pieces.ts';
import { groupBy, minBy, sumBy } from '../../../support/collections.ts';
import { mapBlocks, orderOf, rewriteBlock, useCounts } from '../rewrite.ts';

/** How many values are taken out of one tree, which keeps the time linear. */
const FACTORS = 6;
/** How many cases of a pick are tried in the place of one that is never wanted. */
const STAND_INS = 64;
/** In multiplexer bits: the gates that one more way to a value adds to its condition, and a bit of a constant arm. */
const WAY_AREA = 1.5;
const CONSTANT_AREA = 0.4;

/**
 * In a tree of selects and picks, a value that several ways lead to is chosen once, at the top, under the condition
 * that one of them is taken. A register that most states leave alone is then left with one enable.
 */
export function factorSelects(graph: Graph, build: Builder): Graph {
  const resetPort = graph.interface.reset?.port;
  // The reset stays outermost, where the later stages and the reader look for it.
  const isChoice = ({ kind, width, operands: [control] }: Node): boolean =>
    (kind === 'select' || kind === 'pick') && width > 1 && !(control.kind === 'input' && control.port === resetPort);
  return mapBlocks(graph, (block) => {
    const inner = innerChoices(block, isChoice);
    return rewriteBlock(block, build, (root, _, rewritten) => {
      if (!isChoice(root) || inner.has(root)) return undefined;
      const members = new Set([root]);
      for (const member of members) for (const arm of armsOf(member)) if (inner.has(arm)) members.add(arm);
      const tree = [...members].reverse();
      const factors = repeatedValues(tree, members);
      return factors.length > 0 ? factored(build, tree, factors, rewritten) : undefined;
    });
  });
}

function armsOf({ operands }: Node): Node[] {
  return operands.slice(1);
}

/** The choices that are only an arm of one other. */
function innerChoices(block: Block, isChoice: (node: Node) => boolean): Set<Node> {
  const choices = orderOf(block).filter(isChoice);
  const uses = choices.length > 1 ? useCounts(block) : undefined;
  return new Set(choices.flatMap(armsOf).filter((arm) => isChoice(arm) && uses?.get(arm) === 1));
}

/** The values worth taking out, the best first. A table of constants is left to logic synthesis. */
function repeatedValues(tree: readonly Node[], members: ReadonlySet<Node>): Node[] {
  const values = tree.flatMap(armsOf).filter((arm) => !members.has(arm));
  if (values.every(({ kind }) => kind === 'constant')) return [];
  const gainOf = (ways: Node[]): number => (ways.length - 1) * (areaAsArm(ways[0]) - WAY_AREA);
  const worthwhile = [...groupBy(values, (value) => value).values()].filter((ways) => gainOf(ways) > 0);
  return worthwhile
    .sort((a, b) => gainOf(b) - gainOf(a))
    .slice(0, FACTORS)
    .map(([value]) => value);
}

function areaAsArm(value: Node): number {
  const signals = sumBy(signalPiecesOf(value), ({ width, repeated }) => (repeated ? 0 : width));
  return signals + (value.width - signals) * CONSTANT_AREA;
}

/** `tree` has each choice after those that are its arms. */
function factored(
  build: Builder,
  tree: readonly Node[],
  factors: readonly Node[],
  rewritten: (node: Node) => Node,
): Node {
  /** The tree with other values at its ends. An end that has none is never wanted. */
  const mapped = (valueAt: (end: Node) => Node | undefined): Node | undefined => {
    const results = new Map<Node, Node | undefined>();
    for (const choice of tree) {
      const arms = armsOf(choice).map((arm) => (results.has(arm) ? results.get(arm) : valueAt(arm)));
      results.set(choice, chooseAmong(build, choice, rewritten(choice.operands[0]), arms));
    }
    return results.get(tree.at(-1)!);
  };
  let result = mapped((end) => (factors.includes(end) ? undefined : rewritten(end)));
  for (const [rank, factor] of [...factors.entries()].reverse()) {
    const outer = factors.slice(0, rank);
    const condition = result && mapped((end) => (outer.includes(end) ? undefined : build.truth(end === factor)))!;
    result = result && condition ? build.select(condition, rewritten(factor), result) : rewritten(factor);
  }
  return result!;
}

function chooseAmong(
  build: Builder,
  { kind }: Node,
  control: Node,
  arms: readonly (Node | undefined)[],
): Node | undefined {
  const wanted = arms.flatMap((value, index) => (value ? [{ value, index }] : []));
  if (wanted.length < 2) return wanted[0]?.value;
  if (kind === 'select') return build.select(control, wanted[0].value, wanted[1].value);
  const isAt = (index: number): Node => build.eq(control, build.constant(index, control.width));
  if (wanted.length <= Math.min(FACTORS, arms.length / 2) || wanted.length === 2) {
    return wanted
      .slice(0, -1)
      .reduceRight((rest, { value, index }) => build.select(isAt(index), value, rest), wanted.at(-1)!.value);
  }
  // A multiplexer tree loses a stage wherever the cases that differ in its bit of the index are equal.
  const nearest = (index: number): Node =>
    arms[index ^ 1] ?? minBy(wanted.slice(0, STAND_INS), (arm) => arm.index ^ index)!.value;
  const cases = arms.map((arm, index) => arm ?? nearest(index));
  return build.pick(control, cases);
}
