import { describe, expect, it } from 'vitest';
import type { Graph } from '../../../../src/ir/graph.ts';
import { initialState, runTransaction } from '../../../../src/ir/interpret.ts';
import { range } from '../../../../src/support/collections.ts';
import { lowered, operationsOf, optimized, process } from '../designs.ts';

const SIGNED = 'a, b : in integer range -8 to 7; y, z : out integer';
const INPUTS = range(256).map((bits) => new Map(Object.entries({ a: BigInt(bits & 15), b: BigInt(bits >> 4) })));

function truthTable(graph: Graph): string[] {
  return INPUTS.map((inputs) => {
    const outcome = runTransaction(graph, initialState(graph), inputs, 100);
    return outcome.kind === 'done' ? [...outcome.outputs].join() : outcome.kind;
  });
}

/** The optimised graph of some statements, which has been compared with the source for all inputs. */
function proved(statements: string, ports = SIGNED): Graph {
  const source = lowered(ports, process(`variable t : integer; begin y <= 0; z <= 0; ${statements}`));
  const graph = optimized(source);
  expect(truthTable(graph), statements).toEqual(truthTable(source));
  return graph;
}

const addersOf = (graph: Graph): number => operationsOf(graph, 'add', 'sub').length;

describe('an operation under a condition', () => {
  it.each([
    [0, 'if a >= 0 then y <= a / 2; end if;'],
    [0, 'if a < 0 then y <= 0; elsif a > 5 then y <= 1; else y <= a / 2; end if;'],
    [0, 'if a > 2 and b = 1 then y <= a / 2; end if;'],
    [1, 'if a >= 0 then y <= a / 4; end if; z <= a / 4;'],
    [1, 'if a >= 0 or b = 1 then y <= a / 4; end if;'],
    [0, 'y <= -((-(a mod 8)) / 2);'],
  ])('needs %i adders in: %s', (adders, statements) => {
    expect(addersOf(proved(statements))).toBe(adders);
  });

  it.each(['a >= 0', 'a > -2', 'a > b', '-a >= 0'])('divides exactly on both sides of %s', (test) => {
    for (const by of ['/ 2', '/ (-4)', '/ 3', 'rem 4', 'rem (-3)', 'mod 3']) {
      proved(`if ${test} then y <= a ${by}; else y <= (a - b) ${by}; z <= (-a) ${by}; end if;`);
      proved(`if ${test} then y <= (-a) ${by}; else z <= a ${by}; end if;`);
    }
  });

  it('divides exactly in the cases of a table', () => {
    proved(
      'case a mod 4 is when 0 => y <= a / 2; when 1 => y <= b / 4; when 2 => y <= a / 3; when others => end case;',
    );
  });

  it('does not compute with the condition itself', () => {
    const ports = 'a, b : in unsigned(3 downto 0); y, z : out integer';
    const graph = proved("if a(0) = '1' then y <= to_integer(b & (a(0) xor b(0))); end if;", ports);
    expect(operationsOf(graph, 'xor').length).toBe(0);
  });
});

describe('a sum that others use too', () => {
  const inner = ['a + b', 'a - b', 'b - a', 'a + 3', '2 * a + b'];
  const outer = [
    't - a',
    'a - t',
    't + b',
    't - b',
    't + a - b',
    '2 * t - 2 * a',
    't - 2 * a',
    't mod 8 - a',
    't - a - a',
  ];

  it.each(inner)('is taken apart exactly, for %s', (sum) => {
    for (const use of outer) proved(`t := ${sum}; z <= t; y <= ${use};`);
  });

  it.each([4, 5])('is taken apart exactly where it may overflow, in %i bits', (bits) => {
    for (const type of ['signed', 'unsigned']) {
      const ports = `a, b : in ${type}(3 downto 0); y, z : out integer`;
      for (const sum of ['a + b', 'a - b', 'b - a'])
        for (const use of ['- a', '+ b'])
          proved(`z <= to_integer(${sum}); y <= to_integer(resize(${sum}, ${bits}) ${use});`, ports);
    }
  });

  it.each(['t := a + b; y <= t - a;', 't := a - b; y <= t + b;', 't := a - b; y <= a - t;', 't := a + 3; y <= t - a;'])(
    'leaves one adder in: %s',
    (statements) => {
      expect(addersOf(proved(`${statements} z <= t;`))).toBe(1);
    },
  );
});
