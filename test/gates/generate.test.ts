import { describe, expect, it } from 'vitest';
import { generate } from '../../src/gates/generate/operation.ts';
import { FALSE, Network, TRUE, nodeOf, type Literal, type Word } from '../../src/gates/logic/network.ts';
import { constantWord, resize } from '../../src/gates/logic/word.ts';
import { Builder } from '../../src/ir/builder.ts';
import { evaluate } from '../../src/ir/meaning.ts';
import type { Node } from '../../src/ir/node.ts';
import type { Architecture } from '../../src/rtl/rtl.ts';
import { maxOf, range } from '../../src/support/collections.ts';
import { Random } from '../../src/support/random.ts';
import { ARCHITECTURES } from './designs.ts';

/** Evaluates 32 assignments at once, one in each bit. `lanesOf` is asked for each source in turn. */
function simulate(network: Network, lanesOf: (source: number) => number) {
  const values = new Int32Array(network.size);
  const at = (literal: Literal) => values[nodeOf(literal)] ^ -(literal & 1);
  for (let node = 1, sources = 0; node < network.size; node++) {
    const [a, b, c] = [at(network.fanin(node, 0)), at(network.fanin(node, 1)), at(network.fanin(node, 2))];
    const kind = network.kinds[node];
    if (kind === 'source') values[node] = lanesOf(sources++);
    else if (kind === 'and') values[node] = a & b;
    else if (kind === 'xor') values[node] = a ^ b;
    else values[node] = kind === 'mux' ? (a & b) | (~a & c) : (a & b) | (a & c) | (b & c);
  }
  return (word: Word, lane: number) => word.reduceRight((high, bit) => 2n * high + BigInt((at(bit) >>> lane) & 1), 0n);
}

function operations(widths: readonly [number, number]): Node[] {
  const build = new Builder();
  const [a, b, c] = ['a', 'b', 'c'].map((name) => build.input(name, widths[0]));
  const [other, bit, flag] = [build.input('other', widths[1]), build.input('bit', 1), build.input('flag', 1)];
  const productWidths = new Set([1, widths[0], widths[0] + 1, widths[0] + widths[1], widths[0] + widths[1] + 2]);
  const ways = [bit, flag].map((when, index) => ({ when, value: [a, b][index] }));
  return [
    ...[build.add(a, b), build.add(a, b, bit), build.sub(a, b), build.and(a, b), build.or(a, b), build.xor(a, b)],
    ...[build.not(a), build.eq(a, b), build.shl(a, other), build.select(bit, a, b), build.mux(ways)],
    ...[build.pick(other, [a, b, c]), build.concat([a, other]), build.slice(a, widths[0] >> 1, 1)],
    ...[false, true].flatMap((signed) => [
      ...[...productWidths].map((width) => build.mul(a, other, signed, width)),
      ...[build.div(a, b, signed), build.rem(a, b, signed), build.lt(a, b, signed), build.shr(a, other, signed)],
      build.resize(a, widths[0] + 2, signed),
    ]),
  ].filter(({ operands }) => operands.length > 0);
}

/** The first operands on which the generated logic differs from the node's meaning. */
function mismatch(
  node: Node,
  architecture: Architecture,
  operandOf: (network: Network, width: number, index: number) => Word,
  random?: Random,
) {
  const network = new Network();
  const operands = node.operands.map(({ width }, index) => operandOf(network, width, index));
  const sources = network.kinds.filter((kind) => kind === 'source').length - 1;
  const result = generate(network, node, operands, architecture);
  if (result.length !== node.width) return `${node.kind} has ${result.length} bits`;
  for (let round = 0; round < (random ? 3 : Math.ceil(2 ** sources / 32)); round++) {
    const counting = (source: number) =>
      range(32).reduce((lanes, lane) => lanes | ((((32 * round + lane) >> source) & 1) << lane), 0);
    // Mostly ones and mostly zeros make long carries and small divisors.
    const drawn = (draw: () => number) => [draw(), draw() & draw() & draw(), draw() | draw() | draw()][round];
    const valueOf = simulate(network, random ? () => drawn(() => random.uint32()) : counting);
    for (const lane of range(32)) {
      const values = operands.map((operand) => valueOf(operand, lane));
      if (valueOf(result, lane) !== evaluate(node, values)) return `${node.kind}/${node.width} of ${values.join()}`;
    }
  }
  return undefined;
}

