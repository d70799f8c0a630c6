/** What the maze router's terminals and their accesses are in a layout, and those of the cells' pins. */
import { entryOf } from '../../support/collections.ts';
import { ORIGIN, type Point } from '../../support/geometry.ts';
import type { MacroPin } from '../../technology/lef/lef.ts';
import { macroOf } from '../geometry.ts';
import type { Component } from '../layout.ts';
import { accessOf } from './access/access.ts';
import { coexist, type Landing } from './access/landing.ts';
import { indexFrom, STEP_COST, type Grid } from './grid.ts';
import { centreOf, NO_SLOTS, type Access, type Terminal } from './maze/maze.ts';

export interface Entry extends Access {
  readonly way: Way;
  /** What a landing's coordinates count from. */
  readonly origin: Point;
}

export type Way =
  /** By vias on a cell's pin or on a rail. */
  | { readonly kind: 'pin'; readonly landing: Landing }
  /** By a wire out to the die's edge, whose centre line ends at `end`. */
  | { readonly kind: 'port'; readonly end: Point }
  /** At the end of a wire that is laid down beforehand. */
  | { readonly kind: 'wire'; readonly path: readonly number[] };

export interface Pin extends Terminal<Entry> {
  /** Absent from ports, rails and wires. */
  readonly macroPin?: MacroPin;
}

export function pinOf(accesses: readonly Entry[], macroPin?: MacroPin): Pin {
  return { accesses, centre: centreOf(accesses), macroPin };
}

/** An entry that cannot be used together with any other. */
export function soleEntry(node: number, cost: number, slots: Int32Array, way: Way): Entry {
  return { node, cost, slots, shadows: NO_SLOTS, mark: 1, mates: 0, way, origin: ORIGIN };
}

/** A pin's further entries share one mark, and are no one's mates. */
const MOST_MATES = 29;

/** The pins of cells on one grid. */
export class CellPins {
  /** By cell and orientation: its pins, if its corner were the grid's first node. */
  private readonly patterns = new Map<string, Map<string, Pin>>();
  /** The cell last asked about, with its pattern and the node of its corner. */
  private last: { cell: Component; pattern: Map<string, Pin>; corner: number } | undefined;

  constructor(private readonly grid: Grid) {}

  pinOf(cell: Component, name: string): Pin {
    const { maze, xs, ys } = this.grid;
    if (this.last?.cell !== cell) {
      const pattern = entryOf(this.patterns, `${cell.orientation} ${cell.cell}`, () => patternOf(this.grid, cell));
      this.last = { cell, pattern, corner: maze.node(indexFrom(xs, cell.at.x), indexFrom(ys, cell.at.y), 0) };
    }
    const { pattern, corner } = this.last;
    const { accesses, macroPin } = pattern.get(name)!;
    const open: Entry[] = [];
    for (let i = 0; i < accesses.length; i++) {
      // A layer that uses only some of the tracks has no open node on the others.
      if (maze.open[corner + accesses[i].node] !== 0) open.push(movedTo(accesses[i], corner, cell.at));
    }
    return pinOf(open, macroPin);
  }
}

function patternOf(grid: Grid, { cell, orientation }: Component): Map<string, Pin> {
  const macro = macroOf(grid.stack.lef, cell);
  const pins = new Map<string, Pin>();
  accessOf(grid.stack, macro, orientation)!.forEach((landings, name) => {
    const entries = landings.map((landing, index) => {
      let mates = 0;
      for (let other = 0; other < Math.min(landings.length, MOST_MATES); other++) {
        if (coexist(landing, landings[other])) mates |= 1 << other;
      }
      return entryOfLanding(grid, landing, 1 << Math.min(index, MOST_MATES), mates);
    });
    pins.set(name, pinOf(entries, macro.pins.get(name)));
  });
  return pins;
}

export function entryOfLanding({ maze }: Grid, landing: Landing, mark: number, mates: number): Entry {
  const { z, first, last, crowded } = landing;
  const across = maze.node(1, 1, 0) - maze.along[z];
  const slots = new Int32Array(last - first + 1);
  const shadows = crowded.length === 0 ? NO_SLOTS : new Int32Array(crowded.length * slots.length);
  for (let i = 0; i < slots.length; i++) slots[i] = (first + i) * maze.along[z];
  for (let i = 0; i < shadows.length; i++) {
    shadows[i] = slots[i % slots.length] + across * crowded[Math.floor(i / slots.length)];
  }
  const cost = maze.viaCost * landing.post.vias.length + STEP_COST * (slots.length + shadows.length);
  const node = maze.node(landing.column, landing.track, z);
  return { node, cost, slots, shadows, mark, mates, way: { kind: 'pin', landing }, origin: ORIGIN };
}

export function movedTo({ node, cost, slots, shadows, mark, mates, way }: Entry, corner: number, origin: Point): Entry {
  return { node: corner + node, cost, slots, shadows, mark, mates, way, origin };
}
