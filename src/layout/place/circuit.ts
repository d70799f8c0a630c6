/** A netlist as the placer's stages see it: flat arrays, with cells and nets under the netlist's own indices. */
import type { Netlist } from '../../gates/netlist.ts';
import { entryOf } from '../../support/collections.ts';
import { fail } from '../../support/diagnostic.ts';
import type { Point, Rect } from '../../support/geometry.ts';
import { boundsOf, centreOf } from '../../support/rectangles.ts';
import type { Lef, Macro, Site } from '../../technology/lef/lef.ts';
import { macroOf } from '../geometry.ts';
import type { PlaceOptions } from './options.ts';
import type { PinSite } from './placement.ts';
import { type Tracks, tracksOver } from './tracks.ts';

export interface Circuit {
  readonly cells: number;
  readonly nets: number;
  /** In sites. */
  readonly width: Int32Array;
  readonly mirrorable: Uint8Array;
  /** A net's pins are those from `netStart[net]` up to `netStart[net + 1]`. */
  readonly netStart: Int32Array;
  readonly pinCell: Int32Array;
  readonly pinNet: Int32Array;
  /** From the centre of the cell as drawn, in database units. */
  readonly pinDx: Int32Array;
  readonly pinDy: Int32Array;
  /** A cell's pins are `cellPins` from `cellStart[cell]` up to `cellStart[cell + 1]`. */
  readonly cellStart: Int32Array;
  readonly cellPins: Int32Array;
  /** How much longer each net's tree is expected to be than half its box's perimeter. */
  readonly spread: Float64Array;
  /** What a unit of each net's width and height costs. */
  readonly weightX: Float64Array;
  readonly weightY: Float64Array;
  readonly ports: readonly Port[];
  readonly tracks: Tracks;
}

export interface Port {
  readonly net: number;
  readonly fixed?: PinSite;
}

/** The rows to fill. */
export interface Floor {
  readonly rows: number;
  readonly sites: number;
  readonly siteDbu: number;
  readonly rowPitchDbu: number;
}

/** Each cell's centre, in database units. Cells may overlap. */
export interface Centres {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** Each cell's row and leftmost site. Cells do not overlap. */
export interface Seating {
  readonly floor: Floor;
  readonly row: Int32Array;
  readonly site: Int32Array;
  readonly mirrored: Uint8Array;
}

/** A net with more pins spans the die wherever they go, and only slows the search. */
const MAX_PINS = 400;
/** Up to three pins, a tree is as long as half its box's perimeter; above, it outgrows that by this power of the pins. */
const SPREAD_EXPONENT = 0.3;

export function buildCircuit(netlist: Netlist, lef: Lef, site: Site, options: PlaceOptions): Circuit {
  const macros = netlist.instances.map(({ cell }) => macroOf(lef, cell));
  const tall = macros.find((macro) => macro.height !== site.height);
  if (tall) fail('input', `the cell \`${tall.name}\` is not one row high, so it cannot be placed`);

  const members = netlist.nets.map((): { cell: number; offset: Point }[] => []);
  const offsets = new Map<Macro, Map<string, Point>>();
  netlist.instances.forEach(({ pins }, cell) => {
    const known = entryOf(offsets, macros[cell], () => pinOffsets(macros[cell]));
    for (const [pin, net] of Object.entries(pins))
      members[net].push({ cell, offset: known.get(pin) ?? { x: 0, y: 0 } });
  });
  const counted = members.map((pins, net) =>
    pins.length > MAX_PINS || netlist.nets[net].tied !== undefined ? [] : pins,
  );
  const pins = counted.flat();
  const pinCell = Int32Array.from(pins, (pin) => pin.cell);
  const degrees = new Int32Array(macros.length);
  for (const cell of pinCell) degrees[cell]++;
  const spread = Float64Array.from(counted, (net) => Math.max(1, net.length / 3) ** SPREAD_EXPONENT);
  const weightX = spread.map((factor, net) => factor * (options.netWeights?.[net] ?? 1));
  const fixed = new Map(options.pins?.map((pin) => [pin.net, pin]));

  return {
    cells: macros.length,
    nets: counted.length,
    width: Int32Array.from(macros, (macro) => Math.ceil(macro.width / site.width)),
    mirrorable: Uint8Array.from(macros, (macro) => Number(macro.symmetry.y)),
    netStart: startsOf(counted.map((net) => net.length)),
    pinCell,
    pinNet: Int32Array.from(counted.flatMap((net, index) => net.map(() => index))),
    pinDx: Int32Array.from(pins, (pin) => pin.offset.x),
    pinDy: Int32Array.from(pins, (pin) => pin.offset.y),
    cellStart: startsOf(degrees),
    cellPins: Int32Array.from(pinCell.keys()).sort((a, b) => pinCell[a] - pinCell[b] || a - b),
    spread,
    weightX,
    weightY: weightX.map((weight) => weight * (options.verticalWeight ?? 1)),
    ports: netlist.ports.flatMap((port) => port.nets.map((net) => ({ net, fixed: fixed.get(net) }))),
    tracks: tracksOver(macros, lef, options.layers),
  };
}

/** From the macro's centre to the centre of each pin's shapes. */
export function pinOffsets(macro: Macro): Map<string, Point> {
  const drawn = [...macro.pins.values()].filter((pin) => pin.shapes.length > 0);
  return new Map(
    drawn.map((pin) => {
      const { x, y } = centreOf(boundsOf(pin.shapes.map((shape) => shape.rect)));
      return [pin.name, { x: x - macro.width / 2, y: y - macro.height / 2 }];
    }),
  );
}

function startsOf(counts: ArrayLike<number>): Int32Array {
  const starts = new Int32Array(counts.length + 1);
  for (let index = 0; index < counts.length; index++) starts[index + 1] = starts[index] + counts[index];
  return starts;
}

/** Around the centres of a net's cells. */
export function boxAround({ netStart, pinCell }: Circuit, net: number, { x, y }: Centres): Rect {
  const box = { x1: Infinity, y1: Infinity, x2: -Infinity, y2: -Infinity };
  for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) {
    box.x1 = Math.min(box.x1, x[pinCell[pin]]);
    box.x2 = Math.max(box.x2, x[pinCell[pin]]);
    box.y1 = Math.min(box.y1, y[pinCell[pin]]);
    box.y2 = Math.max(box.y2, y[pinCell[pin]]);
  }
  return box;
}

export function widthOf(floor: Floor): number {
  return floor.sites * floor.siteDbu;
}

export function heightOf(floor: Floor): number {
  return floor.rows * floor.rowPitchDbu;
}

export function totalOf(values: Int32Array | Float64Array): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}
