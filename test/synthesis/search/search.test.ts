import { expect, it } from 'vitest';
import { readSource } from '../../../src/cli/files.ts';
import { catalogsFor } from '../../../src/flow/high-level/catalogs.ts';
import { goalsOf, readBehaviour } from '../../../src/flow/high-level/synthesize.ts';
import { range } from '../../../src/support/collections.ts';
import { costOf } from '../../../src/synthesis/search/goals.ts';
import { search } from '../../../src/synthesis/search/search.ts';
import { FIRST_VARIANT, Graphs } from '../../../src/synthesis/search/variants.ts';
import { libraryNamed } from '../../libraries.ts';
import { lowered } from '../optimize/designs.ts';

it('finds about as good a period for its units as a sweep does', async () => {
  const { graphs } = await readBehaviour([readSource('examples/facet.vhd')], {});
  const goals = goalsOf({ alpha: 0.9 });
  const { makeCatalog } = catalogsFor(graphs, libraryNamed('generic'), goals, {});
  const { design, space, trials } = search(graphs, makeCatalog, goals);
  const { point } = design!;
  const swept = range(40).flatMap((step) => {
    const plan = trials.planAt({ ...point, targetNs: space.scaledPeriod(point, 1.06 ** (step - 20)) });
    return plan ? costOf(trials.designOf(plan), goals) : [];
  });
  expect(new Set(swept).size).toBeGreaterThan(3);
  expect(costOf(design!, goals)).toBeLessThan(Math.min(...swept) + 0.05);
});

it('names only the rewrites that make a difference', () => {
  const graph = lowered('a, b, c, d : in integer range 0 to 99; y : out integer', 'begin y <= a + b + c + d;');
  const graphs = new Graphs({ graph, loops: [], lower: () => graph });
  const chained = { ...FIRST_VARIANT.choices, balanceTrees: false };
  const { choices } = graphs.plainest({
    ...FIRST_VARIANT,
    choices: { ...chained, constantMultiplication: 'multiplier', shareExclusive: false },
  });
  expect(choices).toEqual(chained);
});
