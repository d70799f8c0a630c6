import { describe, expect, it } from 'vitest';
import { caveatsOf } from '../../../src/layout/check/caveats.ts';
import { checkLayout } from '../../../src/layout/check/check.ts';
import { stackOf } from '../../../src/layout/route/choose-stack.ts';
import { route } from '../../../src/layout/route/route.ts';
import { TapPlan } from '../../../src/layout/route/taps.ts';
import { groupBy, minBy, range } from '../../../src/support/collections.ts';
import { Random } from '../../../src/support/random.ts';
import type { Lef } from '../../../src/technology/lef/lef.ts';
import { railMacro, tappedLibrary } from '../../tapped-library.ts';
import { logicMacros, randomNetlist, snakePlacement } from './circuits.ts';

const SITE_DBU = 1600;
const taps = { distanceUm: 20 };
const { lef: tapped } = tappedLibrary({ taps });

function routed(lef: Lef, layers?: number, macros = logicMacros(lef), shape = { cells: 60, locality: 12, tied: 0.04 }) {
  const random = new Random(1);
  const netlist = randomNetlist(macros, shape, random);
  const placement = snakePlacement(netlist, lef, random);
  const layout = route(netlist, { lef }, placement, { layers, effort: 'low' });
  expect(checkLayout(layout, netlist, lef)).toEqual([]);
  const warnings = caveatsOf(layout, lef).map(({ message }) => message);
  return { netlist, placement, layout, warnings };
}

describe('a plan', () => {
  /** Of rows that are full of cells of these widths. A tap takes 2 sites, and there may be 23 between two. */
  function tapSites(...rows: number[][]) {
    const spans = rows.map((widths) => {
      let end = 0;
      return widths.map((sites) => ({ cell: 'WIDE', site: (end += sites) - sites, sites }));
    });
    const { site, sites } = spans[0].at(-1)!;
    return new TapPlan(stackOf(tapped), spans, site + sites).rows.tapsDbu.map((row) => row.map((x) => x / SITE_DBU));
  }
  const ones = (count: number) => range(count).map(() => 1);

  it('has as few taps as reach, and never none', () => {
    expect(tapSites([1])).toEqual([[0]]);
    expect(tapSites(ones(45))).toEqual([[11, 36]]);
    expect(tapSites(ones(46))[0]).toHaveLength(3);
    expect(tapSites([23, 23])).toEqual([[0, 25, 50]]);
  });

  it('gives all rows as many, evenly spaced', () => {
    expect(tapSites([12, 12, 12], ones(36))).toEqual([
      [0, 14, 28, 42],
      [4, 15, 26, 37],
    ]);
  });

  it('refuses a cell that fits between no two', () => {
    expect(() => tapSites([24])).toThrow(/`WIDE`.* too wide/);
  });
});

describe('a layout', () => {
  it.for([2, 3, 4])('has its taps on %i layers, and needs them', (layers) => {
    const { layout, netlist, warnings } = routed(tapped, layers);
    expect(warnings).toEqual([]);
    const own = layout.fillers.filter(({ cell }) => cell === 'STRAP');
    const counts = [...groupBy(own, ({ at }) => at.y).values()].map(({ length }) => length);
    expect(counts).toEqual(layout.rows.map(() => counts[0]));
    const fillers = layout.fillers.filter((filler) => !own.slice(0, 2).includes(filler));
    expect(checkLayout({ ...layout, fillers }, netlist, tapped).join()).toMatch(/too far from a well tap/);
  });

  it('keeps them near when the cells are spread', () => {
    const crowded = [minBy(logicMacros(tapped), ({ width, pins }) => width / (pins.size - 2))!];
    const { layout } = routed(tapped, 3, crowded, { cells: 200, locality: 200, tied: 0 });
    expect(layout.fillers.filter(({ cell }) => cell === 'FILL').length).toBeGreaterThan(100);
  });

  it.for([2, 4])('has taps that are not whole groups of sites, on %i layers', (layers) => {
    const halved = (text: string) => text.replace(/(SITE core\s[^]*?SIZE) 1.6/, '$1 0.8');
    const { lef } = tappedLibrary({ taps }, railMacro('STRAP', 'CORE WELLTAP', 1.5), halved);
    expect([lef.sites[0].width, stackOf(lef, layers).site.width]).toEqual([SITE_DBU / 2, SITE_DBU]);
    routed(lef, layers, undefined, { cells: 30, locality: 8, tied: 0 });
  });

  it("keeps wires off a tap's own metal", () => {
    const stub = 'OBS LAYER metal2 ; RECT 2 3 2.8 17 ; END';
    routed(tappedLibrary({ taps }, railMacro('STRAP', 'CORE WELLTAP', 3, stub)).lef);
  });

  it('fills single sites too where the plainest filler is wide', () => {
    const macros = railMacro('STRAP', 'CORE WELLTAP', 1) + railMacro('FILL_8', 'CORE SPACER', 8);
    const cluttered = (text: string) =>
      text.replace('END FILL\n', 'OBS LAYER metal1 ; RECT 0.4 9 1.2 11 ; END END FILL\n');
    const { layout, warnings } = routed(tappedLibrary({ taps }, macros, cluttered).lef);
    expect(warnings).toEqual([]);
    expect(layout.fillers.map(({ cell }) => cell)).toContain('FILL');
  });

  it('warns of gaps in the wells, and of a distance that is only what the flip-flops need', () => {
    const unfilled = (text: string) => text.replace(/MACRO FILL\n.*?END FILL\n/s, '');
    expect(routed(tappedLibrary({}, undefined, unfilled).lef).warnings).toEqual([
      expect.stringMatching(/19 µm from a well tap/),
      expect.stringMatching(/gaps that no filler fits/),
    ]);
  });
});
