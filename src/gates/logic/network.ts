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
const FIRST_ROOM = 128;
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
  /** Three for each node; those that it lacks are FALSE. */
  private fanins = new Int32Array(3 * FIRST_ROOM);
  private depths = new Int32Array(FIRST_ROOM);
  /** A hash table of the nodes, with linear probing; 0 is an empty bucket. */
  private buckets = new Int32Array(2 * FIRST_ROOM);

  get size(): number {
    return this.kinds.length;
  }

  fanin(node: number, index: number): Literal {
    return this.fanins[3 * node + index];
  }

  depth(literal: Literal): number {
    return this.depths[nodeOf(literal)];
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
    return this.absorbed(a, b) ?? this.recognized(a, b) ?? this.plainAnd(a, b);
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
    if (this.kinds[nodeOf(high)] === 'xor') {
      const other = this.sibling(high, low);
      if (other !== undefined) return other ^ inverted;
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
    if (literals.length <= 2) return this.and(literals[0] ?? TRUE, literals[1] ?? TRUE);
    const waiting = this.byDepth(literals);
    const joined: Literal[] = [];
    let nextWaiting = 0;
    let nextJoined = 0;
    const earliest = (): Literal =>
      nextJoined === joined.length ||
      (nextWaiting < waiting.length && this.depth(waiting[nextWaiting]) <= this.depth(joined[nextJoined]))
        ? waiting[nextWaiting++]
        : joined[nextJoined++];
    for (let left = waiting.length; left > 1; left--) joined.push(this.and(earliest(), earliest()));
    return joined.at(-1) ?? waiting[0] ?? TRUE;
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
    const fanouts = new Int32Array(this.size);
    for (const root of roots) fanouts[nodeOf(root)]++;
    for (let node = this.size - 1; node > 0; node--) {
      if (fanouts[node] === 0) continue;
      for (let index = 0; index < 3; index++) fanouts[nodeOf(this.fanin(node, index))]++;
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

  /** `a AND b`, where `b` is an AND that has `a` or its complement as a fan-in. */
  private absorbed(a: Literal, b: Literal): Literal | undefined {
    if (this.kinds[nodeOf(b)] !== 'and') return undefined;
    if (this.sibling(b, not(a)) !== undefined) return b & 1 ? a : FALSE;
    const other = this.sibling(b, a);
    if (other === undefined) return undefined;
    return b & 1 ? this.plainAnd(a, not(other)) : b;
  }

  /**
   * `a AND b`, where that spells an XOR. A multiplexer is not recognised so: what looks like its select may be unknown
   * data behind two disabled inputs.
   */
  private recognized(a: Literal, b: Literal): Literal | undefined {
    if (!(a & b & 1) || this.kinds[nodeOf(a)] !== 'and' || this.kinds[nodeOf(b)] !== 'and') return undefined;
    const x = this.fanin(nodeOf(a), 0);
    const y = this.fanin(nodeOf(a), 1);
    return this.sibling(b, not(x)) === not(y) ? this.xor(x, y) : undefined;
  }

  /** The other fan-in of a two-input node of this scope, if `fanin` is one. */
  private sibling(gate: Literal, fanin: Literal): Literal | undefined {
    const node = nodeOf(gate);
    if (this.origins[node].scope !== this.origin.scope) return undefined;
    if (this.fanin(node, 0) === fanin) return this.fanin(node, 1);
    return this.fanin(node, 1) === fanin ? this.fanin(node, 0) : undefined;
  }

  private intern(kind: NodeKind, a: Literal, b: Literal, c: Literal): Literal {
    if (this.size === this.depths.length) this.grow();
    const bucket = this.bucketOf(kind, a, b, c, this.origin.scope);
    this.buckets[bucket] ||= nodeOf(this.append(kind, a, b, c));
    return 2 * this.buckets[bucket];
  }

  private append(kind: NodeKind, a: Literal, b: Literal, c: Literal): Literal {
    const node = this.size;
    if (node === this.depths.length) this.grow();
    this.depths[node] = depthOf(kind) + Math.max(this.depth(a), this.depth(b), this.depth(c));
    this.fanins[3 * node] = a;
    this.fanins[3 * node + 1] = b;
    this.fanins[3 * node + 2] = c;
    this.origins.push(this.origin);
    return 2 * (this.kinds.push(kind) - 1);
  }

  /** The bucket that holds this node, or the empty one where it belongs. */
  private bucketOf(kind: NodeKind, a: Literal, b: Literal, c: Literal, scope: number): number {
    const { buckets, fanins } = this;
    const hash = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c + scope, 0xc2b2ae35);
    for (let bucket = hash ^ (hash >>> 15); ; bucket++) {
      bucket &= buckets.length - 1;
      const node = buckets[bucket];
      if (node === 0) return bucket;
      const sameFanins = fanins[3 * node] === a && fanins[3 * node + 1] === b && fanins[3 * node + 2] === c;
      if (sameFanins && this.kinds[node] === kind && this.origins[node].scope === scope) return bucket;
    }
  }

  private grow(): void {
    const { fanins, depths } = this;
    const room = 4 * depths.length;
    this.fanins = new Int32Array(3 * room);
    this.fanins.set(fanins);
    this.depths = new Int32Array(room);
    this.depths.set(depths);
    this.buckets = new Int32Array(2 * room);
    this.kinds.forEach((kind, node) => {
      if (kind === 'source') return;
      const { scope } = this.origins[node];
      this.buckets[this.bucketOf(kind, this.fanin(node, 0), this.fanin(node, 1), this.fanin(node, 2), scope)] = node;
    });
  }
}
