import type { Architecture } from '../../rtl/rtl.ts';
import { flatten, minBy } from '../../support/collections.ts';
import { FALSE, isConstant, nodeOf, not, type Literal, type Network, type Word } from '../logic/network.ts';
import { constantValue, resize, signOf, trim } from '../logic/word.ts';
import { BitHeap, type Operand } from './bit-heap.ts';

/** Puts the partial products of `a` and `b` on the heap. */
type Products = (network: Network, heap: BitHeap, a: Operand, b: Operand) => void;

/**
 * The partial products whose sum is the low `width` bits of the exact product. Plain and radix-4 products are both
 * tried, with either operand as the multiplier, and those that give the smallest circuit are kept.
 */
export function partialProducts(
  network: Network,
  operands: readonly [Word, Word],
  signed: boolean,
  width: number,
  architecture: Architecture,
): BitHeap {
  const [a, b] = operands.map((operand) => factorOf(operand, signed, width));
  const heapOf = (products: Products, multiplicand: Operand, multiplier: Operand): BitHeap => {
    const heap = new BitHeap(network, width);
    products(network, heap, multiplicand, multiplier);
    return heap;
  };
  const isFixed = ({ bits }: Operand): boolean => bits.every(isConstant);
  const radix4 = architecture.multiplier === 'tree' ? boothProducts : carriedProducts;
  const recoded =
    isFixed(a) || isFixed(b)
      ? [isFixed(b) ? heapOf(constantProducts, a, b) : heapOf(constantProducts, b, a)]
      : [heapOf(radix4, a, b), ...(areAlike(a, b) ? [] : [heapOf(radix4, b, a)])];
  const inputs = flatten(operands);
  return minBy([heapOf(plainProducts, a, b), ...recoded], (heap) => heap.weight(inputs))!;
}

/** Operands of one length and sign, with no bit constant or repeated, cost the same whichever is the multiplier. */
function areAlike(a: Operand, b: Operand): boolean {
  const nodes = new Set([FALSE, ...a.bits, ...b.bits].map(nodeOf));
  return a.signed === b.signed && a.bits.length === b.bits.length && nodes.size === 2 * a.bits.length + 1;
}

function factorOf(word: Word, signed: boolean, width: number): Operand {
  const kept = word.slice(0, width);
  // An operand as wide as the product gives the same low bits whether it is read as signed or not.
  const asSigned = (signed || kept.length === width) && signOf(kept, true) !== FALSE;
  return { bits: trim(kept, asSigned), signed: asSigned };
}

/** One AND for each pair of bits, with Baugh and Wooley's treatment of the signs. */
function plainProducts(network: Network, heap: BitHeap, a: Operand, b: Operand): void {
  b.bits.forEach((digit, row) => {
    const bits = a.bits.map((bit) => network.and(bit, digit));
    heap.putRow({ bits, signed: a.signed }, row, row, b.signed && row === b.bits.length - 1);
  });
}

/** One row for each digit of the constant `b` in canonical signed-digit form. */
function constantProducts(_: Network, heap: BitHeap, a: Operand, b: Operand): void {
  let rest = constantValue(b.bits, b.signed)!;
  for (let shift = 0; rest !== 0n; shift++, rest >>= 1n) {
    if ((rest & 1n) === 0n) continue;
    const negative = (rest & 2n) !== 0n;
    heap.putRow(a, shift, shift, negative);
    rest += negative ? 1n : -1n;
  }
}

/** Booth's digits, from -2 to 2, which need no carry between rows. */
function boothProducts(network: Network, heap: BitHeap, a: Operand, b: Operand): void {
  const digits = resize(b.bits, b.bits.length + 2, b.signed);
  for (let shift = 0; shift < b.bits.length + (b.signed ? 0 : 1); shift += 2) {
    putBoothRow(network, heap, a, shift, [shift > 0 ? digits[shift - 1] : FALSE, digits[shift], digits[shift + 1]]);
  }
}

/** The row `a * (carry + low - 2 * high)`. */
function putBoothRow(network: Network, heap: BitHeap, a: Operand, shift: number, [carry, low, high]: Word): void {
  const once = network.xor(low, carry);
  const twice = network.and(not(once), network.xor(high, low));
  const negative = network.and(high, not(network.and(low, carry)));
  const flipped = resize(a.bits, a.bits.length + (a.signed ? 1 : 2), a.signed).map((bit) => network.xor(bit, high));
  const bits = flipped.map((bit, index) =>
    network.or(network.and(once, bit), network.and(twice, index > 0 ? flipped[index - 1] : high)),
  );
  putSignedRow(heap, a.signed ? bits : bits.with(-1, negative), shift, negative);
}

/**
 * Digits from -1 to 2: a 3 becomes -1 and a carry into the next digit. That carry ripples, as an array's rows do
 * anyway, and each product bit chooses among three values instead of Booth's four.
 */
function carriedProducts(network: Network, heap: BitHeap, a: Operand, b: Operand): void {
  const digits = resize(b.bits, b.bits.length + 2, b.signed);
  const extended = resize(a.bits, a.bits.length + (a.signed ? 1 : 2), a.signed);
  let carry = FALSE;
  for (let shift = 0; shift < b.bits.length + (b.signed ? 0 : 1); shift += 2) {
    const [low, high] = [digits[shift], digits[shift + 1]];
    if (b.signed && shift + 2 >= b.bits.length && shift + 2 < heap.width) {
      return putBoothRow(network, heap, a, shift, [carry, low, high]);
    }
    const odd = network.xor(low, carry);
    const [once, negative] = [network.and(odd, not(high)), network.and(odd, high)];
    const twice = network.and(not(odd), network.xor(high, low));
    const bits = extended.map((bit, index) => {
      const positive = network.or(network.and(once, bit), network.and(twice, index > 0 ? extended[index - 1] : FALSE));
      return network.or(positive, network.and(negative, not(bit)));
    });
    putSignedRow(heap, bits, shift, negative);
    carry = network.and(high, network.or(low, carry));
  }
}

/** A row in one's complement, and the 1 that makes it two's complement if it is negative. */
function putSignedRow(heap: BitHeap, bits: Word, shift: number, negative: Literal): void {
  heap.putRow({ bits, signed: true }, shift, shift, false);
  heap.put(negative, shift, shift);
}
