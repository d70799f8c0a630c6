import { range } from '../../support/collections.ts';
import { FALSE, TRUE, isConstant, type Literal, type Word } from './network.ts';

export function constantWord(value: bigint, width: number): Word {
  if (value === 0n) return range(width).fill(FALSE);
  const digits = BigInt.asUintN(width, value).toString(2);
  return range(width).map((bit) => (digits[digits.length - 1 - bit] === '1' ? TRUE : FALSE));
}

/** The word's value, if all its bits are constant. */
export function constantValue(word: Word, signed: boolean): bigint | undefined {
  if (!word.every(isConstant)) return undefined;
  const value = word.reduceRight((high, bit) => 2n * high + BigInt(bit), 0n);
  return signed ? BigInt.asIntN(word.length, value) : value;
}

export function signOf(word: Word, signed: boolean): Literal {
  return signed ? word[word.length - 1] : FALSE;
}

/** Extends, or keeps the low bits. */
export function resize(word: Word, width: number, signed: boolean): Word {
  const fill = signOf(word, signed);
  return range(width).map((bit) => word[bit] ?? fill);
}

/** The word without the leading bits that only extend it. An unsigned zero has no bits left. */
export function trim(word: Word, signed: boolean): Word {
  const fill = signOf(word, signed);
  let width = word.length;
  while (width > 0 && word[width - 1] === fill) width--;
  return word.slice(0, signed ? width + 1 : width);
}
