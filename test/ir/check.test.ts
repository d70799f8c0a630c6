import { describe, expect, it } from 'vitest';
import { Builder } from '../../src/ir/builder.ts';
import { checkGraph } from '../../src/ir/check.ts';
import type { Block } from '../../src/ir/graph.ts';
import type { Interface } from '../../src/ir/interface.ts';
import type { Node } from '../../src/ir/node.ts';
import { rawNode } from './evaluate.ts';
import { block, branch, graphOf, jump, port, returning } from './graphs.ts';

const build = new Builder();
const [a, c] = [build.input('a', 8), build.input('c', 1)];
const v = { name: 'v', width: 8 };
const inputs = [port('a', 'in', 8), port('c', 'in', 1)];
const faultsOf = (blocks: Block[], rest?: Partial<Interface>) => checkGraph(graphOf(inputs, blocks, rest)).join('\n');
const giving = (y: Node) => block([], returning({ y }));

describe('checkGraph', () => {
  it('accepts a variable that every way writes, and state that none does', () => {
    const sum = build.add(build.read(v), build.read({ name: 's', width: 8, initial: 0n }));
    expect(
      faultsOf([block([], branch(c, 1, 2)), block([[v, a]], jump(3)), block([[v, a]], jump(3)), giving(sum)]),
    ).toBe('');
  });

  it.each<[RegExp, Block[], Partial<Interface>?]>([
    [/v is not state, yet can be read/, [block([], branch(c, 1, 2)), block([[v, a]], jump(2)), giving(build.read(v))]],
    [/v is not state, yet can be read/, [block([[v, a]], returning({ y: build.read(v) }))]],
    [/0 blocks return/, [block([], jump(0))]],
    [/2 blocks return/, [block([], branch(c, 1, 2)), giving(a), giving(a)]],
    [/no block 5/, [block([], jump(5)), giving(a)]],
    [/branch condition/, [block([], branch(a, 1, 1)), giving(a)]],
    [/repeats 0.5/, [{ ...giving(a), repeats: 0.5 }]],
    [
      /written twice/,
      [
        block(
          [
            [v, a],
            [v, a],
          ],
          returning({ y: a }),
        ),
      ],
    ],
    [/v has 8 bits and is given 1/, [block([[v, c]], returning({ y: a }))]],
    [/initial value of v/, [block([[{ ...v, initial: 256n }, a]], returning({ y: a }))]],
    [/edge or a clear under free/, [{ ...giving(a), writes: [{ variable: v, value: a, edge: 'falling' }] }]],
    [
      /clear of v/,
      [{ ...giving(a), writes: [{ variable: v, value: a, clear: { condition: a, value: 0n } }] }],
      { timing: 'exact' },
    ],
    [/check "wide"/, [{ ...giving(a), checks: [{ holds: a, reason: 'wide' }] }]],
    [/only one block/, [block([], jump(1)), giving(a)], { timing: 'exact' }],
    [/y has no 4-bit value/, [giving(a)], { ports: [...inputs, port('y', 'out', 4)] }],
    [/y is not an output/, [giving(a)], { ports: inputs }],
    [/a is no 4-bit input/, [giving(build.input('a', 4))]],
    [/c is read under free timing/, [giving(c)], { clock: { port: 'c', edge: 'rising' } }],
    [/only RTL may have a mux/, [giving(build.mux([{ when: c, value: a }]))]],
    [/add of \(8, 1\) bits is malformed/, [giving(rawNode({ kind: 'add' }, 8, [a, c]))]],
    [/select of \(8, 8, 8\)/, [giving(rawNode({ kind: 'select' }, 8, [a, a, a]))]],
    [/slice of \(8\)/, [giving(rawNode({ kind: 'slice', low: 6 }, 3, [a]))]],
    [/concat of \(8, 1\)/, [giving(rawNode({ kind: 'concat' }, 8, [a, c]))]],
    [/not of \(8\)/, [giving({ ...rawNode({ kind: 'not' }, 8, [a]), id: -1 })]],
  ])('finds %s', (fault, blocks, rest) => {
    expect(faultsOf(blocks, rest)).toMatch(fault);
  });
});
