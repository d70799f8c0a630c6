import type { Netlist } from '../gates/netlist.ts';
import { sumBy } from '../support/collections.ts';
import { cellOf, type Library } from '../technology/library.ts';
import type { RcTree, Terminal } from './design.ts';

/** The wires' resistance and capacitance to ground in SPEF (IEEE 1481), without that of the cells' pins. */
export function writeSpef(netlist: Netlist, parasitics: readonly RcTree[], library: Library): string {
  const directions = new Map(
    netlist.ports.flatMap(({ nets, direction }) => nets.map((net) => [net, direction === 'in' ? 'I' : 'O'])),
  );
  const ports = [...directions].map(([net, direction]) => `${netlist.nets[net].name} ${direction}`);
  const header = [
    '*SPEF "IEEE 1481-1998"',
    `*DESIGN "${netlist.name}"`,
    '*DATE ""',
    '*VENDOR "hlsc"',
    '*PROGRAM "hlsc"',
    '*VERSION "1"',
    '*DESIGN_FLOW "PIN_CAP NONE"',
    '*DIVIDER /',
    '*DELIMITER :',
    '*BUS_DELIMITER [ ]',
    '*T_UNIT 1 NS',
    '*C_UNIT 1 FF',
    '*R_UNIT 1 OHM',
    '*L_UNIT 1 HENRY',
    ...(ports.length > 0 ? ['', '*PORTS', ...ports] : []),
  ];

  const sections = parasitics.map(({ nodes }, net) => {
    if (nodes.length < 2) return '';
    const { name } = netlist.nets[net];
    const nameOf = (terminal: Terminal): string =>
      terminal === 'port' ? name : `${netlist.instances[terminal.instance].name}:${escaped(terminal.pin)}`;
    const connection = (terminal: Terminal): string => {
      if (terminal === 'port') return `*P ${name} ${directions.get(net)}`;
      const { outputs } = cellOf(library, netlist.instances[terminal.instance].cell);
      return `*I ${nameOf(terminal)} ${outputs.some((pin) => pin.name === terminal.pin) ? 'O' : 'I'}`;
    };
    const names = nodes.map(({ terminal }, node) => (terminal ? nameOf(terminal) : `${name}:${node}`));
    const lines = [
      `\n*D_NET ${name} ${femtofarads(sumBy(nodes, (node) => node.pf))}`,
      '*CONN',
      ...nodes.flatMap(({ terminal }) => (terminal ? [connection(terminal)] : [])),
      '*CAP',
      ...nodes.map(({ pf }, node) => `${node + 1} ${names[node]} ${femtofarads(pf)}`),
      '*RES',
      ...nodes.slice(1).map(({ parent, ohm }, at) => `${at + 1} ${names[parent]} ${names[at + 1]} ${ohm.toFixed(3)}`),
      '*END\n',
    ];
    return lines.join('\n');
  });
  return `${header.join('\n')}\n${sections.join('')}`;
}

function femtofarads(pf: number): string {
  return (pf * 1000).toFixed(4);
}

function escaped(name: string): string {
  return name.replace(/\W/g, '\\$&');
}
