import { expect, it } from 'vitest';
import { Builder } from '../../src/ir/builder.ts';
import { evaluate } from '../../src/ir/meaning.ts';
import { Random } from '../../src/support/random.ts';
import { binaryDigits, evaluateTernary, known, satisfies, type Ternary } from '../../src/verify/ternary.ts';

const build = new Builder();
const [a, b] = ['a', 'b'].map((name) => build.input(name, 3));
const [p, q] = ['p', 'q'].map((name) => build.input(name, 1));
const mux = build.mux([
  { when: p, value: a },
  { when: q, value: b },
]);

function bits(text: string): Ternary {
  return {
    value: BigInt(`0b${text.replaceAll('x', '0')}`),
    unknown: BigInt(`0b${text.replaceAll('1', '0').replaceAll('x', '1')}`),
  };
}

it('never claims a bit that some value of the unknown bits contradicts', () => {
  const random = new Random(1);
  const nodes = [
    ...[build.and(a, b), build.or(a, b), build.xor(a, b), build.not(a), build.add(a, b), build.eq(a, b), mux],
    ...[build.shl(a, b), build.shr(a, b, true), build.select(p, a, b), build.pick(a, [b, a, b]), build.concat([a, p])],
    ...[build.slice(a, 1, 2), build.resize(a, 5, true), build.lt(a, b, true)],
  ];
  for (const node of nodes) {
    for (let trial = 0; trial < 300; trial++) {
      const values = node.operands.map(({ width }) => random.bits(width));
      const operands = node.operands.map(({ width }, index) => {
        const unknown = random.bits(width) & random.bits(width);
        return { value: values[index] & ~unknown, unknown };
      });
      expect(satisfies(known(evaluate(node, values)), evaluateTernary(node, operands)), node.kind).toBe(true);
    }
  }
});

it.each([
  [mux, '1 101 0 xxx', '101'],
  [mux, 'x 101 0 xxx', 'x0x'],
  [build.select(p, a, b), '0 xxx 1x0', '1x0'],
  [build.and(a, b), '01x xxx', '0xx'],
  [build.resize(a, 5, true), 'x10', 'xxx10'],
  [build.add(a, b), 'x00 001', 'xxx'],
])('keeps what is known in case %#', (node, operands, result) => {
  expect(binaryDigits(evaluateTernary(node, operands.split(' ').map(bits)), node.width)).toBe(result);
});
