/**
 * Where boxes and arrows go. Dagre ranks, orders and places them. An arrow then runs straight past each rank
 * and bends only between ranks, and the arrows into one box are spread along its side in the order in which they come.
 */
import {
  Graph as DagreGraph,
  layout,
  type EdgeLabel,
  type GraphLabel,
  type NodeLabel,
  type Point,
} from '@dagrejs/dagre';
import { curveBasis, curveBumpX, curveBumpY, line, type CurveFactory } from 'd3-shape';
import { groupBy, maxOf, sumBy } from '../../../support/collections.ts';
import { textWidth, type Size } from '../common/measure.ts';
import { within, type Arrow, type Box, type Graph } from './graph.ts';

export type Direction = 'down' | 'right';

export interface PlacedBox extends Size, Point {
  readonly box: Box;
}

export interface PlacedArrow extends Arrow {
  readonly path: string;
  readonly labelAt?: Point;
}

/** Its boxes and arrows count from its own corner, and its arrows' ends are indexes into its own boxes. */
export interface Frame extends Size, Point {
  readonly caption?: string;
  readonly boxes: readonly PlacedBox[];
  readonly arrows: readonly PlacedArrow[];
}

export interface Drawing extends Size {
  readonly frames: readonly Frame[];
}

const TITLE_PX = 13;
const DETAIL_PX = 11;
const FRAME_GAP = 20;
const FRAME_MARGIN = { x: 16, y: 34 };
const HEAD = 7;
const LOOP_RISE = 28;
/** Against 1 for an arrow, so that no saving in their lengths moves a box from its end. */
const ANCHOR_WEIGHT = 100;

const BEARINGS = {
  down: { rankdir: 'TB', along: 'y', across: 'x', length: 'height', breadth: 'width', curve: curveBumpY },
  right: { rankdir: 'LR', along: 'x', across: 'y', length: 'width', breadth: 'height', curve: curveBumpX },
} as const;

type Bearing = (typeof BEARINGS)[Direction];

/** `gap` lies between ranks. Frames run in rows, which together are about as wide as they are high. */
export function arrange(graph: Graph, direction: Direction, gap: number): Drawing {
  const frames = [...groupBy(graph.items.keys(), (index) => graph.items[index].frame).values()].map((members) =>
    arrangeFrame(within(graph, members), BEARINGS[direction], Math.round(gap)),
  );
  const rowWidth = 1.7 * Math.sqrt(sumBy(frames, ({ width, height }) => width * height));
  const placed: Frame[] = [];
  let [x, y, bottom] = [0, 0, 0];
  for (const frame of frames) {
    if (x > 0 && x + frame.width > rowWidth) [x, y] = [0, bottom + FRAME_GAP];
    placed.push({ ...frame, x, y });
    x += frame.width + FRAME_GAP;
    bottom = Math.max(bottom, y + frame.height);
  }
  return { frames: placed, width: maxOf(placed, (frame) => frame.x + frame.width, 1), height: Math.max(1, bottom) };
}

function arrangeFrame({ items, arrows }: Graph, bearing: Bearing, gap: number): Omit<Frame, 'x' | 'y'> {
  const caption = items[0].frame;
  const between = arrows.filter(({ from, to }) => from !== to);
  const entering = groupBy(between, ({ to }) => to);
  const graph = new DagreGraph<GraphLabel, NodeLabel, EdgeLabel>();
  const hasLoops = between.length < arrows.length;
  graph.setGraph({
    rankdir: bearing.rankdir,
    ranksep: gap,
    nodesep: hasLoops ? 2 * LOOP_RISE : 12,
    edgesep: 7,
    marginx: FRAME_MARGIN.x,
    marginy: caption !== undefined || hasLoops ? FRAME_MARGIN.y : 4,
  });
  items.forEach((box, index) => {
    graph.setNode(`${index}`, { ...sizeOf(box, entering.get(index)?.length ?? 0) });
    if (!box.end) return;
    graph.setNode(box.end, { width: 0, height: 0 });
    const [from, to] = box.end === 'first' ? [box.end, `${index}`] : [`${index}`, box.end];
    graph.setEdge(from, to, { weight: ANCHOR_WEIGHT });
  });
  for (const { from, to, label } of [...entering.values()].flat()) {
    const room = label === undefined ? {} : { width: textWidth(label, DETAIL_PX), height: 14, labelpos: 'c' as const };
    graph.setEdge(`${from}`, `${to}`, room);
  }
  layout(graph);

  const boxes = items.map((box, index): PlacedBox => {
    const { x = 0, y = 0, width, height } = graph.node(`${index}`);
    return { box, x, y, width, height };
  });
  const depths = rankDepthsOf(boxes, bearing);
  const routed = [...entering.values()].flatMap((into) =>
    routeInto(
      into.map((arrow) => ({ ...arrow, edge: graph.edge(`${arrow.from}`, `${arrow.to}`) })),
      boxes,
      depths,
      bearing,
    ),
  );
  const loops = arrows.filter(({ from, to }) => from === to).map((arrow) => loopOver(arrow, boxes[arrow.from]));
  const { width = 0, height = 0 } = graph.graph();
  const captionWidth = textWidth(caption ?? '', DETAIL_PX, 600) + 2 * FRAME_MARGIN.x;
  return { caption, boxes, arrows: [...routed, ...loops], width: Math.max(width, captionWidth), height };
}

