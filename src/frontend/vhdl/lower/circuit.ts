import type { Builder } from '../../../ir/builder.ts';
import type { Check } from '../../../ir/graph.ts';
import type { Clock, Edge } from '../../../ir/interface.ts';
import { constantOf, type Node, type Variable } from '../../../ir/node.ts';
import { postOrder } from '../../../ir/order.ts';
import { groupBy } from '../../../support/collections.ts';
import { Failure } from '../../../support/diagnostic.ts';
import { covers, namesOf, sourceName } from '../execute/cell.ts';
import type { Machine } from '../execute/machine.ts';
import { sourcesOf } from '../execute/rolled.ts';
import { invalid, unsupported } from '../semantics/problems.ts';
import { writtenPieces } from './accesses.ts';
import { behavioursOf } from './behaviour.ts';
import { traceClock, type ClockSource, type Probe } from './clocking.ts';
import type { Network } from './elaborate.ts';
import { Linker } from './link.ts';
import { outputWords } from './ports.ts';
import { finalBits, initialBits, type Run } from './process.ts';
import { holdingOf, isCombinational, type Holding, type Piece } from './storage.ts';
import { defineWires, warnOfIdleOutputs, type Driven } from './wires.ts';

export interface Register {
  readonly variable: Variable;
  readonly value: Node;
  readonly edge: Edge;
  readonly clear?: { readonly condition: Node; readonly value: bigint };
  /** It also follows `value` between edges, since it stands for a latch. */
  readonly transparent: boolean;
}

/** A design as registers and the logic between them, over its inputs and those registers alone. */
export interface Circuit {
  readonly clock?: Clock;
  readonly registers: readonly Register[];
  /** The conditions of all asynchronous clears, also of registers that nothing needs. */
  readonly clears: readonly Node[];
  readonly outputs: ReadonlyMap<string, Node>;
  /** Those that apply whenever the inputs are steady, and those of a clock edge. */
  readonly checks: { readonly steady: readonly Check[]; readonly atEdge: readonly Check[] };
}

/** `value`, or the register's clear value where its condition holds under the linker. */
export function unlessCleared(build: Builder, { clear }: Register, value: Node, linker?: Linker): Node {
  if (!clear) return value;
  const condition = linker?.link(clear.condition) ?? clear.condition;
  return build.select(condition, build.constant(clear.value, value.width), value);
}

type Held = Piece & Holding;

export function buildCircuit(network: Network, probes: readonly Probe[]): Circuit {
  const { machine, ports } = network;
  const { build } = machine;
  const behaviours = behavioursOf(network, probes);
  const pieces = behaviours.flatMap((behaviour) =>
    writtenPieces([behaviour.idle, ...behaviour.edges]).map((bits) => ({ ...bits, behaviour })),
  );
  warnOfIdleOutputs(network, pieces);
  const combinational = new Set(pieces.filter((piece) => isCombinational(machine, piece)));
  const sequential = pieces.filter((piece) => !combinational.has(piece));
  const logic = [...combinational].map((piece) => driven(machine, piece, build.constant(0, piece.width), true));

  // Linking the logic alone shows which port each clock is, and which values are constants.
  const unknowns = sequential.map((piece) => driven(machine, piece, build.read(variableFor(machine, piece)), false));
  const wires = new Linker(machine, { definitions: defineWires(network, [...logic, ...unknowns]) });
  const source = traceClock(network, probes, wires);
  const held = joinNeighbours(sequential.map((piece) => ({ ...piece, ...holdingOf(machine, piece, wires) })));
  const clock = source && clockOf(held, source);
  if (source) warnOfDelayedClocks(machine, held, probes, source);

  const stored = new Map(held.map((piece) => [variableFor(machine, piece), piece]));
  const state = [...stored].map(([variable, piece]) => driven(machine, piece, build.read(variable), piece.bypassed));
  const linker = new Linker(machine, { definitions: defineWires(network, [...logic, ...state]) });
  const outputs = linker.linkAll(outputWords(build, ports));
  const checksOf = (runs: readonly Run[]): Check[] =>
    withoutClock(machine, linker.linkChecks(runs.flatMap((run) => run.checks)), clock);
  const checks = {
    steady: checksOf(behaviours.map(({ idle }) => idle)),
    atEdge: checksOf(behaviours.flatMap(({ edges }) => edges)),
  };

  const roots = [...outputs.values(), ...[...checks.steady, ...checks.atEdge].map(({ holds }) => holds)];
  const { registers, hardware } = registersBehind(machine, roots, (variable) => {
    const piece = stored.get(variable);
    if (!piece) return undefined;
    announce(machine, piece, clock);
    return linkRegister(machine, variable, piece, edgeOf(piece, source!) ?? clock!.edge, linker);
  });
  rejectClockAsData(network, hardware, clock);
  const clears = held.flatMap(({ clear }) => (clear ? [wires.link(clear.condition)] : []));
  const inSourceOrder = [...stored.keys()].flatMap((variable) => registers.get(variable) ?? []);
  return { clock, registers: inSourceOrder, clears, outputs, checks };
}

