import { describe, expect, it } from 'vitest';
import { Builder } from '../../../../src/ir/builder.ts';
import { nodesOf, successorsOf, variablesOf, type Graph } from '../../../../src/ir/graph.ts';
import { optimize } from '../../../../src/synthesis/optimize/pipeline.ts';
import { block, branch, graphOf, jump, port, returning } from '../../../ir/graphs.ts';
import { lowered, optimized, process } from '../designs.ts';

const PORTS = 'a, b : in unsigned(5 downto 0); y : out unsigned(5 downto 0)';
const VARIABLES = 'variable p, q, s : unsigned(5 downto 0) := "000001";';
const looping = (statements: string, rolled = false) =>
  optimized(lowered(PORTS, process(`${VARIABLES} begin p := a; q := b; ${statements} y <= p;`), { rolled }));
const shapeOf = ({ blocks }: Graph) => blocks.map((each) => `${each.repeats}:${successorsOf(each).sort()}`).join(' ');
const productsByBlock = ({ blocks }: Graph) =>
  blocks.map((each) => nodesOf(each).filter(({ kind }) => kind === 'mul').length);

describe('loops', () => {
  it('with a short body become one block, which runs once more to leave', () => {
    expect(shapeOf(looping('while p > q loop p := p - 1; q := q + 1; end loop;'))).toBe('1:1 2:1,2 1:');
  });

  it('with a long body are rotated behind a guard', () => {
    expect(shapeOf(looping('while q > 9 loop p := resize(p * q, 6); q := q - 7; end loop;'))).toBe('1:1,2 1:1,2 1:');
  });

  it('that are counted need no guard, and keep their trip counts when nested', () => {
    const nest = 'for i in 1 to 3 loop for j in 1 to 5 loop p := p + q; end loop; q := resize(p * q, 6); end loop;';
    expect(shapeOf(looping(nest, true))).toBe('1:1 3:2 15:2,3 3:1,4 1:');
  });

  it('leave what is invariant to the block before them', () => {
    expect(productsByBlock(looping('while q > 9 loop p := p + resize(a * b, 6); q := q - 7; end loop;'))).toEqual([
      1, 0, 0,
    ]);
  });

  it('work on state in place', () => {
    const graph = looping('while q > 9 loop s := s + q; q := q - 7; end loop; p := s;');
    expect(
      variablesOf(graph)
        .map(({ name }) => name)
        .sort(),
    ).toEqual(['q', 's']);
  });
});

describe('blocks', () => {
  const build = new Builder();
  const [a, c] = [build.input('a', 4), build.input('c', 1)];
  const v = { name: 'v', width: 4 };
  const inputs = [port('a', 'in', 4), port('c', 'in', 1)];
  const end = block([], returning({ y: build.read(v) }));
  const square = block([[v, build.mul(a, a, false, 4)]], jump(4));

  it('that are empty, alike or in a line become one', () => {
    expect(
      shapeOf(optimized(graphOf(inputs, [block([], branch(c, 1, 3)), block([], jump(2)), square, { ...square }, end]))),
    ).toBe('1:');
  });

  it('that are long stay behind their branch', () => {
    const graph = optimized(
      graphOf(inputs, [block([], branch(c, 1, 3)), block([[v, a]], jump(2)), block([], jump(4)), square, end]),
    );
    expect(productsByBlock(graph)).toEqual([0, 1, 0]);
  });

  it('run once when their loop turns out never to go round', () => {
    const once = block([[v, build.mul(build.read(v), a, false, 4)]], branch(build.constant(0, 1), 2, 3), 5);
    const after = block([[v, build.mul(build.read(v), build.read(v), false, 4)]], returning({ y: build.read(v) }));
    const graph = optimized(
      graphOf(inputs, [block([[v, a]], branch(c, 1, 3)), { ...block([], jump(2)), repeats: 5 }, once, after]),
    );
    expect(graph.blocks.map(({ repeats }) => repeats)).toEqual([1, 1, 1]);
  });

  it('still lead to the return if no run ends', () => {
    const graph = optimize(graphOf(inputs, [block([[v, a]], jump(1)), block([], branch(build.ones(1), 1, 2)), end]));
    expect(shapeOf(graph)).toBe('1:1 1:1,2 1:');
  });
});
