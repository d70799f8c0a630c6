/** Random netlists of a library's own cells, and plain placements of them. */
import type { Instance, Net, Netlist } from '../../../src/gates/netlist.ts';
import type { Placement, PlacedCell } from '../../../src/layout/place/placement.ts';
import { range, sumBy } from '../../../src/support/collections.ts';
import type { Random } from '../../../src/support/random.ts';
import type { Lef, Macro } from '../../../src/technology/lef/lef.ts';
import { isSupply, rowSite } from '../../../src/technology/lef/rules.ts';

export function logicMacros(lef: Lef) {
  const hasOutput = ({ pins }: Macro) => [...pins.values()].some(({ direction }) => direction === 'output');
  return [...lef.macros.values()].filter(
    (m) => m.class === 'core' && m.height === rowSite(lef)!.height && hasOutput(m),
  );
}

export interface NetlistShape {
  readonly cells: number;
  /** Each input reads one of this many nets before it. */
  readonly locality: number;
  readonly ports?: number;
  /** The share of inputs that are tied to a supply. */
  readonly tied?: number;
  readonly tiedOutput?: boolean;
}

/** The macros are used in turn. One input is unused. */
export function randomNetlist(
  macros: readonly Macro[],
  { cells, locality, ports = 4, tied = 0, tiedOutput }: NetlistShape,
  random: Random,
): Netlist {
  const nets: Net[] = [{ name: 'low', tied: 0 }, { name: 'high', tied: 1 }, { name: 'unused' }];
  const first = nets.length;
  const newNet = () => nets.push({ name: `n${nets.length}` }) - 1;
  const inputs = range(ports).map(newNet);
  const instances = range(cells).map((index): Instance => {
    const { name, pins } = macros[index % macros.length];
    const known = nets.length;
    const source = () =>
      random.chance(tied) ? random.below(2) : known - 1 - random.below(Math.min(locality, known - first));
    const signals = [...pins.values()].filter((pin) => !isSupply(pin));
    const connections = signals.map((pin) => [pin.name, pin.direction === 'output' ? newNet() : source()]);
    return { name: `c${index}`, cell: name, pins: Object.fromEntries(connections), module: 'top' };
  });
  const driven = range(nets.length).slice(first + ports);
  const outputs = [...new Set(range(ports).flatMap(() => random.pick(driven) ?? []))];
  const port = (direction: 'in' | 'out') => (net: number) => ({ name: nets[net].name, direction, nets: [net] });
  const portList = [...[2, ...inputs].map(port('in')), ...[...outputs, ...(tiedOutput ? [1] : [])].map(port('out'))];
  return { name: 'sample', ports: portList, nets, instances };
}

/** Full rows in the netlist's order, to and fro, with cells mirrored and ports placed at random. */
export function snakePlacement({ instances, ports }: Netlist, lef: Lef, random: Random): Placement {
  const site = rowSite(lef)!;
  const widthOf = (instance: number) => lef.macros.get(instances[instance].cell)!.width;
  const all = range(instances.length);
  const side = Math.sqrt(sumBy(all, widthOf) * site.height);
  const rowWidthDbu = Math.max(site.width * Math.ceil(side / site.width + 1), ...all.map(widthOf));
  const rows: PlacedCell[][] = [[]];
  let used = 0;
  for (const instance of all) {
    if (used + widthOf(instance) > rowWidthDbu) {
      rows.push([]);
      used = 0;
    }
    const xDbu = rows.length % 2 === 1 ? used : rowWidthDbu - used - widthOf(instance);
    rows.at(-1)!.push({ instance, xDbu, mirrored: random.chance(0.5) });
    used += widthOf(instance);
  }
  const sides = ['left', 'right', 'top', 'bottom'] as const;
  const pins = ports.flatMap(({ nets }) =>
    nets.map((net) => ({ net, side: random.pick(sides), position: random.fraction() })),
  );
  return { rowWidthDbu, rows: rows.map((row) => row.sort((a, b) => a.xDbu - b.xDbu)), pins };
}
