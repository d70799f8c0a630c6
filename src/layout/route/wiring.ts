/** Turns a tree on the grid into wires, vias and the patches that make up minimum areas. */
import { distance, type Point, type Rect } from '../../support/geometry.ts';
import { boundsOf, shifted, wireRect } from '../../support/rectangles.ts';
import type { PlacedVia, Shape, Wire, Wiring } from '../layout.ts';
import type { Landing } from './access/landing.ts';
import { pointOf, type Grid } from './grid.ts';
import type { Tree } from './maze/maze.ts';
import { boxAround, type Metal } from './stack.ts';
import type { Entry } from './terminals.ts';

/** A net's wiring while it is being drawn. */
export interface Drawing {
  readonly wires: Wire[];
  readonly vias: PlacedVia[];
  readonly patches: Shape[];
  /** Where the net meets the die's edge, if it is a port's. */
  pin?: Shape;
}

export function emptyDrawing(): Drawing {
  return { wires: [], vias: [], patches: [], pin: undefined };
}

export function drawShifted({ wires, vias, patches }: Wiring, by: Point, drawing: Drawing): void {
  const moved = ({ x, y }: Point): Point => ({ x: x + by.x, y: y + by.y });
  for (const { layer, from, to } of wires) drawing.wires.push({ layer, from: moved(from), to: moved(to) });
  for (const { via, at } of vias) drawing.vias.push({ via, at: moved(at) });
  for (const { layer, rect } of patches) drawing.patches.push({ layer, rect: shifted(rect, by) });
}

/** A wire that is a port's pin. */
export function drawPort({ layer }: Metal, from: Point, to: Point, drawing: Drawing): void {
  drawing.wires.push({ layer: layer.name, from, to });
  drawing.pin = { layer: layer.name, rect: wireRect(from, to, layer.width) };
}

/** Metal of the minimum area on the track through a point, from the low end of its pad or of `start`. */
export function minimumPatch(metal: Metal, at: Point, start?: Rect): Shape {
  const { x1, y1, x2, y2 } = boxAround(at, metal, metal.padAlong, metal.padAcross);
  const low = metal.horizontal ? (start?.x1 ?? x1) : (start?.y1 ?? y1);
  const high = low + metal.minLength;
  const rect = metal.horizontal ? { x1: low, y1, x2: high, y2 } : { x1, y1: low, x2, y2: high };
  return { layer: metal.layer.name, rect };
}

export function drawTree(grid: Grid, tree: Tree<Entry>, drawing: Drawing): void {
  for (let i = 0; i < tree.length; i++) {
    const { nodes, source, target } = tree[i];
    drawPath(grid, nodes, drawing);
    patchShortPieces(grid, nodes, source?.access, target.access, drawing);
    if (source) drawEntry(grid, source.access, drawing);
    drawEntry(grid, target.access, drawing);
  }
}

function drawPath(grid: Grid, nodes: readonly number[], { wires, vias }: Drawing): void {
  const { maze, stack } = grid;
  let start = 0;
  for (let i = 1; i < nodes.length; i++) {
    const step = nodes[i] - nodes[i - 1];
    if (Math.abs(step) === 1) {
      const below = maze.z(Math.min(nodes[i], nodes[i - 1]));
      vias.push({ via: stack.metals[below].via!.name, at: pointOf(grid, nodes[i]) });
      start = i;
    } else if (i + 1 === nodes.length || nodes[i + 1] - nodes[i] !== step) {
      const layer = stack.metals[maze.z(nodes[i])].layer.name;
      wires.push({ layer, from: pointOf(grid, nodes[start]), to: pointOf(grid, nodes[i]) });
      start = i;
    }
  }
}

/** A piece of a branch on one layer that is too short grows over the slots that its landing or its low end claimed. */
function patchShortPieces(
  grid: Grid,
  nodes: readonly number[],
  source: Entry | undefined,
  target: Entry,
  { patches }: Drawing,
): void {
  for (let first = 0, last = 0; first < nodes.length; first = ++last) {
    let lowest = nodes[first];
    while (last + 1 < nodes.length && Math.abs(nodes[last + 1] - nodes[last]) > 1) {
      lowest = Math.min(lowest, nodes[++last]);
    }
    const metal = grid.stack.metals[grid.maze.z(lowest)];
    const from = pointOf(grid, nodes[first]);
    const to = pointOf(grid, nodes[last]);
    if (distance(from, to) >= metal.minWire) continue;

    const entry = last === nodes.length - 1 ? target : first === 0 ? source : undefined;
    const startsOnTree = first === 0 && !source;
    if (startsOnTree || (entry && entry.way.kind !== 'pin')) continue;
    const start = entry?.way.kind === 'pin' ? shifted(entry.way.landing.metal, entry.origin) : undefined;
    patches.push(minimumPatch(metal, pointOf(grid, entry?.node ?? lowest), start));
  }
}

function drawEntry(grid: Grid, { node, way, origin }: Entry, drawing: Drawing): void {
  switch (way.kind) {
    case 'pin':
      return drawLanding(grid.stack.metals[way.landing.z], pointOf(grid, node), way.landing, origin, drawing);
    case 'port':
      return drawPort(grid.stack.metals[grid.maze.z(node)], pointOf(grid, node), way.end, drawing);
    case 'wire':
      return drawPath(grid, way.path, drawing);
  }
}

/** `from` is the landing's node. */
function drawLanding(
  { layer, horizontal }: Metal,
  from: Point,
  { post }: Landing,
  origin: Point,
  drawing: Drawing,
): void {
  const { vias, island } = post;
  let at = from;
  for (let i = 0; i < vias.length; i++) {
    const below = at;
    at = { x: origin.x + vias[i].at.x, y: origin.y + vias[i].at.y };
    drawing.vias.push({ via: vias[i].via.name, at });
    if (i === 0 || !island) continue;
    drawing.patches.push({ layer: island.layer, rect: shifted(island.rect, origin) });
    drawWire(island.layer, below, at, drawing);
  }
  if (distance(at, from) === 0) return;
  const corner = horizontal ? { x: at.x, y: from.y } : { x: from.x, y: at.y };
  drawWire(layer.name, from, corner, drawing);
  if (distance(corner, at) === 0) return;
  drawWire(layer.name, corner, at, drawing);
  const pad = shifted(vias[vias.length - 1].via.above.rect, at);
  drawing.patches.push({ layer: layer.name, rect: boundsOf([pad, wireRect(from, from, layer.width)]) });
}

function drawWire(layer: string, from: Point, to: Point, { wires }: Drawing): void {
  if (distance(from, to) > 0) wires.push({ layer, from, to });
}
