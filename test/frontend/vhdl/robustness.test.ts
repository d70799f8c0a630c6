import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { analyseVhdl, lowerVhdl } from '../../../src/frontend/vhdl/compile.ts';
import { printGraph } from '../../../src/ir/print.ts';
import { decodeSource } from '../../../src/support/decode.ts';
import { countOf, design, failureOf, lower } from './support.ts';

const PORTS = 'a : in unsigned(7 downto 0); y : out unsigned(7 downto 0)';

describe('a file as it is saved gives the same graph', () => {
  const clean = `-- Größe: 8 bits\n${design(PORTS, 'constant note : string := "été";\nbegin\ny <= a + 16#1f# + unsigned\'(x"0a");')}`;
  const graphOf = (bytes: Uint8Array) => printGraph(lowerVhdl(analyseVhdl([decodeSource('top.vhd', bytes)])).graph);
  const utf8 = (text: string) => Buffer.from(text);
  test.each(
    Object.entries({
      'UTF-8 with a mark': utf8(`\ufeff${clean}`),
      'UTF-16': Buffer.from(`\ufeff${clean}`, 'utf16le'),
      'Latin-1': Buffer.from(clean, 'latin1'),
      'other scripts in comments and strings': utf8(
        clean.replace('Größe', '大小 \u2028 \x85 y <= a;').replace('été', 'лето 😀'),
      ),
      CR: utf8(clean.replaceAll('\n', '\r')),
      'odd spaces': utf8(clean.replaceAll(' is', '\u00a0is').replaceAll('begin', '\f\tbegin\v')),
      'Ctrl-Z': utf8(`${clean}\x1a`),
      'upper case': utf8(clean.toUpperCase()),
      'block comments': utf8(clean.replace('begin', '/* -- \n " */ begin /**/')),
    }),
  )('%s', (_, bytes) => expect(graphOf(bytes)).toBe(graphOf(utf8(clean))));
});

test('extended identifiers keep their case, and later reserved words are free', () => {
  const { graph } = lower(
    design(
      '\\In 1\\, \\in 1\\, Default, context : in bit; force : out bit',
      'begin force <= \\In 1\\ and \\in 1\\ and default and context;',
    ),
  );
  expect(graph.interface.ports.map(({ name }) => name)).toEqual([
    '\\In 1\\',
    '\\in 1\\',
    'default',
    'context',
    'force',
  ]);
});

test('an older design may declare what VHDL-2008 added', () => {
  const own = `library ieee; use ieee.std_logic_1164.all; package old is type integer_vector is array (0 to 1) of natural;
    function maximum(l, r : integer) return integer; function f(v : std_logic_vector) return natural; function f(v : std_ulogic_vector) return natural; end;
    package body old is function maximum(l, r : integer) return integer is begin return 5; end;
    function f(v : std_logic_vector) return natural is begin return 1; end; function f(v : std_ulogic_vector) return natural is begin return 1; end; end;`;
  const { graph } = lower([
    own,
    design(
      'y : out natural',
      'constant k : integer_vector := (1, 2); begin y <= maximum(k(0), k(1)) + f("0");',
      'use work.old.all;',
    ),
  ]);
  expect(printGraph(graph)).toContain('y = 6');
});

describe('a runaway source is refused, with a place', () => {
  const body = (statements: string, declarations = '') =>
    design(
      PORTS,
      `${declarations} begin process (a) variable k : natural := 0; begin ${statements} y <= a + k; end process;`,
    );
  test.each(
    Object.entries({
      'levels of nesting': body(`k := ${'('.repeat(500)}1${')'.repeat(500)};`),
      '1,000 operands': body(`k := 1${' + 1'.repeat(2000)};`),
      'nested calls, in `f`': body(
        'k := f(1);',
        'function f(n : natural) return natural is begin return f(n + 1); end;',
      ),
      'elements in an array': body('', 'signal s : bit_vector(0 to 2 ** 30);'),
      'words in one object': body('', 'type t is array (0 to 99999, 0 to 99999) of natural; signal s : t;'),
      'the power is too large': body('k := 2 ** 2000000000;'),
      'this number is too large': body('k := 1e999999999;'),
      'never ends': body('k := 1; while k = 1 loop null; end loop;'),
      'nested instances': design(PORTS, 'begin u: entity work.top port map (a, y);'),
      'depends on itself': `use work.q.all; package p is end; use work.p.all; package q is end; use work.p.all; ${body('')}`,
    }),
  )('%s', (words, source) => {
    expect(failureOf(source).diagnostics[0]).toMatchObject({
      message: expect.stringContaining(words),
      span: expect.anything(),
    });
  });
});

test('long but honest sources are accepted', () => {
  const chain = Array.from({ length: 600 }, (_, index) => `a(${index % 8})`).join(' xor ');
  const branches = Array.from(
    { length: 600 },
    (_, index) => `to_unsigned(${index % 251}, 8) when a & a = ${index} else`,
  ).join(' ');
  expect(lower(design(`${PORTS}; z : out std_logic`, `begin z <= ${chain}; y <= ${branches} a;`)).diagnostics).toEqual(
    [],
  );
});

test('a wide vector can be changed bit by bit', () => {
  const loop = "v := a; for i in 1 to 1023 loop if a(i - 1) = '1' then v(i) := not v(i - 1); end if; end loop; y <= v;";
  const ports = 'a : in bit_vector(1023 downto 0); y : out bit_vector(1023 downto 0)';
  const { graph } = lower(
    design(ports, `begin process (a) variable v : bit_vector(a'range); begin ${loop} end process;`),
  );
  expect(countOf(graph, 'select')).toBeLessThan(1024);
});

test('a package may be made visible twice, or by `use work.all`', () => {
  const source = design(
    'y : out natural',
    'use work.sizes; begin y <= sizes.k + other.k;',
    'use work.sizes; use work.all;',
  );
  const packages = ['sizes', 'other'].map((name) => `package ${name} is constant k : natural := 2; end;`);
  expect(printGraph(lower([source, ...packages]).graph)).toContain('y = 4');
});

test('forms that other tools let pass are accepted', () => {
  const context =
    'library ieee, unisim; use ieee.math_real."ceil"; use unisim.vcomponents.all; use std.textio.all; use ieee.float_pkg.all;';
  const { graph, diagnostics } = lower(
    design(
      'y : out natural',
      'function f return natural is variable l : line; begin return natural(ceil(2.5)); end; begin y <= f;',
      context,
    ),
  );
  expect(printGraph(graph)).toContain('y = 3');
  expect(diagnostics.map(({ message }) => message)).toEqual([expect.stringContaining('`unisim.vcomponents`')]);
});

test('the examples lower with no warning', () => {
  const folder = new URL('../../../examples/', import.meta.url);
  for (const name of readdirSync(folder).filter((file) => file.endsWith('.vhd'))) {
    expect(lower(readFileSync(new URL(name, folder), 'utf8')).diagnostics, name).toEqual([]);
  }
});
