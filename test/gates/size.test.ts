import { expect, it } from 'vitest';
import type { Circuit } from '../../src/gates/circuit.ts';
import { Network } from '../../src/gates/logic/network.ts';
import { checkCells } from '../../src/gates/size.ts';
import { LIMITS } from '../../src/support/limits.ts';

it('counts a cell for every three gates that are used, and none for the others', () => {
  const network = new Network();
  const [a, b] = [network.source(), network.source()];
  const chain = [a];
  while (chain.length <= 3 * LIMITS.cells + 3) chain.push(network.mux(chain[chain.length - 1], a, b ^ 1));
  const upTo = (gates: number): Circuit => ({
    network,
    ports: [{ name: 'y', direction: 'out', bits: [chain[gates]] }],
    flops: [],
    multicycle: new Map(),
  });
  expect(() => checkCells(upTo(3 * LIMITS.cells - 3))).not.toThrow();
  expect(() => checkCells(upTo(3 * LIMITS.cells + 3))).toThrow('200,000 cells');
});
