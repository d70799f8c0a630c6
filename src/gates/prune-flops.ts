import { entryOf } from '../support/collections.ts';
import { inputsOf, rootsOf, type Circuit, type Flop } from './circuit.ts';
import { FALSE, Network, nodeOf, type Literal } from './logic/network.ts';

/** What stands in for a flip-flop: an earlier one, or 0 if there is none, and perhaps inverted. */
export interface StandIn {
  readonly output: Literal;
  readonly inverted: 0 | 1;
}

/** The nodes that the search for equal flip-flops may copy before it gives up. */
const COPY_BUDGET = 8_000_000;

/** The circuit without the flip-flops that no output depends on. */
export function withoutUnobservedFlops(circuit: Circuit): Circuit {
  const { network, flops } = circuit;
  const flopAt = new Map(flops.map((flop) => [nodeOf(flop.output), flop]));
  const observed = new Uint8Array(network.size);
  const waiting = [...rootsOf({ ...circuit, flops: [] })];
  while (waiting.length > 0) {
    const node = nodeOf(waiting.pop()!);
    if (observed[node]) continue;
    observed[node] = 1;
    const flop = flopAt.get(node);
    if (flop) waiting.push(...inputsOf(flop));
    else waiting.push(network.fanin(node, 0), network.fanin(node, 1), network.fanin(node, 2));
  }
  return { ...circuit, flops: flops.filter(({ output }) => observed[nodeOf(output)]) };
}

/**
 * The flip-flops that are constant or repeat another, by their outputs. After van Eijk: suppose that all keep their
 * initial values, and split the classes until the members of each, given the classes, have the very same logic.
 */
export function redundantFlops(circuit: Circuit): Map<Literal, StandIn> {
  const { network, flops } = circuit;
  const fanouts = network.fanouts(rootsOf(circuit));
  // A class is known by its first member, and the class of constants by nothing.
  let classes: (Flop | undefined)[] = flops.map(() => undefined);
  for (let copied = 0; copied < COPY_BUDGET; copied += network.size) {
    const copy = copyUnder(circuit, classes, fanouts);
    const firsts = new Map<string, Flop>();
    const refined = flops.map((flop, index) => {
      const { initial, asynchronous } = flop;
      const change = copy(flop.data) ^ initial;
      const condition = copy(asynchronous?.condition ?? FALSE);
      const forced = condition === FALSE ? 0 : asynchronous!.value ^ initial;
      if (!classes[index] && change === FALSE && forced === 0) return undefined;
      return entryOf(firsts, `${classes[index]?.output} ${change} ${flop.edge} ${condition} ${forced}`, () => flop);
    });
    if (refined.every((first, index) => first === classes[index])) return standIns(flops, classes);
    classes = refined;
  }
  return new Map();
}

/** Copies the logic with one source for each class, so that equal logic becomes one node. */
function copyUnder(
  { network, flops }: Circuit,
  classes: readonly (Flop | undefined)[],
  fanouts: Int32Array,
): (literal: Literal) => Literal {
  const reduced = new Network();
  const copies = new Int32Array(network.size).fill(-1);
  const copy = (literal: Literal): Literal => copies[nodeOf(literal)] ^ (literal & 1);
  copies[nodeOf(FALSE)] = FALSE;
  flops.forEach((flop, index) => {
    const first = classes[index];
    const change = first === flop ? reduced.source() : first ? copy(first.output) ^ first.initial : FALSE;
    copies[nodeOf(flop.output)] = change ^ flop.initial;
  });
  for (let node = 1; node < fanouts.length; node++) {
    if (fanouts[node] === 0 || copies[node] >= 0) continue;
    const kind = network.kinds[node];
    copies[node] =
      kind === 'source'
        ? reduced.source()
        : reduced.make(kind, copy(network.fanin(node, 0)), copy(network.fanin(node, 1)), copy(network.fanin(node, 2)));
  }
  return copy;
}

function standIns(flops: readonly Flop[], classes: readonly (Flop | undefined)[]): Map<Literal, StandIn> {
  const found = new Map<Literal, StandIn>();
  flops.forEach((flop, index) => {
    const first = classes[index];
    if (first === flop) return;
    found.set(flop.output, {
      output: first?.output ?? FALSE,
      inverted: flop.initial === (first?.initial ?? 0) ? 0 : 1,
    });
  });
  return found;
}
