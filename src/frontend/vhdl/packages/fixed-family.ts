/** `ufixed` or `sfixed`: from vectors to numbers, and back. */
import { exceeded, LIMITS } from '../../../support/limits.ts';
import { enumeration, INTEGER, literalOf, NATURAL, STD_LOGIC, vectorOf } from '../semantics/predefined-types.ts';
import { invalid } from '../semantics/problems.ts';
import type { Subtype } from '../semantics/types.ts';
import { constantInteger, lengthFrom, type Operations } from '../values/operations.ts';
import { integer, vector, type Bounds, type Integer, type Real, type Vector } from '../values/value.ts';
import { arithmeticResult, NULL_VECTOR, operandValue } from './arithmetic.ts';
import {
  fit,
  scaledReal,
  USUAL_GUARD_BITS,
  USUAL_STYLE,
  widthIn,
  type Format,
  type Scaled,
  type Style,
} from './fixed-point.ts';

const TYPES_HOME = 'ieee.fixed_float_types';
export const ROUND_STYLE = enumeration('fixed_round_style_type', ['fixed_round', 'fixed_truncate'], TYPES_HOME);
export const OVERFLOW_STYLE = enumeration('fixed_overflow_style_type', ['fixed_saturate', 'fixed_wrap'], TYPES_HOME);

// Parameters that most functions end in. Each style's first literal is the usual one.
export const OVERFLOW = { overflow_style: [OVERFLOW_STYLE, literalOf(OVERFLOW_STYLE.type, 0n)] } as const;
export const ROUND = { round_style: [ROUND_STYLE, literalOf(ROUND_STYLE.type, 0n)] } as const;
export const GUARD = { guard_bits: [NATURAL, literalOf(INTEGER.type, BigInt(USUAL_GUARD_BITS))] } as const;

export function styleOf(operations: Operations, overflow: Integer, round: Integer): Style {
  return {
    saturates: constantInteger(operations, overflow, 'the overflow style') === 0n,
    rounds: constantInteger(operations, round, 'the rounding style') === 0n,
  };
}

/** An index or a count of bits, which must be constant. */
export function weightOf(operations: Operations, index: Integer): number {
  const weight = Number(constantInteger(operations, index, 'the place of a binary point'));
  return Math.abs(weight) <= LIMITS.vectorBits
    ? weight
    : exceeded('vectorBits', 'bits from the binary point', operations.build.span);
}

export function formatOf(operations: Operations, { bounds: { left, ascending, length } }: Vector): Format {
  if (ascending && length > 1) {
    const help = 'give it a `downto` range, as `to_sfixed(value, 3, -4)` does';
    invalid('this fixed-point value has no binary point, since its range ascends', operations.build.span, help);
  }
  const high = weightOf(operations, left);
  return { high, low: high - length + 1 };
}

export function boundsOf(operations: Operations, format: Format): Bounds {
  return { left: integer(format.high), ascending: false, length: lengthFrom(operations, integer(widthIn(format))) };
}

export class Family {
  readonly name: 'ufixed' | 'sfixed';
  readonly array: Subtype;
  /** The integers that mix with it. */
  readonly whole: Subtype;

  constructor(
    home: string,
    readonly signed: boolean,
  ) {
    this.name = signed ? 'sfixed' : 'ufixed';
    this.array = vectorOf(this.name, home, STD_LOGIC, INTEGER);
    this.whole = signed ? INTEGER : NATURAL;
  }

  numberOf(operations: Operations, value: Vector): Scaled {
    return { value: operandValue(operations.build, value, this.signed), low: formatOf(operations, value).low };
  }

  /** What `compute` gives, in a format; but a null operand makes it null, and an unknown one all 'X'. */
  result(
    operations: Operations,
    operands: readonly Vector[],
    format: Format,
    style: Style,
    compute: () => Scaled,
  ): Vector {
    const { build } = operations;
    const bounds = boundsOf(operations, format);
    const bits = arithmeticResult(build, operands, bounds.length, () =>
      fit(build, compute(), format, this.signed, style),
    );
    return bits.node ? vector(bits, bounds) : NULL_VECTOR;
  }

  /** A number that lies wholly below the bit under the format's lowest is not rounded, so a negative one stays so. */
  resize(operations: Operations, value: Vector, format: Format, style: Style): Vector {
    const rounds = style.rounds && format.low <= formatOf(operations, value).high + 1;
    return this.result(operations, [value], format, { ...style, rounds }, () => this.numberOf(operations, value));
  }

  convert(
    operations: Operations,
    number: Integer | Real,
    format: Format,
    style = USUAL_STYLE,
    guardBits = USUAL_GUARD_BITS,
  ): Vector {
    return this.result(operations, [], format, style, () => {
      if (number.kind === 'integer') return { value: number, low: 0 };
      const isLegal = this.signed || number.value >= 0;
      operations.check(operations.build.truth(isLegal), `${number.value} is negative, and so no \`ufixed\``);
      return scaledReal(isLegal ? number.value : 0, format.low - guardBits);
    });
  }
}
