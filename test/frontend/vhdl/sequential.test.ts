import { describe, expect, test } from 'vitest';
import { initialState, runTransaction } from '../../../src/ir/interpret.ts';
import { range } from '../../../src/support/collections.ts';
import { hasTools } from '../../judges.ts';
import { countOf, design, expectLikeGhdl, IEEE, lower } from './support.ts';

const BYTES = 'a, b : in unsigned(7 downto 0); n : in integer range 0 to 7; y, z : out unsigned(7 downto 0)';

/** One process over the ports above. `locals` go before its `begin`. */
const process = (locals: string, statements: string, declarations = '') =>
  design(BYTES, `${declarations} begin process (a, b, n) ${locals} begin ${statements} end process;`);

const SOURCES: Record<string, string> = {
  'next, exit and labels': process(
    'variable sum : unsigned(7 downto 0);',
    `sum := x"00";
     rows: for i in 0 to 3 loop
       for j in 3 downto 0 loop
         next rows when a(i + j) = '1';
         next when b(j) = '0';
         exit rows when sum > 20;
         sum := sum + i * 4 + j;
       end loop;
       sum := sum xor b;
     end loop rows;
     y <= sum; z <= a;`,
  ),
  'slices whose lengths follow data, in conditions and through a variable': process(
    'variable k : natural range 1 to 7;',
    `k := 7 - 2 * (n / 2); y <= a(k - 1 downto 0) & a(7 downto k);
     if a(n downto 0) = 0 then z <= b; elsif b(7 downto k) > 2 then z <= a; else z <= not b; end if;
     for i in 0 to 3 loop exit when a(n downto 0) = i; z(i) <= '0'; end loop;`,
  ),
  'slices whose lengths follow data, after a subprogram has assigned something': process(
    `variable calls : natural;
     impure function counted return boolean is begin calls := calls + 1; return b(0) = '1'; end;
     procedure add(v : unsigned; variable sum : inout natural) is begin sum := sum + to_integer(v) / 2; end;`,
    `calls := 0; y <= a; if counted and a(n downto 0) = 0 then y <= b; end if;
     add(b(n downto 0), calls); z <= to_unsigned(calls, 8);`,
  ),
  'slices that are too long only where they are not reached': process(
    '',
    'y <= b; if b < 200 or a(n + 2 downto 0) = 0 then y <= a; end if; z <= low(a, n + 2, b);',
    `function low(v : unsigned; top : natural; other : unsigned) return unsigned is begin
       if other < 200 then return other; end if;
       return resize(v(top downto 0), 8);
     end;`,
  ),
  'slices between two bounds that follow data': design(
    BYTES,
    `signal high : integer := 3; signal low, k : integer := 0; begin
     low <= n / 2; high <= n / 2 + 3; k <= to_integer(b(3 downto 0)) - 7;
     y <= a(high downto low) & b(to_integer(a(0 downto 0) & "11") downto to_integer(a(0 downto 0) & "00"));
     process (a, k) begin z <= x"00"; z(k - 1 downto 0) <= a(7 downto 8 - k); end process;`,
  ),
  'a power with an exponent of any size': design(
    BYTES,
    `signal e : natural; begin e <= to_integer(b); z <= a;
     process (a, e, n) begin if e < 4 or n < 3 then y <= to_unsigned(((n - 1) ** e) mod 256, 8); else y <= a; end if; end process;`,
  ),
  'returns from inside loops': process(
    '',
    'y <= to_unsigned(first(a, b), 8); z <= to_unsigned(first(b(6 downto 2), a), 8);',
    `function first(v, w : unsigned) return natural is begin
       for i in v'range loop
         if v(i) = '1' then if w(i) = '1' then return i; elsif i = 3 then exit; end if; end if;
       end loop;
       return 99;
     end;`,
  ),
  'data-dependent loops, nested and under a condition': process(
    'variable u, v, count : unsigned(7 downto 0);',
    `u := a; count := x"00";
     if n /= 3 then
       outer: while u > 9 loop
         v := b and x"1F";
         loop exit when v < 3; v := v - 3; count := count + 1; exit outer when count = 77; end loop;
         u := u / 2 + v;
       end loop;
     else u := not u;
     end if;
     y <= u; z <= count;`,
  ),
  'a function with a loop, called in a loop condition': process(
    'variable u : unsigned(7 downto 0);',
    'u := a; while ones(u) > n loop u := u and (u - 1); end loop; y <= u; z <= to_unsigned(ones(b), 8);',
    `function ones(v : unsigned) return natural is variable rest : unsigned(v'range) := v; variable count : natural := 0; begin
       loop if rest = 0 then return count; end if; rest := rest and (rest - 1); count := count + 1; end loop;
     end;`,
  ),
  'for loops with bounds from data': process(
    'variable u, v : unsigned(7 downto 0);',
    `u := a; v := b;
     for i in 1 to n loop u := u + i; end loop;
     for i in to_integer(a(2 downto 0)) downto n loop v(i) := not v(i); end loop;
     y <= u; z <= v;`,
  ),
  'variable indexes and slices': process(
    `type table is array (2 to 9) of unsigned(3 downto 0); variable memory : table := (others => x"3");
     constant rom : table := (x"1", x"7", x"2", x"F", x"0", x"9", x"C", x"5"); variable u : unsigned(7 downto 0);`,
    `memory(n + 2) := a(3 downto 0) + rom(9 - n);
     u := b; u(n) := a(7 - n); u(n / 2 * 2 + 1 downto n / 2 * 2) := a(n mod 3 + 1 downto n mod 3);
     memory(to_integer(b(2 downto 0)) + 2)(n mod 4) := '1';
     y <= memory(to_integer(a(7 downto 5)) + 2) & memory(4); z <= u;`,
  ),
  'slices whose length depends on data': process(
    'variable u : unsigned(7 downto 0);',
    'u := b; u(n downto 0) := a(7 downto 7 - n); y <= u; z <= resize(a(n downto 0), 8);',
  ),
  'a slice at a variable index keeps its own indexes': process(
    '',
    'y <= to_unsigned(top_one(a(n / 2 + 3 downto n / 2)), 8); z <= b;',
    `function top_one(v : unsigned) return natural is begin
       for i in v'range loop if v(i) = '1' then return i; end if; end loop; return v'low + 20; end;`,
  ),
  'records, enumerations, aliases and two dimensions': process(
    `variable p : pixel := (red, (others => '0'), 0); variable g : grid := (others => (others => 1));
     alias low : unsigned(0 to 3) is p.bits(3 downto 0);`,
    `p.hue := colour'val(n mod 3); low(1 to 2) := a(1 downto 0); p.bits(7 downto 4) := b(3 downto 0);
     if p.hue /= colour'high then p := (hue => colour'succ(p.hue), bits => not p.bits, level => -n); end if;
     g(p.hue, n mod 2) := to_integer(a(2 downto 0));
     y <= p.bits; z <= to_unsigned(g(green, 1) + g(blue, 0) * 8 - p.level + g'length(2), 8);`,
    `type colour is (red, green, blue); type grid is array (colour, 0 to 1) of natural range 0 to 7;
     type pixel is record hue : colour; bits : unsigned(7 downto 0); level : integer range -8 to 7; end record;`,
  ),
  'aggregates and literals': process(
    'variable high, low : unsigned(3 downto 0); variable c, d : std_logic;',
    `(high, low) := a; (c, d) := b(1 downto 0);
     y <= byte'(7 => c, 6 | 4 => d, 3 downto 1 => '1', others => '0') xor (low, high) xor 8d"77" xor 8sx"A" xor (b"1_0" & o"35");
     z <= (0 to 2 => c) & unsigned'(d, '1', '0') & to_unsigned(2#11# * 1e0, 2);`,
    'subtype byte is unsigned(7 downto 0);',
  ),
  'procedures, defaults, named parameters and overloaded operators': process(
    'variable u, v : unsigned(7 downto 0); variable k : integer;',
    'u := a; v := b; order(u, v); count(total => k, v => u); emit(y, u + v); emit(target => z, value => to_unsigned(k, 8) + true, flip => true);',
    `procedure order(p, q : inout unsigned) is variable t : unsigned(p'range); begin if p <= q then return; end if; t := p; p := q; q := t; end;
     procedure count(v : unsigned; total : out integer) is begin total := 0; for i in v'range loop if v(i) then total := i; end if; end loop; end;
     procedure emit(signal target : out unsigned; value : unsigned; flip : boolean := false) is begin target <= not value when flip else value; end;
     function "+"(l : unsigned; r : boolean) return unsigned is begin if r then return l + 3; else return l; end if; end;`,
  ),
  recursion: process(
    '',
    'y <= reversed(a); z <= to_unsigned(factorial(5), 8) + b;',
    `function reversed(v : unsigned) return unsigned is constant w : unsigned(v'length - 1 downto 0) := v; begin
       if w'length = 1 then return w; end if; return w(0) & reversed(w(w'high downto 1)); end;
     function factorial(k : natural) return natural is begin if k = 0 then return 1; else return k * factorial(k - 1); end if; end;`,
  ),
  case: process(
    '',
    `case n is when 0 => y <= a; when 1 | 6 => y <= b; when 2 to 3 => y <= a + b; when 4 => y <= a - b; when others => y <= x"55"; end case;
     case b(1 downto 0) is when "00" => z <= a; when "01" | "10" => z <= not a; when others => z <= b; end case;`,
  ),
  'dead branches with illegal indexes': process(
    'variable u : unsigned(7 downto 0);',
    `for i in 0 to 7 loop
       if i = 0 then u(i) := '0'; else u(i) := a(i - 1); end if;
       if i < 7 and b(i + 1) = '1' then u(i) := not u(i); end if;
     end loop; y <= u; z <= b;`,
  ),
  'a variable that nothing assigns is a constant': process(
    'variable width : natural := 3;',
    'y <= resize(a(width downto 0), 8); z <= b;',
  ),
  'run-time errors are discarded, and nothing else': process(
    'variable k : integer range 0 to 200;',
    'k := to_integer(a) + n; y <= to_unsigned(k / n, 8); z <= (others => b(n + 1));',
  ),
};

