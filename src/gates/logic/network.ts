import type { Span } from '../../support/source.ts';

/** A node or its complement: twice the node's index, plus 1 for the complement. */
export type Literal = number;
/** Least significant bit first. */
export type Word = readonly Literal[];

export const FALSE: Literal = 0;
export const TRUE: Literal = 1;

export function not(literal: Literal): Literal {
  return literal ^ 1;
}

export function nodeOf(literal: Literal): number {
  return literal >> 1;
}

export function isConstant(literal: Literal): boolean {
  return literal <= TRUE;
}

/** A `source` is a constant, a port or a flip-flop. A `boundary` copies its fan-in, and no cell may span it. */
export type NodeKind = 'source' | 'and' | 'xor' | 'mux' | 'majority' | 'boundary';

/** The part of the design that a node serves. */
export interface Origin {
  readonly module: string;
  readonly span?: Span;
  /** Nodes of different scopes are never shared. Each multicycle unit has its own; all else is in scope 0. */
  readonly scope: number;
}

/** A sum and a carry of the same two or three inputs, the latest of them last. */
export interface Adder {
  readonly inputs: Word;
  readonly sum: Literal;
  readonly carry: Literal;
}

/** Rough delays in simple gates, by which generators shape their trees before any library is known. */
function depthOf(kind: NodeKind): number {
  if (kind === 'and') return 1;
  return kind === 'source' || kind === 'boundary' ? 0 : 2;
}

/** In nodes. */
const FIRST_ROOM = 1024;
const GROWTH = 4;
/** Up to this many, insertion is quicker than a sort. */
const FEW_LITERALS = 32;

/**
 * Combinational logic on single bits, fan-ins before their readers. Constants are folded and equal nodes shared as
 * nodes are made; what no root reaches costs nothing.
 *
 * No rule here makes a node depend on more than it was given, so an input that a known enable shuts out stays shut
 * out, whether it is unknown or glitching.
 */
export class Network {
  /** Given to the nodes that are made next. */
  origin: Origin = { module: 'logic', scope: 0 };
  readonly kinds: NodeKind[] = ['source'];
  readonly origins: Origin[] = [this.origin];
  readonly adders: Adder[] = [];
  /** Three for each node; those that it lacks are FALSE. Hot loops read these two, which are replaced as nodes are made. */
  fanins = new Int32Array(3 * FIRST_ROOM);
  depths = new Int32Array(FIRST_ROOM);
  /** A hash table of the nodes, with linear probing; 0 is an empty bucket. */
  private buckets = new Int32Array(2 * FIRST_ROOM);

  get size(): number {
    return this.kinds.length;
  }

  fanin(node: number, index: number): Literal {
    return this.fanins[3 * node + index];
  }

  depth(literal: Literal): number {
    return this.depths[literal >> 1];
  }

  source(): Literal {
    return this.append('source', FALSE, FALSE, FALSE);
  }

  boundary(a: Literal): Literal {
    return isConstant(a) ? a : this.intern('boundary', a & ~1, FALSE, FALSE) ^ (a & 1);
  }

  and(a: Literal, b: Literal): Literal {
    if (a > b) return this.and(b, a);
    if (a === FALSE || a === not(b)) return FALSE;
    if (a === TRUE || a === b) return b;
    const simpler = this.is('and', b) ? this.simplerAnd(a, b) : undefined;
    return simpler ?? this.intern('and', a, b, FALSE);
  }

  /** The AND node of two different nodes, with no rule applied. */
  plainAnd(a: Literal, b: Literal): Literal {
    return this.intern('and', Math.min(a, b), Math.max(a, b), FALSE);
  }

  or(a: Literal, b: Literal): Literal {
    return not(this.and(not(a), not(b)));
  }

  xor(a: Literal, b: Literal): Literal {
    const inverted = (a ^ b) & 1;
    const low = Math.min(a, b) & ~1;
    const high = Math.max(a, b) & ~1;
    if (low === high) return inverted;
    if (low === FALSE) return high ^ inverted;
    if (this.is('xor', high)) {
      if (this.fanin(nodeOf(high), 0) === low) return this.fanin(nodeOf(high), 1) ^ inverted;
      if (this.fanin(nodeOf(high), 1) === low) return this.fanin(nodeOf(high), 0) ^ inverted;
    }
    return this.intern('xor', low, high, FALSE) ^ inverted;
  }

