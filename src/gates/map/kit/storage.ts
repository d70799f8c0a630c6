import { minBy } from '../../../support/collections.ts';
import { fail } from '../../../support/diagnostic.ts';
import type { Cell, ControlPin } from '../../../technology/cell.ts';
import type { Library } from '../../../technology/library.ts';
import { lookUp } from '../../../technology/table.ts';
import type { Flop } from '../../circuit.ts';
import { gateOf, plainGate, type Conditions, type Gate } from './gate.ts';

/** A flip-flop cell in one role. */
export interface Storage {
  readonly cell: Cell;
  /** The pin that the asynchronous condition drives. */
  readonly control?: ControlPin;
  /** The cell's true and inverted outputs, as sources; one may be absent. */
  readonly outputs: readonly [Source | undefined, Source | undefined];
  readonly setupNs: number;
  readonly dataPf: number;
}

export interface Source {
  readonly gate: Gate;
  readonly delayNs: number;
}

/** The cell for a flip-flop that stores its bit as it is, and for one that stores the complement. One may be absent. */
export type StorageChoice = readonly [Storage | undefined, Storage | undefined];

export type FlopRole = Pick<Flop, 'edge'> & { readonly forcedTo?: 0 | 1 };

/**
 * The smallest cells for a role. A library with no preset still forces a bit to 1, by storing its complement, and one
 * with a single kind of edge takes an inverted clock. Both polarities are offered only if they differ in nothing else.
 */
export function chooseStorage(library: Library, conditions: Conditions, { edge, forcedTo }: FlopRole): StorageChoice {
  const price = (cell: Cell): number =>
    cell.areaUm2 + (cell.flipFlop!.edge === edge ? 0 : conditions.inverterAreaUm2 / 2);
  const [straight, inverted] = [0, 1].map((phase) => {
    const controlOf = ({ flipFlop }: Cell): ControlPin | undefined =>
      forcedTo === undefined ? undefined : forcedTo === phase ? flipFlop!.clear : flipFlop!.preset;
    const able = library.flipFlops.filter((cell) => forcedTo === undefined || controlOf(cell));
    const cell = minBy(able, price);
    return cell && storageOf(cell, controlOf(cell), conditions);
  });
  if (!straight && !inverted) {
    const what = forcedTo === undefined ? 'flip-flop' : 'flip-flop with an asynchronous clear or preset';
    fail('input', `library ${library.name} has no usable ${what}`);
  }
  if (!straight || !inverted) return [straight, inverted];
  const alike =
    price(straight.cell) === price(inverted.cell) &&
    straight.cell.flipFlop!.edge === inverted.cell.flipFlop!.edge &&
    straight.control?.active === inverted.control?.active;
  if (alike) return [straight, inverted];
  return price(straight.cell) <= price(inverted.cell) ? [straight, undefined] : [undefined, inverted];
}

function storageOf(cell: Cell, control: ControlPin | undefined, conditions: Conditions): Storage {
  const { clock, data, output, invertedOutput } = cell.flipFlop!;
  const indexOf = (pin: string): number => cell.inputs.findIndex(({ name }) => name === pin);
  const sourceOf = (pin: string | undefined): Source | undefined => {
    const index = cell.outputs.findIndex(({ name }) => name === pin);
    if (index < 0) return undefined;
    const { delaysNs, nsPerPf } = gateOf(cell, index, conditions);
    return { gate: plainGate([], nsPerPf), delayNs: delaysNs[indexOf(clock)] };
  };
  const setups = cell.checks.filter(({ kind, input }) => kind === 'setup' && input === indexOf(data));
  return {
    cell,
    control,
    outputs: [sourceOf(output), sourceOf(invertedOutput)],
    setupNs: Math.max(0, ...setups.map(({ marginNs }) => lookUp(marginNs, conditions.slewNs, conditions.slewNs))),
    dataPf: cell.inputs[indexOf(data)].capacitancePf + conditions.wirePf,
  };
}
