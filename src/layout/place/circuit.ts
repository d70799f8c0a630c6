/** A netlist as the placer's stages see it: flat arrays, with cells and nets under the netlist's own indices. */
import type { Netlist } from '../../gates/netlist.ts';
import { fail } from '../../support/diagnostic.ts';
import type { Point, Rect } from '../../support/geometry.ts';
import { boundsOf } from '../../support/rectangles.ts';
import type { Lef, Macro, Site } from '../../technology/lef/lef.ts';
import { macroOf } from '../geometry.ts';
import type { PlaceOptions } from './options.ts';
import type { PinSite } from './placement.ts';
import { type Tracks, tracksOver } from './tracks.ts';

/** Cells, or clusters of them, and the nets between them. */
export interface Graph {
  readonly cells: number;
  readonly nets: number;
  /** In sites. */
  readonly width: Int32Array;
  /** A net's pins are those from `netStart[net]` up to `netStart[net + 1]`. */
  readonly netStart: Int32Array;
  readonly pinCell: Int32Array;
  readonly pinNet: Int32Array;
  /** A cell's pins are `cellPins` from `cellStart[cell]` up to `cellStart[cell + 1]`. */
  readonly cellStart: Int32Array;
  readonly cellPins: Int32Array;
  /** What a unit of each net's width and height costs. */
  readonly weightX: Float64Array;
  readonly weightY: Float64Array;
  readonly ports: readonly Port[];
}

export interface Circuit {
  readonly graph: Graph;
  readonly mirrorable: Uint8Array;
  /** From the centre of the cell as drawn, in database units. */
  readonly pinDx: Int32Array;
  readonly pinDy: Int32Array;
  /** By net, as `spreadOf` gives it. */
  readonly spread: Float64Array;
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

/** Beyond any floor, and still safe to subtract in 32 bits. */
export const FAR = 1 << 29;

/** A net with more pins spans the die wherever they go, and only slows the search. */
const MAX_PINS = 400;
/** Up to three pins, a tree is half its box's perimeter; above, it outgrows that by this power of the pins. */
const SPREAD_EXPONENT = 0.3;

export function buildCircuit(netlist: Netlist, lef: Lef, site: Site, options: PlaceOptions): Circuit {
  const macros = netlist.instances.map(({ cell }) => macroOf(lef, cell));
  const tall = macros.find((macro) => macro.height !== site.height);
  if (tall) fail('input', `the cell \`${tall.name}\` is not one row high, so it cannot be placed`);

  const degrees = degreesOf(netlist);
  const netStart = startsOf(degrees);
  const [pinCell, pinDx, pinDy] = [0, 0, 0].map(() => new Int32Array(netStart[degrees.length]));
  const next = netStart.slice();
  const offsets = new Map([...new Set(macros)].map((macro) => [macro, pinOffsets(macro)]));
  netlist.instances.forEach(({ pins }, cell) => {
    const known = offsets.get(macros[cell])!;
    for (const name in pins) {
      if (degrees[pins[name]] === 0) continue;
      const pin = next[pins[name]]++;
      pinCell[pin] = cell;
      pinDx[pin] = known.get(name)?.x ?? 0;
      pinDy[pin] = known.get(name)?.y ?? 0;
    }
  });
  const spread = new Float64Array(degrees).map(spreadOf);
  const tempered = (weight = 1): number => Math.min(weight, 1 + (weight - 1) / (options.wirePrice ?? 1));
  const weightX = spread.map((factor, net) => factor * tempered(options.netWeights?.[net]));
  const weightY = weightX.map((weight) => weight * (options.verticalWeight ?? 1));
  const fixed = new Map(options.pins?.map((pin) => [pin.net, pin]));
  const ports = netlist.ports.flatMap((port) => port.nets.map((net) => ({ net, fixed: fixed.get(net) })));
  const width = new Int32Array(macros.map((macro) => Math.ceil(macro.width / site.width)));
  return {
    graph: graphOf(width, netStart, pinCell, weightX, weightY, ports),
    mirrorable: new Uint8Array(macros.map((macro) => Number(macro.symmetry.y))),
    pinDx,
    pinDy,
    spread,
    tracks: tracksOver(macros, lef, options.layers),
  };
}

/** How much longer than half its box's perimeter the tree of a net with so many pins is expected to be. */
export function spreadOf(pins: number): number {
  return pins > 3 ? (pins / 3) ** SPREAD_EXPONENT : 1;
}

/** How many pins of each net count. */
function degreesOf({ nets, instances }: Netlist): Int32Array {
  const degrees = new Int32Array(nets.length);
  for (const { pins } of instances) for (const name in pins) degrees[pins[name]]++;
  return degrees.map((pins, net) => (pins > MAX_PINS || nets[net].tied !== undefined ? 0 : pins));
}

export function graphOf(
  width: Int32Array,
  netStart: Int32Array,
  pinCell: Int32Array,
  weightX: Float64Array,
  weightY: Float64Array,
  ports: readonly Port[],
): Graph {
  const [cells, nets] = [width.length, netStart.length - 1];
  const degrees = new Int32Array(cells);
  for (let pin = 0; pin < pinCell.length; pin++) degrees[pinCell[pin]]++;
  const cellStart = startsOf(degrees);
  const next = cellStart.slice();
  const [pinNet, cellPins] = [new Int32Array(pinCell.length), new Int32Array(pinCell.length)];
  for (let pin = 0, net = 0; pin < pinCell.length; pin++) {
    while (pin === netStart[net + 1]) net++;
    pinNet[pin] = net;
    cellPins[next[pinCell[pin]]++] = pin;
  }
  return { cells, nets, width, netStart, pinCell, pinNet, cellStart, cellPins, weightX, weightY, ports };
}

/** From the macro's centre to the centre of each pin's shapes. */
export function pinOffsets(macro: Macro): Map<string, Point> {
  const drawn = [...macro.pins.values()].filter((pin) => pin.shapes.length > 0);
  return new Map(
    drawn.map((pin) => {
      const { x1, y1, x2, y2 } = boundsOf(pin.shapes.map((shape) => shape.rect));
      return [pin.name, { x: (x1 + x2 - macro.width) >> 1, y: (y1 + y2 - macro.height) >> 1 }];
    }),
  );
}

function startsOf(counts: Int32Array): Int32Array {
  const starts = new Int32Array(counts.length + 1);
  for (let index = 0; index < counts.length; index++) starts[index + 1] = starts[index] + counts[index];
  return starts;
}

/** Around the centres of a net's cells, in whole units. Empty for a net without any. */
export function boxAround({ netStart, pinCell }: Graph, net: number, { x, y }: Centres): Rect {
  const box = { x1: FAR, y1: FAR, x2: -FAR, y2: -FAR };
  for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) {
    box.x1 = Math.min(box.x1, x[pinCell[pin]] | 0);
    box.x2 = Math.max(box.x2, x[pinCell[pin]] | 0);
    box.y1 = Math.min(box.y1, y[pinCell[pin]] | 0);
    box.y2 = Math.max(box.y2, y[pinCell[pin]] | 0);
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
  for (let at = 0; at < values.length; at++) total += values[at];
  return total;
}
