import { isLeaf, type Node } from '../../ir/node.ts';
import { signalPiecesOf } from '../../ir/pieces.ts';
import { SMALLEST, type Register, type Unit } from '../../rtl/rtl.ts';
import { groupBy, maxOf, range } from '../../support/collections.ts';
import { invariant } from '../../support/diagnostic.ts';
import { inPortOrder, type Binding, type Scheduled } from '../bind/binding.ts';
import type { Op } from '../dataflow.ts';
import { unitHardware } from '../units/hardware.ts';
import { familyOf, shapeOf, type Shape } from '../units/shape.ts';
import type { UnitStyle } from '../units/style.ts';
import { overBuses, type Taker } from './buses.ts';
import type { DatapathKit } from './kit.ts';
import type { Way } from './multiplexers.ts';

const PLAIN: UnitStyle = { form: 'plain', architecture: SMALLEST };
const PORT_NAMES = ['a', 'b', 'subtract', 'carry'];

/** The operations of one family on one unit. A module file's unit may have several families, each with its own logic. */
interface Section {
  /** Absent for logic that is no unit. */
  readonly name?: string;
  readonly ops: readonly Op[];
  readonly shape: Shape;
}

/** By unit number: `mul0`, `alu0`, `alu1`. Logic has no name, unless it is a DOT node or takes several cycles. */
export function unitNamesOf({ dataflow, schedule }: Scheduled, { unitOf }: Binding): Map<number, string> {
  const names = new Map<number, string>();
  const counts = new Map<string, number>();
  for (const { id, node } of dataflow.ops) {
    const { pool, cycles } = schedule.slots[id].option;
    if (names.has(unitOf[id]) || (!pool && cycles === 1 && node.kind !== 'opaque')) continue;
    const stem = pool?.name ?? 'logic';
    const count = counts.get(stem) ?? 0;
    counts.set(stem, count + 1);
    names.set(unitOf[id], `${stem}${/\d$/.test(stem) ? '_' : ''}${count}`);
  }
  return names;
}

/** Builds every unit with its operand multiplexers, and tells the wires where each result comes out. */
export function buildUnits(
  kit: DatapathKit,
  names: ReadonlyMap<number, string>,
): { units: Unit[]; registers: Register[] } {
  const { build, scheduled, binding } = kit;
  const groups = groupBy(scheduled.dataflow.ops, (op) => `${binding.unitOf[op.id]} ${familyOf(op.work)}`);
  const sections = [...groups.values()].map((ops): Section => {
    const jobs = ops.map(({ work, id }) => ({ work, operands: inPortOrder(work.operands, binding.swapped[id]) }));
    return { name: names.get(binding.unitOf[ops[0].id]), ops, shape: shapeOf(build, jobs) };
  });

  // Operands from registers are known before any unit is built, so only these can share buses.
  const takers = new Map(
    sections.map((section) => [section, portTakers(kit, section, (op) => chainedInto(op, scheduled).length === 0)]),
  );
  const routed =
    kit.interconnect === 'bus' ? overBuses('operand', [...takers.values()].flat(), build, kit.multiplexers) : undefined;

  const units = new Map<Node, Unit>();
  const registers: Register[] = [];
  for (const section of operandsFirst(sections, scheduled)) {
    const chained = portTakers(kit, section, (op) => chainedInto(op, scheduled).length > 0);
    const ports = takers.get(section)!.map((taker, port) => {
      const ways = [...(routed?.get(taker) ?? taker.ways), ...chained[port].ways];
      return kit.multiplexers.choose(`${section.name}_${PORT_NAMES[port]}`, ways, taker.steady);
    });
    const built = buildSection(kit, section, ports);
    registers.push(...built.registers);
    // Units in different blocks can turn out to be the very same logic on the very same registers.
    if (built.unit) units.set(built.unit.outputs[0], built.unit);
  }
  return { units: [...units.values()], registers };
}

function chainedInto(op: Op, { storage }: Scheduled): Op[] {
  const chained: Op[] = [];
  for (const { sources } of storage.operands[op.id]) {
    for (const source of sources.values()) if (source.kind === 'unit') chained.push(source.op);
  }
  return chained;
}

