import { fits, isWellFormed, malformation, outputFaults } from '../ir/check.ts';
import type { Node, Variable } from '../ir/node.ts';
import { groupBy } from '../support/collections.ts';
import { interiorOf, logicOf } from './logic.ts';
import { portName } from './names.ts';
import { isFree, type ControlSignal, type Controller, type Register, type Rtl, type Unit } from './rtl.ts';

/**
 * Every way in which a design breaks the rules of `rtl.ts`; none for a sound one. A sound design has no combinational
 * loop: each node comes after its operands, and each variable has one driver, which is a register or the state alone.
 */
export function checkRtl(rtl: Rtl): string[] {
  const logic = logicOf(rtl);
  return [
    ...portFaults(rtl),
    ...logicFaults(rtl, logic),
    ...rtl.registers.flatMap((register) => [...registerFaults(rtl, register)]),
    ...(rtl.controller ? controllerFaults(rtl, rtl.controller) : []),
    ...multicycleFaults(rtl.units, logic),
  ];
}

function* portFaults({ ports, source, outputs, clock, reset, handshake }: Rtl): Generator<string> {
  const byName = new Map(ports.map((port) => [port.name, port]));
  for (const [name, group] of groupBy(ports, portName)) if (group.length > 1) yield `two ports are named ${name}`;
  for (const { name } of source.ports) if (!byName.has(name)) yield `the source's port ${name} is missing`;
  yield* outputFaults(outputs, byName);
  const controls = { in: [clock?.port, reset?.port, handshake?.start], out: [handshake?.ready, handshake?.done] };
  for (const [direction, names] of Object.entries(controls)) {
    for (const name of names.filter((name) => name !== undefined)) {
      const port = byName.get(name);
      if (port?.direction !== direction || port.type.bits !== 1) yield `${name} is not a one-bit ${direction}put`;
    }
  }
  if (handshake && !(clock && reset)) yield 'a handshake needs a clock and a reset';
}

function* logicFaults({ ports, registers, controller }: Rtl, logic: readonly Node[]): Generator<string> {
  const inputBits = new Map(
    ports.flatMap(({ name, direction, type }) => (direction === 'in' ? [[name, type.bits]] : [])),
  );
  const drivers = groupBy([...registers, ...(controller?.signals ?? [])], ({ variable }) => variable);
  for (const [{ name }, { length }] of drivers) if (length > 1) yield `${name} has ${length} drivers`;
  for (const node of logic) {
    const { kind, width, operands } = node;
    if (operands.some(({ id }) => id >= node.id)) yield `a ${kind} is on a combinational loop`;
    else if (!isWellFormed(node)) yield malformation(node);
    if (kind === 'opaque') yield `the operation ${node.label} has no hardware`;
    if (kind === 'input' && inputBits.get(node.port) !== width) yield `${node.port} is no ${width}-bit input`;
    if (kind === 'read' && !drivers.has(node.variable)) yield `${node.variable.name} is read, and nothing drives it`;
  }
}

function* registerFaults({ clock }: Rtl, { variable, loads, reset }: Register): Generator<string> {
  const { name, width, initial } = variable;
  if (!clock) yield `${name} has no clock`;
  if (loads.length === 0 && !reset && initial === undefined) yield `${name} never gets a value`;
  for (const { when, value } of loads) {
    if (when.width !== 1) yield `an enable of ${name} is not one bit wide`;
    if (value.width !== width) yield `${name} has ${width} bits and is given ${value.width}`;
  }
  if (reset && reset.condition.width !== 1) yield `the reset of ${name} is not one bit wide`;
  for (const value of [initial, reset?.value]) {
    if (value !== undefined && !fits(value, width)) yield `${value} does not fit in ${name}`;
  }
}

function* controllerFaults({ clock, reset }: Rtl, { signals, states }: Controller): Generator<string> {
  if (!clock || !reset) yield 'the controller needs a clock and a reset';
  if (states.length === 0) yield 'the controller has no state';
  const declared = new Map<Variable, ControlSignal>(signals.map((signal) => [signal.variable, signal]));
  for (const { name, width } of declared.keys())
    if (width !== 1) yield `the control signal ${name} is not one bit wide`;
  for (const [state, { name, high, transitions }] of states.entries()) {
    for (const variable of high) {
      const signal = declared.get(variable);
      if (!signal) yield `state ${name} sets ${variable.name}, which is not a control signal`;
      else if (isFree(signal, state)) yield `state ${name} has ${variable.name} both high and free`;
    }
    if (transitions.length === 0 || transitions.findIndex(({ when }) => !when) !== transitions.length - 1) {
      yield `in state ${name}, the last transition alone must have no condition`;
    }
    for (const { when, target } of transitions) {
      if (when && when.width !== 1) yield `a condition of state ${name} is not one bit wide`;
      if (!states[target]) yield `state ${name} goes to state ${target}, which does not exist`;
    }
  }
}

function* multicycleFaults(units: readonly Unit[], logic: readonly Node[]): Generator<string> {
  for (const { name, cycles } of units) {
    if (!Number.isInteger(cycles) || cycles < 1) yield `${name} takes ${cycles} cycles`;
  }
  const slow = units.filter(({ cycles }) => cycles > 1);
  const unitAt = new Map(slow.flatMap((unit) => unit.outputs.map((output) => [output, unit])));
  /** For each node, some multicycle unit whose result it depends on. */
  const upstream = new Map<Node, Unit | undefined>();
  for (const node of logic) {
    upstream.set(node, unitAt.get(node) ?? node.operands.map((operand) => upstream.get(operand)).find(Boolean));
  }
  for (const unit of slow) {
    const interior = interiorOf(unit);
    const operands = [...interior].flatMap((node) => node.operands);
    const earlier = operands
      .filter((node) => !interior.has(node) || unitAt.get(node) !== unit)
      .map((node) => (interior.has(node) ? unitAt.get(node) : upstream.get(node)))
      .find(Boolean);
    if (earlier) yield `a path crosses the multicycle units ${earlier.name} and ${unit.name}`;
  }
}
