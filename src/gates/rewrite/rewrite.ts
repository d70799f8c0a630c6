import { maxOf } from '../../support/collections.ts';
import { rootsOf, type Circuit } from '../circuit.ts';
import { nodeOf, TRUE, type Network } from '../logic/network.ts';
import { withoutUnobservedFlops } from '../prune-flops.ts';
import { Draft, weightOf, type Finished, type Formula } from './draft.ts';
import { findFormula } from './formulas.ts';
import { keepsKnown } from './unknowns.ts';
import { Window } from './window.ts';

const MOST_PASSES = 4;
/** A pass that saves less than this part of the logic is the last. */
const WORTHWHILE = 0.01;

/**
 * Shrinks logic by resubstitution: a node is made anew from up to three signals near it, if that frees more than it
 * takes. The longest path grows no longer, full adders stay whole, and no unknown gets further than it did.
 */
export function rewrite(circuit: Circuit): Circuit {
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const draft = new Draft(circuit.network, rootsOf(circuit));
    const saved = resubstitute(draft, deadlinesOf(circuit));
    circuit = movedTo(circuit, draft.finish());
    if (saved < WORTHWHILE * circuit.network.size) break;
  }
  return withoutUnobservedFlops(circuit);
}

/** Gives the weight that was saved. */
function resubstitute(draft: Draft, deadlines: Int32Array): number {
  const { network, nodes } = draft;
  const window = new Window(draft);
  const depths = new Int32Array(nodes.length);
  const depthOf = ({ inputs }: Formula): number => {
    const inner = Math.max(depths[nodeOf(inputs[1])], depths[nodeOf(inputs[2])]) + Number(inputs[2] !== TRUE);
    return Math.max(depths[nodeOf(inputs[0])], inner) + Number(inputs[1] !== TRUE);
  };
  let saved = 0;
  for (let node = 1; node < nodes.length; node++) {
    if (draft.fanouts[node] === 0) continue;
    const { inputs } = nodes[node];
    depths[node] =
      Math.max(depths[nodeOf(inputs[0])], depths[nodeOf(inputs[1])], depths[nodeOf(inputs[2])]) + stepOf(network, node);
    if (draft.fixed[node]) continue;
    window.open(node);
    const formula = findFormula(
      window,
      node,
      (candidate) => depthOf(candidate) <= deadlines[node] && keepsKnown(draft, window, node, candidate),
    );
    if (!formula) continue;
    draft.redefine(node, formula);
    depths[node] = depthOf(formula);
    saved += window.freed - weightOf(nodes[node]);
  }
  return saved;
}

/** The depth that the node itself adds. */
function stepOf(network: Network, node: number): number {
  let deepest = 0;
  for (let index = 0; index < 3; index++) deepest = Math.max(deepest, network.depth(network.fanin(node, index)));
  return network.depth(2 * node) - deepest;
}

/** How deep each node may become. Where some paths have several cycles, the deepest says nothing about the others. */
function deadlinesOf(circuit: Circuit): Int32Array {
  const { network, multicycle } = circuit;
  if (multicycle.size > 0) return Int32Array.from(network.kinds, (_, node) => network.depth(2 * node));
  const roots = rootsOf(circuit);
  const fanouts = network.fanouts(roots);
  const deadlines = new Int32Array(network.size).fill(maxOf(roots, (root) => network.depth(root)));
  for (let node = network.size - 1; node > 0; node--) {
    if (fanouts[node] === 0) continue;
    const dueBy = deadlines[node] - stepOf(network, node);
    for (let index = 0; index < 3; index++) {
      const fanin = nodeOf(network.fanin(node, index));
      deadlines[fanin] = Math.min(deadlines[fanin], dueBy);
    }
  }
  return deadlines;
}

function movedTo(circuit: Circuit, { network, copy }: Finished): Circuit {
  return {
    network,
    ports: circuit.ports.map((port) => ({ ...port, bits: port.bits.map(copy) })),
    flops: circuit.flops.map((flop) => ({
      ...flop,
      output: copy(flop.output),
      data: copy(flop.data),
      asynchronous: flop.asynchronous && { ...flop.asynchronous, condition: copy(flop.asynchronous.condition) },
    })),
    clock: circuit.clock && copy(circuit.clock),
    multicycle: circuit.multicycle,
  };
}
