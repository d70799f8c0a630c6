import { describe, expect, it } from 'vitest';
import { Builder } from '../../src/ir/builder.ts';
import type { Edge } from '../../src/ir/interface.ts';
import { initialState, runCycle, runTransaction } from '../../src/ir/interpret.ts';
import { printGraph } from '../../src/ir/print.ts';
import { block, branch, graphOf, jump, port, returning } from './graphs.ts';

const build = new Builder();
const inputs = (values: Record<string, number>) =>
  new Map(Object.entries(values).map(([name, value]) => [name, BigInt(value)]));

describe('a free-timing graph', () => {
  const [x, y, runs] = [
    { name: 'x', width: 8 },
    { name: 'y', width: 8 },
    { name: 'runs', width: 4, initial: 3n },
  ];
  const [readX, readY] = [build.read(x), build.read(y)];
  const check = { holds: build.not(build.eq(build.input('a', 8), build.constant(0, 8))), reason: 'a is zero' };
  const euclid = graphOf(
    [port('a', 'in', 8), port('b', 'in', 8)],
    [
      {
        ...block(
          [
            [x, build.input('a', 8)],
            [y, build.input('b', 8)],
          ],
          jump(1),
        ),
        checks: [check],
      },
      block(
        [
          [x, readY],
          [y, build.rem(readX, readY, false)],
        ],
        branch(build.eq(build.rem(readX, readY, false), build.constant(0, 8)), 2, 1),
      ),
      block(
        [[runs, build.add(build.read(runs), build.constant(1, 4))]],
        returning({ gcd: readX, n: build.read(runs) }),
      ),
    ],
  );

  it('writes all variables at once, follows branches and keeps state', () => {
    const first = runTransaction(euclid, initialState(euclid), inputs({ a: 48, b: 18 }));
    expect(first).toMatchObject({ outputs: inputs({ gcd: 6, n: 3 }), path: [0, 1, 1, 1, 2] });
    const second = first.kind === 'done' && runTransaction(euclid, first.state, inputs({ a: 35, b: 7 }));
    expect(second).toMatchObject({ outputs: inputs({ gcd: 7, n: 4 }) });
  });

  it('reports a failed check and a run that goes on too long', () => {
    expect(runTransaction(euclid, initialState(euclid), inputs({ a: 0, b: 1 }))).toEqual({ kind: 'error', check });
    expect(runTransaction(euclid, initialState(euclid), inputs({ a: 233, b: 144 }), 5)).toEqual({ kind: 'endless' });
  });

  it('prints graphs apart that differ only in the widths of extensions', () => {
    const build = new Builder();
    const texts = [9, 10].map((width) => {
      const y = build.resize(build.resize(build.input('a', 8), width, true), 12, false);
      return printGraph(graphOf([port('a', 'in', 8), port('y', 'out', 12)], [block([], returning({ y }))]));
    });
    expect(texts[0]).toContain('y = zext(sext(a):9):12');
    expect(texts[1]).not.toBe(texts[0]);
  });

  it('prints without node ids', () => {
    expect(printGraph(euclid).split('\n')).toEqual([
      'graph test (free timing)',
      'variable $x:8',
      'variable $y:8',
      'state $runs:4 = 3',
      'block 0',
      '  %0:1 = eq a, 0:8',
      '  %1:1 = not %0',
      '  check %1  -- a is zero',
      '  $x <- a',
      '  $y <- b',
      '  jump 1',
      'block 1',
      '  %0:8 = rem $x, $y',
      '  %1:1 = eq %0, 0:8',
      '  $x <- $y',
      '  $y <- %0',
      '  branch %1 ? 2 : 1',
      'block 2',
      '  %0:4 = add $runs, 1:4',
      '  $runs <- %0',
      '  return gcd = $x, n = $runs',
      '',
    ]);
  });
});

describe('an exact-timing graph', () => {
  const [count, late] = [
    { name: 'count', width: 4, initial: 5n },
    { name: 'late', width: 4, initial: 0n },
  ];
  const writes = [
    {
      variable: count,
      value: build.add(build.read(count), build.constant(1, 4)),
      clear: { condition: build.input('rst', 1), value: 9n },
    },
    { variable: late, value: build.read(count), edge: 'falling' as const },
  ];
  const exit = returning({ count: build.read(count), late: build.read(late) });
  const graph = graphOf([port('rst', 'in', 1)], [{ writes, checks: [], exit, repeats: 1 }], { timing: 'exact' });

  it('clocks each register on its own edge, and clears without one', () => {
    let state = initialState(graph);
    const step = (rst: number, edge?: Edge) => {
      const outcome = runCycle(graph, state, inputs({ rst }), edge);
      if (outcome.kind === 'done') state = outcome.state;
      return outcome.kind === 'done' && [...outcome.outputs.values()].join();
    };
    const seen = [
      step(0, 'rising'),
      step(0, 'falling'),
      step(0),
      step(1),
      step(1, 'rising'),
      step(0, 'rising'),
      step(0),
    ];
    expect(seen).toEqual(['5,0', '6,0', '6,6', '9,6', '9,6', '9,6', '10,6']);
  });
});
