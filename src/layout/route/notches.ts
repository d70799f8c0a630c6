/** Fills the gaps that are too narrow between one net's own shapes, as where two via pads lie close on one wire. */
import type { Rect } from '../../support/geometry.ts';
import { shifted, wireRect } from '../../support/rectangles.ts';
import { named } from '../geometry.ts';
import type { Shape, Wiring } from '../layout.ts';
import { between, covered } from './clearance.ts';
import type { Stack } from './stack.ts';

/** Only shapes that face each other are joined: the gap between them is no one else's. */
export function fillNotches({ lef, metals }: Stack, { wires, vias, patches }: Wiring): Wiring {
  const filled = patches.slice();
  for (let z = 0; z < metals.length; z++) {
    const { name, width, spacing } = metals[z].layer;
    const rects: Rect[] = [];
    for (let i = 0; i < wires.length; i++) {
      if (wires[i].layer === name) rects.push(wireRect(wires[i].from, wires[i].to, width));
    }
    for (let i = 0; i < vias.length; i++) {
      const { below, above } = named(lef.vias, vias[i].via);
      if (below.layer === name || above.layer === name) {
        rects.push(shifted((below.layer === name ? below : above).rect, vias[i].at));
      }
    }
    for (let i = 0; i < patches.length; i++) if (patches[i].layer === name) rects.push(patches[i].rect);
    fillGaps(rects, name, spacing, filled);
  }
  return { wires, vias, patches: filled };
}

/** Up to this many rectangles, trying every pair is faster than sorting them. */
const FEW_RECTS = 24;

function fillGaps(rects: Rect[], layer: string, spacing: number, patches: Shape[]): void {
  const isSorted = rects.length > FEW_RECTS;
  if (isSorted) rects.sort((a, b) => a.x1 - b.x1);
  const fills: Rect[] = [];
  for (let i = 0; i < rects.length; i++) {
    const { x1, y1, x2, y2 } = rects[i];
    for (let k = i + 1; k < rects.length && !(isSorted && rects[k].x1 >= x2 + spacing); k++) {
      const other = rects[k];
      const dx = Math.max(x1, other.x1) - Math.min(x2, other.x2);
      const dy = Math.max(y1, other.y1) - Math.min(y2, other.y2);
      if (dx >= spacing || dy >= spacing || dx * dy >= 0) continue;
      const rect = between(rects[i], other);
      if (covered(rect, rects) || covered(rect, fills)) continue;
      fills.push(rect);
      patches.push({ layer, rect });
    }
  }
}
