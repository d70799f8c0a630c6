/**
 * How to make room when the tracks over the cells are not enough. Horizontal wires first get closer tracks, which cost
 * no area, and then channels between the rows that need them. Vertical wires get empty sites between the cells, in
 * the stretches of the rows that need them.
 */
import type { Netlist } from '../../../gates/netlist.ts';
import { maxOf, range, sumBy } from '../../../support/collections.ts';
import type { Lef } from '../../../technology/lef/lef.ts';
import { macroOf } from '../../geometry.ts';
import { spreadOf } from '../../place/circuit.ts';
import type { PlacedCell, Placement } from '../../place/placement.ts';
import { accessOf } from '../access/access.ts';
import { denser } from '../choose-stack.ts';
import { orientationIn } from '../floorplan.ts';
import type { Stack } from '../stack.ts';
import { railOverhang } from '../supplies.ts';
import { congestionOf, type Load } from './congestion.ts';
import type { Room, Stage } from './stage.ts';
import { tileOf } from './tiles.ts';

/** The share of the horizontal tracks in demand at which closer ones are taken, and that at which channels open. */
const FILL_FOR_CLOSER = 0.86;
const FILL_FOR_CHANNELS = 0.93;
/** The same for closer tracks, as a mean over the die by the nets' boxes, which is known before any routing. */
const MEAN_FILL_FOR_CLOSER = 0.5;
/**
 * The share of the vertical tracks in demand at which cells are spread. The count leaves out tracks that a wire can
 * follow only by stepping aside. Where the one vertical layer is also the way to every pin, it fills far sooner.
 */
const FILL_FOR_SPREADING = { oneLayer: 0.82, more: 1 };
/** A column of tiles is judged by this share of them, the fullest, since its very fullest is much a matter of luck. */
const FULLEST_SHARE = 0.35;
/** The global routes evade a shortage of horizontal tracks, and so understate it by about this factor. */
const UNDERSTATEMENT = 1.3;
const NEGLIGIBLE_TRACKS = 1;
/** Conflicts are few if there is less than one for this many nets. */
const NETS_PER_FEW_CONFLICTS = 8;
/** Of so many attempts, the last spreads the cells whatever the conflicts seem to call for. */
const CHANNEL_ATTEMPTS = 5;
/** What one conflict calls for, in tracks of its row and in sites of its column of tiles. Many call for less each. */
const TRACKS_PER_CONFLICT = 0.4;
const SITES_PER_CONFLICT = 0.5;

/** The room that routing starts with. */
export function firstRoom(stack: Stack, netlist: Netlist, placement: Placement): Room {
  const room = tightest(stack, netlist, placement);
  const tracks = (tracksPerLine(stack, true) - 1) * stack.tracks.offsets.length * placement.rows.length;
  const fill = horizontalLength(stack.lef, netlist, placement) / (tracks * placement.rowWidthDbu);
  return (fill > MEAN_FILL_FOR_CLOSER ? withCloserTracks(netlist, room) : undefined) ?? room;
}

/** Of all nets, as their boxes and their numbers of pins suggest. */
function horizontalLength(lef: Lef, { nets, instances }: Netlist, { rows, rowWidthDbu }: Placement): number {
  const [left, right, degrees] = [rowWidthDbu, 0, 0].map((start) => new Int32Array(nets.length).fill(start));
  for (const { instance, xDbu } of rows.flat()) {
    const { cell, pins } = instances[instance];
    const x = xDbu + macroOf(lef, cell).width / 2;
    for (const pin in pins) {
      const net = pins[pin];
      left[net] = Math.min(left[net], x);
      right[net] = Math.max(right[net], x);
      degrees[net]++;
    }
  }
  return degrees.reduce((length, pins, net) => length + Math.max(0, right[net] - left[net]) * spreadOf(pins), 0);
}

/** Rows that abut. Above and below them is just what the rails need, with the vias of any tied nets on them. */
function tightest(stack: Stack, netlist: Netlist, placement: Placement): Room {
  const hasTies = netlist.nets.some(({ tied }) => tied !== undefined);
  const forTies = hasTies ? stack.metals[stack.rails.layer + 1].minReach + 2 : 1;
  const margin = Math.max(forTies, Math.ceil(railOverhang(stack) / stack.tracks.maxPitch));
  const last = placement.rows.length;
  return { stack, placement, channels: range(last + 1).map((i) => (i === 0 || i === last ? margin : 0)) };
}

