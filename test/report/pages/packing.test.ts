import fc from 'fast-check';
import { expect, it } from 'vitest';
import { packTable, unpackTable } from '../../../src/report/pages/packing.ts';
import { range } from '../../../src/support/collections.ts';

it('gives back any table', () => {
  const coordinate = fc.integer({ min: -1e9, max: 1e9 });
  const rows = fc.array(fc.tuple(coordinate, fc.integer({ min: 0, max: 3 }), fc.constant(7)));
  const property = fc.property(rows, (table) => {
    const columns = range(3).map((column) => table.map((row) => row[column]));
    expect(unpackTable(packTable(columns)).map((column) => [...column])).toEqual(columns);
  });
  fc.assert(property, { seed: 1 });
});

it('takes about a character for a step between near tracks, and none for a constant', () => {
  const tracks = range(10_000).map((row) => 1600 * Math.abs((row % 200) - 100));
  expect(JSON.stringify(packTable([tracks, tracks.map(() => 600)])).length).toBeLessThan(10_500);
});
