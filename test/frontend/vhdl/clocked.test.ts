import { describe, expect, test } from 'vitest';
import { hasTools } from '../../judges.ts';
import { design, expectLikeGhdl, failureOf, lower } from './support.ts';

const DATA = 'en : in std_logic; d : in unsigned(3 downto 0); q : out unsigned(3 downto 0) := x"0"';
const SIGNALS = 'signal s, t : unsigned(3 downto 0) := x"0";';
const clocked = (body: string, declarations = '', controls = 'clk') =>
  design(`${controls} : in std_logic; ${DATA}`, `${SIGNALS} ${declarations} begin ${body}`);
const withReset = (body: string, declarations = '', reset = 'rst') => clocked(body, declarations, `clk, ${reset}`);

const EDGES: Record<string, string> = {
  'rising_edge with an enable':
    "process (clk) begin if rising_edge(clk) and en = '1' then q <= q + d; end if; end process;",
  "'event, after the level": "process (clk) begin if clk = '1' and clk'event then q <= q + d; end if; end process;",
  "'stable and 'last_value":
    "process (clk) begin if not clk'stable and clk = '1' and clk'last_value = '0' then q <= q + d; end if; end process;",
  'an enable outside the edge':
    'process (clk) begin if en then if rising_edge(clk) then q <= q + d; end if; end if; end process;',
  'a falling edge': 'process (clk) begin if falling_edge(clk) then q <= q + d; end if; end process;',
  'the level alone': "process (clk) begin if clk = '1' then q <= q + d; end if; end process;",
  'the level alone, with only variables':
    'process (clk) variable n : unsigned(3 downto 0) := x"0"; begin if clk = \'1\' then n := n + 1; end if; q <= n; end process;',
  'a conditional assignment': 'q <= q + d when rising_edge(clk);',
  'a guarded block': "b: block (clk = '1' and not clk'stable) begin q <= guarded d; end block;",
  'wait until a level': "process begin wait until clk = '1'; q <= q + d; end process;",
  'wait on until': "process begin wait on clk until clk = '0' and en = '1'; q <= q + d; end process;",
  'both edges': 's <= d when rising_edge(clk); q <= q + s when falling_edge(clk);',
};

