/** Fills the gaps that are too narrow between one net's own shapes, as where two via pads lie close on one wire. */
import { groupBy } from '../../support/collections.ts';
import type { Rect } from '../../support/geometry.ts';
import { wiringShapes } from '../geometry.ts';
import type { Shape, Wiring } from '../layout.ts';
import { between, covered, gapsBetween } from './clearance.ts';
import type { Stack } from './stack.ts';

/** Only shapes that face each other are joined: the gap between them is no one else's. */
export function fillNotches({ lef, metals }: Stack, wiring: Wiring): Wiring {
  const shapes = groupBy(wiringShapes(wiring, lef), ({ layer }) => layer);
  const fills: Shape[] = [];
  for (const { layer } of metals) {
    const rects = shapes.get(layer.name)?.map(({ rect }) => rect) ?? [];
    fills.push(...narrowGaps(rects, layer.spacing).map((rect) => ({ layer: layer.name, rect })));
  }
  return fills.length === 0 ? wiring : { ...wiring, patches: [...wiring.patches, ...fills] };
}

function narrowGaps(rects: Rect[], spacing: number): Rect[] {
  rects.sort((a, b) => a.x1 - b.x1);
  const gaps: Rect[] = [];
  for (const [i, a] of rects.entries()) {
    for (let k = i + 1; k < rects.length && rects[k].x1 < a.x2 + spacing; k++) {
      const { dx, dy } = gapsBetween(a, rects[k]);
      const gap = Math.max(dx, dy);
      if (gap <= 0 || gap >= spacing || Math.min(dx, dy) >= 0) continue;
      const fill = between(a, rects[k]);
      if (!covered(fill, rects) && !covered(fill, gaps)) gaps.push(fill);
    }
  }
  return gaps;
}
