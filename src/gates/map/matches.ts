import { entryOf, range } from '../../support/collections.ts';
import type { Gate } from './gate.ts';

/** A gate that computes a function of a cut. Each pin takes a leaf: twice its index, plus 1 for its complement. */
export interface Match {
  readonly gate: Gate;
  readonly pins: readonly number[];
}

/** By truth table over five variables: the matches of the function, and those of its complement. */
export type MatchTable = ReadonlyMap<number, readonly [readonly Match[], readonly Match[]]>;

export const VARIABLES = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000].map((truth) => truth | 0);

/** Every way to wire the gates to the leaves of a cut, but for those that only swap equivalent pins. */
export function matchTable(gates: readonly Gate[]): MatchTable {
  const table = new Map<number, [Match[], Match[]]>();
  for (const gate of gates) {
    const count = gate.delaysNs.length;
    const cellTruth = Number(gate.cell!.outputs[0].truthTable);
    const seen = new Set<number>();
    // With a leaf on two pins in opposite senses, a four-input AND-OR is a multiplexer or an XOR.
    for (const leaves of count === 4 ? [4, 3, 2] : [count]) {
      for (const pins of wirings(count, leaves)) {
        const truth = truthUnder(cellTruth, pins);
        const key = pins.reduce((used, pin) => used | (1 << pin), 0) * 2 ** 32 + (truth >>> 0);
        if (seen.has(key) || !range(leaves).every((leaf) => dependsOn(truth, leaf))) continue;
        seen.add(key);
        const entry = entryOf(table, truth, (): [Match[], Match[]] => [[], []]);
        entry[0].push({ gate, pins });
        entryOf(table, ~truth, (): [Match[], Match[]] => [entry[1], entry[0]]);
      }
    }
  }
  return table;
}

/** The ways to put different literals on `count` pins so that each of the leaves is used. */
export function wirings(count: number, leaves: number): number[][] {
  const found: number[][] = [];
  const extend = (pins: number[], literals: number, unused: number): void => {
    if (unused > count - pins.length) return;
    if (pins.length === count) return void found.push(pins);
    for (let literal = 0; literal < 2 * leaves; literal++) {
      if ((literals >> literal) & 1) continue;
      extend([...pins, literal], literals | (1 << literal), unused - 1 + ((literals >> (literal ^ 1)) & 1));
    }
  };
  extend([], 0, leaves);
  return found;
}

/** What a cell with this truth table computes when its pins take these literals. */
export function truthUnder(cellTruth: number, pins: readonly number[]): number {
  let truth = 0;
  for (let minterm = 0; minterm < 1 << pins.length; minterm++) {
    let product = -((cellTruth >>> minterm) & 1);
    for (let pin = 0; pin < pins.length && product !== 0; pin++) {
      product &= VARIABLES[pins[pin] >> 1] ^ -((pins[pin] ^ ~(minterm >> pin)) & 1);
    }
    truth |= product;
  }
  return truth;
}

function dependsOn(truth: number, leaf: number): boolean {
  return ((truth ^ (truth >>> (1 << leaf))) & ~VARIABLES[leaf]) !== 0;
}
