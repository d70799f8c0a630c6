/**
 * Checks a layout against its LEF and its netlist from the geometry alone, in time near linear in the shapes. It shares
 * nothing with the router. Not checked: end-of-line and adjacent-cut spacing, minimum cuts, steps and enclosed area,
 * density, the insides of cells, and anything below the first metal.
 */
import type { Netlist } from '../../gates/netlist.ts';
import { groupBy } from '../../support/collections.ts';
import type { Rect } from '../../support/geometry.ts';
import { contains, grown, rectBetween } from '../../support/rectangles.ts';
import type { Lef } from '../../technology/lef/lef.ts';
import { isSupply, rowSite } from '../../technology/lef/rules.ts';
import { macroOf, outlineOf } from '../geometry.ts';
import type { Layout } from '../layout.ts';
import { Artwork, type Report, reporterTo } from './artwork.ts';
import { checkConnectivity } from './connectivity.ts';
import { LayerShapes } from './layer-shapes.ts';
import { checkCuts, checkMetal, visitDrawn } from './rules.ts';

/** The faults found, each with its place; none if the layout is clean. */
export function checkLayout(layout: Layout, netlist: Netlist, lef: Lef): string[] {
  const faults = differencesFrom(netlist, layout, lef);
  const report = reporterTo(faults, lef);
  checkCells(layout, lef, report);
  for (const { layer, from, to } of layout.routes.flatMap((route) => route.wires)) {
    if (from.x !== to.x && from.y !== to.y) report(`slanted wire on ${layer}`, rectBetween(from, to));
  }
  const artwork = new Artwork(layout, netlist, lef);
  for (const { where, pin, net } of artwork.conductors) {
    if (pin) continue;
    if (!contains(layout.die, where)) report(`${net} outside the die`, where);
    if (!isOnGrid(where, lef)) report(`${net} off the manufacturing grid`, where);
  }
  for (const layer of lef.routingLayers) checkMetal(layer, artwork.shapesOn(layer.name), report);
  for (const layer of lef.cutLayers) checkCuts(layer, artwork, report);
  checkConnectivity(artwork, lef, report);
  return [...new Set(faults)];
}

function differencesFrom(netlist: Netlist, layout: Layout, lef: Lef): string[] {
  const faults: string[] = [];
  if (layout.cells.length > netlist.instances.length) faults.push('the layout has cells that the netlist lacks');
  if (layout.routes.length !== netlist.nets.length) faults.push('the layout and the netlist differ in their nets');
  netlist.instances.forEach(({ name, cell, pins }, index) => {
    const placed = layout.cells.at(index);
    if (placed?.name !== name || placed.cell !== cell) faults.push(`cell ${name} differs from the netlist`);
    const bare = Object.keys(pins).filter((pin) => !macroOf(lef, cell).pins.get(pin)?.shapes.length);
    faults.push(...bare.map((pin) => `pin ${name}/${pin} has no metal`));
  });
  for (const { name, cell } of layout.fillers) {
    if (![...macroOf(lef, cell).pins.values()].every(isSupply)) faults.push(`filler ${name} has signal pins`);
  }
  for (const [name, named] of groupBy([...layout.cells, ...layout.fillers], (component) => component.name)) {
    if (named.length > 1) faults.push(`several cells are named ${name}`);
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
  components.forEach((component, index) =>
    outlines.add(outlineOf(component, macroOf(lef, component.cell)), 'drawn', index),
  );
  visitDrawn(outlines, (index, outline) => {
    const { name, orientation } = components[index];
    const upright = orientation === 'N' || orientation === 'FN';
    const seated = rowsAt.get(outline.y1)?.some((row) => {
      const [first, last] = [outline.x1, outline.x2].map((x) => (x - row.origin.x) / siteWidth);
      return Number.isInteger(first) && first >= 0 && last <= row.sites && upright === (row.orientation === 'N');
    });
    if (!seated) report(`cell ${name} off its row's sites`, outline);
    if (!contains(layout.die, outline)) report(`cell ${name} outside the die`, outline);
    if (!isOnGrid(outline, lef)) report(`cell ${name} off the manufacturing grid`, outline);
    for (const other of outlines.touching(grown(outline, -1))) {
      if (other > index) report(`cells ${name} and ${components[other].name} overlap`, outline);
    }
  });
}

function isOnGrid({ x1, y1, x2, y2 }: Rect, { gridDbu }: Lef): boolean {
  return x1 % gridDbu === 0 && y1 % gridDbu === 0 && x2 % gridDbu === 0 && y2 % gridDbu === 0;
}
