import { describe, expect, it } from 'vitest';
import { range } from '../../../../src/support/collections.ts';
import { Random } from '../../../../src/support/random.ts';
import {
  depthBehind,
  frontOf,
  hypervolumeOf,
  kneeOf,
  spacedOut,
  thinned,
  worstCornerOf,
} from '../../../../src/synthesis/search/pareto/front.ts';

const point = (areaUm2: number, timeNs: number) => ({ areaUm2, timeNs });
const curve = (count: number) => range(count).map((index) => point(100 * 1.02 ** index, 1 + 50 * 0.9 ** index));

describe('a front', () => {
  it('has just the points that comparing all pairs leaves', () => {
    const random = new Random(1);
    for (const count of range(40)) {
      const points = range(count).map(() => point(1 + random.below(12), 1 + random.below(12)));
      const unbeaten = points.filter((own, index) =>
        points.every((other, at) => {
          const isEqual = other.areaUm2 === own.areaUm2 && other.timeNs === own.timeNs;
          return isEqual ? at >= index : other.areaUm2 > own.areaUm2 || other.timeNs > own.timeNs;
        }),
      );
      expect(frontOf(points)).toEqual(unbeaten.sort((a, b) => a.areaUm2 - b.areaUm2));
    }
  });

  it('tells how far a point is behind it or beyond it', () => {
    const front = [point(1, 8), point(4, 2)];
    expect(depthBehind(front, point(8, 6))).toBeCloseTo(Math.log(2));
    expect(depthBehind(front, point(2, 4))).toBeCloseTo(-Math.log(2));
    expect(depthBehind(front, point(4, 2))).toBe(0);
  });

  it('has the hypervolume of its staircase, and none beyond the corner', () => {
    const front = [point(1, 4), point(2, 2), point(4, 1), point(16, 0.5)];
    expect(hypervolumeOf(front, point(8, 8))).toBeCloseTo(6 * Math.log(2) ** 2);
  });

  it('is sampled at its knee first, and then at its ends', () => {
    const front = curve(80);
    expect(spacedOut(front, 1)).toEqual([kneeOf(front)]);
    expect(spacedOut(front, 5)).toEqual(expect.arrayContaining([0, kneeOf(front), 79]));
    expect(spacedOut(front, 500)).toEqual(range(80));
  });

  it('loses little by thinning, and never an end or a point that is needed', () => {
    const front = curve(120);
    const kept = thinned(front, new Set([front[110]]));
    expect(kept.length).toBeLessThan(70);
    expect(kept).toEqual(expect.arrayContaining([front[0], front[110], front[119]]));
    const worst = worstCornerOf(front);
    expect(hypervolumeOf(kept, worst) / hypervolumeOf(front, worst)).toBeGreaterThan(0.99);
  });
});
