/** Turns a placement into channel routing problems: which net meets which channel, at which column. */
import type { Netlist } from '../../../gates/netlist.ts';
import { entryOf, groupBy, maxOf } from '../../../support/collections.ts';
import { DisjointSets } from '../../../support/disjoint-sets.ts';
import { Random } from '../../../support/random.ts';
import { macroOf } from '../../geometry.ts';
import type { PinSite, PlacedCell, Placement } from '../../place/placement.ts';
import { unreachable } from '../access/access.ts';
import { orientationIn } from '../floorplan.ts';
import type { Stack } from '../stack.ts';
import { TapPlan, type CellSpan, type TappedPlacement } from '../taps.ts';
import { areTwins, blocksOf } from './blocks.ts';
import { footprintOf, SIDES } from './footprint.ts';
import { levelChannels } from './level.ts';
import { linkNets } from './links.ts';
import { packRows } from './pack.ts';
import { escapeFor, footprintFor, Station, type Link, type RowCell } from './stations.ts';

/** The stations that one net joins within one channel. */
export interface Segment {
  readonly net: number;
  readonly channel: number;
  readonly stations: readonly Station[];
}

export interface ChannelPlan {
  /** The cells, with room made for their escapes, for the feedthroughs and for the well taps. */
  readonly placement: TappedPlacement;
  readonly segments: readonly Segment[];
}

export interface PlanOptions {
  /** How many moves each cell, feedthrough and link tries, to lower the channels' peaks. */
  readonly sweeps: number;
  readonly seed?: number;
}

/** The side of a channel that a station lies on. */
export function sideOf({ kind, low, pin }: Station, channel: number): PinSite['side'] {
  if (kind !== 'pin' && kind !== 'feedthrough' && kind !== 'tie') return kind;
  return channel === (pin?.cell.row ?? low) ? 'top' : 'bottom';
}

export function planChannels(stack: Stack, netlist: Netlist, placement: Placement, options: PlanOptions): ChannelPlan {
  const { site } = stack;
  const perSite = stack.columns.offsets.length;
  const placedSites = placement.rowWidthDbu / site.width;
  const cells = cellsOf(stack, netlist, placement);
  const groups = groupsOf(netlist, stationsOf(stack, netlist, placement, cells), cells.length);
  const nets = groups.map((group) => group.stations);
  const trees = linkNets(
    nets,
    cells.length + 1,
    maxOf(nets.flat(), ({ xLow }) => xLow + 1, placedSites * perSite),
  );

  const stations = [...nets.flat(), ...trees.flatMap(({ feedthroughs }) => feedthroughs)];
  const sites = seat(stations, cells, placedSites, perSite);
  const byRow = groupBy(stations, rowOf);
  const rows = cells.map((own, row) => blocksOf(own, byRow.get(row) ?? [], sites, perSite));
  const links = trees.flatMap((tree) => tree.links);
  levelChannels(rows, links, sites * perSite, perSite, options.sweeps, new Random(options.seed ?? 1));
  const taps = makeWayForTaps(stack, netlist, cells, stations, sites);

  const placed = (cell: RowCell): PlacedCell => ({
    instance: cell.instance,
    xDbu: (cell.site + footprintFor(cell).sitesBefore) * site.width,
    mirrored: cell.mirrored,
  });
  return {
    placement: {
      ...placement,
      ...taps.rows,
      rows: cells.map((own) => own.map(placed).sort((a, b) => a.xDbu - b.xDbu)),
    },
    segments: groups.flatMap((group, i) => segmentsOf(group, trees[i].links)),
  };
}

/** Comes after levelling, which moves the cells along their rows. Ports go along with the nearest row. */
function makeWayForTaps(
  stack: Stack,
  { instances }: Netlist,
  cells: readonly RowCell[][],
  stations: readonly Station[],
  sites: number,
): TapPlan {
  const perSite = stack.columns.offsets.length;
  const spanOf = (cell: RowCell): CellSpan => ({
    cell: instances[cell.instance].cell,
    site: cell.site,
    sites: footprintFor(cell).sites,
  });
  const spans = cells.map((own) => own.map(spanOf));
  const taps = new TapPlan(stack, spans, sites);
  for (const cell of cells.flat()) cell.site += taps.shiftAt(cell.row, cell.site);
  for (const station of stations) {
    const row = rowOf(station) ?? Math.min(station.low, cells.length - 1);
    const columns = perSite * taps.shiftAt(row, Math.floor(station.xLow / perSite));
    station.xLow += columns;
    station.xHigh += columns;
  }
  return taps;
}

/** None for a port. */
function rowOf({ low, high, pin }: Station): number | undefined {
  return pin?.cell.row ?? (low < high ? low : undefined);
}

