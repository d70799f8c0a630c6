/** Evens out rows until none is overfull. Lengths are in sites. */
import { minBy, range, sumBy } from '../../../support/collections.ts';

export interface Item {
  readonly cell: number;
  readonly centre: number;
  readonly width: number;
}

/** One cell goes to another row, and perhaps a narrower one comes back. */
interface Trade {
  readonly given: Item;
  readonly taken?: Item;
  /** How much shorter the first row gets. */
  readonly amount: number;
}

/** How many of each row's cells, of those nearest the crowded spot, are tried first. */
const NEAR_CELLS = 10;

export function byCentre(a: Item, b: Item): number {
  return a.centre - b.centre;
}

/**
 * Passes each row's excess along to the nearest row with room, keeping rows in order of centres. Returns the row length
 * that all then fit: `leastSites`, unless the cells' widths left no trade to make.
 */
export function balanceRows(rows: Item[][], leastSites: number): number {
  const filled = rows.map((items) => sumBy(items, ({ width }) => width));
  let sites = Math.max(leastSites, Math.ceil(sumBy(filled, (used) => used) / rows.length));

  /** Makes the best trade of up to `limit` sites, and returns its amount: 0 if there is none. */
  const trade = (from: number, to: number, limit: number): number => {
    const found = findTrade(rows[from], rows[to], limit);
    if (!found) return 0;
    rows[from] = replaced(rows[from], found.given, found.taken);
    rows[to] = replaced(rows[to], found.taken, found.given);
    filled[from] -= found.amount;
    filled[to] += found.amount;
    return found.amount;
  };

  /** Trades from row to row, passing over those with nothing to offer. The total excess never grows. */
  const relieve = (full: number, roomy: number): boolean => {
    const step = Math.sign(roomy - full);
    let limit = Math.min(filled[full] - sites, sites - filled[roomy]);
    let from = full;
    for (let to = full + step; to !== roomy; to += step) {
      const amount = trade(from, to, limit);
      if (amount > 0) [from, limit] = [to, amount];
    }
    return trade(from, roomy, limit) > 0;
  };

  const firstOverfull = (): number => filled.findIndex((used) => used > sites);
  for (let full = firstOverfull(); full >= 0; full = firstOverfull()) {
    const roomy = range(rows.length).filter((row) => filled[row] < sites);
    const nearest = minBy(roomy, (row) => Math.abs(row - full))!;
    if (relieve(full, nearest)) continue;
    // Before widening, try a trade with any row that has room, even one that frees more than is needed.
    if (!roomy.some((row) => trade(firstOverfull(), row, sites - filled[row]) > 0)) sites++;
  }
  return sites;
}

function replaced(items: readonly Item[], leaving: Item | undefined, coming: Item | undefined): Item[] {
  const rest = items.filter((item) => item !== leaving);
  if (coming) rest.splice(rest.findLastIndex(({ centre }) => centre <= coming.centre) + 1, 0, coming);
  return rest;
}

function findTrade(from: readonly Item[], to: readonly Item[], limit: number): Trade | undefined {
  const spot = crowdedSpot(from, to);
  const near = (items: readonly Item[]): Item[] => {
    const middle = items.findLastIndex(({ centre }) => centre <= spot);
    return items.slice(Math.max(0, middle - NEAR_CELLS / 2), middle + NEAR_CELLS / 2 + 1);
  };
  return cheapestTrade(near(from), near(to), limit) ?? cheapestTrade(from, to, limit);
}

/** The x at which one row, counted from the left, gains most of its lead over another. */
function crowdedSpot(from: readonly Item[], to: readonly Item[]): number {
  const finalLead = sumBy(from, ({ width }) => width) - sumBy(to, ({ width }) => width);
  let spot = 0;
  for (let i = 0, k = 0, lead = 0, shortfall = 0, greatest = -Infinity; i < from.length || k < to.length;) {
    const isAhead = k === to.length || (i < from.length && from[i].centre <= to[k].centre);
    const { centre, width } = isAhead ? from[i++] : to[k++];
    lead += isAhead ? width : -width;
    shortfall += finalLead / 2 - lead;
    if (shortfall <= greatest) continue;
    greatest = shortfall;
    spot = centre;
  }
  return spot;
}

/** The trade that shifts the most, up to `limit`, for the least disturbance. */
function cheapestTrade(from: readonly Item[], to: readonly Item[], limit: number): Trade | undefined {
  let best: Trade | undefined;
  let least = Infinity;
  const answers = [undefined, ...to];
  for (const given of from) {
    for (const taken of answers) {
      const amount = given.width - (taken?.width ?? 0);
      if (amount <= 0 || amount > limit) continue;
      const cost = (given.width + (taken ? taken.width + Math.abs(given.centre - taken.centre) : 0)) / amount ** 2;
      if (cost < least) [best, least] = [{ given, taken, amount }, cost];
    }
  }
  return best;
}
