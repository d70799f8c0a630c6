/** Turns a tree on the grid into wires, vias and the patches that make up minimum areas. */
import type { Point, Rect } from '../../support/geometry.ts';
import { boundsOf, shifted, wireRect } from '../../support/rectangles.ts';
import type { PlacedVia, Shape, Wire, Wiring } from '../layout.ts';
import { pointOf, type Grid } from './grid.ts';
import type { Branch, Tree } from './maze/maze.ts';
import { boxAround, type Metal } from './stack.ts';
import type { Entry, PinEntry } from './terminals.ts';

/** A net's wiring while it is being drawn. */
export interface Drawing {
  readonly wires: Wire[];
  readonly vias: PlacedVia[];
  readonly patches: Shape[];
  /** Where the net meets the die's edge, if it is a port's. */
  pin?: Shape;
}

export function emptyDrawing(): Drawing {
  return { wires: [], vias: [], patches: [] };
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
  const pad = boxAround(at, metal, metal.padAlong, metal.padAcross);
  const { x1, y1 } = start ?? pad;
  const rect = metal.horizontal ? { ...pad, x1, x2: x1 + metal.minLength } : { ...pad, y1, y2: y1 + metal.minLength };
  return { layer: metal.layer.name, rect };
}

export function drawTree(grid: Grid, tree: Tree<Entry>, drawing: Drawing): void {
  for (const branch of tree) {
    drawPath(grid, branch.nodes, drawing);
    patchShortPieces(grid, branch, drawing);
    if (branch.source) drawEntry(grid, branch.source.access, drawing);
    drawEntry(grid, branch.target.access, drawing);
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
function patchShortPieces(grid: Grid, { nodes, source, target }: Branch<Entry>, { patches }: Drawing): void {
  for (let first = 0, last = 0; first < nodes.length; first = ++last) {
    let lowest = nodes[first];
    while (last + 1 < nodes.length && Math.abs(nodes[last + 1] - nodes[last]) > 1)
      lowest = Math.min(lowest, nodes[++last]);
    const metal = grid.stack.metals[grid.maze.z(lowest)];
    const [from, to] = [pointOf(grid, nodes[first]), pointOf(grid, nodes[last])];
    if (Math.abs(to.x - from.x) + Math.abs(to.y - from.y) >= metal.minWire) continue;

    const entry = last === nodes.length - 1 ? target.access : first === 0 ? source?.access : undefined;
    const startsOnTree = first === 0 && !source;
    if (startsOnTree || (entry && entry.kind !== 'pin')) continue;
    const start = entry && shifted(entry.landing.metal, entry.origin);
    patches.push(minimumPatch(metal, pointOf(grid, entry?.node ?? lowest), start));
  }
}

function drawEntry(grid: Grid, entry: Entry, drawing: Drawing): void {
  switch (entry.kind) {
    case 'pin':
      return drawLanding(grid, entry, drawing);
    case 'port':
      return drawPort(grid.stack.metals[grid.maze.z(entry.node)], pointOf(grid, entry.node), entry.end, drawing);
    case 'wire':
      return drawPath(grid, entry.path, drawing);
  }
}

function drawLanding(grid: Grid, { node, landing, origin }: PinEntry, drawing: Drawing): void {
  const { layer, horizontal } = grid.stack.metals[landing.z];
  const join = (name: string, from: Point, to: Point): boolean =>
    (from.x !== to.x || from.y !== to.y) && drawing.wires.push({ layer: name, from, to }) > 0;
  const vias = landing.vias.map(({ via, at }) => ({ via: via.name, at: { x: origin.x + at.x, y: origin.y + at.y } }));
  const { at } = vias[vias.length - 1];
  drawing.vias.push(...vias);
  if (landing.island) {
    drawing.patches.push({ layer: landing.island.layer, rect: shifted(landing.island.rect, origin) });
    join(landing.island.layer, vias[0].at, at);
  }

  const from = pointOf(grid, node);
  const corner = horizontal ? { x: at.x, y: from.y } : { x: from.x, y: at.y };
  join(layer.name, from, corner);
  if (!join(layer.name, corner, at)) return;
  const pad = shifted(landing.vias[vias.length - 1].via.above.rect, at);
  drawing.patches.push({ layer: layer.name, rect: boundsOf([pad, wireRect(from, from, layer.width)]) });
}
