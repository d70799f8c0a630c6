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
  /** What an ideal clock has, and what a clock tree aims for. */
  readonly clockSlewNs: number;
  /** Drives each input port. */
  readonly inputDriver: Cell;
  /** On each output port. */
  readonly outputLoadPf: number;
  /** The neighbouring register, which launches the inputs and captures the outputs. */
  readonly register: { readonly clockToOutputNs: number; readonly setupNs: number; readonly holdNs: number };
}

const environments = new WeakMap<Library, Environment>();

export function environmentOf(library: Library): Environment {
  return entryOf(environments, library, () => {
    const [inverter] = library.inverters;
    const unitLoadPf = inverter.inputs[0].capacitancePf;
    const outputLoadPf = 4 * unitLoadPf;
    const worst = (cell: Cell, table: 'delayNs' | 'slewNs', slewNs: number, loadPf: number): number =>
      maxOf(cell.arcs, (arc) => (arc.kind === 'asynchronous' ? 0 : lookUp(arc[table], slewNs, loadPf)));
    const fanOutOfFourNs = worst(inverter, 'delayNs', worst(inverter, 'slewNs', 0, outputLoadPf), outputLoadPf);
    const typicalSlewNs = 1.5 * fanOutOfFourNs;
    const clockSlewNs = 2.5 * fanOutOfFourNs;

    const flipFlop = library.flipFlops.find((cell) => cell.flipFlop?.edge === 'rising') ?? library.flipFlops.at(0);
    const margin = (kind: 'setup' | 'hold'): number => {
      const checks = flipFlop?.checks.filter(({ input }) => flipFlop.inputs[input].name === flipFlop.flipFlop?.data);
      return maxOf(checks ?? [], (check) =>
        check.kind === kind ? lookUp(check.marginNs, clockSlewNs, typicalSlewNs) : 0,
      );
    };
    const clockToOutputNs = flipFlop ? worst(flipFlop, 'delayNs', clockSlewNs, unitLoadPf) : 0;
    return {
      unitLoadPf,
      fanOutOfFourNs,
      typicalSlewNs,
      clockSlewNs,
      inputDriver: library.buffers[0] ?? inverter,
      outputLoadPf,
      register: { clockToOutputNs, setupNs: margin('setup'), holdNs: margin('hold') },
    };
  });
}
