/** The classic channel: pins along its top and bottom, one layer for horizontal wires and one for vertical ones. */
import { entryOf } from '../../../support/collections.ts';

/** Nets are positive numbers. */
export interface Channel {
  /** The net of each column's pin, or 0. Both are equally long. */
  readonly top: readonly number[];
  readonly bottom: readonly number[];
  /** Nets that also leave by an end, on any track. */
  readonly left?: readonly number[];
  readonly right?: readonly number[];
}

/** Columns count from 0. Tracks are y = 1 to `tracks`; the bottom pins are at 0 and the top ones at `tracks + 1`. */
export interface ChannelRouting {
  readonly tracks: number;
  /** The columns in use. They pass the channel's ends only where cyclic constraints could not be broken within. */
  readonly firstColumn: number;
  readonly lastColumn: number;
  /** With x1 <= x2 and y1 <= y2. A net that leaves by an end runs one column past those in use. */
  readonly wires: readonly ChannelWire[];
  readonly vias: readonly ChannelVia[];
}

export interface ChannelWire {
  readonly net: number;
  readonly layer: 'h' | 'v';
  readonly x1: number;
  readonly y1: number;
  readonly x2: number;
  readonly y2: number;
}

export interface ChannelVia {
  readonly net: number;
  readonly x: number;
  readonly y: number;
}

export interface ChannelPin {
  readonly x: number;
  readonly top: boolean;
}

export interface ChannelNet {
  readonly net: number;
  /** From left to right. */
  readonly pins: readonly ChannelPin[];
  readonly left: boolean;
  readonly right: boolean;
}

/** The nets that need a wire. */
export function netsOf({ top, bottom, left = [], right = [] }: Channel): ChannelNet[] {
  const pins = new Map<number, ChannelPin[]>([...left, ...right].map((net) => [net, []]));
  for (const x of top.keys()) {
    if (bottom[x] !== 0) entryOf(pins, bottom[x], () => []).push({ x, top: false });
    if (top[x] !== 0) entryOf(pins, top[x], () => []).push({ x, top: true });
  }
  return [...pins]
    .map(([net, own]) => ({ net, pins: own, left: left.includes(net), right: right.includes(net) }))
    .filter((net) => net.pins.length > 1 || net.left || net.right);
}

/** The first and the last column that a net must reach, where the channel's ends are at these columns. */
export function spanOf({ pins, left, right }: ChannelNet, leftEnd: number, rightEnd: number): [number, number] {
  return [left ? leftEnd : (pins[0]?.x ?? rightEnd), right ? rightEnd : (pins.at(-1)?.x ?? leftEnd)];
}

/** The most nets that need a track in any one column: no routing has fewer tracks. */
export function densityOf(channel: Channel): number {
  const changes = new Int32Array(channel.top.length + 3);
  for (const net of netsOf(channel)) {
    const [first, last] = spanOf(net, -1, channel.top.length);
    if (first === last) continue;
    changes[first + 1]++;
    changes[last + 2]--;
  }
  let [crossing, density] = [0, 0];
  for (const change of changes) {
    crossing += change;
    density = Math.max(density, crossing);
  }
  return density;
}
