import { mask } from '../support/bits.ts';
import { sumBy } from '../support/collections.ts';

/** A product of literals: each variable's index, and the value that it must have. */
export type Cube = readonly { readonly variable: number; readonly value: boolean }[];

/** A function as the OR of its cubes, or as the complement of that OR. */
export interface Cover {
  readonly cubes: readonly Cube[];
  readonly inverted: boolean;
}

/**
 * An irredundant sum of products by the method of Minato and Morreale, for the function or its complement, whichever
 * has fewer literals. Bit `i` of `on` or `off` says that the function is 1 or 0 at input `i`; the rest are don't-cares.
 */
export function minimizeCover(on: bigint, off: bigint, variables: number): Cover {
  const direct = irredundantCover(on, off, variables);
  const complement = irredundantCover(off, on, variables);
  const inverted = literalCount(complement) < literalCount(direct);
  return { cubes: inverted ? complement : direct, inverted };
}

function literalCount(cubes: readonly Cube[]): number {
  return sumBy(cubes, (cube) => cube.length);
}

function irredundantCover(on: bigint, off: bigint, variables: number): Cube[] {
  const cubes: Cube[] = [];
  addCubes(cubes, [], on, off, variables);
  return cubes;
}

/** Covers `on` with cubes that have the `decided` literals of all higher variables, and gives all that those cover. */
function addCubes(cubes: Cube[], decided: Cube, on: bigint, off: bigint, variables: number): bigint {
  if (on === 0n) return 0n;
  if (off === 0n) {
    cubes.push(decided);
    return mask(1 << variables);
  }
  const variable = variables - 1;
  const lowHalf = mask(1 << variable);
  const half = BigInt(1 << variable);
  const onLow = on & lowHalf;
  const onHigh = on >> half;
  const offLow = off & lowHalf;
  const offHigh = off >> half;
  const onlyLow = onLow & offHigh;
  const onlyHigh = onHigh & offLow;
  const low = onlyLow && addCubes(cubes, [...decided, { variable, value: false }], onlyLow, offLow, variable);
  const high = onlyHigh && addCubes(cubes, [...decided, { variable, value: true }], onlyHigh, offHigh, variable);
  const both = addCubes(cubes, decided, (onLow & ~low) | (onHigh & ~high), offLow | offHigh, variable);
  return low | both | ((high | both) << half);
}
