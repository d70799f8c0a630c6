import type { Architecture } from '../../rtl/rtl.ts';
import { FALSE, type Network, type Word } from '../logic/network.ts';
import { extremeOf, signOf, trim } from '../logic/word.ts';
import { BitHeap } from './bit-heap.ts';
import { partialProducts } from './multiplier.ts';

/** A sum that is not built yet, and the least and the greatest value that it can have. */
export interface Sum {
  readonly terms: readonly Term[];
  readonly low: bigint;
  readonly high: bigint;
}

/** A word or the product of two, times a power of two, added or taken away. */
interface Term {
  readonly factors: readonly [Word] | readonly [Word, Word];
  readonly signed: boolean;
  readonly shift: number;
  readonly negative: boolean;
}

export function wordSum(word: Word, signed: boolean): Sum {
  const bits = trim(word, signed);
  return {
    terms: [{ factors: [word], signed, shift: 0, negative: false }],
    low: extremeOf(bits, signed, 'least'),
    high: extremeOf(bits, signed, 'greatest'),
  };
}

export function productSum(a: Word, b: Word, signed: boolean): Sum {
  const [x, y] = [wordSum(a, signed), wordSum(b, signed)];
  const corners = [x.low * y.low, x.low * y.high, x.high * y.low, x.high * y.high].sort((p, q) => Number(p - q));
  return { terms: [{ factors: [a, b], signed, shift: 0, negative: false }], low: corners[0], high: corners[3] };
}

export function plus(a: Sum, b: Sum): Sum {
  return { terms: [...a.terms, ...b.terms], low: a.low + b.low, high: a.high + b.high };
}

export function negated({ terms, low, high }: Sum): Sum {
  return { terms: terms.map((term) => ({ ...term, negative: !term.negative })), low: -high, high: -low };
}

export function shifted({ terms, low, high }: Sum, places: number): Sum {
  const moved = terms.map((term) => ({ ...term, shift: term.shift + places }));
  return { terms: moved, low: low << BigInt(places), high: high << BigInt(places) };
}

export function fits({ low, high }: Sum, width: number, signed: boolean): boolean {
  const wrap = signed ? BigInt.asIntN : BigInt.asUintN;
  return wrap(width, low) === low && wrap(width, high) === high;
}

/** The low bits of the sum, from one carry-save tree and a single carry chain. */
export function buildSum(network: Network, { terms }: Sum, width: number, architecture: Architecture): Word {
  const heap = new BitHeap(network, width);
  for (const [index, { factors, signed, shift, negative }] of terms.entries()) {
    if (shift >= width) continue;
    if (factors.length === 2) {
      const products = partialProducts(network, factors, signed, width - shift, architecture);
      heap.absorb(products, shift, index * width, negative);
    } else {
      const asSigned = signed && signOf(factors[0], true) !== FALSE;
      heap.putRow({ bits: trim(factors[0], asSigned), signed: asSigned }, shift, index * width, negative);
    }
  }
  return heap.sum({ ...architecture, multiplier: 'tree' });
}
