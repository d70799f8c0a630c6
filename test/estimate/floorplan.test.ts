import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { priceRtl } from '../../src/estimate/estimate.ts';
import { floorplanOf } from '../../src/estimate/floorplan/floorplan.ts';
import { bundledLength, slice } from '../../src/estimate/floorplan/slice.ts';
import { sampleAt } from '../../src/flow/calibration/samples.ts';
import { synthesize } from '../../src/flow/high-level/synthesize.ts';
import { drawFloorplan } from '../../src/report/floorplan.ts';
import { range, sumBy } from '../../src/support/collections.ts';
import { Random } from '../../src/support/random.ts';
import { areaOf, contains } from '../../src/support/rectangles.ts';
import { hlsc } from '../cli/hlsc.ts';
import { libraryNamed } from '../libraries.ts';

const DIE = { x1: 0, y1: 0, x2: 4000, y2: 4000 };

function graphOf(areasUm2: number[], links: number[][]) {
  return {
    blocks: areasUm2.map((cellAreaUm2) => ({ name: '', part: 'units' as const, cellAreaUm2, wireLengthUm: 0 })),
    bundles: links.map((blocks) => ({ blocks, wires: 1, atPort: false })),
  };
}

describe('slicing', () => {
  it('comes near the best plan of a scrambled mesh, whose 24 links are then one block long', () => {
    const at = (x: number, y: number) => (7 * (4 * y + x) + 3) % 16;
    const links = range(4).flatMap((line) =>
      range(3).flatMap((step) => [
        [at(step, line), at(step + 1, line)],
        [at(line, step), at(line, step + 1)],
      ]),
    );
    const graph = graphOf(new Array(16).fill(1), links);
    // Two random blocks of the sixteen lie 2.67 apart on average.
    expect(bundledLength(graph, slice(graph, DIE)) / (24 * 1000)).toBeLessThan(1.5);
  });

  it('tiles the die in proportion to the areas', () => {
    const random = new Random(1);
    for (const count of [1, 2, 3, 5, 9, 40]) {
      const areas = range(count).map(() => 1 + random.below(10) ** 2);
      const links = range(2 * count).map(() => [...new Set(range(3).map(() => random.below(count)))]);
      const boxes = slice(graphOf(areas, links), DIE);
      expect(sumBy(boxes, areaOf)).toBe(areaOf(DIE));
      boxes.forEach((box, block) => {
        expect(contains(DIE, box)).toBe(true);
        expect(areaOf(box) / areaOf(DIE)).toBeCloseTo(areas[block] / sumBy(areas, (area) => area), 2);
        const overlaps = boxes.filter(({ x1, y1, x2, y2 }) => x1 < box.x2 && box.x1 < x2 && y1 < box.y2 && box.y1 < y2);
        expect(overlaps).toEqual([box]);
      });
    }
  });
});

describe('a floorplan', () => {
  it("has every unit, the controller and the estimate's die and wire, and keeps names as text", async () => {
    const library = libraryNamed('generic');
    const { file, options } = sampleAt(5);
    const { rtl } = await synthesize([file], library, options);
    const priced = priceRtl(rtl, { library, sizing: { areaPerPeriod: 0.3 } });
    const plan = floorplanOf(priced, rtl, 2);
    expect(plan.blocks.map(({ name }) => name)).toEqual(expect.arrayContaining(['controller', 'mul0', 'alu0']));
    expect(areaOf(plan.die) / 1e6 / priced.figures.areaUm2).toBeCloseTo(1, 3);
    expect(plan.die.y2 / plan.die.x2).toBeCloseTo(2, 3);
    const tiles = plan.congestion.flat();
    const tracksUm = priced.model.tracksPerUm * priced.figures.areaUm2;
    expect((2 * tracksUm * sumBy(tiles, (share) => share)) / tiles.length / priced.figures.wireLengthUm).toBeCloseTo(
      1,
      1,
    );
    const blocks = plan.blocks.map((block) => ({ ...block, name: '<b>&' }));
    expect(drawFloorplan({ ...plan, blocks }, '</svg>')).not.toMatch(/<b>|<\/svg>[^\n]/);
  });

  it('is the only file that `estimate` then writes, even for a design of no cells', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'hlsc-'));
    const wire = join(folder, 'wire.vhd');
    writeFileSync(wire, 'entity w is port (a : in bit; y : out bit); end; architecture r of w is begin y <= a; end;');
    for (const args of [['examples/gcd.vhd'], [wire, '--timing', 'exact']]) {
      expect((await hlsc('estimate', ...args, '--floorplan', join(folder, 'plan.svg'))).code).toBe(0);
      expect(readFileSync(join(folder, 'plan.svg'), 'utf8')).not.toMatch(/NaN|Infinity/);
    }
    expect(readdirSync(folder).sort()).toEqual(['plan.svg', 'wire.vhd']);
  });
});
