import { groupBy, minBy, range } from '../../support/collections.ts';
import type { Point } from '../../support/geometry.ts';
import { boundsOf, rectBetween } from '../../support/rectangles.ts';
import { NetBoxes } from './anneal/net-boxes.ts';
import { type Circuit, type Floor, heightOf, type Port, type Seating, widthOf } from './circuit.ts';
import { pack } from './legalize/legalize.ts';
import type { PinSite } from './placement.ts';
import { sideFor } from './ports.ts';

/** From one free port to the next along a side. */
const PORT_PITCH_SITES = 2;

/** A place for each port bit, in the ports' order: straight out from its net's outermost pin, clear of the others. */
export function choosePinSites(circuit: Circuit, seating: Seating): PinSite[] {
  const { pins } = new NetBoxes(circuit, seating);
  const free = circuit.graph.ports.filter((port) => !port.fixed);
  const wished = free.map((port, index) => {
    const first = circuit.graph.netStart[port.net];
    const points = range(circuit.graph.netStart[port.net + 1] - first).map((at) => ({
      x: pins[2 * (first + at)],
      y: pins[2 * (first + at) + 1],
    }));
    return points.length > 0 ? nearestSite(port, points, seating.floor) : spareSite(port.net, index, free.length);
  });
  const spread = [...groupBy(wished, (pin) => pin.side).values()].flatMap((side) => spreadOut(side, seating.floor));
  const siteOf = new Map(spread.map((pin) => [pin.net, pin]));
  return circuit.graph.ports.map(({ net, fixed }) => fixed ?? siteOf.get(net)!);
}

function nearestSite(port: Port, points: readonly Point[], floor: Floor): PinSite {
  const side = sideFor(port, floor, boundsOf(points.map((point) => rectBetween(point, point))));
  const { x, y } = minBy(points, (at) => ({ left: at.x, right: -at.x, bottom: at.y, top: -at.y })[side])!;
  return { net: port.net, side, position: isUpright(side) ? y / heightOf(floor) : x / widthOf(floor) };
}

/** For a port that no cell in particular needs. */
function spareSite(net: number, index: number, count: number): PinSite {
  return { net, side: index % 2 === 0 ? 'left' : 'right', position: (index + 0.5) / count };
}

function spreadOut(pins: readonly PinSite[], floor: Floor): PinSite[] {
  const length = isUpright(pins[0].side) ? heightOf(floor) : widthOf(floor);
  const width = Math.min(PORT_PITCH_SITES * floor.siteDbu, Math.floor(length / pins.length));
  const ordered = pins.toSorted((a, b) => a.position - b.position);
  const wanted = ordered.map((pin) => ({ centre: pin.position * length, width }));
  const lefts = pack(wanted, length);
  return ordered.map((pin, order) => ({ ...pin, position: (lefts[order] + width / 2) / length }));
}

function isUpright(side: PinSite['side']): boolean {
  return side === 'left' || side === 'right';
}
