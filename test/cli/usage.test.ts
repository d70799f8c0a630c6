import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { inScratchFolder } from '../judges.ts';
import { hlsc } from './hlsc.ts';

const GCD = 'examples/gcd.vhd';

it.each([
  [['--lib', 'osu035', 'estimate', GCD], 'the command `estimate` comes first'],
  [[GCD, 'verify'], 'the command `verify` comes first'],
  [['estimat', GCD], '`estimat` is neither a command nor a file'],
  [['verify', GCD, '--explain'], '`hlsc verify --help`'],
  [['estimate', '--floorplan', 'other.vhd', GCD], 'It must end in .svg'],
  [[GCD, '--out', ''], 'It must name a folder'],
  [[GCD, '--layers', '1'], 'a whole number of at least 2'],
  [[GCD, '--pipeline', '5000'], 'a whole number from 1 to 4096'],
])('hlsc %j is wrong usage', async (args, words) => {
  expect(await hlsc(...args)).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(words) });
});

it('test benches come with both reports of the design that they test', () =>
  inScratchFolder(async (folder) => {
    const { code } = await hlsc('verify', GCD, '--testbench', '--count', '2', '--effort', 'low', '-o', folder);
    expect([code, existsSync(join(folder, 'report.json'))]).toEqual([0, true]);
    expect(readFileSync(join(folder, 'report.html'), 'utf8')).toContain('gcd');
  }));
