/** The coarse view of the grid that global routing takes: square tiles, one row high, and the tracks between them. */
import { range } from '../../../support/collections.ts';
import type { Row } from '../../layout.ts';
import { indexFrom, type Grid } from '../grid.ts';
import { EAST, NORTH, type Maze } from '../maze/maze.ts';
import type { Job } from './jobs.ts';

export interface Tiling {
  readonly width: number;
  readonly height: number;
  /** The tile of node (x, y) is `tileOfX[x] + tileOfY[y]`. */
  readonly tileOfX: Int32Array;
  readonly tileOfY: Int32Array;
}

/** A channel's tracks go half to the row below it and half to the row above. */
export function tilingOf({ stack, xs, ys, die }: Grid, rows: readonly Row[]): Tiling {
  const width = Math.max(1, Math.round(die.x2 / stack.site.height));
  const borders = Int32Array.from(rows.slice(1), (row, i) => (rows[i].origin.y + stack.site.height + row.origin.y) / 2);
  return {
    width,
    height: rows.length,
    tileOfX: xs.map((_, x) => Math.floor((x * width) / xs.length)),
    tileOfY: ys.map((y) => width * indexFrom(borders, y + 1)),
  };
}

export function tileOf({ maze }: Grid, { tileOfX, tileOfY }: Tiling, node: number): number {
  // A claim may reach past the last track.
  return tileOfX[maze.x(node)] + tileOfY[Math.min(maze.y(node), maze.height - 1)];
}

/** How much of a track, over the length of a tile, a pin's via and the wire to it take from wires that pass. */
const PIN_SHARE = 0.62;
/** A track that is blocked for this few steps counts for this much: a wire can hop over on the next layer. */
const LONGEST_HOP = 4;
const HOP_SHARE = 0.35;

/**
 * For each tile, the wires that can run from its middle to that of its east neighbour, and then to that of its north
 * one: the open tracks, less what the pins on the way take.
 */
export function capacitiesOf(grid: Grid, tiling: Tiling, jobs: readonly Job[]): Float32Array {
  const { maze, stack } = grid;
  const capacities = openTracksOf(grid, tiling);
  for (const { terminals } of jobs) {
    for (const pin of terminals) {
      if (!pin.macroPin) continue;
      const node = pin.centre;
      const tile = tileOf(grid, tiling, node);
      const isLevel = stack.metals[maze.z(node)].horizontal;
      const side = isLevel ? 0 : 1;
      const previous = tile - (isLevel ? 1 : tiling.width);
      capacities[2 * tile + side] -= PIN_SHARE / 2;
      if (previous >= 0) capacities[2 * previous + side] -= PIN_SHARE / 2;
    }
  }
  return capacities.map((capacity) => Math.max(0, capacity));
}

function openTracksOf({ maze, stack }: Grid, { width, height, tileOfX, tileOfY }: Tiling): Float32Array {
  const tracks = new Float32Array(2 * width * height);
  const middles = (tiles: Int32Array, count: number, unit: number): number[] =>
    range(count).map((i) => (indexFrom(tiles, i * unit) + indexFrom(tiles, (i + 1) * unit)) >> 1);
  const [middleXs, middleYs] = [middles(tileOfX, width, 1), middles(tileOfY, height, width)];

  stack.metals.forEach(({ horizontal }, z) => {
    const hopShare = stack.metals[z + 1]?.jogs ? HOP_SHARE : 0;
    const middles = horizontal ? middleXs : middleYs;
    for (let track = 0; track < (horizontal ? maze.height : maze.width); track++) {
      const start = horizontal ? maze.node(0, track, z) : maze.node(track, 0, z);
      for (let i = 0; i + 1 < middles.length; i++) {
        const closed = closedSteps(maze, start, z, middles[i], middles[i + 1]);
        const edge = horizontal ? 2 * (i + tileOfY[track]) : 2 * (tileOfX[track] + i * width) + 1;
        tracks[edge] += closed === 0 ? 1 : closed <= LONGEST_HOP ? hopShare : 0;
      }
    }
  });
  return tracks;
}

/** On the track that begins at `start`, between two of its places. Counted only as far as a wire could hop. */
function closedSteps({ open, along, depth }: Maze, start: number, z: number, from: number, to: number): number {
  const move = along[z] === depth ? EAST : NORTH;
  let closed = 0;
  for (let i = from; i < to && closed <= LONGEST_HOP; i++) if (!(open[start + i * along[z]] & move)) closed++;
  return closed;
}
