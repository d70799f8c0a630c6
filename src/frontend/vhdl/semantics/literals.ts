import { exceeded, LIMITS } from '../../../support/limits.ts';
import type { Span } from '../../../support/source.ts';
import { meaningFrom, type Meaning } from './meaning.ts';
import { CHARACTER, typeName } from './predefined-types.ts';
import { invalid } from './problems.ts';
import { isOneDimensional, type EnumerationType } from './types.ts';

const BASED = /^(?<base>\d+)#(?<digits>.*)#(?:e(?<exponent>.*))?$/;
const DECIMAL = /^(?<digits>[\d.]+)(?:e(?<exponent>.*))?$/;

/** The value of a decimal or based literal: a `number` if it has a point. */
export function numberValue(text: string, span: Span): bigint | number {
  const plain = text.replaceAll('_', '').toLowerCase();
  const match = BASED.exec(plain) ?? DECIMAL.exec(plain)!;
  const { base = '10', digits, exponent = '0' } = match.groups!;
  const [radix, scale] = [Number(base), Number(exponent)];
  if (radix < 2 || radix > 16) invalid('a base lies between 2 and 16', span);
  const [whole, fraction, ...extra] = digits.split('.');
  if (extra.length > 0 || digits.length > 400) invalid('this is not a number', span);
  const mantissa = digitsValue(whole + (fraction ?? ''), radix, span);
  if (fraction !== undefined) {
    const real =
      radix === 10
        ? Number(plain.includes('#') ? `${digits}e${scale}` : plain)
        : Number(mantissa) * radix ** (scale - fraction.length);
    return Number.isFinite(real) ? real : invalid('this number is too large', span);
  }
  if (scale < 0) invalid('an integer cannot have a negative exponent', span, 'write it with a point');
  const value = mantissa * BigInt(radix) ** BigInt(Math.min(scale, 64));
  return value < 2n ** 63n ? value : invalid('this number is too large', span, 'write it as a bit string');
}

function digitsValue(digits: string, radix: number, span: Span): bigint {
  let value = 0n;
  for (const digit of digits) {
    const worth = parseInt(digit, radix);
    if (Number.isNaN(worth)) invalid(`\`${digit}\` is not a digit in base ${radix}`, span);
    value = value * BigInt(radix) + BigInt(worth);
  }
  return value;
}

/** The characters that a bit string such as `12sx"F-"` stands for. */
export function expandBitString(text: string, span: Span): string {
  const [, size, sign, base, body] = /^(\d*)([us]?)(.)"(.*)"$/i.exec(text)!;
  const digits = body.replaceAll('_', '');
  const perDigit = { b: 1, o: 3, x: 4 }[base.toLowerCase()];
  const expand = (digit: string, width: number): string => {
    if (!/[\da-f]/i.test(digit)) return digit.repeat(width);
    const value = digitsValue(digit, 2 ** width, span);
    return value.toString(2).padStart(width, '0');
  };
  const bits = perDigit
    ? [...digits].map((digit) => expand(digit, perDigit)).join('')
    : digitsValue(digits, 10, span).toString(2);
  if (size === '') return bits;
  const length = Number(size);
  if (length > LIMITS.vectorBits) exceeded('vectorBits', 'bits in a vector', span);
  const signed = sign.toLowerCase() === 's';
  if (length >= bits.length) return bits.padStart(length, signed ? bits[0] : '0');
  const [dropped, kept] = [bits.slice(0, bits.length - length), bits.slice(bits.length - length)];
  if ([...dropped].some((bit) => bit !== (signed ? kept[0] : '0'))) {
    invalid(`this value does not fit in ${length} bits`, span);
  }
  return kept;
}

/** A string fits any array of a type that has character literals. */
export function stringMeaning(characters: string, span: Span): Meaning {
  return meaningFrom(span, [], (type) => {
    const element = isOneDimensional(type) && type.element.type;
    if (!element || element.kind !== 'enumeration' || !element.literals.some((literal) => literal.startsWith("'"))) {
      return [];
    }
    const positions = (): number[] => [...characters].map((character) => positionIn(element, character, span));
    return [{ cost: 0, build: () => ({ kind: 'string', positions: positions(), type, span }) }];
  });
}

function positionIn(type: EnumerationType, character: string, span: Span): number {
  // A character beyond Latin-1 has no position; any will do, since such strings are messages.
  if (type === CHARACTER.type) return character.charCodeAt(0) & 0xff;
  const position = type.literals.indexOf(`'${character}'`);
  if (position >= 0) return position;
  const upper = type.literals.includes(`'${character.toUpperCase()}'`) ? 'write it in upper case' : undefined;
  return invalid(`'${character}' is not a value of ${typeName(type)}`, span, upper);
}
