/** Tells the faults that the user can mend from those that are hlsc's own. */
import type { Netlist } from '../../gates/netlist.ts';
import { minBy } from '../../support/collections.ts';
import { fail, rejectFaults } from '../../support/diagnostic.ts';
import type { Lef } from '../../technology/lef/lef.ts';
import { macroOf, outlineOf } from '../geometry.ts';
import type { Layout } from '../layout.ts';
import { checkGeometry, checkLayout } from './check.ts';
import { gapX, gapY } from './regions.ts';

/** Without wires every net is open, and where cells stand is not up to the library. */
const NOT_THE_LIBRARYS = /^(open in (?!the (power|ground) supply)|cells? )|antenna ratio/;

/** Stops unless the layout is clean. */
export function requireClean(layout: Layout, netlist: Netlist, lef: Lef): void {
  const faults = checkLayout(layout, netlist, lef);
  if (faults.length === 0) return;
  if (faults.every((fault) => fault.includes('antenna ratio'))) {
    fail('constraint', `the layers in use leave no way to keep an antenna rule: ${faults[0]}`, {
      help: 'allow more layers, so that the wire can be broken by a jumper',
    });
  }
  blameLibrary(layout, netlist, lef);
  rejectFaults('layout', faults);
}

/** Stops if the cells and their supplies break a rule before any wire is drawn. */
function blameLibrary(layout: Layout, netlist: Netlist, lef: Lef): void {
  const instances = netlist.instances.map((instance) => ({ ...instance, pins: {} }));
  checkGeometry({ ...layout, pins: [], routes: [] }, { ...netlist, instances }, lef, (fault, where) => {
    if (NOT_THE_LIBRARYS.test(fault)) return;
    const nearest = minBy([...layout.cells, ...layout.fillers], (component) => {
      const outline = outlineOf(component, macroOf(lef, component.cell));
      return Math.max(gapX(outline, where), gapY(outline, where));
    });
    const place = nearest ? `, at or next to the cell \`${nearest.cell}\`` : '';
    fail('input', `the library breaks its own rules before any wire is drawn: ${fault}${place}`, {
      help: 'check the LEF, or list the cell under `dontUse` in a library descriptor',
    });
  });
}
