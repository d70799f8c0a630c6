/** The terminals of each net on the grid: cell pins, port pins on the die's edge, and the rails for tied nets. */
import type { Netlist } from '../../gates/netlist.ts';
import { entryOf, minBy, range } from '../../support/collections.ts';
import type { Point } from '../../support/geometry.ts';
import { macroOf } from '../geometry.ts';
import type { Component, Row } from '../layout.ts';
import type { PinSite } from '../place/placement.ts';
import { accessOf, coexist, landingsAt, unreachable, type Landing } from './access.ts';
import type { Floorplan } from './floorplan.ts';
import { indexFrom, pointOf, STEP_COST, type Grid } from './grid.ts';
import type { Access, Terminal } from './maze/maze.ts';
import { snapDown, trackAt } from './stack.ts';
import { railBand, railFor, railVia } from './supplies.ts';

/** A via on a cell's pin or on a rail, a wire out to a point on the die's edge, or a path of its own on the grid. */
export type Entry = Access &
  (
    | { readonly landing: Landing; readonly origin: Point }
    | { readonly edge: Point }
    | { readonly lead: readonly number[] }
  );

export interface Pin extends Terminal<Entry> {
  /** Absent from ports and rails. */
  readonly of?: { readonly cell: Component; readonly pin: string };
}

/** Terminals to be joined. A tied net has one job for each of its terminals, which joins that to a rail. */
export interface Job {
  readonly net: number;
  readonly terminals: readonly Pin[];
  /** It leads from a gate to the jumper that shields it. */
  readonly stub?: boolean;
}

/** How many tracks to either side of its place a port's pin, or a via on a rail, may go. */
const PORT_WINDOW = 24;
const RAIL_WINDOW = 8;

export function jobsOf(grid: Grid, netlist: Netlist, floorplan: Floorplan, sites: readonly PinSite[]): Job[] {
  const terminals = netlist.nets.map((): Pin[] => []);
  for (const [index, { pins }] of netlist.instances.entries()) {
    for (const [pin, net] of Object.entries(pins)) terminals[net].push(cellPin(grid, floorplan.cells[index], pin));
  }
  const ports = portPins(grid, sites);
  for (const [index, { net }] of sites.entries()) terminals[net].push(ports[index]);

  return netlist.nets.flatMap(({ tied }, net): Job[] => {
    const own = terminals[net];
    if (tied !== undefined)
      return own.map((pin) => ({ net, terminals: [pin, railNear(grid, floorplan.rows, tied, pin)] }));
    return own.length > 1 || (own.length === 1 && !own[0].of) ? [{ net, terminals: own }] : [];
  });
}

export function cellPin(grid: Grid, cell: Component, pin: string): Pin {
  const { stack, xs, ys } = grid;
  const macro = macroOf(stack.lef, cell.cell);
  const landings = accessOf(stack, macro, cell.orientation).get(pin) ?? [];
  if (landings.length === 0) unreachable(macro, pin, stack.metals.length);
  const [column, track] = [indexFrom(xs, cell.at.x), indexFrom(ys, cell.at.y)];
  return {
    of: { cell, pin },
    accesses: landings.flatMap((landing) => entryBy(grid, landing, cell.at, column, track) ?? []),
    compatible: (a, b) => 'landing' in a && 'landing' in b && coexist(stack, a.landing, b.landing),
  };
}

/** Places a landing, whose columns and tracks count from the given ones. None if no wire could leave its node. */
function entryBy(grid: Grid, landing: Landing, origin: Point, column: number, track: number): Entry | undefined {
  const { maze, stack } = grid;
  const [x, y] = [column + landing.column, track + landing.track];
  const { horizontal, stride } = stack.metals[landing.z];
  if ((horizontal ? y : x) % stride !== 0) return undefined;
  const node = maze.node(x, y, landing.z);
  const place = (steps: readonly Point[]): number[] =>
    steps.map((step) => node + maze.node(step.x, step.y, 0)).filter((slot) => slot >= 0);
  const cost = maze.viaCost + STEP_COST * (landing.slots.length + landing.shadows.length);
  return { node, cost, slots: place(landing.slots), shadows: place(landing.shadows), landing, origin };
}

