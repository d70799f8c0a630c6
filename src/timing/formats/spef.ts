import type { Netlist } from '../../gates/netlist.ts';
import { sumBy } from '../../support/collections.ts';
import { cellOf, type Library } from '../../technology/library.ts';
import type { RcTree, Terminal } from '../design.ts';

/**
 * The wires' resistance and capacitance to ground in SPEF (IEEE 1481), without that of the cells' pins. A net that leads
 * nowhere is listed too: readers report a missing net. SPEF cannot describe a design without nets, which gets none.
 */
export function writeSpef(netlist: Netlist, parasitics: readonly RcTree[], library: Library): string | undefined {
  if (parasitics.every(({ nodes }) => nodes.length === 0)) return undefined;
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
    if (nodes.length === 0) return '';
    const { name } = netlist.nets[net];
    const nameOf = (terminal: Terminal): string =>
      terminal === 'port' ? name : `${netlist.instances[terminal.instance].name}:${escaped(terminal.pin)}`;
    const connection = (terminal: Terminal): string => {
      if (terminal === 'port') return `*P ${name} ${directions.get(net)}`;
      const { outputs } = cellOf(library, netlist.instances[terminal.instance].cell);
      return `*I ${nameOf(terminal)} ${outputs.some((pin) => pin.name === terminal.pin) ? 'O' : 'I'}`;
    };
    const names = nodes.map(({ terminal }, node) => (terminal ? nameOf(terminal) : `${name}:${node}`));
    let [connections, capacitors, resistors] = ['*CONN\n', '*CAP\n', nodes.length > 1 ? '*RES\n' : ''];
    nodes.forEach(({ terminal, parent, pf, ohm }, node) => {
      if (terminal) connections += `${connection(terminal)}\n`;
      capacitors += `${node + 1} ${names[node]} ${femtofarads(pf)}\n`;
      if (node > 0) resistors += `${node} ${names[parent]} ${names[node]} ${rounded(ohm)}\n`;
    });
    const totalPf = sumBy(nodes, (node) => node.pf);
    return `\n*D_NET ${name} ${femtofarads(totalPf)}\n${connections}${capacitors}${resistors}*END\n`;
  });
  return `${header.join('\n')}\n${sections.join('')}`;
}

function femtofarads(pf: number): number {
  return rounded(pf * 1000);
}

/** To four decimals, which also keeps a small number from being written with an exponent. */
function rounded(value: number): number {
  return Math.round(value * 1e4) / 1e4;
}

function escaped(name: string): string {
  return name.replace(/\W/g, '\\$&');
}
