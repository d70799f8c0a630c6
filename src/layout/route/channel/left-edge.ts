/**
 * The constrained left-edge method, which routes any channel. Each net has one trunk, and tracks are filled from the
 * top with trunks that have none left to be above them. When a cycle of such constraints leaves no trunk free, a net
 * is split into one trunk for its top pins and one for its bottom pins, joined in a new column past the right end.
 */
import {
  netsOf,
  spanOf,
  type Channel,
  type ChannelNet,
  type ChannelPin,
  type ChannelRouting,
  type ChannelVia,
  type ChannelWire,
} from './channel.ts';

interface Trunk extends ChannelNet {
  /** The column that joins the two halves of a split net. */
  readonly joint?: number;
  /** The top half, which the bottom half must lie below. */
  readonly upper?: Trunk;
}

export function routeLeftEdge(channel: Channel): ChannelRouting {
  const nets = netsOf(channel);
  const { levels, lastColumn } = fillTracks(nets, channel.top.length);
  const tracks = levels.length;
  const trackOf = new Map(levels.flatMap((level, depth) => level.map((trunk) => [trunk, tracks - depth])));
  const wires = nets.filter(isStraight).map(({ net, pins }) => upright(net, pins[0].x, 0, tracks + 1));
  const vias: ChannelVia[] = [];
  for (const [trunk, y] of trackOf) {
    const { net, pins, joint, upper } = trunk;
    const [x1, x2] = extentOf(trunk, lastColumn + 1);
    wires.push({ net, layer: 'h', x1, y1: y, x2, y2: y });
    wires.push(...pins.map(({ x, top }) => (top ? upright(net, x, y, tracks + 1) : upright(net, x, 0, y))));
    if (upper) wires.push(upright(net, joint!, y, trackOf.get(upper)!));
    const columns = new Set(pins.map((pin) => pin.x));
    if (joint !== undefined) columns.add(joint);
    for (const x of columns) vias.push({ net, x, y });
  }
  return { tracks, firstColumn: 0, lastColumn, wires, vias };
}

/** The trunks of each track, from the top down. */
function fillTracks(nets: readonly ChannelNet[], columns: number): { levels: Trunk[][]; lastColumn: number } {
  let waiting: Trunk[] = nets.filter((net) => !isStraight(net));
  const levels: Trunk[][] = [];
  let lastColumn = columns - 1;
  while (waiting.length > 0) {
    const free = unconstrained(waiting).sort((a, b) => extentOf(a)[0] - extentOf(b)[0]);
    if (free.length === 0) {
      const mixed = waiting.find(({ pins }) => pins.some(({ top }) => top) && pins.some(({ top }) => !top))!;
      lastColumn++;
      waiting = waiting.flatMap((trunk) => (trunk === mixed ? split(trunk, lastColumn) : trunk));
      continue;
    }
    const level: Trunk[] = [];
    for (const trunk of free) {
      if (level.length === 0 || extentOf(trunk)[0] > extentOf(level.at(-1)!)[1]) level.push(trunk);
    }
    levels.push(level);
    waiting = waiting.filter((trunk) => !level.includes(trunk));
  }
  return { levels, lastColumn };
}

/** Whether the net only crosses the channel, and so needs no trunk. */
function isStraight({ pins, left, right }: ChannelNet): boolean {
  return !left && !right && pins[0].x === pins.at(-1)!.x;
}

function extentOf(trunk: Trunk, rightEnd = Number.MAX_SAFE_INTEGER): [number, number] {
  const [first, last] = spanOf(trunk, -1, rightEnd);
  return [first, Math.max(last, trunk.joint ?? last)];
}

function upright(net: number, x: number, y1: number, y2: number): ChannelWire {
  return { net, layer: 'v', x1: x, y1, x2: x, y2 };
}

/** The trunks that no other of these has to lie above. */
function unconstrained(trunks: readonly Trunk[]): Trunk[] {
  const above = new Map(trunks.flatMap((trunk) => trunk.pins.filter(({ top }) => top).map(({ x }) => [x, trunk])));
  const isFree = (trunk: Trunk, { x }: ChannelPin): boolean => (above.get(x) ?? trunk) === trunk;
  return trunks.filter((trunk) => trunk.pins.every((pin) => isFree(trunk, pin)) && !trunks.includes(trunk.upper!));
}

function split(trunk: Trunk, joint: number): Trunk[] {
  const upper = { net: trunk.net, pins: trunk.pins.filter(({ top }) => top), left: false, right: false, joint };
  return [upper, { ...trunk, pins: trunk.pins.filter(({ top }) => !top), joint, upper }];
}
