import { expect, test } from 'vitest';
import { LayerShapes } from '../../../src/layout/check/layer-shapes.ts';
import { unionArea, unionPerimeter } from '../../../src/layout/check/regions.ts';
import { checkMetal } from '../../../src/layout/check/rules.ts';
import { range } from '../../../src/support/collections.ts';
import type { Rect } from '../../../src/support/geometry.ts';
import { Random } from '../../../src/support/random.ts';
import { hasTools } from '../../judges.ts';
import { askKlayout } from '../klayout.ts';
import { toyLef } from '../toy-chip.ts';

const layer = { ...toyLef.routingLayers[1], wideSpacings: [] };

const JUDGE = `
def judge(rects):
    metal = pya.Region([pya.Polygon(pya.Box(r['x1'], r['y1'], r['x2'], r['y2'])) for r in rects]).merged()
    return {'spacing': not metal.space_check(${layer.spacing}).is_empty(),
            'width': not metal.width_check(${layer.minWidth}).is_empty(),
            'area': not metal.with_area(0, ${layer.minArea}, False).is_empty(),
            'size': [metal.area(), metal.perimeter()]}
print(json.dumps([judge(rects) for rects in json.load(open('cases.json'))]))`;

function randomRect(random: Random): Rect {
  const [x1, y1] = [100 * random.below(10), 100 * random.below(10)];
  const side = () => 100 * (random.chance(0.1) ? 1 + random.below(3) : 4 + random.below(5));
  return { x1, y1, x2: x1 + side(), y2: y1 + side() };
}

function judge(rects: Rect[]) {
  const shapes = new LayerShapes({ x1: 0, y1: 0, x2: 2000, y2: 2000 });
  for (const rect of rects) shapes.add(rect, 'drawn', 0);
  const faults = new Set<string>();
  checkMetal(layer, shapes, (fault) => faults.add(fault));
  const [spacing, width, area] = ['spacing', 'width', 'area'].map((rule) => faults.has(`m2 ${rule}`));
  return { spacing, width, area, size: [unionArea(rects), unionPerimeter(rects)] };
}

test.runIf(hasTools('klayout'))('random clumps of metal get the verdicts that KLayout gives', async () => {
  const random = new Random(1);
  const cases = range(1500).map(() => range(2 + random.below(4)).map(() => randomRect(random)));
  const expected = await askKlayout(JUDGE, { 'cases.json': JSON.stringify(cases) });
  const differing = cases
    .map((rects, index) => ({ rects, ours: judge(rects), theirs: expected[index] }))
    .filter(({ ours, theirs }) => JSON.stringify(ours) !== JSON.stringify(theirs));
  expect(differing).toEqual([]);
});
