import { minBy } from '../../support/collections.ts';
import { FALSE, nodeOf, type Network, type NodeKind, type Word } from './network.ts';

/** Rough areas, in halves of an inverter. A majority is priced as the part of a full adder that its XORs leave. */
function weightOf(kind: NodeKind): number {
  if (kind === 'and') return 2;
  if (kind === 'xor') return 6;
  if (kind === 'mux') return 5;
  return kind === 'majority' ? 4 : 0;
}

/** The last walk that reached each node. It is kept, since most cones are far smaller than their network. */
let reachedIn = new Float64Array(0);
let walks = 0;

/** Of several circuits for one function of `inputs`, the one that looks smallest. The others are left unreached. */
export function cheapest(network: Network, inputs: Word, circuits: readonly Word[]): Word {
  return minBy(circuits, (outputs) => coneWeight(network, inputs, outputs))!;
}

/** The rough area of the logic between the inputs and the outputs. */
export function coneWeight(network: Network, inputs: Word, outputs: Word): number {
  if (reachedIn.length < network.size) reachedIn = new Float64Array(2 * network.size);
  const { kinds, fanins } = network;
  const reached = reachedIn;
  const walk = ++walks;
  for (const input of inputs) reached[nodeOf(input)] = walk;
  reached[nodeOf(FALSE)] = walk;
  let weight = 0;
  const waiting = outputs.slice();
  while (waiting.length > 0) {
    // The first fan-in is followed at once, and only the others wait.
    for (let node = waiting.pop()! >> 1; reached[node] !== walk; node = fanins[3 * node] >> 1) {
      reached[node] = walk;
      weight += weightOf(kinds[node]);
      for (let pin = 3 * node + 1; pin < 3 * node + 3; pin++)
        if (reached[fanins[pin] >> 1] !== walk) waiting.push(fanins[pin]);
    }
  }
  return weight;
}
