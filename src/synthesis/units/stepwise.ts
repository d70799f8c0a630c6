import type { Builder } from '../../ir/builder.ts';
import type { Node } from '../../ir/node.ts';
import { range } from '../../support/collections.ts';
import type { Shape } from './shape.ts';

/** An operation done a digit at a time. What `start` and `step` give is held in registers between steps. */
export interface Stepwise {
  readonly names: readonly string[];
  readonly start: (ports: readonly Node[]) => Node[];
  readonly step: (state: readonly Node[]) => Node[];
  /** The same outputs as the shape's own logic. */
  readonly finish: (state: readonly Node[]) => Node[];
}

/**
 * Horner's rule on the digits of b, highest first: sum = sum * radix + a * digit. In two's complement the first
 * digit is negative if b is, so a bit above the digits holds b's sign for one step and zero from then on.
 */
export function stepwiseProduct(build: Builder, { portWidths, signed, width }: Shape, steps: number): Stepwise {
  const digitBits = Math.ceil(portWidths[1] / steps);
  const allBits = digitBits * steps;
  const signBits = Number(signed);
  const shiftedUp = (word: Node, bits: number): Node => build.shl(word, build.constant(bits, 32));
  return {
    names: ['multiplicand', 'digits', 'sum'],
    start: ([a, b]) => [a, build.resize(b, allBits + signBits, signed), build.constant(0, width)],
    step: ([a, digits, sum]) => {
      const digit = build.slice(digits, allBits - digitBits, digitBits + signBits);
      const rest = build.resize(shiftedUp(build.slice(digits, 0, allBits), digitBits), digits.width, false);
      const product = build.mul(a, digit, signed, Math.min(width, a.width + digit.width));
      return [a, rest, build.add(shiftedUp(sum, digitBits), build.resize(product, width, signed))];
    },
    finish: ([, , sum]) => [sum],
  };
}

/** Restoring division of the magnitudes. The dividend's bits leave a register as the quotient's enter it. */
export function stepwiseQuotient(build: Builder, { signed, width }: Shape, steps: number): Stepwise {
  const digitBits = Math.ceil(width / steps);
  const allBits = digitBits * steps;
  const isNegative = (word: Node): Node => (signed ? build.bit(word, width - 1) : build.constant(0, 1));
  const negatedIf = (condition: Node, word: Node): Node => build.select(condition, build.negate(word), word);
  const magnitude = (word: Node): Node => negatedIf(isNegative(word), word);
  const oneBit = ([quotient, remainder, divisor, ...signs]: readonly Node[]): Node[] => {
    const trial = build.concat([remainder, build.bit(quotient, allBits - 1)]);
    const difference = build.sub(build.resize(trial, width + 2, false), build.resize(divisor, width + 2, false));
    const tooSmall = build.bit(difference, width + 1);
    return [
      build.slice(build.concat([quotient, build.not(tooSmall)]), 0, allBits),
      build.select(tooSmall, build.slice(trial, 0, width), build.slice(difference, 0, width)),
      divisor,
      ...signs,
    ];
  };
  return {
    names: ['quotient', 'remainder', 'divisor', 'quotient_negative', 'remainder_negative'],
    start: ([a, b]) => [
      build.resize(magnitude(a), allBits, false),
      build.constant(0, width),
      magnitude(b),
      build.xor(isNegative(a), isNegative(b)),
      isNegative(a),
    ],
    step: (state) => range(digitBits).reduce(oneBit, [...state]),
    finish: ([quotient, remainder, , quotientNegative, remainderNegative]) => [
      negatedIf(signed ? quotientNegative : build.constant(0, 1), build.slice(quotient, 0, width)),
      negatedIf(signed ? remainderNegative : build.constant(0, 1), remainder),
    ],
  };
}
