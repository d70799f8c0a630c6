/** A set of small whole numbers. */
export class Bitset {
  private readonly words: Int32Array;
  /** All members lie in the words from `first` up to `end`. */
  private first: number;
  private end = 0;

  constructor(readonly capacity: number) {
    this.words = new Int32Array((capacity + 31) >>> 5);
    this.first = this.words.length;
  }

  static of(capacity: number, members: Iterable<number>): Bitset {
    const set = new Bitset(capacity);
    for (const member of members) set.add(member);
    return set;
  }

  has(member: number): boolean {
    return (this.words[member >>> 5] & (1 << member)) !== 0;
  }

  add(member: number): void {
    this.words[member >>> 5] |= 1 << member;
    this.span(member >>> 5, (member >>> 5) + 1);
  }

  intersects(other: Bitset): boolean {
    const end = Math.min(this.end, other.end);
    for (let word = Math.max(this.first, other.first); word < end; word++)
      if (this.words[word] & other.words[word]) return true;
    return false;
  }

  /** Adds the members of a disjoint set, or removes those of a subset. */
  toggle(other: Bitset): void {
    for (let word = other.first; word < other.end; word++) this.words[word] ^= other.words[word];
    this.span(other.first, other.end);
  }

  members(): number[] {
    const members: number[] = [];
    for (let word = this.first; word < this.end; word++) {
      for (let rest = this.words[word]; rest !== 0; rest &= rest - 1) {
        members.push(32 * word + 31 - Math.clz32(rest & -rest));
      }
    }
    return members;
  }

  private span(first: number, end: number): void {
    this.first = Math.min(this.first, first);
    this.end = Math.max(this.end, end);
  }
}
