import type { Library } from '../technology/library.ts';
import type { Instance, Netlist } from './netlist.ts';

/** What is wrong with a netlist: names, pins, nets without exactly one driver, and combinational loops. */
export function checkNetlist(netlist: Netlist, library: Library): string[] {
  const faults = [...nameFaults(netlist), ...netlist.instances.flatMap((cell) => pinFaults(cell, netlist, library))];
  return faults.length > 0 ? faults : [...driverFaults(netlist, library), ...loopFaults(netlist, library)];
}

function nameFaults({ ports, nets, instances }: Netlist): string[] {
  const faults: string[] = [];
  const seen = new Set(ports.filter(({ range }) => range).map(({ name }) => name));
  for (const { name } of [...nets, ...instances]) {
    if (seen.has(name)) faults.push(`the name ${name} is used twice`);
    seen.add(name);
  }
  for (const { name, nets: bits, range } of ports) {
    const step = range && range.left < range.right ? -1 : 1;
    bits.forEach((net, bit) => {
      const wanted = range ? `${name}[${range.right + step * bit}]` : name;
      if (nets[net]?.name !== wanted) faults.push(`port bit ${wanted} has no net of its own`);
    });
  }
  return faults;
}

function pinFaults({ name, cell: cellName, pins }: Instance, { nets }: Netlist, library: Library): string[] {
  const cell = library.cells.get(cellName);
  if (!cell) return [`${name} is a ${cellName}, which the library does not have`];
  const faults = cell.inputs.filter((pin) => !(pin.name in pins)).map((pin) => `input ${pin.name} of ${name} floats`);
  for (const pin in pins) {
    const known = cell.inputs.some((input) => input.name === pin) || cell.outputs.some((output) => output.name === pin);
    if (!known) faults.push(`${name} has no pin ${pin}`);
    if (!nets[pins[pin]]) faults.push(`pin ${pin} of ${name} is on no net`);
  }
  return faults;
}

function driverFaults({ ports, nets, instances }: Netlist, library: Library): string[] {
  const drivers = Int32Array.from(nets, ({ tied }) => (tied === undefined ? 0 : 1));
  const isRead = new Uint8Array(nets.length);
  for (const { direction, nets: bits } of ports) {
    for (const net of bits) {
      if (direction === 'in') drivers[net]++;
      else isRead[net] = 1;
    }
  }
  for (const { cell, pins } of instances) {
    const { inputs, outputs } = library.cells.get(cell)!;
    for (const { name } of inputs) isRead[pins[name]] = 1;
    for (const { name } of outputs) if (name in pins) drivers[pins[name]]++;
  }
  return nets.flatMap(({ name }, net) => {
    if (drivers[net] > 1) return `net ${name} has ${drivers[net]} drivers`;
    return drivers[net] === 0 && isRead[net] ? `net ${name} has no driver` : [];
  });
}

/** Takes away the logic cells whose inputs are all settled; what stays is on a loop or after one. */
function loopFaults({ nets, instances }: Netlist, library: Library): string[] {
  const logic = instances.flatMap(({ name, cell, pins }) => {
    const { kind, inputs, outputs } = library.cells.get(cell)!;
    const [reads, drives] = [inputs, outputs].map((side) => side.flatMap((pin) => pins[pin.name] ?? []));
    return kind === 'logic' ? [{ name, reads, drives, unsettled: 0 }] : [];
  });
  /** By net; absent from one that no logic cell drives. */
  const readers = new Array<typeof logic | undefined>(nets.length).fill(undefined);
  for (const { drives } of logic) for (const net of drives) readers[net] = [];
  for (const cell of logic) {
    for (const net of cell.reads) {
      if (!readers[net]) continue;
      readers[net].push(cell);
      cell.unsettled++;
    }
  }
  const settled = logic.filter(({ unsettled }) => unsettled === 0);
  for (const { drives } of settled) {
    for (const net of drives) {
      for (const reader of readers[net]!) if (--reader.unsettled === 0) settled.push(reader);
    }
  }
  const stuck = logic.find(({ unsettled }) => unsettled > 0);
  return stuck ? [`${stuck.name} depends on a combinational loop`] : [];
}