  mux(select: Literal, ifTrue: Literal, ifFalse: Literal): Literal {
    if (select & 1) return this.mux(not(select), ifFalse, ifTrue);
    if (select === FALSE || ifTrue === ifFalse) return ifFalse;
    if (ifTrue === TRUE || ifTrue === select) return this.or(select, ifFalse);
    if (ifTrue === FALSE || ifTrue === not(select)) return this.and(not(select), ifFalse);
    if (ifFalse === FALSE || ifFalse === select) return this.and(select, ifTrue);
    if (ifFalse === TRUE || ifFalse === not(select)) return this.or(not(select), ifTrue);
    if (ifTrue === not(ifFalse)) return this.xor(select, ifFalse);
    const inverted = ifTrue & 1;
    return this.intern('mux', select, ifTrue ^ inverted, ifFalse ^ inverted) ^ inverted;
  }

  majority(a: Literal, b: Literal, c: Literal): Literal {
    if (a > b) return this.majority(b, a, c);
    if (b > c) return this.majority(a, c, b);
    if (a === b || b === c) return b;
    if (a === not(b)) return c;
    if (b === not(c)) return a;
    if (isConstant(a)) return a === TRUE ? this.or(b, c) : this.and(b, c);
    const inverted = a & 1;
    return this.intern('majority', a ^ inverted, b ^ inverted, c ^ inverted) ^ inverted;
  }

  /** A full adder, or a half adder if an input is constant. The mapper may build both outputs as one. */
  add(a: Literal, b: Literal, c: Literal): { sum: Literal; carry: Literal } {
    if (this.isLater(a, b)) return this.add(b, a, c);
    if (this.isLater(b, c)) return this.add(a, c, b);
    const sum = this.xor(this.xor(a, b), c);
    const carry = this.majority(a, b, c);
    const distinct = nodeOf(a) !== nodeOf(b) && nodeOf(b) !== nodeOf(c) && nodeOf(a) !== nodeOf(c);
    if (!distinct || nodeOf(Math.min(sum, carry)) <= nodeOf(Math.max(a, b, c))) return { sum, carry };
    // An adder is self-dual, so one with a constant 1 is a half adder of the complements.
    const inverted = a === TRUE ? 1 : 0;
    const inputs = isConstant(a) ? [b ^ inverted, c ^ inverted] : [a, b, c];
    this.adders.push({ inputs, sum: sum ^ inverted, carry: carry ^ inverted });
    return { sum, carry };
  }

  /** The AND of any number of literals, the latest nearest the root. */
  all(literals: Word): Literal {
    if (literals.length === 2) return this.and(literals[0], literals[1]);
    // The ANDs come out in the order of their depths, so they can wait behind the literals as a second queue.
    const waiting = this.byDepth(literals);
    const given = waiting.length;
    let nextGiven = 0;
    let nextJoined = given;
    let pending: Literal | undefined;
    for (let left = 2 * (given - 1); left > 0; left--) {
      const takesGiven =
        nextJoined === waiting.length ||
        (nextGiven < given && this.depth(waiting[nextGiven]) <= this.depth(waiting[nextJoined]));
      const earliest = waiting[takesGiven ? nextGiven++ : nextJoined++];
      if (pending !== undefined) waiting.push(this.and(pending, earliest));
      pending = pending === undefined ? earliest : undefined;
    }
    return given > 0 ? waiting[waiting.length - 1] : TRUE;
  }

  any(literals: Word): Literal {
    return not(this.all(literals.map(not)));
  }

  /** A node of the given kind, as `Network` would make it from these fan-ins. */
  make(kind: Exclude<NodeKind, 'source'>, a: Literal, b: Literal, c: Literal): Literal {
    switch (kind) {
      case 'and':
        return this.and(a, b);
      case 'xor':
        return this.xor(a, b);
      case 'mux':
        return this.mux(a, b, c);
      case 'majority':
        return this.majority(a, b, c);
      case 'boundary':
        return this.boundary(a);
    }
  }

