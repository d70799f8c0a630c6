/** Timing constraints in SDC. They leave no path unconstrained, and are in the Liberty file's units. */
import { moduleName, multicycleNets, portName } from '../../rtl/names.ts';
import type { Rtl } from '../../rtl/rtl.ts';
import type { Library } from '../../technology/library.ts';
import type { TimedDesign } from '../design.ts';
import { environmentOf } from '../environment.ts';
import { portTiming, type PortTiming } from '../port-timing.ts';

interface Constraints {
  readonly module: string;
  readonly periodNs: number;
  readonly propagated: boolean;
  /** In place of the library's default, which is meant for whole chips. The period allows for a block's wires. */
  readonly wireLoad?: string;
  readonly timing: PortTiming;
  readonly ports: readonly { readonly name: string; readonly direction: 'in' | 'out'; readonly bus: boolean }[];
  readonly multicycle: readonly { readonly cycles: number; readonly nets: readonly string[] }[];
}

const LINE_WIDTH = 100;

/** For the Verilog RTL, to be synthesised by another tool. */
export function writeRtlSdc(rtl: Rtl, library: Library, periodNs: number): string {
  const { clock } = rtl;
  const ideal = { latestNs: 0, meanNs: 0, slewNs: environmentOf(library).clockSlewNs };
  const latency = clock && { port: portName({ name: clock.port }), edge: clock.edge, ...ideal };
  const constraints = {
    module: moduleName(rtl),
    periodNs,
    propagated: false,
    timing: portTiming(library, latency),
    ports: rtl.ports.map((port) => ({ name: portName(port), direction: port.direction, bus: port.type.bits > 1 })),
    multicycle: multicycleNets(rtl).map(({ unit, nets }) => ({
      cycles: unit.cycles,
      nets: nets.map(({ name, width }) => pattern(name, width > 1)),
    })),
  };
  return write(constraints, library);
}

/** For a gate netlist, with the port timing that its analysis found. */
export function writeSdc(design: TimedDesign, library: Library, timing: PortTiming, periodNs: number): string {
  const { name, ports, nets } = design.netlist;
  const constraints = {
    module: name,
    periodNs,
    propagated: design.clock === 'propagated',
    wireLoad: design.locations ? undefined : library.lightestWireLoad,
    timing,
    // A bus that has the clock among its bits is listed bit by bit.
    ports: ports.flatMap(({ name, direction, range, nets: bits }) =>
      bits.some((net) => nets[net].name === timing.clock?.port)
        ? bits.map((net) => ({ name: nets[net].name, direction, bus: false }))
        : [{ name, direction, bus: range !== undefined }],
    ),
    multicycle: design.multicycle.map((path) => ({ ...path, nets: path.nets.map((net) => nets[net].name) })),
  };
  return write(constraints, library);
}

function write(constraints: Constraints, library: Library): string {
  const { module, periodNs, propagated, wireLoad, timing, ports, multicycle } = constraints;
  const { inputDriver, outputLoadPf, clockSlewNs } = environmentOf(library);
  const { timeNs, capacitancePf } = library.units;
  const time = (ns: number): string => decimal(ns / timeNs);
  const portsOf = (direction: string): string[] =>
    ports.filter((port) => port.direction === direction).map((port) => pattern(port.name, port.bus));
  const [inputs, outputs] = [portsOf('in'), portsOf('out')];
  const dataInputs = inputs.filter((name) => name !== timing.clock?.port);
  const clock = timing.clock?.port.replace(/\W/g, '_') ?? 'virtual_clock';
  const source = timing.clock ? ` [get_ports ${list([timing.clock.port])}]` : '';
  const reference = `-clock ${clock}${timing.clock?.edge === 'falling' ? ' -clock_fall' : ''}`;
  const onPorts = (command: string, names: string[]): string[] =>
    names.length > 0 ? [`${command} [get_ports ${list(names)}]`] : [];

  const lines = [
    `# Timing constraints of ${module}. Times are in units of ${timeNs} ns, and loads of ${capacitancePf} pF.`,
    'set_operating_conditions -analysis_type single',
    ...(wireLoad === undefined ? [] : [`set_wire_load_model -name ${list([wireLoad])}`]),
    `create_clock -name ${clock} -period ${time(periodNs)}${source}`,
  ];
  if (timing.clock) {
    const command = propagated ? 'set_propagated_clock' : `set_clock_transition ${time(clockSlewNs)}`;
    lines.push(`${command} [get_clocks ${clock}]`, '', '# The ports face registers on the same clock tree.');
  }
  lines.push(
    ...onPorts(`set_input_delay ${reference} ${time(timing.inputDelayNs)}`, dataInputs),
    ...onPorts(`set_output_delay ${reference} -max ${time(timing.outputSetupNs)}`, outputs),
    ...onPorts(`set_output_delay ${reference} -min ${time(timing.outputHoldNs)}`, outputs),
    ...onPorts(
      `set_driving_cell -lib_cell ${list([inputDriver.name])} -pin ${list([inputDriver.outputs[0].name])}`,
      propagated ? inputs : dataInputs,
    ),
    ...onPorts(`set_load ${decimal(outputLoadPf / capacitancePf)}`, outputs),
  );
  for (const { cycles, nets } of multicycle) {
    lines.push(
      '',
      `# Results that are used only once their operands have been steady for ${cycles} cycles.`,
      `set_multicycle_path -setup ${cycles} -through [get_nets ${list(nets)}]`,
      `set_multicycle_path -hold ${cycles - 1} -through [get_nets ${list(nets)}]`,
    );
  }
  return `${lines.join('\n')}\n`;
}

function pattern(name: string, bus: boolean): string {
  return bus ? `${name}[*]` : name;
}

/** Tcl substitutes nothing between braces, so a name stays text as long as it cannot close them. */
function list(names: readonly string[]): string {
  const lines = [''];
  for (const name of names) {
    if (lines[lines.length - 1].length > LINE_WIDTH) lines.push('');
    lines[lines.length - 1] += ` ${name.replace(/[{}\\\s]/g, '?')}`;
  }
  return `{${lines.join(' \\\n   ').trimStart()}}`;
}

function decimal(value: number): string {
  return String(Number(value.toFixed(6)));
}
