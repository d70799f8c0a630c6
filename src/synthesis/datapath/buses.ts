import type { Builder } from '../../ir/builder.ts';
import type { Node } from '../../ir/node.ts';
import { maxOf, minBy } from '../../support/collections.ts';
import { merged, type Multiplexers, type Way } from './multiplexers.ts';

/** A port or a register, with the values that it takes. */
export interface Taker {
  readonly ways: readonly Way[];
  /** Its value must not glitch while it stays the same. */
  readonly steady: boolean;
}

interface Bus {
  readonly carries: Map<number, Node>;
  readonly sources: Set<Node>;
  readonly takers: Set<Taker>;
}

/**
 * Routes transfers over shared buses, and returns each taker's ways from those. A transfer takes the free bus that
 * needs the fewest new connections, and a bus is added only when none is free. A taker with one source stays wired
 * to it. Standard cells have no safe three-state drivers, so a bus is an AND-OR of its sources.
 */
export function overBuses(
  name: string,
  takers: readonly Taker[],
  build: Builder,
  multiplexers: Multiplexers,
): Map<Taker, Way[]> {
  const buses: Bus[] = [];
  const routes = new Map<Taker, (Way & { bus: Bus })[]>();
  for (const taker of takers) {
    const ways = merged(build, taker.ways);
    if (ways.length < 2 || ways[0].value.width === 1) continue;
    routes.set(
      taker,
      ways.map((way) => ({ ...way, bus: occupy(buses, taker, way) })),
    );
  }
  const wires = new Map(
    buses.map((bus, index) => {
      const width = maxOf(bus.sources, (source) => source.width);
      const ways = [...bus.carries].map(([state, value]) => ({
        value: build.resize(value, width, false),
        states: [state],
      }));
      const isSteady = [...bus.takers].some(({ steady }) => steady);
      const wire = multiplexers.choose(`${name}_bus${index}`, ways, isSteady);
      if (bus.sources.size > 1) wire.name = `${name}_bus${index}`;
      return [bus, wire];
    }),
  );
  const fromBus = ({ bus, value, states }: Way & { bus: Bus }): Way => ({
    value: build.slice(wires.get(bus)!, 0, value.width),
    states,
  });
  return new Map(takers.map((taker) => [taker, routes.get(taker)?.map(fromBus) ?? [...taker.ways]]));
}

function occupy(buses: Bus[], taker: Taker, { value, states }: Way): Bus {
  const free = buses.filter(({ carries }) => states.every((state) => (carries.get(state) ?? value) === value));
  let bus = minBy(free, ({ sources, takers }) => Number(!sources.has(value)) + 1.1 * Number(!takers.has(taker)));
  if (!bus) {
    bus = { carries: new Map(), sources: new Set(), takers: new Set() };
    buses.push(bus);
  }
  for (const state of states) bus.carries.set(state, value);
  bus.sources.add(value);
  bus.takers.add(taker);
  return bus;
}
