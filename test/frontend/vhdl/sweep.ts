import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { initialState, runTransaction } from '../../../src/ir/interpret.ts';
import { range } from '../../../src/support/collections.ts';
import { ghdlFlags } from '../../cosim/source.ts';
import { inScratchFolder, runTool } from '../../judges.ts';
import { design, lower } from './support.ts';

// Tries operations of the standard packages on every value of small operands, against GHDL's own packages. `show`
// packs a result into an integer: each element's position, which tells the nine levels apart, then its index range.

const SHOW = `
  function show(number : integer) return integer is begin return number; end;
  function show(truth : boolean) return integer is begin return boolean'pos(truth); end;
  function show(level : std_ulogic) return integer is begin return std_ulogic'pos(level); end;
  function show(level : bit) return integer is begin return bit'pos(level); end;
  function show(levels : std_logic_vector) return integer is
    variable code : natural := 0;
  begin
    for index in levels'range loop code := code * 9 + std_ulogic'pos(levels(index)); end loop;
    if levels'length = 0 then return 0; end if;
    return code * 100 + levels'left * 10 + boolean'pos(levels'ascending);
  end;
  function show(bits : bit_vector) return integer is
    variable levels : std_logic_vector(bits'range) := to_stdlogicvector(bits);
  begin
    return show(levels);
  end;`;

/** `show` for `signed` and `unsigned`. */
export const showNumbers = (base: string) =>
  ['signed', 'unsigned']
    .map((type) => `function show(bits : ${type}) return integer is begin return show(${base}(bits)); end;`)
    .join('\n');

interface Sweep {
  readonly packages: string[];
  /** The type of `a` and `b`, or of each. */
  readonly types: string | [string, string];
  readonly declarations?: string;
  readonly standard?: '93' | '08';
  /** `a` has three elements and `b` two, `c` is one, `n` lies in -9 to 9, and `m` is its magnitude. */
  readonly expressions: string[];
}

/** All of `a`, `b` and `c`; then all of `a` and `n`, with `b` and `c` taken from them. */
const ROWS = [
  ...range(64).map((row) => ({ a: row & 7, b: (row >> 3) & 3, c: row >> 5, n: 1 })),
  ...range(8 * 19).map((row) => ({ a: row & 7, b: row & 3, c: (row >> 3) & 1, n: (row >> 3) - 9 })),
];

export async function sweep({ packages, types, declarations = '', standard = '08', expressions }: Sweep) {
  const [first, second] = typeof types === 'string' ? [types, types] : types;
  const element = first === 'bit_vector' || packages.includes('numeric_bit') ? 'bit' : 'std_logic';
  const inputs = [`a : ${first}(4 downto 2)`, `b : ${second}(1 to 2)`, `c : ${element}`, 'n : integer range -9 to 9'];
  const context = `library ieee; ${['std_logic_1164', ...packages].map((name) => `use ieee.${name}.all;`).join(' ')}`;
  const statements = (result: (index: number) => string) =>
    expressions.map((text, index) => {
      const [expression, guard = 'true'] = text.split(' if ');
      return `y := 0; if ${guard} then y := show(${expression}); end if; ${result(index)}`;
    });
  const rows = expressions.some((text) => /\b[abcnm]\b/.test(text)) ? ROWS : ROWS.slice(0, 1);
  const calls = rows.map(
    ({ a, b, c, n }) => `row("${a.toString(2).padStart(3, '0')}", "${b.toString(2).padStart(2, '0')}", '${c}', ${n});`,
  );
  const locals = 'variable y : integer; variable m : natural;';
  const bench = `${context} entity bench is end; architecture sweep of bench is ${SHOW} ${declarations}
    procedure row(${inputs.join('; ')}) is ${locals} begin
      m := abs n; ${statements(() => "std.textio.write(std.textio.output, integer'image(y) & ' ');").join('\n')}
    end;
    begin process begin ${calls.join('\n')} wait; end process; end;`;
  const { stdout, stderr } = await inScratchFolder((folder) => {
    writeFileSync(join(folder, 'bench.vhd'), bench);
    return runTool(
      'ghdl',
      ['-c', ...ghdlFlags(standard), 'bench.vhd', '-r', 'bench', '--ieee-asserts=disable', '--assert-level=none'],
      folder,
    );
  });
  const expected = stdout
    .replace(/\S*:\d+:\d+:@.*\n/g, '')
    .trim()
    .split(' ');
  expect(expected.length, stderr + stdout.slice(-300)).toBe(rows.length * expressions.length);

  const ports = [...inputs, ...expressions.map((_, index) => `y${index} : out integer`)].join('; ');
  const body = `${SHOW} ${declarations} begin process (all) ${locals} begin m := abs n; ${statements((index) => `y${index} <= y;`).join('\n')} end process;`;
  const { graph } = lower(design(ports, body, context));
  const wrong = new Map<string, string>();
  const state = initialState(graph);
  rows.forEach((row, index) => {
    const outcome = runTransaction(
      graph,
      state,
      new Map(Object.entries(row).map(([port, value]) => [port, BigInt(value & 31)])),
    );
    if (outcome.kind !== 'done') {
      throw new Error(`${JSON.stringify(row)}: ${outcome.kind === 'error' && outcome.check.reason}`);
    }
    expressions.forEach((text, port) => {
      const [ours, theirs] = [
        String(BigInt.asIntN(32, outcome.outputs.get(`y${port}`)!)),
        expected[index * expressions.length + port],
      ];
      if (ours !== theirs && !wrong.has(text)) wrong.set(text, `${JSON.stringify(row)}: ${ours}, not ${theirs}`);
    });
  });
  expect(Object.fromEntries(wrong)).toEqual({});
}

export const words = (text: string) => text.split(' ');
export const infix = (operators: string, pairs: string[][]) =>
  words(operators).flatMap((operator) => pairs.map(([left, right]) => `${left} ${operator} ${right}`));
export const prefix = (functions: string, ...actuals: string[]) =>
  words(functions).flatMap((name) => actuals.map((actual) => `${name}(${actual})`));

export const RELATIONS = '= /= < <= > >=';
export const MATCHING = '?= ?/= ?< ?<= ?> ?>=';
export const LOGICAL = 'and or xor nand nor xnor';
