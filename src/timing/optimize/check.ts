import type { Instance, Netlist } from '../../gates/netlist.ts';
import { range } from '../../support/collections.ts';
import type { Cell } from '../../technology/cell.ts';
import { cellOf, isInverter, isRepeater, type Library } from '../../technology/library.ts';

/** What a net carries: a port, a constant or a gate's output, seen through any buffers and inverters. */
interface Source {
  readonly name: string;
  readonly inverted: boolean;
}

/**
 * Proves that sizing, pin swapping and buffering have kept a netlist's function. With buffers and inverters looked
 * through, each gate, flip-flop and output must be the same function of the same sources as before.
 */
export function checkSameLogic(before: Netlist, after: Netlist, library: Library): string[] {
  const [expected, found] = [before, after].map((netlist) => partsOf(netlist, library));
  const faults: string[] = [];
  expected.forEach((part, name) => {
    const other = found.get(name);
    if (!other || !computeSame(part, other)) faults.push(`${name} has changed`);
  });
  for (const name of found.keys()) if (!expected.has(name)) faults.push(`${name} is new`);
  return faults;
}

/** A port, or an instance of a cell that is no repeater. */
interface Part {
  readonly cell?: Cell;
  readonly inputs: readonly Source[];
}

function partsOf(netlist: Netlist, library: Library): Map<string, Part> {
  const sources = sourcesOf(netlist, library);
  const parts = new Map<string, Part>();
  for (const { name, direction, nets } of netlist.ports) {
    parts.set(`${direction}put ${name}`, { cell: undefined, inputs: nets.map((net) => sources[net]) });
  }
  netlist.instances.forEach(({ name, cell: cellName, pins }) => {
    const cell = cellOf(library, cellName);
    if (!isRepeater(cell)) {
      parts.set(`cell ${name}`, { cell, inputs: cell.inputs.map((pin) => sources[pins[pin.name]]) });
    }
  });
  return parts;
}

function computeSame(a: Part, b: Part): boolean {
  const sameInputs =
    a.inputs.length === b.inputs.length &&
    a.inputs.every(({ name, inverted }, pin) => b.inputs[pin].name === name && b.inputs[pin].inverted === inverted);
  if (sameInputs && a.cell === b.cell) return true;
  if (!a.cell || !b.cell) return false;
  if (a.cell.flipFlop || b.cell.flipFlop) return sameInputs && rolesOf(a.cell) === rolesOf(b.cell);
  return canonical(tablesOf(a.cell), a.inputs) === canonical(tablesOf(b.cell), b.inputs);
}

function tablesOf({ outputs }: Cell): bigint[] {
  return outputs.map((pin) => pin.truthTable);
}

function rolesOf(cell: Cell): string {
  return `${JSON.stringify(cell.flipFlop)} ${cell.inputs.map((pin) => pin.name)} ${tablesOf(cell)}`;
}

/** The outputs for every value of the sources, taken in the order of their names. */
function canonical(tables: readonly bigint[], inputs: readonly Source[]): string {
  const names = [...new Set(inputs.map((input) => input.name))].sort();
  const positions = inputs.map((input) => names.indexOf(input.name));
  const rows = range(2 ** names.length).map((values) =>
    inputs.reduce((row, { inverted }, pin) => row | ((((values >> positions[pin]) & 1) ^ Number(inverted)) << pin), 0),
  );
  const columns = tables.map((table) => {
    const bits = table.toString(2);
    return rows.map((row) => bits[bits.length - 1 - row] ?? '0').join('');
  });
  return `${names} ${columns}`;
}

function sourcesOf({ nets, ports, instances }: Netlist, library: Library): Source[] {
  const sources = nets.map(({ tied }): Source => ({ name: `constant ${tied}`, inverted: false }));
  for (const { direction, nets: bits } of ports) {
    if (direction === 'in') for (const net of bits) sources[net] = { name: `port ${nets[net].name}`, inverted: false };
  }
  const repeatersOn = nets.map((): Instance[] => []);
  const repeated = new Set<number>();
  for (const instance of instances) {
    const cell = cellOf(library, instance.cell);
    if (isRepeater(cell)) repeatersOn[instance.pins[cell.inputs[0].name]].push(instance);
    cell.outputs.forEach((pin, output) => {
      const net = instance.pins[pin.name];
      if (net === undefined) return;
      if (isRepeater(cell)) repeated.add(net);
      else sources[net] = { name: `${instance.name}/${output}`, inverted: false };
    });
  }
  const settled = range(nets.length).filter((net) => !repeated.has(net));
  for (const net of settled) {
    for (const instance of repeatersOn[net]) {
      const cell = cellOf(library, instance.cell);
      const output = instance.pins[cell.outputs[0].name];
      if (!repeated.delete(output)) continue;
      sources[output] = { name: sources[net].name, inverted: sources[net].inverted !== isInverter(cell) };
      settled.push(output);
    }
  }
  return sources;
}
