/**
 * Well taps. Each row is cut between its cells, and a tap goes into every cut, so that the cells keep their order and the
 * room between them. All rows get as many taps as the one that needs most, as evenly spaced as their cells allow: they
 * then stay equally long, and what lay in line stays nearly so. No row counts on the taps of another.
 */
import type { Netlist } from '../../gates/netlist.ts';
import { maxOf, minBy, range } from '../../support/collections.ts';
import { fail } from '../../support/diagnostic.ts';
import { macroOf } from '../geometry.ts';
import type { Placement } from '../place/placement.ts';
import type { Stack } from './stack.ts';

export interface TappedPlacement extends Placement {
  /** By row, from left to right: where each tap begins. */
  readonly tapsDbu: readonly (readonly number[])[];
}

/** The sites of a cell, which no tap may part. */
export interface CellSpan {
  readonly cell: string;
  readonly site: number;
  readonly sites: number;
}

/** The most sites from a row's end to a cut, and from one cut to the next. */
interface Reach {
  readonly end: number;
  readonly between: number;
}

/** Where rows of a given length get their taps. In a library without taps, nothing moves. */
export class TapPlan {
  /** By row: the sites that get a tap before them. Several may be equal. */
  private readonly cuts: readonly (readonly number[])[];
  private readonly tapSites: number;

  constructor(
    private readonly stack: Stack,
    rows: readonly (readonly CellSpan[])[],
    private readonly sites: number,
  ) {
    const { lef, site } = stack;
    this.tapSites = Math.ceil((lef.taps?.width ?? 0) / site.width);
    if (!lef.taps) {
      this.cuts = rows.map(() => []);
      return;
    }
    const { distance, width } = lef.taps;
    const sitesIn = (dbu: number): number => Math.max(0, Math.floor(dbu / site.width) - this.tapSites);
    this.cuts = cutRows(rows, sites, { end: sitesIn(distance + width / 2), between: sitesIn(2 * distance) });
  }

  /** By how many sites the taps push what stood on a site to the right. */
  shiftAt(row: number, site: number): number {
    return this.tapSites * (this.cuts[row].findLastIndex((cut) => cut <= site) + 1);
  }

  /** The rows with their taps in. */
  get rows(): Pick<TappedPlacement, 'rowWidthDbu' | 'tapsDbu'> {
    const { width } = this.stack.site;
    return {
      rowWidthDbu: (this.sites + this.tapSites * maxOf(this.cuts, ({ length }) => length)) * width,
      tapsDbu: this.cuts.map((cuts) => cuts.map((cut, before) => (cut + before * this.tapSites) * width)),
    };
  }
}

export function withTaps(stack: Stack, { instances }: Netlist, placement: Placement): TappedPlacement {
  const { width } = stack.site;
  const spans = placement.rows.map((placed) =>
    placed.map(({ instance, xDbu }): CellSpan => {
      const { cell } = instances[instance];
      return { cell, site: xDbu / width, sites: Math.ceil(macroOf(stack.lef, cell).width / width) };
    }),
  );
  const plan = new TapPlan(stack, spans, placement.rowWidthDbu / width);
  const rows = placement.rows.map((placed, row) =>
    placed.map((cell) => ({ ...cell, xDbu: cell.xDbu + plan.shiftAt(row, cell.xDbu / width) * width })),
  );
  return { ...plan.rows, rows, pins: placement.pins };
}

function cutRows(rows: readonly (readonly CellSpan[])[], sites: number, reach: Reach): number[][] {
  const nextCuts = rows.map((spans) => nextCutsOf(spans, sites, reach));
  const fewest = nextCuts.map((nextCut) => fewestCuts(nextCut, sites, reach));
  const count = maxOf(fewest, ({ length }) => length);
  return nextCuts.map((nextCut, row) => {
    const cuts: number[] = [];
    for (let k = 0; k < count; k++) {
      // Any further left, and the cuts that remain would not reach the row's end.
      const first = Math.max(cuts.at(-1) ?? 0, fewest[row].at(count - 1 - k) ?? 0);
      const last = Math.min(sites, k === 0 ? reach.end : cuts[k - 1] + reach.between);
      const choices = range(last - first + 1).map((step) => first + step);
      const even = ((k + 0.5) * sites) / count;
      cuts.push(minBy(choices, (cut) => (nextCut[cut] === cut ? Math.abs(cut - even) : Infinity))!);
    }
    return cuts;
  });
}

/** By site: the first place from there on where the row can be cut. */
function nextCutsOf(spans: readonly CellSpan[], sites: number, reach: Reach): number[] {
  const nextCut = range(sites + 1);
  for (const { cell, site, sites: own } of spans) {
    if (own > reach.between) {
      fail('input', `the cell \`${cell}\`, with the ways to its pins, is too wide to lie between two well taps`, {
        help: 'do without it (`dontUse` in a library descriptor), or give a greater `taps.distanceUm` if the process allows',
      });
    }
    nextCut.fill(site + own, site + 1, site + own);
  }
  return nextCut;
}

/** From right to left, each as far left as it can be. */
function fewestCuts(nextCut: readonly number[], sites: number, reach: Reach): number[] {
  const cuts = [nextCut[Math.max(0, sites - reach.end)]];
  while (cuts.at(-1)! > reach.end) cuts.push(nextCut[Math.max(0, cuts.at(-1)! - reach.between)]);
  return cuts;
}
