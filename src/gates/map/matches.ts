import { entryOf, range } from '../../support/collections.ts';
import { VARIABLES } from '../logic/truth.ts';
import type { Gate } from './gate.ts';

/** A gate that computes a function of a cut. Each pin takes a leaf: twice its index, plus 1 for its complement. */
export interface Match {
  readonly gate: Gate;
  readonly pins: readonly number[];
}

/** Those of a function, and those of its complement. */
export type Matches = readonly [readonly Match[], readonly Match[]];

/** By truth table over five variables. */
export type MatchTable = ReadonlyMap<number, Matches>;

/** Every way to wire the gates to the leaves of a cut, but for those that only swap equivalent pins. */
export function matchTable(gates: readonly Gate[]): MatchTable {
  const table = new Map<number, [Match[], Match[]]>();
  for (const gate of gates) {
    const count = gate.delaysNs.length;
    const cellTruth = Number(gate.cell!.outputs[0].truthTable);
    const seen = new Set<number>();
    for (const pins of wirings(count)) {
      const truth = truthUnder(cellTruth, pins);
      const key = pins.reduce((used, pin) => used | (1 << pin), 0) * 2 ** 32 + (truth >>> 0);
      if (seen.has(key)) continue;
      seen.add(key);
      const entry = entryOf(table, truth, (): [Match[], Match[]] => [[], []]);
      entry[0].push({ gate, pins });
      entryOf(table, ~truth, (): [Match[], Match[]] => [entry[1], entry[0]]);
    }
  }
  return table;
}

const wiringsByCount = new Map<number, readonly (readonly number[])[]>([[0, [[]]]]);

/** The ways to put `count` leaves on as many pins, in any order and either phase. */
export function wirings(count: number): readonly (readonly number[])[] {
  return entryOf(wiringsByCount, count, () =>
    wirings(count - 1).flatMap((pins) =>
      range(2 * count).map((way) => pins.toSpliced(count - 1 - (way >> 1), 0, 2 * (count - 1) + (way & 1))),
    ),
  );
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
