/**
 * How a cell meets the channels above and below it. The maze router takes each pin out to the row's edges, to both if
 * there is room, within the cell's own columns or within a few empty sites beside it. The other columns that are
 * clear from edge to edge can serve as feedthroughs.
 */
import { entryOf, range } from '../../../support/collections.ts';
import type { Point } from '../../../support/geometry.ts';
import type { Macro } from '../../../technology/lef/lef.ts';
import type { Component, Orientation, Row, Wiring } from '../../layout.ts';
import { accessOf } from '../access/access.ts';
import { buildGrid, pointOf, type Grid } from '../grid.ts';
import { EAST, NO_SLOTS, NORTH, PAD, wholeMaze, type Branch, type Tree } from '../maze/maze.ts';
import { Negotiation, type Temperament } from '../maze/negotiation.ts';
import type { Stack } from '../stack.ts';
import { railAcross } from '../supplies.ts';
import { CellPins, pinOf, soleEntry, type Entry, type Pin } from '../terminals.ts';
import { drawShifted, drawTree, emptyDrawing } from '../wiring.ts';

export type Side = 'bottom' | 'top';
export const SIDES: readonly Side[] = ['bottom', 'top'];

/** Columns and coordinates count from the footprint's lower left corner. */
export interface Footprint {
  /** The cell, with the empty sites on either side of it. */
  readonly sites: number;
  readonly sitesBefore: number;
  readonly freeColumns: readonly number[];
  readonly pins: ReadonlyMap<string, Escape>;
}

export interface Escape {
  /** For each side that the pin reaches: its column, and the point from which a wire runs straight to the channel. */
  readonly exits: Partial<Record<Side, { readonly column: number; readonly from: Point }>>;
  /** The wiring from the pin to those points, for one side or both. */
  draw(sides: readonly Side[]): Wiring;
}

const TEMPERAMENT: Temperament = {
  greed: 1,
  firstPressure: 20,
  pressureGrowth: 1.5,
  maxPressure: 400,
  historyStep: 20,
};
const ROUNDS = 25;

const known = new WeakMap<Stack, Map<string, Footprint | undefined>>();

/** None if the pins cannot all be led out. */
export function footprintOf(stack: Stack, macro: Macro, orientation: Orientation): Footprint | undefined {
  if (!accessOf(stack, macro, orientation)) return undefined;
  const footprints = entryOf(known, stack, () => new Map<string, Footprint | undefined>());
  return entryOf(footprints, `${orientation} ${macro.name}`, () => {
    for (let padding = 0; padding <= 2 * macro.pins.size; padding++) {
      for (const before of new Set([padding >> 1, (padding + 1) >> 1])) {
        const footprint = escapeWithin(stack, macro, orientation, before, padding - before);
        if (footprint) return footprint;
      }
    }
    return undefined;
  });
}

/** One cell alone on a grid, with two empty sites beyond each end of its footprint and two tracks beyond each edge. */
interface Bench {
  readonly grid: Grid;
  readonly cell: Component;
  readonly corner: Point;
  /** The grid's columns that belong to the footprint. */
  readonly columns: readonly number[];
}

function escapeWithin(
  stack: Stack,
  macro: Macro,
  orientation: Orientation,
  before: number,
  after: number,
): Footprint | undefined {
  const sites = before + Math.ceil(macro.width / stack.site.width) + after;
  const bench = benchFor(stack, macro, orientation, before, sites);
  const { maze } = bench.grid;
  const top = maze.depth - 1;
  const isClear = (x: number): boolean =>
    range(maze.height - 3).every((y) => maze.open[maze.node(x, y + 1, top)] & NORTH);
  const border = [bench.columns[0] - 1, bench.columns.at(-1)! + 1];
  if (!border.every(isClear)) return undefined;
  const clear = bench.columns.filter(isClear);
  fenceIn(bench);

  const names = [...accessOf(stack, macro, orientation)!.keys()];
  const negotiation = escapeAll(bench, names);
  if (!negotiation) return undefined;
  const isUnclaimed = (x: number): boolean =>
    range(maze.height).every((y) => !negotiation.search.claims[maze.node(x, y, top)]);
  return {
    sites,
    sitesBefore: before,
    freeColumns: clear.filter(isUnclaimed).map((x) => x - bench.columns[0]),
    pins: new Map(names.map((name, i) => [name, escapeOf(bench, negotiation.trees[i])])),
  };
}

