import { expect, it } from 'vitest';
import { hasSuite } from '../judges.ts';
import { libraryNamed } from '../libraries.ts';
import { expressCases, runExpress } from './express.ts';

it.runIf(hasSuite('suites/express'))('reaches nearly all of the published optima, and passes none', async () => {
  const excesses = [];
  for (const { graph, options, measure, optimum } of expressCases()) {
    excesses.push(measure(await runExpress(graph, libraryNamed('generic'), options)) - optimum);
  }
  expect(excesses.filter((excess) => excess === 0).length).toBeGreaterThanOrEqual(48);
  expect(excesses.filter((excess) => excess !== 0 && excess !== 1)).toEqual([]);
});
