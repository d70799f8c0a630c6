import { minBy } from '../../support/collections.ts';
import { nodeOf, type Network, type NodeKind, type Word } from './network.ts';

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
  const walk = ++walks;
  for (const input of inputs) reachedIn[nodeOf(input)] = walk;
  let weight = 0;
  for (const waiting = outputs.slice(); waiting.length > 0;) {
    const node = nodeOf(waiting.pop()!);
    if (reachedIn[node] === walk) continue;
    reachedIn[node] = walk;
    weight += weightOf(network.kinds[node]);
    waiting.push(network.fanin(node, 0), network.fanin(node, 1), network.fanin(node, 2));
  }
  return weight;
}
