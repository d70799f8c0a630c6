/** The geometry of ports, obstructions and vias, as rectangles. What cannot be made rectangles exactly is refused. */
import { range } from '../../support/collections.ts';
import { fail } from '../../support/diagnostic.ts';
import type { Point, Rect } from '../../support/geometry.ts';
import { exceeded, LIMITS } from '../../support/limits.ts';
import { rectBetween, shifted, wireRect } from '../../support/rectangles.ts';
import type { LayerRect } from './lef.ts';
import {
  type Block,
  isNumber,
  lengthAt,
  numberAt,
  required,
  type Statement,
  statementOf,
  upper,
  wordAt,
} from './syntax.ts';

export interface ShapeContext {
  readonly dbuPerUm: number;
  /** Every declared layer; undefined for those that hlsc does not route on or cut. */
  readonly layers: ReadonlyMap<string, LayerSizes | undefined>;
  readonly viaShapes: Map<string, readonly LayerRect[]>;
  /** How many have been made so far. */
  rectangles: number;
}

export interface LayerSizes {
  /** Of a path that states none. */
  readonly width: number;
  readonly spacing: number;
}

const NOT_GEOMETRY = new Set(['CLASS', 'RESISTANCE', 'PROPERTY', 'FOREIGN', 'TOPOFSTACKONLY']);

export function readShapes(block: Block, context: ShapeContext): LayerRect[] {
  const shapes: LayerRect[] = [];
  let layer: string | undefined;
  let pathWidth = 0;
  for (const statement of block.statements) {
    if (statement.keyword === 'LAYER') {
      layer = declaredLayer(statement, context);
      pathWidth = context.layers.get(layer)?.width ?? 0;
    } else if (statement.keyword === 'WIDTH') {
      pathWidth = lengthAt(statement, 0, context.dbuPerUm);
    } else if (statement.keyword === 'VIA') {
      addCopies(shapes, placedVia(statement, context), statement, context);
    } else if (!NOT_GEOMETRY.has(statement.keyword)) {
      const on = layer ?? fail('input', 'a shape needs a LAYER before it', { span: statement.span });
      if (!context.layers.get(on)) continue;
      const rects = rectanglesOf(statement, pointsOf(statement, context.dbuPerUm), pathWidth);
      const drawn = rects.filter((rect) => rect.x1 < rect.x2 && rect.y1 < rect.y2).map((rect) => ({ layer: on, rect }));
      addCopies(shapes, drawn, statement, context);
    }
  }
  return shapes;
}

function declaredLayer(statement: Statement, context: ShapeContext, index = 0): string {
  const span = wordAt(statement, index);
  if (context.layers.has(span.text)) return span.text;
  return fail('input', `no LEF file declares the layer \`${span.text}\``, { span });
}

function pointsOf(statement: Statement, dbuPerUm: number): Point[] {
  const { words } = statement;
  let at = 0;
  while (['MASK', 'ITERATE'].includes(upper(words[at]))) at += upper(words[at]) === 'MASK' ? 2 : 1;
  const points: Point[] = [];
  for (; points.length === 0 || isNumber(words[at]); at += 2) {
    points.push({ x: lengthAt(statement, at, dbuPerUm), y: lengthAt(statement, at + 1, dbuPerUm) });
  }
  if (points.length > LIMITS.corners) exceeded('corners', 'corners', statement.span);
  const ends = statement.keyword === 'VIA' || at === words.length || upper(words[at]) === 'DO';
  if (!ends) fail('input', `expected a number, not \`${words[at].text}\``, { span: words[at] });
  return points;
}

function rectanglesOf(statement: Statement, points: readonly Point[], pathWidth: number): Rect[] {
  const { keyword, span } = statement;
  if (keyword === 'RECT' && points.length === 2) return [rectBetween(points[0], points[1])];
  if (keyword === 'POLYGON' && points.length >= 3) return sliced(edgesOf([...points, points[0]], statement));
  if (keyword === 'PATH' && pathWidth > 0 && pathWidth % 2 === 0) {
    return edgesOf(points.length > 1 ? points : [points[0], points[0]], statement).map(([from, to]) =>
      wireRect(from, to, pathWidth),
    );
  }
  return fail('input', `this ${keyword} is not geometry that hlsc understands`, { span });
}

function edgesOf(points: readonly Point[], { keyword, span }: Statement): [Point, Point][] {
  return points.slice(1).map((to, index) => {
    const from = points[index];
    if (from.x !== to.x && from.y !== to.y) {
      fail('input', `a ${keyword} with a slanted edge is not supported`, { span });
    }
    return [from, to];
  });
}

