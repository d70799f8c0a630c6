/** Between a placement's rows and the plane in which timing estimates its wires. */
import type { Netlist } from '../../gates/netlist.ts';
import type { Point } from '../../support/geometry.ts';
import { cellOf, type Library } from '../../technology/library.ts';
import type { Locations } from '../../timing/design.ts';
import type { Placement } from '../place/placement.ts';

/** `rowPitchDbu` is from one row to the next, with the channel that is expected between them. */
export function locationsOf(placement: Placement, netlist: Netlist, library: Library, rowPitchDbu: number): Locations {
  const cells = new Array<Point>(netlist.instances.length);
  placement.rows.forEach((row, index) => {
    for (const { instance, xDbu } of row) {
      const { widthDbu } = cellOf(library, netlist.instances[instance].cell);
      cells[instance] = { x: Math.round(xDbu + widthDbu / 2), y: Math.round((index + 0.5) * rowPitchDbu) };
    }
  });
  const ports = placement.pins.map(({ net, side, position }): [string, Point] => {
    const across = side === 'left' ? 0 : side === 'right' ? 1 : position;
    const up = side === 'bottom' ? 0 : side === 'top' ? 1 : position;
    const at = {
      x: Math.round(across * placement.rowWidthDbu),
      y: Math.round(up * placement.rows.length * rowPitchDbu),
    };
    return [netlist.nets[net].name, at];
  });
  return { cells, ports: new Map(ports) };
}

/** The row and the left edge that would put each instance at its location, by name. */
export function seatsOf(
  { cells }: Locations,
  netlist: Netlist,
  library: Library,
  rowPitchDbu: number,
  rows: number,
): Map<string, { xDbu: number; row: number }> {
  return new Map(
    netlist.instances.map(({ name, cell }, instance) => {
      const xDbu = Math.max(0, Math.round(cells[instance].x - cellOf(library, cell).widthDbu / 2));
      return [name, { xDbu, row: Math.min(rows - 1, Math.floor(cells[instance].y / rowPitchDbu)) }];
    }),
  );
}
