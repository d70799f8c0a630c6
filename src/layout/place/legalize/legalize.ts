/**
 * From overlapping centres to rows and sites, at any fill up to 100%. Cells are dealt to rows strip by strip, so that
 * all rows fill at the same pace; overfull rows then trade cells with their neighbours; and each row is packed with the
 * least squared movement. The rows are widened only where the cells' widths leave no trade to make.
 */
import { range, sumBy } from '../../../support/collections.ts';
import { type Centres, type Floor, type Seating, totalOf } from '../circuit.ts';
import { balanceRows, byCentre, type Item } from './balance.ts';

/** How many cells a strip gives each row: enough to even out their widths. */
const CELLS_PER_STRIP_ROW = 5;

/** A row for each cell, given centres that cover the floor evenly. */
export function dealToRows(width: Int32Array, floor: Floor, { x, y }: Centres): Int32Array {
  const cells = width.length;
  const rowOf = new Int32Array(cells);
  const filled = new Float64Array(floor.rows);
  const byX = range(cells).sort((a, b) => x[a] - x[b]);
  const strips = Math.ceil(cells / (floor.rows * CELLS_PER_STRIP_ROW));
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
  const rows = range(floor.rows).map((): Item[] => []);
  rowOf.forEach((row, cell) => rows[row].push({ cell, centre: xDbu[cell] / floor.siteDbu, width: width[cell] }));
  for (const items of rows) items.sort(byCentre);
  const sites = balanceRows(rows, floor.sites);
  const [row, site] = [new Int32Array(width.length), new Int32Array(width.length)];
  rows.forEach((items, index) => {
    const lefts = pack(items, sites);
    items.forEach(({ cell }, order) => {
      row[cell] = index;
      site[cell] = lefts[order];
    });
  });
  return { floor: { rows: floor.rows, sites, siteDbu: floor.siteDbu, rowPitchDbu: floor.rowPitchDbu }, row, site };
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
