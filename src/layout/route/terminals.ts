/** The terminals of each net on the grid: cell pins, port pins on the die's edge, and the rails for tied nets. */
import type { Netlist } from '../../gates/netlist.ts';
import { entryOf, groupBy, minBy, range } from '../../support/collections.ts';
import type { Point } from '../../support/geometry.ts';
import type { MacroPin } from '../../technology/lef/lef.ts';
import { macroOf } from '../geometry.ts';
import type { Component, Row } from '../layout.ts';
import type { PinSite } from '../place/placement.ts';
import { accessOf } from './access/access.ts';
import type { Floorplan } from './floorplan.ts';
import { indexFrom, ORIGIN, pointOf, STEP_COST, type Grid } from './grid.ts';
import { coexist, landingsOf, type Landing } from './access/landing.ts';
import { centreOf, NO_SLOTS, PAD, type Access, type Terminal } from './maze/maze.ts';
import { snapDown, trackAt } from './stack.ts';
import { railBand, railFor, railVia } from './supplies.ts';

export interface Entry extends Access {
  readonly way: Way;
  /** What a landing's coordinates count from. */
  readonly origin: Point;
}

export type Way =
  /** By vias on a cell's pin or on a rail. */
  | { readonly kind: 'pin'; readonly landing: Landing }
  /** By a wire out to the die's edge, whose centre line ends at `end`. */
  | { readonly kind: 'port'; readonly end: Point }
  /** At the end of a wire that is laid down beforehand. */
  | { readonly kind: 'wire'; readonly path: readonly number[] };

export interface Pin extends Terminal<Entry> {
  /** Absent from ports, rails and wires. */
  readonly macroPin?: MacroPin;
}

export function pinOf(accesses: readonly Entry[], macroPin?: MacroPin): Pin {
  return { accesses, centre: centreOf(accesses), macroPin };
}

/** An entry that cannot be used together with any other. */
export function soleEntry(node: number, cost: number, slots: Int32Array, way: Way): Entry {
  return { node, cost, slots, shadows: NO_SLOTS, mark: 1, mates: 0, way, origin: ORIGIN };
}

/** Terminals to be joined. A tied net has one job for each of its terminals, which joins that to a rail. */
export interface Job {
  readonly net: number;
  readonly terminals: readonly Pin[];
  /** For a job that leads from a gate to an antenna jumper, the jumper's slots. */
  readonly bridge?: readonly number[];
  /** It keeps off the top layer as far as it can. */
  readonly keepsLow?: boolean;
}

/** How many tracks to either side of its place a port's pin, or a via on a rail, may go. */
const PORT_WINDOW = 16;
const RAIL_WINDOW = 8;
/** For each track that a port's pin strays by; more than the wire that it could save. */
const STRAY_COST = 2 * STEP_COST;

export function jobsOf(grid: Grid, netlist: Netlist, floorplan: Floorplan, sites: readonly PinSite[]): Job[] {
  const terminals = netlist.nets.map((): Pin[] => []);
  const pinsOfCells = new CellPins(grid);
  netlist.instances.forEach(({ pins }, index) => {
    const cell = floorplan.cells[index];
    for (const pin in pins) terminals[pins[pin]].push(pinsOfCells.pinOf(cell, pin));
  });
  for (const [side, own] of groupBy(sites, ({ side }) => side)) {
    const entries = edgeEntries(grid, side);
    for (const site of own) terminals[site.net].push(portPin(grid, site, entries, Math.max(PORT_WINDOW, own.length)));
  }

  return netlist.nets.flatMap(({ tied }, net): Job[] => {
    const own = terminals[net];
    if (tied !== undefined)
      return own.map((pin) => ({ net, terminals: [pin, railNear(grid, floorplan.rows, tied, pin)] }));
    return own.length > 1 || (own.length === 1 && !own[0].macroPin) ? [{ net, terminals: own }] : [];
  });
}

/** A pin's further entries share one mark, and are no one's mates. */
const MOST_MATES = 29;

/** The pins of cells on one grid. */
export class CellPins {
  /** By cell and orientation: its pins, if its corner were the grid's first node. */
  private readonly patterns = new Map<string, Map<string, Pin>>();
  /** The cell last asked about, with its pattern and the node of its corner. */
  private last: { cell: Component; pattern: Map<string, Pin>; corner: number } | undefined;

  constructor(private readonly grid: Grid) {}

  pinOf(cell: Component, name: string): Pin {
    const { maze, xs, ys } = this.grid;
    if (this.last?.cell !== cell) {
      const pattern = entryOf(this.patterns, `${cell.orientation} ${cell.cell}`, () => patternOf(this.grid, cell));
      this.last = { cell, pattern, corner: maze.node(indexFrom(xs, cell.at.x), indexFrom(ys, cell.at.y), 0) };
    }
    const { pattern, corner } = this.last;
    const { accesses, macroPin } = pattern.get(name)!;
    const open: Entry[] = [];
    for (let i = 0; i < accesses.length; i++) {
      // A layer that uses only some of the tracks has no open node on the others.
      if (maze.open[corner + accesses[i].node] !== 0) open.push(movedTo(accesses[i], corner, cell.at));
    }
    return pinOf(open, macroPin);
  }
}

