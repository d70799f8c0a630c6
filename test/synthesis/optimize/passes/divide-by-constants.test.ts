import { describe, expect, it } from 'vitest';
import { Builder } from '../../../../src/ir/builder.ts';
import { resultsOf } from '../../../../src/ir/graph.ts';
import { range } from '../../../../src/support/collections.ts';
import { DEFAULT_CHOICES } from '../../../../src/synthesis/optimize/choices.ts';
import { divideByConstants } from '../../../../src/synthesis/optimize/passes/divide-by-constants.ts';
import { valueAt } from '../../../ir/evaluate.ts';
import { block, graphOf, integerPort, returning } from '../../../ir/graphs.ts';
import { lowered, operationsOf, optimized } from '../designs.ts';

describe('division by a constant', () => {
  it.each([
    [0, 63, false],
    [0, 40, true],
    [-32, 31, true],
    [-19, 5, true],
  ])('is exact for every 6-bit divisor and every dividend from %i to %i', (low, high, signed) => {
    const input = integerPort('a', 'in', BigInt(low), BigInt(high));
    for (const divisor of range(64)
      .map((value) => (signed ? value - 32 : value))
      .filter(Boolean)) {
      const build = new Builder();
      const a = build.resize(build.input('a', input.type.bits), 7, low < 0);
      const [x, d] = [
        build.slice(a, 0, signed && high > 31 ? 7 : 6),
        build.constant(divisor, signed && high > 31 ? 7 : 6),
      ];
      const source = graphOf(
        [input],
        [block([], returning({ q: build.div(x, d, signed), r: build.rem(x, d, signed) }))],
      );
      const graph = divideByConstants(source, build, DEFAULT_CHOICES);
      expect(operationsOf(graph, 'div', 'rem')).toEqual([]);
      const dividends = range(high - low + 1).map((offset) => low + offset);
      const got = dividends.map((value) =>
        resultsOf(graph.blocks[0]).map((node) =>
          Number(valueAt(node, { a: BigInt.asUintN(input.type.bits, BigInt(value)) })),
        ),
      );
      expect(got).toEqual(
        dividends.map((value) =>
          [Math.trunc(value / divisor), value % divisor].map((result) => result & (2 ** x.width - 1)),
        ),
      );
    }
  });

  const ports = 'a : in integer range -5000 to 5000; n : in integer range 0 to 59; y : out integer';

  it('stays on a divider by choice, unless the divisor is a power of two', () => {
    const source = lowered(ports, 'begin y <= a / 10 + a / (-8) + a rem 4;');
    expect(operationsOf(optimized(source, { constantDivision: 'divider' }), 'div', 'rem')).toHaveLength(1);
    expect(operationsOf(optimized(source), 'div', 'rem', 'mul')).toEqual([]);
  });

  it('is a test for the limit where a counter steps modulo it', () => {
    const graph = optimized(lowered(ports, 'begin y <= (n + 1) mod 60;'), { constantDivision: 'divider' });
    expect(
      operationsOf(graph, 'rem', 'sub', 'add', 'lt', 'eq')
        .map(({ kind }) => kind)
        .sort(),
    ).toEqual(['add', 'eq']);
  });
});
