import { Builder } from '../ir/builder.ts';
import type { Node } from '../ir/node.ts';
import type { Controller, ControlState, Rtl } from '../rtl/rtl.ts';
import type { Binding, Scheduled } from './bind/binding.ts';
import { IDLE } from './bind/states.ts';
import { stateComments } from './control/comments.ts';
import { microcodeOf } from './control/microcode.ts';
import { Clocking, PortList, resetCondition } from './control/ports.ts';
import { pipelineSequence, plainSequence, validFlags, type Sequence } from './control/sequence.ts';
import { ControlTable } from './control/signals.ts';
import type { DatapathKit, Interconnect } from './datapath/kit.ts';
import { Multiplexers } from './datapath/multiplexers.ts';
import { shelvesOf, valueRegisters } from './datapath/registers.ts';
import { buildUnits, unitNamesOf } from './datapath/units.ts';
import { Wires } from './datapath/wires.ts';

export interface RtlStyle {
  readonly controller: 'fsm' | 'microcode';
  readonly interconnect: Interconnect;
}

export interface Constructed {
  /** A state machine is one-hot; its encoding can be exchanged freely. */
  readonly rtl: Rtl;
  readonly muxInputBits: number;
  /** The states and signals, also where the RTL has them as microcode or needs no controller. */
  readonly controller: Controller;
}

/** The datapath and controller of a bound schedule, behind the free-timing handshake. */
export function constructRtl(scheduled: Scheduled, binding: Binding, style: RtlStyle): Constructed {
  const { dataflow, schedule, storage } = scheduled;
  const source = dataflow.graph.interface;
  const build = new Builder();
  const portList = new PortList(source);
  const clocking = new Clocking(build, portList.clock(), portList.reset());
  const handshake = {
    start: portList.add('start', 'in'),
    ready: portList.add('ready', 'out'),
    done: portList.add('done', 'out'),
  };

  const table = new ControlTable(build, storage.states.count, style.controller === 'microcode');
  const shelves = shelvesOf(scheduled, binding);
  const kit: DatapathKit = {
    build,
    table,
    clocking,
    scheduled,
    binding,
    interconnect: style.interconnect,
    start: build.input(handshake.start, 1),
    idle: table.signal({ name: 'accepting', high: [IDLE] }),
    wires: new Wires(build, (value) => shelves.get(binding.registerOf[value.id])!.variable),
    multiplexers: new Multiplexers(build, table),
  };

  const unitNames = unitNamesOf(scheduled, binding);
  const { units, registers: unitRegisters } = buildUnits(kit, unitNames);
  const interval = schedule.pipeline?.interval;
  const valid = interval === undefined ? undefined : validFlags(build, schedule.lengths[0], interval);
  const registers = valueRegisters(kit, shelves, valid && ((step) => valid[Math.floor(step / interval!)]));
  const conditions = new Map([...storage.conditions].map(([block, feed]) => [block, kit.wires.of(feed)]));
  const sequence = valid ? pipelineSequence(scheduled, valid, kit) : plainSequence(scheduled, conditions, kit);

  const outputs = new Map<string, Node>([
    [handshake.ready, build.and(kit.idle, build.not(resetCondition(build, clocking.reset)))],
    [handshake.done, sequence.done],
    ...[...storage.outputs].map(([port, feed]) => [port, kit.wires.of(feed)] as const),
  ]);
  const datapath: Rtl = {
    source,
    ports: portList.ports,
    clock: clocking.clock,
    reset: clocking.reset,
    handshake,
    initiationInterval: interval,
    registers: [...registers, ...unitRegisters, ...sequence.registers],
    outputs,
    units,
  };
  const controller = controllerOf(
    table,
    sequence,
    stateComments(scheduled, (op) => unitNames.get(binding.unitOf[op.id])),
    interval,
  );
  return { rtl: withControl(datapath, controller, style, kit), muxInputBits: kit.multiplexers.inputBits, controller };
}

function controllerOf(
  table: ControlTable,
  sequence: Sequence,
  comments: readonly string[][],
  interval?: number,
): Controller {
  const states = table.rows().map((high, state): ControlState => ({
    name: interval ? `phase_${state}` : state === IDLE ? 'idle' : `step_${state - 1}`,
    comments: comments[state],
    transitions: sequence.transitions[state],
    high,
  }));
  return {
    encoding: 'one-hot',
    signals: table.columns.map(({ variable, registered, needed }) => ({ variable, registered, needed })),
    states,
  };
}

/** A pipeline that accepts a transaction in every cycle has one state, and so no controller. */
function withControl(datapath: Rtl, controller: Controller, style: RtlStyle, { build, clocking }: DatapathKit): Rtl {
  if (controller.states.length === 1) return datapath;
  if (style.controller === 'fsm') return { ...datapath, controller };
  const { registers, caseComments } = microcodeOf(controller, build, clocking);
  return { ...datapath, registers: [...datapath.registers, ...registers], caseComments };
}
