import { nodeOf, not, type Adder, type Literal, type Network, type Word } from '../logic/network.ts';
import { VARIABLES } from '../logic/truth.ts';
import { distinctCuts, mergeCuts, trivialCut, type Cut } from './cuts.ts';
import { MOST_PINS, type Gate } from './kit/gate.ts';
import type { Match, MatchTable } from './kit/matches.ts';

/** The gates that could make each literal. */
export interface Candidates {
  /** The nodes that a cover may use, each after all that it could read. An adder is listed as its sum. */
  readonly order: readonly number[];
  /** A literal's candidates are those from `first[literal]` up to `end[literal]`. */
  readonly first: Int32Array;
  readonly end: Int32Array;
  readonly gates: readonly Gate[];
  /** `MOST_PINS` for each candidate: the literals on its pins. */
  readonly pins: Int32Array;
  /** In order, by the node of the sum. Their outputs have no candidates, since the two are chosen together. */
  readonly adders: ReadonlyMap<number, Adder>;
  readonly fanouts: Int32Array;
}

export interface CandidateRules {
  readonly table: MatchTable;
  /** Whether the adder is to be built as one. */
  readonly isWhole: (adder: Adder) => boolean;
  /** The ways to make a boundary node from its fan-in. */
  readonly boundaryGates: (node: number) => readonly Match[];
}

/**
 * Matches the cuts of all that the roots reach. An XOR, multiplexer or majority is also spelt out in ANDs, in each of
 * the ways that suit CMOS, so that a cover can build it from simple gates and share those with other logic.
 */
export function findCandidates(network: Network, roots: Word, rules: CandidateRules): Candidates {
  return new Enumeration(network, roots, rules).run();
}

class Enumeration {
  private readonly fanouts: Int32Array;
  /** The cuts that each node offers its readers, its trivial cut first. */
  private readonly cuts: (readonly Cut[] | undefined)[];
  private readonly order: number[] = [];
  private readonly gates: Gate[] = [];
  private pins = new Int32Array(256 * MOST_PINS);
  /** For each node with candidates: the node, and where those of its two literals start and end. */
  private readonly spans: number[] = [];
  private readonly adderAt = new Map<number, Adder>();

  constructor(
    private readonly network: Network,
    roots: Word,
    private readonly rules: CandidateRules,
  ) {
    this.fanouts = network.fanouts(roots);
    this.cuts = new Array<undefined>(network.size).fill(undefined);
    this.claimAdders(roots);
  }

  run(): Candidates {
    const { network, fanouts, spans, order, gates } = this;
    for (let node = 1; node < fanouts.length; node++) if (fanouts[node] > 0) this.visit(node);
    const [first, end] = [new Int32Array(2 * network.size), new Int32Array(2 * network.size)];
    for (let at = 0; at < spans.length; at += 4) {
      const literal = 2 * spans[at];
      first[literal] = spans[at + 1];
      end[literal] = first[literal + 1] = spans[at + 2];
      end[literal + 1] = spans[at + 3];
    }
    const adders = new Map(
      order.filter((node) => this.adderAt.has(node)).map((node) => [node, this.adderAt.get(node)!]),
    );
    return { order, first, end, gates, pins: this.pins, adders, fanouts };
  }

  /** Takes the adders whose outputs are both read, and counts fan-outs as if they had no inner XOR. */
  private claimAdders(roots: Word): void {
    const { network, fanouts, adderAt } = this;
    for (const adder of network.adders) {
      const outputs = [nodeOf(adder.sum), nodeOf(adder.carry)];
      if (!outputs.every((node) => fanouts[node] > 0 && !adderAt.has(node)) || !this.rules.isWhole(adder)) continue;
      for (const node of outputs) adderAt.set(node, adder);
    }
    fanouts.fill(0);
    for (const root of roots) fanouts[nodeOf(root)]++;
    for (let node = fanouts.length - 1; node > 0; node--) {
      if (fanouts[node] === 0) continue;
      const adder = adderAt.get(node);
      if (!adder) for (let index = 0; index < 3; index++) fanouts[nodeOf(network.fanin(node, index))]++;
      else if (node === nodeOf(adder.sum)) for (const input of adder.inputs) fanouts[nodeOf(input)]++;
    }
  }

