import type { Netlist } from '../gates/netlist.ts';
import type { Rtl } from '../rtl/rtl.ts';
import { cellOf, type Library } from '../technology/library.ts';

/** Cell areas. Registers include the clock tree, and multiplexers all logic outside the units and the controller. */
export interface AreaParts {
  readonly units: number;
  readonly registers: number;
  readonly multiplexers: number;
  readonly controller: number;
}

export type Part = keyof AreaParts;

/** The cells of a finished netlist, by the parts that an estimate has. */
export function partsOfNetlist({ instances }: Netlist, { units }: Rtl, library: Library): AreaParts {
  const unitNames = new Set(units.map(({ name }) => name));
  const parts = { units: 0, registers: 0, multiplexers: 0, controller: 0 };
  for (const { cell: name, module } of instances) {
    const cell = cellOf(library, name);
    if (module === 'controller') parts.controller += cell.areaUm2;
    else if (cell.flipFlop || module === 'clock') parts.registers += cell.areaUm2;
    else parts[unitNames.has(module) ? 'units' : 'multiplexers'] += cell.areaUm2;
  }
  return parts;
}
