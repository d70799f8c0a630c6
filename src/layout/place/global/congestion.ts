/**
 * Gives the rows' spare sites to the cells where wires are densest against the tracks that there are. Wire density is
 * estimated as in RUDY (Spindler and Johannes, 2007): each net's width and height are spread evenly over its box.
 */
import { range } from '../../../support/collections.ts';
import type { Rect } from '../../../support/geometry.ts';
import { boxAround, type Centres, type Circuit, type Floor, heightOf, totalOf, widthOf } from '../circuit.ts';

/** The side of a tile of the estimate, in rows. */
const TILE_ROWS = 2;
/** The vertical track that reaching a pin takes up, in rows. */
const PIN_ROWS = 0.25;
/** The share of the spare sites that is handed out. The rest leaves the annealer room to move. */
const PADDING_SHARE = 0.8;
/** Tracks that are no fuller than this route freely, and padding would only lengthen the wires. */
const EASY_LOAD = 0.6;
/** The most padding for each site of a cell. */
const MAX_GROWTH = 2;

/** How many sites of padding each cell should get, as fractions. */
export function paddingFor(circuit: Circuit, floor: Floor, centres: Centres): Float64Array {
  const { width } = circuit.graph;
  const spare = PADDING_SHARE * (floor.rows * floor.sites - totalOf(width));
  const load = trackLoadAt(circuit, floor, centres);
  if (load.every((share) => share <= EASY_LOAD)) return load.fill(0);
  // Growing a cell by load / level brings the load over it down to that level. Find the lowest affordable level.
  const paddingAt = (level: number): Float64Array =>
    load.map((share, cell) => width[cell] * Math.min(MAX_GROWTH, Math.max(0, share / level - 1)));
  let [low, high] = [EASY_LOAD, load.reduce((a, b) => Math.max(a, b), 1)];
  for (let halving = 0; halving < 10; halving++) {
    const level = (low + high) / 2;
    if (totalOf(paddingAt(level)) > spare) low = level;
    else high = level;
  }
  return paddingAt(high);
}

/** Whole sites that add up as the fractions do, along each row. */
export function roundedPadding(padding: Float64Array, floor: Floor, { x, y }: Centres): Int32Array {
  const band = (cell: number): number => Math.floor(y[cell] / floor.rowPitchDbu);
  const whole = new Int32Array(padding.length);
  if (totalOf(padding) < 1) return whole;
  let owed = 0;
  for (const cell of range(padding.length).sort((a, b) => band(a) - band(b) || x[a] - x[b])) {
    owed += padding[cell];
    whole[cell] = Math.floor(owed);
    owed -= whole[cell];
  }
  return whole;
}

/** The share of the tracks over each cell that is taken, in the fuller direction. */
function trackLoadAt(circuit: Circuit, floor: Floor, centres: Centres): Float64Array {
  const { graph, spread, tracks } = circuit;
  const { nets, netStart, width } = graph;
  const [across, up] = [new DensityMap(floor), new DensityMap(floor)];
  for (let net = 0; net < nets; net++) {
    const pins = netStart[net + 1] - netStart[net];
    if (pins < 2) continue;
    const box = boxAround(graph, net, centres);
    across.add(box, spread[net] * (box.x2 - box.x1));
    up.add(box, spread[net] * (box.y2 - box.y1) + PIN_ROWS * pins * floor.rowPitchDbu);
  }
  const [acrossAt, upAt] = [across.at(centres), up.at(centres)];
  return upAt.map((density, cell) => {
    const blocked = tracks.blockedVertical[cell] / (width[cell] * floor.siteDbu);
    return Math.max((density + blocked) / tracks.verticalPerDbu, acrossAt[cell] / tracks.horizontalPerDbu);
  });
}

/** Wire length per unit of area, in tiles. A box is marked at its four corners, and running sums then fill it. */
class DensityMap {
  private readonly columns: number;
  private readonly rows: number;
  private readonly tileWidth: number;
  private readonly tileHeight: number;
  private readonly corners: Float64Array;

  constructor(floor: Floor) {
    this.columns = Math.ceil(widthOf(floor) / (TILE_ROWS * floor.rowPitchDbu));
    this.rows = Math.ceil(floor.rows / TILE_ROWS);
    this.tileWidth = widthOf(floor) / this.columns;
    this.tileHeight = heightOf(floor) / this.rows;
    this.corners = new Float64Array((this.columns + 1) * (this.rows + 1));
  }

  add({ x1, y1, x2, y2 }: Rect, length: number): void {
    const left = this.column(x1);
    const right = this.column(x2) + 1;
    const bottom = this.row(y1);
    const top = this.row(y2) + 1;
    const density = length / ((right - left) * this.tileWidth * (top - bottom) * this.tileHeight);
    const stride = this.columns + 1;
    this.corners[bottom * stride + left] += density;
    this.corners[bottom * stride + right] -= density;
    this.corners[top * stride + left] -= density;
    this.corners[top * stride + right] += density;
  }

  at({ x, y }: Centres): Float64Array {
    const density = this.corners.slice();
    const stride = this.columns + 1;
    for (let tile = 0; tile < density.length; tile++) if (tile % stride > 0) density[tile] += density[tile - 1];
    for (let tile = stride; tile < density.length; tile++) density[tile] += density[tile - stride];
    return x.map((_, cell) => density[this.row(y[cell]) * stride + this.column(x[cell])]);
  }

  private column(x: number): number {
    return Math.max(0, Math.min(this.columns - 1, Math.floor(x / this.tileWidth)));
  }

  private row(y: number): number {
    return Math.max(0, Math.min(this.rows - 1, Math.floor(y / this.tileHeight)));
  }
}
