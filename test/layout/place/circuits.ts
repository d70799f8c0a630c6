/** Netlists whose good placements are known, in a library of square and of assorted cells. */
import type { Instance, Netlist } from '../../../src/gates/netlist.ts';
import { range } from '../../../src/support/collections.ts';
import type { Random } from '../../../src/support/random.ts';
import { readLef } from '../../../src/technology/lef/read.ts';
import { toyLefText } from '../toy-chip.ts';

const centralPin = (name: string, width: number) =>
  `PIN ${name} PORT LAYER m1 ; RECT ${width / 2 - 0.2} 4.8 ${width / 2 + 0.2} 5.2 ; END END ${name}`;
const macro = (width: number) =>
  `MACRO W${width} SIZE ${width} BY 10 ; ${[...'ABCD'].map((pin) => centralPin(pin, width)).join(' ')} END W${width}\n`;

/** The toy library, and cells W2 to W15 of that many sites, which may not be mirrored. */
const lef = readLef([
  {
    name: 'test.lef',
    text:
      toyLefText +
      range(14)
        .map((index) => macro(index + 2))
        .join(''),
  },
]);
export const technology = { lef, site: lef.sites[0] };

export function netlistOf(cells: Pick<Instance, 'cell' | 'pins'>[], nets: number, portNets: number[] = []): Netlist {
  return {
    name: 'test',
    ports: portNets.map((net) => ({ name: `n${net}`, direction: 'in', nets: [net] })),
    nets: range(nets).map((net) => ({ name: `n${net}` })),
    instances: cells.map((cell, index) => ({ ...cell, name: `c${index}`, module: 'top' })),
  };
}

/** Square cells, each joined to its four neighbours. No net can be shorter than 10 µm, and all can be that short. */
export function mesh(side: number): Netlist {
  const cells = range(side * side).map((cell) => ({
    cell: 'W10',
    pins: {
      A: 2 * cell,
      B: 2 * cell + 1,
      ...(cell % side > 0 && { C: 2 * cell - 2 }),
      ...(cell >= side && { D: 2 * (cell - side) + 1 }),
    },
  }));
  return netlistOf(cells, 2 * side * side);
}

/** Each cell reads two of the forty before it. */
export function randomLogic(count: number, widths: number[], random: Random): Netlist {
  const earlier = (cell: number) => Math.max(0, cell - random.below(40));
  const cells = range(count).map((cell) => ({
    cell: `W${random.pick(widths)}`,
    pins: { A: earlier(cell), B: earlier(cell), C: cell + 1 },
  }));
  return netlistOf(cells, count + 2, [...new Set([0, count >> 1, count, count + 1])]);
}
