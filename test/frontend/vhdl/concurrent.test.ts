import { describe, expect, test } from 'vitest';
import { hasTools } from '../../judges.ts';
import { countOf, design, expectLikeGhdl, IEEE, lower, outputsFor } from './support.ts';

const ONE = 'x : in unsigned(3 downto 0); y : out unsigned(3 downto 0)';
const TWO = 'a, b : in unsigned(3 downto 0); y : out unsigned(3 downto 0)';
const SIGNALS = 'signal s, t, u : unsigned(3 downto 0) := x"0";';

const ADDER = `${IEEE} entity adder is generic (width : positive := 1; bias : natural := 0);
  port (p, q : in unsigned(width - 1 downto 0); carry : in std_logic := '0'; sum : out unsigned(width - 1 downto 0); odd : out std_logic); end;
  architecture subtracting of adder is begin sum <= p - q; odd <= '0'; end;
  architecture adding of adder is begin sum <= p + q + carry + bias; odd <= sum(0); end;`;
const COMPONENT = `component adder generic (width : positive; bias : natural := 1);
  port (p, q : in unsigned(width - 1 downto 0); sum : out unsigned(width - 1 downto 0)); end component;`;

const SOURCES: Record<string, string | string[]> = {
  'a delay line of signals': design(
    ONE,
    `${SIGNALS} begin process (x) begin s <= x; t <= s; y <= x + s + t; end process;`,
  ),
  'a process that a later delta runs again': design(
    ONE,
    `${SIGNALS} begin s <= x and x"3"; t <= s + 1;
     process (x, t) variable runs : unsigned(3 downto 0) := x"0"; begin runs := runs + t; y <= runs; end process;`,
  ),
  'a process that runs only when a signal changes': design(
    ONE,
    `${SIGNALS} begin s <= x / 8; process (s) begin t <= t + 1; end process; y <= t + x;`,
  ),
  'signals that feed back until they settle': design(
    ONE,
    `${SIGNALS} begin process (x, s) begin if s < x then s <= s + 1; elsif s > x then s <= s - 1; t <= t + 1; end if; end process; y <= s + t;`,
  ),
  'a latch that reads its own signal': design(
    TWO,
    `${SIGNALS} begin process (a, b, s) begin case a(1 downto 0) is when "00" => s <= a + b; when "01" => s <= b; when others => null; end case; y <= s; end process;`,
  ),
  'cross-coupled gates': design(
    'x : in integer range 0 to 2; y : out bit',
    `signal q : bit := '0'; signal r : bit := '1'; begin q <= '1' when x = 1 else '0' when x = 2 else not r; r <= '0' when x = 1 else '1' when x = 2 else not q; y <= q;`,
  ),
  'a vector that depends on its own bits': design(
    TWO,
    `signal carry : unsigned(4 downto 0); ${SIGNALS} begin
     carry <= ((a and b) or ((a xor b) and carry(3 downto 0))) & '0'; s <= a xor ('0' & s(3 downto 1)); y <= s xor b xor carry(3 downto 0);`,
  ),
  'wait on and wait until': design(
    ONE,
    `begin process variable kept : unsigned(3 downto 0); begin
       y <= x"F"; wait until x > 7; kept := x;
       for i in 1 to 2 loop wait on x; y <= kept + x + i; end loop;
       wait on x until x(0) = '1';
     end process;`,
  ),
  'a handshake between two processes': design(
    ONE,
    `signal request, answer : boolean := false; ${SIGNALS} begin
     process begin wait on x; s <= x; request <= not request; wait on answer; y <= t; end process;
     process begin wait on request; t <= t + s; answer <= not answer; end process;`,
  ),
  'a statement that does not wake for what its subprogram reads': design(
    ONE,
    `${SIGNALS} impure function plus(x : unsigned) return unsigned is begin return x + s; end;
     procedure minus(signal x : in unsigned; signal o : out unsigned) is begin o <= x - s; end;
     begin s <= x + 1; t <= plus(x); minus(x, u); y <= t xor (u sll 1);`,
  ),
  'predefined operators by name, physical types and the label of a loop': design(
    TWO,
    `type rate is range 0 to 1e9 units hz; khz = 1000 hz; end units; type kind is (p, q, r);
     constant table : integer_vector := (3, 9, 4); constant text : string := rate'image(2 khz) & time'image(1 ps);
     function twice parameter (x : natural) return natural is begin return std.standard."*"(x, 2); end;
     begin process (a, b) variable v : unsigned(3 downto 0); begin
       v := b + 6 khz / 2000 hz + text'length + maximum(table) + kind'pos(minimum(q, kind'val(to_integer(a) mod 3)));
       outer: for i in 0 to 1 loop for i in 0 to 2 loop v := v + twice(outer.i) + i; end loop; end loop;
       if "="(a(0), '1') then y <= v; else y <= "not"(v); end if;
     end process;`,
  ),
  "a 'Z' that no run leaves behind": design(
    TWO,
    `${SIGNALS} function pick(c : std_logic; x : unsigned) return unsigned is begin
       if c = '0' then return x; elsif c = '1' then return not x; else return "ZZZZ"; end if; end;
     begin with a(0) select s <= a when '0', b when '1', "ZZZZ" when others;
     process (a, b) begin
       t <= "ZZZZ"; if a(1) = '1' then t <= b; elsif a(1) = '0' then t(3 downto 2) <= "01"; t(1 downto 0) <= a(3 downto 2); end if;
     end process;
     y <= s + t + pick(b(0), a);`,
  ),
  'generate, blocks and selected assignment': design(
    TWO,
    `${SIGNALS} begin
     bits: for i in 0 to 3 generate signal both : std_logic; begin
       both <= a(i) and b(i);
       first: if i = 0 generate s(i) <= both; elsif i = 1 generate s(i) <= not both; else generate s(i) <= both xor s(i - 1); end generate;
     end generate;
     inner: block generic (k : natural); generic map (k => 2); port (v : in unsigned(3 downto 0)); port map (v => s); begin t <= v + k; end block;
     pick: case 2 generate when 1 => u <= a; when others => u <= b; end generate;
     with a(1 downto 0) select y <= s when "00", t when "01", u when others;`,
  ),
  'entity instances, with parts, expressions and conversions': [
    ADDER,
    design(
      TWO,
      `${SIGNALS} signal v : std_logic_vector(3 downto 0); begin
       u0: entity work.adder(adding) generic map (4) port map (a, not b, a(0), s, open);
       u1: entity work.adder(subtracting) generic map (width => 4) port map (p(3 downto 2) => s(1 downto 0), p(1 downto 0) => "10", q => b, std_logic_vector(sum) => v);
       u2: entity work.adder(adding) generic map (3, 2) port map (p => unsigned(v(3 downto 1)), q => a(2 downto 0), sum => y(3 downto 1), odd => y(0));`,
    ),
  ],
  'components, bound by specification': [
    ADDER,
    design(
      TWO,
      `${SIGNALS} ${COMPONENT} for u0 : adder use entity work.adder(subtracting);
       for others : adder use entity work.adder(adding) port map (p => q, q => p, carry => '1', sum => sum);
       begin u0: adder generic map (4) port map (a, b, s); u1: component adder generic map (4) port map (s, a, y);`,
    ),
  ],
  'a recursive entity with unconstrained ports': [
    `${IEEE} entity parity is port (v : in unsigned; odd : out std_logic); end;
     architecture tree of parity is alias w : unsigned(v'length - 1 downto 0) is v; signal l, r : std_logic; begin
       leaf: if w'length = 1 generate odd <= w(0); else generate
         u0: entity work.parity port map (w(w'high downto w'length / 2), l); u1: entity work.parity port map (w(w'length / 2 - 1 downto 0), r);
         odd <= l xor r; end generate; end;`,
    design('x : in unsigned(6 downto 0); y : out std_logic', 'begin u: entity work.parity port map (x, y);'),
  ],
  'ports of records, enumerations and nested arrays': [
    `${IEEE} package kinds is type colour is (red, green, blue); type pair is array (colour range red to green) of integer range -3 to 3;
     type item is record hue : colour; both : pair; flag : boolean; end record; type rows is array (natural range <>) of signed; end;`,
    design(
      'i : in item; r : in rows(0 to 1)(2 downto 0); o : buffer item; c : out colour range green to blue',
      'begin o <= (i.hue, (to_integer(r(0)) / 2, -i.both(red)), r(1) < 0); c <= blue when o.flag else green;',
      `${IEEE} use work.kinds.all;`,
    ),
  ],
};

