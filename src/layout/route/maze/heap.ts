/**
 * A binary heap of integers by integer key, least first. A best-first search mostly pops what it has just pushed, so
 * the least entry is held apart, where that costs no sifting.
 */
export class MinHeap {
  /** Keys at even places, each followed by its value. */
  private entries = new Int32Array(1 << 12);
  private size = 0;
  private holds = false;
  private heldKey = 0;
  private heldValue = 0;

  clear(): void {
    this.size = 0;
    this.holds = false;
  }

  push(key: number, value: number): void {
    if (this.holds ? key > this.heldKey : this.size > 0 && key > this.entries[0]) return this.insert(key, value);
    if (this.holds) this.insert(this.heldKey, this.heldValue);
    this.holds = true;
    this.heldKey = key;
    this.heldValue = value;
  }

  /** The value of the least key, if that is below `limit`; else -1. */
  popBelow(limit: number): number {
    if (this.holds) {
      this.holds = this.heldKey >= limit;
      return this.holds ? -1 : this.heldValue;
    }
    const entries = this.entries;
    if (this.size === 0 || entries[0] >= limit) return -1;
    const least = entries[1];
    const size = --this.size;
    const key = entries[2 * size];
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && entries[2 * child + 2] < entries[2 * child]) child++;
      if (entries[2 * child] >= key) break;
      entries[2 * at] = entries[2 * child];
      entries[2 * at + 1] = entries[2 * child + 1];
      at = child;
    }
    entries[2 * at] = key;
    entries[2 * at + 1] = entries[2 * size + 1];
    return least;
  }

  private insert(key: number, value: number): void {
    if (2 * this.size === this.entries.length) this.grow();
    const entries = this.entries;
    let at = this.size++;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (entries[2 * parent] < key) break;
      entries[2 * at] = entries[2 * parent];
      entries[2 * at + 1] = entries[2 * parent + 1];
      at = parent;
    }
    entries[2 * at] = key;
    entries[2 * at + 1] = value;
  }

  private grow(): void {
    const larger = new Int32Array(2 * this.entries.length);
    larger.set(this.entries);
    this.entries = larger;
  }
}

/** Above any key, and still a small integer. */
export const UNREACHED = 0x3fffffff;
