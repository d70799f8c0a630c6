/** The maze over a floorplan: where its nodes lie, and which moves the fixed metal leaves open. */
import { entryOf } from '../../support/collections.ts';
import { ORIGIN, type Point, type Rect } from '../../support/geometry.ts';
import { grown, shifted, wireRect } from '../../support/rectangles.ts';
import { spacingFor } from '../../technology/lef/rules.ts';
import { macroOf, macroShapes, turnedRect } from '../geometry.ts';
import type { Component, Row, Shape } from '../layout.ts';
import { accessOf, unreachable } from './access/access.ts';
import { EAST, Maze, NORTH, PAD, type MazeLayer } from './maze/maze.ts';
import { padRoom, type Stack } from './stack.ts';
import { columnPositions, trackPositions } from './tracks.ts';

export interface Grid {
  readonly stack: Stack;
  readonly die: Rect;
  readonly maze: Maze;
  readonly xs: Int32Array;
  readonly ys: Int32Array;
}

/** What the grid is laid over. The spaces around the rows are whole numbers of `tracks.maxPitch` and of sites. */
export interface Ground {
  readonly die: Rect;
  readonly rows: readonly Row[];
  readonly cells: readonly Component[];
  readonly supplies: readonly { readonly shapes: readonly Shape[] }[];
}

/** Fixed metal on a layer, and how far wires must keep from it. */
interface Obstacle {
  readonly z: number;
  readonly rect: Rect;
  readonly spacing: number;
}

/** The cost of a step of the finer pitch; the others are in proportion. */
export const STEP_COST = 10;
const VIA_STEPS = 3;
const JOG_FACTOR = 3;
/** The layer above the pins is the only way to them, so wires that merely pass should keep to higher ones. */
const LANDING_FACTOR = 1.5;

export function buildGrid(stack: Stack, ground: Ground): Grid {
  const { die, rows } = ground;
  const xs = new Int32Array(columnPositions(stack, die));
  const ys = new Int32Array(trackPositions(stack, die, rows));
  const maze = new Maze(xs.length, ys.length, mazeLayers(stack), VIA_STEPS * STEP_COST);
  const grid = { stack, die, maze, xs, ys };
  openTracks(grid);
  blockFixedMetal(grid, ground);
  return grid;
}

export function pointOf({ maze, xs, ys }: Grid, node: number): Point {
  return { x: xs[maze.x(node)], y: ys[maze.y(node)] };
}

