import { entryOf, maxOf } from '../support/collections.ts';
import type { Cell } from '../technology/cell.ts';
import type { Library } from '../technology/library.ts';
import { lookUp } from '../technology/table.ts';

/** A library's own scale of time and load, and what is taken to surround a block that is built from it. */
export interface Environment {
  /** The input of the smallest inverter. */
  readonly unitLoadPf: number;
  /** The delay of that inverter into four of its kind. */
  readonly fanOutOfFourNs: number;
  readonly typicalSlewNs: number;
  /** What an ideal clock has, and the slowest that a clock tree aims for. */
  readonly clockSlewNs: number;
  /** Drives each input port. */
  readonly inputDriver: Cell;
  /** On each output port. */
  readonly outputLoadPf: number;
}

export interface RegisterTiming {
  readonly clockToOutputNs: number;
  readonly setupNs: number;
  readonly holdNs: number;
}

const environments = new WeakMap<Library, Environment>();

export function environmentOf(library: Library): Environment {
  return entryOf(environments, library, () => {
    const [inverter] = library.inverters;
    const unitLoadPf = inverter.inputs[0].capacitancePf;
    const outputLoadPf = 4 * unitLoadPf;
    const fanOutOfFourNs = worst(inverter, 'delayNs', worst(inverter, 'slewNs', 0, outputLoadPf), outputLoadPf);
    return {
      unitLoadPf,
      fanOutOfFourNs,
      typicalSlewNs: 1.5 * fanOutOfFourNs,
      clockSlewNs: 2.5 * fanOutOfFourNs,
      inputDriver: library.buffers[0] ?? inverter,
      outputLoadPf,
    };
  });
}

/** The library's plainest flip-flop, as the neighbour that launches the inputs and captures the outputs. */
export function neighbourRegister(library: Library, clockSlewNs: number): RegisterTiming {
  const { typicalSlewNs, unitLoadPf } = environmentOf(library);
  const cell = library.flipFlops.find(({ flipFlop }) => flipFlop?.edge === 'rising') ?? library.flipFlops.at(0);
  if (!cell) return { clockToOutputNs: 0, setupNs: 0, holdNs: 0 };
  const checks = cell.checks.filter(({ input }) => cell.inputs[input].name === cell.flipFlop?.data);
  const margin = (kind: 'setup' | 'hold'): number =>
    maxOf(checks, (check) => (check.kind === kind ? lookUp(check.marginNs, clockSlewNs, typicalSlewNs) : 0));
  return {
    clockToOutputNs: worst(cell, 'delayNs', clockSlewNs, unitLoadPf),
    setupNs: margin('setup'),
    holdNs: margin('hold'),
  };
}

function worst(cell: Cell, table: 'delayNs' | 'slewNs', slewNs: number, loadPf: number): number {
  return maxOf(cell.arcs, (arc) => lookUp(arc[table], slewNs, loadPf));
}