const SOURCES: Record<string, string> = {
  ...Object.fromEntries(Object.entries(EDGES).map(([name, body]) => [name, clocked(body)])),
  'an inverted clock': clocked(
    'inverse <= not clk; q <= q + 1 when rising_edge(inverse);',
    "signal inverse : std_logic := '1';",
  ),
  'a procedure that holds the edge': clocked(
    'flop(clk, d, s); flop(clk, s, q);',
    'procedure flop(signal c : std_logic; signal i : unsigned; signal o : out unsigned) is begin if rising_edge(c) then o <= i; end if; end;',
  ),
  'an asynchronous reset that misses a register': withReset(
    "process (clk, rst_n) begin if rst_n = '0' then s <= (others => '0'); s(2) <= '1'; t <= t; elsif rising_edge(clk) then s <= s + d; t <= s; end if; end process; q <= s xor t;",
    '',
    'rst_n',
  ),
  'a reset after the clocked if, and statements after both': withReset(
    `process (clk, rst, en) variable v : unsigned(3 downto 0); begin
       if rising_edge(clk) then v := v + d; end if; if rst = '1' then v := x"9"; end if;
       if en = '1' then q <= v; else q <= not v; end if; end process;`,
  ),
  'a synchronous reset, a state machine and a register file': withReset(
    `process (clk) begin if rising_edge(clk) then
       if rst = '1' then state <= idle; s <= x"1"; else
         case state is
           when idle => if en = '1' then state <= store; end if;
           when store => words(to_integer(s(1 downto 0))) <= d; s <= s + 1; state <= fetch;
           when fetch => t <= words(to_integer(d(1 downto 0))); state <= idle;
         end case; end if; end if; end process;
     process (all) begin if state = idle then q <= t; elsif state = store then q <= s; elsif state = fetch then q <= d; end if; end process;`,
    'type states is (idle, store, fetch); signal state : states; type memory is array (0 to 3) of unsigned(3 downto 0); signal words : memory := (others => x"5");',
  ),
  'one vector from several processes': withReset(
    `g: for i in 0 to 1 generate process (clk, rst) begin
       if rst = '1' then s(i) <= '1'; elsif rising_edge(clk) then s(i) <= s(i + 1) xor d(i); end if; end process; end generate;
     s(2) <= en; q <= s;`,
  ),
  'waits in loops and branches': clocked(
    `process variable sum : unsigned(3 downto 0); begin
       q <= x"1"; wait until rising_edge(clk) and en = '1'; sum := d;
       for i in 0 to to_integer(d(1 downto 0)) loop wait until rising_edge(clk); sum := sum + d + i; next when en = '1'; q <= sum; end loop;
       while sum > 3 loop sum := sum - 3; if sum(0) = '1' then q <= sum; end if; wait until rising_edge(clk); end loop;
       if en = '1' then wait until rising_edge(clk); end if;
     end process;`,
  ),
  'waits in procedures': clocked(
    `process
       procedure ticks(count : natural) is begin for i in 1 to count loop wait until rising_edge(clk); end loop; end;
       procedure send(word : unsigned; last : out natural) is variable rest : unsigned(word'range) := word; begin
         for i in word'range loop q <= rest; rest := rest sll 1; last := i; ticks(2); if en = '1' then return; end if; end loop; end;
       variable k : natural;
     begin ticks(1); send(d, k); q <= to_unsigned(k, 4); ticks(to_integer(d(1 downto 0))); end process;`,
  ),
  'loops that may skip their waits': clocked(
    `process begin wait until rising_edge(clk);
       loop while en = '0' loop wait until rising_edge(clk); q <= q + 1; end loop; while en = '1' loop wait until rising_edge(clk); q <= d; end loop; end loop;
     end process;`,
  ),
  'a reset that leaves a loop of waits': withReset(
    `process begin q <= x"0"; wait until rising_edge(clk) or rst = '1';
       main: loop exit when rst = '1'; q <= d; wait until rising_edge(clk) or rst = '1'; exit when rst = '1'; q <= q + 1; wait until rising_edge(clk) or rst = '1'; end loop;
     end process;`,
  ),
  'a process that only starts, and a concurrent call that waits': clocked(
    'process begin s <= x"7"; wait; end process; step(clk, s, q);',
    'procedure step(signal c : std_logic; signal by : unsigned; signal o : out unsigned) is variable v : unsigned(3 downto 0) := x"3"; begin loop wait until rising_edge(c); v := v + by; o <= v; end loop; end;',
  ),
  'a bounded while loop': clocked(
    `process (clk) variable i : natural range 0 to 4; variable found : boolean; begin if rising_edge(clk) then
       i := 0; found := false; while i < 4 and not found loop found := d(i) = '1'; i := i + 1; end loop; q <= to_unsigned(i, 4); end if; end process;`,
  ),
  'a latch': clocked(
    "t <= t + 1 when rising_edge(clk); process (en, t) begin if en = '1' then s <= t; end if; end process; q <= s;",
  ),
  'a latch written as feedback': clocked("t <= t + 1 when rising_edge(clk); s <= d when t(0) = '1' else s; q <= s;"),
  'an asynchronous load': clocked(
    "process (clk, en, d) begin if en = '1' then q <= d; elsif rising_edge(clk) then q <= q + 1; end if; end process;",
  ),
  'a counter that clears itself': withReset(
    'process (clk, rst, s) begin if rst = \'1\' or s = 9 then s <= x"0"; elsif rising_edge(clk) then s <= s + en; end if; end process; q <= s;',
  ),
};

describe.runIf(hasTools('ghdl'))('a clocked source matches GHDL', () => {
  test.each(Object.entries(SOURCES))('%s', async (_, source) => {
    const { graph } = await expectLikeGhdl(source);
    expect(graph.interface).toMatchObject({ timing: 'exact', clock: { port: 'clk' } });
  });

  const folded = [
    'a falling edge',
    'a reset after the clocked if, and statements after both',
    'a synchronous reset, a state machine and a register file',
    'waits in procedures',
    'a process that only starts, and a concurrent call that waits',
    'a latch',
    'a counter that clears itself',
  ];
  test.each(folded)('folded: %s', (name) => expectLikeGhdl(SOURCES[name], { timing: 'free' }));

  test('folded, with constant bits in a register that an asynchronous reset does not reach', () => {
    const shift = "t <= t(2 downto 0) & '1' when rising_edge(clk);";
    const sum =
      'process (clk, rst) begin if rst = \'1\' then s <= x"0"; elsif rising_edge(clk) then s <= s + t; end if; end process;';
    return expectLikeGhdl(withReset(`${shift} ${sum} q <= s;`), { timing: 'free' });
  });

  test('folded, with loops before and after the register', () => {
    const halve =
      "function odd(v : unsigned) return unsigned is variable w : unsigned(v'range) := v; begin while w /= 0 and w(0) = '0' loop w := w / 2; end loop; return w; end;";
    const body =
      't <= odd(d); process (clk) begin if rising_edge(clk) then if rst = \'1\' then s <= x"6"; else s <= odd(s) + t; end if; end if; end process; q <= odd(s + t);';
    return expectLikeGhdl(withReset(body, halve), { timing: 'free' });
  });
});

