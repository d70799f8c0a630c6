import { nodeOf, type Literal } from '../logic/network.ts';
import { VARIABLES } from '../logic/truth.ts';
import { weightOf, type Draft } from './draft.ts';

const MOST_LEAVES = 8;
const MOST_NODES = 80;
/** The readers of a node that are looked at for divisors. */
const MOST_READERS = 40;
/** Of a truth table over the leaves. */
export const WORDS = 2 ** MOST_LEAVES / 32;

/** The logic around one node, as truth tables over a cut below it. It is filled anew for each node. */
export class Window {
  leaves: number[] = [];
  /** The other nodes of the window, each after its inputs. */
  inner: number[] = [];
  /** The nodes that the root could be made of: those that would not vanish with it. */
  divisors: number[] = [];
  /** The weight of the root and of what would vanish with it. */
  freed = 0;
  /** The constant and the leaves have the first places, whatever the root. */
  readonly truths = new Int32Array(2 * (MOST_NODES + MOST_LEAVES + 1) * WORDS);
  /** The root for which each node was last in the window, and its place there. */
  private readonly marks: Int32Array;
  private readonly places: Int32Array;

  constructor(private readonly draft: Draft) {
    this.marks = new Int32Array(draft.nodes.length);
    this.places = new Int32Array(draft.nodes.length);
    this.truths.fill(-1, WORDS, 2 * WORDS);
    for (let variable = 0; variable < MOST_LEAVES; variable++) {
      for (let word = 0, to = 2 * (variable + 1) * WORDS; word < WORDS; word++, to++) {
        this.truths[to] = variable < 5 ? VARIABLES[variable] : -((word >> (variable - 5)) & 1);
        this.truths[to + WORDS] = ~this.truths[to];
      }
    }
  }

  /** Where the literal's table starts in `truths`. */
  at(literal: Literal): number {
    return (2 * this.places[nodeOf(literal)] + (literal & 1)) * WORDS;
  }

  open(root: number): void {
    this.marks[0] = root;
    this.findCut(root);
    this.inner.sort((a, b) => a - b);
    this.findDivisors(root);
    this.simulate();
  }

  /** Opens the leaf that adds the fewest new ones, so that the cut closes around reconvergent paths. */
  private findCut(root: number): void {
    const { draft, marks } = this;
    const { origins } = draft.network;
    const leaves = [root];
    this.leaves = leaves;
    this.inner = [];
    marks[root] = root;
    while (this.inner.length < MOST_NODES / 2) {
      let best = -1;
      let least = MOST_LEAVES - leaves.length + 2;
      for (let index = 0; index < leaves.length; index++) {
        const leaf = leaves[index];
        if (draft.fixed[leaf] || origins[leaf].scope !== origins[root].scope) continue;
        const fresh = this.inputsOutside(leaf, root);
        if (fresh > least || (fresh === least && (best < 0 || leaf < leaves[best]))) continue;
        best = index;
        least = fresh;
      }
      if (best < 0) return;
      const opened = leaves.splice(best, 1)[0];
      this.inner.push(opened);
      for (let index = 0; index < 3; index++) {
        const input = nodeOf(draft.nodes[opened].inputs[index]);
        if (marks[input] !== root) leaves.push(input);
        marks[input] = root;
      }
    }
  }

  private inputsOutside(node: number, root: number): number {
    const { inputs } = this.draft.nodes[node];
    let count = 0;
    for (let index = 0; index < 3; index++) if (this.marks[nodeOf(inputs[index])] !== root) count++;
    return count;
  }

  private findDivisors(root: number): void {
    const { draft, marks, inner } = this;
    const { fanouts, nodes, network } = draft;
    const vanishing: number[] = [];
    this.freed = 0;
    for (let index = inner.length - 1; index >= 0; index--) {
      if (inner[index] !== root && fanouts[inner[index]] > 0) continue;
      vanishing.push(inner[index]);
      this.freed += weightOf(nodes[inner[index]]);
      for (const input of nodes[inner[index]].inputs) fanouts[nodeOf(input)]--;
    }
    for (const node of vanishing) for (const input of nodes[node].inputs) fanouts[nodeOf(input)]++;

    this.divisors = this.leaves.concat(inner.filter((node) => !vanishing.includes(node)));
    for (let next = 0; next < this.divisors.length; next++) {
      const readers = draft.readers[this.divisors[next]];
      for (let index = 0; index < readers.length && index < MOST_READERS && inner.length < MOST_NODES; index++) {
        const node = readers[index];
        if (node > root || marks[node] === root || fanouts[node] === 0) continue;
        if (network.origins[node].scope !== network.origins[root].scope) continue;
        if (this.inputsOutside(node, root) > 0) continue;
        marks[node] = root;
        inner.push(node);
        this.divisors.push(node);
      }
    }
  }

  private simulate(): void {
    const { truths, places } = this;
    this.leaves.forEach((leaf, index) => (places[leaf] = 1 + index));
    for (let index = 0; index < this.inner.length; index++) {
      const node = this.inner[index];
      places[node] = 1 + MOST_LEAVES + index;
      const { kind, inputs, innerInverted, inverted } = this.draft.nodes[node];
      const first = this.at(inputs[0]);
      const second = this.at(inputs[1]);
      const third = this.at(inputs[2]);
      for (let word = 0, to = this.at(2 * node); word < WORDS; word++, to++) {
        const a = truths[first + word];
        const b = truths[second + word];
        const c = truths[third + word];
        if (kind === 'and') truths[to] = (a & ((b & c) ^ -innerInverted)) ^ -inverted;
        else if (kind === 'xor') truths[to] = a ^ b;
        else truths[to] = kind === 'mux' ? (a & b) | (~a & c) : (a & b) | (c & (a | b));
        truths[to + WORDS] = ~truths[to];
      }
    }
  }
}
