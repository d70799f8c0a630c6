import { inputsOf, rootsOf, type Circuit } from './circuit.ts';
import { nodeOf } from './logic/network.ts';

/** The circuit without the flip-flops that no output depends on. */
export function withoutUnobservedFlops(circuit: Circuit): Circuit {
  const { network, flops } = circuit;
  const { fanins } = network;
  const flopAt = new Int32Array(network.size).fill(-1);
  flops.forEach(({ output }, index) => (flopAt[nodeOf(output)] = index));
  const observed = new Uint8Array(network.size);
  const waiting = rootsOf({ ...circuit, flops: [] }).slice();
  for (let unseen = flops.length; unseen > 0 && waiting.length > 0;) {
    // The first fan-in is followed at once, and only the others wait.
    for (let node = waiting.pop()! >> 1; !observed[node]; node = fanins[3 * node] >> 1) {
      observed[node] = 1;
      for (let pin = 3 * node + 1; pin < 3 * node + 3; pin++)
        if (!observed[fanins[pin] >> 1]) waiting.push(fanins[pin]);
      if (flopAt[node] < 0) continue;
      unseen--;
      for (const input of inputsOf(flops[flopAt[node]])) waiting.push(input);
    }
  }
  return { ...circuit, flops: flops.filter(({ output }) => observed[nodeOf(output)]) };
}
