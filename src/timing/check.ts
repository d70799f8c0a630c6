import type { Instance, Netlist } from '../gates/netlist.ts';
import { range } from '../support/collections.ts';
import { cellOf, isInverter, isRepeater, type Library } from '../technology/library.ts';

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
  const [expected, found] = [before, after].map((netlist) => functionsOf(netlist, library));
  return [
    ...[...expected].filter(([name, meaning]) => found.get(name) !== meaning).map(([name]) => `${name} has changed`),
    ...[...found.keys()].filter((name) => !expected.has(name)).map((name) => `${name} is new`),
  ];
}

function functionsOf(netlist: Netlist, library: Library): Map<string, string> {
  const sources = sourcesOf(netlist, library);
  const describe = (net: number): string => `${sources[net].inverted ? '!' : ''}${sources[net].name}`;
  const functions = new Map<string, string>();
  for (const { name, direction, nets } of netlist.ports)
    functions.set(`${direction}put ${name}`, nets.map(describe).join());
  for (const instance of netlist.instances) {
    const cell = cellOf(library, instance.cell);
    if (isRepeater(cell)) continue;
    const inputs = cell.inputs.map((pin) => instance.pins[pin.name]);
    const tables = cell.outputs.map((pin) => pin.truthTable);
    const meaning = cell.flipFlop
      ? `${JSON.stringify(cell.flipFlop)} ${tables} ${inputs.map(describe)}`
      : canonical(
          tables,
          inputs.map((net) => sources[net]),
        );
    functions.set(`cell ${instance.name}`, meaning);
  }
  return functions;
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
