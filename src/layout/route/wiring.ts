/** Turns a tree on the grid into wires, vias and the patches that make up minimum areas and fill notches. */
import { entryOf } from '../../support/collections.ts';
import type { Point, Rect } from '../../support/geometry.ts';
import { boundsOf, shifted, wireRect } from '../../support/rectangles.ts';
import type { PlacedVia, Shape, Wire, Wiring } from '../layout.ts';
import { boxAround } from './access.ts';
import { pointOf, type Grid } from './grid.ts';
import { contactsOf, type Tree } from './maze/maze.ts';
import type { Entry } from './terminals.ts';

export interface Drawing {
  readonly wires: Wire[];
  readonly vias: PlacedVia[];
  readonly patches: Shape[];
}

export function emptyDrawing(): Drawing {
  return { wires: [], vias: [], patches: [] };
}

export function joinWirings(parts: readonly Wiring[]): Wiring {
  return {
    wires: parts.flatMap(({ wires }) => wires),
    vias: parts.flatMap(({ vias }) => vias),
    patches: parts.flatMap(({ patches }) => patches),
  };
}

export function shiftedWiring({ wires, vias, patches }: Wiring, by: Point): Wiring {
  const moved = ({ x, y }: Point): Point => ({ x: x + by.x, y: y + by.y });
  return {
    wires: wires.map(({ layer, from, to }) => ({ layer, from: moved(from), to: moved(to) })),
    vias: vias.map(({ via, at }) => ({ via, at: moved(at) })),
    patches: patches.map(({ layer, rect }) => ({ layer, rect: shifted(rect, by) })),
  };
}

/** With the shape of the pin that the tree makes on the die's edge, if it does. */
export function drawTree(grid: Grid, tree: Tree<Entry>): Wiring & { readonly pin?: Shape } {
  const drawing = emptyDrawing();
  for (const { nodes } of tree) drawPath(grid, nodes, drawing);
  let pin: Shape | undefined;
  for (const { access } of contactsOf(tree)) {
    if ('edge' in access) pin = drawPort(grid, access.node, access.edge, drawing);
    else if ('landing' in access) drawLanding(grid, access, drawing);
    else drawPath(grid, access.lead, drawing);
  }
  return { ...drawing, pin };
}

function drawPath(grid: Grid, nodes: readonly number[], { wires, vias }: Drawing): void {
  const { maze, stack } = grid;
  let start = 0;
  for (let i = 1; i < nodes.length; i++) {
    const [z, before] = [maze.z(nodes[i]), maze.z(nodes[i - 1])];
    if (z !== before) {
      vias.push({ via: stack.metals[Math.min(z, before)].via!.name, at: pointOf(grid, nodes[i]) });
      start = i;
    } else if (nodes[i + 1] - nodes[i] !== nodes[i] - nodes[i - 1]) {
      wires.push({ layer: stack.metals[z].layer.name, from: pointOf(grid, nodes[start]), to: pointOf(grid, nodes[i]) });
      start = i;
    }
  }
}

function drawPort(grid: Grid, node: number, edge: Point, { wires }: Drawing): Shape {
  const { name: layer, width } = grid.stack.metals[grid.maze.z(node)].layer;
  const from = pointOf(grid, node);
  const inset = (end: number, start: number): number => end + (Math.sign(start - end) * width) / 2;
  const to = { x: inset(edge.x, from.x), y: inset(edge.y, from.y) };
  wires.push({ layer, from, to });
  return { layer, rect: wireRect(from, to, width) };
}

function drawLanding(grid: Grid, entry: Extract<Entry, { landing: unknown }>, drawing: Drawing): void {
  const { landing, origin } = entry;
  const { layer, horizontal } = grid.stack.metals[landing.z];
  const node = pointOf(grid, entry.node);
  const at = { x: origin.x + landing.at.x, y: origin.y + landing.at.y };
  const corner = horizontal ? { x: at.x, y: node.y } : { x: node.x, y: at.y };
  drawing.vias.push({ via: landing.via.name, at });
  if (corner.x !== node.x || corner.y !== node.y) drawing.wires.push({ layer: layer.name, from: node, to: corner });
  if (corner.x === at.x && corner.y === at.y) return;
  drawing.wires.push({ layer: layer.name, from: corner, to: at });
  const rect = boundsOf([shifted(landing.via.above.rect, at), wireRect(node, node, layer.width)]);
  drawing.patches.push({ layer: layer.name, rect });
}

/** Extends each run that is too short for the minimum area, over the slots that its landing or its low end has claimed. */
export function minimumAreaPatches(grid: Grid, tree: Tree<Entry>): Shape[] {
  const patches: Shape[] = [];
  const { maze, stack } = grid;
  const continued = new Set<number>();
  const leads = contactsOf(tree).flatMap(({ access }) => ('lead' in access ? [access.lead] : []));
  const paths = [...tree.map(({ nodes }) => nodes), ...leads];
  for (const nodes of paths) {
    for (let i = 1; i < nodes.length; i++) {
      const low = Math.min(nodes[i - 1], nodes[i]);
      if (Math.abs(nodes[i] - nodes[i - 1]) === maze.stepAlong(maze.z(low))) continued.add(low);
    }
  }
  const entries = new Map<number, Entry[]>();
  for (const { access } of contactsOf(tree)) entryOf(entries, access.node, () => []).push(access);

  for (const first of new Set(paths.flat())) {
    const metal = stack.metals[maze.z(first)];
    const step = maze.stepAlong(maze.z(first));
    if (continued.has(first - step)) continue;
    const run = [first];
    while (continued.has(run.at(-1)!)) run.push(run.at(-1)! + step);
    const own = run.flatMap((node) => entries.get(node) ?? []);
    if (own.some((entry) => 'edge' in entry)) continue;
    const [from, to] = [pointOf(grid, first), pointOf(grid, run.at(-1)!)];
    if (to.x - from.x + to.y - from.y >= metal.minWire) continue;
    const pad = boxAround(from, metal, metal.padAlong, metal.padAcross);
    const [entry] = own.filter((entry) => 'landing' in entry);
    const { x1, y1 } = entry ? shifted(entry.landing.metal, entry.origin) : pad;
    const rect: Rect = metal.horizontal
      ? { ...pad, x1, x2: x1 + metal.minLength }
      : { ...pad, y1, y2: y1 + metal.minLength };
    patches.push({ layer: metal.layer.name, rect });
  }
  return patches;
}
