import { expect, it } from 'vitest';
import { range } from '../../src/support/collections.ts';
import { libraryNamed } from '../libraries.ts';
import { faultsOf, randomDesign } from './random-design.ts';

it('builds hardware that matches the graph at random points of the design space', () => {
  const seen = new Set<string>();
  for (const seed of range(Number(process.env.HLSC_RANDOM_DESIGNS ?? 330))) {
    const random = randomDesign(seed, libraryNamed('generic'));
    if (!random) continue;
    expect(faultsOf(random), `seed ${seed}`).toEqual([]);
    const { point, schedule } = random.design;
    for (const { style } of point.sizes) seen.add(style.form);
    if (schedule.pipeline) seen.add('modulo');
    if (schedule.slots.some(({ option }) => option.holds > 1)) seen.add('multicycle');
  }
  expect([...seen].sort()).toEqual(['iterative', 'modulo', 'multicycle', 'pipelined', 'plain', 'retimed']);
});