/** The first index whose position is at least `position`. */
export function indexFrom(positions: Int32Array, position: number): number {
  let low = 0;
  let high = positions.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (positions[middle] < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

function mazeLayers({ metals, columns, tracks }: Stack): MazeLayer[] {
  const unit = Math.min(columns.maxPitch, tracks.maxPitch) / STEP_COST;
  return metals.map(({ horizontal, reach, minReach }, z) => {
    const along = z === 1 && metals.length > 3 ? LANDING_FACTOR : 1;
    return {
      horizontal,
      reach,
      minReach,
      costX: Math.round((columns.maxPitch / unit) * (horizontal ? along : JOG_FACTOR)),
      costY: Math.round((tracks.maxPitch / unit) * (horizontal ? JOG_FACTOR : along)),
    };
  });
}

function openTracks({ stack, maze }: Grid): void {
  const { width, height, open } = maze;
  const line = maze.node(0, 1, 0);
  /** The lines repeat once every layer has come back to one of its tracks. */
  const period = stack.metals.reduce((lines, { horizontal, stride }) => lines * (horizontal ? stride : 1), 1);
  stack.metals.forEach(({ horizontal, stride, jogs }, z) => {
    const moves = PAD | (horizontal || jogs ? EAST : 0) | (!horizontal || jogs ? NORTH : 0);
    for (let y = 0; z >= stack.rails.layer && y < Math.min(period, height); y += horizontal ? stride : 1) {
      for (let x = 0; x < width; x += horizontal ? 1 : stride) {
        open[maze.node(x, y, z)] = x === width - 1 ? moves & ~EAST : moves;
      }
    }
  });
  for (let y = period; y < height; y += period) open.copyWithin(y * line, 0, period * line);
  for (let node = open.length - line; node < open.length; node++) open[node] &= ~NORTH;
}

function blockFixedMetal(grid: Grid, { die, rows, cells, supplies }: Ground): void {
  const { metals, site } = grid.stack;
  const levels = new Map(metals.map(({ layer }, z) => [layer.name, z]));
  const obstacleOf = ({ layer, rect }: Shape): Obstacle => {
    const z = levels.get(layer)!;
    const sides = [rect.x2 - rect.x1, rect.y2 - rect.y1];
    return { z, rect, spacing: spacingFor(metals[z].layer, Math.min(...sides), Math.max(...sides)) };
  };

  // The cells leave next to nothing of the lowest layer free, so it is used only between the rows.
  for (const { origin } of rows) {
    const rect = { x1: die.x1, y1: origin.y, x2: die.x2, y2: origin.y + site.height };
    block(grid, { z: 0, rect, spacing: metals[0].layer.spacing }, ORIGIN);
  }
  for (const shape of supplies.flatMap(({ shapes }) => shapes)) block(grid, obstacleOf(shape), ORIGIN);
  const known = new Map<string, Obstacle[]>();
  for (const cell of cells) {
    const obstacles = entryOf(known, `${cell.orientation} ${cell.cell}`, () =>
      fixedShapesOf(grid.stack, cell, (layer) => (levels.get(layer) ?? 0) > 0).map(obstacleOf),
    );
    for (let i = 0; i < obstacles.length; i++) block(grid, obstacles[i], cell.at);
  }
  const { x1, y1, x2, y2 } = die;
  const beyond = [
    { x1: -1, y1, x2: x1, y2 },
    { x1: x2, y1, x2, y2 },
    { x1, y1: -1, x2, y2: y1 },
    { x1, y1: y2, x2, y2 },
  ];
  for (const z of metals.keys()) for (const rect of beyond) block(grid, { z, rect, spacing: 0 }, ORIGIN);
}

/** A cell's metal and that of its landings, from its lower left corner. */
function fixedShapesOf(stack: Stack, cell: Component, isRouted: (layer: string) => boolean): Shape[] {
  const macro = macroOf(stack.lef, cell.cell);
  const access = accessOf(stack, macro, cell.orientation) ?? unreachable(stack, macro);
  const shapes = macroShapes(macro)
    .filter(({ layer }) => isRouted(layer))
    .map(({ layer, rect }) => ({ layer, rect: turnedRect(rect, cell.orientation, macro) }));
  access.forEach((landings) => landings.forEach(({ post }) => shapes.push(...post.fixed)));
  return shapes;
}

/** Closes every move whose metal would come too near to an obstacle, whose coordinates count from `origin`. */
function block(grid: Grid, { z, rect, spacing }: Obstacle, origin: Point): void {
  const metal = grid.stack.metals[z];
  const zone = grown(shifted(rect, origin), spacing);
  const wireEnd = wireRect(ORIGIN, ORIGIN, metal.layer.width);
  const pad = padRoom(metal);
  close(grid, z, zone, EAST, wireEnd);
  close(grid, z, zone, NORTH, wireEnd);
  close(grid, z, zone, PAD, pad);
  // Either end of a jog may begin a run that has to grow to the minimum area.
  close(grid, z, zone, metal.horizontal ? NORTH : EAST, pad);
}

/** Closes one move wherever a shape at either of its ends would reach into a zone. */
function close({ maze, xs, ys }: Grid, z: number, zone: Rect, move: number, shape: Rect): void {
  const { open, depth } = maze;
  const x1 = Math.max(0, indexFrom(xs, zone.x1 - shape.x2 + 1) - (move === EAST ? 1 : 0));
  const y1 = Math.max(0, indexFrom(ys, zone.y1 - shape.y2 + 1) - (move === NORTH ? 1 : 0));
  const x2 = indexFrom(xs, zone.x2 - shape.x1);
  const y2 = indexFrom(ys, zone.y2 - shape.y1);
  for (let y = y1; y < y2; y++) {
    for (let node = maze.node(x1, y, z), end = maze.node(x2, y, z); node < end; node += depth) open[node] &= ~move;
  }
}
