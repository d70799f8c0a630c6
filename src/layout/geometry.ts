/** The metal that a layout's cells, wires and vias stand for. */
import { invariant } from '../support/diagnostic.ts';
import type { Rect } from '../support/geometry.ts';
import { shifted, wireRect } from '../support/rectangles.ts';
import type { Lef, Macro, Via } from '../technology/lef/lef.ts';
import type { Component, PlacedVia, Shape, Wiring } from './layout.ts';

export function macroOf(lef: Lef, cell: string): Macro {
  const macro = lef.macros.get(cell);
  if (!macro) invariant(macro, `the LEF has no cell ${cell}`);
  return macro;
}

export function viaOf({ vias }: Lef, name: string): Via {
  let index = 0;
  while (index < vias.length && vias[index].name !== name) index++;
  invariant(index < vias.length, 'the layout has a via that the LEF has not');
  return vias[index];
}

export function outlineOf({ at }: Component, macro: Macro): Rect {
  return { x1: at.x, y1: at.y, x2: at.x + macro.width, y2: at.y + macro.height };
}

/** Where one of a macro's rectangles lies in the layout. */
export function placedRect(rect: Rect, { at, orientation }: Component, macro: Macro): Rect {
  const mirrored = orientation === 'FN' || orientation === 'S';
  const flipped = orientation === 'FS' || orientation === 'S';
  return {
    x1: at.x + (mirrored ? macro.width - rect.x2 : rect.x1),
    y1: at.y + (flipped ? macro.height - rect.y2 : rect.y1),
    x2: at.x + (mirrored ? macro.width - rect.x1 : rect.x2),
    y2: at.y + (flipped ? macro.height - rect.y1 : rect.y2),
  };
}

/** Both landing pads and the cuts. */
export function viaShapes(placed: PlacedVia, lef: Lef): Shape[] {
  const via = viaOf(lef, placed.via);
  return [via.below, ...via.cuts, via.above].map(({ layer, rect }) => ({ layer, rect: shifted(rect, placed.at) }));
}

export function wiringShapes({ wires, vias, patches }: Wiring, lef: Lef): Shape[] {
  const drawn = wires.map(({ layer, from, to }) => {
    const width = lef.routingLayers.find(({ name }) => name === layer)?.width;
    invariant(width, `the LEF has no routing layer ${layer}`);
    return { layer, rect: wireRect(from, to, width) };
  });
  return [...drawn, ...vias.flatMap((via) => viaShapes(via, lef)), ...patches];
}
