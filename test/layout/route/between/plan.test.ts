import { expect, it } from 'vitest';
import { place } from '../../../../src/layout/place/place.ts';
import { Density } from '../../../../src/layout/route/between/density.ts';
import { planChannels, type ChannelPlan } from '../../../../src/layout/route/between/plan.ts';
import { packRows } from '../../../../src/layout/route/between/pack.ts';
import { Link, Station, type RowCell } from '../../../../src/layout/route/between/stations.ts';
import { stackOf } from '../../../../src/layout/route/choose-stack.ts';
import { placementFor } from '../../../../src/layout/route/wishes.ts';
import { groupBy, maxOf, range, sumBy } from '../../../../src/support/collections.ts';
import { Random } from '../../../../src/support/random.ts';
import { libraryNamed } from '../../../libraries.ts';
import { logicMacros, randomNetlist } from '../circuits.ts';

/** The most spans that share a column. */
function peakOf(spans: readonly number[][]) {
  return maxOf(spans, ([x]) => spans.filter(([left, right]) => left <= x && x <= right).length);
}

function tracksOf({ segments }: ChannelPlan) {
  return sumBy(
    groupBy(segments, ({ channel }) => channel),
    ([channel, own]) => {
      const columns = own.map(({ stations }) => stations.map((station) => station.columnIn(channel)));
      return peakOf(columns.map((xs) => [Math.min(...xs), Math.max(...xs)]));
    },
  );
}

it('levels the channels, and keeps every cell in its row and every feedthrough in use on both sides', () => {
  const library = libraryNamed('generic');
  const netlist = randomNetlist(logicMacros(library.lef), { cells: 250, locality: 30 }, new Random(1));
  const placement = place(netlist, library, { ...placementFor(netlist, library, { layers: 2 }), effort: 'low' });
  const [plain, levelled] = [0, 20].map((sweeps) =>
    planChannels(stackOf(library.lef, 2), netlist, placement, { sweeps }),
  );
  expect(tracksOf(levelled)).toBeLessThan(0.96 * tracksOf(plain));
  expect(levelled.placement.rowWidthDbu).toBe(plain.placement.rowWidthDbu);

  const members = ({ rows }: typeof placement) => rows.map((row) => new Set(row.map(({ instance }) => instance)));
  expect(members(levelled.placement)).toEqual(members(placement));
  const met = levelled.segments.flatMap(({ stations }) => stations).filter(({ kind }) => kind === 'feedthrough');
  expect(met.length).toBeGreaterThan(20);
  expect(met.length).toBe(2 * new Set(met).size);
});

it('keeps the weight of a channel as a recount finds it, however its links move', () => {
  const random = new Random(2);
  const station = () => new Station('pin', random.below(40), 0, 0);
  const links = range(12).map(() => new Link(station(), station(), 0));
  const density = new Density(1, 40, links.length, 2);
  for (const link of links) density.add(link);
  for (let move = 0; move < 200; move++) {
    const link = random.pick(links);
    link.reattach(link.to, station());
    density.follow(link);
    const passing = (x: number) => links.filter(({ from, to }) => from.xLow <= x !== to.xLow <= x).length;
    expect(density.weightOf(0)).toBe(sumBy(range(40), (x) => 2 ** (1 + passing(x))));
  }
});

it('gives feedthroughs sites of their own where the free columns lie far away, and only there', () => {
  const pack = (wantedAt: number) => {
    const cells = [0, 8].map((free, i): RowCell => {
      const footprint = { sites: 100, sitesBefore: 0, freeColumns: range(free).map((x) => 90 + x), pins: new Map() };
      return { instance: i, row: 0, footprints: [footprint], mirrored: false, site: 100 * i };
    });
    const crossings = range(5).map((i) => new Station('feedthrough', wantedAt + i, 0, 1));
    return [packRows([{ cells, crossings }], 200, 200, 1), crossings.map(({ xLow }) => xLow)];
  };
  expect(pack(192)).toEqual([200, [192, 193, 194, 195, 196]]);
  expect(pack(98)).toEqual([205, [100, 101, 102, 103, 104]]);
});
