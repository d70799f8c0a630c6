import { expect, test } from 'vitest';
import { requireClean } from '../../../src/layout/check/verdict.ts';
import type { Layout } from '../../../src/layout/layout.ts';
import { Failure } from '../../../src/support/diagnostic.ts';
import { readLef } from '../../../src/technology/lef/read.ts';
import { toyLayout, toyLefText, toyNetlist } from '../toy-chip.ts';

/** What stops a layout in the toy library with one change, and whose fault that is. */
function verdictOn(layout: Layout, from = '', to = '') {
  try {
    requireClean(layout, toyNetlist, readLef([{ name: 'toy.lef', text: toyLefText.replace(from, to) }]));
    return 'clean';
  } catch (error) {
    return `${error instanceof Failure ? error.kind : 'bug'}: ${(error as Error).message}`;
  }
}

test('a clean layout passes', () => {
  expect(verdictOn(toyLayout)).toBe('clean');
});

test("a wire that is missing is hlsc's own fault", () => {
  const routes = toyLayout.routes.with(1, { wires: [], vias: [], patches: [] });
  expect(verdictOn({ ...toyLayout, routes })).toMatch(/^bug: the layout failed its own check: open in middle/);
});

test('an antenna that the layers cannot mend is a limit that cannot be met', () => {
  const rule = 'ANTENNAAREARATIO 20 ; ANTENNADIFFAREARATIO 1 ;';
  expect(verdictOn(toyLayout, 'ANTENNAAREARATIO 20 ;', rule)).toMatch(/^constraint: .*m2 antenna ratio/);
});

test.each([
  ['RECT 0.3 3 0.7 5', 'RECT 0.3 3 3.5 5', /pin `A` of the cell `INV` overlaps pin `Y`/],
  ['RECT 0.3 3 0.7 5', 'RECT 0.3 0.5 0.7 5', /before any wire is drawn: m1 spacing, at or next to the cell `INV`/],
  ['RECT -0.1 -0.1 0.1 0.1', 'RECT 0.1 -0.1 0.3 0.1', /via `v12` on m1 does not cover its cut/],
])('a library with `%s` changed to `%s` is at fault', (from, to, message) => {
  const verdict = verdictOn(toyLayout, from, to);
  expect(verdict).toMatch(/^input: /);
  expect(verdict).toMatch(message);
});
