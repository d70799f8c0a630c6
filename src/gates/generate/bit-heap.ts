import type { Architecture } from '../../rtl/rtl.ts';
import { range } from '../../support/collections.ts';
import { coneWeight } from '../logic/cheapest.ts';
import { FALSE, TRUE, isConstant, not, type Literal, type Network, type Word } from '../logic/network.ts';
import { constantWord } from '../logic/word.ts';
import { add } from './adder.ts';

interface Entry {
  readonly bit: Literal;
  /** The row of an array at which the bit joins the sum. */
  readonly row: number;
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
  /** Each column's bits, with their rows. */
  private readonly columns: Map<Literal, number>[];
  private constant = 0n;

  constructor(
    private readonly network: Network,
    readonly width: number,
  ) {
    this.columns = range(width).map(() => new Map());
  }

  /** Adds, or takes away, the bit times 2 to the power of `column`. */
  put(bit: Literal, column: number, row: number, negative = false): void {
    if (negative) {
      this.constant -= 1n << BigInt(column);
      bit = not(bit);
    }
    // Twice the same bit is that bit one column up; a bit and its complement make 1.
    while (column < this.width && this.columns[column].delete(bit)) column++;
    if (column >= this.width || bit === FALSE) return;
    if (bit === TRUE || this.columns[column].delete(not(bit))) this.constant += 1n << BigInt(column);
    else this.columns[column].set(bit, row);
  }

  putRow({ bits, signed }: Operand, shift: number, row: number, negative: boolean): void {
    bits.forEach((bit, index) => this.put(bit, shift + index, row, negative !== (signed && index === bits.length - 1)));
  }

  /** Adds, or takes away, another heap times 2 to the power of `shift`, in rows from `firstRow` on. */
  absorb({ columns, constant }: BitHeap, shift: number, firstRow: number, negative: boolean): void {
    this.constant += (negative ? -constant : constant) << BigInt(shift);
    columns.forEach((column, index) =>
      column.forEach((row, bit) => this.put(bit, shift + index, firstRow + row, negative)),
    );
  }

  /** The rough area of the sum and of the logic that makes its bits from the inputs, without building the sum. */
  weight(inputs: Word): number {
    const bits = this.columns.flatMap((column) => [...column.keys()]);
    const ones = constantWord(this.constant, this.width).filter((bit) => bit === TRUE).length;
    const unpaired = this.columns[this.width - 1].size;
    return coneWeight(this.network, inputs, bits) + ADDER_WEIGHT * (bits.length - unpaired / 2 + ones / 4);
  }

  /**
   * Compresses each column to two bits, which one adder sums. An array takes the bits row by row, so that its wires
   * join neighbours; a tree takes the three earliest, and of equals those of neighbouring rows.
   */
  sum({ adder, multiplier }: Architecture): Word {
    const { network } = this;
    const ones = constantWord(this.constant, this.width);
    const rank = ({ bit, row }: Entry): number => {
      if (isConstant(bit)) return -1;
      return multiplier === 'tree' ? network.depth(bit) : row;
    };
    let carries: Entry[] = [];
    let chained = false;
    const pairs = this.columns.map((column, index) => {
      const entries = [...[...column].map(([bit, row]) => ({ bit, row })), ...carries];
      if (ones[index] === TRUE) entries.push({ bit: TRUE, row: 0 });
      carries = [];
      while (entries.length > 2) {
        entries.sort((a, b) => rank(a) - rank(b) || a.row - b.row);
        const taken = entries.splice(0, chained && entries.length % 2 ? 2 : 3);
        const { sum, carry } = network.add(taken[0].bit, taken[1].bit, taken[2]?.bit ?? FALSE);
        const row = Math.floor(Math.max(...taken.map((entry) => entry.row))) + 0.5;
        entries.push({ bit: sum, row });
        if (carry !== FALSE) carries.push({ bit: carry, row });
      }
      // Below the adder's first carry, a column that comes down to one bit is finished, and needs no half adder.
      chained ||= entries.length === 2;
      return entries;
    });
    const [a, b] = [0, 1].map((side) => pairs.map((pair) => pair[side]?.bit ?? FALSE));
    return add(network, a, b, FALSE, adder).slice(0, this.width);
  }
}
