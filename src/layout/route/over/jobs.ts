/** The terminals of each net on the grid: cell pins, port pins on the die's edge, and the rails for tied nets. */
import type { Netlist } from '../../../gates/netlist.ts';
import { groupBy, minBy, range } from '../../../support/collections.ts';
import type { Row } from '../../layout.ts';
import type { PinSite } from '../../place/placement.ts';
import { landingsOf } from '../access/landing.ts';
import type { Floorplan } from '../floorplan.ts';
import { indexFrom, pointOf, STEP_COST, type Grid } from '../grid.ts';
import { PAD } from '../maze/maze.ts';
import { snapDown, trackAt } from '../stack.ts';
import { railBand, railFor, railVia } from '../supplies.ts';
import { CellPins, entryOfLanding, movedTo, pinOf, soleEntry, type Entry, type Pin } from '../terminals.ts';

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
    if (tied !== undefined) {
      return own.map((pin) => ({ net, terminals: [pin, railNear(grid, floorplan.rows, tied, pin)] }));
    }
    return own.length > 1 || (own.length === 1 && !own[0].macroPin) ? [{ net, terminals: own }] : [];
  });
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

/** The tracks that run out to one side of the die. Each is entered far enough in for the minimum area. */
function edgeEntries({ maze, stack, xs, ys, die }: Grid, side: PinSite['side']): Entry[] {
  const horizontal = side === 'left' || side === 'right';
  const low = side === 'left' || side === 'bottom';
  const [along, across] = horizontal ? [xs, ys] : [ys, xs];
  // The straps run up both sides on the layer above the rails, whichever way its tracks lie.
  const lowest = stack.rails.layer + (horizontal ? 2 : 1);
  const entries: Entry[] = [];
  for (const [z, metal] of stack.metals.entries()) {
    if (z < lowest || metal.horizontal !== horizontal) continue;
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
