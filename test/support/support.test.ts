import { describe, expect, it } from 'vitest';
import { rangeWidth } from '../../src/support/bits.ts';
import { Bitset } from '../../src/support/bitset.ts';
import { decodeSource } from '../../src/support/decode.ts';
import { formatDiagnostic } from '../../src/support/diagnostic.ts';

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