const free = (network: Network, width: number) => range(width).map(() => network.source());

/** Operands as designs have them: extended, constant, with bits repeated, or late in some of their bits. */
function shaped(random: Random) {
  const seen: Literal[] = [FALSE, TRUE];
  return (network: Network, width: number): Word => {
    const fresh = free(network, 1 + random.below(width));
    seen.push(...fresh);
    const late = () => network.xor(random.pick(seen), network.and(random.pick(seen), random.pick(seen)));
    return random.pick([
      () => free(network, width),
      () => resize(fresh, width, random.chance(0.5)),
      () => resize(constantWord(random.bits(width), fresh.length), width, random.chance(0.5)),
      () => range(width).map(() => random.pick(seen) ^ random.below(2)),
      () => range(width).map(() => seen[seen.push(late()) - 1]),
    ])();
  };
}

describe.each(ARCHITECTURES)('generators, $adder and $multiplier', (architecture) => {
  it('give every operation its meaning on all small operands', () => {
    const widths: [number, number][] = [
      [1, 1],
      [2, 3],
      [3, 2],
      [4, 4],
      [5, 3],
    ];
    const nodes = widths.flatMap(operations).filter(({ kind, width }) => kind !== 'pick' || width < 4);
    expect(nodes.flatMap((node) => mismatch(node, architecture, free) ?? [])).toEqual([]);
  });

  it('give every operation its meaning on wide operands', () => {
    const random = new Random(1);
    const widths: [number, number][] = [
      [8, 7],
      [13, 16],
      [16, 9],
      [33, 32],
    ];
    expect(widths.flatMap(operations).flatMap((node) => mismatch(node, architecture, free, random) ?? [])).toEqual([]);
  });

  it('are right on operands with constant, repeated and late bits', () => {
    const random = new Random(2);
    const nodes = range(40).flatMap(() => operations([1 + random.below(14), 1 + random.below(14)]));
    expect(nodes.flatMap((node) => mismatch(node, architecture, shaped(random), random) ?? [])).toEqual([]);
  });
});

describe('generators', () => {
  const build = new Builder();
  const [a, b] = ['a', 'b'].map((name) => build.input(name, 32));

  it('look up tables of constants and of signals, with an index that may pass the end', () => {
    const random = new Random(3);
    const faults = [3, 8, 13, 32, 100].flatMap((count) => {
      const cases = range(count).map((index) => build.input(`case${index}`, 6));
      const node = build.pick(build.input('index', Math.ceil(Math.log2(count)) + (count % 2)), cases);
      const table = (network: Network, width: number, index: number) =>
        index === 0 ? free(network, width) : constantWord(random.bits(width) & BigInt(index), width);
      return [mismatch(node, ARCHITECTURES[0], table), mismatch(node, ARCHITECTURES[0], free, random)];
    });
    expect(faults.filter(Boolean)).toEqual([]);
  });

  it('make ripple, carry-select and prefix adders ever shallower', () => {
    const [ripple, select, prefix] = (['ripple', 'carry-select', 'prefix'] as const).map((adder) => {
      const network = new Network();
      const sum = generate(network, build.add(a, b), [free(network, 32), free(network, 32)], {
        adder,
        multiplier: 'array',
      });
      return maxOf(sum, (bit) => network.depth(bit));
    });
    expect(select).toBeLessThan(ripple / 2);
    expect(prefix).toBeLessThan(select);
  });

  it('take a quotient and a remainder from one array', () => {
    const network = new Network();
    const operands = [free(network, 32), free(network, 32)];
    generate(network, build.div(a, b, true), operands, ARCHITECTURES[0]);
    const { size } = network;
    generate(network, build.rem(a, b, true), operands, ARCHITECTURES[0]);
    expect(network.size).toBe(size);
  });
});
