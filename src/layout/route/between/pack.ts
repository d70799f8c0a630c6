/**
 * Makes room for feedthroughs. One takes a free column over a cell if there is one near enough, and else a site of
 * its own between the cells. The fullest row sets the width, so there "near enough" may be any distance.
 */
import { maxOf, minBy, sumBy } from '../../../support/collections.ts';
import type { Footprint } from './footprint.ts';

export interface RowContents {
  /** From left to right, each with the site where the placement has it. */
  readonly cells: readonly { readonly footprint: Footprint; readonly site: number }[];
  /** The columns where feedthroughs are wanted. */
  readonly crossings: readonly number[];
}

export interface Packing {
  /** The width of the rows. */
  readonly sites: number;
  readonly rows: readonly PackedRow[];
}

interface PackedRow {
  /** Of each footprint's left end. */
  readonly sites: readonly number[];
  /** Of each feedthrough. */
  readonly columns: readonly number[];
}

/** A feedthrough that lies over a cell. */
interface Perch {
  readonly cell: number;
  readonly column: number;
}

const NEAR_COLUMNS = 4;

/** `placedSites` is the width that the wanted positions refer to, and the result is at least `leastSites` wide. */
export function packRows(
  rows: readonly RowContents[],
  placedSites: number,
  leastSites: number,
  columnsPerSite: number,
): Packing {
  const cellSites = ({ cells }: RowContents): number => sumBy(cells, ({ footprint }) => footprint.sites);
  const leastWidth = (row: RowContents): number =>
    cellSites(row) +
    Math.max(0, row.crossings.length - sumBy(row.cells, ({ footprint }) => footprint.freeColumns.length));
  const sites = maxOf(rows, leastWidth, leastSites);
  const packed = rows.map((row) => {
    const perches = perchAtLeast(row, row.crossings.length - (sites - cellSites(row)), columnsPerSite);
    return packRow(row, perches, sites / placedSites, sites, columnsPerSite);
  });
  return { sites, rows: packed };
}

/** The nearest pairs go first, and beyond a short distance only as many as are needed. */
function perchAtLeast({ cells, crossings }: RowContents, needed: number, columnsPerSite: number): Map<number, Perch> {
  const free = new Set(
    cells.flatMap(({ footprint, site }, cell) =>
      footprint.freeColumns.map((column) => ({ cell, column, x: site * columnsPerSite + column })),
    ),
  );
  const perches = new Map<number, Perch>();
  for (let limit = 1; free.size > 0 && (limit <= NEAR_COLUMNS || perches.size < needed); limit *= 2) {
    for (const [crossing, x] of crossings.entries()) {
      if (perches.has(crossing) || (limit > NEAR_COLUMNS && perches.size >= needed)) continue;
      const nearest = minBy(free, (perch) => Math.abs(perch.x - x));
      if (!nearest || Math.abs(nearest.x - x) > limit) continue;
      perches.set(crossing, nearest);
      free.delete(nearest);
    }
  }
  return perches;
}

function packRow(
  row: RowContents,
  perches: ReadonlyMap<number, Perch>,
  scale: number,
  width: number,
  columnsPerSite: number,
): PackedRow {
  const cells = row.cells.map(({ footprint, site }) => ({
    width: footprint.sites,
    middle: site + footprint.sites / 2,
    site: 0,
  }));
  const crossings = row.crossings.map((x) => ({ width: 1, middle: x / columnsPerSite, site: 0 }));
  const items = [...cells, ...crossings.filter((_, i) => !perches.has(i))].sort((a, b) => a.middle - b.middle);
  spreadInOrder(items, scale, width);
  return {
    sites: cells.map(({ site }) => site),
    columns: crossings.map(({ site }, i) => {
      const perch = perches.get(i);
      return perch ? cells[perch.cell].site * columnsPerSite + perch.column : site * columnsPerSite;
    }),
  };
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
