/** What lies over a layout and is cheap enough to paint sharply in every frame: outline, pins, path, scale. */
import { scaleLinear } from 'd3-scale';
import { shortened } from '../common/format.ts';
import { inksOf, type Look, type Sheet } from './paint.ts';
import type { Scene } from './scene.ts';

const LABEL_PITCH_PX = 12;

export function paintOverlay(sheet: Sheet, scene: Scene, look: Look): void {
  const { context, view } = sheet;
  const { cells, artwork } = scene;
  const { edge, ink, die } = inksOf(look.dark);
  context.lineJoin = 'round';
  context.lineWidth = 1;
  context.strokeStyle = edge;
  context.strokeRect(view.x, view.y, artwork.width * view.k, artwork.height * view.k);
  context.fillStyle = ink;
  paintPins(sheet, scene);

  const marks = new Path2D();
  const outline = (cell: number): void =>
    marks.rect(
      view.applyX(cells.x[cell]),
      view.applyY(cells.y[cell]),
      cells.width[cell] * view.k,
      cells.height[cell] * view.k,
    );
  if (look.chosenCell !== undefined) outline(look.chosenCell);
  if (look.showsPath) {
    artwork.criticalPath.forEach((cell, index) => {
      const [x, y] = view.apply([cells.x[cell] + cells.width[cell] / 2, cells.y[cell] + cells.height[cell] / 2]);
      if (index > 0) marks.lineTo(x, y);
      marks.moveTo(x + 2, y);
      marks.arc(x, y, 2, 0, 2 * Math.PI);
      marks.moveTo(x, y);
    });
  }
  for (const [colour, width] of [
    [die, 4.5],
    [ink, 2],
  ] as const) {
    context.strokeStyle = colour;
    context.lineWidth = width;
    context.stroke(marks);
  }
  paintScale(sheet, artwork.dbuPerUm, ink, die);
}

/** Outside the nearest edge. A label that would run into an earlier one is left out. */
function paintPins({ context, view }: Sheet, { artwork: { pins, width, height } }: Scene): void {
  const taken: number[][] = [[], [], [], []];
  for (const { name, x, y } of pins) {
    const distances = [x, width - x, height - y, y];
    const side = distances.indexOf(Math.min(...distances));
    const [atX, atY] = view.apply(side < 2 ? [side * width, y] : [x, side === 2 ? height : 0]);
    const along = side < 2 ? atY : atX;
    const outward = side % 2 === 0 ? -1 : 1;
    context.save();
    context.translate(atX, atY);
    if (side >= 2) context.rotate(-Math.PI / 2);
    context.fillRect(0, -0.5, 4 * outward, 1);
    if (taken[side].every((other) => Math.abs(other - along) >= LABEL_PITCH_PX)) {
      taken[side].push(along);
      context.textAlign = outward < 0 ? 'right' : 'left';
      context.fillText(shortened(name, 20), 7 * outward, 0);
    }
    context.restore();
  }
}

function paintScale({ context, view, height }: Sheet, dbuPerUm: number, ink: string, paper: string): void {
  const pxPerUm = view.k * dbuPerUm;
  const [, lengthUm] = scaleLinear([0, 140 / pxPerUm], [0, 1]).ticks(2);
  const [text, lengthPx] = [`${lengthUm} µm`, lengthUm * pxPerUm];
  context.fillStyle = paper;
  context.fillRect(8, height - 30, lengthPx + context.measureText(text).width + 22, 22);
  context.fillStyle = ink;
  context.fillRect(16, height - 20, lengthPx, 2);
  context.textAlign = 'left';
  context.fillText(text, lengthPx + 22, height - 19);
}
