/** A placement's wire length, worked out from the Placement alone. */
import type { Netlist } from '../../../src/gates/netlist.ts';
import { macroOf } from '../../../src/layout/geometry.ts';
import { pinOffsets } from '../../../src/layout/place/circuit.ts';
import type { Technology } from '../../../src/layout/place/place.ts';
import type { Placement } from '../../../src/layout/place/placement.ts';
import { sumBy } from '../../../src/support/collections.ts';
import type { Point } from '../../../src/support/geometry.ts';
import { boundsOf, rectBetween } from '../../../src/support/rectangles.ts';

/** Each net's cell pins, at the centres of their shapes, and its port pin. The rows abut. */
export function terminalsOf(netlist: Netlist, placement: Placement, { lef, site }: Technology): Point[][] {
  const points = netlist.nets.map((): Point[] => []);
  placement.rows.forEach((cells, row) => {
    for (const { instance, xDbu, mirrored } of cells) {
      const macro = macroOf(lef, netlist.instances[instance].cell);
      for (const [pin, { x, y }] of pinOffsets(macro)) {
        const at = {
          x: xDbu + macro.width / 2 + (mirrored ? -x : x),
          y: (row + 0.5) * site.height + (row % 2 ? -y : y),
        };
        points[netlist.instances[instance].pins[pin]]?.push(at);
      }
    }
  });
  for (const { net, side, position } of placement.pins) {
    const [x, y] = { left: [0, position], right: [1, position], bottom: [position, 0], top: [position, 1] }[side];
    points[net].push({ x: x * placement.rowWidthDbu, y: y * placement.rows.length * site.height });
  }
  return points;
}

export function halfPerimeterUm(netlist: Netlist, placement: Placement, technology: Technology): number {
  const nets = terminalsOf(netlist, placement, technology).filter((points) => points.length > 1);
  const boxes = nets.map((points) => boundsOf(points.map((point) => rectBetween(point, point))));
  return sumBy(boxes, ({ x1, y1, x2, y2 }) => x2 - x1 + y2 - y1) / technology.lef.dbuPerUm;
}
