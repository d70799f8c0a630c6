/** Everything of a layout but its signal wiring: the die, rows, cells, fillers and supplies. */
import type { Netlist } from '../../gates/netlist.ts';
import { sumBy } from '../../support/collections.ts';
import type { Macro } from '../../technology/lef/lef.ts';
import { isSupply, rowSite } from '../../technology/lef/rules.ts';
import { macroOf, macroShapes } from '../geometry.ts';
import type { Component, Layout, Orientation, Row, TrackRun } from '../layout.ts';
import type { Placement } from '../place/placement.ts';
import { supplyName } from '../supply-name.ts';
import { fillNotches } from './notches.ts';
import type { Stack } from './stack.ts';
import { supplyMargin, supplyRows } from './supplies.ts';
import type { Drawing } from './wiring.ts';

/** Its rows count the stack's sites, where a layout's count the LEF's. */
export type Floorplan = Omit<Layout, 'tracks' | 'pins' | 'routes'>;

export function orientationIn(row: number, mirrored: boolean): Orientation {
  if (row % 2 === 0) return mirrored ? 'FN' : 'N';
  return mirrored ? 'S' : 'FS';
}

/**
 * Stacks the rows, flipping every other one so that neighbours can share a rail. `gaps` has the height of the space
 * below each row, and then that above the last.
 */
export function planFloor(stack: Stack, netlist: Netlist, placement: Placement, gaps: readonly number[]): Floorplan {
  const { site } = stack;
  const margin = supplyMargin(stack, placement.rowWidthDbu);
  const rows: Row[] = [];
  const cells: Component[] = [];
  let y = 0;
  for (const [row, placed] of placement.rows.entries()) {
    y += gaps[row];
    const sites = placement.rowWidthDbu / site.width;
    rows.push({ origin: { x: margin, y }, sites, orientation: row % 2 === 0 ? 'N' : 'FS' });
    for (const { instance, xDbu, mirrored } of placed) {
      const { name, cell } = netlist.instances[instance];
      cells[instance] = { name, cell, at: { x: margin + xDbu, y }, orientation: orientationIn(row, mirrored) };
    }
    y += site.height;
  }
  const die = {
    x1: 0,
    y1: 0,
    x2: placement.rowWidthDbu + 2 * margin,
    y2: sumBy(gaps, (gap) => gap) + rows.length * site.height,
  };
  const fillers = fillRows(stack, netlist, placement, rows);
  const supplies = supplyRows(stack, rows, die).map((own) => ({ ...own, name: supplyName(own.name, netlist) }));
  return { name: netlist.name, die, rows, cells, fillers, supplies };
}

/** Adds each net's wiring and each port's pin, by net. */
export function finishLayout(
  stack: Stack,
  netlist: Netlist,
  floorplan: Floorplan,
  tracks: readonly TrackRun[],
  drawings: readonly Drawing[],
): Layout {
  return {
    ...floorplan,
    rows: floorplan.rows.map((row) => ({ ...row, sites: (row.sites * stack.site.width) / rowSite(stack.lef)!.width })),
    tracks,
    pins: netlist.ports.flatMap(({ nets, direction }) =>
      nets.map((net) => ({ net, direction, shape: drawings[net].pin! })),
    ),
    routes: drawings.map((drawing) => fillNotches(stack, drawing)),
  };
}

/** Fills every empty site that the library has a filler for, widest fillers first. */
function fillRows(stack: Stack, netlist: Netlist, placement: Placement, rows: readonly Row[]): Component[] {
  const kinds = fillersOf(stack);
  const siteDbu = rowSite(stack.lef)!.width;
  const taken = new Set(netlist.instances.map(({ name }) => name));
  const fillers: Component[] = [];
  let serial = 0;
  const fill = ({ origin, orientation }: Row, from: number, to: number): void => {
    for (const { name: cell, width } of kinds) {
      for (; from + width <= to; from += width) {
        while (taken.has(`filler_${serial}`)) serial++;
        fillers.push({ name: `filler_${serial++}`, cell, at: { x: origin.x + from, y: origin.y }, orientation });
      }
    }
  };
  for (const [row, placed] of placement.rows.entries()) {
    let x = 0;
    for (const { instance, xDbu } of placed) {
      fill(rows[row], x, xDbu);
      x = xDbu + Math.ceil(macroOf(stack.lef, netlist.instances[instance].cell).width / siteDbu) * siteDbu;
    }
    fill(rows[row], x, placement.rowWidthDbu);
  }
  return fillers;
}

/** Cells with nothing but supplies, and nothing above the rails' layer. Of those, the plainest kind that there is. */
function fillersOf({ lef, site, rails }: Stack): Macro[] {
  const siteDbu = rowSite(lef)!.width;
  const upper = new Set(lef.routingLayers.slice(rails.layer + 1).map(({ name }) => name));
  const empty = [...lef.macros.values()].filter((macro) => {
    const pins = [...macro.pins.values()];
    const shapes = macroShapes(macro);
    const fits = macro.class === 'core' && macro.height === site.height && macro.width % siteDbu === 0;
    return fits && pins.length > 0 && pins.every(isSupply) && !shapes.some(({ layer }) => upper.has(layer));
  });
  // Decoupling capacitors and well taps have no signal pins either, but they have more than the two rails.
  const shapeCount = (macro: Macro): number => macroShapes(macro).length;
  const fewest = Math.min(...empty.map(shapeCount));
  return empty.filter((macro) => shapeCount(macro) === fewest).sort((a, b) => b.width - a.width);
}
