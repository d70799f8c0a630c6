import { groupBy, range, sumBy } from '../../support/collections.ts';
import type { Random } from '../../support/random.ts';
import { isShared } from '../schedule/resources.ts';
import { unitNumber } from '../schedule/schedule.ts';
import type { Allocation } from './allocation.ts';
import { canSwap, type BindingPrices } from './binding.ts';

/** The temperature at the start and at the end, in multiplexer inputs of average width. */
const HOT = 0.6;
const COLD = 0.05;
const SETTLING_MOVES = 100;
/** Annealing has frozen once the area has stood still for this many moves for each item. */
const FROZEN_MOVES = 12;
const WORK_PER_MOVE = 60;
/** A move of more items than this is slow to price, and next to never taken. */
const LONGEST_CHAIN = 12;
const NOISE_UM2 = 1e-6;

/** Where an item goes, and whether its operands change sides. */
interface Step {
  readonly item: number;
  readonly place: number;
  readonly swap: boolean;
}

/** Items that can take each other's places: the operations of one pool, or the values. */
interface Kind {
  readonly items: readonly number[];
  readonly places: readonly number[];
}

/**
 * Simulated annealing of a complete allocation, which ends on the best one seen. A move exchanges an item, or all
 * that shares its place, with whatever is in the way at another place; or it swaps an operation's operands.
 */
export function anneal(allocation: Allocation, prices: BindingPrices, moves: number, random: Random): void {
  const kinds = kindsOf(allocation);
  const movable = kinds.flatMap((kind) => kind.items.map((item) => ({ item, kind })));
  const { values } = allocation.scheduled.storage;
  const meanWidth = sumBy(values, ({ window }) => window.width) / Math.max(1, values.length);
  const scaleUm2 = meanWidth * (prices.muxInputBitUm2 + prices.wireBitUm2) + prices.selectUm2;
  if (movable.length === 0 || scaleUm2 === 0) return;

  const { placeOf, swapped } = allocation;
  const best = { areaUm2: allocation.areaUm2, placeOf: placeOf.slice(), swapped: swapped.slice() };
  // A short run cannot find its way back from a hot start.
  const hot = Math.min(HOT, (HOT * moves) / movable.length / SETTLING_MOVES + COLD);
  // Moves among large units and long chains take longer, and count for more.
  const workBefore = allocation.work;
  const patience = FROZEN_MOVES * movable.length;
  for (let move = 0, progress = 0, lastChange = 0; progress < 1 && move - lastChange < patience; move++) {
    progress = Math.max(move, (allocation.work - workBefore) / WORK_PER_MOVE) / moves;
    const temperature = scaleUm2 * hot * (COLD / hot) ** progress;
    const { item, kind } = random.pick(movable);
    const steps = propose(allocation, item, kind, random);
    if (steps.length === 0) continue;
    const before = allocation.areaUm2;
    const back = steps.map(({ item: mover, swap }) => ({ item: mover, place: placeOf[mover], swap }));
    allocation.mark();
    apply(allocation, steps);
    const isAffordable = allocation.areaUm2 - before <= -temperature * Math.log(1 - random.fraction());
    const movesChain = (step: Step, index: number): boolean =>
      step.place !== back[index].place && allocation.chained.has(step.item);
    const accepted = isAffordable && (!steps.some(movesChain) || allocation.chainsAreSound());
    if (!accepted) {
      apply(allocation, back);
      allocation.restorePrices();
      continue;
    }
    if (Math.abs(allocation.areaUm2 - before) > NOISE_UM2) lastChange = move;
    if (allocation.areaUm2 < best.areaUm2 - NOISE_UM2) {
      best.areaUm2 = allocation.areaUm2;
      best.placeOf.set(placeOf);
      best.swapped.set(swapped);
    }
  }
  const restore = movable.map(({ item }) => ({
    item,
    place: best.placeOf[item],
    swap: best.swapped[item] !== swapped[item],
  }));
  apply(allocation, restore);
}

function kindsOf(allocation: Allocation): Kind[] {
  const { dataflow, resources, storage } = allocation.scheduled;
  const kinds: Kind[] = [];
  for (const [pool, ops] of groupBy(dataflow.ops, ({ id }) => allocation.poolOf(id))) {
    if (!isShared(pool)) continue;
    const places = range(Math.min(Math.max(pool.limit, pool.count), ops.length)).map(
      (instance) => 2 * unitNumber(resources, ops[0], pool, instance),
    );
    kinds.push({ items: ops.map(({ id }) => id), places });
  }
  const items = storage.values.map(({ id }) => allocation.opCount + id);
  return [...kinds, { items, places: items.map((_, index) => 2 * index + 1) }];
}

function propose(allocation: Allocation, item: number, kind: Kind, random: Random): Step[] {
  const { placeOf } = allocation;
  const here = placeOf[item];
  const swappable = item < allocation.opCount && canSwap(allocation.scheduled.dataflow.ops[item]);
  const there = swappable && random.chance(0.25) ? here : destination(allocation, item, kind, random);
  if (there === here) return swappable ? [{ item, place: here, swap: true }] : [];

  // What is in the way goes the other way, and may in turn displace more: a Kempe chain, which always fits.
  const moving = random.chance(0.1) ? [...allocation.itemsAt(here)] : [item];
  for (const mover of moving) {
    for (const other of allocation.itemsAt(placeOf[mover] === here ? there : here)) {
      if (allocation.slotsOf[other].intersects(allocation.slotsOf[mover]) && !moving.includes(other))
        moving.push(other);
    }
    if (moving.length > LONGEST_CHAIN) return [];
  }
  const swap = swappable && random.chance(0.4);
  return moving.map((mover) => ({
    item: mover,
    place: placeOf[mover] === here ? there : here,
    swap: swap && mover === item,
  }));
}

/** Mostly the place of an item that has a connection in common with this one; sometimes any place, or an empty one. */
function destination(allocation: Allocation, item: number, kind: Kind, random: Random): number {
  const { placeOf, entering, leaving } = allocation;
  const choice = random.fraction();
  if (choice < 0.1) return kind.places.find((place) => allocation.itemsAt(place).length === 0) ?? placeOf[item];
  const neighbourOf = (of: number): number => {
    const index = random.below(entering[of].length + leaving[of].length);
    if (index < leaving[of].length) return leaving[of][index].to;
    const from = entering[of][index - leaving[of].length]?.from ?? [];
    return from.length > 0 ? random.pick(from) : of;
  };
  if (choice < 0.7) {
    const neighbour = neighbourOf(item);
    const kin = choice < 0.2 ? neighbour : neighbourOf(random.pick(allocation.itemsAt(placeOf[neighbour])));
    const alike =
      item < allocation.opCount ? allocation.poolOf(kin) === allocation.poolOf(item) : kin >= allocation.opCount;
    if (alike && placeOf[kin] !== placeOf[item]) return placeOf[kin];
  }
  return placeOf[random.pick(kind.items)];
}

/** Makes all the steps at once. */
function apply(allocation: Allocation, steps: readonly Step[]): void {
  for (const { item } of steps) allocation.leave(item);
  for (const { item, place, swap } of steps) {
    allocation.swapped[item] ^= Number(swap);
    allocation.enter(item, place);
  }
}