function cellsOf(stack: Stack, { instances }: Netlist, { rows }: Placement): RowCell[][] {
  return rows.map((placed, row) =>
    placed.map(({ instance, xDbu, mirrored }) => {
      const macro = macroOf(stack.lef, instances[instance].cell);
      const own = footprintOf(stack, macro, orientationIn(row, mirrored)) ?? unreachable(stack, macro);
      const turned = macro.symmetry.y ? footprintOf(stack, macro, orientationIn(row, !mirrored)) : undefined;
      const twin = turned && areTwins(own, turned) ? turned : undefined;
      const footprints = mirrored ? [twin, own] : [own, twin];
      return { instance, row, footprints, mirrored, site: xDbu / stack.site.width - own.sitesBefore };
    }),
  );
}

/** By net. */
function stationsOf(stack: Stack, netlist: Netlist, placement: Placement, cells: readonly RowCell[][]): Station[][] {
  const perSite = stack.columns.offsets.length;
  const stations = netlist.nets.map((): Station[] => []);
  for (const cell of cells.flat()) {
    const { instance, row, site } = cell;
    for (const [name, net] of Object.entries(netlist.instances[instance].pins)) {
      const pin = { cell, name };
      const { bottom, top } = escapeFor(pin).exits;
      const x = Math.max(0, site * perSite + (bottom ?? top)!.column);
      stations[net].push(new Station('pin', x, bottom ? row : row + 1, top ? row + 1 : row, pin));
    }
  }
  const [columns, last] = [(placement.rowWidthDbu / stack.site.width) * perSite, placement.rows.length];
  for (const { net, side, position } of placement.pins) {
    const x = side === 'left' ? 0 : side === 'right' ? columns : Math.round(position * columns);
    const channel = side === 'bottom' ? 0 : side === 'top' ? last : Math.round(position * last);
    stations[net].push(new Station(side, x, channel, channel));
  }
  return stations;
}

/** Packs the rows with their feedthroughs and ties, wide enough for the ports, and returns their length in sites. */
function seat(stations: readonly Station[], cells: readonly RowCell[][], placedSites: number, perSite: number): number {
  const byKind = groupBy(stations, ({ kind }) => kind);
  const byRow = groupBy([...(byKind.get('feedthrough') ?? []), ...(byKind.get('tie') ?? [])], ({ low }) => low);
  const rows = cells.map((own, row) => ({ cells: own, crossings: byRow.get(row) ?? [] }));
  const ports = SIDES.map((side) => byKind.get(side) ?? []);
  const forPorts = maxOf(ports, ({ length }) => Math.ceil(length / perSite), placedSites);
  const sites = packRows(rows, placedSites, forPorts, perSite);

  for (const port of byKind.get('right') ?? []) port.moveTo(sites * perSite);
  for (const own of ports) {
    let free = 0;
    for (const [i, port] of own.sort((a, b) => a.xLow - b.xLow).entries()) {
      const wanted = Math.max(Math.round((port.xLow * sites) / placedSites), free);
      port.moveTo(Math.min(wanted, sites * perSite - own.length + i));
      free = port.xLow + 1;
    }
  }
  return sites;
}

/** Stations to be joined to each other. */
interface Group {
  readonly net: number;
  readonly stations: readonly Station[];
}

/** A tied net is joined row by row, each time to a via on that row's rail. */
function groupsOf(netlist: Netlist, stations: readonly Station[][], rows: number): Group[] {
  return netlist.nets.flatMap(({ tied }, net): Group[] => {
    const own = stations[net];
    if (tied === undefined) return own.length > 1 || own.some(({ pin }) => !pin) ? [{ net, stations: own }] : [];
    const byRow = groupBy(own, ({ pin, low }) => pin?.cell.row ?? Math.min(low, rows - 1));
    return [...byRow].map(([row, inRow]) => {
      const tie = new Station('tie', inRow[inRow.length >> 1].xLow, row, row + 1);
      return { net, stations: [...inRow, tie] };
    });
  });
}

function segmentsOf({ net, stations }: Group, links: readonly Link[]): Segment[] {
  if (links.length === 0) return [{ net, channel: stations[0].low, stations }];
  return [...groupBy(links, ({ channel }) => channel)].flatMap(([channel, own]) => {
    const indices = new Map<Station, number>();
    const indexOf = (station: Station): number => entryOf(indices, station, () => indices.size);
    const sets = new DisjointSets(2 * own.length);
    for (const { from, to } of own) sets.join(indexOf(from), indexOf(to));
    const joined = groupBy(indices.keys(), (station) => sets.find(indexOf(station)));
    return [...joined.values()].map((met) => ({ net, channel, stations: met }));
  });
}
