import { FALSE, not, TRUE, type Literal, type Network, type Word } from '../logic/network.ts';
import { resize, signOf, trim } from '../logic/word.ts';
import { negateIf, subtract, type AdderStyle } from './adder.ts';

export interface Division {
  readonly quotient: Word;
  readonly remainder: Word;
}

/** A restoring divider on the magnitudes. Asked twice for the same operands, it gives the same nodes. */
export function divide(network: Network, a: Word, b: Word, signed: boolean, style: AdderStyle): Division {
  const magnitude = (word: Word): Word =>
    trim(negateIf(network, trim(word, signed), signOf(word, signed), style), false);
  const { quotient, remainder } = divideUnsigned(network, resize(magnitude(a), a.length, false), magnitude(b), style);
  return {
    quotient: negateIf(network, quotient, network.xor(signOf(a, signed), signOf(b, signed)), style),
    remainder: negateIf(network, remainder, signOf(a, signed), style),
  };
}

/** Each row is only as wide as its partial remainder can be, which leaves a triangle of the square array. */
function divideUnsigned(network: Network, dividend: Word, divisor: Word, style: AdderStyle): Division {
  /** By bit: whether the divisor is 0 from there up. */
  const zeroFrom: Literal[] = [];
  zeroFrom[divisor.length] = TRUE;
  for (let bit = divisor.length - 1; bit >= 0; bit--) zeroFrom[bit] = network.and(zeroFrom[bit + 1], not(divisor[bit]));

  const quotient: Literal[] = [];
  let partial: Word = [];
  for (const bit of dividend.toReversed()) {
    const shifted = trim([bit, ...partial], false);
    const difference = subtract(network, shifted, resize(divisor, shifted.length, false), style);
    const fits = network.and(difference[shifted.length], zeroFrom[Math.min(shifted.length, divisor.length)]);
    partial = shifted.slice(0, divisor.length).map((kept, index) => network.mux(fits, difference[index], kept));
    quotient.push(fits);
  }
  // Only a division by zero leaves a remainder wider than the divisor.
  const remainder = dividend.map((bit, index) =>
    index < divisor.length ? (partial[index] ?? FALSE) : network.and(zeroFrom[0], bit),
  );
  return { quotient: quotient.reverse(), remainder };
}