/** Cuts a polygon at the height of each corner, and joins the slices that stand exactly on one another. */
function sliced(edges: readonly [Point, Point][]): Rect[] {
  const sides = edges.map(([from, to]) => rectBetween(from, to)).sort((a, b) => a.x1 - b.x1);
  const levels = [...new Set(edges.map(([from]) => from.y))].sort((a, b) => a - b);
  const rects: Rect[] = [];
  /** Of the last slice between each pair of sides. */
  const indices = new Map<string, number>();
  levels.slice(1).forEach((y2, level) => {
    const y1 = levels[level];
    const crossings = sides.filter((side) => side.y1 <= y1 && side.y2 >= y2).map((side) => side.x1);
    for (let at = 0; at < crossings.length; at += 2) {
      const [x1, x2] = [crossings[at], crossings[at + 1]];
      const under = indices.get(`${x1} ${x2}`) ?? -1;
      if (rects[under]?.y2 === y1) rects[under] = { ...rects[under], y2 };
      else indices.set(`${x1} ${x2}`, rects.push({ x1, y1, x2, y2 }) - 1);
    }
  });
  return rects;
}

function placedVia(statement: Statement, context: ShapeContext): LayerRect[] {
  const [at] = pointsOf(statement, context.dbuPerUm);
  const repeat = repeatIndex(statement);
  const span = wordAt(statement, repeat < 0 ? -1 : repeat - 1);
  const shapes = context.viaShapes.get(span.text);
  if (!shapes) fail('input', `no LEF file gives the shapes of the via \`${span.text}\``, { span });
  return shapes.map(({ layer, rect }) => ({ layer, rect: shifted(rect, at) }));
}

function repeatIndex(statement: Statement): number {
  return statement.words.findIndex((word) => upper(word) === 'DO');
}

/** Adds a statement's shapes: once, or as often as its `DO columns BY rows STEP x y` says. */
function addCopies(
  shapes: LayerRect[],
  drawn: readonly LayerRect[],
  statement: Statement,
  context: ShapeContext,
): void {
  const at = repeatIndex(statement);
  const [columns, rows] = at < 0 ? [1, 1] : [countAt(statement, at + 1), countAt(statement, at + 3)];
  reserve(columns * rows * Math.max(1, drawn.length), statement, context);
  if (at < 0) return drawn.forEach((shape) => shapes.push(shape));
  const [stepX, stepY] = [lengthAt(statement, at + 5, context.dbuPerUm), lengthAt(statement, at + 6, context.dbuPerUm)];
  const offsets = range(rows).flatMap((row) => range(columns).map((column) => ({ x: column * stepX, y: row * stepY })));
  for (const { layer, rect } of drawn) for (const by of offsets) shapes.push({ layer, rect: shifted(rect, by) });
}

/** A via that is given by the parameters of a rule: an array of cuts about its origin, with metal around them. */
export function generatedVia(block: Block, context: ShapeContext): LayerRect[] {
  const pair = (keyword: string, index = 0): Point => {
    const statement = statementOf(block, keyword);
    const [x, y] = [index, index + 1].map((at) => (statement ? lengthAt(statement, at, context.dbuPerUm) : 0));
    return { x, y };
  };
  const [layers] = ['LAYERS', 'CUTSIZE', 'CUTSPACING', 'ENCLOSURE'].map((keyword) => required(block, keyword));
  const [below, cut, above] = [0, 1, 2].map((index) => declaredLayer(layers, context, index));
  const array = statementOf(block, 'ROWCOL');
  const [rows, columns] = [0, 1].map((index) => (array ? countAt(array, index) : 1));
  reserve(rows * columns, array ?? layers, context);

  const [size, gap, origin] = ['CUTSIZE', 'CUTSPACING', 'ORIGIN'].map((keyword) => pair(keyword));
  const [width, height] = [columns * (size.x + gap.x) - gap.x, rows * (size.y + gap.y) - gap.y];
  const [x1, y1] = [origin.x - Math.floor(width / 2), origin.y - Math.floor(height / 2)];
  const metal = (layer: string, index: number): LayerRect => {
    const { x, y } = pair('ENCLOSURE', index);
    return {
      layer,
      rect: shifted({ x1: x1 - x, y1: y1 - y, x2: x1 + width + x, y2: y1 + height + y }, pair('OFFSET', index)),
    };
  };
  const first = { x1, y1, x2: x1 + size.x, y2: y1 + size.y };
  const cuts = range(rows * columns).map((at) => ({
    layer: cut,
    rect: shifted(first, { x: (at % columns) * (size.x + gap.x), y: Math.floor(at / columns) * (size.y + gap.y) }),
  }));
  return [metal(below, 0), ...cuts, metal(above, 2)];
}

function countAt(statement: Statement, index: number): number {
  const count = numberAt(statement, index);
  if (Number.isInteger(count) && count >= 1) return count;
  return fail('input', 'a count is a whole number above zero', { span: wordAt(statement, index) });
}

function reserve(rectangles: number, { span }: Statement, context: ShapeContext): void {
  context.rectangles += rectangles;
  if (context.rectangles > LIMITS.shapes) exceeded('shapes', 'rectangles', span);
}
