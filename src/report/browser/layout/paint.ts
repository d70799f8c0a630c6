/** Paints the part of a layout that is in view, in slices, with more detail the nearer the view is. */
import { scaleLinear } from 'd3-scale';
import type { ZoomTransform } from 'd3-zoom';
import type { Size } from '../common/measure.ts';
import type { Rects, Scene } from './scene.ts';

export interface Look {
  /** By origin; nothing for one that is not lit while others are. */
  readonly cellColours: readonly (string | undefined)[];
  /** By layer; nothing for one that is switched off. */
  readonly layerColours: readonly (string | undefined)[];
  readonly showsCells: boolean;
  readonly showsPath: boolean;
  readonly chosenCell?: number;
  readonly dark: boolean;
}

export interface Sheet extends Size {
  readonly context: CanvasRenderingContext2D;
  readonly view: ZoomTransform;
}

/** Rectangles painted between two pauses: a few milliseconds' worth without a graphics card. */
const SLICE = 8000;
/** The height of a row on the screen from which each detail is drawn. */
const ROW_PX = { outlines: 7, cuts: 40, names: 72 };

const byRowPx = (...opacities: number[]): ((rowPx: number) => number) =>
  scaleLinear([5, 18, 85], opacities).clamp(true);
/** From afar the modules matter and the wires are a haze; from near it is the other way round. */
const OPACITY = { cells: byRowPx(0.95, 0.8, 0.4), metal: byRowPx(0.18, 0.52, 0.75), dimmed: byRowPx(0.4, 0.3, 0.7) };

export function inksOf(dark: boolean): Record<'die' | 'edge' | 'faded' | 'ink', string> {
  return dark
    ? { die: '#0b0e13', edge: '#667085', faded: '#222833', ink: '#f2f4f7' }
    : { die: '#ffffff', edge: '#98a2b3', faded: '#e6e9ee', ink: '#101828' };
}

/** The die, its cells and its metal. It pauses after each slice. */
export function* paintArtwork(sheet: Sheet, scene: Scene, look: Look): Generator<void> {
  const { context, view } = sheet;
  const { cells, layers, artwork } = scene;
  const inks = inksOf(look.dark);
  const rowPx = scene.rowHeight * view.k;
  let painted = 0;
  function* fill(rects: Rects, colourOf: (index: number) => string, inset = 0): Generator<void> {
    let colour: string | undefined;
    for (const index of inView(rects, sheet)) {
      if (colour !== colourOf(index)) context.fillStyle = colour = colourOf(index);
      const [x, y] = [view.applyX(rects.x[index]), view.applyY(rects.y[index])];
      context.fillRect(
        x + inset,
        y + inset,
        rects.width[index] * view.k - 2 * inset,
        rects.height[index] * view.k - 2 * inset,
      );
      if (++painted % SLICE === 0) yield;
    }
  }

  context.fillStyle = inks.die;
  context.fillRect(view.x, view.y, artwork.width * view.k, artwork.height * view.k);
  const showsMetal = look.layerColours.some(Boolean);
  if (look.showsCells) {
    context.globalAlpha = showsMetal ? OPACITY.cells(rowPx) : 0.9;
    const inset = rowPx >= ROW_PX.outlines ? 0.4 : 0;
    yield* fill(cells, (cell) => look.cellColours[cells.origin[cell]] ?? inks.faded, inset);
  }
  const dimmed = look.showsCells && look.cellColours.includes(undefined) ? OPACITY.dimmed(rowPx) : 1;
  for (const [level, { metal, cuts }] of layers.entries()) {
    const colour = look.layerColours[level];
    if (!colour) continue;
    context.globalAlpha = look.showsCells ? dimmed * OPACITY.metal(rowPx) : 0.75;
    yield* fill(metal, () => colour);
    if (rowPx >= ROW_PX.cuts) yield* fill(cuts, () => inks.ink);
  }
  context.globalAlpha = 1;
  if (look.showsCells && rowPx >= ROW_PX.names) paintCellNames(sheet, scene, inks);
}

function inView({ x, y, width, height }: Rects, sheet: Sheet): number[] {
  const [[left, top], [right, bottom]] = [sheet.view.invert([0, 0]), sheet.view.invert([sheet.width, sheet.height])];
  const found: number[] = [];
  for (let i = 0; i < x.length; i++) {
    if (x[i] < right && x[i] + width[i] > left && y[i] < bottom && y[i] + height[i] > top) found.push(i);
  }
  return found;
}

/** With the cells' outlines. A name stands upright in a cell that is too narrow. */
function paintCellNames(sheet: Sheet, { cells, artwork }: Scene, { ink, edge, die }: ReturnType<typeof inksOf>): void {
  const { context, view } = sheet;
  context.fillStyle = ink;
  context.textAlign = 'center';
  for (const cell of inView(cells, sheet)) {
    const name = artwork.cellTypes[cells.type[cell]];
    const [width, height] = [cells.width[cell] * view.k, cells.height[cell] * view.k];
    context.strokeStyle = edge;
    context.lineWidth = 0.75;
    context.strokeRect(view.applyX(cells.x[cell]), view.applyY(cells.y[cell]), width, height);
    const length = context.measureText(name).width + 6;
    if (length > Math.max(width, height) || width < 11) continue;
    context.save();
    context.translate(view.applyX(cells.x[cell]) + width / 2, view.applyY(cells.y[cell]) + height / 2);
    if (length > width) context.rotate(-Math.PI / 2);
    context.strokeStyle = die;
    context.lineWidth = 3;
    context.lineJoin = 'round';
    context.strokeText(name, 0, 0);
    context.fillText(name, 0, 0);
    context.restore();
  }
}
