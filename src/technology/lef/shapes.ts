/** The geometry of ports, obstructions and vias, as rectangles. What cannot be made rectangles exactly is refused. */
import { range } from '../../support/collections.ts';
import { fail } from '../../support/diagnostic.ts';
import type { Point, Rect } from '../../support/geometry.ts';
import type { LayerRect } from './lef.ts';
import { rectBetween, shifted, wireRect } from '../../support/rectangles.ts';
import { type Block, isNumber, lengthAt, numberAt, type Statement, upper, wordAt } from './syntax.ts';

export interface ShapeContext {
  readonly dbuPerUm: number;
  /** Every declared layer, with its default wire width; undefined for those that hlsc does not route on or cut. */
  readonly layers: ReadonlyMap<string, { readonly width: number } | undefined>;
  readonly viaShapes: ReadonlyMap<string, readonly LayerRect[]>;
}

const NOT_GEOMETRY = new Set(['CLASS', 'RESISTANCE', 'PROPERTY', 'FOREIGN', 'TOPOFSTACKONLY']);
const MAX_COPIES = 10_000;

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
      shapes.push(...repeated(placedVia(statement, context), statement, context.dbuPerUm));
    } else if (!NOT_GEOMETRY.has(statement.keyword)) {
      const on = layer ?? fail('input', 'a shape needs a LAYER before it', { span: statement.span });
      if (!context.layers.get(on)) continue;
      const rects = rectanglesOf(statement, pointsOf(statement, context.dbuPerUm), pathWidth);
      const drawn = rects.filter((rect) => rect.x1 < rect.x2 && rect.y1 < rect.y2).map((rect) => ({ layer: on, rect }));
      shapes.push(...repeated(drawn, statement, context.dbuPerUm));
    }
  }
  return shapes;
}

function declaredLayer(statement: Statement, context: ShapeContext): string {
  const span = wordAt(statement, 0);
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
    if (from.x !== to.x && from.y !== to.y)
      fail('input', `a ${keyword} with a slanted edge is not supported`, { span });
    return [from, to];
  });
}

/** Cuts a polygon at the height of each corner, and joins the slices that stand exactly on one another. */
function sliced(edges: readonly [Point, Point][]): Rect[] {
  const sides = edges.map(([from, to]) => rectBetween(from, to)).sort((a, b) => a.x1 - b.x1);
  const levels = [...new Set(edges.map(([from]) => from.y))].sort((a, b) => a - b);
  const rects: Rect[] = [];
  levels.slice(1).forEach((y2, level) => {
    const y1 = levels[level];
    const crossings = sides.filter((side) => side.y1 <= y1 && side.y2 >= y2).map((side) => side.x1);
    for (let at = 0; at < crossings.length; at += 2) {
      const [x1, x2] = [crossings[at], crossings[at + 1]];
      const under = rects.findIndex((rect) => rect.y2 === y1 && rect.x1 === x1 && rect.x2 === x2);
      if (under >= 0) rects[under] = { ...rects[under], y2 };
      else rects.push({ x1, y1, x2, y2 });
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

/** Applies `DO columns BY rows STEP x y`. */
function repeated(shapes: LayerRect[], statement: Statement, dbuPerUm: number): LayerRect[] {
  const at = repeatIndex(statement);
  if (at < 0) return shapes;
  const [columns, rows] = [numberAt(statement, at + 1), numberAt(statement, at + 3)];
  if (!(columns >= 1 && rows >= 1 && columns * rows * shapes.length <= MAX_COPIES)) {
    fail('input', `ITERATE must make between 1 and ${MAX_COPIES} shapes`, { span: statement.span });
  }
  const [stepX, stepY] = [lengthAt(statement, at + 5, dbuPerUm), lengthAt(statement, at + 6, dbuPerUm)];
  const offsets = range(rows).flatMap((row) => range(columns).map((column) => ({ x: column * stepX, y: row * stepY })));
  return shapes.flatMap(({ layer, rect }) => offsets.map((by) => ({ layer, rect: shifted(rect, by) })));
}
