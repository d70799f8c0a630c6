/** The most operands that a shared unit has. */
export const PORTS = 3;

/** Counts the distinct inputs at each port of one unit or register. It is a hash table that is emptied in no time. */
export class MultiplexerInputs {
  /** By port: the inputs, and the sum of their widths. */
  readonly counts = new Int32Array(PORTS);
  readonly bits = new Int32Array(PORTS);
  private readonly keys: Int32Array;
  private readonly widths: Int32Array;
  /** An entry counts only if it was made since the last clearing. */
  private readonly rounds: Int32Array;
  private round = 0;

  constructor(most: number) {
    const size = 2 ** Math.ceil(Math.log2(2 * most + 2));
    this.keys = new Int32Array(size);
    this.widths = new Int32Array(size);
    this.rounds = new Int32Array(size);
  }

  clear(): void {
    this.round++;
    for (let port = 0; port < PORTS; port++) this.counts[port] = this.bits[port] = 0;
  }

  /** An input is as wide as its widest use. `way` has at most 28 bits. */
  add(port: number, way: number, width: number): void {
    const { keys, widths, rounds } = this;
    const key = 4 * way + port;
    let at = (way + 7 * port) & (keys.length - 1);
    while (rounds[at] === this.round && keys[at] !== key) at = (at + 1) & (keys.length - 1);
    if (rounds[at] !== this.round) {
      rounds[at] = this.round;
      keys[at] = key;
      widths[at] = 0;
      this.counts[port]++;
    }
    if (width <= widths[at]) return;
    this.bits[port] += width - widths[at];
    widths[at] = width;
  }
}
