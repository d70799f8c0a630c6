import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { LIMITS } from '../../src/support/limits.ts';
import { grouped } from '../../src/support/words.ts';
import { hlsc } from '../cli/hlsc.ts';
import { inScratchFolder } from '../judges.ts';
import { prepare, RUNAWAYS } from './cases.ts';

it.each(RUNAWAYS)('the limit on $limit refuses $what, at its place', (runaway) =>
  inScratchFolder(async (folder) => {
    const { code, stderr } = await hlsc(...prepare(runaway, folder));
    expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringContaining(runaway.message) });
    expect(stderr).toMatch(
      runaway.limit === 'fileBytes' ? runaway.file : new RegExp(`${runaway.file}:\\d+:\\d+: error`),
    );
  }),
);

it('every limit is tried, and is in the manual', () => {
  expect(new Set(RUNAWAYS.map(({ limit }) => limit))).toEqual(new Set(Object.keys(LIMITS)));
  const manual = readFileSync('docs/limits.md', 'utf8');
  const stated = [...manual.matchAll(/^\| `(\w+)` +\| +([\d,]+) \|/gm)].map(([, name, value]) => [name, value]);
  expect(stated).toEqual(Object.entries(LIMITS).map(([name, value]) => [name, grouped(value)]));
});
