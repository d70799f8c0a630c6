import { FALSE, Network, TRUE, nodeOf, type Literal, type NodeKind, type Word } from '../logic/network.ts';

/** `a AND (b AND c)`, where the inner AND and the result may be complemented. An input that is not needed is TRUE. */
export interface Formula {
  readonly inputs: readonly [a: Literal, b: Literal, c: Literal];
  readonly innerInverted: 0 | 1;
  readonly inverted: 0 | 1;
}

/** A node of a draft. The inversions are only for an AND, which is a `Formula`. */
export interface DraftNode extends Formula {
  readonly kind: NodeKind;
}

/** A network of a draft's live nodes and all its sources, and what each literal has become in it. */
export interface Finished {
  readonly network: Network;
  readonly copy: (literal: Literal) => Literal;
}

/** In two-input ANDs, as they come out in cells. */
const WEIGHT: Record<NodeKind, number> = { source: 0, boundary: 0, and: 0, xor: 3, mux: 2.5, majority: 4 };

export function weightOf({ kind, inputs }: DraftNode): number {
  return WEIGHT[kind] + (kind === 'and' ? Number(inputs[1] !== TRUE) + Number(inputs[2] !== TRUE) : 0);
}

/** A network whose nodes can be redefined in place, each still by earlier ones. */
export class Draft {
  readonly nodes: DraftNode[];
  /** How many roots and live nodes read each node. */
  readonly fanouts: Int32Array;
  /** The nodes that read each node, or did. */
  readonly readers: number[][];
  /** Sources, boundaries and full adders, which stay as they are. */
  readonly fixed: Uint8Array;

  constructor(
    readonly network: Network,
    roots: Word,
  ) {
    this.fanouts = network.fanouts(roots);
    this.readers = network.kinds.map(() => []);
    this.fixed = Uint8Array.from(network.kinds, (kind) => Number(kind === 'source' || kind === 'boundary'));
    this.nodes = network.kinds.map((kind, node): DraftNode => {
      const third = kind === 'and' ? TRUE : network.fanin(node, 2);
      return { kind, inputs: [network.fanin(node, 0), network.fanin(node, 1), third], innerInverted: 0, inverted: 0 };
    });
    for (const { inputs, sum, carry } of network.adders) {
      if (inputs.length < 3 || this.fanouts[nodeOf(sum)] === 0 || this.fanouts[nodeOf(carry)] === 0) continue;
      this.fixed[nodeOf(sum)] = this.fixed[nodeOf(carry)] = 1;
      for (const input of this.nodes[nodeOf(sum)].inputs) {
        if (!inputs.some((given) => nodeOf(given) === nodeOf(input))) this.fixed[nodeOf(input)] = 1;
      }
    }
    for (let node = 0; node < this.nodes.length; node++) if (this.fanouts[node] > 0) this.enlist(node);
  }

  redefine(node: number, formula: Formula): void {
    const waiting = [...this.nodes[node].inputs];
    this.nodes[node] = {
      kind: 'and',
      inputs: formula.inputs,
      innerInverted: formula.innerInverted,
      inverted: formula.inverted,
    };
    for (const input of formula.inputs) this.fanouts[nodeOf(input)]++;
    this.enlist(node);
    while (waiting.length > 0) {
      const read = nodeOf(waiting.pop()!);
      if (read > 0 && --this.fanouts[read] === 0) waiting.push(...this.nodes[read].inputs);
    }
  }

  finish(): Finished {
    const network = new Network();
    const copies = new Int32Array(this.nodes.length).fill(FALSE);
    const copy = (literal: Literal): Literal => copies[nodeOf(literal)] ^ (literal & 1);
    const adders = new Map(this.network.adders.map((adder) => [nodeOf(adder.carry), adder]));
    this.nodes.forEach(({ kind, inputs, innerInverted, inverted }, node) => {
      if (node === 0 || (kind !== 'source' && this.fanouts[node] === 0)) return;
      network.origin = this.network.origins[node];
      const a = copy(inputs[0]);
      const b = copy(inputs[1]);
      const c = copy(inputs[2]);
      if (kind === 'source') copies[node] = network.source();
      else if (kind === 'and') copies[node] = network.and(a, network.and(b, c) ^ innerInverted) ^ inverted;
      else copies[node] = network.make(kind, a, b, c);
      const added = adders.get(node)?.inputs;
      if (added?.every((input) => this.fanouts[nodeOf(input)] > 0)) {
        network.add(copy(added[0]), copy(added[1]), copy(added[2] ?? FALSE));
      }
    });
    return { network, copy };
  }

  private enlist(node: number): void {
    if (this.fixed[node]) return;
    for (const input of this.nodes[node].inputs) if (input > TRUE) this.readers[nodeOf(input)].push(node);
  }
}
