import { AT_ONCE, later, shiftedDown, type Arrival } from '../../estimate/arrival.ts';
import { entryOf } from '../../support/collections.ts';
import type { Op } from '../dataflow.ts';
import { arrivalAfter, type Chains, type Link } from './chains.ts';
import { isShared, TOLERANCE_NS, type Option, type Pool, type Resources } from './resources.ts';
import { finishOf, unitNumber, type Slot } from './schedule.ts';

/** One block, scheduled. */
export interface BlockSchedule {
  readonly slots: ReadonlyMap<Op, Slot>;
  readonly length: number;
  /** Those of the earlier blocks, and this one's. */
  readonly chains: Chains;
}

export interface ListRules {
  /** The earliest step of each operation. */
  readonly releases?: ReadonlyMap<Op, number>;
  /** The only option that an operation may take. */
  readonly options?: ReadonlyMap<Op, Option>;
  /** Steps that differ by a multiple of this share their units. */
  readonly interval?: number;
  /** With an interval: multicycle operations start on multiples of their length, so that they leave no gaps. */
  readonly aligned?: boolean;
}

/**
 * Serial list scheduling. Each operation in the given order, which must have operands first, takes the option, unit
 * and step that finish it soonest. It chains behind its operands while their delays fit in the cycle. Unlike
 * step-by-step list scheduling this can leave a unit idle for a more urgent operation, so some order gives the
 * optimum. Fails only under an interval, when a pool has no room left.
 */
export function listSchedule(
  order: readonly Op[],
  resources: Resources,
  earlier: Chains,
  rules: ListRules = {},
): BlockSchedule | undefined {
  const table = new Reservations(rules.interval);
  const chains = earlier.copy();
  const slots = new Map<Op, Slot>();
  const arrivals = new Map<Op, Arrival>();

  const tryStep = (op: Op, option: Option, step: number): boolean => {
    const { pool, busy } = option;
    if (busy > (rules.interval ?? Infinity)) return false;
    if (rules.aligned && isShared(pool) && (step % rules.interval!) % busy !== 0) return false;
    const instances = isShared(pool) ? table.freeInstances(pool, step, busy) : [0];
    if (instances.length === 0) return false;
    let chained = AT_ONCE;
    const links: Link[] = [];
    for (const { from, shiftBits } of op.inputs) {
      const source = slots.get(from)!;
      if (finishOf(source) < step) continue;
      chained = later(chained, shiftedDown(arrivals.get(from)!, shiftBits, resources.nsPerBit));
      links.push({ unit: source.unit, shiftBits });
    }
    const arrival = arrivalAfter(option, chained);
    if (links.length > 0 && (option.cycles > 1 || arrival.lastNs > resources.budgetNs + TOLERANCE_NS)) return false;
    const instance = instances.find((free) => chains.tryConnect(links, unitNumber(resources, op, pool, free), option));
    if (instance === undefined) return false;
    if (isShared(pool)) table.reserve(pool, instance, step, busy);
    slots.set(op, { step, option, unit: unitNumber(resources, op, pool, instance) });
    arrivals.set(op, arrival);
    return true;
  };

  let length = 0;
  for (const op of order) {
    const forced = rules.options?.get(op);
    const options = forced ? [forced] : resources.options[op.id];
    let earliest = rules.releases?.get(op) ?? 0;
    for (const { from } of op.inputs) earliest = Math.max(earliest, finishOf(slots.get(from)!));
    const latest = earliest + options[options.length - 1].cycles + (rules.interval ?? Infinity);
    let finish = Math.min(
      ...options.map(({ pool, cycles }) => Math.max(earliest, table.firstOpenStep(pool)) + cycles - 1),
    );
    const fits = (option: Option): boolean =>
      finish - option.cycles + 1 >= earliest && tryStep(op, option, finish - option.cycles + 1);
    while (!options.some(fits)) {
      finish++;
      if (finish > latest) return undefined;
    }
    length = Math.max(length, finish + 1);
  }
  return { slots, length, chains };
}

/** Which unit is busy in which step. */
class Reservations {
  private readonly pools = new Map<Pool, { rows: boolean[][]; firstOpen: number }>();

  constructor(private readonly interval = Infinity) {}

  /** All of a pool's units are busy before this step. */
  firstOpenStep(pool: Pool | undefined): number {
    return (pool && this.pools.get(pool)?.firstOpen) ?? 0;
  }

  /** Units that have just finished something come first, since that leaves the fewest gaps; an unused one comes last. */
  freeInstances(pool: Pool, step: number, busy: number): number[] {
    const rows = this.pools.get(pool)?.rows ?? [];
    const free: number[] = [];
    rows.forEach((row, instance) => {
      for (let offset = 0; offset < busy; offset++) if (row[(step + offset) % this.interval]) return;
      if (busy > 1 && step > 0 && row[(step - 1) % this.interval]) free.unshift(instance);
      else free.push(instance);
    });
    if (rows.length < pool.count) free.push(rows.length);
    return free;
  }

  reserve(pool: Pool, instance: number, step: number, busy: number): void {
    const entry = entryOf(this.pools, pool, () => ({ rows: [], firstOpen: 0 }));
    const row = (entry.rows[instance] ??= []);
    for (let offset = 0; offset < busy; offset++) row[(step + offset) % this.interval] = true;
    if (this.interval !== Infinity || entry.rows.length < pool.count) return;
    while (entry.rows.every((taken) => taken[entry.firstOpen])) entry.firstOpen++;
  }
}
