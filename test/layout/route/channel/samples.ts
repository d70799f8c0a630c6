import type { Channel } from '../../../../src/layout/route/channel/channel.ts';
import { routeLeftEdge } from '../../../../src/layout/route/channel/left-edge.ts';
import { range } from '../../../../src/support/collections.ts';
import type { Random } from '../../../../src/support/random.ts';

export interface Family {
  readonly columns: number;
  /** The share of the pin positions that are taken. */
  readonly fill: number;
  /** A net's pins lie within this many columns of its first. */
  readonly reach: number;
  readonly mostPins: number;
}

/** Nothing keeps the vertical constraints from being cyclic. */
export function randomChannel({ columns, fill, reach, mostPins }: Family, random: Random): Channel {
  const pins = Array<number>(2 * columns).fill(0);
  const free = range(pins.length);
  const take = (net: number, choices: number[]) => {
    const place = random.pick(choices);
    pins[place] = net;
    free.splice(free.indexOf(place), 1);
    return place >> 1;
  };
  for (let net = 1; free.length > Math.max(1, (1 - fill) * pins.length); net++) {
    const x = take(net, free);
    for (let more = 1 + random.below(mostPins - 1); more > 0; more--) {
      const near = free.filter((place) => Math.abs((place >> 1) - x) <= reach);
      if (near.length > 0) take(net, near);
    }
  }
  return { top: pins.filter((_, place) => place % 2 === 1), bottom: pins.filter((_, place) => place % 2 === 0) };
}

/** Whether the constraints that put one net above another form a cycle. */
export function isCyclic(channel: Channel): boolean {
  return routeLeftEdge(channel).lastColumn >= channel.top.length;
}
