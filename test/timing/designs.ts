import { readVerilog } from '../../src/gates/verilog/read.ts';
import { range } from '../../src/support/collections.ts';
import type { Random } from '../../src/support/random.ts';
import { cellOf, type Library } from '../../src/technology/library.ts';
import type { RcNode, TimedDesign } from '../../src/timing/design.ts';
import { Closure, type ClosureGoal } from '../../src/timing/optimize/close.ts';

export function designOf(text: string, library: Library): TimedDesign {
  return { netlist: readVerilog([{ name: 'test.v', text }], library), multicycle: [], clock: 'ideal' };
}

/** Random logic between ports and flip-flops, made of whatever cells the library has. */
export function randomDesign(
  library: Library,
  random: Random,
  { gates = 120, flipFlops = 24, bothEdges = false } = {},
) {
  const logic = library.usable.filter((cell) => cell.kind === 'logic' && cell.inputs.length > 0);
  const storage = library.flipFlops.filter(({ flipFlop }) => flipFlop?.edge === 'rising' && flipFlop.output);
  const nets = [...range(4).map((bit) => `x[${bit}]`), ...range(flipFlops).map((index) => `q${index}`)];
  const recent = () => (random.chance(0.5) ? random.pick(nets) : random.pick(nets.slice(-12)));
  const [inverter] = library.inverters;
  const instance = (cell: string, name: string, pins: (string | undefined)[][]) =>
    `${cell} ${name} (${pins.flatMap(([pin, net]) => (pin ? [`.${pin}(${net})`] : []))});`;

  const lines = range(gates).map((index) => {
    const { name, inputs, outputs } = random.pick(logic);
    const sources = new Set<string>();
    while (sources.size < inputs.length) sources.add(recent());
    const driven = outputs.map((pin) => [pin.name, `n${index}${pin.name}`]);
    nets.push(...driven.map(([, net]) => net));
    return instance(name, `g${index}`, [...[...sources].map((net, pin) => [inputs[pin].name, net]), ...driven]);
  });
  if (bothEdges) {
    lines.push(
      instance(inverter.name, 'turn', [
        [inverter.inputs[0].name, 'clk'],
        [inverter.outputs[0].name, 'klc'],
      ]),
    );
  }
  for (const index of range(flipFlops)) {
    const { name, flipFlop } = random.pick(storage);
    const { clock, data, output, clear, preset, held } = flipFlop!;
    const pins = [
      [clock, bothEdges && index % 3 === 0 ? 'klc' : 'clk'],
      [data, recent()],
      [output, `q${index}`],
      [clear?.pin, 'rst'],
      [preset?.pin, clear ? `1'b${1 - (preset?.active ?? 0)}` : 'rst'],
      ...held.map(({ pin, value }) => [pin, `1'b${value}`]),
    ];
    lines.push(instance(name, `f${index}`, pins));
  }
  const ports = 'input clk, input rst, input [3:0] x, output [2:0] y';
  return designOf(`module block (${ports}); ${lines.join('\n')} assign y = {${nets.slice(-3)}}; endmodule`, library);
}

/** Cells and ports scattered over a square that is `sideRows` rows high. */
export function scattered(design: TimedDesign, library: Library, random: Random, sideRows: number): TimedDesign {
  const { instances, ports, nets } = design.netlist;
  const anywhere = () => ({
    x: random.below(sideRows * library.site.height),
    y: random.below(sideRows * library.site.height),
  });
  const bits = ports.flatMap((port) => port.nets.map((net) => [nets[net].name, anywhere()] as const));
  return { ...design, locations: { cells: instances.map(anywhere), ports: new Map(bits) } };
}

/** Each net gets a random tree of wire, with the given mean resistance and capacitance for each pin. */
export function withRandomWires(design: TimedDesign, library: Library, random: Random, ohm: number, pf: number) {
  const { nets, ports, instances } = design.netlist;
  const terminals = nets.map((): RcNode['terminal'][] => []);
  for (const port of ports) for (const net of port.nets) terminals[net].push('port');
  instances.forEach(({ cell, pins }, instance) => {
    for (const [pin, net] of Object.entries(pins)) {
      const drives = cellOf(library, cell).outputs.some((output) => output.name === pin);
      terminals[net][drives ? 'unshift' : 'push']({ instance, pin });
    }
  });
  const parasitics = terminals.map((pins, net) => ({
    nodes: (nets[net].tied === undefined ? pins : []).map((terminal, node) => ({
      parent: node === 0 ? -1 : random.below(node),
      ohm: node === 0 ? 0 : ohm * (0.5 + random.fraction()),
      pf: pf * (0.5 + random.fraction()),
      terminal,
    })),
  }));
  return { ...design, parasitics };
}

export function closeTiming(design: TimedDesign, library: Library, goal: ClosureGoal): TimedDesign {
  return new Closure(design, library).buyTime(goal).sellSlack(goal.periodNs).toDesign();
}