  private visit(node: number): void {
    if (this.cuts[node]) return;
    const { network } = this;
    const adder = this.adderAt.get(node);
    if (adder) {
      for (const output of [adder.sum, adder.carry]) this.cuts[nodeOf(output)] = [trivialCut(nodeOf(output))];
      this.order.push(nodeOf(adder.sum));
      return;
    }
    network.origin = network.origins[node];
    const a = network.fanin(node, 0);
    const b = network.fanin(node, 1);
    const c = network.fanin(node, 2);
    const cuts: Cut[] = [];
    switch (network.kinds[node]) {
      case 'source':
        break;
      case 'boundary':
        return this.recordBoundary(node, a);
      case 'and':
        this.merge(cuts, a, b, 0);
        this.regroup(cuts, a, b);
        this.regroup(cuts, b, a);
        return this.record(node, distinctCuts(cuts), true);
      case 'xor':
        this.takeWhole(cuts, [a, b], variableOf(a, 0) ^ variableOf(b, 1));
        this.spellChoice(cuts, a, not(b), b);
        break;
      case 'mux':
        this.takeWhole(cuts, [a, b, c], choiceOf(variableOf(a, 0), variableOf(b, 1), variableOf(c, 2)));
        this.spellChoice(cuts, a, b, c);
        break;
      case 'majority':
        this.takeWhole(cuts, [a, b, c], majorityOf(variableOf(a, 0), variableOf(b, 1), variableOf(c, 2)));
        this.spellMajority(cuts, [a, b, c]);
    }
    this.record(node, cuts, false);
  }

  private takeWhole(cuts: Cut[], fanins: Word, truth: number): void {
    const matches = this.rules.table.get(truth);
    if (matches) cuts.push({ leaves: fanins.map(nodeOf), truth, matches });
  }

  /** `(x AND y) AND other`, with `other` joined to either of the two first. */
  private regroup(cuts: Cut[], pair: Literal, other: Literal): void {
    const conjuncts = this.fanouts[nodeOf(pair)] === 1 ? this.conjunctsOf(pair) : undefined;
    if (!conjuncts || nodeOf(conjuncts[0]) === nodeOf(other) || nodeOf(conjuncts[1]) === nodeOf(other)) return;
    this.merge(cuts, this.part(conjuncts[0], other, 'both'), conjuncts[1], 0);
    this.merge(cuts, this.part(conjuncts[1], other, 'both'), conjuncts[0], 0);
  }

  /** Two literals whose AND is this one, if it is spelt that way in the present scope. */
  private conjunctsOf(literal: Literal): Word | undefined {
    const { network } = this;
    const node = nodeOf(literal);
    if (network.origins[node].scope !== network.origin.scope || this.adderAt.has(node)) return undefined;
    const kind = network.kinds[node];
    const a = network.fanin(node, 0);
    const b = network.fanin(node, 1);
    if (kind === 'and') return literal & 1 ? undefined : [a, b];
    if (kind !== 'xor' && kind !== 'mux') return undefined;
    const ifTrue = kind === 'xor' ? not(b) : b;
    const ifFalse = kind === 'xor' ? b : network.fanin(node, 2);
    const flip = literal & 1 ? 0 : 1;
    return [not(this.part(a, ifTrue ^ flip)), not(this.part(not(a), ifFalse ^ flip))];
  }

  private spellChoice(cuts: Cut[], select: Literal, ifTrue: Literal, ifFalse: Literal): void {
    this.merge(cuts, not(this.part(select, ifTrue)), not(this.part(not(select), ifFalse)), 1);
    this.merge(cuts, not(this.part(select, not(ifTrue))), not(this.part(not(select), not(ifFalse))), 0);
  }

