import { describe, expect, test } from 'vitest';
import { range } from '../../../src/support/collections.ts';
import { hasTools } from '../../judges.ts';
import { design, expectLikeGhdl, failureOf } from './support.ts';
import { infix, LOGICAL, MATCHING, prefix, RELATIONS, sweep, words } from './sweep.ts';

const PACKAGES = ['numeric_std', 'fixed_float_types', 'fixed_pkg'];
const CONTEXT = `library ieee; ${['std_logic_1164', ...PACKAGES].map((name) => `use ieee.${name}.all;`).join(' ')}`;
const STYLES = words('fixed_saturate fixed_wrap').flatMap((overflow) =>
  words('fixed_round fixed_truncate').map((round) => `${overflow}, ${round}`),
);

/** `show` gives a number's bits and its format. */
const declarationsFor = (type: string, number: string) => `
  function show(bits : ${number}) return integer is begin return to_integer(bits) * 100 + bits'left; end;
  function show(fixed : ${type}) return integer is
    variable code : natural := 0;
  begin
    if is_x(fixed) then return -1; end if;
    for index in fixed'range loop code := code * 2 + boolean'pos(fixed(index) = '1'); end loop;
    return (code * 50 + fixed'left + 25) * 50 + fixed'right + 25;
  end;
  function at(bits : std_logic_vector; low : integer) return ${type} is
  begin
    return to_${type}(bits, low + bits'length - 1, low);
  end;`;

/** Formats that overlap in each way, and that lie apart. */
const PAIRS = [
  ['at(a, -1)', 'at(b, 0)'],
  ['at(b & c, -1)', 'at(a, -2)'],
  ['at(a, -4)', 'at(b, 1)'],
  ['at(b, 1)', 'at(a, -3)'],
];
const X = 'at(a & b & c, -3)';
const FORMATS = [
  [3, -4],
  [1, -1],
  [0, -2],
  [2, 0],
  [0, 0],
  [-1, -1],
  [4, 3],
  [5, 4],
  [-4, -5],
  [-2, -6],
].map((ends) => ends.join(', '));

