/** Turns a placement into channel routing problems: which net meets which channel, at which column. */
import type { Netlist } from '../../../gates/netlist.ts';
import { entryOf, groupBy, maxOf } from '../../../support/collections.ts';
import { DisjointSets } from '../../../support/disjoint-sets.ts';
import { macroOf } from '../../geometry.ts';
import type { PinSite, Placement } from '../../place/placement.ts';
import { unreachable } from '../access/access.ts';
import { orientationIn } from '../floorplan.ts';
import type { Stack } from '../stack.ts';
import { footprintOf, SIDES, type Escape, type Side } from './footprint.ts';
import { linkNets, type Feedthrough, type Link, type Stop } from './links.ts';
import { packRows, type Packing, type RowContents } from './pack.ts';

/** What a stop is. A tie is a column through a row, like a feedthrough, with a via on one of the rails. */
export type Station = Feedthrough | PinStation | (Stop & { readonly kind: 'tie' }) | PortStation;

export interface PinStation extends Stop {
  readonly kind: 'pin';
  readonly row: number;
  /** Its cell's place in the row. */
  readonly cell: number;
  readonly escape: Escape;
}

interface PortStation extends Stop {
  readonly kind: 'port';
  readonly side: PinSite['side'];
}

/** The stations that one net joins within one channel. */
export interface Segment {
  readonly net: number;
  readonly channel: number;
  readonly stations: readonly Station[];
}

export interface ChannelPlan {
  /** The cells, with room made for their escapes and for the feedthroughs. */
  readonly placement: Placement;
  readonly segments: readonly Segment[];
  /** Where each station has come to lie: for a pin, the first column of its cell's footprint. */
  readonly columns: ReadonlyMap<Station, number>;
}

/** The edge of its row that a pin turns to a channel. */
export function edgeFacing({ row }: PinStation, channel: number): Side {
  return channel === row ? 'bottom' : 'top';
}

/** Where a station lies as the channel sees it. */
export function meetingOf(
  { columns }: ChannelPlan,
  station: Station,
  channel: number,
): { side: PinSite['side']; column: number } {
  const column = columns.get(station) ?? 0;
  if (station.kind === 'port') return { side: station.side, column };
  if (station.kind !== 'pin') return { side: channel === station.low ? 'top' : 'bottom', column };
  const exit = station.escape.exits[edgeFacing(station, channel)]!;
  return { side: channel === station.row ? 'top' : 'bottom', column: column + exit.column };
}

export function planChannels(stack: Stack, netlist: Netlist, placement: Placement): ChannelPlan {
  const { site } = stack;
  const perSite = stack.columns.offsets.length;
  const placedSites = placement.rowWidthDbu / site.width;
  const cells = footprintsOf(stack, netlist, placement);
  const groups = groupsOf(netlist, stationsOf(stack, netlist, placement, cells), cells.length);
  const nets = groups.map((group) => group.stations);
  const linked = linkNets(nets, cells.length + 1, (placedSites + 1) * perSite);
  const stations = [...nets.flat(), ...linked.flatMap(({ feedthroughs }) => feedthroughs)];
  const { sites, rows, columns } = seat(stations, cells, placedSites, perSite);
  const xOf = (row: number, i: number): number =>
    (rows[row].sites[i] + cells[row][i].footprint.sitesBefore) * site.width;
  return {
    placement: {
      ...placement,
      rowWidthDbu: sites * site.width,
      rows: placement.rows.map((placed, row) => placed.map((cell, i) => ({ ...cell, xDbu: xOf(row, i) }))),
    },
    segments: groups.flatMap((group, i) => segmentsOf(group, linked[i].links)),
    columns,
  };
}

type Cells = readonly RowContents['cells'][];

function footprintsOf(stack: Stack, { instances }: Netlist, { rows }: Placement): Cells {
  return rows.map((placed, row) =>
    placed.map(({ instance, xDbu, mirrored }) => {
      const macro = macroOf(stack.lef, instances[instance].cell);
      const footprint = footprintOf(stack, macro, orientationIn(row, mirrored)) ?? unreachable(stack, macro);
      return { footprint, site: xDbu / stack.site.width - footprint.sitesBefore };
    }),
  );
}

