import { describe, expect, it } from 'vitest';
import { readDot } from '../../../src/frontend/dot/read.ts';
import { entryOf, maxOf, range, sumBy } from '../../../src/support/collections.ts';
import { Random } from '../../../src/support/random.ts';
import { criticalPaths, dominates, undominated, type Kind, type Path } from '../../../src/synthesis/clock/paths.ts';
import { dataflowOf, type Op } from '../../../src/synthesis/dataflow.ts';
import { operationName } from '../../../src/synthesis/units/classes.ts';
import { randomDot } from '../toys.ts';

const kinds = new Map<number, Kind>();
const kindOf = (delayNs: number) => entryOf(kinds, delayNs, () => ({ delaysNs: [delayNs] }));
const delaysOf = (path: Path) => path.map(({ delaysNs }) => delaysNs[0]).sort((a, b) => b - a);
const stepsOf = (path: Path, periodNs: number) => sumBy(delaysOf(path), (delayNs) => Math.ceil(delayNs / periodNs));

describe('paths that can be critical', () => {
  it.each([
    ['30,30,30 30,30,50,20 30,30,50,30 30,10,30 30,50,70', '70,50,30 50,30,30,30'],
    ['20,100 20,20,50,20 20,20,50,10 20,10,60 20,20,30 20,10,30', '100,20 50,20,20,20'],
  ])("keeps the thesis's paths of %s", (all, kept) => {
    const paths = all.split(' ').map((path) => path.split(',').map(Number).map(kindOf));
    expect(undominated(paths).map(delaysOf).join(' ')).toBe(kept);
  });

  it('gives one path its slowest units and the other its fastest, once like operations cancel', () => {
    const [add, sub] = [{ delaysNs: [20, 30] }, { delaysNs: [25, 40] }];
    expect(dominates([sub], [add])).toBe(false);
    expect(dominates([add, sub], [add])).toBe(true);
    expect(dominates([sub, sub], [add])).toBe(true);
  });

  it('keeps a longest path at every period, as listing all paths shows', () => {
    for (const seed of range(60)) {
      const random = new Random(seed);
      const labels = range(4).map(() => `t${5 + random.below(90)}`);
      const { ops } = dataflowOf(readDot(randomDot(random, 14, labels)));
      const kindOfOp = (op: Op) => kindOf(Number(operationName(op.node).slice(1)));
      const pathsTo = (op: Op): Path[] =>
        [[], ...op.inputs.flatMap(({ from }) => pathsTo(from))].map((path) => [...path, kindOfOp(op)]);
      const [all, kept] = [ops.flatMap(pathsTo), criticalPaths(ops, kindOfOp)];
      const longest = (paths: Path[]) => range(100).map((period) => maxOf(paths, (path) => stepsOf(path, period + 1)));
      expect(longest(kept)).toEqual(longest(all));
      expect(kept.length).toBeLessThan(all.length / 2);
    }
  });

  it('gives a large block its slowest path alone', () => {
    const { ops } = dataflowOf(readDot(randomDot(new Random(1), 2000, ['t7', 't11', 't40'])));
    const delayOf = (op: Op) => Number(operationName(op.node).slice(1));
    const finishes: number[] = [];
    for (const op of ops) finishes[op.id] = delayOf(op) + maxOf(op.inputs, ({ from }) => finishes[from.id]);
    const paths = criticalPaths(ops, (op) => kindOf(delayOf(op)));
    expect(paths.map((path) => stepsOf(path, 1))).toEqual([Math.max(...finishes)]);
  });
});
