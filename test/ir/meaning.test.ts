import { describe, expect, it } from 'vitest';
import { Builder } from '../../src/ir/builder.ts';
import { evaluate } from '../../src/ir/meaning.ts';
import { rawNode, valuesOfWidth } from './evaluate.ts';

const build = new Builder();

function meaningOf(operation: object, width: number, ...operands: [value: number, width: number][]) {
  const inputs = operands.map(([, bits], index) => build.input(`i${index}`, bits));
  return Number(
    evaluate(
      rawNode(operation, width, inputs),
      operands.map(([value]) => BigInt(value)),
    ),
  );
}

/** JavaScript's own 32-bit arithmetic is the reference. */
const signed4 = (value: number) => (value << 28) >> 28;

describe('the meaning of an operation', () => {
  it.each<[object, number, (a: number, b: number) => number]>([
    [{ kind: 'add' }, 4, (a, b) => a + b],
    [{ kind: 'sub' }, 4, (a, b) => a - b],
    [{ kind: 'mul', signed: false }, 10, (a, b) => a * b],
    [{ kind: 'mul', signed: true }, 10, (a, b) => signed4(a) * signed4(b)],
    [{ kind: 'mul', signed: true }, 3, (a, b) => a * b],
    [{ kind: 'div', signed: false }, 4, (a, b) => (b ? Math.floor(a / b) : 15)],
    [{ kind: 'div', signed: true }, 4, (a, b) => (b ? Math.trunc(signed4(a) / signed4(b)) : a > 7 ? 1 : -1)],
    [{ kind: 'rem', signed: false }, 4, (a, b) => (b ? a % b : a)],
    [{ kind: 'rem', signed: true }, 4, (a, b) => (b ? signed4(a) % signed4(b) : a)],
    [{ kind: 'and' }, 4, (a, b) => a & b],
    [{ kind: 'or' }, 4, (a, b) => a | b],
    [{ kind: 'xor' }, 4, (a, b) => a ^ b],
    [{ kind: 'eq' }, 1, (a, b) => Number(a === b)],
    [{ kind: 'lt', signed: false }, 1, (a, b) => Number(a < b)],
    [{ kind: 'lt', signed: true }, 1, (a, b) => Number(signed4(a) < signed4(b))],
    [{ kind: 'shl' }, 4, (a, b) => a << b],
    [{ kind: 'shr', signed: false }, 4, (a, b) => a >> b],
    [{ kind: 'shr', signed: true }, 4, (a, b) => signed4(a) >> b],
    [{ kind: 'concat' }, 8, (a, b) => a * 16 + b],
  ])('%j to %i bits, on every pair of 4-bit values', (operation, width, expected) => {
    const values = valuesOfWidth(4).map(Number);
    const table = (result: (a: number, b: number) => number) => values.map((a) => values.map((b) => result(a, b)));
    expect(table((a, b) => meaningOf(operation, width, [a, 4], [b, 4]))).toEqual(
      table((a, b) => expected(a, b) & (2 ** width - 1)),
    );
  });

  it.each<[number, object, number, ...[number, number][]]>([
    [0, { kind: 'add' }, 4, [7, 4], [8, 4], [1, 1]],
    [0b0101, { kind: 'not' }, 4, [0b1010, 4]],
    [5, { kind: 'select' }, 4, [1, 1], [5, 4], [6, 4]],
    [6, { kind: 'select' }, 4, [0, 1], [5, 4], [6, 4]],
    [6, { kind: 'pick' }, 4, [1, 3], [5, 4], [6, 4], [7, 4]],
    [7, { kind: 'pick' }, 4, [5, 3], [5, 4], [6, 4], [7, 4]],
    [0b1001, { kind: 'mux' }, 4, [1, 1], [1, 4], [0, 1], [2, 4], [1, 1], [8, 4]],
    [0b10, { kind: 'slice', low: 1 }, 2, [0b1101, 4]],
    [0b111010, { kind: 'extend', signed: true }, 6, [0b1010, 4]],
    [0b001010, { kind: 'extend', signed: false }, 6, [0b1010, 4]],
    [0, { kind: 'shl' }, 4, [1, 4], [2 ** 50, 64]],
  ])('is %i for %j', (expected, operation, width, ...operands) => {
    expect(meaningOf(operation, width, ...operands)).toBe(expected);
  });
});
