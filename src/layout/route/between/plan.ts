/** Turns a placement into channel routing problems: which net meets which channel, at which column. */
import type { Netlist } from '../../../gates/netlist.ts';
import { entryOf, groupBy, maxOf, range } from '../../../support/collections.ts';
import { DisjointSets } from '../../../support/disjoint-sets.ts';
import { macroOf } from '../../geometry.ts';
import type { PinSite, Placement } from '../../place/placement.ts';
import { orientationIn } from '../floorplan.ts';
import type { Stack } from '../stack.ts';
import { footprintOf, type Escape, type Side } from './footprint.ts';
import { linkNets, type Link, type Stop } from './links.ts';
import { packRows, type RowContents } from './pack.ts';

/** What a stop is. Its column is known once the rows are packed. */
export type Station = Stop & { column: number } & (
    | { readonly kind: 'pin'; readonly row: number; readonly cell: number; readonly escape: Escape }
    | { readonly kind: 'feedthrough' | 'tie' }
    | { readonly kind: 'port'; readonly side: PinSite['side'] }
  );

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
}

/** The edge of its row that a pin turns to a channel. */
export function edgeFacing({ row }: { row: number }, channel: number): Side {
  return channel === row ? 'bottom' : 'top';
}

/** Where a station lies as the channel sees it. */
export function meetingOf(station: Station, channel: number): { side: PinSite['side']; column: number } {
  const { column } = station;
  if (station.kind === 'port') return { side: station.side, column };
  if (station.kind !== 'pin') return { side: channel === station.low ? 'top' : 'bottom', column };
  const exit = station.escape.exits[edgeFacing(station, channel)]!;
  return { side: channel === station.row ? 'top' : 'bottom', column: column + exit.column };
}

export function planChannels(stack: Stack, netlist: Netlist, placement: Placement): ChannelPlan {
  const { site, columns } = stack;
  const perSite = columns.offsets.length;
  const placedSites = placement.rowWidthDbu / site.width;
  const cells = placement.rows.map((placed, row) =>
    placed.map(({ instance, xDbu, mirrored }) => {
      const footprint = footprintOf(
        stack,
        macroOf(stack.lef, netlist.instances[instance].cell),
        orientationIn(row, mirrored),
      );
      return { footprint, site: xDbu / site.width - footprint.sitesBefore };
    }),
  );

  const groups = groupsOf(
    netlist,
    stationsOf(netlist, placement, cells, perSite, placedSites * perSite),
    placement.rows.length,
  );
  const linked = linkNets(
    groups.map(({ stations }) => stations),
    placement.rows.length + 1,
    (placedSites + 1) * perSite,
  );
  const feedthroughs = linked
    .flatMap((net) => net.feedthroughs)
    .map((stop) => Object.assign(stop, { kind: 'feedthrough' as const, column: 0 }));
  const stations = groups.flatMap((group) => group.stations);
  const crossings = groupBy([...feedthroughs, ...stations.filter(({ kind }) => kind === 'tie')], ({ low }) => low);
  const ports = (['bottom', 'top'] as const).map((side) =>
    stations.filter((s) => s.kind === 'port' && s.side === side),
  );

  const contents = cells.map((own, row): RowContents => ({
    cells: own,
    crossings: crossings.get(row)?.map(({ x }) => x) ?? [],
  }));
  const packed = packRows(
    contents,
    placedSites,
    maxOf(ports, ({ length }) => Math.ceil(length / perSite), placedSites),
    perSite,
  );
  for (const [row, own] of crossings) own.forEach((station, i) => (station.column = packed.rows[row].columns[i]));
  for (const pin of stations) if (pin.kind === 'pin') pin.column = packed.rows[pin.row].sites[pin.cell] * perSite;
  for (const own of ports) seatPorts(own, packed.sites / placedSites, packed.sites * perSite);

  const rows = placement.rows.map((placed, row) =>
    placed.map((cell, i) => ({
      ...cell,
      xDbu: (packed.rows[row].sites[i] + cells[row][i].footprint.sitesBefore) * site.width,
    })),
  );
  return {
    placement: { ...placement, rows, rowWidthDbu: packed.sites * site.width },
    segments: groups.flatMap((group, i) => segmentsOf(group, linked[i].links)),
  };
}

function stationsOf(
  netlist: Netlist,
  placement: Placement,
  cells: readonly RowContents['cells'][],
  perSite: number,
  columns: number,
): Station[][] {
  const stations = netlist.nets.map((): Station[] => []);
  for (const [row, placed] of placement.rows.entries()) {
    for (const [cell, { instance }] of placed.entries()) {
      const { footprint, site } = cells[row][cell];
      for (const [pin, net] of Object.entries(netlist.instances[instance].pins)) {
        const escape = footprint.pins.get(pin)!;
        const { bottom, top } = escape.exits;
        const x = site * perSite + (bottom ?? top)!.column;
        stations[net].push({
          kind: 'pin',
          row,
          cell,
          escape,
          x,
          low: bottom ? row : row + 1,
          high: top ? row + 1 : row,
          column: 0,
        });
      }
    }
  }
  const last = placement.rows.length;
  for (const { net, side, position } of placement.pins) {
    const x = side === 'left' ? 0 : side === 'right' ? columns : Math.round(position * columns);
    const channel = side === 'bottom' ? 0 : side === 'top' ? last : Math.round(position * last);
    stations[net].push({ kind: 'port', side, x, low: channel, high: channel, column: 0 });
  }
  return stations;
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
      const tie: Station = { kind: 'tie', x: inRow[inRow.length >> 1].x, low: row, high: row + 1, column: 0 };
      return { net, stations: [...inRow, tie] };
    });
  });
}

/** Gives the ports of the top or the bottom a column each, in order, as near as may be to where they are wanted. */
function seatPorts(ports: readonly Station[], scale: number, columns: number): void {
  let free = 0;
  for (const [i, port] of ports.toSorted((a, b) => a.x - b.x).entries()) {
    port.column = Math.min(Math.max(Math.round(port.x * scale), free), columns - ports.length + i);
    free = port.column + 1;
  }
}

function segmentsOf({ net, stations }: Group, links: readonly Link[]): Segment[] {
  if (links.length === 0) return [{ net, channel: stations[0].low, stations }];
  return [...groupBy(links, ({ channel }) => channel)].flatMap(([channel, own]) => {
    const indices = new Map<Stop, number>();
    const indexOf = (stop: Stop): number => entryOf(indices, stop, () => indices.size);
    const sets = new DisjointSets(2 * own.length);
    for (const { from, to } of own) sets.join(indexOf(from), indexOf(to));
    const joined = groupBy(indices.keys(), (stop) => sets.find(indexOf(stop)));
    return [...joined.values()].map((stops) => ({ net, channel, stations: stops as Station[] }));
  });
}