/** By net. */
function stationsOf(stack: Stack, netlist: Netlist, placement: Placement, cells: Cells): Station[][] {
  const perSite = stack.columns.offsets.length;
  const stations = netlist.nets.map((): Station[] => []);
  for (const [row, placed] of placement.rows.entries()) {
    for (const [cell, { instance }] of placed.entries()) {
      const { footprint, site } = cells[row][cell];
      for (const [pin, net] of Object.entries(netlist.instances[instance].pins)) {
        const escape = footprint.pins.get(pin)!;
        const { bottom, top } = escape.exits;
        const x = site * perSite + (bottom ?? top)!.column;
        const [low, high] = [bottom ? row : row + 1, top ? row + 1 : row];
        stations[net].push({ kind: 'pin', row, cell, escape, x, low, high });
      }
    }
  }
  const [columns, last] = [(placement.rowWidthDbu / stack.site.width) * perSite, placement.rows.length];
  for (const { net, side, position } of placement.pins) {
    const x = side === 'left' ? 0 : side === 'right' ? columns : Math.round(position * columns);
    const channel = side === 'bottom' ? 0 : side === 'top' ? last : Math.round(position * last);
    stations[net].push({ kind: 'port', side, x, low: channel, high: channel });
  }
  return stations;
}

/** Packs the rows with their feedthroughs and ties, wide enough for the ports, and gives each station its column. */
function seat(
  stations: readonly Station[],
  cells: Cells,
  placedSites: number,
  perSite: number,
): Packing & Pick<ChannelPlan, 'columns'> {
  const through = stations.filter(({ kind }) => kind === 'feedthrough' || kind === 'tie');
  const crossings = groupBy(through, ({ low }) => low);
  const ports = SIDES.map((side) => stations.filter((station) => station.kind === 'port' && station.side === side));
  const contents = cells.map((own, row) => ({ cells: own, crossings: crossings.get(row)?.map(({ x }) => x) ?? [] }));
  const leastSites = maxOf(ports, ({ length }) => Math.ceil(length / perSite), placedSites);
  const { sites, rows } = packRows(contents, placedSites, leastSites, perSite);

  const columns = new Map<Station, number>();
  for (const [row, own] of crossings) own.forEach((station, i) => columns.set(station, rows[row].columns[i]));
  for (const pin of stations) if (pin.kind === 'pin') columns.set(pin, rows[pin.row].sites[pin.cell] * perSite);
  for (const own of ports) {
    let free = 0;
    for (const [i, port] of own.sort((a, b) => a.x - b.x).entries()) {
      const wanted = Math.max(Math.round((port.x * sites) / placedSites), free);
      free = Math.min(wanted, sites * perSite - own.length + i) + 1;
      columns.set(port, free - 1);
    }
  }
  return { sites, rows, columns };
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
    if (tied === undefined) return own.length > 1 || own[0]?.kind === 'port' ? [{ net, stations: own }] : [];
    const byRow = groupBy(own, (station) => (station.kind === 'pin' ? station.row : Math.min(station.low, rows - 1)));
    return [...byRow].map(([row, inRow]) => {
      const tie: Station = { kind: 'tie', x: inRow[inRow.length >> 1].x, low: row, high: row + 1 };
      return { net, stations: [...inRow, tie] };
    });
  });
}

function segmentsOf({ net, stations }: Group, links: readonly Link<Station>[]): Segment[] {
  if (links.length === 0) return [{ net, channel: stations[0].low, stations }];
  return [...groupBy(links, ({ channel }) => channel)].flatMap(([channel, own]) => {
    const indices = new Map<Station, number>();
    const indexOf = (stop: Station): number => entryOf(indices, stop, () => indices.size);
    const sets = new DisjointSets(2 * own.length);
    for (const { from, to } of own) sets.join(indexOf(from), indexOf(to));
    const joined = groupBy(indices.keys(), (stop) => sets.find(indexOf(stop)));
    return [...joined.values()].map((stops) => ({ net, channel, stations: stops }));
  });
}