/** The registers that the roots depend on, each made when it is first reached, and all the nodes on the way. */
function registersBehind(
  machine: Machine,
  roots: readonly Node[],
  registerOf: (variable: Variable) => Register | undefined,
): { registers: Map<Variable, Register>; hardware: Node[] } {
  const registers = new Map<Variable, Register>();
  const hardware = postOrder(roots, (node) => {
    const register = node.kind === 'read' && registerOf(node.variable);
    if (!register) return sourcesOf(machine, node);
    registers.set(register.variable, register);
    return register.clear ? [register.value, register.clear.condition] : [register.value];
  });
  return { registers, hardware };
}

function driven(machine: Machine, piece: Piece, held: Node, follows: boolean): Driven {
  return { ...piece, held, current: follows ? finalBits(machine, piece.behaviour.idle, piece) : held };
}

function variableFor(machine: Machine, piece: Piece): Variable {
  const { store, low, width } = piece;
  const name = width === store.wire.width ? store.name : `${store.name}_${low}`;
  const { initialWritten } = store.signal ?? store;
  return { name, width, span: store.span, initial: constantOf(initialBits(machine, piece)), initialWritten };
}

/** Neighbouring bits that are held alike make one register. */
function joinNeighbours(pieces: readonly Held[]): Held[] {
  const adjoin = (a: Held, b: Held): boolean =>
    a.store === b.store && a.behaviour === b.behaviour && a.low + a.width === b.low;
  const traits = ({ bypassed, level, clear, remark }: Held): unknown[] => [
    bypassed,
    level,
    clear?.condition,
    remark?.message,
  ];
  const joined: Held[] = [];
  for (const piece of pieces) {
    const last = joined.at(-1);
    if (last && adjoin(last, piece) && traits(last).every((trait, index) => trait === traits(piece)[index])) {
      const clear = last.clear && {
        ...last.clear,
        value: last.clear.value | (piece.clear!.value << BigInt(last.width)),
      };
      joined[joined.length - 1] = { ...last, width: last.width + piece.width, clear };
    } else joined.push(piece);
  }
  return joined;
}

function edgeOf({ behaviour, level }: Held, { inverted }: ClockSource): Edge | undefined {
  if (level === undefined) return undefined;
  return (level === 1) === inverted.has(behaviour.process) ? 'falling' : 'rising';
}

function clockOf(held: readonly Held[], source: ClockSource): Clock {
  const used = new Set(held.map((piece) => edgeOf(piece, source)));
  return { port: source.port, edge: used.has('falling') && !used.has('rising') ? 'falling' : 'rising' };
}

/** An assignment on a clock's way, even of its inverse, costs a simulator a delta cycle that the hardware does not have. */
function warnOfDelayedClocks(
  machine: Machine,
  held: readonly Held[],
  probes: readonly Probe[],
  source: ClockSource,
): void {
  const clocks = new Map(probes.map(({ process, clock }) => [process, clock!]));
  for (const [edge, pieces] of groupBy(held, (piece) => edgeOf(piece, source))) {
    if (!edge) continue;
    const [first, ...others] = pieces.map(({ behaviour }) => clocks.get(behaviour.process)!);
    const copy = others.find((clock) => !covers(clock, first));
    if (!copy) continue;
    const message = `${namesOf([first, copy])} are one clock in the hardware; in a simulator, data can overtake the later one`;
    machine.warn(copy.span, message, 'pass the clock through ports, with no assignment on its way');
  }
}

function linkRegister(machine: Machine, variable: Variable, piece: Held, edge: Edge, linker: Linker): Register {
  const { behaviour, level, clear, bypassed } = piece;
  const run = level === undefined ? behaviour.idle : behaviour.edges[level];
  return {
    variable,
    edge,
    value: linker.link(finalBits(machine, run, piece)),
    clear: clear && { ...clear, condition: linker.link(clear.condition) },
    transparent: bypassed && level === undefined,
  };
}

/** Says what there is to say about a register that is needed. */
function announce(machine: Machine, { store, remark }: Held, clock: Clock | undefined): void {
  if (remark?.severity === 'error') throw new Failure('input', [remark]);
  if (!clock) {
    const message = `${sourceName(store)} keeps its value on some paths, and exact timing has no clock to hold it with`;
    invalid(message, remark?.span ?? store.span, 'assign it on every path, or use --timing free');
  }
  if (remark) machine.warn(remark.span, remark.message, remark.help);
}

function isClock(node: Node, clock: Clock | undefined): boolean {
  return node.kind === 'input' && node.port === clock?.port;
}

function rejectClockAsData({ ports }: Network, hardware: readonly Node[], clock: Clock | undefined): void {
  if (!clock || !hardware.some((node) => isClock(node, clock))) return;
  const user = hardware.find(({ operands }) => operands.some((operand) => isClock(operand, clock)));
  const span = user?.span ?? ports.find(({ port }) => port.name === clock.port)?.port.span;
  unsupported(`using the clock \`${clock.port}\` as data is`, span, 'use it only for its edges');
}

/** Without those that read the clock, which has no value between its edges. */
function withoutClock(machine: Machine, checks: readonly Check[], clock: Clock | undefined): Check[] {
  const conditions = checks.map(({ holds }) => holds);
  const clocked = new Set<Node>();
  for (const node of postOrder(conditions, (next) => sourcesOf(machine, next))) {
    if (isClock(node, clock) || node.operands.some((operand) => clocked.has(operand))) clocked.add(node);
  }
  return checks.filter(({ holds }) => !clocked.has(holds));
}
