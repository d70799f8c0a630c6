import { entryOf } from '../../../support/collections.ts';
import { permutations } from '../../../support/permutations.ts';
import { VARIABLES } from '../../logic/truth.ts';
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
    for (const { pins, truth } of wiringsOf(Number(gate.cell!.outputs[0].truthTable), gate.pinCount)) {
      const [straight, complemented] = entryOf(table, truth, (): [Match[], Match[]] => [[], []]);
      if (!table.has(~truth)) table.set(~truth, [complemented, straight]);
      straight.push({ gate, pins });
    }
  }
  return table;
}

/** The wirings of a cell that differ in their literals or their result. */
function wiringsOf(cellTruth: number, count: number): { pins: readonly number[]; truth: number }[] {
  const ordersByTruth = new Map<number, readonly number[]>();
  for (const order of permutations(count)) {
    const pins = order.map((leaf) => 2 * leaf);
    entryOf(ordersByTruth, truthUnder(cellTruth, pins), () => pins);
  }
  const wirings = [...ordersByTruth].map(([truth, pins]) => ({ pins, truth }));
  for (let leaf = 0; leaf < count; leaf++) {
    const complemented = wirings.map(({ pins, truth }) => ({
      pins: pins.map((pin) => (pin === 2 * leaf ? pin + 1 : pin)),
      truth: ((truth & VARIABLES[leaf]) >>> (1 << leaf)) | ((truth & ~VARIABLES[leaf]) << (1 << leaf)),
    }));
    wirings.push(...complemented);
  }
  return wirings;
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