  /** For each node, how many roots and reached nodes read it. */
  fanouts(roots: Word): Int32Array {
    const { fanins } = this;
    const fanouts = new Int32Array(this.size);
    for (const root of roots) fanouts[nodeOf(root)]++;
    for (let node = this.size - 1; node > 0; node--) {
      if (fanouts[node] === 0) continue;
      for (let pin = 3 * node; pin < 3 * node + 3; pin++) fanouts[fanins[pin] >> 1]++;
    }
    return fanouts;
  }

  private isLater(a: Literal, b: Literal): boolean {
    return (this.depth(a) - this.depth(b) || a - b) > 0;
  }

  /** Each once, TRUE left out, the earliest first.  */
  private byDepth(literals: Word): Literal[] {
    if (literals.length > FEW_LITERALS) {
      return [...new Set(literals)].filter((literal) => literal !== TRUE).sort((a, b) => this.depth(a) - this.depth(b));
    }
    const sorted: Literal[] = [];
    for (const literal of literals) {
      if (literal === TRUE || sorted.includes(literal)) continue;
      let at = sorted.length;
      for (; at > 0 && this.depth(sorted[at - 1]) > this.depth(literal); at--) sorted[at] = sorted[at - 1];
      sorted[at] = literal;
    }
    return sorted;
  }

  /** `a AND b` by a rule, where `b` is an AND of this scope. */
  private simplerAnd(a: Literal, b: Literal): Literal | undefined {
    const x = this.fanins[3 * (b >> 1)];
    const y = this.fanins[3 * (b >> 1) + 1];
    const opposite = a ^ 1;
    if (x === opposite || y === opposite) return b & 1 ? a : FALSE;
    if (x === a || y === a) return b & 1 ? this.plainAnd(a, not(x === a ? y : x)) : b;
    // An XOR is recognised, but no multiplexer: what looks like its select may be unknown data behind two disabled inputs.
    const isXor = a & b & 1 && this.fanins[3 * (a >> 1)] === (x ^ 1) && this.fanins[3 * (a >> 1) + 1] === (y ^ 1);
    return isXor && this.kinds[a >> 1] === 'and' ? this.xor(x, y) : undefined;
  }

  /** Whether the literal's node is of this kind, and of the present scope. */
  private is(kind: NodeKind, literal: Literal): boolean {
    return this.kinds[literal >> 1] === kind && this.origins[literal >> 1].scope === this.origin.scope;
  }

  private intern(kind: NodeKind, a: Literal, b: Literal, c: Literal): Literal {
    const { buckets, fanins } = this;
    for (let bucket = hashOf(a, b, c + this.origin.scope); ; bucket++) {
      bucket &= buckets.length - 1;
      const node = buckets[bucket];
      if (node === 0) {
        buckets[bucket] = this.kinds.length;
        return this.append(kind, a, b, c);
      }
      const sameFanins = fanins[3 * node] === a && fanins[3 * node + 1] === b && fanins[3 * node + 2] === c;
      if (sameFanins && this.is(kind, 2 * node)) return 2 * node;
    }
  }

  /** There is always room for one more. */
  private append(kind: NodeKind, a: Literal, b: Literal, c: Literal): Literal {
    const { fanins, depths } = this;
    const node = this.kinds.push(kind) - 1;
    this.origins.push(this.origin);
    fanins[3 * node] = a;
    fanins[3 * node + 1] = b;
    fanins[3 * node + 2] = c;
    depths[node] = depthOf(kind) + Math.max(depths[a >> 1], depths[b >> 1], depths[c >> 1]);
    if (node + 1 === depths.length) this.grow();
    return 2 * node;
  }

  private grow(): void {
    const { fanins, depths, kinds, origins } = this;
    const room = GROWTH * depths.length;
    this.fanins = new Int32Array(3 * room);
    this.fanins.set(fanins);
    this.depths = new Int32Array(room);
    this.depths.set(depths);
    const buckets = (this.buckets = new Int32Array(2 * room));
    for (let node = 1; node < kinds.length; node++) {
      if (kinds[node] === 'source') continue;
      let bucket = hashOf(fanins[3 * node], fanins[3 * node + 1], fanins[3 * node + 2] + origins[node].scope);
      while (buckets[bucket & (2 * room - 1)] !== 0) bucket++;
      buckets[bucket & (2 * room - 1)] = node;
    }
  }
}

function hashOf(a: number, b: number, c: number): number {
  const hash = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35);
  return hash ^ (hash >>> 15);
}