/** Vias on the middle line of the nearest rail of a supply. */
export function railNear(grid: Grid, rows: readonly Row[], tied: 0 | 1, pin: Pin): Pin {
  const { stack, xs, ys } = grid;
  const { columns, tracks, site } = stack;
  const from = pointOf(grid, pin.accesses[0]?.node ?? 0);
  const row = minBy(rows, ({ origin }) => Math.abs(origin.y + site.height / 2 - from.y))!;
  const band = railBand(stack, railFor(stack, tied), row);
  const y = snapDown(stack.lef, (band.y1 + band.y2) / 2) - row.origin.y;
  const track = minBy(range(tracks.offsets.length + 1), (index) => Math.abs(trackAt(tracks, index) - y))!;
  const first = indexFrom(xs, row.origin.x);
  const count = row.sites * columns.offsets.length;
  const middle = Math.min(Math.max(indexFrom(xs, from.x) - first, 0), count);
  const accesses = range(count)
    .slice(Math.max(0, middle - RAIL_WINDOW), middle + RAIL_WINDOW)
    .map((x) => landingsAt(stack, railVia(stack), { x: trackAt(columns, x), y }, x, track, stack.rails.layer + 1)[0])
    .flatMap((landing) => entryBy(grid, landing, row.origin, first, indexFrom(ys, row.origin.y)) ?? []);
  return { accesses: accesses.filter(({ slots }) => slots.every((slot) => grid.maze.open[slot] !== 0)) };
}

/** A port may take any track near its place, at a price for the distance. */
function portPins(grid: Grid, sites: readonly PinSite[]): Pin[] {
  const { xs, ys, die } = grid;
  const entries = new Map<PinSite['side'], Entry[]>();
  const crowds = new Map<PinSite['side'], number>();
  for (const { side } of sites) crowds.set(side, (crowds.get(side) ?? 0) + 1);
  return sites.map(({ side, position }) => {
    const upright = side === 'left' || side === 'right';
    const positions = upright ? ys : xs;
    const wanted = indexFrom(positions, position * (upright ? die.y2 : die.x2));
    const offset = ({ node }: Entry): number => Math.abs((upright ? grid.maze.y(node) : grid.maze.x(node)) - wanted);
    const accesses = entryOf(entries, side, () => edgeEntries(grid, side))
      .filter((entry) => offset(entry) <= Math.max(PORT_WINDOW, crowds.get(side)!))
      .map((entry) => ({ ...entry, cost: 2 * STEP_COST * offset(entry) }));
    return { accesses };
  });
}

/** The tracks that run out to one side of the die. Each is entered far enough in for the pin to have the minimum area. */
export function edgeEntries(grid: Grid, side: PinSite['side']): Entry[] {
  const { maze, stack, die } = grid;
  const horizontal = side === 'left' || side === 'right';
  const low = side === 'left' || side === 'bottom';
  const [along, across] = horizontal ? [grid.xs, grid.ys] : [grid.ys, grid.xs];
  const end = low ? 0 : horizontal ? die.x2 : die.y2;
  const entries: Entry[] = [];
  for (const [z, metal] of stack.metals.entries()) {
    if (z === 0 || metal.horizontal !== horizontal) continue;
    const depth = metal.minWire + metal.layer.width / 2;
    const inner = low ? indexFrom(along, depth) : indexFrom(along, end - depth + 1) - 1;
    const steps = low ? range(inner + 1) : range(along.length).slice(inner);
    for (let track = 0; track < across.length; track += metal.stride) {
      const nodeAt = (step: number): number => (horizontal ? maze.node(step, track, z) : maze.node(track, step, z));
      if (!maze.joins(nodeAt(inner), nodeAt(low ? inner + 1 : inner - 1))) continue;
      const edge = horizontal ? { x: end, y: across[track] } : { x: across[track], y: end };
      entries.push({ node: nodeAt(inner), cost: 0, slots: steps.map(nodeAt), shadows: [], edge });
    }
  }
  return entries;
}
