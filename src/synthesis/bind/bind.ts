import { minBy } from '../../support/collections.ts';
import type { Random } from '../../support/random.ts';
import { Allocation, UNBOUND } from './allocation.ts';
import { anneal } from './anneal.ts';
import type { Binding, BindingPrices, Scheduled } from './binding.ts';

export interface Bound {
  readonly binding: Binding;
  /** Of shared units, registers, multiplexers and wires, at the given prices. */
  readonly areaUm2: number;
}

/** The registers that are priced for each value when the first binding is made, and for all values together. */
const MOST_CANDIDATES = 12;
const PRICINGS = 3000;

/**
 * Binds units, registers and connections together, for the least area of modules, multiplexers and wires. Each value
 * first takes the register that adds least; then `moves` steps of annealing rework everything. Sharing is never a
 * goal in itself: an operation or value gets hardware of its own wherever the multiplexers would cost more.
 */
export function bind(scheduled: Scheduled, prices: BindingPrices, moves: number, random: Random): Bound {
  const allocation = new Allocation(scheduled, prices);
  bindRegisters(allocation);
  if (moves > 0) anneal(allocation, prices, moves, random);
  return { binding: allocation.binding, areaUm2: allocation.areaUm2 };
}

/** Values that last between transactions come first, and then the others as they are born. */
function bindRegisters(allocation: Allocation): void {
  const { opCount, placeOf, entering, leaving } = allocation;
  const births = allocation.scheduled.storage.values.map(({ id, slots, waits }) => ({
    item: opCount + id,
    birth: waits ? -1 : slots.members()[0],
  }));
  const most = Math.max(1, Math.min(MOST_CANDIDATES, Math.floor(PRICINGS / births.length)));
  let fresh = 1;
  for (const { item } of births.sort((a, b) => a.birth - b.birth)) {
    const neighbours = [...entering[item].flatMap(({ from }) => from), ...leaving[item].map(({ to }) => to)];
    const candidates = new Set(
      neighbours
        .map((neighbour) => placeOf[neighbour])
        .filter((place) => place !== UNBOUND && place % 2 === 1 && allocation.hasRoom(place, item)),
    );
    for (let place = 1; place < fresh && candidates.size < most; place += 2) {
      if (allocation.hasRoom(place, item)) candidates.add(place);
    }
    const areaAt = (place: number): number => {
      allocation.enter(item, place);
      const { areaUm2 } = allocation;
      allocation.leave(item);
      // Rounding errors must not decide between places that cost the same.
      return Math.round(areaUm2 * 1e3);
    };
    const places = [...candidates, fresh];
    const best = most === 1 || places.length === 1 ? places[0] : minBy(places, areaAt)!;
    allocation.enter(item, best);
    if (best === fresh) fresh += 2;
  }
}