describe('the reset', () => {
  const resetOf = (name: string, body: string) => lower(withReset(body, '', name)).graph.interface.reset;
  const synchronous = (test: string, rest = '') =>
    `process (clk) begin if rising_edge(clk) then if ${test} then s <= x"0"; else s <= s + d; end if; ${rest} end if; end process; q <= s + t;`;

  test('is whatever clears asynchronously', () => {
    const body =
      'process (clk, go) begin if go = \'0\' then q <= x"0"; elsif rising_edge(clk) then q <= d; end if; end process;';
    expect(resetOf('go', body)).toEqual({ port: 'go', active: 0, asynchronous: true });
  });

  test('has the polarity that forces the registers, whatever its name says', () => {
    expect(resetOf('reset_n', synchronous("reset_n = '1'", 't <= s;'))).toEqual({
      port: 'reset_n',
      active: 1,
      asynchronous: false,
    });
    expect(resetOf('i_rst', synchronous("i_rst = '0'"))).toEqual({ port: 'i_rst', active: 0, asynchronous: false });
  });

  test.each(['s <= x"0";', 'null;'])('that clears nothing of use still comes before the edge: %s', (statement) => {
    const body = `process (clk, rst) begin if rst = '1' then ${statement} elsif rising_edge(clk) then q <= x"5"; end if; end process;`;
    expect(resetOf('rst', body)).toMatchObject({ port: 'rst', active: 1 });
  });

  test('that loads data cannot be folded', () => {
    const body =
      'process (clk) begin if rising_edge(clk) then if rst = \'1\' then s <= d; t <= x"0"; else s <= s + t; t <= d; end if; end if; end process; q <= s;';
    expect(failureOf(withReset(body), { timing: 'free' }).message).toContain('a reset that loads `s` from an input');
  });

  test('is a `clear` only if that reaches every register, and never a `first`', () => {
    expect(resetOf('clear', synchronous("clear = '1'"))?.port).toBe('clear');
    expect(resetOf('clear', synchronous("clear = '1'", 't <= s;'))).toBeUndefined();
    expect(resetOf('first', synchronous("first = '1'"))).toBeUndefined();
  });

  test('that is asynchronous becomes a clear, and leaves the data path', () => {
    const { graph } = lower(SOURCES['an asynchronous reset that misses a register']);
    const [s, t] = ['s', 't'].map((name) => graph.blocks[0].writes.find(({ variable }) => variable.name === name)!);
    expect([s.clear?.value, s.value.kind, t.clear]).toEqual([4n, 'add', undefined]);
  });
});

describe('warnings', () => {
  const warningsOf = (source: string) => lower(source).diagnostics.map(({ message }) => message);

  test('name a latch and an incomplete sensitivity list, and say what the hardware does', () => {
    expect(warningsOf(SOURCES['a latch'])).toEqual([
      expect.stringMatching(/^`s` .* latch; the hardware is a register/),
    ]);
    expect(warningsOf(clocked('s <= d when rising_edge(clk); process (s) begin q <= s + d; end process;'))).toEqual([
      expect.stringMatching(/list lacks `d`; the hardware follows/),
    ]);
  });

  test.each([
    [
      'half a cycle later',
      'process (clk) variable v : unsigned(3 downto 0); begin q <= v; if rising_edge(clk) then v := d; end if; end process;',
    ],
    [
      'the reset wins',
      'process (clk, en) begin if en = \'1\' then q <= x"0"; end if; if rising_edge(clk) then q <= d; end if; end process;',
    ],
    ['data can overtake', 't(0) <= clk; s <= d when rising_edge(clk); q <= s when rising_edge(t(0));'],
    ['data can overtake', 't(0) <= not clk; s <= d when rising_edge(clk); q <= s when falling_edge(t(0));'],
    [
      'for another edge',
      "process (clk, en) begin if en = '1' then q <= x\"0\"; elsif clk = '1' then q <= d; end if; end process;",
    ],
    ['before its first `wait`', 'process begin q <= d; wait until rising_edge(clk); end process;'],
  ])('tell where a simulator differs: %s', (words, body) => {
    expect(warningsOf(clocked(body))).toEqual([expect.stringContaining(words)]);
  });

  test('spare an asynchronous reset in a `wait`', () => {
    const body = `process begin wait until rising_edge(clk) or rst = '1';
      if rst = '1' then q <= x"0"; else q <= q + d; end if; end process;`;
    expect(warningsOf(withReset(body))).toEqual([]);
  });

  test('spare an asynchronous reset above many wide comparisons', () => {
    const tests = ['a < b', 'b + d < c', 'c < a + d', 'a + 1 < c', 'b < c + 9'].map(
      (condition, index) => `if ${condition} then q <= d + ${index}; els`,
    );
    const source = design(
      `clk, rst : in std_logic; a, b, c : in unsigned(15 downto 0); ${DATA}`,
      `begin process (clk, rst) begin
         if rst = '1' then q <= x"0"; elsif rising_edge(clk) then ${tests.join('')}e q <= d; end if; end if;
       end process;`,
    );
    expect(warningsOf(source)).toEqual([]);
  });

  test.each([
    'an enable outside the edge',
    'a reset after the clocked if, and statements after both',
    'a synchronous reset, a state machine and a register file',
    'an asynchronous reset that misses a register',
  ])('spare %s', (name) => {
    expect(warningsOf(SOURCES[name])).toEqual([]);
  });
});
