import { describe, expect, it } from 'vitest';
import { range } from '../../src/support/collections.ts';
import { hasTools, inScratchFolder } from '../judges.ts';
import { shrink } from './choices.ts';
import { attempt, attemptMutant, caseOf, type Case, type Outcome } from './trial.ts';

const libraries = ['generic'];

describe.runIf(hasTools('ghdl', 'iverilog'))('random programs', () => {
  it('match GHDL', async () => {
    const outcomes: Outcome[] = [];
    await inScratchFolder(async (folder) => {
      for (let seed = 1; seed <= 15; seed++) {
        outcomes.push(await attempt(caseOf(seed, libraries), seed, { folder, libraries, reach: 'all' }));
      }
    });
    expect(outcomes.filter(({ kind }) => kind === 'fault')).toEqual([]);
    expect(outcomes.filter(({ kind }) => kind === 'match').length).toBeGreaterThan(12);
  });
});

it('damaged programs compile or are refused, and never crash the front end', () => {
  const details = range(120).map((seed) => attemptMutant(seed).outcome.detail);
  expect(new Set(details)).toEqual(new Set(['compiled', 'refused']));
});

it('a program shrinks to little more than what makes it fail', async () => {
  const textOf = ({ files }: Case) => files.map(({ text }) => text).join('');
  const fails = (subject: Case) => textOf(subject).includes('end case');
  const failing = range(30)
    .map((seed) => caseOf(seed, libraries))
    .find((subject) => fails(subject) && textOf(subject).length > 3500)!;
  let length = textOf(failing).length;
  const smallest = await shrink(failing.trace, async (trace) => {
    const subject = caseOf(trace, libraries);
    if (!fails(subject) || textOf(subject).length >= length) return undefined;
    length = textOf(subject).length;
    return subject.trace;
  });
  expect(fails(caseOf(smallest, libraries))).toBe(true);
  expect(length).toBeLessThan(1500);
});
