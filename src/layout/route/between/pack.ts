/**
 * Makes room for feedthroughs. One takes a free column over a cell, or a site of its own between the cells. The rows are
 * all as long as the fullest, and are made longer still for as long as that costs less than the detours to far columns.
 */
import { maxOf, minBy, sumBy } from '../../../support/collections.ts';
import { footprintFor, type RowCell, type Station } from './stations.ts';

export interface RowContents {
  /** From left to right. */
  readonly cells: readonly RowCell[];
  /** The feedthroughs and ties, in the columns where they are wanted. */
  readonly crossings: readonly Station[];
}

/** A free column over a cell, for a crossing that is wanted this many columns away. */
interface Perch {
  readonly crossing: Station;
  readonly cell: RowCell;
  readonly column: number;
  readonly distance: number;
}

/** A free column this near is taken even where a site is to be had. */
const NEAR_COLUMNS = 4;
/** One more site in a row costs as much as a feedthrough that lies this many columns out of its way. */
const SITE_COLUMNS = 12;

/** Moves the cells and the crossings from rows of `placedSites` to their places in rows of the length that it returns. */
export function packRows(
  rows: readonly RowContents[],
  placedSites: number,
  leastSites: number,
  columnsPerSite: number,
): number {
  const offers = rows.map((row) => ({
    row,
    perches: perchesOf(row, columnsPerSite),
    unperchedSites: sumBy(row.cells, (cell) => footprintFor(cell).sites) + row.crossings.length,
  }));
  const savedByOneMore = (sites: number): number =>
    sumBy(offers, ({ perches, unperchedSites }) => perches[unperchedSites - sites - 1]?.distance ?? 0);
  let sites = maxOf(offers, ({ perches, unperchedSites }) => unperchedSites - perches.length, leastSites);
  while (savedByOneMore(sites) > SITE_COLUMNS * rows.length) sites++;
  for (const { row, perches, unperchedSites } of offers) {
    const taken = perches.filter(({ distance }, rank) => rank < unperchedSites - sites || distance <= NEAR_COLUMNS);
    packRow(row, taken, sites / placedSites, sites, columnsPerSite);
  }
  return sites;
}

/** As many as there are crossings and free columns for, the nearest first. */
function perchesOf({ cells, crossings }: RowContents, columnsPerSite: number): Perch[] {
  const free = cells.flatMap((cell) =>
    footprintFor(cell).freeColumns.map((column) => ({ cell, column, x: cell.site * columnsPerSite + column })),
  );
  const perches: Perch[] = [];
  const waiting = new Set(crossings);
  for (let limit = 1; free.length > 0 && waiting.size > 0; limit *= 2) {
    for (const crossing of waiting) {
      const nearest = minBy(free, ({ x }) => Math.abs(x - crossing.xLow));
      if (!nearest || Math.abs(nearest.x - crossing.xLow) > limit) continue;
      perches.push({
        crossing,
        cell: nearest.cell,
        column: nearest.column,
        distance: Math.abs(nearest.x - crossing.xLow),
      });
      free.splice(free.indexOf(nearest), 1);
      waiting.delete(crossing);
    }
  }
  return perches.sort((a, b) => a.distance - b.distance);
}

function packRow(
  row: RowContents,
  perches: readonly Perch[],
  scale: number,
  sites: number,
  columnsPerSite: number,
): void {
  const cells = row.cells.map((cell) => {
    const width = footprintFor(cell).sites;
    return { width, middle: cell.site + width / 2, site: 0 };
  });
  const perched = new Set(perches.map(({ crossing }) => crossing));
  const between = row.crossings.filter((crossing) => !perched.has(crossing));
  const gaps = between.map(({ xLow }) => ({ width: 1, middle: xLow / columnsPerSite, site: 0 }));
  spreadInOrder(
    [...cells, ...gaps].sort((a, b) => a.middle - b.middle),
    scale,
    sites,
  );
  row.cells.forEach((cell, i) => (cell.site = cells[i].site));
  between.forEach((crossing, i) => crossing.moveTo(gaps[i].site * columnsPerSite));
  for (const { crossing, cell, column } of perches) crossing.moveTo(cell.site * columnsPerSite + column);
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
