import { inputsOf, rootsOf, type Circuit } from './circuit.ts';
import { nodeOf } from './logic/network.ts';

/** The circuit without the flip-flops that no output depends on. */
export function withoutUnobservedFlops(circuit: Circuit): Circuit {
  const { network, flops } = circuit;
  const flopAt = new Int32Array(network.size).fill(-1);
  flops.forEach(({ output }, index) => (flopAt[nodeOf(output)] = index));
  const observed = new Uint8Array(network.size);
  const waiting = [...rootsOf({ ...circuit, flops: [] })];
  while (waiting.length > 0) {
    const node = nodeOf(waiting.pop()!);
    if (observed[node]) continue;
    observed[node] = 1;
    if (flopAt[node] >= 0) waiting.push(...inputsOf(flops[flopAt[node]]));
    else waiting.push(network.fanin(node, 0), network.fanin(node, 1), network.fanin(node, 2));
  }
  return { ...circuit, flops: flops.filter(({ output }) => observed[nodeOf(output)]) };
}