function patternOf(grid: Grid, { cell, orientation }: Component): Map<string, Pin> {
  const macro = macroOf(grid.stack.lef, cell);
  const pins = new Map<string, Pin>();
  accessOf(grid.stack, macro, orientation)!.forEach((landings, name) => {
    const entries = landings.map((landing, index) => {
      let mates = 0;
      for (let other = 0; other < Math.min(landings.length, MOST_MATES); other++) {
        if (coexist(landing, landings[other])) mates |= 1 << other;
      }
      return entryOfLanding(grid, landing, 1 << Math.min(index, MOST_MATES), mates);
    });
    pins.set(name, pinOf(entries, macro.pins.get(name)));
  });
  return pins;
}

function entryOfLanding({ maze }: Grid, landing: Landing, mark: number, mates: number): Entry {
  const { z, first, last, crowded } = landing;
  const across = maze.node(1, 1, 0) - maze.along[z];
  const slots = new Int32Array(last - first + 1);
  const shadows = crowded.length === 0 ? NO_SLOTS : new Int32Array(crowded.length * slots.length);
  for (let i = 0; i < slots.length; i++) slots[i] = (first + i) * maze.along[z];
  for (let i = 0; i < shadows.length; i++) {
    shadows[i] = slots[i % slots.length] + across * crowded[Math.floor(i / slots.length)];
  }
  const cost = maze.viaCost * landing.post.vias.length + STEP_COST * (slots.length + shadows.length);
  const node = maze.node(landing.column, landing.track, z);
  return { node, cost, slots, shadows, mark, mates, way: { kind: 'pin', landing }, origin: ORIGIN };
}

function movedTo({ node, cost, slots, shadows, mark, mates, way }: Entry, corner: number, origin: Point): Entry {
  return { node: corner + node, cost, slots, shadows, mark, mates, way, origin };
}

/** Vias on the middle line of the nearest rail of a supply. */
function railNear(grid: Grid, rows: readonly Row[], tied: 0 | 1, pin: Pin): Pin {
  const { stack, maze, xs, ys } = grid;
  const { columns, tracks, site } = stack;
  const z = stack.rails.layer + 1;
  const from = pointOf(grid, pin.accesses[0]?.node ?? 0);
  const row = minBy(rows, ({ origin }) => Math.abs(origin.y + site.height / 2 - from.y))!;
  const band = railBand(stack, railFor(stack, tied), row);
  const y = snapDown(stack.lef, (band.y1 + band.y2) / 2) - row.origin.y;
  const track = minBy(range(tracks.offsets.length + 1), (index) => Math.abs(trackAt(tracks, index) - y))!;
  const first = indexFrom(xs, row.origin.x);
  const corner = maze.node(first, indexFrom(ys, row.origin.y), 0);
  const count = row.sites * columns.offsets.length;
  const middle = Math.min(Math.max(indexFrom(xs, from.x) - first, 0), count);
  const accesses = range(count)
    .slice(Math.max(0, middle - RAIL_WINDOW), middle + RAIL_WINDOW)
    .map((column) => {
      const post = {
        vias: [{ via: railVia(stack), at: { x: trackAt(columns, column), y } }],
        under: [],
        fixed: [],
        island: undefined,
      };
      return movedTo(entryOfLanding(grid, landingsOf(stack, post, { column, track, z })[0], 1, 0), corner, row.origin);
    });
  const isClear = ({ node, slots }: Entry): boolean =>
    slots.every((step) => step > maze.along[z] || maze.open[node + step] & PAD);
  return pinOf(accesses.filter(isClear));
}

/** A port may take any track within `window` of its place, at a price for the distance. */
function portPin(
  { maze, xs, ys, die }: Grid,
  { side, position }: PinSite,
  entries: readonly Entry[],
  window: number,
): Pin {
  const upright = side === 'left' || side === 'right';
  const wanted = upright ? indexFrom(ys, position * die.y2) : indexFrom(xs, position * die.x2);
  const near: Entry[] = [];
  for (let i = 0; i < entries.length; i++) {
    const { node, slots, way } = entries[i];
    const distance = Math.abs((upright ? maze.y(node) : maze.x(node)) - wanted);
    if (distance <= window) near.push(soleEntry(node, STRAY_COST * distance, slots, way));
  }
  return pinOf(near);
}

/** The tracks that run out to one side of the die. Each is entered far enough in for the pin to have the minimum area. */
function edgeEntries({ maze, stack, xs, ys, die }: Grid, side: PinSite['side']): Entry[] {
  const horizontal = side === 'left' || side === 'right';
  const low = side === 'left' || side === 'bottom';
  const [along, across] = horizontal ? [xs, ys] : [ys, xs];
  const entries: Entry[] = [];
  for (const [z, metal] of stack.metals.entries()) {
    if (z <= stack.rails.layer || metal.horizontal !== horizontal) continue;
    const tip = low ? metal.layer.width / 2 : (horizontal ? die.x2 : die.y2) - metal.layer.width / 2;
    const inner = low ? indexFrom(along, tip + metal.minWire) : indexFrom(along, tip - metal.minWire + 1) - 1;
    const step = maze.along[z];
    const slots = new Int32Array(low ? inner + 1 : along.length - inner).map((_, i) => (low ? i - inner : i) * step);
    for (let track = 0; track < across.length; track += metal.stride) {
      const node = horizontal ? maze.node(inner, track, z) : maze.node(track, inner, z);
      if (!maze.joins(node, low ? node + step : node - step)) continue;
      const end = horizontal ? { x: tip, y: across[track] } : { x: across[track], y: tip };
      entries.push(soleEntry(node, 0, slots, { kind: 'port', end }));
    }
  }
  return entries;
}
