/** Everything of a layout but its signal wiring: the die, rows, cells, taps, fillers and supplies. */
import type { Netlist } from '../../gates/netlist.ts';
import { minBy, sumBy } from '../../support/collections.ts';
import type { Macro } from '../../technology/lef/lef.ts';
import { isSupply, rowSite } from '../../technology/lef/rules.ts';
import { macroOf, macroShapes } from '../geometry.ts';
import type { Component, Layout, Orientation, Row, TrackRun } from '../layout.ts';
import { supplyName } from '../supply-name.ts';
import { fillNotches } from './notches.ts';
import type { Stack } from './stack.ts';
import { supplyMargin, supplyRows } from './supplies.ts';
import type { TappedPlacement } from './taps.ts';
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
export function planFloor(
  stack: Stack,
  netlist: Netlist,
  placement: TappedPlacement,
  gaps: readonly number[],
): Floorplan {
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

/** Puts in the taps, and fills every empty site that the library has a filler for, widest fillers first. */
function fillRows(stack: Stack, { instances }: Netlist, placement: TappedPlacement, rows: readonly Row[]): Component[] {
  const { lef } = stack;
  const kinds = fillersOf(stack);
  const siteDbu = rowSite(lef)!.width;
  const taken = new Set(instances.map(({ name }) => name));
  const fillers: Component[] = [];
  const serials = { filler: 0, tap: 0 };
  const add = (stem: keyof typeof serials, cell: string, { origin, orientation }: Row, xDbu: number): void => {
    while (taken.has(`${stem}_${serials[stem]}`)) serials[stem]++;
    fillers.push({ name: `${stem}_${serials[stem]++}`, cell, at: { x: origin.x + xDbu, y: origin.y }, orientation });
  };
  const fill = (row: Row, from: number, to: number): void => {
    for (const { name, width } of kinds) for (; from + width <= to; from += width) add('filler', name, row, from);
  };
  for (const [row, placed] of placement.rows.entries()) {
    const cells = placed.map(({ instance, xDbu }) => ({ cell: instances[instance].cell, xDbu }));
    const taps = placement.tapsDbu[row].map((xDbu) => ({ cell: lef.taps!.cell, xDbu }));
    for (const { cell, xDbu } of taps) add('tap', cell, rows[row], xDbu);
    let x = 0;
    for (const { cell, xDbu } of [...cells, ...taps].sort((a, b) => a.xDbu - b.xDbu)) {
      fill(rows[row], x, xDbu);
      x = xDbu + Math.ceil(macroOf(lef, cell).width / siteDbu) * siteDbu;
    }
    fill(rows[row], x, placement.rowWidthDbu);
  }
  return fillers;
}

/**
 * Cells with nothing but supplies, and nothing above the rails' layer. Of those, the plainest kind that there is, and
 * one of a single site, since a gap would break the wells. The tap serves only for want of another.
 */
function fillersOf({ lef, site, rails }: Stack): Macro[] {
  const siteDbu = rowSite(lef)!.width;
  const upper = new Set(lef.routingLayers.slice(rails.layer + 1).map(({ name }) => name));
  const empty = [...lef.macros.values()].filter((macro) => {
    const pins = [...macro.pins.values()];
    const shapes = macroShapes(macro);
    const fits = macro.class === 'core' && macro.height === site.height && macro.width % siteDbu === 0;
    return fits && pins.length > 0 && pins.every(isSupply) && !shapes.some(({ layer }) => upper.has(layer));
  });
  const isTap = ({ name }: Macro): boolean => name === lef.taps?.cell;
  const candidates = empty.filter((macro) => macro.subclass !== 'welltap' || isTap(macro));
  // Decoupling capacitors have no signal pins either, but they have more than the two rails.
  const clutter = (macro: Macro): number => (isTap(macro) ? Infinity : macroShapes(macro).length);
  const least = Math.min(...candidates.map(clutter));
  const plainest = candidates.filter((macro) => clutter(macro) === least).sort((a, b) => b.width - a.width);
  const narrow = minBy(
    candidates.filter(({ width }) => width === siteDbu),
    clutter,
  );
  return narrow && !plainest.includes(narrow) ? [...plainest, narrow] : plainest;
}
