import { expect, it } from 'vitest';
import { sampleAt } from '../../../src/flow/calibration/samples.ts';
import { catalogsFor } from '../../../src/flow/high-level/catalogs.ts';
import { goalsOf, readBehaviour } from '../../../src/flow/high-level/synthesize.ts';
import { maxOf, range } from '../../../src/support/collections.ts';
import { scheduledOf, type Priced } from '../../../src/synthesis/search/design.ts';
import { search } from '../../../src/synthesis/search/search.ts';
import { libraryNamed } from '../../libraries.ts';
import { randomDesign } from '../random-design.ts';

const library = libraryNamed('generic');

/** The greatest share of a design's own figure that its schedule's bound comes to. */
function tightestOf(designs: readonly Priced[]) {
  const bounded = designs.flatMap((design) => {
    const bound = design.point.catalog.lowerBound?.(scheduledOf(design));
    return bound ? { design, bound } : [];
  });
  expect(bounded.length).toBeGreaterThan(12);
  return (['areaUm2', 'minPeriodNs'] as const).map((figure) =>
    maxOf(bounded, ({ design, bound }) => bound[figure] / design[figure]),
  );
}

it('lies below the estimates of random graphs at random points of their design spaces', () => {
  for (const share of tightestOf(range(30).flatMap((seed) => randomDesign(seed, library)?.design ?? []))) {
    expect(share).toBeLessThanOrEqual(1);
  }
});

it('lies below the estimates of all that a search passes, and not far below some', async () => {
  const designs: Priced[] = [];
  for (const { file, options } of [0, 2, 4, 5, 7].map(sampleAt)) {
    const { graphs } = await readBehaviour([file], options);
    const goals = goalsOf({ ...options, effort: 'low' });
    designs.push(...search(graphs, catalogsFor(graphs, library, goals, {}).makeCatalog, goals).trials.designs);
  }
  for (const share of tightestOf(designs)) {
    expect(share).toBeLessThanOrEqual(1);
    expect(share).toBeGreaterThan(0.5);
  }
});
