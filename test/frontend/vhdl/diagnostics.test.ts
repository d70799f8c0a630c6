import { describe, expect, test } from 'vitest';
import { design, failureOf, IEEE, lower, markedBy } from './support.ts';

const PORTS =
  'clk, c : in std_logic; a : in unsigned(7 downto 0); v : in std_logic_vector(7 downto 0); n : in natural; y : out unsigned(7 downto 0)';
const concurrent = (statements: string, declarations = '') => design(PORTS, `${declarations}\nbegin\n${statements}`);
const sequential = (statements: string, locals = '', declarations = '') =>
  concurrent(`process (all) ${locals} begin\n${statements}\nend process;`, declarations);
const waiting = (statements: string) => concurrent(`process begin\n${statements}\nend process;`);

/** A source, the text that its one error marks, and words from the message and from the help. */
type Case = [source: string, marked: string, message: string, help?: string];

const SYNTAX: Record<string, Case> = {
  'a missing semicolon': [sequential('y <= a\ny <= a + 1;'), 'a', 'expected `;` after `a`'],
  'a missing semicolon after a number': [sequential('y <= a + 1\ny <= a;'), '1', 'expected `;` after `1`'],
  'a missing semicolon before a choice': [
    sequential('case n is when 0 => y <= a + 1\nwhen 2 => null;\nwhen others => null; end case;'),
    '1',
    'expected `;` after `1`',
  ],
  'a missing then': [sequential("if c = '1'\ny <= a; end if;"), "'1'", 'expected `then`'],
  'a missing end if': [sequential("if c = '1' then y <= a;"), 'process', 'expected `if`, found `process`'],
  'else if for elsif': [sequential('if c then y <= a; else if n = 0 then y <= a; end if;'), 'process', 'expected `if`'],
  'a broken condition': [sequential('if c = then y <= a; else y <= a; end if;'), 'then', 'expected an expression'],
  'a comparison for an assignment': [sequential('y = a;'), '=', 'does not assign', '`<=` for a signal'],
  'a reserved word as a name': [concurrent('', 'signal next : bit;'), 'next', 'the reserved word `next`'],
  'a semicolon after the last port': [design('a : in bit; y : out bit;', 'begin y <= a;'), ';', 'last item'],
  'mixed logical operators': [concurrent('y <= a and a or a;'), 'or', 'cannot be mixed'],
  'an if outside a process': [
    concurrent("if c = '1' then y <= a; end if;"),
    'if',
    'outside a process',
    'inside a process',
  ],
  'a wrong name after end': [concurrent('p: process (a) begin y <= a; end process q;'), 'q', 'is called `p`'],
  'an unclosed string': [concurrent('y <= "0101;'), '"', 'no closing'],
  'a typographic quote': [concurrent('y(0) <= ‘1;'), '‘', 'U+2018', 'plain one'],
  'an external name': [concurrent('y <= << signal u.s : bit >>;'), '<', 'external names', 'port'],
  force: [sequential('y <= force a;'), 'force', '`force` is not supported', 'test bench'],
  PSL: [concurrent('assert always c -> next c;'), 'assert', 'PSL is not supported', 'comment'],
  'a file that ends early': ['entity top is port (a : in bit', 'bit', 'the file ends'],
};

