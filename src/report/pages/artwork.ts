import type { Chip } from '../../flow/back-end/chip.ts';
import { macroOf, outlineOf } from '../../layout/geometry.ts';
import type { Layout } from '../../layout/layout.ts';
import type { Rect } from '../../support/geometry.ts';
import { centreOf, shifted, wireRect } from '../../support/rectangles.ts';
import type { Lef } from '../../technology/lef/lef.ts';
import { packTable } from './packing.ts';
import type { Artwork, Layer } from './report-data.ts';

/** A layout for the viewer. `originOf` has each instance's origin. Fillers and vias' landing pads are left out. */
export function artworkOf({ layout, netlist, criticalPath }: Chip, lef: Lef, originOf: readonly number[]): Artwork {
  const { die, cells, pins, supplies } = layout;
  const cellTypes = [...new Set(cells.map(({ cell }) => cell))];
  const types = cells.map(({ cell }) => cellTypes.indexOf(cell));
  const outlines = cells.map((cell) => outlineOf(cell, macroOf(lef, cell.cell)));
  const names = netlist.instances.map(({ name }) => name);
  const along = criticalPath ? [...criticalPath.steps.map(({ instance }) => instance), criticalPath.to] : [];
  const pinAt = (name: string, rect: Rect): Artwork['pins'][number] => {
    const { x, y } = centreOf(rect);
    return { name, x: x - die.x1, y: die.y2 - y };
  };
  return {
    width: die.x2 - die.x1,
    height: die.y2 - die.y1,
    dbuPerUm: lef.dbuPerUm,
    cellTypes,
    cells: packTable([...columnsOf(outlines, die), types, originOf]),
    cellNames: names.join(' '),
    layers: layersOf(layout, lef),
    pins: [
      ...supplies.map(({ name, pin }) => pinAt(name, pin.rect)),
      ...pins.map(({ net, shape }) => pinAt(netlist.nets[net].name, shape.rect)),
    ],
    criticalPath: along.map((name) => names.indexOf(name)).filter((index) => index >= 0),
  };
}

function layersOf({ die, routes, supplies, pins }: Layout, lef: Lef): Layer[] {
  const layers = new Map(
    lef.routingLayers.map(({ name, width }) => [name, { width, metal: [] as Rect[], cuts: [] as Rect[] }]),
  );
  const vias = new Map(lef.vias.map((via) => [via.name, via]));
  const shapes = [
    ...supplies.flatMap(({ shapes }) => shapes),
    ...pins.map(({ shape }) => shape),
    ...routes.flatMap(({ patches }) => patches),
  ];
  for (const { layer, rect } of shapes) layers.get(layer)?.metal.push(rect);
  for (const { layer, from, to } of routes.flatMap(({ wires }) => wires)) {
    const { width, metal } = layers.get(layer)!;
    metal.push(wireRect(from, to, width));
  }
  for (const { via, at } of [...routes, ...supplies].flatMap((net) => net.vias)) {
    const { above, cuts } = vias.get(via)!;
    for (const { rect } of cuts) layers.get(above.layer)!.cuts.push(shifted(rect, at));
  }
  return [...layers]
    .filter(([, { metal, cuts }]) => metal.length + cuts.length > 0)
    .map(([name, { metal, cuts }]) => ({
      name,
      metal: packTable(columnsOf(metal, die)),
      cuts: packTable(columnsOf(cuts, die)),
    }));
}

function columnsOf(rects: readonly Rect[], die: Rect): number[][] {
  return [
    rects.map(({ x1 }) => Math.round(x1 - die.x1)),
    rects.map(({ y2 }) => Math.round(die.y2 - y2)),
    rects.map(({ x1, x2 }) => Math.round(x2 - x1)),
    rects.map(({ y1, y2 }) => Math.round(y2 - y1)),
  ];
}
