/** Where port bits meet the edge: at the place that the user fixed, or else as near to their cells as can be. */
import type { Rect } from '../../support/geometry.ts';
import { type Floor, heightOf, type Port, widthOf } from './circuit.ts';
import type { PinSite } from './placement.ts';

type Side = PinSite['side'];

/** The side that a port's net must reach, given the box around the net's cell pins. */
export function sideFor(port: Port, floor: Floor, { x1, y1, x2, y2 }: Rect): Side {
  if (port.fixed) return port.fixed.side;
  const right = widthOf(floor) - x2;
  const top = heightOf(floor) - y2;
  if (Math.min(x1, right) < Math.min(y1, top)) return x1 <= right ? 'left' : 'right';
  return y1 <= top ? 'bottom' : 'top';
}

/** The x that a port on this side adds to its net's box. A free port slides along its side, and adds none that way. */
export function anchorX({ fixed }: Port, side: Side, floor: Floor): number | undefined {
  if (side === 'left' || side === 'right') return side === 'left' ? 0 : widthOf(floor);
  return fixed && Math.round(fixed.position * widthOf(floor));
}

export function anchorY({ fixed }: Port, side: Side, floor: Floor): number | undefined {
  if (side === 'bottom' || side === 'top') return side === 'bottom' ? 0 : heightOf(floor);
  return fixed && Math.round(fixed.position * heightOf(floor));
}
