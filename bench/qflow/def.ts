/** Reads the netlist and the placement out of a DEF that qflow wrote. */
import type { Instance, Netlist } from '../../src/gates/netlist.ts';
import { macroOf } from '../../src/layout/geometry.ts';
import type { Technology } from '../../src/layout/place/place.ts';
import type { PinSite, PlacedCell, Placement } from '../../src/layout/place/placement.ts';
import { maxOf, minBy, range } from '../../src/support/collections.ts';
import { isSupply } from '../../src/technology/lef/rules.ts';

function entries(def: string, section: string): string[] {
  const body = new RegExp(`^${section} \\d+ ;([^]*?)^END ${section}`, 'm').exec(def)![1];
  return body.split(/^- /m).slice(1);
}

/** The rows are taken to end at the outermost cells, and the port pins to lie on those ends, as hlsc's do. */
export function readQflowDef(def: string, { lef, site }: Technology): { netlist: Netlist; placement: Placement } {
  const scale = lef.dbuPerUm / Number(/UNITS DISTANCE MICRONS (\d+)/.exec(def)![1]);
  const placed = (entry: string) => {
    const [, x, y, orientation] = /PLACED \( (\S+) (\S+) \) (\w+)/.exec(entry)!;
    const [name, cell] = entry.split(/\s+/);
    return {
      name,
      cell,
      x: Number(x) * scale,
      y: Number(y) * scale,
      mirrored: ['S', 'FN'].includes(orientation),
      orientation,
    };
  };
  const cells = entries(def, 'COMPONENTS')
    .map(placed)
    .filter(({ cell }) => ![...macroOf(lef, cell).pins.values()].every(isSupply));
  const left = minBy(cells, ({ x }) => x)!.x;
  const rowWidthDbu = maxOf(cells, ({ x, cell }) => x + macroOf(lef, cell).width) - left;
  // A Placement's first row is upright, so a layout that starts with a flipped row is taken from the other end.
  const lowest = minBy(cells, ({ y }) => y)!;
  const rowCount = Math.round((maxOf(cells, ({ y }) => y) - lowest.y) / site.height) + 1;
  const startsFlipped = ['S', 'FS'].includes(lowest.orientation);
  const height = rowCount * site.height;
  const levelOf = (y: number) => (startsFlipped ? lowest.y + height - y : y - lowest.y);

  const rows = range(rowCount).map((): PlacedCell[] => []);
  cells.forEach(({ x, y, mirrored }, instance) =>
    rows[Math.floor(levelOf(y + site.height / 2) / site.height)].push({ instance, xDbu: x - left, mirrored }),
  );
  const { netlist, portNets } = readNets(def, cells);
  const pins = entries(def, 'PINS')
    .map(placed)
    .filter(({ name }) => portNets.has(name))
    .map(({ name, x, y }) => onEdge(portNets.get(name)!, (x - left) / rowWidthDbu, levelOf(y) / height));
  return { netlist, placement: { rowWidthDbu, rows, pins } };
}

function readNets(def: string, cells: { name: string; cell: string }[]) {
  const instances = new Map(
    cells.map(({ name, cell }) => [
      name,
      { name, cell, pins: {} as Record<string, number>, module: 'top' } satisfies Instance,
    ]),
  );
  const portNets = new Map<string, number>();
  const wired = entries(def, 'NETS').filter((entry) => !/^(vdd|gnd)\s/.test(entry));
  const nets = wired.map((entry, net) => {
    for (const [, owner, pin] of entry.split('+')[0].matchAll(/\( (\S+) (\S+) \)/g)) {
      if (owner === 'PIN') portNets.set(pin, net);
      else instances.get(owner)!.pins[pin] = net;
    }
    return { name: entry.split(/\s/)[0] };
  });
  const ports = [...new Set(portNets.values())].map((net) => ({
    name: nets[net].name,
    direction: 'in' as const,
    nets: [net],
  }));
  return { netlist: { name: 'top', ports, nets, instances: [...instances.values()] }, portNets };
}

function onEdge(net: number, x: number, y: number): PinSite {
  const distances = { left: x, right: 1 - x, bottom: y, top: 1 - y };
  const side = minBy(['left', 'right', 'bottom', 'top'] as const, (name) => distances[name])!;
  return { net, side, position: Math.max(0, Math.min(1, side === 'left' || side === 'right' ? y : x)) };
}
