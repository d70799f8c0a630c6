/** The LEF's rules on the merged metal of each layer, wherever drawn wiring takes part. */
import type { Rect } from '../../support/geometry.ts';
import { areaOf, contains, grown, narrowerSide, uncovered } from '../../support/rectangles.ts';
import type { CutLayer, Enclosure, RoutingLayer } from '../../technology/lef/lef.ts';
import { spacingFor } from '../../technology/lef/rules.ts';
import type { Artwork, Report } from './artwork.ts';
import type { LayerShapes } from './layer-shapes.ts';
import { between, faceWithin, gapX, gapY, touch, unionArea } from './regions.ts';

/** Spacing, width, minimum area and obstructions. */
export function checkMetal(layer: RoutingLayer, shapes: LayerShapes, report: Report): void {
  let widest = 0;
  for (let shape = 0; shape < shapes.count; shape++) widest = Math.max(widest, narrowerSide(shapes.rect(shape)));
  const reach = spacingFor(layer, widest, Infinity);
  const around = (area: Rect): Rect[] => shapes.rectsTouching(area);
  const checkWidth = (suspect: Rect): void => {
    if (hasNeck(suspect, layer.minWidth, shapes)) report(`${layer.name} width`, suspect);
  };

  visitDrawn(shapes, (shape, a) => {
    if (narrowerSide(a) < layer.minWidth) checkWidth(a);
    if (areaOf(a) < layer.minArea && isSpeck(shape, layer.minArea, shapes)) report(`${layer.name} area`, a);
    for (const other of partnersOf(shape, grown(a, reach - 1), shapes)) {
      const b = shapes.rect(other);
      const [dx, dy] = [gapX(a, b), gapY(a, b)];
      const spacing = spacingFor(layer, Math.max(narrowerSide(a), narrowerSide(b)), -Math.min(dx, dy));
      if (faceWithin(a, b, spacing, around)) report(`${layer.name} spacing`, between(a, b));
      if (dx > 0 || dy > 0) continue;
      if (shapes.origins[other] === 'obstruction') report(`${layer.name} wiring on an obstruction`, between(a, b));
      else if (dx * dx + dy * dy < layer.minWidth ** 2) checkWidth(between(a, b));
    }
  });
}

/** Spacing and enclosure. A cut may lie exactly on another, where it changes nothing. */
export function checkCuts(layer: CutLayer, artwork: Artwork, report: Report): void {
  const shapes = artwork.shapesOn(layer.name);
  visitDrawn(shapes, (shape, a) => {
    for (const other of partnersOf(shape, grown(a, layer.spacing), shapes)) {
      const b = shapes.rect(other);
      if (contains(a, b) && contains(b, a) && shapes.origins[other] !== 'obstruction') continue;
      if (touch(a, b) || faceWithin(a, b, layer.spacing, () => [])) report(`${layer.name} spacing`, between(a, b));
    }
  });
  for (const { rect, below, above } of artwork.cutsOn(layer.name)) {
    const sides = [
      { metal: layer.below!, pad: artwork.conductors[below].where, enclosures: layer.enclosuresBelow },
      { metal: layer.above!, pad: artwork.conductors[above].where, enclosures: layer.enclosuresAbove },
    ];
    for (const { metal, pad, enclosures } of sides) {
      if (!isEnclosed(rect, enclosures, pad, artwork.shapesOn(metal)))
        report(`${metal} enclosure of ${layer.name}`, rect);
    }
  }
}

export function visitDrawn(shapes: LayerShapes, action: (shape: number, rect: Rect) => void): void {
  for (let shape = 0; shape < shapes.count; shape++) {
    if (shapes.origins[shape] === 'drawn') action(shape, shapes.rect(shape));
  }
}

/** The shapes in an area that a drawn shape is checked against, so that each pair comes up once. */
function partnersOf(shape: number, area: Rect, shapes: LayerShapes): number[] {
  return shapes.touching(area).filter((other) => other > shape || shapes.origins[other] !== 'drawn');
}

/** Metal is too narrow exactly where the empty space on its two sides is too close. */
function hasNeck(suspect: Rect, minWidth: number, shapes: LayerShapes): boolean {
  const window = grown(suspect, minWidth + 1);
  const empty = uncovered(window, shapes.rectsTouching(window));
  return empty.some((a, index) =>
    empty.slice(index + 1).some((b) => touch(between(a, b), suspect) && faceWithin(a, b, minWidth, () => empty)),
  );
}

/** Whether the whole piece of metal that a shape is part of is smaller than `minArea`. */
function isSpeck(shape: number, minArea: number, shapes: LayerShapes): boolean {
  const piece = new Set([shape]);
  for (const member of piece) {
    for (const other of shapes.touching(shapes.rect(member))) {
      if (areaOf(shapes.rect(other)) >= minArea) return false;
      piece.add(other);
    }
    if (unionArea([...piece].map((part) => shapes.rect(part))) >= minArea) return false;
  }
  return true;
}

function isEnclosed(cut: Rect, enclosures: readonly Enclosure[], pad: Rect, metal: LayerShapes): boolean {
  if (enclosures.length === 0) return contains(pad, cut);
  const overhang = (x: number, y: number): Rect => ({ x1: cut.x1 - x, y1: cut.y1 - y, x2: cut.x2 + x, y2: cut.y2 + y });
  const choices = enclosures.flatMap(([first, second]) => [overhang(first, second), overhang(second, first)]);
  return (
    choices.some((needed) => contains(pad, needed)) ||
    choices.some((needed) => uncovered(needed, metal.rectsTouching(needed)).length === 0)
  );
}
