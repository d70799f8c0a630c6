/** For each limit, inputs that pass it. The tests expect a located refusal; bench/limits.ts gives its time and memory. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { range } from '../../src/support/collections.ts';
import { LIMITS, type Limit } from '../../src/support/limits.ts';

export interface Runaway {
  readonly limit: Limit;
  readonly what: string;
  /** The file's name, whose suffix chooses the command, and its content. */
  readonly file: string;
  readonly content: () => string | Uint8Array;
  readonly message: string;
  readonly options?: readonly string[];
}

const times = (count: number, text: (index: number) => string) => range(count).map(text).join('');

function vhdl(statements: string, declarations = '', more = '') {
  return `library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
entity top is port (a : in unsigned(7 downto 0); y : out unsigned(7 downto 0)); end;
architecture rtl of top is ${declarations} begin ${more}
process (a) variable k : natural := 0; variable v : unsigned(7 downto 0); begin v := a; ${statements} y <= v + k; end process;
end;`;
}

function onWide(bits: number, statement: string) {
  return `library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
entity top is port (clk : in std_logic; a, b : in unsigned(${bits - 1} downto 0); y : out unsigned(${bits - 1} downto 0)); end;
architecture rtl of top is begin ${statement} end;`;
}

const netlist = (body: string) => `module m (input a, output y); ${body} endmodule`;
const lef = (body: string) =>
  `LAYER m TYPE ROUTING ; DIRECTION VERTICAL ; PITCH 1 ; WIDTH 0.4 ; SPACING 0.4 ; END m\n${body}`;
const obstruction = (shapes: string) => lef(`MACRO c SIZE 1 BY 1 ; OBS LAYER m ; ${shapes} END END c`);
const nested = (open: string, inner: string, close: string) => open.repeat(500) + inner + close.repeat(500);
const loops = (depth: number, body: string) =>
  `${'for i in 1 to 1000 loop '.repeat(depth)}${body}${' end loop;'.repeat(depth)}`;
const EXACT = ['--timing', 'exact'];

function runaway(
  limit: Limit,
  what: string,
  file: string,
  message: string,
  content: Runaway['content'],
  options?: string[],
): Runaway {
  return { limit, what, file, message, content, options };
}

