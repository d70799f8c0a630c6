import type { Builder } from '../../../ir/builder.ts';
import type { Block, Graph } from '../../../ir/graph.ts';
import type { Node, Variable } from '../../../ir/node.ts';
import { mask } from '../../../support/bits.ts';
import { promisesOf, type BlockFacts } from '../analysis/block-facts.ts';
import { isArithmetic } from '../analysis/depth.ts';
import { isConstant, join, type Facts } from '../analysis/facts.ts';
import { analyseRanges, type BlockRanges, type RangeOptions } from '../analysis/ranges.ts';
import { resetEffectOf } from '../analysis/reset.ts';
import { narrowOperation, varyingWidth } from '../narrow-operation.ts';
import { mapBlocks, orderOf, rewriteBlock } from '../rewrite.ts';
import { compactStorage, replaceStorage, type Storage } from '../storage.ts';

/**
 * Cuts every operation and variable down to the bits that can vary, which also propagates constants across blocks
 * and decides the branches that go only one way.
 */
export function narrowRanges(graph: Graph, build: Builder): Graph {
  return narrow(graph, build, { iteration: 'widening' });
}

/** `narrowRanges` in a single sweep, for a graph whose loop variables and state are narrow already. */
export function narrowQuickly(graph: Graph, build: Builder): Graph {
  return narrow(graph, build, { iteration: 'none' });
}

/**
 * `narrowRanges` at its most thorough, for the first time round: it traces loops, and assumes what the checks say
 * before it drops them. Under exact timing it assumes nothing, since a check in clocked code holds only at the edge.
 */
export function narrowAssumingChecks(graph: Graph, build: Builder): Graph {
  const promises = graph.interface.timing === 'free' ? graph.blocks.map(promisesOf) : undefined;
  const unchecked = mapBlocks(graph, (block) => ({ ...block, checks: [] }));
  return narrow(unchecked, build, { promises, iteration: 'tracing' });
}

function narrow(graph: Graph, build: Builder, options: Omit<RangeOptions, 'unreached'>): Graph {
  const unreached = options.iteration === 'none' ? new Set<Variable>() : resetEffectOf(graph, build).unreached;
  const ranges = analyseRanges(graph, { ...options, unreached });
  const narrowed = mapBlocks(graph, (block, index) =>
    ranges[index] ? narrowBlock(block, build, ranges[index]) : block,
  );
  const storage = new Map<Variable, Storage>();
  for (const [variable, facts] of factsWhenRead(graph, ranges)) {
    const width = facts.low < 0n ? varyingWidth(facts) : facts.width;
    const kept = mask(width) & ~(facts.zeros | facts.ones);
    if (kept !== mask(variable.width)) storage.set(variable, compactStorage(build, variable, kept, facts.ones, width));
  }
  return replaceStorage(narrowed, build, storage);
}

function narrowBlock(old: Block, build: Builder, { facts, taken }: BlockRanges): Block {
  const block = rewriteBlock(old, build, (node, operands) => {
    if (node.kind === 'constant' || node.kind === 'opaque') return undefined;
    const known = operands.map((operand, index) => {
      const value = node.kind === 'select' && index > 0 ? valueWhenChosen(node, index, facts) : undefined;
      return {
        node: value === undefined ? operand : build.constant(value, node.width),
        facts: facts.of(node.operands[index]),
      };
    });
    return narrowOperation(build, { node, facts: facts.of(node) }, known);
  });
  const { exit } = block;
  if (exit.kind !== 'branch' || taken.size !== 1 || exit.condition.kind === 'constant') return block;
  return { ...block, exit: { ...exit, condition: build.truth(taken.has(exit.ifTrue)) } };
}

/** The value of a select's arm, if it takes an adder to compute and yet is always the same when it is chosen. */
function valueWhenChosen({ operands }: Node, position: number, facts: BlockFacts): bigint | undefined {
  const arm = operands[position];
  if (!isArithmetic(arm.kind === 'slice' || arm.kind === 'extend' ? arm.operands[0] : arm)) return undefined;
  const chosen = facts.outcomesOf(operands[0])[Number(position === 1)].factsOf(arm);
  return isConstant(chosen) ? chosen.low : undefined;
}

/** A variable need hold only the values that are read from it. */
function factsWhenRead({ blocks }: Graph, ranges: readonly (BlockRanges | undefined)[]): Map<Variable, Facts> {
  const held = new Map<Variable, Facts>();
  ranges.forEach((reached, index) => {
    for (const node of reached ? orderOf(blocks[index]) : []) {
      if (node.kind !== 'read') continue;
      const facts = reached!.facts.of(node);
      held.set(node.variable, join(held.get(node.variable) ?? facts, facts));
    }
  });
  return held;
}
