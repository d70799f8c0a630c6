import { INTEGER, literalOf, REAL } from '../semantics/predefined-types.ts';
import { invalid } from '../semantics/problems.ts';
import type { Operations } from '../values/operations.ts';
import { realOf } from '../values/predefined.ts';
import { real, type Integer, type Real } from '../values/value.ts';
import type { Package, Parameters } from './package.ts';

const ROUNDING_ERROR = 1e-14;
const { PI, E, SQRT2, LN2, LN10 } = Math;

// prettier-ignore
const CONSTANTS = {
  e: E, '1_over_e': 1 / E, pi: PI, '2_pi': 2 * PI, '1_over_pi': 1 / PI, pi_over_2: PI / 2, pi_over_3: 1.0471975511965979,
  pi_over_4: PI / 4, '3_pi_over_2': 1.5 * PI, log_of_2: LN2, log_of_10: LN10, log2_of_e: Math.LOG2E,
  log10_of_e: Math.LOG10E, sqrt_2: SQRT2, '1_over_sqrt_2': Math.SQRT1_2, sqrt_pi: 1.772453850905516,
  deg_to_rad: PI / 180, rad_to_deg: 180 / PI,
};

/** As a simulator has it: a product, which can fall a hair short of a whole number, as for log2(8.0). */
function logarithm(base: number, factor: number): (x: number) => number {
  return (x) => (x === base ? 1 : factor * Math.log(x));
}

// prettier-ignore
const OF_ONE = {
  sign: Math.sign, ceil: Math.ceil, floor: Math.floor, trunc: Math.trunc, sqrt: Math.sqrt, cbrt: Math.cbrt,
  exp: Math.exp, log: Math.log, sin: Math.sin, cos: Math.cos, tan: Math.tan,
  arcsin: Math.asin, arccos: Math.acos, arctan: Math.atan, sinh: Math.sinh, cosh: Math.cosh, tanh: Math.tanh,
  arcsinh: Math.asinh, arccosh: Math.acosh, arctanh: Math.atanh,
  log2: logarithm(2, Math.LOG2E), log10: logarithm(10, Math.LOG10E),
  round: (x: number): number => Math.sign(x) * Math.round(Math.abs(x)),
};

function warnOfRoundingError(operations: Operations, name: string, argument: number, result: number): void {
  const nearest = Math.round(argument);
  const isNearlyWhole = Math.abs(argument / nearest - 1) < ROUNDING_ERROR;
  if (!isNearlyWhole || result === nearest) return;
  const message = `rounding error makes this \`${name}(${argument})\`, which is ${result}; other tools may give ${nearest}`;
  operations.remark('warning', message, 'compute it with integers');
}

/** The functions take constants only, and work in double precision. */
export function declareMathReal(into: Package): void {
  const declare = (name: string, parameters: Parameters, meaning: (...numbers: number[]) => number): void =>
    into.function(name, parameters, REAL, (operations: Operations, ...actuals: (Integer | Real)[]) => {
      const numbers = actuals.map((actual) => realOf(operations, actual));
      const result = meaning(...numbers);
      if (['floor', 'ceil', 'trunc'].includes(name)) warnOfRoundingError(operations, name, numbers[0], result);
      return Number.isFinite(result)
        ? real(result)
        : invalid(`\`${name}\` has no value for ${numbers.join(' and ')}`, operations.build.span);
    });
  for (const [name, value] of Object.entries(CONSTANTS)) {
    into.constant(`math_${name}`, REAL, literalOf(REAL.type, value));
  }
  for (const [name, meaning] of Object.entries(OF_ONE)) {
    declare(name, name === 'arctan' ? { y: REAL } : { x: REAL }, meaning);
  }
  declare('realmax', { x: REAL, y: REAL }, Math.max);
  declare('realmin', { x: REAL, y: REAL }, Math.min);
  declare('arctan', { y: REAL, x: REAL }, Math.atan2);
  declare('log', { x: REAL, base: REAL }, (x, base) => Math.log(x) / Math.log(base));
  declare('"mod"', { x: REAL, y: REAL }, (x, y) => x - y * Math.floor(x / y));
  declare('"**"', { x: REAL, y: REAL }, Math.pow);
  declare('"**"', { x: INTEGER, y: REAL }, Math.pow);
  into.unsupported('uniform', '`uniform` is', 'use a linear-feedback shift register, or a constant table');
}
