import { describe, test } from 'vitest';
import { hasTools } from '../../judges.ts';
import { infix, LOGICAL, MATCHING, prefix, RELATIONS, showNumbers, sweep, words } from './sweep.ts';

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