const MEANING: Record<string, Case> = {
  'a misspelt name, once': [
    sequential('y <= totla; y <= totla + 1;', 'variable total : unsigned(7 downto 0);'),
    'totla',
    'not declared',
    '`total`',
  ],
  'a missing use clause': [
    design('a : in unsigned(1 downto 0); y : out unsigned(1 downto 0)', 'begin y <= a + 1;', 'library ieee;'),
    'unsigned',
    'not declared',
    'use ieee.numeric_std.all;',
  ],
  'a missing library clause': [
    design('a : in std_logic; y : out std_logic', 'begin y <= not a;', 'use ieee.std_logic_1164.all;'),
    'ieee',
    'not declared',
    'library ieee;',
  ],
  'a misspelt package': [
    design('a : in unsigned(1 downto 0)', 'begin', 'library ieee; use ieee.numeric_sdt.all;'),
    'numeric_sdt',
    'no package',
    'ieee.numeric_std',
  ],
  'a package that is not given': [
    design('a : in word', 'begin', 'use work.types.all;'),
    'types',
    'no package `types`',
    'command line',
  ],
  "one's own package, not used": [
    `package p is subtype word is bit; end; ${design('a : in word', 'begin')}`,
    'word',
    'not declared',
    'use work.p.all;',
  ],
  'arithmetic on a plain vector': [
    concurrent('y <= unsigned(v + 1);'),
    '+',
    'no operator `+` takes `std_logic_vector` and `integer`',
    'std_logic_unsigned',
  ],
  'two packages with one type': [
    design('a : in signed(1 downto 0)', 'begin', `${IEEE} use ieee.std_logic_arith.all;`),
    'signed',
    'several',
    'use only one',
  ],
  'a type error': [concurrent('y <= v;'), 'v', 'expected `unsigned`, but `v` is `std_logic_vector`', '`unsigned(...)`'],
  'an integer for a vector': [concurrent('y <= n;'), 'n', 'expected `unsigned`', 'to_unsigned'],
  'a wrong actual': [concurrent('y <= resize(v, 8);'), 'resize(v, 8)', 'no function `resize` takes'],
  'a wrong part of a concatenation': [
    concurrent('y <= a(3 downto 0) & v(3 downto 0);'),
    'v(3 downto 0)',
    'expected `unsigned`',
  ],
  'an ambiguous literal': [concurrent('y <= a + to_integer("01");'), 'to_integer("01")', 'ambiguous', 'qualify'],
  'a wrong length': [concurrent('y <= a * a;'), 'y <= a * a', '`y` has 8 elements, and this value has 16', 'resize'],
  'a constant index out of range': [concurrent('y(0) <= a(8);'), 'a(8)', 'the index 8 is outside 7 downto 0'],
  'a slice that runs backwards': [concurrent('y <= a(0 to 7);'), 'a(0 to 7)', 'other way', '`downto`'],
  'a signal assigned as a variable': [sequential('y := a;'), 'y', 'is a signal', '`<=`'],
  'an assigned input': [concurrent('a <= y;'), 'a', 'is an input'],
  'a missing choice': [
    sequential('case k is when 0 | 2 => y <= a; end case;', '', 'signal k : natural range 0 to 2;').replace(
      'begin\n',
      'begin k <= n;\n',
    ),
    'case k is when 0 | 2 => y <= a; end case',
    'no choice for `1`',
    'others',
  ],
  'a repeated choice': [
    sequential('case n is when 0 to 3 => null; when 2 => null; when others => null; end case;'),
    '2',
    'overlaps',
  ],
  'a misspelt field': [
    sequential('r.valdi := true;', 'type t is record valid : boolean; end record; variable r : t;'),
    'valdi',
    'no field',
    '`valid`',
  ],
  'a misspelt port': [
    `entity cell is port (data : in bit); end; architecture a of cell is begin end; ${concurrent("u: entity work.cell port map (dato => '1');")}`,
    'dato',
    'no port',
    '`data`',
  ],
  'a component with no entity': [
    concurrent('u: cell port map (c);', 'component cell port (d : in std_logic); end component;'),
    'cell port map (c)',
    'no entity `cell`',
    'command line',
  ],
  'a misspelt field in a constraint': [
    concurrent('', 'type t is record data : unsigned; end record; signal s : t(dato(3 downto 0));'),
    'dato',
    'no field',
    '`data`',
  ],
  'an assertion that rejects a constant': [
    concurrent(
      'y <= a; assert k < 3 report "k is " & integer\'image(k) severity failure;',
      'constant k : natural := 4;',
    ),
    'assert k < 3 report "k is " & integer\'image(k) severity failure',
    'always fails: k is 4',
  ],
  'a name that an assertion has misspelt before': [sequential('assert oops; y <= a + oops;'), 'oops', 'not declared'],
  'two drivers': [concurrent('y <= a; y(0) <= c;'), 'y(0) <= c', 'several drivers'],
  'a process that never waits': [waiting('y <= a;'), 'process begin\ny <= a;\nend process', 'never waits'],
};

