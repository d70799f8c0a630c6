/** From a design to its timetable, in time linear in its operations and lifetimes. */
import { AT_ONCE, later, shiftedDown, type Arrival } from '../../estimate/arrival.ts';
import type { Implementation } from '../../flow/high-level/synthesis.ts';
import { successorsOf, type Block } from '../../ir/graph.ts';
import { isLeaf, isWiring, reachableFrom, type Node } from '../../ir/node.ts';
import { signalPiecesOf } from '../../ir/pieces.ts';
import type { Rtl } from '../../rtl/rtl.ts';
import { entryOf, groupBy, maxOf, range } from '../../support/collections.ts';
import type { SourceFile } from '../../support/source.ts';
import type { Binding, Scheduled } from '../../synthesis/bind/binding.ts';
import { valueName, type Feed, type Load, type Value } from '../../synthesis/bind/storage.ts';
import { shelvesOf } from '../../synthesis/datapath/registers.ts';
import { unitNamesOf } from '../../synthesis/datapath/units.ts';
import { arrivalAfter } from '../../synthesis/schedule/chains.ts';
import { finishOf } from '../../synthesis/schedule/schedule.ts';
import { operationName } from '../../synthesis/units/classes.ts';
import { labelOf, leafNameOf } from './labels.ts';
import { placesIn, type PlaceOf } from './source-lines.ts';
import type { Lifetime, Operation, TimedBlock, TimedRegister, TimedSlot, Timetable } from './timetable.ts';

type Result = readonly [name: string, value: Node];

export function timetableOf(
  { rtl, bound }: Pick<Implementation, 'rtl' | 'bound'>,
  files: readonly SourceFile[],
): Timetable {
  const placeOf = placesIn(files);
  if (!bound) return { operations: circuitOperations(rtl, placeOf), blocks: [], registers: [] };
  const { scheduled, binding } = bound;
  const blocks = blocksOf(scheduled);
  const slots = slotsOf(scheduled, blocks);
  const unitNames = unitNamesOf(scheduled, binding);
  const operations = scheduled.dataflow.blocks.flatMap(({ block, ops }, index) => {
    const nodes = ops.map(({ node }) => node);
    return operationsOf(nodes, ops[0]?.id, namedResultsOf(block), placeOf).map((operation, at) => {
      const { id } = ops[at];
      return { ...operation, block: index, unit: unitNames.get(binding.unitOf[id]), slot: slots[id] };
    });
  });
  const registers = registersOf(scheduled, binding, blocks, placeOf);
  return { operations, blocks, registers, interval: scheduled.schedule.pipeline?.interval };
}

function namedResultsOf({ writes, exit }: Block): Result[] {
  const written = writes.map(({ variable, value }): Result => [variable.name, value]);
  if (exit.kind === 'return') return [...written, ...exit.outputs];
  return exit.kind === 'branch' ? [...written, ['branch', exit.condition]] : written;
}

function circuitOperations({ registers, outputs, units }: Rtl, placeOf: PlaceOf): Operation[] {
  const loads = registers.flatMap(({ variable: { name }, loads }) =>
    loads.flatMap(({ when, value }): Result[] => [
      [name, value],
      [name, when],
    ]),
  );
  const results = [...loads, ...outputs];
  const nodes = reachableFrom(results.map(([, node]) => node)).filter((node) => !isLeaf(node) && !isWiring(node));
  const unitOf = new Map(units.map(({ name, outputs }) => [outputs[0], name]));
  return operationsOf(nodes, 0, results, placeOf).map((operation, at) => ({
    ...operation,
    unit: unitOf.get(nodes[at]),
  }));
}

/** One block's nodes, numbered from `first`, with the wiring between them left out. */
function operationsOf(
  nodes: readonly Node[],
  first: number,
  results: readonly Result[],
  placeOf: PlaceOf,
): Operation[] {
  const numbers = new Map(nodes.map((node, at) => [node, first + at]));
  const writes = new Map<Node, Set<string>>();
  for (const [name, value] of results) {
    for (const { base } of signalPiecesOf(value)) entryOf(writes, base, () => new Set()).add(name);
  }
  return nodes.map((node) => {
    const bases = [...new Set(node.operands.flatMap(signalPiecesOf).map(({ base }) => base))];
    return {
      kind: operationName(node),
      label: labelOf(node),
      name: node.kind === 'opaque' ? node.nodeName : node.name,
      bits: node.width,
      place: placeOf(node.span),
      block: 0,
      inputs: bases.flatMap((base) => numbers.get(base) ?? []),
      reads: bases.flatMap((base) => leafNameOf(base) ?? []),
      writes: [...(writes.get(node) ?? [])],
    };
  });
}

