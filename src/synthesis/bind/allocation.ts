import { Bitset } from '../../support/bitset.ts';
import { Chains } from '../schedule/chains.ts';
import { isShared, type Pool, type Use } from '../schedule/resources.ts';
import { finishOf } from '../schedule/schedule.ts';
import { busyStates, swappedAtFirst, type Binding, type BindingPrices, type Scheduled } from './binding.ts';
import { MultiplexerInputs, PORTS } from './inputs.ts';
import { transfersOf, type Transfer } from './transfers.ts';

export const UNBOUND = -1;

/** A unit or a register, with the multiplexers at its inputs. */
interface Place {
  readonly items: number[];
  readonly taken: Bitset;
  areaUm2: number;
  unitAreaUm2: number;
  /** Its items have changed since it was priced; or only their sources have moved. */
  stale: 'items' | 'sources' | undefined;
}

/** Checking one chained operation takes as long as pricing this many transfers. */
const CHAIN_WORK = 40;
const NO_ITEMS: readonly number[] = [];

/**
 * A binding that is being worked on, with its area: units, registers, multiplexers and wires together. Items are the
 * operations and then the values. Units have the even place numbers, and registers the odd ones. It starts with the
 * scheduler's units and no registers, and prices again only the places that a change touches.
 */
export class Allocation {
  readonly opCount: number;
  /** By item. */
  readonly placeOf: Int32Array;
  readonly swapped: Uint8Array;
  /** By item: the states in which it needs its place, and the transfers that end at it and that start at it. */
  readonly slotsOf: readonly Bitset[];
  readonly entering: readonly Transfer[][];
  readonly leaving: readonly Transfer[][];
  /** The operations that have a wire to or from another unit. */
  readonly chained = new Set<number>();
  private readonly places: (Place | undefined)[];
  private readonly stale: number[] = [];
  private readonly uses: readonly (readonly Use[])[];
  private totalUm2 = 0;
  /** Since the last `mark`: the places that were priced, and for each its two areas before that. */
  private readonly repriced: Place[] = [];
  private readonly oldPrices: number[] = [];
  private readonly inputs: MultiplexerInputs;
  /** Counts the transfers looked at, as a measure of time. */
  work = 0;

  constructor(
    readonly scheduled: Scheduled,
    private readonly prices: BindingPrices,
  ) {
    const { dataflow, resources, schedule, storage } = scheduled;
    const { ops } = dataflow;
    this.opCount = ops.length;
    this.slotsOf = [...ops.map((op) => busyStates(op, scheduled)), ...storage.values.map(({ slots }) => slots)];
    this.placeOf = new Int32Array(this.slotsOf.length).fill(UNBOUND);
    this.swapped = new Uint8Array(this.slotsOf.length);
    this.uses = ops.map((op) => [false, true].map((swapped) => ({ op, swapped })));
    this.places = new Array<Place | undefined>(
      2 * Math.max(ops.length * (resources.pools.length + 1), storage.values.length + 1),
    ).fill(undefined);

    const transfers = transfersOf(scheduled);
    this.inputs = new MultiplexerInputs(transfers.length);
    this.entering = this.slotsOf.map(() => []);
    this.leaving = this.slotsOf.map(() => []);
    for (const transfer of transfers) {
      this.entering[transfer.to].push(transfer);
      for (const source of transfer.from) this.leaving[source].push(transfer);
    }
    for (const op of ops) {
      const { unit, step } = schedule.slots[op.id];
      this.swapped[op.id] = Number(swappedAtFirst(op));
      this.enter(op.id, 2 * unit);
      for (const { from } of op.inputs)
        if (finishOf(schedule.slots[from.id]) === step) this.chained.add(op.id).add(from.id);
    }
  }

  get areaUm2(): number {
    for (let number = this.stale.pop(); number !== undefined; number = this.stale.pop()) {
      const place = this.places[number]!;
      this.repriced.push(place);
      this.oldPrices.push(place.areaUm2, place.unitAreaUm2);
      this.totalUm2 -= place.areaUm2;
      place.areaUm2 = number % 2 === 0 ? this.priceUnit(number, place) : this.priceRegister(number, place);
      this.totalUm2 += place.areaUm2;
      place.stale = undefined;
    }
    return this.totalUm2;
  }

  /** Notes the present prices, which must be up to date. */
  mark(): void {
    this.repriced.length = this.oldPrices.length = 0;
  }

  /** Once every item is back where it was at the last `mark`, this saves pricing those places again. */
  restorePrices(): void {
    for (let number = this.stale.pop(); number !== undefined; number = this.stale.pop()) {
      this.places[number]!.stale = undefined;
    }
    for (let place = this.repriced.pop(); place; place = this.repriced.pop()) {
      this.totalUm2 -= place.areaUm2;
      place.unitAreaUm2 = this.oldPrices.pop()!;
      place.areaUm2 = this.oldPrices.pop()!;
      this.totalUm2 += place.areaUm2;
    }
  }

