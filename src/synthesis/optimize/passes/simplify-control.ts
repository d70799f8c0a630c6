import type { Builder } from '../../../ir/builder.ts';
import { predecessorsOf, resultsOf, successorsOf, type Block, type Exit, type Graph } from '../../../ir/graph.ts';
import { livenessOf } from '../../../ir/liveness.ts';
import type { Variable } from '../../../ir/node.ts';
import { postOrder } from '../../../ir/order.ts';
import { entryOf, maxOf, range } from '../../../support/collections.ts';
import { arrivalsOf, isArithmetic } from '../analysis/depth.ts';
import { loopsOf } from '../analysis/loops.ts';
import { ifConverted, inSequence } from '../compose-blocks.ts';
import { mapBlocks, mapTargets, orderOf } from '../rewrite.ts';
import { removeDeadWrites } from './remove-dead-writes.ts';

/** A block is short, and so worth running when it may not be needed, within this many adder delays and adders. */
const SHORT_DELAY = 2.5;
const SHORT_OPERATIONS = 4;

/** Changes the blocks in place, and says whether it did. */
type Step = (blocks: Block[], graph: Graph, build: Builder) => boolean;

/**
 * Every block costs at least a cycle, so this makes them few. It removes empty, duplicate and unreachable blocks,
 * joins straight chains, and turns a branch around a short block into selects. A while loop with a short body thus
 * becomes one block; one with a long body and a short test is rotated, so that the test ends the body.
 * Nothing leads back to block 0 of the result.
 */
export function simplifyControl(original: Graph, build: Builder): Graph {
  if (original.blocks.length === 1) return original;
  const steps: Step[] = [
    decideBranches,
    bypassEmpty,
    joinChains,
    mergeDuplicates,
    rotateLoops(true),
    absorbShortArms,
    rotateLoops(false),
  ];
  for (let graph = withoutUnreachable(withOwnEntry(original)); ;) {
    graph = removeDeadWrites(graph, build);
    const blocks = [...graph.blocks];
    if (!steps.some((step) => step(blocks, graph, build))) return withoutStaleRepeats(graph);
    graph = withoutUnreachable({ ...graph, blocks });
  }
}

function withOwnEntry(graph: Graph): Graph {
  if (predecessorsOf(graph.blocks)[0].length === 0) return graph;
  const entry: Block = { writes: [], checks: [], exit: { kind: 'jump', target: 1 }, repeats: 1 };
  return { ...graph, blocks: [entry, ...graph.blocks.map((block) => retargeted(block, (target) => target + 1))] };
}

/** A block whose loop has turned out never to go round runs once. */
function withoutStaleRepeats(graph: Graph): Graph {
  const looping = new Set(loopsOf(graph.blocks).flatMap(({ blocks }) => [...blocks]));
  return mapBlocks(graph, (block, index) =>
    block.repeats > 1 && !looping.has(index) ? { ...block, repeats: 1 } : block,
  );
}

function reachable(blocks: readonly Block[]): number[] {
  return postOrder([0], (index) => successorsOf(blocks[index]));
}

/** The block that returns stays even if every run is endless. */
function withoutUnreachable(graph: Graph): Graph {
  const reached = new Set(reachable(graph.blocks));
  const kept = range(graph.blocks.length).filter(
    (index) => reached.has(index) || graph.blocks[index].exit.kind === 'return',
  );
  if (kept.length === graph.blocks.length) return graph;
  const position = new Map(kept.map((old, index) => [old, index]));
  return { ...graph, blocks: kept.map((old) => retargeted(graph.blocks[old], (target) => position.get(target)!)) };
}

function retargeted(block: Block, change: (target: number) => number): Block {
  if (successorsOf(block).every((target) => change(target) === target)) return block;
  return { ...block, exit: mapTargets(block.exit, change) };
}

function replaceAll(blocks: Block[], change: (block: Block) => Block): boolean {
  const before = [...blocks];
  before.forEach((block, index) => (blocks[index] = change(block)));
  return before.some((block, index) => block !== blocks[index]);
}

/** If no run could then return, the branches on constants stay, so that later stages still find a way through. */
function decideBranches(blocks: Block[]): boolean {
  const decided = (block: Block, byConstant: boolean): Block => {
    const { exit } = block;
    if (exit.kind !== 'branch') return block;
    const { condition, ifTrue, ifFalse } = exit;
    if (ifTrue === ifFalse) return { ...block, exit: { kind: 'jump', target: ifTrue } };
    if (condition.kind === 'not') {
      return { ...block, exit: { ...exit, condition: condition.operands[0], ifTrue: ifFalse, ifFalse: ifTrue } };
    }
    if (!byConstant || condition.kind !== 'constant') return block;
    return { ...block, exit: { kind: 'jump', target: condition.value ? ifTrue : ifFalse } };
  };
  const returns = reachable(blocks.map((block) => decided(block, true))).some(
    (index) => blocks[index].exit.kind === 'return',
  );
  return replaceAll(blocks, (block) => decided(block, returns));
}

function bypassEmpty(blocks: Block[]): boolean {
  const onward = (index: number): number[] => {
    const { writes, exit } = blocks[index];
    return writes.length === 0 && exit.kind === 'jump' ? [exit.target] : [];
  };
  const destination = new Map<number, number>();
  for (const index of postOrder(blocks.keys(), onward)) {
    destination.set(index, destination.get(onward(index)[0]) ?? index);
  }
  return replaceAll(blocks, (block) => retargeted(block, (target) => destination.get(target)!));
}