  /** A carry is generated, or passed on from the latest input; and so is its complement. */
  private spellMajority(cuts: Cut[], inputs: Literal[]): void {
    const { network } = this;
    const [a, b, late] = inputs.sort((x, y) => network.depth(x) - network.depth(y) || x - y);
    const [both, neither] = [this.part(a, b), this.part(not(a), not(b))];
    this.merge(cuts, not(both), not(this.part(not(neither), late, 'first')), 1);
    this.merge(cuts, not(neither), not(this.part(not(both), not(late), 'first')), 0);
    const differ = network.xor(a, b);
    if (!this.cuts[nodeOf(differ)] || nodeOf(differ) === nodeOf(late)) return;
    this.merge(cuts, not(both), not(this.part(differ, late)), 1);
    this.merge(cuts, not(neither), not(this.part(differ, not(late))), 0);
  }

  /** An AND within a spelling. Unless the network itself reads it, its cuts go only through the `open` fan-ins. */
  private part(a: Literal, b: Literal, open: 'neither' | 'first' | 'both' = 'neither'): Literal {
    const literal = this.network.plainAnd(a, b);
    const node = nodeOf(literal);
    if (this.cuts[node]) return literal;
    if (node < this.fanouts.length && this.fanouts[node] > 0) {
      this.visit(node);
      return literal;
    }
    const cuts: Cut[] = [];
    const first = this.cuts[nodeOf(a)]!.slice(0, open === 'neither' ? 1 : undefined);
    const second = this.cuts[nodeOf(b)]!.slice(0, open === 'both' ? undefined : 1);
    const inversions = (a & 1) | ((b & 1) << 1);
    mergeCuts(cuts, first, second, inversions, this.rules.table);
    this.record(node, cuts, true);
    return literal;
  }

  private merge(cuts: Cut[], a: Literal, b: Literal, inverted: 0 | 1): void {
    const inversions = (a & 1) | ((b & 1) << 1) | (inverted << 2);
    mergeCuts(cuts, this.cuts[nodeOf(a)]!, this.cuts[nodeOf(b)]!, inversions, this.rules.table);
  }

  private record(node: number, cuts: readonly Cut[], offered: boolean): void {
    const { gates, spans } = this;
    spans.push(node, gates.length);
    for (let phase = 0; phase < 2; phase++) {
      for (let cut = 0; cut < cuts.length; cut++) this.addCandidates(cuts[cut].leaves, cuts[cut].matches[phase]);
      spans.push(gates.length);
    }
    this.cuts[node] = offered ? [trivialCut(node)].concat(cuts) : [trivialCut(node)];
    this.order.push(node);
  }

  private recordBoundary(node: number, fanin: Literal): void {
    const matchesOf = (phase: number): Match[] =>
      this.rules.boundaryGates(node).map(({ gate, pins }) => ({ gate, pins: [pins[0] ^ (fanin & 1) ^ phase] }));
    this.record(node, [{ leaves: [nodeOf(fanin)], truth: VARIABLES[0], matches: [matchesOf(0), matchesOf(1)] }], false);
  }

  private addCandidates(leaves: readonly number[], matches: readonly Match[]): void {
    const needed = MOST_PINS * (this.gates.length + matches.length);
    if (needed > this.pins.length) {
      const longer = new Int32Array(2 * needed);
      longer.set(this.pins);
      this.pins = longer;
    }
    for (let index = 0; index < matches.length; index++) {
      const { gate, pins } = matches[index];
      const at = MOST_PINS * (this.gates.push(gate) - 1);
      for (let pin = 0; pin < pins.length; pin++) this.pins[at + pin] = 2 * leaves[pins[pin] >> 1] + (pins[pin] & 1);
    }
  }
}

/** The truth table of a fan-in, whose node is a cut's leaf of this index. */
function variableOf(fanin: Literal, index: number): number {
  return VARIABLES[index] ^ -(fanin & 1);
}

function choiceOf(select: number, ifTrue: number, ifFalse: number): number {
  return (select & ifTrue) | (~select & ifFalse);
}

function majorityOf(a: number, b: number, c: number): number {
  return (a & b) | (c & (a | b));
}
