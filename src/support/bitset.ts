/** A set of small whole numbers. */
export class Bitset {
  private readonly words: Int32Array;

  constructor(readonly capacity: number) {
    this.words = new Int32Array((capacity + 31) >>> 5);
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
  }

  intersects(other: Bitset): boolean {
    for (let word = 0; word < this.words.length; word++) if (this.words[word] & other.words[word]) return true;
    return false;
  }

  /** Adds the members of a disjoint set, or removes those of a subset. */
  toggle(other: Bitset): void {
    for (let word = 0; word < this.words.length; word++) this.words[word] ^= other.words[word];
  }

  members(): number[] {
    const members: number[] = [];
    for (let word = 0; word < this.words.length; word++) {
      for (let rest = this.words[word]; rest !== 0; rest &= rest - 1) {
        members.push(32 * word + 31 - Math.clz32(rest & -rest));
      }
    }
    return members;
  }
}