describe.runIf(hasTools('ghdl')).each([
  ['ufixed', 'unsigned', 'm'],
  ['sfixed', 'signed', 'n'],
])('%s is as in GHDL', (type, number, whole) => {
  const signed = type === 'sfixed';
  const check = (expressions: string[]) =>
    sweep({ packages: PACKAGES, types: 'std_logic_vector', declarations: declarationsFor(type, number), expressions });
  const mixed = [
    ['at(a & c, -1)', whole],
    [whole, 'at(a & c, -1)'],
    ['at(a & c, -1)', '1.3'],
    ['2.75', 'at(a & c, -1)'],
  ];

  test('in arithmetic', () =>
    check([
      ...infix('+ - *', [...PAIRS, ...mixed]),
      ...[...PAIRS, ...mixed].flatMap(([l, r]) =>
        words('/ rem mod').map(
          (operator) =>
            `${l} ${operator} ${r} if ${/^at/.test(r) ? `(or ${r}) = '1'` : r === whole ? 'n /= 0' : 'true'}`,
        ),
      ),
      ...['fixed_truncate', 'fixed_round, 0', 'fixed_round, 1'].flatMap((style) => [
        `divide(at(a, -1), at(b & c, -1), ${style}) if b & c /= "000"`,
        `reciprocal(at(a, -1), ${style}) if a /= "000"`,
      ]),
      ...prefix('remainder modulo', 'at(a, -4), at(b, 0)').map((call) => `${call} if b /= "00"`),
      ...(signed ? [`abs ${X}`, `-${X}`, `is_negative(${X})`, 'to_sfixed(to_ufixed(a, 1, -1))'] : []),
    ]));

  test('in comparisons', () =>
    check([
      ...infix(RELATIONS, [...PAIRS, ...mixed]),
      ...infix(MATCHING, [PAIRS[0], mixed[0], mixed[3]]),
      ...prefix('minimum maximum', ...[...PAIRS, ...mixed].map((pair) => pair.join(', '))),
    ]));

  test('in resizing', () =>
    check([
      ...FORMATS.flatMap((format) => STYLES.map((style) => `resize(${X}, ${format}, ${style})`)),
      `resize(${X}, at(b, -1))`,
      `resize(arg => ${X}, size_res => at(b, -1), round_style => fixed_truncate)`,
      ...STYLES.flatMap((style) => [`to_integer(${X}, ${style})`, `to_${number}(${X}, 2, ${style})`]),
      ...prefix('to_integer', 'at(a, -3)', 'at(a, -4)', 'at(a, 1)'),
      `to_${number}(${X}, ${number}(a))`,
    ]));

  test('in conversions', () =>
    check([
      ...['2, -1', '2, 1', '5, 2', '0, 0'].flatMap((format) =>
        STYLES.flatMap((style) =>
          prefix(`to_${type}`, `${whole}, ${format}, ${style}`, `${number}(a), ${format}, ${style}`),
        ),
      ),
      ...prefix(
        `to_${type}`,
        `${whole}, 2`,
        `${whole}, at(a, -1)`,
        `${number}(a)`,
        `${number}(a), at(b, 0)`,
        'a, at(a, 4)',
      ),
      'to_slv(at(a, -1))',
    ]));

  test('on reals', () => {
    const reals = range(45).map((step) => (step * 0.1094 + (step % 2) * 0.0001 - (signed ? 2.5 : 0)).toFixed(4));
    const ties = words(
      signed ? '0.125 0.375 -0.125 -0.375 -0.126 -2.0 1.99 -2.01 1.0e9' : '0.125 0.375 0.126 3.99 4.0 1.0e9',
    );
    return check([
      ...[...reals, ...ties].flatMap((real) =>
        [...STYLES, `${STYLES[0]}, 0`, `${STYLES[0]}, 1`].map((style) => `to_${type}(${real}, 1, -2, ${style})`),
      ),
      'integer(to_real(at("1011", -2)) * 100.0)',
      `${type}'(saturate(2, -1))`,
      'saturate(at("000", -1))',
      ...[...'+-*/1RrMmAaNnX'].flatMap((code) =>
        prefix(`${type}_high ${type}_low`, `3, -2, '${code}', 1, -5`, `at("00", 1), '${code}', at("000", -1)`),
      ),
    ]);
  });

  test('on bits', () =>
    check([
      ...infix(LOGICAL, [
        ['at(a, -1)', 'at(b & c, -1)'],
        ['at(a, -1)', 'at(a, 0)'],
        ['c', 'at(a, -1)'],
        ['at(a, -1)', 'c'],
      ]),
      ...words(`not ${LOGICAL}`).map((operator) => `${operator} at(a, -1)`),
      ...infix('sll srl sla sra rol ror', [['at(a, -1)', 'n']]),
      ...prefix('shift_left shift_right', 'at(a, -1), m'),
      ...prefix('scalb', 'at(a, -1), -2', 'at(a, -1), to_signed(3, 4)'),
      ...prefix('find_leftmost find_rightmost', 'at(a, -1), c'),
      ...prefix('to_01 to_x01 to_ux01', "at(a & 'H', -1)", "at(a & 'Z', -1)"),
      'std_match(at(a, -1), at("1-0", -1))',
      "at(a & 'X', -1) + at(b, 0)",
      "at(a & 'X', -1) /= at(b, 0)",
    ]));
});

const FILTER = design(
  'x : in sfixed(0 downto -7); gain : in ufixed(1 downto -2); y : out sfixed(1 downto -6)',
  `constant pole : sfixed(0 downto -5) := to_sfixed(-0.7, 0, -5);
  begin process (x, gain)
    variable state : sfixed(2 downto -8) := (others => '0');
  begin
    state := resize(x * to_sfixed(gain) + state * pole, state);
    y <= resize(state, y'high, y'low, fixed_saturate, fixed_truncate);
  end process;`,
  CONTEXT,
);

test.runIf(hasTools('ghdl'))('a filter may have fixed-point ports', async () => {
  const { graph } = await expectLikeGhdl(FILTER);
  expect(graph.interface.ports.map(({ signed }) => signed)).toEqual([true, false, true]);
});

test('a literal has no binary point', () => {
  const source = design('x : in sfixed(1 downto -2); y : out boolean', 'begin y <= x = "0100";', CONTEXT);
  expect(failureOf(source).message).toMatch(/no binary point/);
});
