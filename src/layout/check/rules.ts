/** The LEF's rules on the merged metal of each layer, wherever drawn wiring takes part. */
import type { Rect } from '../../support/geometry.ts';
import { contains, grown, shifted, uncovered } from '../../support/rectangles.ts';
import type { CutLayer, Enclosure, RoutingLayer } from '../../technology/lef/lef.ts';
import { spacingFor } from '../../technology/lef/rules.ts';
import type { Artwork, Report } from './artwork.ts';
import type { LayerShapes } from './layer-shapes.ts';
import { between, faceWithin, touch, unionArea } from './regions.ts';

/** Spacing, width, minimum area and obstructions. */
export function checkMetal(layer: RoutingLayer, shapes: LayerShapes, report: Report): void {
  const { origins } = shapes;
  const reach = spacingFor(layer, widestOf(shapes), Infinity);
  const pairs = shapes.pairsWithin(reach - 1);
  /** By shape: it touches one that has the minimum area by itself. */
  const isHeld = new Uint8Array(shapes.count);
  for (let i = 0; i < pairs.length; i += 2) {
    const a = pairs[i];
    const b = pairs[i + 1];
    if (origins[a] !== 'drawn') continue;
    const dx = shapes.gap(a, b, 0);
    const dy = shapes.gap(a, b, 1);
    const touches = dx <= 0 && dy <= 0;
    if (touches && shapes.area(b) >= layer.minArea) isHeld[a] = 1;
    if (touches && shapes.area(a) >= layer.minArea) isHeld[b] = 1;
    const isPlainJoint = touches && Math.min(dx, dy) <= -layer.minWidth && origins[b] !== 'obstruction';
    if (!isPlainJoint) checkPair(layer, shapes, a, b, report);
  }
  checkSmallShapes(layer, shapes, isHeld, report);
}

function widestOf(shapes: LayerShapes): number {
  let widest = 0;
  for (let shape = 0; shape < shapes.count; shape++) widest = Math.max(widest, widthOf(shapes, shape));
  return widest;
}

function widthOf(shapes: LayerShapes, shape: number): number {
  return Math.min(shapes.side(shape, 0), shapes.side(shape, 1));
}

function checkPair(layer: RoutingLayer, shapes: LayerShapes, shape: number, other: number, report: Report): void {
  const dx = shapes.gap(shape, other, 0);
  const dy = shapes.gap(shape, other, 1);
  const spacing = spacingFor(layer, Math.max(widthOf(shapes, shape), widthOf(shapes, other)), -Math.min(dx, dy));
  if (Math.max(dx, dy) >= spacing) return;
  const a = shapes.rect(shape);
  const b = shapes.rect(other);
  const gap = between(a, b);
  if (Math.min(dx, dy) < 0 && Math.max(dx, dy) > 0 && shapes.oneCovers(gap)) return;
  if (faceWithin(a, b, spacing, (area) => shapes.rectsTouching(area))) report(`${layer.name} spacing`, gap);
  if (dx > 0 || dy > 0) return;
  if (shapes.origins[other] === 'obstruction') report(`${layer.name} wiring on an obstruction`, gap);
  else if (dx * dx + dy * dy < layer.minWidth ** 2 && hasNeck(gap, layer.minWidth, shapes)) {
    report(`${layer.name} width`, gap);
  }
}

function checkSmallShapes(layer: RoutingLayer, shapes: LayerShapes, isHeld: Uint8Array, report: Report): void {
  const { minWidth, minArea, name } = layer;
  for (let shape = 0; shape < shapes.count; shape++) {
    if (shapes.origins[shape] !== 'drawn') continue;
    if (widthOf(shapes, shape) < minWidth && hasNeck(shapes.rect(shape), minWidth, shapes)) {
      report(`${name} width`, shapes.rect(shape));
    }
    if (isHeld[shape] || shapes.area(shape) >= minArea) continue;
    if (isSpeck(shape, minArea, shapes, isHeld)) report(`${name} area`, shapes.rect(shape));
  }
}

/** Spacing and enclosure. A cut may lie exactly on another, where it changes nothing. */
export function checkCuts(layer: CutLayer, artwork: Artwork, report: Report): void {
  const shapes = artwork.shapesOn(layer.name);
  const pairs = shapes.pairsWithin(Math.max(0, layer.spacing - 1));
  for (let i = 0; i < pairs.length; i += 2) {
    if (shapes.origins[pairs[i]] !== 'drawn') continue;
    const [a, b] = [shapes.rect(pairs[i]), shapes.rect(pairs[i + 1])];
    if (contains(a, b) && contains(b, a) && shapes.origins[pairs[i + 1]] !== 'obstruction') continue;
    if (touch(a, b) || faceWithin(a, b, layer.spacing, () => [])) report(`${layer.name} spacing`, between(a, b));
  }
  for (const { via, places } of artwork.vias.values()) {
    const sides = [
      { metal: layer.below!, pad: via.below.rect, enclosures: layer.enclosuresBelow },
      { metal: layer.above!, pad: via.above.rect, enclosures: layer.enclosuresAbove },
    ];
    for (const { rect: cut } of via.cuts.filter((own) => own.layer === layer.name)) {
      for (const { metal, pad, enclosures } of sides) {
        const choices = enclosuresOf(cut, enclosures);
        if (choices.some((needed) => contains(pad, needed))) continue;
        for (const at of places) {
          const isCovered = (needed: Rect): boolean =>
            uncovered(needed, artwork.shapesOn(metal).rectsTouching(needed)).length === 0;
          if (enclosures.length > 0 && choices.some((needed) => isCovered(shifted(needed, at)))) continue;
          report(`${metal} enclosure of ${layer.name}`, shifted(cut, at));
        }
      }
    }
  }
}

/** Metal is too narrow exactly where the empty space on its two sides is too close. */
function hasNeck(suspect: Rect, minWidth: number, shapes: LayerShapes): boolean {
  const window = grown(suspect, minWidth + 1);
  const empty = uncovered(window, shapes.rectsTouching(window));
  return empty.some((a, index) =>
    empty.slice(index + 1).some((b) => touch(between(a, b), suspect) && faceWithin(a, b, minWidth, () => empty)),
  );
}

/** Whether the whole piece of metal that a shape is part of is smaller than `minArea`. If not, its shapes are held. */
function isSpeck(shape: number, minArea: number, shapes: LayerShapes, isHeld: Uint8Array): boolean {
  const piece = [shape];
  for (const member of piece) {
    for (const other of shapes.touching(shapes.rect(member))) if (!piece.includes(other)) piece.push(other);
    if (!piece.some((part) => isHeld[part]) && unionArea(piece.map((part) => shapes.rect(part))) < minArea) continue;
    for (const part of piece) isHeld[part] = 1;
    return false;
  }
  return true;
}

/** The metal that a cut needs around it: any one of these. */
function enclosuresOf(cut: Rect, enclosures: readonly Enclosure[]): Rect[] {
  if (enclosures.length === 0) return [cut];
  const overhang = (x: number, y: number): Rect => ({ x1: cut.x1 - x, y1: cut.y1 - y, x2: cut.x2 + x, y2: cut.y2 + y });
  return enclosures.flatMap(([first, second]) => [overhang(first, second), overhang(second, first)]);
}