function blocksOf({ dataflow: { graph }, schedule }: Scheduled): TimedBlock[] {
  let steps = 0;
  return graph.blocks.map((block, index) => {
    const reached = new Set(successorsOf(block));
    for (const next of reached) for (const target of successorsOf(graph.blocks[next])) reached.add(target);
    const firstStep = steps;
    steps += schedule.lengths[index];
    return { firstStep, steps: steps - firstStep, repeats: block.repeats, inLoop: reached.has(index) };
  });
}

/** A carry chain begins with its operands' lowest bits, so chained additions overlap. */
function slotsOf({ dataflow, schedule, resources }: Scheduled, blocks: readonly TimedBlock[]): TimedSlot[] {
  const shareOf = (timeNs: number): number => Number(Math.min(1, timeNs / resources.budgetNs).toFixed(3));
  const arrivals: Arrival[] = [];
  return dataflow.ops.map(({ id, block, inputs }) => {
    const { step, option } = schedule.slots[id];
    const chained = inputs
      .filter(({ from }) => finishOf(schedule.slots[from.id]) === step)
      .map(({ from, shiftBits }) => shiftedDown(arrivals[from.id], shiftBits, resources.nsPerBit))
      .reduce(later, AT_ONCE);
    arrivals[id] = arrivalAfter(option, chained);
    return {
      step: blocks[block].firstStep + step,
      cycles: option.cycles,
      busy: option.busy,
      begins: shareOf(option.delay.flow === 'whole' ? chained.lastNs : chained.firstNs),
      ends: option.cycles - 1 + shareOf(arrivals[id].lastNs),
    };
  });
}

function registersOf(
  scheduled: Scheduled,
  binding: Binding,
  blocks: readonly TimedBlock[],
  placeOf: PlaceOf,
): TimedRegister[] {
  const lastStep = maxOf(blocks, ({ firstStep, steps }) => firstStep + steps);
  const stepOf = ({ block, step }: Load): number => (step < 0 ? -1 : blocks[block].firstStep + step);
  const loadsOf = groupBy(scheduled.storage.loads, ({ value }) => value);
  const readsOf = readingSteps(scheduled, blocks, lastStep);

  const keptSteps = (value: Value, loads: ReadonlyMap<number, Load>): number[] => {
    const reads = readsOf.get(value) ?? [];
    if (scheduled.schedule.pipeline) {
      const first = value.variable ? 0 : Math.min(...loads.keys()) + 1;
      return range(1 + (value.variable ? lastStep : maxOf(reads, (step) => step))).slice(first);
    }
    // Without a pipeline, state n + 1 is step n.
    const passed = value.slots.members().flatMap((state) => (state > 0 && !loads.has(state - 1) ? state - 1 : []));
    return [...new Set([...reads, ...passed, ...(value.waits ? [lastStep] : [])])].sort((a, b) => a - b);
  };

  const lifetimesOf = (value: Value): Lifetime[] => {
    const loads = new Map((loadsOf.get(value) ?? []).map((load) => [stepOf(load), load]));
    const named = { value: valueName(value), place: placeOf((value.variable ?? value.base)?.span) };
    const lifetimes: (Lifetime & { last: number })[] = [];
    for (const step of keptSteps(value, loads)) {
      const [previous, load] = [lifetimes.at(-1), loads.get(step - 1)];
      if (previous?.last === step - 1 && !load) previous.last = step;
      else lifetimes.push({ ...named, first: step, last: step, producers: load ? producersOf(load.feed) : [] });
    }
    return lifetimes;
  };

  return [...shelvesOf(scheduled, binding).values()].map(({ variable, values }) => ({
    name: variable.name,
    bits: variable.width,
    lifetimes: values.flatMap(lifetimesOf).sort((a, b) => a.first - b.first),
  }));
}

function producersOf({ sources }: Feed): number[] {
  return [...sources.values()].flatMap((source) => (source.kind === 'unit' ? source.op.id : []));
}

/** For each value, the steps in which it is read from its register. */
function readingSteps(
  { dataflow, schedule, storage }: Scheduled,
  blocks: readonly TimedBlock[],
  lastStep: number,
): Map<Value, number[]> {
  const reads = new Map<Value, number[]>();
  const read = ({ sources }: Feed, step: number): void => {
    for (const source of sources.values()) {
      if (source.kind === 'register' && step >= 0) entryOf(reads, source.value, () => []).push(step);
    }
  };
  for (const { id, block } of dataflow.ops) {
    const { step, option } = schedule.slots[id];
    for (const held of range(option.holds)) {
      for (const feed of storage.operands[id]) read(feed, blocks[block].firstStep + step + held);
    }
  }
  for (const { feed, block, step } of storage.loads) read(feed, blocks[block].firstStep + step);
  for (const [block, feed] of storage.conditions) read(feed, blocks[block].firstStep + blocks[block].steps - 1);
  for (const feed of storage.outputs.values()) read(feed, lastStep);
  return reads;
}
