import { mask } from '../support/bits.ts';

/** The table that is 1 everywhere. Bit m of a truth table is the value when each variable i is bit i of m. */
export function constantOne(variables: number): bigint {
  return mask(2 ** variables);
}

/** The table of one variable by itself. */
export function variableTable(index: number, variables: number): bigint {
  const half = 2 ** index;
  const period = mask(half) << BigInt(half);
  return (constantOne(variables) / mask(2 * half)) * period;
}

/** The function with one variable fixed, still as a table over all of them. */
export function cofactor(table: bigint, index: number, value: 0 | 1, variables: number): bigint {
  const distance = BigInt(2 ** index);
  const low = (value ? table >> distance : table) & (variableTable(index, variables) >> distance);
  return low | (low << distance);
}

/** Whether a rise of the variable can make the function rise, and whether it can make it fall. */
export function senseOf(table: bigint, index: number, variables: number): { follows: boolean; inverts: boolean } {
  const low = cofactor(table, index, 0, variables);
  const high = cofactor(table, index, 1, variables);
  return { follows: (high & ~low) !== 0n, inverts: (low & ~high) !== 0n };
}
