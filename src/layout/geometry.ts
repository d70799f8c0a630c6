/** The metal that a layout's cells, wires and vias stand for. */
import { invariant } from '../support/diagnostic.ts';
import { ORIGIN, type Point, type Rect } from '../support/geometry.ts';
import { shifted, wireRect } from '../support/rectangles.ts';
import type { Lef, Macro } from '../technology/lef/lef.ts';
import type { Component, Layout, Orientation, PlacedVia, Shape, Wiring } from './layout.ts';

export function macroOf(lef: Lef, cell: string): Macro {
  const macro = lef.macros.get(cell);
  if (!macro) invariant(macro, `the LEF has no cell ${cell}`);
  return macro;
}

export function outlineOf({ at }: Component, macro: Macro): Rect {
  return { x1: at.x, y1: at.y, x2: at.x + macro.width, y2: at.y + macro.height };
}

/** Where one of a macro's rectangles lies in the layout. */
export function placedRect(rect: Rect, { at, orientation }: Pick<Component, 'at' | 'orientation'>, macro: Macro): Rect {
  const mirrored = orientation === 'FN' || orientation === 'S';
  const flipped = orientation === 'FS' || orientation === 'S';
  return {
    x1: at.x + (mirrored ? macro.width - rect.x2 : rect.x1),
    y1: at.y + (flipped ? macro.height - rect.y2 : rect.y1),
    x2: at.x + (mirrored ? macro.width - rect.x1 : rect.x2),
    y2: at.y + (flipped ? macro.height - rect.y1 : rect.y2),
  };
}

/** The same, counted from the lower left corner of the cell as it is turned. */
export function turnedRect(rect: Rect, orientation: Orientation, macro: Macro): Rect {
  return placedRect(rect, { at: ORIGIN, orientation }, macro);
}

/** Those of its pins, and its obstructions. */
export function macroShapes({ pins, obstructions }: Macro): Shape[] {
  return [...[...pins.values()].flatMap((pin) => pin.shapes), ...obstructions];
}

/** Where the vias of each kind stand, those of the supplies included. */
export function viasByKind({ routes, supplies }: Layout): Map<string, Point[]> {
  const kinds = new Map<string, Point[]>();
  for (const { vias } of [...routes, ...supplies]) {
    for (let i = 0; i < vias.length; i++) {
      const { via, at } = vias[i];
      const places = kinds.get(via);
      if (places) places.push(at);
      else kinds.set(via, [at]);
    }
  }
  return kinds;
}

/** Both landing pads and the cuts. */
export function viaShapes(placed: PlacedVia, lef: Lef): Shape[] {
  const via = named(lef.vias, placed.via);
  return [via.below, ...via.cuts, via.above].map(({ layer, rect }) => ({ layer, rect: shifted(rect, placed.at) }));
}

export function wiringShapes({ wires, vias, patches }: Wiring, lef: Lef): Shape[] {
  const shapes: Shape[] = [];
  for (let i = 0; i < wires.length; i++) {
    const { layer, from, to } = wires[i];
    shapes.push({ layer, rect: wireRect(from, to, named(lef.routingLayers, layer).width) });
  }
  for (let i = 0; i < vias.length; i++) shapes.push(...viaShapes(vias[i], lef));
  return shapes.concat(patches);
}

export function named<T extends { readonly name: string }>(items: readonly T[], name: string): T {
  for (let i = 0; i < items.length; i++) if (items[i].name === name) return items[i];
  invariant(false, `the LEF has no layer or via ${name}`);
}
