import { describe, expect, it } from 'vitest';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hlsc } from '../../cli/hlsc.ts';
import { hasSuite, inScratchFolder, suitePath } from '../../judges.ts';
import { chainOf } from '../toys.ts';

const KEPT_PATHS = {
  facet: ['add', 'sub', 'div'],
  diffeq: ['mul', 'mul', 'sub', 'sub'],
  ar: ['mul', 'add', 'add', 'mul', 'add', 'mul', 'add', 'add'],
};

async function estimate(path: string, library: number, ...args: string[]) {
  const { stdout } = await hlsc(
    'estimate',
    path,
    '--modules',
    `libraries/modules/fidias-${library}.json`,
    '--json',
    ...args,
  );
  return JSON.parse(stdout);
}

describe("the thesis's clock rankings, from hlsc estimate --json", () => {
  it.each([
    ['facet', 1, 0.1, [103, 52, 53, 54, 55], 0.24],
    ['facet', 1, 0.3, [52, 53, 54, 55, 56], 0.5],
    ['facet', 1, 0.5, [26, 27, 28, 35, 29], 0.31],
    ['diffeq', 1, 0, [100, 50, 51, 52, 53], 0],
    ['diffeq', 1, 0.3, [100, 50, 51, 52, 53], 0.51],
    ['diffeq', 1, 0.7, [25, 26, 27, 28, 34], 0.18],
    ['ar', 1, 0.1, [100, 50, 51, 52, 53], undefined],
    ['ar', 1, 0.3, [50, 51, 52, 53, 54], undefined],
    ['ar', 2, 0.1, [138, 69, 70, 71, 72], undefined],
    ['ar', 2, 0.3, [69, 70, 71, 72, 73], undefined],
    ['ar', 2, 0.5, [35, 36, 46, 37, 47], undefined],
  ] as const)('%s on library %i at alpha %d', (design, library, alpha, periods, firstCost) =>
    inScratchFolder(async (folder) => {
      writeFileSync(join(folder, 'path.dot'), chainOf(...KEPT_PATHS[design]).text);
      const { candidates } = (await estimate(join(folder, 'path.dot'), library, '--prefer', String(alpha))).clock;
      expect(candidates.map(({ periodNs }: { periodNs: number }) => periodNs)).toEqual(periods);
      if (firstCost !== undefined) expect(Math.abs(candidates[0].cost - firstCost)).toBeLessThan(0.025);
    }),
  );

  it.runIf(hasSuite('suites/express'))(
    "runs the AR filter in the thesis's times on library 2's slower adder",
    async () => {
      for (const [clock, timeNs] of [
        [35, 595],
        [25, 700],
      ]) {
        const args = ['--clock', String(clock), '--prefer', '1', '--units', 'fastadd=0'];
        const { schedule } = await estimate(suitePath('suites/express/arf.dot'), 2, ...args);
        expect(schedule.cycles * clock).toBe(timeNs);
      }
    },
  );
});