describe.runIf(hasTools('ghdl'))('concurrent statements match GHDL', () => {
  test.each(Object.entries(SOURCES))('%s', (_, source) => expectLikeGhdl(source));
});

test('a repeated sample is a new one', () => {
  expect(outputsFor(SOURCES['a delay line of signals'], [{ x: 2 }, { x: 2 }, { x: 2 }, { x: 2 }])).toEqual([
    2, 4, 6, 6,
  ]);
});

test('logic in several processes is built once, and holds no state', () => {
  const { graph } = lower(design(TWO, `${SIGNALS} begin y <= u + s; u <= t + a; t <= s + b; s <= a + b;`));
  expect([countOf(graph, 'add'), graph.blocks[0].writes.length]).toEqual([4, 0]);
});

test('a latch that reads its own signal needs no loop', () => {
  expect(lower(SOURCES['a latch that reads its own signal']).graph.blocks).toHaveLength(1);
});

describe('the choice of architecture', () => {
  const top = design(TWO, `${COMPONENT} begin u0: adder generic map (4) port map (a, b, y);`);
  const row = [{ a: 5, b: 2, p: 5, q: 2 }];

  test("is the last, with the component's default generics", () => {
    expect(outputsFor([top, ADDER], row)).toEqual([8]);
  });

  test('follows a configuration', () => {
    const configuration =
      'configuration other of top is for rtl for all : adder use entity work.adder(subtracting); end for; end for; end;';
    expect(outputsFor([configuration, top, ADDER], row, { top: 'OTHER' })).toEqual([3]);
  });

  test('and of generics follows the options', () => {
    const { graph } = lower(ADDER, { architecture: 'Subtracting', generics: { WIDTH: '2 ** 3 - 1' } });
    expect([graph.interface.ports[0].type.declaration, countOf(graph, 'sub')]).toEqual([
      'ieee.numeric_std.unsigned(6 downto 0)',
      1,
    ]);
  });

  test('passes over a test bench', () => {
    const bench =
      'entity bench is end; architecture a of bench is begin u: entity work.top; process begin wait for 1 ns; end process; end;';
    expect(lower([bench, top, ADDER]).graph.interface.name).toBe('top');
  });
});
