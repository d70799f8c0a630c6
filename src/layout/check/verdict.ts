/** Tells the faults that the user can mend from those that are hlsc's own. */
import type { Netlist } from '../../gates/netlist.ts';
import { minBy } from '../../support/collections.ts';
import { fail, rejectFaults } from '../../support/diagnostic.ts';
import { contains, narrowerSide } from '../../support/rectangles.ts';
import type { LayerRect, Lef, Macro, Via } from '../../technology/lef/lef.ts';
import { macroOf, named, outlineOf, viasByKind } from '../geometry.ts';
import type { Layout } from '../layout.ts';
import { checkGeometry, checkLayout } from './check.ts';
import { gapX, gapY } from './regions.ts';

/** Without wires every net is open, and where cells stand is not up to the library. */
const NOT_THE_LIBRARYS = /^(open in (?!the (power|ground) supply)|cells? )|antenna ratio/;

const CELL_HELP = 'check the LEF, or list the cell under `dontUse` in a library descriptor';

/** Stops unless the layout is clean. */
export function requireClean(layout: Layout, netlist: Netlist, lef: Lef): void {
  const faults = checkLayout(layout, netlist, lef);
  if (faults.length === 0) return;
  if (faults.every((fault) => fault.includes('antenna ratio'))) {
    fail('constraint', `the layers in use leave no way to keep an antenna rule: ${faults[0]}`, {
      help: 'allow more layers, so that the wire can be broken by a jumper',
    });
  }
  for (const cell of new Set(layout.cells.map((component) => component.cell))) blameMacro(macroOf(lef, cell));
  for (const via of viasByKind(layout).keys()) blameVia(named(lef.vias, via), lef);
  blameBareRows(layout, netlist, lef);
  rejectFaults('layout', faults);
}

function blameMacro({ name, pins, obstructions }: Macro): void {
  const overlap = (a: readonly LayerRect[], b: readonly LayerRect[]): boolean =>
    a.some((own) =>
      b.some(({ layer, rect }) => layer === own.layer && Math.max(gapX(own.rect, rect), gapY(own.rect, rect)) < 0),
    );
  for (const pin of pins.values()) {
    const other = [...pins.values()].find((candidate) => candidate !== pin && overlap(pin.shapes, candidate.shapes));
    if (!other && !overlap(pin.shapes, obstructions)) continue;
    const what = other ? `pin \`${other.name}\`` : 'an obstruction';
    fail('input', `in the LEF, pin \`${pin.name}\` of the cell \`${name}\` overlaps ${what}`, { help: CELL_HELP });
  }
}

function blameVia({ name, below, above, cuts }: Via, lef: Lef): void {
  for (const { layer, rect } of [below, above]) {
    const isWhole = cuts.every((cut) => contains(rect, cut.rect));
    if (isWhole && narrowerSide(rect) >= named(lef.routingLayers, layer).minWidth) continue;
    const fault = isWhole ? "is narrower than the layer's width" : 'does not cover its cut';
    fail('input', `in the LEF, the pad of the via \`${name}\` on ${layer} ${fault}`);
  }
}

/** Stops if the cells and their supplies break a rule before any wire is drawn. */
function blameBareRows(layout: Layout, netlist: Netlist, lef: Lef): void {
  const instances = netlist.instances.map((instance) => ({ ...instance, pins: {} }));
  checkGeometry({ ...layout, pins: [], routes: [] }, { ...netlist, instances }, lef, (fault, where) => {
    if (NOT_THE_LIBRARYS.test(fault)) return;
    const nearest = minBy([...layout.cells, ...layout.fillers], (component) => {
      const outline = outlineOf(component, macroOf(lef, component.cell));
      return Math.max(gapX(outline, where), gapY(outline, where));
    });
    const place = nearest ? `, at or next to the cell \`${nearest.cell}\`` : '';
    fail('input', `the library breaks its own rules before any wire is drawn: ${fault}${place}`, { help: CELL_HELP });
  });
}
