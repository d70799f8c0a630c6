import type { Builder } from '../../../ir/builder.ts';
import { resultsOf, type Block, type Graph } from '../../../ir/graph.ts';
import { isSigned, type Node } from '../../../ir/node.ts';
import { postOrder } from '../../../ir/order.ts';
import { groupBy, maxOf } from '../../../support/collections.ts';
import { observabilityOf, outcomeIn, type Cube } from '../analysis/observability.ts';
import { mergeOperations, type Operation } from '../merge-operations.ts';
import { mergingGain } from '../merging-gain.ts';
import { mapBlocks, orderOf, rewriteBlock } from '../rewrite.ts';

/** The operations that one unit can stand for, the costliest first. */
const FAMILIES: readonly (readonly Node['kind'][])[] = [
  ['div'],
  ['rem'],
  ['mul'],
  ['shl'],
  ['shr'],
  ['add', 'sub'],
  ['lt'],
];

/** How many of the latest groups an operation tries to join, and how large one may grow. */
const GROUPS_TRIED = 16;
const LARGEST_GROUP = 32;

interface Member {
  readonly node: Node;
  /** All hold when this member is observed, and one fails when any earlier member is. */
  readonly selector: Cube;
}

/**
 * Operations that are never observed together become one operation on selected operands, where that saves more
 * than the selects cost. It can lose time, since the operation then waits for the conditions.
 *
 * Only operations with equally many of their family before them are merged, counting those before their conditions.
 * So no cycle can form, and no path gains an operation of the family by way of another member.
 */
export function shareExclusive(graph: Graph, build: Builder): Graph {
  return mapBlocks(graph, (block) => FAMILIES.reduce((shared, family) => shareFamily(shared, build, family), block));
}

function shareFamily(block: Block, build: Builder, family: readonly Node['kind'][]): Block {
  const all = orderOf(block).filter(({ kind }) => family.includes(kind));
  if (all.length < 2 || !orderOf(block).some(({ kind }) => kind === 'select' || kind === 'pick')) return block;
  const cubes = observabilityOf(block, build);
  const candidates = new Set(all.filter((node) => cubes.get(node)!.size > 0));
  if (candidates.size < 2) return block;

  const levels = new Map<Node, number>();
  const awaited = (node: Node): readonly Node[] =>
    candidates.has(node) ? [...node.operands, ...cubes.get(node)!.keys()] : node.operands;
  for (const node of postOrder(candidates, awaited)) {
    levels.set(node, maxOf(awaited(node), (earlier) => levels.get(earlier)!) + Number(family.includes(node.kind)));
  }
  const groups = [...groupBy(candidates, (node) => levels.get(node)).values()].flatMap((peers) =>
    groupsAmong(peers, cubes),
  );
  return groups.length > 0 ? mergeGroups(block, build, groups) : block;
}

function groupsAmong(peers: readonly Node[], cubes: ReadonlyMap<Node, Cube>): Member[][] {
  const groups: Member[][] = [];
  for (const node of peers) {
    let best: { group: Member[]; selector: Cube; gain: number } | undefined;
    for (const group of groups.slice(-GROUPS_TRIED)) {
      const members = group.map((member) => member.node);
      const gain = group.length < LARGEST_GROUP ? mergingGain(members, node) : 0;
      if (gain <= (best?.gain ?? 0)) continue;
      const others = members.map((member) => cubes.get(member)!);
      const selector = selectorAgainst(cubes.get(node)!, others);
      if (selector) best = { group, selector, gain };
    }
    if (best) best.group.push({ node, selector: best.selector });
    else groups.push([{ node, selector: new Map() }]);
  }
  return groups.filter((group) => group.length > 1);
}

/** Enough literals of a cube to rule each of the others out; nothing if one of those can hold along with it. */
function selectorAgainst(cube: Cube, others: readonly Cube[]): Cube | undefined {
  const selector = new Map<Node, boolean>();
  for (const other of others) {
    const opposed = [...selector, ...cube].find(([node, value]) => outcomeIn(other, node) === !value);
    if (!opposed) return undefined;
    selector.set(...opposed);
  }
  return selector;
}

function mergeGroups(block: Block, build: Builder, groups: readonly Member[][]): Block {
  const groupOf = new Map(groups.flatMap((group) => group.map(({ node }) => [node, group] as const)));
  const awaited = (node: Node): readonly Node[] =>
    groupOf.get(node)?.flatMap(({ node: member, selector }) => [...member.operands, ...selector.keys()]) ??
    node.operands;
  const merged = new Map<Node, Node>();
  const rule = (node: Node, _: unknown, rewritten: (node: Node) => Node): Node | undefined => {
    const group = groupOf.get(node);
    if (group && !merged.has(node)) {
      const operations = group.map(({ node: member, selector }): Operation => {
        const literals = [...selector].map(([literal, value]) =>
          value ? rewritten(literal) : build.not(rewritten(literal)),
        );
        const when = literals.reduce((a, b) => build.and(a, b), build.ones(1));
        return {
          kind: member.kind,
          signed: isSigned(member),
          width: member.width,
          operands: member.operands.map(rewritten),
          when,
        };
      });
      mergeOperations(build, operations).forEach((result, index) => merged.set(group[index].node, result));
    }
    return merged.get(node);
  };
  return rewriteBlock(block, build, rule, postOrder(resultsOf(block), awaited));
}
