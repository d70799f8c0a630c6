/** A binary heap of integers by integer key, least first. */
export class MinHeap {
  size = 0;
  /** Keys at even places, each followed by its value. */
  private entries = new Int32Array(1024);

  get leastKey(): number {
    return this.entries[0];
  }

  push(key: number, value: number): void {
    if (2 * this.size === this.entries.length) {
      const larger = new Int32Array(2 * this.entries.length);
      larger.set(this.entries);
      this.entries = larger;
    }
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

  pop(): number {
    const entries = this.entries;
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
}
