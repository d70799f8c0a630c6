import { describe, expect, it } from 'vitest';
import { lowered, operationsOf, optimized } from '../designs.ts';

const PORTS =
  'a, b, c, d : in integer range -100 to 100; k : in integer range 0 to 3; s, t : in boolean; y, z : out integer';
const count = (statements: string, kinds: Parameters<typeof operationsOf>[1][], shareExclusive = true) =>
  operationsOf(optimized(lowered(PORTS, `begin ${statements}`), { shareExclusive }), ...kinds).length;

describe('shareExclusive', () => {
  it.each([
    [1, 'y <= a * b when s else c * d when t else a * k;'],
    [1, 'with k select y <= a * b when 0, c * d when 1, a * a when 2, b * c when 3;'],
    [1, 'y <= a * b when k = 1 else 0; z <= c * d when k = 2 else 0;'],
    [2, 'y <= a * b * c when s else b * c * d;'],
    [2, 'y <= a * b when s else 0; z <= c * d when t else 0;'],
    [2, 'y <= a * b when s else c * d; z <= a * b;'],
    [2, 'y <= c * d when a * b > 5 else a * b;'],
    // Sharing both ways round would make each multiplier wait for the other.
    [2, 'y <= (a * b + 1) * c when s else (c * d + 1) * a;'],
  ])('leaves %i multipliers in %s', (multipliers, statements) => {
    expect(count(statements, ['mul'])).toBe(multipliers);
  });

  it('makes one adder of a conditional sum or difference, and only by choice', () => {
    const statements = 'y <= a + b when s else a - b;';
    expect([true, false].map((shares) => count(statements, ['add', 'sub'], shares))).toEqual([1, 2]);
  });

  it('keeps an incrementer, which is smaller than the selects and inverters to join a subtracter', () => {
    expect(count('y <= k + 1 when s else 0; z <= b - c when not s else 0;', ['add', 'sub'])).toBe(2);
  });
});

describe('selects', () => {
  it('choose a repeated value once', () => {
    expect(
      count('y <= a when s and t else b when s else a when k = 1 else b when k = 2 else a;', ['select', 'pick']),
    ).toBeLessThanOrEqual(2);
  });

  it('on a comparison take it from the borrow of the same subtraction', () => {
    expect(count('y <= a when a < b else a - b;', ['lt', 'sub'])).toBe(1);
  });
});
