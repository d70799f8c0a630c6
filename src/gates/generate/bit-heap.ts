import type { Architecture } from '../../rtl/rtl.ts';
import { range } from '../../support/collections.ts';
import { coneWeight } from '../logic/cheapest.ts';
import { FALSE, TRUE, isConstant, nodeOf, not, type Literal, type Network, type Word } from '../logic/network.ts';
import { add } from './adder.ts';

interface Entry {
  readonly bit: Literal;
  /** Twice the row of an array at which the bit joins the sum; an adder's outputs lie between two rows. */
  readonly halfRow: number;
}

/** A bit that waits to be summed. Those of least rank go first, and of those the ones of the first row. */
interface Ranked extends Entry {
  readonly rank: number;
}

/** What one more bit costs to sum, in the terms of `coneWeight`. */
const ADDER_WEIGHT = 20;

/** A number without the bits that only extend it. */
export interface Operand {
  readonly bits: Word;
  readonly signed: boolean;
}

/** A sum of weighted bits, modulo a power of two. */
export class BitHeap {
  private readonly columns: Entry[][];
  /** By column: the newest node that it has had, and the ones that are added to it or taken away. */
  private readonly newest: number[];
  private readonly ones: number[];

  constructor(
    private readonly network: Network,
    readonly width: number,
  ) {
    this.columns = range(width).map(() => []);
    this.newest = new Array<number>(width).fill(0);
    this.ones = new Array<number>(width).fill(0);
  }

  /** Adds, or takes away, the bit times 2 to the power of `column`. */
  put(bit: Literal, column: number, row: number, negative = false): void {
    if (column >= this.width) return;
    if (negative) {
      this.ones[column]--;
      bit = not(bit);
    }
    if (bit === TRUE) this.ones[column]++;
    if (isConstant(bit)) return;
    // Twice the same bit is that bit one column up; a bit and its complement make 1.
    let twin = this.take(nodeOf(bit), column);
    while (twin === bit) {
      if (++column === this.width) return;
      twin = this.take(nodeOf(bit), column);
    }
    if (twin === FALSE) this.columns[column].push({ bit, halfRow: 2 * row });
    else this.ones[column]++;
  }

  putRow({ bits, signed }: Operand, shift: number, row: number, negative: boolean): void {
    for (let index = 0; index < bits.length; index++) {
      this.put(bits[index], shift + index, row, negative !== (signed && index === bits.length - 1));
    }
  }

  /** Adds, or takes away, another heap times 2 to the power of `shift`, in rows from `firstRow` on. It ends where this one does. */
  absorb({ columns, ones }: BitHeap, shift: number, firstRow: number, negative: boolean): void {
    columns.forEach((column, index) => {
      this.ones[shift + index] += negative ? -ones[index] : ones[index];
      for (const { bit, halfRow } of column) this.put(bit, shift + index, firstRow + (halfRow >> 1), negative);
    });
  }

  /** The rough area of the sum and of the logic that makes its bits from the inputs, without building the sum. */
  weight(inputs: Word): number {
    const bits: Literal[] = [];
    for (const column of this.columns) for (const { bit } of column) bits.push(bit);
    const ones = this.constant().filter((bit) => bit === TRUE).length;
    const unpaired = this.columns[this.width - 1].length;
    return coneWeight(this.network, inputs, bits) + ADDER_WEIGHT * (bits.length - unpaired / 2 + ones / 4);
  }

  /**
   * Compresses each column to two bits, which one adder sums. An array takes the bits row by row, so that its wires
   * join neighbours; a tree takes the three earliest, and of equals those of neighbouring rows.
   */
  sum({ adder, multiplier }: Architecture): Word {
    const constant = this.constant();
    const a: Literal[] = [];
    const b: Literal[] = [];
    let carries: Entry[] = [];
    let chained = false;
    this.columns.forEach((column, index) => {
      const queue = new Queue(this.network, multiplier);
      for (const { bit, halfRow } of column) queue.add(bit, halfRow);
      for (const { bit, halfRow } of carries) queue.add(bit, halfRow);
      if (constant[index] === TRUE) queue.add(TRUE, 0);
      carries = this.compress(queue, chained);
      // Below the adder's first carry, a column that comes down to one bit is finished, and needs no half adder.
      chained ||= queue.size === 2;
      a.push(queue.take().bit);
      b.push(queue.take().bit);
    });
    return add(this.network, a, b, FALSE, adder).slice(0, this.width);
  }

  /** Adds a column's bits until at most two are left, or if `chained` just two, and gives the carries. */
  private compress(queue: Queue, chained: boolean): Entry[] {
    const carries: Entry[] = [];
    while (queue.size > 2) {
      const isHalf = chained && queue.size % 2 === 1;
      const x = queue.take();
      const y = queue.take();
      const z = isHalf ? NOTHING : queue.take();
      const { sum, carry } = this.network.add(x.bit, y.bit, z.bit);
      const halfRow = Math.max(x.halfRow, y.halfRow, z.halfRow) | 1;
      queue.add(sum, halfRow);
      if (carry !== FALSE) carries.push({ bit: carry, halfRow });
    }
    return carries;
  }

  /** The sum of all the ones. */
  private constant(): Word {
    let carry = 0;
    return this.ones.map((count) => {
      const total = count + carry;
      carry = total >> 1;
      return total & 1 ? TRUE : FALSE;
    });
  }

  /** Takes the node out of the column, and gives it as it was there; or FALSE. */
  private take(node: number, column: number): Literal {
    if (node > this.newest[column]) {
      this.newest[column] = node;
      return FALSE;
    }
    const entries = this.columns[column];
    const at = entries.findIndex(({ bit }) => nodeOf(bit) === node);
    return at < 0 ? FALSE : entries.splice(at, 1)[0].bit;
  }
}

const NOTHING: Ranked = { bit: FALSE, halfRow: 0, rank: 0 };

/** The bits of one column in the order of their summing. Of equals, the one that was added first goes first. */
class Queue {
  private readonly entries: Ranked[] = [];
  private next = 0;

  constructor(
    private readonly network: Network,
    private readonly style: Architecture['multiplier'],
  ) {}

  get size(): number {
    return this.entries.length - this.next;
  }

  add(bit: Literal, halfRow: number): void {
    const { entries } = this;
    const rank = isConstant(bit) ? -1 : this.style === 'tree' ? this.network.depth(bit) : 0;
    let at = entries.length;
    for (; at > this.next; at--) {
      const before = entries[at - 1];
      if ((before.rank - rank || before.halfRow - halfRow) <= 0) break;
      entries[at] = before;
    }
    entries[at] = { bit, halfRow, rank };
  }

  /** An empty queue gives zeros. */
  take(): Entry {
    return this.size > 0 ? this.entries[this.next++] : NOTHING;
  }
}
