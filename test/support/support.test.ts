import { describe, expect, it } from 'vitest';
import * as z from 'zod';
import { bitLength, mask, rangeWidth } from '../../src/support/bits.ts';
import { Bitset } from '../../src/support/bitset.ts';
import { maxOf, minBy, range } from '../../src/support/collections.ts';
import { decodeSource } from '../../src/support/decode.ts';
import { formatDiagnostic } from '../../src/support/diagnostic.ts';
import { parseJsonFile } from '../../src/support/json.ts';
import { Random } from '../../src/support/random.ts';
import { lineText, positionOf } from '../../src/support/source.ts';
import { grouped } from '../../src/support/words.ts';

describe('decoding', () => {
  const text = '-- café\nentity e is end;\n';
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');

  it.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['Latin-1', Buffer.from(text, 'latin1')],
    ['UTF-16', utf16],
    ['big-endian UTF-16', Buffer.from(utf16).swap16()],
    ['UTF-16 without a mark', utf16.subarray(2)],
    ['CRLF and a Ctrl-Z', Buffer.from(`${text.replaceAll('\n', '\r\n')}\x1a`)],
    ['CR alone', Buffer.from(text.replaceAll('\n', '\r'))],
  ])('reads %s', (_, bytes) => expect(decodeSource('e.vhd', bytes).text).toBe(text));
});

it('shows a diagnostic under its line, with no control character for the terminal', () => {
  const file = { name: 'e.vhd', text: 'one\n\ttwo \x1b[2J three\n' };
  const span = { file, start: file.text.indexOf('two'), end: file.text.indexOf('two') + 3 };
  expect(formatDiagnostic({ severity: 'error', message: 'no', span, help: 'yes' })).toBe(
    'e.vhd:2:2: error: no\n    2 | \ttwo ?[2J three\n      | \t^^^\n  help: yes',
  );
});

it('finds the fewest bits for a range', () => {
  const ranges = [
    [0, 0],
    [0, 255],
    [0, 256],
    [-1, 0],
    [-128, 127],
    [-129, 0],
    [-1, 128],
    [-4, -3],
  ];
  expect(ranges.map(([low, high]) => rangeWidth(BigInt(low), BigInt(high)))).toEqual([1, 8, 9, 1, 8, 9, 9, 3]);
});

it('keeps the members of a bit set across words', () => {
  const set = Bitset.of(70, [69, 0, 31, 32]);
  set.toggle(Bitset.of(70, [0, 5]));
  expect(set.members()).toEqual([5, 31, 32, 69]);
  expect([30, 31].map((member) => set.intersects(Bitset.of(70, [member])))).toEqual([false, true]);
});

it('finds the line and column of every offset', () => {
  const random = new Random(1);
  const lines = range(60).map((line) => `${line}`.repeat(random.pick([0, 0, 1, 20, 128, 300])));
  const file = { name: 'e', text: lines.join('\n') };
  const expected = lines.flatMap((text, line) =>
    range(text.length + 1).map((at) => ({ line: line + 1, column: at + 1 })),
  );
  expect(range(file.text.length + 1).map((start) => positionOf({ file, start, end: start }))).toEqual(expected);
  expect(lines.map((_, line) => lineText(file, line + 1))).toEqual(lines);
});

it('keeps a line end whole wherever it falls in a long file', () => {
  for (const pad of range(3)) {
    const lines = [' '.repeat(pad), ...Array<string>(400_000).fill('')];
    expect(decodeSource('e', Buffer.from(lines.join('\r\r\n'))).text.length).toBe(pad + 400_000);
  }
});

it('gives the same on the quick paths as on the general ones', () => {
  expect([0, 32, 128, 129].map((width) => [bitLength(mask(width)), bitLength(mask(width) + 1n)])).toEqual([
    [0, 1],
    [32, 33],
    [128, 129],
    [129, 130],
  ]);
  expect([-1, 0, 2.5, NaN].map(range)).toEqual([[], [], [0, 1], []]);
  expect([minBy(new Set([3, -1, 1]), Math.abs), minBy([], Math.abs), maxOf(new Set([2, 5]), Number)]).toEqual([
    -1,
    undefined,
    5,
  ]);
});

it('groups digits as the English locale does', () => {
  for (const value of [0, 999, 1000, -1234.5, 999_999.996, 1_234_567.891]) {
    expect(grouped(value, 2)).toBe(value.toLocaleString('en-US', { maximumFractionDigits: 2 }));
  }
});

describe('a JSON file', () => {
  const schema = z.strictObject({ units: z.array(z.strictObject({ name: z.string() })) });
  const read = (text: string) => parseJsonFile({ name: 'm.json', text }, schema);

  it('may name its schema', () => expect(read('{ "$schema": "m", "units": [] }')).toEqual({ units: [] }));

  it.each([
    ['{ "units": [\n{ "name": 1 }] }', /^m.json:2:11: error: `units\[0\].name`: .*expected string/],
    ['{ "units": [\n{ }] }', /^m.json:2:1: error: `units\[0\].name`: this key is missing/],
    ['{ "units": [],\n"unit": 2 }', /^m.json:2:9: error: there is no key `unit`/],
    ['{ "units": [\n1,] }', /^m.json:2:3: error: this is not valid JSON[^]*takes no comma/],
    ['// units\n{}', /^m.json:1:1: [^]*JSON has no comments/],
    ['{ "units":\n "a\tb" }', /^m.json:2:4: error: this is not valid JSON/],
    ['', /^m.json:1:1: error: this is not valid JSON/],
    ['['.repeat(100_000), /nested too deeply/],
  ])('has its mistake located, case %#', (text, message) => expect(() => read(text)).toThrow(message));
});
