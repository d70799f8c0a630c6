import { expect, test } from 'vitest';
import { checkLayout } from '../../../src/layout/check/check.ts';
import type { Component } from '../../../src/layout/layout.ts';
import { macroOf } from '../../../src/layout/geometry.ts';
import { toyLayout, toyLef, toyNetlist } from '../toy-chip.ts';

const { width } = macroOf(toyLef, 'FILL');

/** The cells that are too far from the taps, for which the toy's filler stands. */
function untapped(distance: number, ...corners: [x: number, y: number][]) {
  const fillers = corners.map(([x, y], i): Component => ({
    name: `tap${i}`,
    cell: 'FILL',
    at: { x, y },
    orientation: y === 1000 ? 'N' : 'FS',
  }));
  const lef = { ...toyLef, taps: { cell: 'FILL', width, distance, isAssumed: false } };
  const faults = checkLayout({ ...toyLayout, fillers }, toyNetlist, lef);
  return faults.flatMap((fault) => /^cell (\w+) too far from a well tap/.exec(fault)?.[1] ?? []);
}

// In the lower row `first` runs from 1 to 5 µm and `spare` from 7 to 11; in the upper, `second` from 1 to 5.
test("measures from a cell's furthest point to the middle of a tap", () => {
  expect(untapped(5500, [5000, 1000], [5000, 11_000])).toEqual([]);
  expect(untapped(5499, [5000, 1000], [5000, 11_000])).toEqual(['spare']);
  expect(untapped(4499, [5000, 1000], [5000, 11_000])).toEqual(['first', 'second', 'spare']);
});

test('lets two taps share a cell, if they leave nothing between them', () => {
  expect(untapped(2500, [11_000, 1000], [6000, 1000])).not.toContain('spare');
  expect(untapped(2499, [11_000, 1000], [6000, 1000])).toContain('spare');
});

test("does not count another row's taps", () => {
  expect(untapped(50_000, [5000, 1000])).toEqual(['second']);
});