function joinChains(blocks: Block[], _: Graph, build: Builder): boolean {
  const predecessors = predecessorsOf(blocks);
  const absorbed = new Set<number>();
  for (const index of reachable(blocks).reverse()) {
    if (absorbed.has(index)) continue;
    for (let { exit } = blocks[index]; exit.kind === 'jump'; { exit } = blocks[index]) {
      if (exit.target === index || predecessors[exit.target].length > 1) break;
      blocks[index] = inSequence(build, blocks[index], blocks[exit.target]);
      blocks[exit.target] = abandoned(exit.target);
      absorbed.add(exit.target);
    }
  }
  return absorbed.size > 0;
}

/** Holds the place of a block that nothing leads to any more. */
function abandoned(index: number): Block {
  return { writes: [], checks: [], exit: { kind: 'jump', target: index }, repeats: 0 };
}

function mergeDuplicates(blocks: Block[]): boolean {
  const numbers = new Map<Variable, number>();
  const firstWith = new Map<string, number>();
  const representative = blocks.map((block, index) => {
    if (index === 0 || block.exit.kind === 'return') return index;
    const writes = block.writes.map(
      ({ variable, value }) => `${entryOf(numbers, variable, () => numbers.size)}=${value.id}`,
    );
    const targets = successorsOf(block).map((target) => (target === index ? 'self' : target));
    const tests = resultsOf({ ...block, writes: [] }).map(({ id }) => id);
    return entryOf(firstWith, [writes.sort(), tests, targets].join(';'), () => index);
  });
  representative.forEach((kept, index) => {
    if (blocks[index].repeats > blocks[kept].repeats) {
      blocks[kept] = { ...blocks[kept], repeats: blocks[index].repeats };
    }
  });
  return replaceAll(blocks, (block) => retargeted(block, (target) => representative[target]));
}

function isShort(block: Block): boolean {
  const operations = orderOf(block).filter(isArithmetic).length;
  return operations <= SHORT_OPERATIONS && maxOf(arrivalsOf(block).values(), (arrival) => arrival) <= SHORT_DELAY;
}

function absorbShortArms(blocks: Block[], graph: Graph, build: Builder): boolean {
  const predecessors = predecessorsOf(blocks);
  const live = livenessOf(graph).onEntry;
  const innermost = new Map(loopsOf(blocks).flatMap((loop) => [...loop.blocks].map((index) => [index, loop.blocks])));
  const absorbed = new Set<number>();
  for (const index of reachable(blocks)) {
    const block = blocks[index];
    if (absorbed.has(index) || block.exit.kind !== 'branch' || block.exit.condition.kind === 'constant') continue;
    for (const [target, other] of [successorsOf(block), successorsOf(block).reverse()]) {
      const arm = blocks[target];
      if (target === index || target === other || predecessors[target].length > 1) continue;
      // Work that follows a loop would be done on every trip.
      const isRarer = innermost.get(index)?.has(target) === false && orderOf(arm).some(isArithmetic);
      if (isRarer || !leadsOnWith(arm.exit, other) || !isShort(arm)) continue;
      blocks[index] = ifConverted(build, block, target, arm, (variable) => live[other].has(variable));
      blocks[target] = abandoned(target);
      absorbed.add(target);
      break;
    }
  }
  return absorbed.size > 0;
}

/** Whether an exit and one more target make two targets at most. */
function leadsOnWith(exit: Exit, other: number): boolean {
  return exit.kind === 'jump' || (exit.kind === 'branch' && (exit.ifTrue === other) !== (exit.ifFalse === other));
}

/**
 * Copies a loop's short test to the end of its body, which leaves the original to guard the first trip. That costs
 * nothing where the guard is sure to pass, so those loops, which are `counted`, go before if-conversion.
 */
function rotateLoops(counted: boolean): Step {
  return (blocks, _, build) => {
    const predecessors = predecessorsOf(blocks);
    let rotated = false;
    for (const { header, blocks: members } of loopsOf(blocks)) {
      const test = blocks[header];
      const [latch, ...others] = predecessors[header].filter((source) => members.has(source));
      const entries = predecessors[header].filter((source) => !members.has(source)).map((source) => blocks[source]);
      const leaves = successorsOf(test).some((target) => !members.has(target));
      if (!leaves || others.length > 0 || blocks[latch].exit.kind !== 'jump' || !isShort(test)) continue;
      if (counted && !entries.every((entry) => isDecided(inSequence(build, entry, test).exit))) continue;
      blocks[latch] = inSequence(build, blocks[latch], test);
      blocks[header] = { ...test, repeats: maxOf(entries, (entry) => entriesFrom(entry, test, blocks[latch]), 1) };
      rotated = true;
    }
    return rotated;
  };
}

function entriesFrom(entry: Block, test: Block, latch: Block): number {
  return test.repeats > latch.repeats ? test.repeats - latch.repeats : Math.min(entry.repeats, test.repeats);
}

function isDecided(exit: Exit): boolean {
  return exit.kind === 'branch' && exit.condition.kind === 'constant';
}
