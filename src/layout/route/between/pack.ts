/**
 * Makes room for feedthroughs. One takes a free column over a cell if there is one near enough, and else a site of
 * its own between the cells. The fullest row sets the width, so there "near enough" may be any distance.
 */
import { minBy, sumBy } from '../../../support/collections.ts';
import { footprintFor, type RowCell, type Station } from './stations.ts';

export interface RowContents {
  /** From left to right. */
  readonly cells: readonly RowCell[];
  /** The feedthroughs and ties, in the columns where they are wanted. */
  readonly crossings: readonly Station[];
}

/** A free column over a cell. */
interface Perch {
  readonly cell: RowCell;
  readonly column: number;
  readonly x: number;
}

const NEAR_COLUMNS = 4;

export function sitesOf(cells: readonly RowCell[]): number {
  return sumBy(cells, (cell) => footprintFor(cell).sites);
}

export function freeColumnsOf(cells: readonly RowCell[]): number {
  return sumBy(cells, (cell) => footprintFor(cell).freeColumns.length);
}

/** Moves the cells and the crossings from a row of `placedSites` to their places in one of `sites`, which they must fit. */
export function packRow(row: RowContents, placedSites: number, sites: number, columnsPerSite: number): void {
  const perches = perchAtLeast(row, row.crossings.length - (sites - sitesOf(row.cells)), columnsPerSite);
  const cells = row.cells.map((cell) => {
    const width = footprintFor(cell).sites;
    return { width, middle: cell.site + width / 2, site: 0 };
  });
  const crossings = row.crossings.map(({ xLow }) => ({ width: 1, middle: xLow / columnsPerSite, site: 0 }));
  const items = [...cells, ...crossings.filter((_, i) => !perches.has(i))].sort((a, b) => a.middle - b.middle);
  spreadInOrder(items, sites / placedSites, sites);
  row.cells.forEach((cell, i) => (cell.site = cells[i].site));
  row.crossings.forEach((station, i) => {
    const perch = perches.get(i);
    station.xLow = station.xHigh = (perch?.cell ?? crossings[i]).site * columnsPerSite + (perch?.column ?? 0);
  });
}

/** The nearest pairs go first, and beyond a short distance only as many as are needed. */
function perchAtLeast({ cells, crossings }: RowContents, needed: number, columnsPerSite: number): Map<number, Perch> {
  const free = cells.flatMap((cell) =>
    footprintFor(cell).freeColumns.map((column) => ({ cell, column, x: cell.site * columnsPerSite + column })),
  );
  const perches = new Map<number, Perch>();
  for (let limit = 1; free.length > 0 && (limit <= NEAR_COLUMNS || perches.size < needed); limit *= 2) {
    for (const [crossing, { xLow }] of crossings.entries()) {
      if (perches.has(crossing) || (limit > NEAR_COLUMNS && perches.size >= needed)) continue;
      const nearest = minBy(free, ({ x }) => Math.abs(x - xLow));
      if (!nearest || Math.abs(nearest.x - xLow) > limit) continue;
      perches.set(crossing, nearest);
      free.splice(free.indexOf(nearest), 1);
    }
  }
  return perches;
}

/** Neighbours that move as one, and the sum of the shifts that they want. */
interface Pool {
  count: number;
  sum: number;
}

function meanOf({ count, sum }: Pool): number {
  return sum / count;
}

/** Gives each item the site that minimises the squared moves, by pooling neighbours that would overlap. */
function spreadInOrder(
  items: readonly { width: number; middle: number; site: number }[],
  scale: number,
  width: number,
): void {
  const slack = width - sumBy(items, (item) => item.width);
  const pools: Pool[] = [];
  let packed = 0;
  for (const item of items) {
    item.site = packed;
    const pool = { count: 1, sum: item.middle * scale - item.width / 2 - packed };
    while (pools.length > 0 && meanOf(pools[pools.length - 1]) > meanOf(pool)) {
      const last = pools.pop()!;
      pool.count += last.count;
      pool.sum += last.sum;
    }
    pools.push(pool);
    packed += item.width;
  }
  let next = 0;
  for (const pool of pools) {
    const shift = Math.min(Math.max(Math.round(meanOf(pool)), 0), slack);
    for (const item of items.slice(next, next + pool.count)) item.site += shift;
    next += pool.count;
  }
}
