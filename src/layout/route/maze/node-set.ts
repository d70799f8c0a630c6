/** A set of a maze's nodes that is emptied in constant time. */
export class NodeSet {
  private readonly stamps: Int32Array;
  private stamp = 1;

  constructor(size: number) {
    this.stamps = new Int32Array(size);
  }

  clear(): void {
    this.stamp++;
  }

  has(node: number): boolean {
    return this.stamps[node] === this.stamp;
  }

  /** Whether it is new. */
  add(node: number): boolean {
    const isNew = this.stamps[node] !== this.stamp;
    this.stamps[node] = this.stamp;
    return isNew;
  }
}
