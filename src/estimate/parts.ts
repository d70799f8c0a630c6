import type { Netlist } from '../gates/netlist.ts';
import type { Rtl } from '../rtl/rtl.ts';
import { cellOf, type Library } from '../technology/library.ts';
import type { Priced } from './estimate.ts';

/** Cell areas. Registers include the clock tree, and multiplexers all logic outside the units and the controller. */
export interface AreaParts {
  readonly units: number;
  readonly registers: number;
  readonly multiplexers: number;
  readonly controller: number;
}

/** The estimated cells of each module, by parts. */
export function partsOfGates({ circuit, graph, figures, model: { cellsUm2 } }: Priced, rtl: Rtl): AreaParts {
  const tally = new Tally(rtl);
  graph.moduleNames.forEach((module, index) => tally.add(module, false, figures.moduleAreasUm2[index]));
  for (const { origin, asynchronous } of circuit.flops) {
    const areaUm2 = asynchronous ? cellsUm2.clearedFlipFlop : cellsUm2.flipFlop;
    tally.add(origin.module, false, -areaUm2);
    tally.add(origin.module, true, areaUm2);
  }
  return tally.parts;
}

/** The cells of a finished netlist, by the same parts. */
export function partsOfNetlist({ instances }: Netlist, rtl: Rtl, library: Library): AreaParts {
  const tally = new Tally(rtl);
  for (const { cell: name, module } of instances) {
    const { flipFlop, areaUm2 } = cellOf(library, name);
    tally.add(module, flipFlop !== undefined || module === 'clock', areaUm2);
  }
  return tally.parts;
}

class Tally {
  readonly parts = { units: 0, registers: 0, multiplexers: 0, controller: 0 };
  private readonly unitNames: ReadonlySet<string>;

  constructor({ units }: Rtl) {
    this.unitNames = new Set(units.map(({ name }) => name));
  }

  add(module: string, stores: boolean, areaUm2: number): void {
    if (module === 'controller') this.parts.controller += areaUm2;
    else if (stores) this.parts.registers += areaUm2;
    else this.parts[this.unitNames.has(module) ? 'units' : 'multiplexers'] += areaUm2;
  }
}