function benchFor(stack: Stack, macro: Macro, orientation: Orientation, before: number, sites: number): Bench {
  const { site, tracks, columns, rails, metals } = stack;
  const corner = { x: 2 * site.width, y: 2 * tracks.maxPitch };
  const die = { x1: 0, y1: 0, x2: sites * site.width + 2 * corner.x, y2: site.height + 2 * corner.y };
  const row: Row = { origin: corner, sites, orientation: orientation === 'N' || orientation === 'FN' ? 'N' : 'FS' };
  const cell = { name: '', cell: macro.name, at: { x: corner.x + before * site.width, y: corner.y }, orientation };
  const layer = metals[rails.layer].layer.name;
  const shapes = [rails.bottom, rails.top].map((rail) => ({ layer, rect: railAcross(stack, rail, row, die) }));
  const grid = buildGrid(stack, { die, rows: [row], cells: [cell], supplies: [{ shapes }] });
  const perSite = columns.offsets.length;
  return { grid, cell, corner, columns: range(sites * perSite).map((x) => x + 2 * perSite) };
}

/** Leaves open only the footprint's columns, and near the row's edges only the way straight out on the top layer. */
function fenceIn({ grid, corner, columns }: Bench): void {
  const { maze, ys, stack } = grid;
  for (let node = 0; node < maze.open.length; node++) {
    const [x, y, z] = [maze.x(node), maze.y(node), maze.z(node)];
    const { padAlong, padAcross } = stack.metals[z];
    const inside = Math.min(ys[y] - corner.y, corner.y + stack.site.height - ys[y]) >= Math.max(padAlong, padAcross);
    if (!inside) maze.open[node] &= z === maze.depth - 1 ? ~(EAST | PAD) : 0;
    if (x === columns.at(-1)) maze.open[node] &= ~EAST;
    if (x < columns[0] || x > columns.at(-1)!) maze.open[node] = 0;
  }
}

/** Every pin starts out bound for both edges. While that does not fit, one pin in conflict settles for either edge. */
function escapeAll(bench: Bench, names: readonly string[]): Negotiation<Entry> | undefined {
  const { maze } = bench.grid;
  const [bottom, top] = [1, maze.height - 2].map((y) =>
    bench.columns.map((x) => soleEntry(maze.node(x, y, maze.depth - 1), 0, NO_SLOTS, { kind: 'wire', path: [] })),
  );
  const cellPins = new CellPins(bench.grid);
  const pins = names.map((name) => pinWithin(bench, cellPins.pinOf(bench.cell, name)));
  const oneSided = new Set<number>();
  for (;;) {
    const edgesOf = (i: number): Entry[][] => (oneSided.has(i) ? [[...bottom, ...top]] : [bottom, top]);
    const nets = pins.map((pin, i) => [pin, ...edgesOf(i).map((accesses) => pinOf(accesses))]);
    const negotiation = new Negotiation(maze, nets, wholeMaze(maze), TEMPERAMENT);
    for (let round = 0; round < ROUNDS && !negotiation.blocked; round++) {
      if (!negotiation.round()) continue;
      negotiation.tidy();
      return negotiation;
    }
    const twoSided = range(pins.length).filter((i) => !oneSided.has(i));
    const culprit = twoSided.find((i) => negotiation.trees[i].length === 0 || negotiation.inConflict(i)) ?? twoSided[0];
    if (culprit === undefined) return undefined;
    oneSided.add(culprit);
  }
}

function pinWithin({ grid, columns }: Bench, pin: Pin): Pin {
  const staysInside = ({ node, shadows }: Entry): boolean =>
    shadows.every((step) => columns.includes(grid.maze.x(node + step)));
  return pinOf(pin.accesses.filter(staysInside), pin.macroPin);
}

function escapeOf({ grid, corner, columns }: Bench, tree: Tree<Entry>): Escape {
  const { maze } = grid;
  const sideOf = ({ target }: Branch<Entry>): Side => (maze.y(target.access.node) < maze.height / 2 ? 'bottom' : 'top');
  const back = { x: -corner.x, y: -corner.y };
  // The last step of each branch leaves the row, and is left to the channel's own wire.
  const branches = tree.map(({ nodes, source, target }) => ({ nodes: nodes.slice(0, -1), source, target }));
  const exits: Escape['exits'] = {};
  for (const branch of branches) {
    const last = branch.nodes.at(-1)!;
    const { x, y } = pointOf(grid, last);
    exits[sideOf(branch)] = { column: maze.x(last) - columns[0], from: { x: x + back.x, y: y + back.y } };
  }
  const draw = (sides: readonly Side[]): Wiring => {
    const [first] = branches;
    const needed = branches.filter((branch) => sides.includes(sideOf(branch)));
    // A branch that starts on the first one needs that one's stem, even where the first's own side is not wanted.
    if (!needed[0].source) {
      const stem = first.nodes.slice(0, first.nodes.indexOf(needed[0].nodes[0]));
      needed[0] = { ...needed[0], source: first.source, nodes: [...stem, ...needed[0].nodes] };
    }
    const [drawing, moved] = [emptyDrawing(), emptyDrawing()];
    drawTree(grid, needed, drawing);
    drawShifted(drawing, back, moved);
    return moved;
  };
  const drawn = new Map<string, Wiring>();
  return { exits, draw: (sides) => entryOf(drawn, sides.join(), () => draw(sides)) };
}
