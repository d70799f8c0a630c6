import { expect, test } from 'vitest';
import { modelOf } from '../../src/estimate/model.ts';
import { railMacro, tappedLibrary } from '../tapped-library.ts';

const pin = (use: string) => `PIN P DIRECTION INOUT ; USE ${use} ; PORT LAYER metal1 ; RECT 0.4 9 1.2 11 ; END END P`;
const macros = [
  railMacro('BIASED', 'CORE WELLTAP', 1, pin('POWER')),
  railMacro('SHIFTER', 'CORE WELLTAP', 1, pin('SIGNAL')),
  railMacro('TAP', 'CORE', 1),
  railMacro('WIDE', 'CORE WELLTAP', 3),
  railMacro('NARROW', 'CORE WELLTAP', 2),
].join('');

test.each([
  [{}, 'NARROW'],
  [{ dontUse: ['NARROW'] }, 'WIDE'],
  [{ dontUse: ['NARROW', 'WIDE'] }, undefined],
  [{ taps: { cell: 'TAP' } }, 'TAP'],
])('with %j the tap is %s', (keys, cell) => {
  expect(tappedLibrary(keys, macros).lef.taps?.cell).toBe(cell);
});

test.each([
  [{ cell: 'NONE' }, macros, /no tap cell `NONE`/],
  [{ cell: 'BIASED' }, macros, /just one power and one ground pin/],
  [{ cell: 'INV_X1' }, macros, /signal pins/],
  [{ distanceUm: 50 }, '', /no usable cell of CLASS CORE WELLTAP/],
  [{ distanceUm: 15 }, macros, /`DFF[RS]_X1` is too wide to lie within 15 µm/],
])('refuses %j', (taps, cells, message) => {
  expect(() => tappedLibrary({ taps }, cells)).toThrow(message);
});

test('the distance is 14 µm unless it is given, or a kind of flip-flop needs more', () => {
  expect(tappedLibrary({ taps: { distanceUm: 40 } }).lef.taps).toMatchObject({ distance: 40_000, isAssumed: false });
  expect(tappedLibrary({ dontUse: ['DFFR_X1', 'DFFS_X1'] }).lef.taps).toMatchObject({ distance: 14_000 });
  expect(tappedLibrary().lef.taps).toMatchObject({ distance: 19_000, isAssumed: true });
});

test('cells that do not fit between two taps are avoided', () => {
  const { usable, cells } = tappedLibrary({ dontUse: ['DFFR_X1', 'DFFS_X1'], taps: { distanceUm: 12 } });
  const avoided = [...cells.values()].filter((cell) => !usable.includes(cell)).map(({ name }) => name);
  expect(avoided.sort()).toEqual(['DFFR_X1', 'DFFS_X1', 'DFF_X2', 'FA_X1']);
});

test("the estimate's rows allow for the taps", () => {
  const [bare, tapped] = [tappedLibrary({}, ''), tappedLibrary({ taps: { distanceUm: 40 } })];
  const share = modelOf(tapped).die.rowSpare - modelOf(bare).die.rowSpare;
  expect(share).toBeGreaterThan(3.2 / 80);
  expect(share).toBeLessThan(3.2 / 40);
});
