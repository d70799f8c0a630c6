import { describe, expect, test } from 'vitest';
import { hasTools } from '../../judges.ts';
import { design, expectLikeGhdl, failureOf, IEEE, markedBy, outputsFor } from './support.ts';

const PORTS = 'a, b : in unsigned(7 downto 0); y : out unsigned(7 downto 0)';

const WORDS = `${IEEE} package words is
    generic (width : natural; type item; function step(x : item) return item; bias : natural := 2);
    subtype word is unsigned(width - 1 downto 0);
    constant offset : word;
    function twice(x : item) return item;
  end;
  package body words is
    constant offset : word := to_unsigned(width + bias, width);
    function twice(x : item) return item is begin return step(step(x)); end;
  end;
  package steps is function next_of(x : integer) return integer; end;
  package body steps is function next_of(x : integer) return integer is begin return x + 3; end; end;
  package nibbles is new work.words generic map (4, integer, work.steps.next_of);
  package triples is new work.words generic map (width => 3, item => integer, step => "-", bias => 1);`;

describe.runIf(hasTools('ghdl'))('packages match GHDL', () => {
  test('two instances of one, as design units', () =>
    expectLikeGhdl([
      WORDS,
      design(
        'a : in word; y : out unsigned(7 downto 0)',
        'begin y <= to_unsigned(twice(to_integer(a)), 8) + offset + work.triples.offset + work.triples.twice(7);',
        `${IEEE} use work.nibbles.all;`,
      ),
    ]));

  test("an instance that takes an entity's generic, and a package inside an architecture", () =>
    expectLikeGhdl([
      `${IEEE} package heads is generic (width : natural); function head(x : unsigned) return unsigned; end;
       package body heads is constant bias : natural := width + 1;
         function head(x : unsigned) return unsigned is begin return x(x'high downto x'length - width) + bias; end; end;
       ${IEEE} entity cut is generic (n : natural); port (i : in unsigned(7 downto 0); o : out unsigned(7 downto 0)); end;
       architecture a of cut is package own is new work.heads generic map (n); begin o <= resize(own.head(i), 8); end;`,
      design(
        PORTS,
        `package sizes is constant small : natural := 3; end package; use sizes.all; signal s, t : unsigned(7 downto 0);
         begin u: entity work.cut generic map (small) port map (a, s); v: entity work.cut generic map (5) port map (b, t);
         y <= s + t;`,
      ),
    ]));
});

// GHDL 2 cannot simulate these, so their values are worked out here.
const FIRST = `entity first is
    generic (type item; function "<"(l, r : item) return boolean is <>; tie : item);
    port (p, q : in item; o : out item);
  end;
  architecture a of first is begin o <= tie when p = q else p when p < q else q; end;`;

test('an entity takes a type and an operator from each of its instances', () => {
  const top = design(
    PORTS,
    `signal least : unsigned(7 downto 0); signal most : natural range 0 to 255; begin
     u: entity work.first generic map (item => unsigned(7 downto 0), tie => x"07") port map (a, b, least);
     v: entity work.first generic map (natural range 0 to 255, ">", 10) port map (to_integer(a), to_integer(b), most);
     y <= most - least;`,
  );
  const rows = [
    { a: 5, b: 200 },
    { a: 90, b: 9 },
    { a: 4, b: 4 },
  ];
  expect(outputsFor([FIRST, top], rows)).toEqual([200 - 5, 90 - 9, 10 - 7]);
});

test('an entity takes a package and a procedure', () => {
  const sender = `${IEEE} entity sender is
      generic (package sizes is new work.words generic map (<>); procedure put(signal o : out unsigned; v : unsigned));
      port (i : in sizes.word; o : out sizes.word);
    end;
    architecture a of sender is begin put(o, i + sizes.offset); end;`;
  const top = design(
    'a : in unsigned(3 downto 0); y : out unsigned(3 downto 0)',
    `procedure invert(signal o : out unsigned; v : unsigned) is begin o <= not v; end;
     begin u: entity work.sender generic map (work.nibbles, invert) port map (a, y);`,
  );
  expect(outputsFor([WORDS, sender, top], [{ a: 1 }, { a: 8 }])).toEqual([15 - 7, 15 - 14]);
});

test('a package inside an architecture may defer a constant to its body', () => {
  const top = design(
    PORTS,
    `package p is constant k : natural; end package;
     package body p is constant j : natural := 2; constant k : natural := j + 1; end package body;
     begin y <= a + p.k;`,
  );
  expect(outputsFor(top, [{ a: 4, b: 0 }])).toEqual([7]);
});

test.each([
  ['generic map (item => bit, tei => 0)', 'tei', 'has no generic `tei`'],
  ["generic map (tie => '0')", "entity work.first generic map (tie => '0')", 'the generic `item` needs a value'],
  ['generic map (a)', 'a', 'is not a type'],
  [`generic map (bit, "and", '0')`, '"and"', 'expected `boolean`'],
])('a faulty %s is reported at the instance', (map, marked, message) => {
  const { diagnostics } = failureOf([FIRST, design(PORTS, `begin u: entity work.first ${map};`)]);
  expect([markedBy(diagnostics[0]), diagnostics[0].message]).toEqual([marked, expect.stringContaining(message)]);
});

test('the top entity cannot have a generic type', () => {
  expect(failureOf(FIRST).message).toContain('a generic type of the top entity');
});

test('templates that multiply each other are stopped', () => {
  const padding = `/* ${'-'.repeat(20_000)} */`;
  const templates = Array.from(
    { length: 40 },
    (_, n) => `package p${n + 1} is generic (k : natural); ${padding}
      package a is new work.p${n} generic map (k); package b is new work.p${n} generic map (k); end;`,
  );
  const top = design(PORTS, 'package p is new work.p40 generic map (1); begin y <= a;');
  const source = ['package p0 is generic (k : natural); end;', ...templates, top].join('\n');
  expect(failureOf(source).message).toContain('characters in copies of generic units');
});