describe.runIf(hasTools('ghdl'))('sequential statements match GHDL', () => {
  test.each(Object.entries(SOURCES))('%s', (_, source) => expectLikeGhdl(source));

  const bounded = ['next, exit and labels', 'for loops with bounds from data', 'returns from inside loops'];
  test.each(bounded)('as a combinational circuit: %s', async (name) => {
    const { graph } = await expectLikeGhdl(SOURCES[name], { timing: 'exact' });
    expect(graph.blocks[0].writes).toEqual([]);
  });

  const rollable = ['next, exit and labels', 'returns from inside loops', 'dead branches with illegal indexes'];
  test.each(rollable.flatMap((name) => [1, 3].map((copies) => [name, copies] as const)))(
    'rolled: %s, %i in each iteration',
    async (name, copies) => {
      const unroll = new Map(lower(SOURCES[name]).loops.map(({ id }) => [id, copies]));
      const { graph } = await expectLikeGhdl(SOURCES[name], { unroll });
      if (copies === 1) expect(graph.blocks.length).toBeGreaterThan(1);
    },
  );

  test('a package with a deferred constant, in files of any order', () =>
    expectLikeGhdl([
      design(BYTES, 'begin y <= scaled(a); z <= work.scaling.table(n);', `${IEEE} use work.scaling.all;`),
      `${IEEE} package scaling is constant factor : natural; type bytes is array (natural range <>) of unsigned(7 downto 0);
       constant table : bytes; function scaled(v : unsigned) return unsigned; end;`,
      `package body scaling is constant factor : natural := 3;
       function scaled(v : unsigned) return unsigned is begin return resize(v * factor, v'length); end;
       function squares return bytes is variable t : bytes(0 to 7); begin for i in t'range loop t(i) := to_unsigned(i ** 2, 8); end loop; return t; end;
       constant table : bytes := squares; end;`,
    ]));
});

