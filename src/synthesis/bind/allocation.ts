import { Bitset } from '../../support/bitset.ts';
import { entryOf, maxOf } from '../../support/collections.ts';
import { Chains } from '../schedule/chains.ts';
import { isShared, type Pool } from '../schedule/resources.ts';
import { finishOf } from '../schedule/schedule.ts';
import { busyStates, swappedAtFirst, type Binding, type BindingPrices, type Scheduled } from './binding.ts';
import { Connections, UNBOUND, type Assignment } from './connections.ts';

/** A unit or a register. */
interface Place {
  readonly items: number[];
  readonly taken: Bitset;
  unitAreaUm2: number;
}

/**
 * A binding that is being worked on, with its area: units, registers, multiplexers and wires together. It starts
 * with the scheduler's units and no registers. See `Assignment` for how items and places are numbered.
 */
export class Allocation {
  readonly assignment: Assignment;
  readonly connections: Connections;
  readonly opCount: number;
  /** By item: the states in which it needs its place. */
  readonly slotsOf: readonly Bitset[];
  /** The operations that have a wire to or from another unit. */
  readonly chained = new Set<number>();
  private readonly places = new Map<number, Place>();
  private unitsUm2 = 0;

  constructor(
    readonly scheduled: Scheduled,
    prices: BindingPrices,
  ) {
    const { dataflow, schedule, storage } = scheduled;
    this.opCount = dataflow.ops.length;
    this.slotsOf = [
      ...dataflow.ops.map((op) => busyStates(op, scheduled)),
      ...storage.values.map(({ slots }) => slots),
    ];
    const itemCount = this.slotsOf.length;
    this.assignment = { placeOf: new Int32Array(itemCount).fill(UNBOUND), swapped: new Uint8Array(itemCount) };
    for (const op of dataflow.ops) this.assignment.swapped[op.id] = Number(swappedAtFirst(op));
    this.connections = new Connections(scheduled, this.assignment, prices);
    for (const op of dataflow.ops) {
      const slot = schedule.slots[op.id];
      this.enter(op.id, 2 * slot.unit, false);
      for (const { from } of op.inputs)
        if (finishOf(schedule.slots[from.id]) === slot.step) this.chained.add(op.id).add(from.id);
    }
    for (const place of this.places.values()) this.priceUnit(place, this.poolOf(place.items[0]));
  }

  get areaUm2(): number {
    return this.unitsUm2 + this.connections.areaUm2;
  }

  get binding(): Binding {
    const { placeOf, swapped } = this.assignment;
    const numbers = Array.from(placeOf, (place) => place >> 1);
    return {
      unitOf: numbers.slice(0, this.opCount),
      swapped: Array.from(swapped.subarray(0, this.opCount), Boolean),
      registerOf: numbers.slice(this.opCount),
    };
  }

  poolOf(item: number): Pool | undefined {
    return item < this.opCount ? this.scheduled.schedule.slots[item].option.pool : undefined;
  }

  itemsAt(place: number): readonly number[] {
    return this.places.get(place)?.items ?? [];
  }

  hasRoom(place: number, item: number): boolean {
    return !this.places.get(place)?.taken.intersects(this.slotsOf[item]);
  }

  /** The place must have room. */
  enter(item: number, number: number, priced = true): void {
    const { capacity } = this.slotsOf[item];
    const place = entryOf(this.places, number, () => ({ items: [], taken: new Bitset(capacity), unitAreaUm2: 0 }));
    place.items.push(item);
    place.taken.toggle(this.slotsOf[item]);
    this.assignment.placeOf[item] = number;
    if (priced) this.price(item, number, place, 1);
    this.connections.attach(item);
  }

  leave(item: number): void {
    const number = this.assignment.placeOf[item];
    const place = this.places.get(number)!;
    this.connections.detach(item);
    place.items.splice(place.items.indexOf(item), 1);
    place.taken.toggle(this.slotsOf[item]);
    this.assignment.placeOf[item] = UNBOUND;
    this.price(item, number, place, -1);
  }

  /** Whether the wires between units close no loop and fit the cycle. */
  chainsAreSound(): boolean {
    const { dataflow, schedule, resources } = this.scheduled;
    const { placeOf } = this.assignment;
    const chains = new Chains(resources);
    for (const id of [...this.chained].sort((a, b) => a - b)) {
      const { step, option } = schedule.slots[id];
      const links = dataflow.ops[id].inputs
        .filter(({ from }) => finishOf(schedule.slots[from.id]) === step)
        .map(({ from, shiftBits }) => ({ unit: placeOf[from.id], shiftBits }));
      if (!chains.tryConnect(links, placeOf[id], option)) return false;
    }
    return true;
  }

  private price(item: number, number: number, place: Place, change: 1 | -1): void {
    if (item < this.opCount) return this.priceUnit(place, this.poolOf(item));
    const { values } = this.scheduled.storage;
    const width = maxOf(place.items, (other) => values[other - this.opCount].window.width);
    this.connections.resize(number, width, values[item - this.opCount].holds ? change : 0);
  }

  private priceUnit(place: Place, pool: Pool | undefined): void {
    if (!isShared(pool)) return;
    const { ops } = this.scheduled.dataflow;
    const uses = place.items.map((id) => ({ op: ops[id], swapped: this.assignment.swapped[id] === 1 }));
    const areaUm2 = uses.length > 0 ? pool.areaUm2(uses) : 0;
    this.unitsUm2 += areaUm2 - place.unitAreaUm2;
    place.unitAreaUm2 = areaUm2;
  }
}
