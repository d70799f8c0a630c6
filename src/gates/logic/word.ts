import { FALSE, TRUE, isConstant, type Literal, type Word } from './network.ts';

/** A bigint is put together in pieces of so many bits, since each operation on it allocates. */
const PIECE_BITS = 30;

export function wordFrom(width: number, bitAt: (index: number) => Literal): Word {
  const word = new Array<Literal>(width);
  for (let index = 0; index < width; index++) word[index] = bitAt(index);
  return word;
}

export function constantWord(value: bigint, width: number): Word {
  const digits = BigInt.asUintN(width, value).toString(2);
  return wordFrom(width, (bit) => (bit < digits.length && digits[digits.length - 1 - bit] === '1' ? TRUE : FALSE));
}

/** The word's value, if all its bits are constant. */
export function constantValue(word: Word, signed: boolean): bigint | undefined {
  return word.every(isConstant) ? extremeOf(word, signed, 'least') : undefined;
}

/** The least or the greatest value that the word's constant bits allow. */
export function extremeOf(word: Word, signed: boolean, extreme: 'least' | 'greatest'): bigint {
  let value = 0n;
  let piece = 0;
  for (let index = word.length - 1; index >= 0; index--) {
    const isSign = signed && index === word.length - 1;
    const isSet = isConstant(word[index]) ? word[index] === TRUE : isSign === (extreme === 'least');
    piece = 2 * piece + (isSet ? (isSign ? -1 : 1) : 0);
    if (index % PIECE_BITS > 0) continue;
    value = (value << BigInt(PIECE_BITS)) + BigInt(piece);
    piece = 0;
  }
  return value;
}

export function signOf(word: Word, signed: boolean): Literal {
  return signed ? word[word.length - 1] : FALSE;
}

/** Extends, or keeps the low bits. */
export function resize(word: Word, width: number, signed: boolean): Word {
  const fill = signOf(word, signed);
  return wordFrom(width, (bit) => (bit < word.length ? word[bit] : fill));
}

/** The word without the leading bits that only extend it. An unsigned zero has no bits left. */
export function trim(word: Word, signed: boolean): Word {
  const fill = signOf(word, signed);
  let width = word.length;
  while (width > 0 && word[width - 1] === fill) width--;
  return word.slice(0, signed ? width + 1 : width);
}
