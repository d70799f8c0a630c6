/**
 * From overlapping centres to rows and sites, at any fill up to 100%. Cells are dealt to rows strip by strip, so that
 * all rows fill at the same pace; overfull rows then trade cells with their neighbours; and each row is packed with the
 * least squared movement. The rows are widened only where the cells' widths leave no trade to make.
 */
import { range, sumBy } from '../../support/collections.ts';
import { type Centres, type Circuit, type Floor, type Seating, totalOf } from './circuit.ts';
import { K } from './knobs.ts';

/** A row for each cell, given centres that cover the floor evenly. */
export function dealToRows({ cells, width }: Circuit, floor: Floor, { x, y }: Centres): Int32Array {
  const rowOf = new Int32Array(cells);
  const filled = new Float64Array(floor.rows);
  const byX = range(cells).sort((a, b) => x[a] - x[b]);
  const strips = Math.ceil(cells / (floor.rows * K.strip));
  for (let strip = 0; strip < strips; strip++) {
    const members = byX.slice(Math.floor((strip * cells) / strips), Math.floor(((strip + 1) * cells) / strips));
    members.sort((a, b) => y[a] - y[b]);
    const level = (totalOf(filled) + sumBy(members, (cell) => width[cell])) / floor.rows;
    let row = 0;
    let room = level - filled[0];
    for (const cell of members) {
      while (row < floor.rows - 1 && room < width[cell] / 2) room += level - filled[++row];
      rowOf[cell] = row;
      room -= width[cell];
    }
    for (const cell of members) filled[rowOf[cell]] += width[cell];
  }
  return rowOf;
}

/** Seats each cell in or near the given row, with its centre near the given x. */
export function legalize(
  width: Int32Array,
  floor: Floor,
  rowOf: Int32Array,
  xDbu: Float64Array,
): Omit<Seating, 'mirrored'> {
  const x = xDbu.map((centre) => centre / floor.siteDbu);
  const rows = range(floor.rows).map((): number[] => []);
  rowOf.forEach((row, cell) => rows[row].push(cell));
  const sites = balance(rows, width, x, floor.sites);
  const [row, site] = [new Int32Array(width.length), new Int32Array(width.length)];
  rows.forEach((cells, index) => {
    cells.sort((a, b) => x[a] - x[b]);
    const lefts = pack(
      cells.map((cell) => ({ centre: x[cell], width: width[cell] })),
      sites,
    );
    cells.forEach((cell, order) => ([row[cell], site[cell]] = [index, lefts[order]]));
  });
  return { floor: { ...floor, sites }, row, site };
}

/** Passes each row's excess along to the nearest row with room, and returns the row length that all then fit. */
function balance(rows: number[][], width: Int32Array, x: Float64Array, leastSites: number): number {
  const filled = rows.map((cells) => sumBy(cells, (cell) => width[cell]));
  let sites = Math.max(leastSites, Math.ceil(totalOf(width) / rows.length));
  const relieve = (full: number, roomy: number): boolean => {
    const step = Math.sign(roomy - full);
    let amount = Math.min(filled[full] - sites, sites - filled[roomy]);
    for (let row = full; row !== roomy && amount > 0; row += step) {
      // Where the next row has nothing to trade, the roomy one may.
      const to = bestTrade(rows[row], rows[row + step], width, x, amount) ? row + step : roomy;
      const trade = bestTrade(rows[row], rows[to], width, x, amount);
      if (!trade) return false;
      rows[row] = [...rows[row].filter((cell) => cell !== trade.given), ...trade.taken];
      rows[to] = [...rows[to].filter((cell) => !trade.taken.includes(cell)), trade.given];
      amount = trade.amount;
      filled[row] -= amount;
      filled[to] += amount;
      if (to === roomy) break;
    }
    return true;
  };
  for (let full; (full = filled.findIndex((used) => used > sites)) >= 0;) {
    const from = full;
    const roomy = range(rows.length).filter((row) => filled[row] < sites);
    const [nearest] = roomy.sort((a, b) => Math.abs(a - from) - Math.abs(b - from));
    if (!relieve(full, nearest)) sites++;
  }
  return sites;
}

interface Trade {
  readonly given: number;
  /** None or one. */
  readonly taken: readonly number[];
  /** The sites that change rows. */
  readonly amount: number;
}

/** The move or swap that shifts the most sites, up to `limit`, for the least disturbance. */
function bestTrade(from: number[], to: number[], width: Int32Array, x: Float64Array, limit: number): Trade | undefined {
  let best: Trade | undefined;
  let least = Infinity;
  const consider = (given: number, taken: number | undefined): void => {
    const amount = width[given] - (taken === undefined ? 0 : width[taken]);
    if (amount <= 0 || amount > limit) return;
    const cost = (taken === undefined ? width[given] : 2 * width[given] + Math.abs(x[given] - x[taken])) / amount ** 2;
    if (cost < least) [best, least] = [{ given, taken: taken === undefined ? [] : [taken], amount }, cost];
  };
  for (const given of from) {
    consider(given, undefined);
    for (const taken of to) consider(given, taken);
  }
  return best;
}

/** The left ends that keep the items' order and move them least, by pooling neighbours that overlap (Abacus). */
export function pack(items: readonly { centre: number; width: number }[], length: number): number[] {
  const clusters: { count: number; width: number; leftSum: number; left: number }[] = [];
  for (const { centre, width } of items) {
    let cluster = { count: 1, width, leftSum: centre - width / 2, left: 0 };
    for (;;) {
      cluster.left = Math.max(0, Math.min(length - cluster.width, Math.round(cluster.leftSum / cluster.count)));
      const before = clusters.at(-1);
      if (!before || before.left + before.width <= cluster.left) break;
      before.leftSum += cluster.leftSum - cluster.count * before.width;
      before.count += cluster.count;
      before.width += cluster.width;
      cluster = clusters.pop()!;
    }
    clusters.push(cluster);
  }
  const lefts: number[] = [];
  for (const cluster of clusters) {
    for (let left = cluster.left, member = 0; member < cluster.count; member++) {
      lefts.push(left);
      left += items[lefts.length - 1].width;
    }
  }
  return lefts;
}
