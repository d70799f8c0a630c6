import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readDot } from '../../../src/frontend/dot/read.ts';
import { analyseVhdl, lowerVhdl } from '../../../src/frontend/vhdl/compile.ts';
import { Builder } from '../../../src/ir/builder.ts';
import { successorsOf } from '../../../src/ir/graph.ts';
import { printGraph } from '../../../src/ir/print.ts';
import { range } from '../../../src/support/collections.ts';
import { optimize } from '../../../src/synthesis/optimize/pipeline.ts';
import { block, graphOf, port, returning } from '../../ir/graphs.ts';
import { operationsOf } from './designs.ts';
import { ALL_CHOICES, firstDifference, optimizeChecked, traceOf } from './equivalence.ts';
import { randomGraph } from './random-graph.ts';

/** For a long run: HLSC_RANDOM_GRAPHS=20000. */
const GRAPHS = Number(process.env.HLSC_RANDOM_GRAPHS ?? 320);

function example(name: string) {
  const text = readFileSync(new URL(`../../../examples/${name}`, import.meta.url), 'utf8');
  return lowerVhdl(analyseVhdl([{ name, text }]), {}).graph;
}

describe('optimize', () => {
  it.each(ALL_CHOICES.map((choices, index) => ({ choices, index })))(
    'keeps random graphs the same through every pass with $choices',
    ({ choices, index }) => {
      for (let seed = index; seed < GRAPHS; seed += ALL_CHOICES.length) {
        const graph = optimizeChecked(randomGraph(seed), choices, seed, 24);
        expect(graph.blocks.flatMap(({ checks }) => checks)).toEqual([]);
        expect(graph.blocks.flatMap(successorsOf)).not.toContain(0);
        const constantProducts = operationsOf(graph, 'mul').filter(({ operands }) => operands[1].kind === 'constant');
        if (choices.constantMultiplication === 'shift-add') expect(constantProducts).toEqual([]);
      }
    },
  );

  it('is tested by a comparison that sees a wrong graph', () => {
    const build = new Builder();
    const [right, wrong] = [false, true].map((signed) =>
      graphOf([port('a', 'in', 4)], [block([], returning({ y: build.resize(build.input('a', 4), 6, signed) }))]),
    );
    expect(firstDifference(wrong, traceOf(right, 1, 24))).toMatch(/step/);
  });

  it.each(readdirSync(new URL('../../../examples', import.meta.url)).filter((name) => name.endsWith('.vhd')))(
    'keeps %s the same, and its operations at their source lines',
    (name) => {
      for (const choices of [ALL_CHOICES[0], ALL_CHOICES.at(-1)!]) {
        const graph = optimizeChecked(example(name), choices, 1, 16);
        for (const { span } of operationsOf(graph, 'add', 'sub', 'mul', 'div', 'lt'))
          expect(span?.file.name).toBe(name);
      }
    },
  );

  it('gives the same graph whatever was optimised before, and leaves its argument alone', () => {
    const [used, fresh] = [example('dct.vhd'), example('dct.vhd')];
    const before = printGraph(used);
    optimize(used, ALL_CHOICES[5]);
    expect(printGraph(optimize(used))).toBe(printGraph(optimize(fresh)));
    expect(printGraph(used)).toBe(before);
  });

  it('leaves opaque operations alone', () => {
    const graph = readDot({ name: 'g.dot', text: 'digraph { node [label=add]; a -> c; b -> c; a -> d; b -> d }' });
    expect(printGraph(optimize(graph))).toBe(printGraph(graph));
  });

  it('takes a chain of 10,000 operations', () => {
    const build = new Builder();
    const x = build.input('x', 10_000);
    const y = range(10_000).reduce((parity, bit) => build.xor(parity, build.bit(x, bit)), build.constant(0, 1));
    expect(
      operationsOf(optimize(graphOf([port('x', 'in', 10_000)], [block([], returning({ y }))])), 'xor'),
    ).toHaveLength(9999);
  });
});