const UNSUPPORTED: Record<string, Case> = {
  'wait for': [waiting('y <= a; wait for 10 ns;'), 'wait for 10 ns', '`wait for` is not supported', 'rising_edge'],
  'high impedance': [concurrent("y <= a when c = '1' else (others => 'Z');"), "(others => 'Z')", "'Z'", 'enable'],
  'high impedance that is replaced only in part': [
    sequential("y <= (others => 'Z'); y(6 downto 0) <= a(6 downto 0); y(7) <= '1' when c;"),
    "y <= (others => 'Z')",
    "'Z'",
  ],
  'high impedance at a clock edge': [concurrent("y(0) <= 'Z' when rising_edge(clk);"), "'Z'", "'Z'"],
  'both edges in a process that waits': [
    waiting('wait until rising_edge(clk); y <= a; wait until falling_edge(clk);'),
    'wait until rising_edge(clk)',
    'both edges of the clock in one process',
  ],
  inout: [design('p : inout bit', 'begin'), 'p', '`inout`', 'split'],
  access: [sequential('y <= a;', 'type link is access integer; variable p : link;'), 'link', '`access`', 'array'],
  files: [
    sequential('y <= a;', 'file data : std.textio.text open read_mode is "x";'),
    'data',
    'files are not supported',
    'constant table',
  ],
  'two clocks': [
    concurrent('y(0) <= a(0) when rising_edge(clk); y(1) <= a(1) when rising_edge(c);'),
    'rising_edge(c)',
    'several clocks (`clk`, `c`)',
    'enables',
  ],
  'a gated clock': [
    concurrent('g <= clk and c; y <= a when rising_edge(g);', 'signal g : std_logic;'),
    'rising_edge(g)',
    'gated',
    'enable',
  ],
  'the clock as data': [concurrent('y(0) <= clk xor c; y(1) <= c when rising_edge(clk);'), 'clk xor c', 'as data'],
  'the last value of data': [
    concurrent("y(0) <= c'last_value when rising_edge(clk);"),
    "c'last_value",
    'anything but the clock',
  ],
  'a second clock inside the first': [
    concurrent(
      'process (clk) begin if rising_edge(clk) then if rising_edge(c) then y <= a; end if; end if; end process;',
    ),
    'rising_edge(c)',
    'several clocks',
  ],
  'a combinational loop': [
    concurrent('s <= s + a; y <= s when rising_edge(clk);', 'signal s : unsigned(7 downto 0);'),
    's',
    'depends on itself',
  ],
  'a real in hardware': [
    concurrent('y <= to_unsigned(integer(real(n) * 0.5), 8);'),
    'real(n)',
    'must be known when compiling',
  ],
  'floating point': [
    design('a : in float32', 'begin', 'library ieee; use ieee.float_pkg.all;'),
    'float_pkg',
    'not supported',
    '`sfixed`',
  ],
  'a loop too long for one cycle': [
    concurrent(
      'process (clk) variable k : natural; begin if rising_edge(clk) then k := n; while k > 0 loop k := k - 3; end loop; y <= a + k; end if; end process;',
    ),
    'while k > 0 loop k := k - 3; end loop',
    'depends on `k > 0`, so it cannot fit in one clock cycle',
    '--timing free',
  ],
  'a variable that counts events beside a clock': [
    concurrent(
      'y(0) <= c when rising_edge(clk); process (c) variable t : std_logic; begin t := not t; y(1) <= t; end process;',
    ),
    't := not t',
    'from one run of the process to the next',
  ],
};

describe.each(Object.entries({ syntax: SYNTAX, meaning: MEANING, unsupported: UNSUPPORTED }))(
  'one located error: %s',
  (_, cases) => {
    test.each(Object.entries(cases))('%s', (__, [source, marked, message, help]) => {
      const { kind, diagnostics } = failureOf(source);
      expect([kind, diagnostics.map((diagnostic) => diagnostic.message)]).toEqual([
        'input',
        [expect.stringContaining(message)],
      ]);
      expect(markedBy(diagnostics[0])).toBe(marked);
      if (help) expect(diagnostics[0].help).toContain(help);
    });
  },
);

describe('several errors in one run', () => {
  test('of syntax, across files', () => {
    const first = sequential('y <= a +;\nif then y <= a; end if;\ny <= (a;', 'variable k integer;');
    const { diagnostics } = failureOf([
      first,
      'entity other is port (a : in bit) end; package p is constant 3 : bit; end;',
    ]);
    expect(diagnostics.map(markedBy)).toEqual(['integer', ';', 'then', ';', 'end', '3']);
  });

  test('of meaning, across units, with none for what uses a faulty declaration', () => {
    const cell = 'entity cell is port (d : in bit); end; architecture a of cell is signal s : bit; begin s <= 3; end;';
    const top = concurrent(
      "u: entity work.cell port map ('1'); y <= bad + 1; process (all) begin if oops then y <= v; end if; end process;",
      'signal bad : unsinged(7 downto 0);',
    );
    expect(failureOf([cell, top]).diagnostics.map(markedBy)).toEqual(['3', 'unsinged', 'oops', 'v']);
  });
});