/** More room, if the global routes show that detailed routing would fail. */
export function foreseenRelief(netlist: Netlist, stage: Stage): Room | undefined {
  const { room, tiling } = stage;
  const { horizontal, vertical } = congestionOf(stage);
  const lackOf = ({ demand, capacity }: Load, fill: number): number => demand / fill - capacity;
  const isCrowded = horizontal.some((row) => row.some((load) => lackOf(load, FILL_FOR_CLOSER) > 0));
  const closer = isCrowded ? withCloserTracks(netlist, room) : undefined;
  if (closer) return closer;
  const fill = verticalFill(room.stack);
  const columns = range(tiling.width).map((x) => {
    const lacks = vertical.map((row) => lackOf(row[x], fill)).sort((a, b) => b - a);
    const fullest = lacks.slice(0, Math.ceil(FULLEST_SHARE * lacks.length));
    return Math.max(0, sumBy(fullest, (lack) => lack) / fullest.length);
  });
  const rows = horizontal.map((row) => maxOf(row, (load) => UNDERSTATEMENT * lackOf(load, FILL_FOR_CHANNELS)));
  const isShort = (lacking: readonly number[]): boolean => lacking.some((tracks) => tracks >= NEGLIGIBLE_TRACKS);
  if (isShort(columns)) return withGaps(netlist, room, columns);
  return isShort(rows) ? withChannels(room, rows) : undefined;
}

function verticalFill({ metals, rails }: Stack): number {
  const layers = metals.slice(rails.layer).filter(({ horizontal }) => !horizontal);
  return layers.length > 1 ? FILL_FOR_SPREADING.more : FILL_FOR_SPREADING.oneLayer;
}

/** More room around the conflicts that detailed routing was left with, and more with each attempt. */
export function reliefFor(netlist: Netlist, stage: Stage, conflicts: readonly number[], attempt: number): Room {
  const { room, grid, tiling } = stage;
  const { horizontal, vertical } = congestionOf(stage);
  const rows = horizontal.map(() => 0);
  const columns = range(tiling.width).map(() => 0);
  let lean = 0;
  for (const slot of conflicts) {
    const tile = tileOf(grid, tiling, slot);
    const [x, y] = [tile % tiling.width, Math.floor(tile / tiling.width)];
    const fill = ({ demand, capacity }: Load): number => demand / capacity;
    lean += fill(vertical[y][x]) / verticalFill(room.stack) - fill(horizontal[y][x]) / FILL_FOR_CHANNELS;
    rows[y]++;
    columns[x]++;
  }
  const need = (counts: readonly number[], each: number): number[] =>
    counts.map((count) => each * Math.sqrt(count) * (1 + attempt / 2));
  // Channels keep the wiring found so far, so a few conflicts get them first.
  const few = conflicts.length < stage.jobs.length / NETS_PER_FEW_CONFLICTS;
  const spreads = attempt % CHANNEL_ATTEMPTS === CHANNEL_ATTEMPTS - 1 || (lean > 0 && !few);
  if (spreads) return withGaps(netlist, room, need(columns, SITES_PER_CONFLICT));
  return (few ? undefined : withCloserTracks(netlist, room)) ?? withChannels(room, need(rows, TRACKS_PER_CONFLICT));
}

function withCloserTracks(netlist: Netlist, { stack, placement }: Room): Room | undefined {
  const closer = denser(stack);
  if (!closer) return undefined;
  const isReached = (row: number, { instance, mirrored }: PlacedCell): boolean =>
    accessOf(closer, macroOf(stack.lef, netlist.instances[instance].cell), orientationIn(row, mirrored)) !== undefined;
  const suits = placement.rows.every((cells, row) => cells.every((cell) => isReached(row, cell)));
  return suits ? tightest(closer, netlist, placement) : undefined;
}

/** How many tracks, over all the layers of one direction, an empty line of the grid gives. */
function tracksPerLine({ metals, rails }: Stack, horizontal: boolean): number {
  return sumBy(metals.slice(rails.layer), (metal) => (metal.horizontal === horizontal ? 1 / metal.stride : 0));
}

/** Gives each row this many more tracks, rounding up once for each run of rows that lack any. */
function withChannels(room: Room, lacking: readonly number[]): Room {
  const channels = [...room.channels];
  let owed = 0;
  for (const [row, tracks] of lacking.entries()) {
    owed = tracks > 0 ? owed + tracks / tracksPerLine(room.stack, true) : 0;
    for (; owed > 0; owed--) channels[channels[row] < channels[row + 1] ? row : row + 1]++;
  }
  return { ...room, channels };
}

/** Gives each column of tiles this many more tracks. All rows stretch alike, so what lay in line stays in line. */
function withGaps(netlist: Netlist, room: Room, lacking: readonly number[]): Room {
  const { stack, placement } = room;
  const perSite = tracksPerLine(stack, false) * stack.columns.offsets.length;
  const added = [0];
  for (const tracks of lacking) added.push(added.at(-1)! + tracks / perSite);
  const shiftAt = (x: number): number => {
    const position = (x / placement.rowWidthDbu) * lacking.length;
    const tile = Math.min(Math.floor(position), lacking.length - 1);
    return Math.round(added[tile] + (position - tile) * (added[tile + 1] - added[tile])) * stack.site.width;
  };
  const moved = (cell: PlacedCell): PlacedCell => {
    const { width } = macroOf(stack.lef, netlist.instances[cell.instance].cell);
    return { ...cell, xDbu: cell.xDbu + shiftAt(cell.xDbu + width / 2) };
  };
  const rowWidthDbu = placement.rowWidthDbu + Math.ceil(added.at(-1)!) * stack.site.width;
  return { ...room, placement: { ...placement, rowWidthDbu, rows: placement.rows.map((row) => row.map(moved)) } };
}
