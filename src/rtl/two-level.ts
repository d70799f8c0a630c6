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
  const direct = irredundantCover(on, off, variables).cubes;
  const complement = irredundantCover(off, on, variables).cubes;
  const inverted = literalCount(complement) < literalCount(direct);
  return { cubes: inverted ? complement : direct, inverted };
}

function literalCount(cubes: readonly Cube[]): number {
  return sumBy(cubes, (cube) => cube.length);
}

function irredundantCover(on: bigint, off: bigint, variables: number): { cubes: Cube[]; covered: bigint } {
  if (on === 0n) return { cubes: [], covered: 0n };
  if (off === 0n) return { cubes: [[]], covered: mask(2 ** variables) };
  const variable = variables - 1;
  const half = 2 ** variable;
  const [onLow, onHigh] = [BigInt.asUintN(half, on), on >> BigInt(half)];
  const [offLow, offHigh] = [BigInt.asUintN(half, off), off >> BigInt(half)];
  const low = irredundantCover(onLow & offHigh, offLow, variable);
  const high = irredundantCover(onHigh & offLow, offHigh, variable);
  const both = irredundantCover((onLow & ~low.covered) | (onHigh & ~high.covered), offLow | offHigh, variable);
  return {
    cubes: [
      ...low.cubes.map((cube) => [{ variable, value: false }, ...cube]),
      ...high.cubes.map((cube) => [{ variable, value: true }, ...cube]),
      ...both.cubes,
    ],
    covered: low.covered | both.covered | ((high.covered | both.covered) << BigInt(half)),
  };
}