describe('wrong usage', () => {
  const generic =
    'entity top is generic (width : positive := 1); port (y : out bit); end; architecture a of top is begin end;';
  test.each([
    [{ top: 'tpo' }, 'did you mean `top`'],
    [{ architecture: 'b' }, 'it has `a`'],
    [{ generics: { widht: '3' } }, 'did you mean `width`'],
    [{ generics: { width: 'true' } }, 'expected `integer`'],
    [{ generics: { width: '3 +' } }, 'expected an expression'],
    [{ generics: { width: '0' } }, 'outside the range'],
  ])('%j', (options, words) => {
    expect(failureOf(generic, options)).toMatchObject({ kind: 'usage', message: expect.stringContaining(words) });
  });

  test('two possible tops', () => {
    expect(failureOf([generic, generic.replaceAll('top', 'other')])).toMatchObject({
      kind: 'usage',
      message: expect.stringContaining('`top`, `other`'),
    });
  });
});

describe('remarks', () => {
  const remarksOf = (source: string) =>
    lower(source).diagnostics.map(({ severity, message }) => `${severity}: ${message}`);

  test('one note covers every `after`, `assert` and `report`', () => {
    const source = concurrent(
      'y <= a after 2 ns; assert n > 0 report to_string(n); process (n) begin report "at " & time\'image(now); end process;',
    );
    expect(remarksOf(source)).toEqual([expect.stringMatching(/^note: `after`, `assert` and `report`/)]);
  });

  test('an assertion warns only if every run fails it, and its severity is `error`', () => {
    const source = sequential(`y <= a; assert n > 0 severity failure; assert clk'stable severity failure;
      if c then report "never" severity failure; end if; assert false severity warning; assert 1 > 2 report "so";`);
    expect(remarksOf(source).slice(1)).toEqual(['warning: this assertion always fails: so']);
  });

  test.each([
    ['a slice that is too long for some data', 'y <= resize(a(n mod 16 downto 0), 8);'],
    [
      'wide comparisons that leave nothing over',
      'y <= a when n < 100 else not a when n = 100 else a + 1 when n > 100;',
    ],
  ])('no latch comes of %s', (_, statement) => {
    expect(remarksOf(concurrent(statement))).toEqual([]);
  });

  test('a resolution function is noted, unless it is that of `std_logic`', () => {
    const declarations = `function any(v : bit_vector) return bit is begin return or v; end;
      signal s : (resolved) std_ulogic_vector(1 downto 0); signal t : any bit;`;
    expect(lower(concurrent('y <= a;', declarations)).diagnostics.map(markedBy)).toEqual(['any']);
  });

  test('what is not needed is not refused', () => {
    const debugging =
      'use std.textio.all; package p is procedure log(s : string); constant k : natural := 1; end; package body p is procedure log(s : string) is variable l : line; begin write(l, s); end; end;';
    const source = concurrent(
      'y <= a + work.p.k; g: if false generate process begin wait for 1 ns; end process; end generate;\n-- synthesis translate_off\nanything ?! goes\n-- synthesis translate_on',
    );
    expect(remarksOf(debugging + source)).toEqual([]);
  });

  test.each([
    ['y <= a when v = "1-------" else not a;', "warning: here '-' matches only '-'"],
    ["y <= a when c = '1' else (others => '-');", 'note: hardware has no unknown values'],
    ["y <= (others => 'H');", 'warning: hardware has no weak values'],
    ['', 'warning: nothing assigns the output `y`'],
    ["y <= a when c = '1' else (others => a(8));", 'warning: whenever this is reached, the index 8 is outside'],
    ['y <= a + integer(2.5) + integer(3.5);', 'warning: this lies halfway between two integers'],
    ['y <= a + integer(ieee.math_real.floor(ieee.math_real.log2(8.0)));', 'warning: rounding error'],
  ])('%s', (statement, remark) => {
    expect(remarksOf(concurrent(statement))).toEqual([expect.stringContaining(remark)]);
  });
});
