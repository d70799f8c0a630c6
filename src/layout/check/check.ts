/**
 * Checks a layout against its LEF and its netlist from the geometry alone, in time near linear in the shapes. It shares
 * nothing with the router. Not checked: end-of-line and adjacent-cut spacing, minimum cuts, steps and enclosed area,
 * density, the insides of cells, and anything below the first metal but the distance to well taps.
 */
import type { Netlist } from '../../gates/netlist.ts';
import { groupBy } from '../../support/collections.ts';
import type { Rect } from '../../support/geometry.ts';
import { centreOf, contains, rectBetween } from '../../support/rectangles.ts';
import type { Lef } from '../../technology/lef/lef.ts';
import { isSupply, rowSite } from '../../technology/lef/rules.ts';
import { macroOf, outlineOf } from '../geometry.ts';
import type { Layout } from '../layout.ts';
import { Artwork, type Report } from './artwork.ts';
import { checkConnectivity } from './connectivity.ts';
import { LayerShapes } from './layer-shapes.ts';
import { checkCuts, checkMetal } from './rules.ts';
import { checkTaps } from './taps.ts';

/** The faults found, each with its place; none if the layout is clean. */
export function checkLayout(layout: Layout, netlist: Netlist, lef: Lef): string[] {
  const faults = differencesFrom(netlist, layout, lef);
  checkGeometry(layout, netlist, lef, (fault, where) => {
    const { x, y } = centreOf(where);
    faults.push(`${fault} at (${x / lef.dbuPerUm}, ${y / lef.dbuPerUm}) µm`);
  });
  return [...new Set(faults)];
}

export function checkGeometry(layout: Layout, netlist: Netlist, lef: Lef, report: Report): void {
  checkCells(layout, lef, report);
  checkTaps(layout, lef, report);
  for (const { wires } of layout.routes) {
    for (let i = 0; i < wires.length; i++) {
      const { layer, from, to } = wires[i];
      if (from.x !== to.x && from.y !== to.y) report(`slanted wire on ${layer}`, rectBetween(from, to));
    }
  }
  const artwork = new Artwork(layout, netlist, lef);
  for (const { name } of [...lef.routingLayers, ...lef.cutLayers]) checkPlaces(artwork, name, layout.die, lef, report);
  for (const layer of lef.routingLayers) checkMetal(layer, artwork.shapesOn(layer.name), report);
  for (const layer of lef.cutLayers) checkCuts(layer, artwork, report);
  checkConnectivity(artwork, lef, report);
}

function checkPlaces(artwork: Artwork, layer: string, die: Rect, lef: Lef, report: Report): void {
  const shapes = artwork.shapesOn(layer);
  const { corners, origins, nodes } = shapes;
  const limits = [die.x1, die.y1, die.x2, die.y2];
  for (let at = 0; at < 4 * origins.length; at++) {
    const shape = at >> 2;
    if (origins[shape] !== 'drawn') continue;
    const isOutside = at & 2 ? corners[at] > limits[at & 3] : corners[at] < limits[at & 3];
    if (!isOutside && corners[at] % lef.gridDbu === 0) continue;
    const net = artwork.netNames[artwork.nets[nodes[shape]]];
    report(`${net} ${isOutside ? 'outside the die' : 'off the manufacturing grid'}`, shapes.rect(shape));
  }
}

function differencesFrom(netlist: Netlist, layout: Layout, lef: Lef): string[] {
  const faults: string[] = [];
  if (layout.cells.length > netlist.instances.length) faults.push('the layout has cells that the netlist lacks');
  if (layout.routes.length !== netlist.nets.length) faults.push('the layout and the netlist differ in their nets');
  netlist.instances.forEach(({ name, cell, pins }, index) => {
    const placed = layout.cells.at(index);
    if (placed?.name !== name || placed.cell !== cell) faults.push(`cell ${name} differs from the netlist`);
    const macro = macroOf(lef, cell);
    for (const pin in pins) if (!macro.pins.get(pin)?.shapes.length) faults.push(`pin ${name}/${pin} has no metal`);
  });
  for (const { name, cell } of layout.fillers) {
    if (![...macroOf(lef, cell).pins.values()].every(isSupply)) faults.push(`filler ${name} has signal pins`);
  }
  const names = new Set<string>();
  for (const { name } of [...layout.cells, ...layout.fillers]) {
    if (names.has(name)) faults.push(`several cells are named ${name}`);
    names.add(name);
  }
  const pinned = new Set(layout.pins.map(({ net }) => net));
  for (const net of netlist.ports.flatMap((port) => port.nets)) {
    if (!pinned.has(net)) faults.push(`port ${netlist.nets[net].name} has no pin`);
  }
  for (const use of ['power', 'ground']) {
    if (!layout.supplies.some((supply) => supply.use === use)) faults.push(`the ${use} supply has no pin`);
  }
  return faults;
}

function checkCells(layout: Layout, lef: Lef, report: Report): void {
  const siteWidth = rowSite(lef)!.width;
  const rowsAt = groupBy(layout.rows, (row) => row.origin.y);
  const components = [...layout.cells, ...layout.fillers];
  const outlines = new LayerShapes(layout.die);
  components.forEach((component, index) => {
    const { name, cell, orientation } = component;
    const outline = outlineOf(component, macroOf(lef, cell));
    outlines.add(outline, 'drawn', index);
    const upright = orientation === 'N' || orientation === 'FN';
    const seated = rowsAt.get(outline.y1)?.some((row) => {
      const first = (outline.x1 - row.origin.x) / siteWidth;
      const last = (outline.x2 - row.origin.x) / siteWidth;
      return Number.isInteger(first) && first >= 0 && last <= row.sites && upright === (row.orientation === 'N');
    });
    if (!seated) report(`cell ${name} off its row's sites`, outline);
    if (!contains(layout.die, outline)) report(`cell ${name} outside the die`, outline);
    if (!isOnGrid(outline, lef)) report(`cell ${name} off the manufacturing grid`, outline);
  });
  const pairs = outlines.pairsWithin(-1);
  for (let i = 0; i < pairs.length; i += 2) {
    report(`cells ${components[pairs[i]].name} and ${components[pairs[i + 1]].name} overlap`, outlines.rect(pairs[i]));
  }
}

function isOnGrid({ x1, y1, x2, y2 }: Rect, { gridDbu }: Lef): boolean {
  return x1 % gridDbu === 0 && y1 % gridDbu === 0 && x2 % gridDbu === 0 && y2 % gridDbu === 0;
}
