import { minBy } from '../../support/collections.ts';
import { nodeOf, type Network, type NodeKind, type Word } from './network.ts';

/** Rough areas, in halves of an inverter. A majority is priced as the part of a full adder that its XORs leave. */
const WEIGHT: Record<NodeKind, number> = { source: 0, boundary: 0, and: 2, xor: 6, mux: 5, majority: 4 };

/** Of several circuits for one function of `inputs`, the one that looks smallest. The others are left unreached. */
export function cheapest(network: Network, inputs: Word, circuits: readonly Word[]): Word {
  return minBy(circuits, (outputs) => coneWeight(network, inputs, outputs))!;
}

/** The rough area of the logic between the inputs and the outputs. */
export function coneWeight(network: Network, inputs: Word, outputs: Word): number {
  const given = new Set(inputs.map(nodeOf));
  const cone = new Set(outputs.map(nodeOf));
  let weight = 0;
  for (const node of cone) {
    if (given.has(node)) continue;
    weight += WEIGHT[network.kinds[node]];
    for (let index = 0; index < 3; index++) cone.add(nodeOf(network.fanin(node, index)));
  }
  return weight;
}
