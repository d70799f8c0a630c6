import { describe, expect, it } from 'vitest';
import { Builder } from '../../../../src/ir/builder.ts';
import { variablesOf } from '../../../../src/ir/graph.ts';
import { runCycle } from '../../../../src/ir/interpret.ts';
import { optimize } from '../../../../src/synthesis/optimize/pipeline.ts';
import { valuesOfWidth } from '../../../ir/evaluate.ts';
import { block, graphOf, port, returning } from '../../../ir/graphs.ts';
import { lowered, operationsOf, optimized, process, widthsOf } from '../designs.ts';

const BYTES = 'a, b : in integer range 1 to 255; y : out integer';

describe('narrowing plain integers', () => {
  it.each<[string, string, Record<string, number>]>([
    [
      'a difference under a comparison',
      'variable p, q : integer; begin p := a; q := b; while p /= q loop if p > q then p := p - q; else q := q - p; end if; end loop; y <= p;',
      { p: 8, q: 8 },
    ],
    [
      'a count of trips that data bound',
      'variable n, r : integer; begin n := 0; r := a; while r >= b loop r := r - b; n := n + 1; end loop; y <= n + r;',
      { n: 8, r: 8 },
    ],
    [
      'a delay line',
      'variable p, q, r : integer := 0; begin y <= r; r := q + a; q := p + a; p := a - b;',
      { p: 9, q: 10, r: 11 },
    ],
    [
      'a counter that wraps at a limit',
      'variable n : integer := 0; begin if a = 1 then if n = 99999 then n := 0; else n := n + 1; end if; end if; y <= n;',
      { n: 17 },
    ],
    [
      'a sum of which only the low bits are used',
      'variable s : natural := 0; begin s := s + a; y <= s mod 16;',
      { s: 4 },
    ],
    ['a counter that nothing observes', 'variable n : integer := 0; begin n := n + 1; y <= a;', {}],
    ['nothing of an unbounded sum', 'variable s : integer := 0; begin s := s + a - b; y <= s;', { s: 32 }],
  ])('narrows %s', (_, text, widths) => {
    expect(widthsOf(optimized(lowered(BYTES, process(text))))).toEqual(widths);
  });

  it('bounds a sum in a rolled loop by the trip count', () => {
    const text = 'variable s : integer; begin s := 0; for i in 1 to 8 loop s := s + a; end loop; y <= s;';
    expect(widthsOf(optimized(lowered(BYTES, process(text), { rolled: true }))).s).toBe(11);
  });

  it('makes operations on values that cannot be negative unsigned, and takes the extensions off factors', () => {
    const text = 'variable p, q : integer := 1; begin y <= p * q + p / q; p := a; q := b;';
    const operations = operationsOf(optimized(lowered(BYTES, process(text))), 'mul', 'div');
    expect(operations).toMatchObject([0, 1].map(() => ({ signed: false, operands: [{ width: 8 }, { width: 8 }] })));
  });
});

describe('checks', () => {
  const build = new Builder();
  const a = build.input('a', 8);
  const checks = [{ holds: build.lt(a, build.constant(10, 8), false), reason: 'a is too large' }];
  const blocks = [{ ...block([], returning({ y: build.add(a, build.constant(3, 8)) })), checks }];

  it('are assumed under free timing, but not under exact timing, where they hold only at the edge', () => {
    const adders = (['free', 'exact'] as const).map((timing) =>
      operationsOf(optimized(graphOf([port('a', 'in', 8)], blocks, { timing })), 'add'),
    );
    expect(adders).toMatchObject([[{ width: 4 }], [{ width: 8 }]]);
  });
});

describe('registers under exact timing', () => {
  const ports = 'clk, rst : in std_logic; y : out integer; z : out std_logic';
  const clocked = (declarations: string, reset: string, always: string) =>
    lowered(
      ports,
      `${declarations} signal r : std_logic; begin y <= n; z <= r;
       process (clk) begin if rising_edge(clk) then
         ${always} if rst = '1' then r <= '0'; ${reset} else r <= not r; end if;
       end if; end process;`,
    );
  const count = 'if n > 9 then n <= 0; elsif n = 9 then n <= 0; else n <= n + 1; end if;';

  it('recover from every power-up value if the source does without a reset', () => {
    const graph = optimized(clocked('signal n : natural := 0;', '', count));
    const n = variablesOf(graph).find(({ name }) => name === 'n')!;
    expect(n.width).toBe(4);
    for (const value of valuesOfWidth(4)) {
      const outcome = runCycle(graph, new Map([[n, value]]), new Map(), 'rising');
      expect(outcome.kind === 'done' && outcome.state.get(n)).toBe(value < 9n ? value + 1n : 0n);
    }
  });

  it("forget integer'left where the reset wipes it out unseen", () => {
    expect(widthsOf(optimize(clocked('signal n : integer;', 'n <= 0;', count))).n).toBe(4);
  });

  it("keep integer'left where it is written out, or another register takes it in during reset", () => {
    expect(widthsOf(optimized(clocked("signal n : integer := integer'left;", 'n <= 0;', count))).n).toBe(32);
    const sampled = clocked('signal n, m : integer;', 'm <= 0;', `n <= m; ${count.replaceAll(/\bn\b/g, 'm')}`);
    expect(widthsOf(optimized(sampled)).m).toBe(32);
  });
});
