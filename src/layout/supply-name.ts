import type { Netlist } from '../gates/netlist.ts';

/** The name of the cells' supply pin, unless the design has taken it. Case does not count, since SPICE ignores it. */
export function supplyName(pin: string, netlist: Netlist): string {
  const isTaken = (wanted: string): boolean =>
    [netlist.ports, netlist.nets].some((named) =>
      named.some(({ name }) => name.length === wanted.length && name.toLowerCase() === wanted.toLowerCase()),
    );
  let name = pin;
  while (isTaken(name)) name += '_supply';
  return name;
}
