/** The maze over a floorplan: where its nodes lie, and which moves the fixed metal leaves open. */
import { entryOf, range } from '../../support/collections.ts';
import type { Point, Rect } from '../../support/geometry.ts';
import { shifted } from '../../support/rectangles.ts';
import { spacingFor } from '../../technology/lef/rules.ts';
import { macroOf, placedRect } from '../geometry.ts';
import type { Component, Row, Shape } from '../layout.ts';
import { accessOf, unreachable } from './access/access.ts';
import { EAST, Maze, NORTH, PAD, type MazeLayer } from './maze/maze.ts';
import { padRoom, trackAt, type Stack } from './stack.ts';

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

/** The cost of a step of the finer pitch; the others are in proportion. */
export const STEP_COST = 10;
const VIA_STEPS = 3;
const JOG_FACTOR = 3;
/** The layer above the pins is the only way to them, so wires that merely pass should keep to higher ones. */
const LANDING_FACTOR = 1.2;

export function buildGrid(stack: Stack, ground: Ground): Grid {
  const { columns, site } = stack;
  const { die } = ground;
  const xs = Int32Array.from(range((die.x2 / site.width) * columns.offsets.length), (x) => trackAt(columns, x));
  const ys = Int32Array.from(trackPositions(stack, ground));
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
  let [low, high] = [0, positions.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (positions[middle] < position) low = middle + 1;
    else high = middle;
  }
  return low;
}

function trackPositions({ tracks }: Stack, { die, rows }: Ground): number[] {
  const positions: number[] = [];
  let y = die.y1;
  const fillTo = (end: number): void => {
    for (; y < end; y += tracks.maxPitch) positions.push(y + tracks.offsets[0]);
  };
  for (const { origin } of rows) {
    fillTo(origin.y);
    positions.push(...tracks.offsets.map((offset) => origin.y + offset));
    y = origin.y + tracks.period;
  }
  fillTo(die.y2);
  return positions;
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
  for (const [z, { horizontal, stride, jogs }] of stack.metals.entries()) {
    if (z < stack.rails.layer) continue;
    const moves = PAD | (horizontal || jogs ? EAST : 0) | (!horizontal || jogs ? NORTH : 0);
    for (let y = 0; y < height; y += horizontal ? stride : 1) {
      const inLine = y === height - 1 ? moves & ~NORTH : moves;
      for (let x = 0; x < width; x += horizontal ? 1 : stride) {
        open[maze.node(x, y, z)] = x === width - 1 ? inLine & ~EAST : inLine;
      }
    }
  }
}

function blockFixedMetal(grid: Grid, { die, rows, cells, supplies }: Ground): void {
  const { metals, site } = grid.stack;
  const levels = new Map(metals.map(({ layer }, z) => [layer.name, z]));
  const keepClear = (z: number, rect: Rect): void => {
    const sides = [rect.x2 - rect.x1, rect.y2 - rect.y1];
    block(grid, z, rect, spacingFor(metals[z].layer, Math.min(...sides), Math.max(...sides)));
  };

  // The cells leave next to nothing of the lowest layer free, so it is used only between the rows.
  for (const { origin } of rows)
    block(grid, 0, { ...die, y1: origin.y, y2: origin.y + site.height }, metals[0].layer.spacing);
  for (const { layer, rect } of supplies.flatMap(({ shapes }) => shapes)) keepClear(levels.get(layer)!, rect);
  const upperShapes = new Map<string, Shape[]>();
  for (const cell of cells) {
    const shapes = entryOf(upperShapes, `${cell.orientation} ${cell.cell}`, () =>
      fixedShapesOf(grid.stack, cell).filter(({ layer }) => (levels.get(layer) ?? 0) > 0),
    );
    for (const { layer, rect } of shapes) keepClear(levels.get(layer)!, shifted(rect, cell.at));
  }
  const beyond = [{ x2: die.x1, x1: -1 }, { x1: die.x2 }, { y2: die.y1, y1: -1 }, { y1: die.y2 }];
  for (const z of metals.keys()) for (const side of beyond) block(grid, z, { ...die, ...side }, 0);
}

/** A cell's metal and that of its landings, from its lower left corner. */
function fixedShapesOf(stack: Stack, cell: Component): Shape[] {
  const macro = macroOf(stack.lef, cell.cell);
  const access = accessOf(stack, macro, cell.orientation) ?? unreachable(stack, macro);
  const turned = { ...cell, at: { x: 0, y: 0 } };
  const own = [...macro.obstructions, ...[...macro.pins.values()].flatMap((pin) => pin.shapes)];
  return [
    ...own.map(({ layer, rect }) => ({ layer, rect: placedRect(rect, turned, macro) })),
    ...[...access.values()].flat().flatMap(({ fixed }) => fixed),
  ];
}

/** Closes every move whose metal would come nearer to `rect` than `spacing`. */
function block({ stack, maze, xs, ys }: Grid, z: number, rect: Rect, spacing: number): void {
  const metal = stack.metals[z];
  const close = (moves: number, shape: Rect, stepsBackX: number, stepsBackY: number): void => {
    const x1 = Math.max(0, indexFrom(xs, rect.x1 - spacing - shape.x2 + 1) - stepsBackX);
    const y1 = Math.max(0, indexFrom(ys, rect.y1 - spacing - shape.y2 + 1) - stepsBackY);
    const x2 = indexFrom(xs, rect.x2 + spacing - shape.x1);
    const y2 = indexFrom(ys, rect.y2 + spacing - shape.y1);
    for (let y = y1; y < y2; y++) for (let x = x1; x < x2; x++) maze.open[maze.node(x, y, z)] &= ~moves;
  };
  const half = metal.layer.width / 2;
  const wireEnd = { x1: -half, y1: -half, x2: half, y2: half };
  close(EAST, wireEnd, 1, 0);
  close(NORTH, wireEnd, 0, 1);
  close(PAD, padRoom(metal), 0, 0);
  // Either end of a jog may begin a run that has to grow to the minimum area.
  close(metal.horizontal ? NORTH : EAST, padRoom(metal), +!metal.horizontal, +metal.horizontal);
}
