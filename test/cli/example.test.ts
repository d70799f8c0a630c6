import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { inScratchFolder } from '../judges.ts';
import { hlsc } from './hlsc.ts';

it('lists every example with what it is', async () => {
  const lines = (await hlsc('example')).stdout.trimEnd().split('\n');
  expect(lines.map((line) => `${/^(\w+) +\w.{9,}$/.exec(line)?.[1]}.vhd`).sort()).toEqual(
    readdirSync('examples').filter((name) => name.endsWith('.vhd')),
  );
});

it('copies an example out, but never over a changed one', () =>
  inScratchFolder(async (folder) => {
    const path = join(folder, 'gcd.vhd');
    for (const name of ['gcd', 'gcd.vhd']) {
      expect(await hlsc('example', name, '-o', folder)).toEqual({ code: 0, stdout: `${path}\n`, stderr: '' });
    }
    expect(readFileSync(path, 'utf8')).toBe(readFileSync('examples/gcd.vhd', 'utf8'));
    writeFileSync(path, 'mine');
    expect(await hlsc('example', 'gcd', '-o', folder)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('differs'),
    });
    expect(readFileSync(path, 'utf8')).toBe('mine');
  }));

it('names the examples if there is no such one', async () => {
  expect(await hlsc('example', 'fft')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/no example named `fft`[^]*gcd/),
  });
});
