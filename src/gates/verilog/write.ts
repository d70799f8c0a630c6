import { verilogIdentifier } from '../../rtl/names.ts';
import { fail } from '../../support/diagnostic.ts';
import type { Instance, Netlist, NetlistPort } from '../netlist.ts';

/** The netlist as one flat module of structural Verilog: cells and wires, with no power pins and no assignments. */
export function writeNetlist({ name, ports, nets, instances }: Netlist): string {
  if (instances.some(({ cell }) => cell === name)) {
    fail('input', `the design is named \`${name}\`, as is one of the library's cells`, { help: 'rename it' });
  }
  const spellings = nets.map((net) => (net.tied === undefined ? verilogIdentifier(net.name) : `1'b${net.tied}`));
  const isWire = nets.map((net) => net.tied === undefined);
  for (const port of ports) {
    for (const net of port.nets) {
      spellings[net] = verilogIdentifier(port.name) + nets[net].name.slice(port.name.length);
      isWire[net] = false;
    }
  }
  const connect = ({ pins }: Instance): string =>
    Object.entries(pins)
      .map(([pin, net]) => `.${verilogIdentifier(pin)}(${spellings[net]})`)
      .join(', ');
  const sections = [
    ports.map(declaration),
    spellings.filter((_, net) => isWire[net]).map((wire) => `  wire ${wire};`),
    instances.map((cell) => `  ${verilogIdentifier(cell.cell)} ${verilogIdentifier(cell.name)} (${connect(cell)});`),
  ];
  const header = `module ${verilogIdentifier(name)} (${ports.map((port) => verilogIdentifier(port.name)).join(', ')});`;
  const body = sections.filter((lines) => lines.length > 0).map((lines) => `${lines.join('\n')}\n`);
  return `${header}\n${body.join('\n')}endmodule\n`;
}

function declaration({ name, direction, range }: NetlistPort): string {
  return `  ${direction}put ${range ? `[${range.left}:${range.right}] ` : ''}${verilogIdentifier(name)};`;
}