  get binding(): Binding {
    const numbers = Array.from(this.placeOf, (place) => place >> 1);
    return {
      unitOf: numbers.slice(0, this.opCount),
      swapped: Array.from(this.swapped.subarray(0, this.opCount), Boolean),
      registerOf: numbers.slice(this.opCount),
    };
  }

  poolOf(item: number): Pool | undefined {
    return item < this.opCount ? this.scheduled.schedule.slots[item].option.pool : undefined;
  }

  itemsAt(place: number): readonly number[] {
    return this.places[place]?.items ?? NO_ITEMS;
  }

  hasRoom(place: number, item: number): boolean {
    return !this.places[place]?.taken.intersects(this.slotsOf[item]);
  }

  /** The place must have room. */
  enter(item: number, number: number): void {
    const slots = this.slotsOf[item];
    const place = (this.places[number] ??= {
      items: [],
      taken: new Bitset(slots.capacity),
      areaUm2: 0,
      unitAreaUm2: 0,
      stale: undefined,
    });
    place.items.push(item);
    place.taken.toggle(slots);
    this.placeOf[item] = number;
    this.touch(item);
  }

  leave(item: number): void {
    const { items, taken } = this.places[this.placeOf[item]]!;
    items[items.indexOf(item)] = items[items.length - 1];
    items.pop();
    taken.toggle(this.slotsOf[item]);
    this.touch(item);
    this.placeOf[item] = UNBOUND;
  }

  /** Whether the wires between units close no loop and fit the cycle. */
  chainsAreSound(): boolean {
    const { dataflow, schedule, resources } = this.scheduled;
    const chains = new Chains(resources);
    this.work += CHAIN_WORK * this.chained.size;
    for (const id of [...this.chained].sort((a, b) => a - b)) {
      const { step, option } = schedule.slots[id];
      const links = dataflow.ops[id].inputs
        .filter(({ from }) => finishOf(schedule.slots[from.id]) === step)
        .map(({ from, shiftBits }) => ({ unit: this.placeOf[from.id], shiftBits }));
      if (!chains.tryConnect(links, this.placeOf[id], option)) return false;
    }
    return true;
  }

  private touch(item: number): void {
    this.markStale(this.placeOf[item], 'items');
    for (const { to } of this.leaving[item]) this.markStale(this.placeOf[to], 'sources');
  }

  private markStale(number: number, why: 'items' | 'sources'): void {
    if (number === UNBOUND) return;
    const place = this.places[number]!;
    if (!place.stale) this.stale.push(number);
    if (place.stale !== 'items') place.stale = why;
  }

  private priceUnit(number: number, place: Place): number {
    const { items } = place;
    const pool = items.length > 0 ? this.poolOf(items[0]) : undefined;
    if (!isShared(pool)) return 0;
    if (place.stale === 'items') place.unitAreaUm2 = pool.areaUm2(items.map((id) => this.uses[id][this.swapped[id]]));
    return place.unitAreaUm2 + this.priceInputs(number, items, 0, false);
  }

  private priceRegister(number: number, { items }: Place): number {
    const { values } = this.scheduled.storage;
    let width = 0;
    let holds = false;
    for (const item of items) {
      const value = values[item - this.opCount];
      width = Math.max(width, value.window.width);
      holds ||= value.holds;
    }
    return width * this.prices.registerBitUm2 + this.priceInputs(number, items, width, holds);
  }

  /** Transfers whose sources have no place yet do not count. A register that holds its value has a way back to itself. */
  private priceInputs(number: number, items: readonly number[], width: number, holds: boolean): number {
    const { placeOf, swapped, inputs } = this;
    inputs.clear();
    for (const item of items) {
      for (const transfer of this.entering[item]) {
        const way = this.wayOf(transfer);
        if (transfer.isCopy && placeOf[transfer.from[0]] === number) holds = true;
        else if (way !== UNBOUND)
          inputs.add(transfer.port < 2 ? transfer.port ^ swapped[item] : transfer.port, way, transfer.bits);
      }
      this.work += this.entering[item].length;
    }
    const { muxInputBitUm2, selectUm2, wireBitUm2 } = this.prices;
    let areaUm2 = 0;
    for (let port = 0; port < PORTS; port++) {
      const count = inputs.counts[port];
      const bits = inputs.bits[port];
      areaUm2 += bits * wireBitUm2;
      if (count + Number(holds) > 1) areaUm2 += (bits + (holds ? width : 0)) * muxInputBitUm2 + count * selectUm2;
    }
    return areaUm2;
  }

  /** A hash of the wiring and of its sources' places. */
  private wayOf({ pattern, from }: Transfer): number {
    let way = pattern;
    for (const source of from) {
      if (this.placeOf[source] === UNBOUND) return UNBOUND;
      way = (Math.imul(way + 1, 0x9e3779b1) + this.placeOf[source]) & 0xfffffff;
    }
    return way;
  }
}
