import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Builder } from '../../src/ir/builder.ts';
import { isWellFormed } from '../../src/ir/check.ts';
import { evaluate } from '../../src/ir/meaning.ts';
import { isWiring, reachableFrom, type Node, type Operation } from '../../src/ir/node.ts';
import { Random } from '../../src/support/random.ts';
import { rawNode, valueAt, valuesOfWidth } from './evaluate.ts';

const STIMULI = valuesOfWidth(3).flatMap((a) => valuesOfWidth(2).map((b) => ({ a, b })));

/** A random operation on earlier nodes, the latest most often, so that the identities get their chance. */
function randomStep(build: Builder, pool: readonly Node[], random: Random): [Operation, number, Node[]] {
  const any = () => random.pick(random.chance(0.7) ? pool.slice(-3) : pool);
  const sized = (width: number) =>
    random.chance(0.25)
      ? build.constant(random.pick([0n, -1n, random.bits(width)]), width)
      : build.resize(any(), width, random.chance(0.5));
  const a = any();
  const { width } = a;
  const signed = random.chance(0.5);
  const low = random.below(width);
  const cut = random.below(width);
  const parts = random.pick([
    [any(), a, sized(1)],
    [build.slice(a, cut, width - cut), build.slice(a, 0, cut + random.below(2) || 1)],
  ]);
  return random.pick<[Operation, number, Node[]]>([
    [{ kind: random.pick(['add', 'sub', 'and', 'or', 'xor']) }, width, [sized(width), a]],
    [{ kind: random.pick(['add', 'sub', 'and', 'or', 'xor']) }, width, [a, sized(width)]],
    [{ kind: 'add' }, width, [a, sized(width), sized(1)]],
    [{ kind: 'mul', signed }, 1 + random.below(6), [sized(2), a]],
    [{ kind: 'not' }, width, [a]],
    [{ kind: 'eq' }, 1, [a, sized(width)]],
    [{ kind: 'lt', signed }, 1, [sized(width), sized(width)]],
    [random.chance(0.5) ? { kind: 'shl' } : { kind: 'shr', signed }, width, [a, sized(3)]],
    [{ kind: 'select' }, width, [sized(1), sized(width), sized(width)]],
    [{ kind: 'pick' }, width, [sized(1 + random.below(2)), a, sized(width), sized(width)]],
    [{ kind: 'concat' }, parts.reduce((total, part) => total + part.width, 0), parts],
    [{ kind: 'slice', low }, 1 + random.below(width - low), [a]],
    [{ kind: 'extend', signed }, width + 1 + random.below(2), [a]],
  ]);
}

describe('Builder', () => {
  it('gives well-formed nodes with the value of the operation as written', () => {
    const property = fc.property(fc.integer(), (seed) => {
      const random = new Random(seed);
      const build = new Builder();
      const pool = [build.input('a', 3), build.input('b', 2)];
      const tables = new Map<Node, bigint[]>();
      const tableOf = (node: Node) =>
        tables.get(node) ??
        tables
          .set(
            node,
            STIMULI.map((at) => valueAt(node, at)),
          )
          .get(node)!;
      for (let count = 0; count < 20; count++) {
        const [operation, width, operands] = randomStep(build, pool, random);
        const made = build.make(operation, width, operands);
        const raw = rawNode(operation, width, operands);
        const expected = STIMULI.map((_, row) =>
          evaluate(
            raw,
            operands.map((operand) => tableOf(operand)[row]),
          ),
        );
        if (made.width !== width || tableOf(made).join() !== expected.join()) return false;
        if (width <= 10 && made.kind !== 'constant') pool.push(made);
      }
      return reachableFrom(pool).every(
        (node) => isWellFormed(node) && !(node.kind === 'slice' && isWiring(node.operands[0])),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 600 });
  });

  const build = new Builder();
  const [x, y] = [build.input('x', 8), build.input('y', 8)];

  it('makes one node of one computation, whatever the order of commutative operands', () => {
    expect(build.add(x, y)).toBe(build.add(y, x));
    expect(build.sub(x, y)).not.toBe(build.sub(y, x));
    expect(build.lt(x, y, true)).not.toBe(build.lt(x, y, false));
  });

  it('tells apart nodes that differ in one respect only', () => {
    const constants = [8, 30, 31, 200].flatMap((width) =>
      [0n, 1n, 1n << BigInt(width - 1)].map((value) => build.constant(value, width)),
    );
    const others = [build.input('x', 9), build.and(x, y), build.or(x, y), build.slice(x, 0, 2), build.slice(x, 1, 2)];
    const nodes = [x, ...constants, ...others, build.mul(x, y, true), build.mul(x, y, true, 8)];
    expect(new Set(nodes).size).toBe(nodes.length);
  });

  it('keeps wiring in one form', () => {
    const sign = build.bit(x, 7);
    expect(build.concat([build.slice(x, 3, 5), build.slice(x, 0, 3)])).toBe(x);
    expect(build.concat([sign, sign, x])).toBe(build.resize(x, 10, true));
    expect(build.concat([build.constant(0, 2), x])).toBe(build.resize(x, 10, false));
    expect(build.shr(x, build.constant(1, 1), true)).toBe(build.concat([sign, build.slice(x, 1, 7)]));
    expect(build.lt(x, build.constant(0, 8), true)).toBe(sign);
  });
});
