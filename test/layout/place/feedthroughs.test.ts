import { expect, it } from 'vitest';
import { graphOf } from '../../../src/layout/place/circuit.ts';
import { feedthroughSites } from '../../../src/layout/place/feedthroughs.ts';
import { range } from '../../../src/support/collections.ts';

it('makes room in the rows that nets pass without a pin, and the less the more free columns they have', () => {
  // One cell to a row. Thirty nets each join the cells of rows 0, 2 and 4.
  const nets = range(30);
  const weights = new Float64Array(nets.length);
  const starts = Int32Array.from(range(nets.length + 1), (net) => 3 * net);
  const pinCells = Int32Array.from(nets.flatMap(() => [0, 2, 4]));
  const graph = graphOf(new Int32Array(5).fill(10), starts, pinCells, weights, weights, []);
  const sites = feedthroughSites(graph, [0, 0, 0, 300, 0], Int32Array.from(range(5)), 5);
  expect([sites[0], sites[2], sites[4]]).toEqual([0, 0, 0]);
  expect(sites[1]).toBeGreaterThanOrEqual(nets.length);
  expect(sites[3]).toBeLessThan(nets.length / 5);
});
