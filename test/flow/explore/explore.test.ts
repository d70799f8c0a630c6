import { beforeAll, describe, expect, it } from 'vitest';
import { readSource } from '../../../src/cli/files.ts';
import { explore } from '../../../src/flow/explore/explore.ts';
import { explorationSchema, type Exploration } from '../../../src/flow/explore/result.ts';
import type { ExploreOptions } from '../../../src/flow/explore/surveyor.ts';
import type { SourceFile } from '../../../src/support/source.ts';
import { frontOf } from '../../../src/synthesis/search/pareto/front.ts';
import { libraryNamed } from '../../libraries.ts';
import { chainOf } from '../../synthesis/toys.ts';
import { exhaustiveFront, hypervolumeShare, SMALL_DESIGNS } from './exhaustive.ts';
import { faultsOfPoint, plainGain } from './judge.ts';

const library = libraryNamed('generic');
const example = (name: string) => readSource(`examples/${name}.vhd`);
const explored = async (file: SourceFile, options?: ExploreOptions) =>
  (await explore([file], library, options)).exploration;
const everyPoint = ({ front, dominated }: Exploration) => [...front, ...dominated];

describe('a default exploration of the clocked FIR filter', () => {
  let exploration: Exploration;
  beforeAll(async () => void (exploration = await explored(example('fir_rtl'))));

  it('weighs hundreds of designs, and finds a wide front that none of them beats', () => {
    const { evaluated, front } = explorationSchema.parse(exploration);
    expect(evaluated).toBeGreaterThanOrEqual(300);
    expect(new Set(everyPoint(exploration).map(({ args }) => args.join())).size).toBe(evaluated);
    expect(front.length).toBeGreaterThanOrEqual(8);
    expect(front.at(-1)!.areaUm2 / front[0].areaUm2).toBeGreaterThanOrEqual(2.5);
    expect(frontOf(everyPoint(exploration))).toEqual(expect.arrayContaining(exploration.front));
  });

  it('tries every kind of decision', () => {
    const tried = everyPoint(exploration)
      .flatMap(({ args }) => args)
      .join(' ');
    for (const word of ['--pipeline', 'microcode', 'bus', 'loop', 'prefix', 'tree']) expect(tried).toContain(word);
  });

  it('gives args that rebuild each point, as hardware that matches the source', async () => {
    expect(exploration.reference!.args.join(' ')).toContain('--timing exact');
    for (const point of [...exploration.front, exploration.reference!])
      expect(await faultsOfPoint(exploration, point, 30)).toEqual([]);
    for (const point of exploration.dominated.filter((_, index) => index % 40 === 0))
      expect(await faultsOfPoint(exploration, point)).toEqual([]);
  });

  it('is not beaten by a plain build', async () => {
    for (const alpha of [0.1, 0.5, 0.9]) expect(await plainGain(exploration, library, alpha)).toBeLessThan(1e-6);
  });

  it('is judged by tests that can fail', async () => {
    const [first, second] = exploration.front;
    expect(await faultsOfPoint(exploration, { ...first, args: second.args })).not.toEqual([]);
    expect(await plainGain({ ...exploration, front: [first] }, library, 0.9)).toBeGreaterThan(0);
  });
});

it('has nearly all of the hypervolume that brute force finds', async () => {
  const options: ExploreOptions = { controller: 'fsm', interconnect: 'mux', effort: 'low' };
  const { front } = await explored(SMALL_DESIGNS.sum, options);
  const all = await exhaustiveFront(SMALL_DESIGNS.sum, library, options);
  expect(hypervolumeShare(front, all.front)).toBeGreaterThanOrEqual(0.98);
});

describe('what the user fixes', () => {
  const effort = 'low';

  it('holds for every design', async () => {
    const units = new Map([['alu', 1]]);
    const fixed: ExploreOptions = { alpha: 0.25, clockNs: 4, units, controller: 'microcode', pipelines: false, effort };
    const exploration = await explored(SMALL_DESIGNS.sum, fixed);
    for (const point of exploration.front) expect(point.units).toEqual({ alu: 1 });
    for (const { args, periodNs } of everyPoint(exploration)) {
      expect(periodNs).toBe(4);
      expect(args.join(' ')).toMatch(/--clock 4 --units alu=1 .*--prefer 0.25 --controller microcode/);
    }
  });

  it('may be a limit that only a pipeline meets, or none', async () => {
    const { front } = await explored(SMALL_DESIGNS.sum, { pipelines: false, effort });
    const maxTimeNs = 0.8 * front.at(-1)!.timeNs;
    for (const { timeNs, args } of everyPoint(await explored(SMALL_DESIGNS.sum, { maxTimeNs, effort }))) {
      expect(timeNs).toBeLessThanOrEqual(maxTimeNs);
      expect(args).toContain('--pipeline');
    }
    await expect(explored(SMALL_DESIGNS.sum, { maxAreaUm2: 10, effort })).rejects.toThrow(
      /--max-area 10 cannot be met/,
    );
  });

  it('may be exact timing', async () => {
    const exploration = await explored(example('fir_rtl'), { timing: 'exact', effort });
    expect(exploration).toMatchObject({ timing: 'exact', reference: undefined });
    expect(await faultsOfPoint(exploration, exploration.front.at(-1)!, 30)).toEqual([]);
  });
});

it('pipelines a DOT graph only at an interval that is given, since it shows no state', async () => {
  const exploration = await explored(chainOf('add', 'add', 'add'), { pipelines: true, effort: 'low' });
  for (const { args } of everyPoint(exploration)) expect(args).not.toContain('--pipeline');
});

describe('a loop that depends on data', () => {
  const gcd = (text?: string) =>
    explore([example('gcd')], library, { effort: 'low', vectors: text ? { name: 'v.csv', text } : undefined });

  it('is taken once, and the result says so', async () => {
    expect((await gcd()).exploration.assumptions).toEqual({
      loops: [{ file: 'examples/gcd.vhd', line: 19, trips: 1 }],
    });
  });

  it('is measured on vectors', async () => {
    // Euclid subtracts 0, 2 and 10 times.
    const { exploration } = await gcd('a,b\n7,7\n12,8\n11,1\n');
    expect(exploration.assumptions).toMatchObject({ loops: [{ trips: 4 }], vectors: { transactions: 3 } });
    for (const { cycles, intervalCycles, timeNs, periodNs } of exploration.front) {
      expect(intervalCycles).toBeGreaterThanOrEqual(cycles + 1 + 3);
      expect(timeNs).toBeCloseTo(intervalCycles * periodNs, 4);
    }
  });
});
