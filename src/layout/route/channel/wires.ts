import { maxOf } from '../../../support/collections.ts';
import type { Maze } from '../maze/maze.ts';
import type { Channel, ChannelRouting, ChannelVia, ChannelWire } from './channel.ts';
import { HORIZONTAL } from './trunk.ts';

interface RoutedNet {
  readonly net: number;
  readonly paths: readonly (readonly number[])[];
}

/** Joins the steps of each net's paths into the longest wires. The maze's column `shift` is the channel's first. */
export function routingOf(channel: Channel, maze: Maze, shift: number, nets: readonly RoutedNet[]): ChannelRouting {
  const wires: ChannelWire[] = [];
  const vias: ChannelVia[] = [];
  for (const { net, paths } of nets) {
    const continued = new Set<number>();
    for (const path of paths) {
      for (let i = 1; i < path.length; i++) {
        const low = Math.min(path[i - 1], path[i]);
        if (maze.z(path[i - 1]) === maze.z(path[i])) continued.add(low);
        else vias.push({ net, x: maze.x(low) - shift, y: maze.y(low) });
      }
    }
    for (const first of new Set(paths.flat())) {
      const step = maze.along[maze.z(first)];
      if (continued.has(first - step)) continue;
      let last = first;
      while (continued.has(last)) last += step;
      const layer = maze.z(first) === HORIZONTAL ? 'h' : 'v';
      wires.push({
        net,
        layer,
        x1: maze.x(first) - shift,
        y1: maze.y(first),
        x2: maze.x(last) - shift,
        y2: maze.y(last),
      });
    }
  }

  // Spare columns that no via stands in are dropped, and the nets that leave by the ends are cut short to match.
  const firstColumn = vias.reduce((least, { x }) => Math.min(least, x), 0);
  const lastColumn = maxOf(vias, ({ x }) => x, channel.top.length - 1);
  const clamp = (x: number): number => Math.min(Math.max(x, firstColumn - 1), lastColumn + 1);
  const trimmed = wires.map((wire) => ({ ...wire, x1: clamp(wire.x1), x2: clamp(wire.x2) }));
  return { tracks: maze.height - 2, firstColumn, lastColumn, wires: trimmed, vias };
}