// GHDL 2.0 does not parse `case?`.
test("`case?` and `select?` take '-' for either value", () => {
  const body = `begin with a select? y <= 1 when "1-0", 2 when "01-" | "-01", 0 when others;`;
  const { graph } = lower(design('a : in std_logic_vector(2 downto 0); y : out natural', body));
  const outcomes = range(8).map((a) => runTransaction(graph, initialState(graph), new Map([['a', BigInt(a)]])));
  expect(outcomes.map((outcome) => outcome.kind === 'done' && Number(outcome.outputs.get('y')))).toEqual([
    0, 2, 2, 2, 1, 2, 1, 0,
  ]);
});

describe('the graph', () => {
  const fir = process(
    'type line is array (0 to 7) of unsigned(7 downto 0); variable taps : line; variable sum : unsigned(7 downto 0);',
    `taps := a & taps(0 to 6); sum := x"00";
     for i in taps'range loop sum := sum + resize(taps(i) * b, 8); end loop; y <= sum; z <= b;`,
  );

  test('has a variable for each element of a delay line', () => {
    const names = lower(fir).graph.blocks[0].writes.map(({ variable }) => variable.name);
    expect(names.sort()).toEqual(['taps_0', 'taps_1', 'taps_2', 'taps_3', 'taps_4', 'taps_5', 'taps_6']);
  });

  test.each([
    [1, 8],
    [2, 4],
    [4, 2],
  ])('holds %i copies of a loop body, repeated %i times', (copies, repeats) => {
    const [loop] = lower(fir).loops;
    expect(loop.trips).toBe(8);
    const { graph } = lower(fir, { unroll: new Map([[loop.id, copies]]) });
    expect(countOf(graph, 'mul') - Number(copies > 1)).toBeLessThanOrEqual(copies);
    expect(graph.blocks.map((block) => block.repeats)).toEqual([1, repeats + 1, repeats, 1]);
  });

  test('unrolls a loop that needs its index to be constant, whatever is asked', () => {
    const source = process(
      'variable u : unsigned(7 downto 0);',
      'u := b; for i in 0 to 7 loop u := u + a(i downto 0); end loop; y <= u; z <= b;',
    );
    const unroll = new Map(lower(source).loops.map(({ id }) => [id, 1]));
    expect(unroll.size).toBe(1);
    expect(lower(source, { unroll }).graph.blocks).toHaveLength(1);
  });

  test('keeps a very long loop, but not one over constants', () => {
    const long = (term: string) =>
      process(
        'variable u : unsigned(7 downto 0);',
        `u := x"01"; for i in 1 to 3000 loop u := u + ${term}; end loop; y <= u; z <= b;`,
      );
    expect(lower(long('(u and a)')).graph.blocks.map(({ repeats }) => repeats)).toEqual([1, 3001, 3000, 1]);
    expect(lower(long('3')).graph.blocks).toHaveLength(1);
  });

  test('has no check that ranges prove, and integers of the fewest bits', () => {
    const { graph } = lower(design('p, q : in integer range 0 to 15; y : out integer', 'begin y <= p * q + 1;'));
    expect(graph.blocks[0].checks).toEqual([]);
    const { exit } = graph.blocks[0];
    expect(exit.kind === 'return' && exit.outputs.get('y')?.operands[0].width).toBe(8);
  });
});
