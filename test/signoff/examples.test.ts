import { describe, expect, it } from 'vitest';
import type { BuildOptions } from '../../src/flow/build.ts';
import { hasTools } from '../judges.ts';
import { hasLibrary } from '../libraries.ts';
import { judge, judgeGeometry, JUDGES, judgeTiming, layOutExample } from './judge.ts';

const CASES: [example: string, library: string, options: BuildOptions][] = [
  ['filter', 'generic', {}],
  ['diffeq', 'osu035', { alpha: 0.1 }],
  ['gcd', 'osu050', { alpha: 0.9 }],
  ['facet', 'osu018', { alpha: 0.1 }],
  ['isqrt', 'sg13g2', {}],
  ['maze_cell', 'osu035', { layers: 2 }],
];

describe.runIf(hasTools(...JUDGES))('sign-off', () => {
  for (const [example, library, options] of CASES) {
    it.runIf(hasLibrary(library))(`${example} on ${library} ${JSON.stringify(options)}`, async () => {
      const built = await layOutExample(example, library, options);
      expect((await judge(built, library)).faults).toEqual([]);
    });
  }

  it('has judges that catch a clock too fast and a gate that the layout does not have', async () => {
    const built = await layOutExample('maze_cell', 'generic', { effort: 'low' });
    const edited = (name: string, pattern: RegExp, text: string) => ({
      ...built,
      files: new Map([...built.files, [name, String(built.files.get(name)).replace(pattern, text)]]),
    });
    const { faults } = await judgeTiming(edited('maze_cell.sdc', /-period \S+/, '-period 0.2'), 'generic');
    expect(faults.join()).toMatch('setup slack');
    expect(await judgeGeometry(edited('maze_cell.gates.v', /\.D\([^)]*\)/, '.D(clk)'), 'generic')).toHaveLength(1);
  });
});
