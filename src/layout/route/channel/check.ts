/** Checks a channel routing from its wires and vias alone, on the grid. */
import { DisjointSets } from '../../../support/disjoint-sets.ts';
import type { Channel, ChannelRouting, ChannelWire } from './channel.ts';

/** What is wrong: wires out of place, shorts, opens and loose metal. */
export function checkChannel(channel: Channel, routing: ChannelRouting): string[] {
  const { tracks, firstColumn, lastColumn, wires, vias } = routing;
  const misplaced = wires.filter((wire) => !isInPlace(channel, routing, wire));
  if (misplaced.length > 0) {
    return misplaced.map(({ net, x1, y1 }) => `net ${net} has a wire out of place at (${x1}, ${y1})`);
  }

  const faults: string[] = [];
  const columns = lastColumn - firstColumn + 3;
  const indexOf = (layer: 'h' | 'v', x: number, y: number): number =>
    2 * (y * columns + x - firstColumn + 1) + Number(layer === 'v');
  const owners = new Map<number, number>();
  const pieces = new DisjointSets(2 * columns * (tracks + 2));
  const occupy = (net: number, layer: 'h' | 'v', x: number, y: number): number => {
    const index = indexOf(layer, x, y);
    const owner = owners.get(index) ?? net;
    if (owner !== net) faults.push(`nets ${owner} and ${net} are shorted at (${x}, ${y})`);
    owners.set(index, owner);
    return index;
  };

  for (const [x, net] of channel.top.entries()) if (net !== 0) occupy(net, 'v', x, tracks + 1);
  for (const [x, net] of channel.bottom.entries()) if (net !== 0) occupy(net, 'v', x, 0);
  for (const { net, layer, x1, y1, x2, y2 } of wires) {
    for (let x = x1; x <= x2; x++) {
      for (let y = y1; y <= y2; y++) pieces.join(indexOf(layer, x1, y1), occupy(net, layer, x, y));
    }
  }
  for (const { net, x, y } of vias) {
    const joined = owners.get(indexOf('h', x, y)) === net && owners.get(indexOf('v', x, y)) === net;
    if (joined) pieces.join(indexOf('h', x, y), indexOf('v', x, y));
    else faults.push(`net ${net} has a via off its wires at (${x}, ${y})`);
  }

  const roots = new Map<number, number>();
  const open = new Set<number>();
  for (const [index, net] of owners) {
    if (!roots.has(net)) roots.set(net, pieces.find(index));
    if (roots.get(net) !== pieces.find(index)) open.add(net);
  }
  for (const net of channel.left ?? []) if (!wires.some((w) => w.net === net && w.x1 < firstColumn)) open.add(net);
  for (const net of channel.right ?? []) if (!wires.some((w) => w.net === net && w.x2 > lastColumn)) open.add(net);
  return [...faults, ...[...open].map((net) => `net ${net} is open`)];
}

function isInPlace(channel: Channel, routing: ChannelRouting, { net, layer, x1, y1, x2, y2 }: ChannelWire): boolean {
  const { tracks, firstColumn, lastColumn } = routing;
  if (layer === 'h') {
    const first = firstColumn - Number(channel.left?.includes(net) ?? false);
    const last = lastColumn + Number(channel.right?.includes(net) ?? false);
    return y1 === y2 && y1 >= 1 && y1 <= tracks && first <= x1 && x1 <= x2 && x2 <= last;
  }
  const lowest = channel.bottom[x1] === net ? 0 : 1;
  const highest = channel.top[x1] === net ? tracks + 1 : tracks;
  return x1 === x2 && x1 >= firstColumn && x1 <= lastColumn && lowest <= y1 && y1 <= y2 && y2 <= highest;
}
