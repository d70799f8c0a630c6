import { describe, expect, it } from 'vitest';
import { Builder } from '../../../../src/ir/builder.ts';
import { resultsOf } from '../../../../src/ir/graph.ts';
import { DEFAULT_CHOICES } from '../../../../src/synthesis/optimize/choices.ts';
import { rebuildSums } from '../../../../src/synthesis/optimize/passes/rebuild-sums.ts';
import { valueAt, valuesOfWidth } from '../../../ir/evaluate.ts';
import { block, graphOf, port, returning } from '../../../ir/graphs.ts';
import { heightOf, lowered, operationsOf, optimized, process } from '../designs.ts';

const PORTS = 'a, b, c, d, p, q, r, s : in integer range -100 to 100; y, z : out integer';
const computing = (y: string, z = '0') => lowered(PORTS, `begin y <= ${y}; z <= ${z};`);

describe('rebuildSums', () => {
  it.each([false, true])('multiplies every 3-bit value by every 7-bit constant (signed: %s)', (signed) => {
    const read = (value: bigint, width: number) => (signed ? BigInt.asIntN(width, value) : value);
    for (const constant of valuesOfWidth(7)) {
      const build = new Builder();
      const [full, cut] = [10, 5].map((width) =>
        build.mul(build.input('a', 3), build.constant(constant, 7), signed, width),
      );
      const graph = rebuildSums(
        graphOf([port('a', 'in', 3)], [block([], returning({ full, cut }))]),
        build,
        DEFAULT_CHOICES,
      );
      expect(operationsOf(graph, 'mul')).toEqual([]);
      expect(valuesOfWidth(3).map((a) => resultsOf(graph.blocks[0]).map((node) => valueAt(node, { a })))).toEqual(
        valuesOfWidth(3).map((a) => [10, 5].map((width) => BigInt.asUintN(width, read(a, 3) * read(constant, 7)))),
      );
    }
  });

  it.each([
    [1, '255 * a', '0'],
    [2, '85 * a', '0'],
    [2, '5 * a', '41 * a'],
    [3, '45 * a + 45 * b', '0'],
    [1, '(a + 3) - (b - 4) + b', '0'],
    [3, 'a + b + c', 'b + d + a'],
  ])('needs %i adders for %s and %s', (adders, y, z) => {
    expect(operationsOf(optimized(computing(y, z)), 'add', 'sub', 'mul')).toHaveLength(adders);
  });

  it.each([
    [2, '3 * a + 7 * b + 7 * c - 3 * d'],
    [0, '8 * a - 4 * b + c * (-2)'],
    [0, 'a + 2 * a + b'],
    [2, 'p * a * a + q * a + r'],
  ])('leaves %i products of %s to a multiplier', (products, y) => {
    expect(operationsOf(optimized(computing(y), { constantMultiplication: 'multiplier' }), 'mul')).toHaveLength(
      products,
    );
  });

  it('balances a chain only by choice, and adds a late value last', () => {
    const chain = computing('a + b + c + d + p + q + r + s');
    expect([true, false].map((balanceTrees) => heightOf(optimized(chain, { balanceTrees }), 'add'))).toEqual([3, 7]);
    expect(
      operationsOf(optimized(computing('a * b + c + d + p + q')), 'add')
        .at(-1)!
        .operands.map(({ kind, operands }) => (kind === 'extend' ? operands[0].kind : kind)),
    ).toContain('mul');
  });

  it('counts ones with a tree that uses the carry inputs', () => {
    const text =
      "variable n : integer; begin n := 0; for i in v'range loop if v(i) = '1' then n := n + 1; end if; end loop; y <= n;";
    const graph = optimized(lowered('v : in std_logic_vector(1 to 7); y : out integer', process(text)));
    expect(operationsOf(graph, 'add', 'select')).toHaveLength(3);
  });
});
