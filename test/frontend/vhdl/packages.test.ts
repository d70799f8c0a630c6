import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { initialState, runTransaction } from '../../../src/ir/interpret.ts';
import { range } from '../../../src/support/collections.ts';
import { ghdlFlags } from '../../cosim/source.ts';
import { hasTools, inScratchFolder, runTool } from '../../judges.ts';
import { design, lower } from './support.ts';

// Every operation of the standard packages on every value of small operands, against GHDL's own packages. `show`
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
const showNumbers = (base: string) =>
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

async function sweep({ packages, types, declarations = '', standard = '08', expressions }: Sweep) {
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

const words = (text: string) => text.split(' ');
const infix = (operators: string, pairs: string[][]) =>
  words(operators).flatMap((operator) => pairs.map(([left, right]) => `${left} ${operator} ${right}`));
const prefix = (functions: string, ...actuals: string[]) =>
  words(functions).flatMap((name) => actuals.map((actual) => `${name}(${actual})`));

const RELATIONS = '= /= < <= > >=';
const MATCHING = '?= ?/= ?< ?<= ?> ?>=';
const LOGICAL = 'and or xor nand nor xnor';
const NULL = 'a(2 downto 3)';

function numericExpressions(number: string, maker: string, signed: boolean) {
  const pairs = [
    ['a', 'b'],
    ['b', 'a'],
    ['a', number],
    [number, 'a'],
    ['b', number],
    [number, 'b'],
    ['a', '2'],
    ['8', 'b'],
  ];
  const division = pairs.flatMap(([left, right]) => {
    // The package's own `natural rem unsigned` fails a bound check when the number is wider than the vector.
    const fits = signed || /[ab]/.test(left) ? '' : ` and ${left} < 2 ** ${right}'length`;
    return ['/', 'mod', 'rem'].map(
      (operator) => `${left} ${operator} ${right} if ${right} /= 0${operator === 'rem' ? fits : ''}`,
    );
  });
  return [
    ...infix(`+ - * ${RELATIONS} ${MATCHING}`, pairs),
    ...infix('+ -', [
      ['a', 'c'],
      ['c', 'b'],
      ['a', NULL],
    ]),
    ...infix('* = /= <', [['a', NULL]]),
    ...division,
    // By a count of 0, a signed right shift keeps its operand's index range. Only a constant count can have that here.
    ...infix('sla sra', [
      ['a', 'n'],
      ['a', '1'],
      ['a', '(-2)'],
    ]).map((text) => `${text} if n /= 0`),
    ...prefix(
      'shift_left shift_right rotate_left rotate_right',
      'resize(a, 3), m',
      'resize(b, 2), m',
      'a, 0',
      'a, 1',
      'a, 5',
      `${NULL}, m`,
    ),
    ...prefix('minimum maximum', 'a, b', `a, ${number}`, `${number}, b`),
    ...prefix('resize', 'a, 0', 'a, 1', 'a, 2', 'b, 2', 'a, 6', 'a, b', `${NULL}, 2`),
    ...prefix(maker, `${number}, 0`, `${number}, 2`, `${number}, 7`, `${number}, a`),
    ...prefix('to_integer', 'a', NULL),
    ...prefix('find_leftmost find_rightmost', 'a, c', 'b, c'),
    ...(signed ? ['-a', 'abs a', 'a mod 4', 'a mod (-4)', '(-8) / b if b /= 0'] : []),
  ];
}

const VECTOR_LOGIC = [
  ...infix(LOGICAL, [
    ['a', '(b & c)'],
    ['a', 'c'],
    ['c', 'b'],
  ]),
  ...words(LOGICAL).flatMap((operator) => [`${operator} a`, `${operator} ${NULL}`]),
  ...infix('sll srl rol ror', [
    ['a', 'n'],
    ['b', 'n'],
    ['a', '1'],
    ['a', '(-1)'],
    ['a', '4'],
  ]),
  ...['not a', 'a & b', 'c & a', `${NULL} & b`, 'a ?= (b & c)', 'a ?/= (b & c)'],
];

const LEVELS = [...'UX01ZWLH-'].map((level) => `std_ulogic'('${level}')`);

describe.runIf(hasTools('ghdl'))('the standard packages', () => {
  for (const [name, base] of [
    ['numeric_std', 'std_logic_vector'],
    ['numeric_bit', 'bit_vector'],
  ]) {
    test.each(['unsigned', 'signed'])(`${name} on %s`, (type) => {
      const expressions = [
        ...numericExpressions(type === 'signed' ? 'n' : 'm', `to_${type}`, type === 'signed'),
        ...VECTOR_LOGIC,
      ];
      return sweep({ packages: [name], types: type, declarations: showNumbers(base), expressions });
    });
  }

  test('numeric_std_unsigned', () =>
    sweep({
      packages: ['numeric_std_unsigned'],
      types: 'std_logic_vector',
      expressions: numericExpressions('m', 'to_slv', false),
    }));

  test('the predefined operators on bit_vector', () => {
    const expressions = [
      ...VECTOR_LOGIC,
      ...infix('sla sra', [
        ['a', 'n'],
        ['b', '1'],
      ]),
      ...infix(RELATIONS, [
        ['a', 'b'],
        ['b', 'a'],
        ['a', NULL],
      ]),
    ];
    return sweep({
      packages: [],
      types: 'bit_vector',
      expressions: [...expressions, 'c ?= a(2)', 'c ?/= a(2)', '?? c'],
    });
  });

  test('std_logic_1164 and std_logic_misc', () => {
    const conversions = prefix('to_bitvector to_x01 to_ux01 to_x01z is_x to_stdulogicvector', 'a', 'b');
    const reductions = prefix(
      words(LOGICAL)
        .map((operator) => `${operator}_reduce`)
        .join(' '),
      'a',
    );
    const expressions = [
      ...VECTOR_LOGIC,
      ...infix(RELATIONS, [
        ['a', 'b'],
        ['a', '"01H"'],
        ['c', "'Z'"],
      ]),
      ...conversions.slice(0, -2),
      ...reductions,
    ];
    return sweep({
      packages: ['std_logic_misc'],
      types: 'std_logic_vector',
      expressions: [...expressions, ...infix(MATCHING, [['c', 'a(2)']]), 'a ?= "1-L"'],
    });
  });

  test('constants with the nine levels', () => {
    const pairs = LEVELS.flatMap((left) => LEVELS.map((right) => [left, right]));
    const [weak, unknown] = ['unsigned\'("LH1")', 'unsigned\'("0X1")'];
    const expressions = [
      ...infix('and or xor xnor = ?=', pairs),
      ...pairs.map((pair) => `std_match(${pair})`),
      ...prefix('not to_bit to_x01 to_x01z to_ux01 is_x ??', ...LEVELS),
      ...infix('+ * = /= <', [
        [weak, weak],
        [weak, unknown],
      ]),
      ...prefix('to_integer to_01 is_x not', weak, unknown),
      ...[
        `resize(${unknown}, 5)`,
        `shift_left(${unknown}, 1)`,
        ...['0-H', '0X-', '1--', '0-'].map((pattern) => `std_match(${weak}, "${pattern}")`),
      ],
    ];
    return sweep({
      packages: ['numeric_std'],
      types: 'unsigned',
      declarations: showNumbers('std_logic_vector'),
      expressions,
    });
  });

  test.each([
    ['unsigned', 'unsigned'],
    ['signed', 'signed'],
    ['unsigned', 'signed'],
    ['signed', 'unsigned'],
  ])('std_logic_arith on %s and %s', (first, second) => {
    const as = (type: string, texts: string[]) =>
      texts.flatMap((text) => [`${type}'(${text})`, `std_logic_vector'(${text})`]);
    const both = [
      ['a', 'b'],
      ['b', 'a'],
    ];
    const expressions = [
      ...as(first === second ? first : 'signed', infix('+ - *', both)),
      ...as(first, [
        ...infix('+ -', [
          ['a', 'n'],
          ['n', 'a'],
          ['a', 'c'],
          ['c', 'a'],
        ]),
        '+a',
        ...(first === 'signed' ? ['-a', 'abs conv_signed(a, 3)'] : []),
      ]),
      ...infix(RELATIONS, [...both, ['a', 'n'], ['n', 'b']]),
      ...prefix('conv_unsigned conv_signed conv_std_logic_vector', 'a, 2', 'a, 5', 'n, 3', 'n, 7', 'c, 2'),
      ...prefix('ext sxt', 'std_logic_vector(a), 2', 'std_logic_vector(b), 5'),
      ...prefix('shl shr', 'a, unsigned(b)'),
      ...prefix('conv_integer', 'a', 'c', 'n'),
    ];
    return sweep({
      packages: ['std_logic_arith'],
      types: [first, second],
      declarations: showNumbers('std_logic_vector'),
      standard: '93',
      expressions,
    });
  });

  test.each(['std_logic_unsigned', 'std_logic_signed'])('%s', (name) => {
    const pairs = [
      ['a', 'b'],
      ['b', 'a'],
      ['a', 'n'],
      ['n', 'b'],
    ];
    const expressions = [
      ...infix(`+ - ${RELATIONS}`, pairs),
      ...infix('+ -', [
        ['a', 'c'],
        ['c', 'a'],
      ]),
      'a * b',
      'shl(a, b)',
      'shr(a, b)',
      'conv_integer(a)',
      'a = "1-0"',
    ];
    return sweep({ packages: [name], types: 'std_logic_vector', standard: '93', expressions });
  });

  test('integers', () => {
    const [signed, unsigned] = ['to_integer(a)', 'to_integer(b)'];
    const pairs = [
      ['n', signed],
      [signed, 'n'],
      ['m', unsigned],
      ['n', unsigned],
      ['m', signed],
      ['n', '4'],
      ['n', '(-4)'],
      ['7', 'n'],
      ['(n - 20)', '(m + 3)'],
    ];
    const expressions = [
      ...infix(`+ - * ${RELATIONS}`, pairs),
      ...pairs.flatMap((pair) => infix('/ rem mod', [pair]).map((text) => `${text} if ${pair[1]} /= 0`)),
      ...infix('**', [
        ['2', 'm'],
        ['3', 'm'],
        ['(-1)', 'm'],
        ['0', 'm'],
        ['n', '3'],
        ['n', unsigned],
      ]),
      ...['abs n', '-n', 'minimum(n, m - 4)', 'maximum(n, 2)', "integer'succ(n)", '(n + 3) - n', '2 * n - (n + n)'],
    ];
    return sweep({ packages: ['numeric_std'], types: ['signed', 'unsigned'], expressions });
  });

  test('math_real', () => {
    const calls = [
      ...prefix(
        'sqrt cbrt exp log log2 log10 sin cos tan arcsin arccos arctan sinh cosh tanh arcsinh arctanh sign',
        '0.3',
        '0.9',
      ),
      ...prefix('ceil floor round trunc', '2.5', '-2.5', '-0.4'),
      ...prefix('arctan log realmax realmin', '2.0, 3.0'),
      ...[
        '5.5 mod (-2.0)',
        '2.0 ** 0.5',
        '2 ** 1.5',
        '1.5 ** (-2)',
        'math_pi',
        'math_1_over_sqrt_2',
        'math_deg_to_rad',
        'real(7) / 3.0',
        '16#1.8#e1',
      ],
    ];
    const widths = [1, 2, 3, 8, 9, 1024, 4096, 2 ** 20 + 1].flatMap((count) =>
      prefix('ceil floor', `log2(real(${count}))`),
    );
    const expressions = [
      ...calls.map((call) => `integer(4096.0 * (${call}))`),
      ...widths.map((call) => `integer(${call})`),
      ...prefix('integer', '0.5', '1.5', '2.5', '-2.5'),
      '1 us / 20 ns',
    ];
    return sweep({ packages: ['math_real'], types: 'bit_vector', expressions });
  });
});