function portTakers(
  { scheduled, binding, wires }: DatapathKit,
  { ops, shape }: Section,
  wanted: (op: Op) => boolean,
): Taker[] {
  const { schedule, storage } = scheduled;
  const steady = ops.some(({ id }) => schedule.slots[id].option.holds > 1);
  const takers = shape.portWidths.map(() => ({ ways: [] as Way[], steady }));
  for (const op of ops.filter(wanted)) {
    const { step, option } = schedule.slots[op.id];
    const states = range(option.holds).map((offset) => storage.states.at(op.block, step + offset));
    const operands = op.work.operands.map((_, index) => wires.of(storage.operands[op.id][index]));
    const values = shape.feed({ work: op.work, operands: inPortOrder(operands, binding.swapped[op.id]) });
    const relevantBits = op.work.kind === 'add' || op.work.kind === 'sub' ? op.work.width : undefined;
    values.forEach((value, port) =>
      takers[port].ways.push({ value, states, relevantBits: port < 2 ? relevantBits : undefined }),
    );
  }
  return takers;
}

function operandsFirst(sections: readonly Section[], scheduled: Scheduled): Section[] {
  const sectionOf = new Map(sections.flatMap((section) => section.ops.map((op) => [op, section] as const)));
  const wires = sections.flatMap((to) =>
    to.ops.flatMap((op) => chainedInto(op, scheduled).map((from) => ({ from: sectionOf.get(from)!, to }))),
  );
  const leaving = groupBy(wires, ({ from }) => from);
  const waiting = new Map([...groupBy(wires, ({ to }) => to)].map(([section, entering]) => [section, entering.length]));
  const order = sections.filter((section) => !waiting.has(section));
  for (const section of order) {
    for (const { to } of leaving.get(section) ?? []) {
      waiting.set(to, waiting.get(to)! - 1);
      if (waiting.get(to) === 0) order.push(to);
    }
  }
  invariant(order.length === sections.length, 'chained units form a loop');
  return order;
}

function buildSection(
  kit: DatapathKit,
  { name, ops, shape }: Section,
  ports: readonly Node[],
): { unit?: Unit; registers: Register[] } {
  const { build, table, clocking, wires } = kit;
  const { schedule, storage } = kit.scheduled;
  const slots = ops.map(({ id }) => schedule.slots[id]);
  const style = slots[0].option.pool?.style ?? PLAIN;
  const statesAt = (offsets: number[]): number[] =>
    ops.flatMap((op, index) => offsets.map((offset) => storage.states.at(op.block, slots[index].step + offset)));

  build.span = ops[0].node.span;
  const hardware = unitHardware(build, {
    name: name ?? '',
    family: familyOf(ops[0].work),
    shape,
    style,
    ports,
    cycles: maxOf(slots, ({ option }) => option.cycles),
    starts: () =>
      table.signal({
        name: `${name}_start`,
        high: statesAt([0]),
        needed: new Set(statesAt(range(slots[0].option.busy))),
      }),
  });
  const results = ops.map((op, index) => shape.result(op.work, hardware.outputsAfter(slots[index].option.cycles)));
  build.span = undefined;
  ops.forEach((op, index) => wires.setResult(op, results[index]));
  if (!name) results[0].name ??= ops[0].node.name;

  const registers = hardware.registers.map(({ variable, next }) =>
    clocking.register({ variable, loads: [{ when: build.ones(1), value: next }], role: 'datapath' }),
  );
  const basesOf = (nodes: readonly Node[]): Node[] => nodes.flatMap(signalPiecesOf).map(({ base }) => base);
  const outside = new Set(basesOf(ports));
  const computed = basesOf([...results, ...hardware.registers.map(({ next }) => next)]);
  const outputs = [...new Set(computed)].filter((node) => !isLeaf(node) && !outside.has(node));
  if (!name || outputs.length === 0) return { registers };
  const cycles = Math.min(...slots.map(({ option }) => option.holds));
  return { unit: { name, inputs: ports, outputs, architecture: style.architecture, cycles }, registers };
}
