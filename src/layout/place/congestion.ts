/**
 * Gives the rows' spare sites to the cells where wires are densest. Wire density is estimated as in RUDY (Spindler and
 * Johannes, 2007): each net's length is spread evenly over its box.
 */
import { range } from '../../support/collections.ts';
import { type Centres, type Circuit, type Floor, heightOf, totalOf, widthOf } from './circuit.ts';
import { K } from './knobs.ts';

/** How many sites of padding each cell should get, as fractions. */
export function paddingFor(circuit: Circuit, floor: Floor, centres: Centres): Float64Array {
  const { width } = circuit;
  const density = wireDensityAt(circuit, floor, centres);
  if (K.log) {
    const d = density.toSorted();
    globalThis.console.log([0.1, 0.5, 0.9, 0.99].map((q) => (1000 * d[(q * d.length) | 0]).toFixed(2)).join(' '));
  }
  const spare = K.share * (floor.rows * floor.sites - totalOf(width));
  // Growing a cell by density / level brings the wires over it down to that level. Find the lowest affordable level.
  const paddingAt = (level: number): Float64Array =>
    density.map((value, cell) => width[cell] * Math.min(K.most, Math.max(0, value / level - 1)));
  let [low, high] = [0, density.reduce((a, b) => Math.max(a, b), Number.MIN_VALUE)];
  for (let halving = 0; halving < 16; halving++) {
    const level = (low + high) / 2;
    if (totalOf(paddingAt(level)) > spare) low = level;
    else high = level;
  }
  return paddingAt(high);
}

/** Whole sites that add up as the fractions do, along each row of tiles. */
export function roundedPadding(padding: Float64Array, floor: Floor, { x, y }: Centres): Int32Array {
  const band = (cell: number): number => Math.floor(y[cell] / floor.rowPitchDbu);
  const whole = new Int32Array(padding.length);
  let owed = 0;
  for (const cell of range(padding.length).sort((a, b) => band(a) - band(b) || x[a] - x[b])) {
    owed += padding[cell];
    owed -= whole[cell] = Math.floor(owed);
  }
  return whole;
}

/** The length of wire per unit of area around each cell. */
function wireDensityAt({ nets, netStart, pinCell, spread }: Circuit, floor: Floor, { x, y }: Centres): Float64Array {
  const tile = K.tile * floor.rowPitchDbu;
  const [columns, rows] = [widthOf(floor), heightOf(floor)].map((length) => Math.max(1, Math.round(length / tile)));
  const [tileWidth, tileHeight] = [widthOf(floor) / columns, heightOf(floor) / rows];
  const column = (at: number): number => Math.max(0, Math.min(columns - 1, Math.floor(at / tileWidth)));
  const row = (at: number): number => Math.max(0, Math.min(rows - 1, Math.floor(at / tileHeight)));
  // Each box is marked at its four corners, and running sums then fill it.
  const stride = columns + 1;
  const density = new Float64Array(stride * (rows + 1));
  for (let net = 0; net < nets; net++) {
    const cells = pinCell.subarray(netStart[net], netStart[net + 1]);
    if (cells.length < 2) continue;
    let [x1, x2, y1, y2] = [Infinity, -Infinity, Infinity, -Infinity];
    for (const cell of cells) {
      [x1, x2] = [Math.min(x1, x[cell]), Math.max(x2, x[cell])];
      [y1, y2] = [Math.min(y1, y[cell]), Math.max(y2, y[cell])];
    }
    const [left, right, bottom, top] = [column(x1), column(x2) + 1, row(y1), row(y2) + 1];
    const length = spread[net] * (x2 - x1 + y2 - y1) + K.pin * cells.length * floor.rowPitchDbu;
    const share = length / ((right - left) * tileWidth * (top - bottom) * tileHeight);
    density[bottom * stride + left] += share;
    density[bottom * stride + right] -= share;
    density[top * stride + left] -= share;
    density[top * stride + right] += share;
  }
  for (let at = 1; at < density.length; at++) if (at % stride > 0) density[at] += density[at - 1];
  for (let at = stride; at < density.length; at++) density[at] += density[at - stride];
  return x.map((_, cell) => density[row(y[cell]) * stride + column(x[cell])]);
}