function sizeOf({ shape, title, detail }: Box, inputs: number): Size {
  if (shape === 'multiplexer') return { width: 18, height: Math.max(36, 16 + 7 * inputs) };
  const text = Math.max(textWidth(title, TITLE_PX, shape === 'port' ? 400 : 600), textWidth(detail ?? '', DETAIL_PX));
  if (shape === 'register') return { width: Math.max(76, text + 24), height: 24 };
  if (shape === 'unit') return { width: text + 44, height: Math.max(72, 7 * inputs) };
  const height = detail === undefined ? 24 : 38;
  return {
    width: Math.max(32, text + (shape === 'state' ? 28 : 20)),
    height: shape === 'logic' ? Math.max(height, 5 * inputs) : height,
  };
}

/** The depth of each rank, by where its middle lies. */
function rankDepthsOf(boxes: readonly PlacedBox[], { along, length }: Bearing): Map<number, number> {
  const ranks = groupBy(boxes, (box) => Math.round(box[along]));
  return new Map([...ranks].map(([middle, members]) => [middle, maxOf(members, (box) => box[length])]));
}

/** The arrows into one box. One that runs against the direction keeps dagre's own course. */
function routeInto(
  arrows: readonly (Arrow & { readonly edge: EdgeLabel })[],
  boxes: readonly PlacedBox[],
  depths: ReadonlyMap<number, number>,
  { along, across, length, breadth, curve }: Bearing,
): PlacedArrow[] {
  const halfDepthAt = (point: Point): number => (depths.get(Math.round(point[along])) ?? 0) / 2;
  const ahead = (point: Point, by: number): Point => ({ x: point.x, y: point.y, [along]: point[along] + by });
  const passesOf = ({ edge, label }: (typeof arrows)[number]): Point[] =>
    edge.points!.slice(1, -1).filter((point) => label !== undefined || halfDepthAt(point) > 0);
  const comesFrom = (arrow: (typeof arrows)[number]): number => (passesOf(arrow).at(-1) ?? boxes[arrow.from])[across];
  const forward = arrows
    .filter(({ from, to }) => boxes[from][along] < boxes[to][along])
    .sort((a, b) => comesFrom(a) - comesFrom(b));

  return arrows.map((arrow) => {
    const { from, to, label, edge } = arrow;
    const [source, target, rank] = [boxes[from], boxes[to], forward.indexOf(arrow)];
    const labelAt = label === undefined ? undefined : { x: edge.x!, y: edge.y! };
    if (rank < 0) return { from, to, label, labelAt, path: pathThrough(edge.points!, curveBasis) };
    const aside = target[breadth] * ((rank + 0.75) / (forward.length + 0.5) - 0.5);
    const port = { x: target.x, y: target.y, [across]: target[across] + aside };
    const points = [
      ahead(source, source[length] / 2),
      ahead(source, halfDepthAt(source)),
      ...passesOf(arrow).flatMap((pass) => [ahead(pass, -halfDepthAt(pass)), ahead(pass, halfDepthAt(pass))]),
      ahead(port, -halfDepthAt(target) - HEAD),
      ahead(port, -target[length] / 2),
    ];
    return { from, to, label, labelAt, path: pathThrough(points, curve) };
  });
}

function pathThrough(points: readonly Point[], curve: CurveFactory): string {
  return line().curve(curve).digits(1)(points.map(({ x, y }) => [x, y]))!;
}

function loopOver(arrow: Arrow, { x, y, height }: PlacedBox): PlacedArrow {
  const top = y - height / 2;
  const path = `M${x + 10} ${top}c10 ${-LOOP_RISE} -30 ${-LOOP_RISE} -20 0`;
  return { ...arrow, path, labelAt: { x, y: top - LOOP_RISE } };
}
