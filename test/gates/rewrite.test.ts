import { describe, expect, it } from 'vitest';
import { rootsOf, type Circuit } from '../../src/gates/circuit.ts';
import { add } from '../../src/gates/generate/adder.ts';
import { FALSE, Network, nodeOf, not, type Literal, type Word } from '../../src/gates/logic/network.ts';
import { rewrite } from '../../src/gates/rewrite/rewrite.ts';
import { maxOf, range } from '../../src/support/collections.ts';
import { Random } from '../../src/support/random.ts';

function circuitOf(inputs: number, logic: (network: Network, inputs: Word) => Word): Circuit {
  const network = new Network();
  const bits = range(inputs).map(() => network.source());
  const ports = [
    { name: 'x', direction: 'in', bits },
    { name: 'y', direction: 'out', bits: logic(network, bits) },
  ] as const;
  return { network, ports, flops: [], multicycle: new Map() };
}

function gatesIn(circuit: Circuit) {
  const { network } = circuit;
  return network.fanouts(rootsOf(circuit)).filter((readers, node) => readers > 0 && network.kinds[node] !== 'source')
    .length;
}

/** Kleene's logic, with a half for unknown. */
function outputsFor({ network, ports }: Circuit, inputs: readonly number[]) {
  const values = new Array<number>(network.size).fill(0);
  const at = (literal: Literal) => (literal & 1 ? 1 - values[nodeOf(literal)] : values[nodeOf(literal)]);
  ports[0].bits.forEach((bit, index) => (values[nodeOf(bit)] = inputs[index]));
  network.kinds.forEach((kind, node) => {
    const [a, b, c] = range(3).map((index) => at(network.fanin(node, index)));
    if (kind === 'and') values[node] = Math.min(a, b);
    if (kind === 'xor') values[node] = a === 0.5 || b === 0.5 ? 0.5 : a ^ b;
    if (kind === 'mux') values[node] = a === 0.5 ? 0.5 : a ? b : c;
  });
  return ports[1].bits.map(at);
}

describe('rewrite', () => {
  it('takes out a common factor', () => {
    const circuit = circuitOf(3, (network, [a, b, c]) => [network.or(network.and(a, b), network.and(a, c))]);
    expect([circuit, rewrite(circuit)].map(gatesIn)).toEqual([3, 2]);
  });

  it('shrinks random logic, and leaves known every output that was', () => {
    const random = new Random(1);
    let saved = 0;
    for (let round = 0; round < 60; round++) {
      const circuit = circuitOf(4, (network, inputs) => {
        const pool = [...inputs];
        const operand = () => random.pick(pool) ^ random.below(2);
        while (pool.length < 30) {
          pool.push(
            network.make(random.pick(['and', 'and', 'and', 'xor', 'mux'] as const), operand(), operand(), operand()),
          );
        }
        return pool.slice(-5);
      });
      const rewritten = rewrite(circuit);
      saved += gatesIn(circuit) - gatesIn(rewritten);
      for (const assignment of range(3 ** 4)) {
        const inputs = range(4).map((input) => (Math.floor(assignment / 3 ** input) % 3) / 2);
        const [before, after] = [circuit, rewritten].map((subject) => outputsFor(subject, inputs));
        expect(after.map((value, index) => (before[index] === 0.5 ? 0.5 : value))).toEqual(before);
      }
    }
    expect(saved).toBeGreaterThan(150);
  });

  it('keeps a redundant term that masks an unknown', () => {
    const circuit = circuitOf(3, (network, [q, a, b]) => [
      network.or(network.or(network.and(q, a), network.and(not(q), b)), network.and(a, b)),
    ]);
    expect(outputsFor(rewrite(circuit), [0.5, 1, 1])).toEqual([1]);
  });

  it('does not turn a prefix adder back into a chain', () => {
    const circuit = circuitOf(64, (network, bits) => add(network, bits.slice(0, 32), bits.slice(32), FALSE, 'prefix'));
    const depthOf = (subject: Circuit) => maxOf(rootsOf(subject), (root) => subject.network.depth(root));
    expect(depthOf(rewrite(circuit))).toBeLessThanOrEqual(depthOf(circuit));
  });
});