// prettier-ignore
export const RUNAWAYS = [
  runaway('fileBytes', 'a gzip bomb', 'e.lib', 'bytes, unpacked', () =>
    Buffer.concat(Array(4000).fill(gzipSync(Buffer.alloc(1_000_000))))),
  runaway('characters', 'VHDL', 'e.vhd', '8,000,000 characters', () => vhdl('null;\n'.repeat(LIMITS.characters / 6))),
  runaway('characters', 'DOT', 'e.dot', '8,000,000 characters', () => `digraph {${' '.repeat(LIMITS.characters)}}`),
  runaway('jsonCharacters', 'a descriptor', 'e.json', '500,000 characters', () => `[${'1,'.repeat(250_000)}1]`),
  runaway('words', 'LEF', 'e.lef', 'words in one file', () => lef('a ; '.repeat(LIMITS.words / 2))),
  runaway('words', 'Liberty', 'e.lib', 'words in one file', () => `library (l) { ${'pin(){}'.repeat(LIMITS.words)} }`),
  runaway('words', 'Verilog', 'e.v', 'words in one file', () => netlist(`wire ${'w,'.repeat(LIMITS.words)} w;`)),
  runaway('nameLength', 'VHDL', 'e.vhd', 'characters in a name', () => vhdl(`${'n'.repeat(70_000)} := 1;`)),
  runaway('nameLength', 'Verilog', 'e.v', 'characters in a name', () => netlist(`wire ${'n'.repeat(70_000)};`)),
  runaway('nesting', 'VHDL', 'e.vhd', 'levels of nesting', () => vhdl(`k := ${nested('(', '1', ')')};`)),
  runaway('nesting', 'Verilog', 'e.v', 'levels of nesting', () => netlist(`assign y = ${nested('{', 'a', '}')};`)),
  runaway('nesting', 'DOT', 'e.dot', 'levels of nesting', () => `digraph ${nested('{', 'a', '}')}`),
  runaway('nesting', 'Liberty', 'e.lib', 'levels of nesting', () => nested('library (l) {', '', '}')),
  runaway('operands', 'a sum', 'e.vhd', '1,000 operands', () => vhdl(`k := 1${' + 1'.repeat(2000)};`)),
  runaway('recursion', 'calls', 'e.vhd', 'nested calls, in `f`', () =>
    vhdl('k := f(1);', 'function f(n : natural) return natural is begin return f(n + 1); end;')),
  runaway('recursion', 'instances', 'e.vhd', 'nested instances', () => vhdl('', '', 'u: entity work.top port map (a, open);')),
  runaway('vectorBits', 'a signal', 'e.vhd', '262,144 elements', () => vhdl('', 'signal s : bit_vector(0 to 2 ** 30);')),
  runaway('vectorBits', 'a Verilog number', 'e.v', 'bits in a vector', () => netlist("assign y = 999999999'b1;")),
  runaway('elements', 'an array', 'e.vhd', 'words in one object', () =>
    vhdl('', 'type t is array (0 to 99999, 0 to 99999) of natural; signal s : t;')),
  runaway('designSize', 'generates', 'e.vhd', 'words in a design', () =>
    vhdl('', 'type t is array (1 to 1000) of natural;', 'g: for i in 1 to 9999 generate signal s : t; begin end generate;')),
  runaway('designSize', 'processes', 'e.vhd', 'processes in a design', () =>
    vhdl('', '', 'g: for i in 0 to 999 generate h: for j in 0 to 999 generate process (a) begin end process; end generate; end generate;')),
  runaway('waits', 'a process', 'e.vhd', '1,024 waits', () =>
    vhdl('', '', `process begin ${'wait until rising_edge(a(0)); '.repeat(1100)} end process;`)),
  runaway('unrolledTrips', 'a loop to a bound from data', 'e.vhd', 'cannot fit in one clock cycle', () =>
    vhdl('for i in 0 to to_integer(a & a) loop v := v + 1; end loop;'), EXACT),
  runaway('guardedTrips', 'a loop that data ends', 'e.vhd', 'cannot fit in one clock cycle', () =>
    vhdl('while v /= 0 and k < 300 loop v := v + a; k := k + 1; end loop;'), EXACT),
  runaway('steps', 'constant loops', 'e.vhd', 'has not ended', () => vhdl(`k := 0; ${loops(3, 'k := (k + 1) mod 7;')}`)),
  runaway('steps', 'constant recursion', 'e.vhd', 'has not ended', () =>
    vhdl('k := f(60);', 'function f(n : natural) return natural is begin if n = 0 then return 0; end if; return f(n - 1) + f(n - 1); end;')),
  runaway('steps', 'constant loops on wide vectors', 'e.vhd', 'has not ended', () =>
    vhdl('k := f;', `function f return natural is variable w : unsigned(99999 downto 0) := (others => '1'); begin ${loops(2, 'w := resize(w * w + 3, 100000);')} return 0; end;`)),
  runaway('steps', 'constant loops on large arrays', 'e.vhd', 'has not ended', () =>
    vhdl('k := f;', `type t is array (0 to 99999) of natural; function f return natural is variable w : t; begin ${loops(2, 'w := (others => i);')} return 0; end;`)),
  runaway('steps', 'empty generates', 'e.vhd', 'has not ended', () =>
    vhdl('', '', 'g: for i in 0 to 99999 generate h: for j in 0 to 99999 generate end generate; end generate;')),
  runaway('operations', 'unrolled loops', 'e.vhd', 'operations', () =>
    vhdl(loops(2, 'v := ((v + a) xor (v - a)) + (v and a);')), EXACT),
  runaway('arithmeticBits', 'a sum', 'e.vhd', 'bits in arithmetic', () => onWide(20_000, 'y <= a + b;')),
  runaway('partialProducts', 'a product', 'e.vhd', 'pairs of bits', () => onWide(1024, 'y <= resize(a * b, 1024);')),
  runaway('registerBits', 'a delay line', 'e.vhd', 'bits in registers', () =>
    onWide(1024, 'process (a) type t is array (0 to 1099) of unsigned(1023 downto 0); variable line : t; begin y <= line(0); line := line(1 to 1099) & a; end process;')),
  runaway('gates', 'wide logic', 'e.vhd', '4,000,000 gates', () =>
    onWide(16384, 'process variable v : unsigned(16383 downto 0); begin wait until rising_edge(clk); v := a; for i in 1 to 130 loop v := (v and b) xor rotate_left(v, i); end loop; y <= v; end process;')),
  runaway('cells', 'a netlist', 'e.v', '200,000 cells', () => netlist('INV_X1 g ();'.repeat(LIMITS.cells + 1))),
  runaway('cells', 'a synthesised memory', 'e.vhd', '200,000 cells', () =>
    onWide(1024, 'process type t is array (0 to 219) of unsigned(1023 downto 0); variable line : t; begin wait until rising_edge(clk); y <= line(0); line := line(1 to 219) & a; end process;'),
    ['--target', 'gates']),
  runaway('cells', 'a memory under free timing', 'e.vhd', '200,000 cells', () =>
    onWide(1024, 'process (a) type t is array (0 to 219) of unsigned(1023 downto 0); variable line : t; begin y <= line(0); line := line(1 to 219) & a; end process;'),
    ['--target', 'gates']),
  runaway('cells', 'synthesised logic', 'e.vhd', '200,000 cells', () =>
    onWide(4096, 'process variable v : unsigned(4095 downto 0); begin wait until rising_edge(clk); v := a; for i in 1 to 80 loop v := (v and b) xor rotate_left(v, i); end loop; y <= v; end process;'),
    ['--target', 'gates']),
  runaway('netlistBits', 'wide wires', 'e.v', 'bits in a netlist', () => netlist(times(99, (n) => `wire [250000:0] w${n};`))),
  runaway('netlistBits', 'a replication', 'e.v', 'bits in a netlist', () => netlist('wire [9999:0] w; assign y = {99999{w}};')),
  runaway('graphSize', 'groups joined to groups', 'e.dot', 'nodes and edges', () =>
    `digraph { { ${times(9999, (n) => `a${n} `)} } -> { ${times(9999, (n) => `b${n} `)} } }`),
  runaway('layers', 'a LEF', 'e.lef', '500 layers', () => lef(times(500, (n) => `LAYER c${n} TYPE CUT ; END c${n}\n`))),
  runaway('shapes', 'repeated rectangles', 'e.lef', 'rectangles', () =>
    obstruction('RECT ITERATE 0 0 1 1 DO 100 BY 100 STEP 1 1 ;\n'.repeat(9999))),
  runaway('corners', 'a path', 'e.lef', '1,000 corners', () => obstruction(`PATH ${times(1001, (n) => `${n} 0 `)};`)),
  runaway('channelColumns', 'a channel', 'e.txt', '5,000 columns', () => `${'1 '.repeat(5001)}\n${'1 '.repeat(5001)}`),
  runaway('errors', 'stray characters', 'e.vhd', 'more errors are not shown', () => '$ '.repeat(LIMITS.characters / 2)),
  runaway('errors', 'syntax errors', 'e.vhd', 'more errors are not shown', () => vhdl('k k;'.repeat(200_000))),
  runaway('errors', 'unknown names', 'e.vhd', 'more errors are not shown', () => vhdl(times(50_000, (n) => `k := n${n};`))),
];

const GENERIC = fileURLToPath(new URL('../../libraries/generic/generic', import.meta.url));

const COMMANDS: Record<string, (path: string) => string[]> = {
  vhd: (path) => [path],
  dot: (path) => ['estimate', path],
  v: (path) => [path, '--target', 'stdcell'],
  txt: (path) => ['channel', path],
  json: (path) => ['library', path],
  lef: (path) => ['library', '--lef', path, '--liberty', `${GENERIC}.lib`],
  lib: (path) => ['library', '--lef', `${GENERIC}.lef`, '--liberty', path],
};

/** Writes the input, and gives the command line that reads it. */
export function prepare({ file, content, options = [] }: Runaway, folder: string) {
  const path = join(folder, file);
  writeFileSync(path, content());
  return [...COMMANDS[file.split('.')[1]](path), ...options];
}
