import type { Check } from '../../../ir/graph.ts';
import type { Clock, Edge } from '../../../ir/interface.ts';
import { constantOf, type Node, type Variable } from '../../../ir/node.ts';
import { postOrder } from '../../../ir/order.ts';
import { Failure } from '../../../support/diagnostic.ts';
import { covers, type Bits } from '../execute/cell.ts';
import type { Machine } from '../execute/machine.ts';
import { sourcesOf, supportOf } from '../execute/rolled.ts';
import { invalid, unsupported } from '../semantics/problems.ts';
import { bitCount, storedLeaf } from '../values/shape.ts';
import { clockedRuns, refuseSecondClock, type Probe } from './clocking.ts';
import type { Network } from './elaborate.ts';
import { Linker } from './link.ts';
import { outputWords } from './ports.ts';
import {
  finalBits,
  initialBits,
  namesOf,
  record,
  rejectSharing,
  sourceName,
  unlistedReads,
  wholeOf,
  writtenPieces,
  type Run,
} from './process.ts';
import { holdingOf, isWire, type Behaviour, type Holding } from './storage.ts';
import { defineWires, type Driven } from './wires.ts';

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
  readonly outputs: ReadonlyMap<string, Node>;
  /** Those that apply whenever the inputs are steady, and those of a clock edge. */
  readonly checks: { readonly steady: readonly Check[]; readonly atEdge: readonly Check[] };
}

interface Piece extends Bits {
  readonly behaviour: Behaviour;
  readonly holding: Holding;
}

export function buildCircuit(network: Network, probes: readonly Probe[]): Circuit {
  const { machine, ports } = network;
  const { build } = machine;
  const behaviours = probes.map((probe) => behaviourOf(network, probe));
  rejectSharing(behaviours.map(({ idle, edges }) => ({ runs: [idle, ...edges] })));
  const written = behaviours.flatMap((behaviour) =>
    writtenPieces([behaviour.idle, ...behaviour.edges]).map((bits) => ({
      ...bits,
      behaviour,
      wire: isWire(machine, behaviour, bits),
    })),
  );

  // With only the wires linked, it shows which port each clock is and which values are constants.
  const provisional = written.map((piece): Driven => {
    const held = build.read({ name: piece.store.name, width: piece.width });
    return { ...piece, held, current: piece.wire ? finalBits(machine, piece.behaviour.idle, piece) : held };
  });
  const early = new Linker(machine, { definitions: defineWires(network, provisional) });
  const clocks = resolveClocks(network, probes, early);
  const pieces = joined(
    written.map((piece) => ({
      ...piece,
      holding: holdingOf(machine, piece.behaviour, piece, piece.wire, (node) => early.link(node)),
    })),
  );
  const edgeOf = ({ behaviour, holding: { level } }: Piece): Edge | undefined =>
    level === undefined ? undefined : (level === 1) === clocks.inverted.has(behaviour.process) ? 'falling' : 'rising';
  const used = new Set(pieces.map(edgeOf));
  const clock: Clock | undefined =
    clocks.port === undefined
      ? undefined
      : { port: clocks.port, edge: used.has('falling') && !used.has('rising') ? 'falling' : 'rising' };

  const stored = new Map(
    pieces.filter(({ holding }) => holding.kind !== 'wire').map((piece) => [variableFor(machine, piece), piece]),
  );
  const variables = new Map([...stored].map(([variable, piece]) => [piece, variable]));
  const driven = pieces.map((piece): Driven => {
    const variable = variables.get(piece);
    const held = variable ? build.read(variable) : build.constant(0, piece.width);
    return {
      ...piece,
      held,
      current: piece.holding.kind === 'register' ? held : finalBits(machine, piece.behaviour.idle, piece),
    };
  });
  for (const { holding } of pieces)
    if (holding.kind === 'wire' && holding.remark) throw new Failure('input', [holding.remark]);
  const linker = new Linker(machine, { definitions: defineWires(network, driven, true) });
  const registers: Register[] = [];
  const sources = (node: Node): readonly Node[] => {
    const piece = node.kind === 'read' ? stored.get(node.variable) : undefined;
    if (!piece || node.kind !== 'read') return sourcesOf(machine, node);
    const { behaviour, holding } = piece;
    announce(machine, piece, clock);
    const value = linker.link(
      finalBits(machine, holding.level === undefined ? behaviour.idle : behaviour.edges[holding.level], piece),
    );
    const clear = holding.clear && { condition: linker.link(holding.clear.condition), value: holding.clear.value };
    registers.push({
      variable: node.variable,
      value,
      clear,
      edge: edgeOf(piece) ?? clock!.edge,
      transparent: holding.kind === 'bypassed' && holding.level === undefined,
    });
    return clear ? [value, clear.condition] : [value];
  };
  const outputs = linker.linkAll(outputWords(build, ports));
  const checksOf = (runs: readonly Run[]): Check[] =>
    withoutClock(machine, linker.linkChecks(runs.flatMap((run) => run.checks)), clock);
  const checks = {
    steady: checksOf(behaviours.map(({ idle }) => idle)),
    atEdge: checksOf(behaviours.flatMap(({ edges }) => edges)),
  };
  const needed = postOrder(
    [...outputs.values(), ...[...checks.steady, ...checks.atEdge].map(({ holds }) => holds)],
    sources,
  );
  rejectClockAsData(network, needed, clock);
  return {
    clock,
    registers: registers.sort((a, b) => build.read(a.variable).id - build.read(b.variable).id),
    outputs,
    checks,
  };
}

function behaviourOf(network: Network, probe: Probe): Behaviour {
  const { machine } = network;
  const { process, run, clock, dataEvent, waits } = probe;
  const { suspension } = process;
  if (dataEvent)
    unsupported(
      'in a clocked or exact design, an event on anything but the clock is',
      dataEvent,
      'compare the signal with a copy in a register',
    );
  if (suspension) {
    const plain = !clock && suspension.points.length === 1 && !suspension.points[0].wait.until;
    const stray = plain
      ? undefined
      : waits.find((sensitivity) => !clock || !sensitivity.some((bits) => covers(bits, clock)));
    const span = suspension.points.find(({ wait }) => wait.on ?? wait.until)?.wait.span;
    if (stray)
      unsupported(
        `in a clocked or exact design, a wait for ${namesOf(stray)} alone is`,
        span,
        'write `wait until rising_edge(clk) and ...`',
      );
    runAtTimeZero(network, probe);
  }
  const behaviour = clock ? { process, ...clockedRuns(probe) } : { process, idle: run, edges: [] };
  const unlisted = suspension ? [] : unlistedReads(process, behaviour.idle);
  machine.build.span = unlisted.at(0)?.span;
  if (unlisted.length > 0) {
    machine.remark(
      'warning',
      `the sensitivity list lacks ${namesOf(unlisted)}; the hardware follows every signal at once, which a simulator will not`,
      'add what is missing, or write `process (all)`',
    );
  }
  return behaviour;
}

/** What a process does before its first wait becomes initial values. */
function runAtTimeZero({ machine, ports }: Network, { process }: Probe): void {
  const { build } = machine;
  const never = (): Node => build.constant(0, 1);
  const run = record(machine, { on: never, wake: never }, () => process.suspension!.start());
  const stores = machine.stores.filter(({ shape }) => bitCount(shape) > 0);
  const definitions = new Map(
    stores.flatMap((store) =>
      [store, ...(store.driver ? [store.driver] : [])].map(({ wire }) => [wire, initialBits(machine, store)] as const),
    ),
  );
  const linker = new Linker(machine, { definitions });
  const results = stores
    .filter((store) => run.changes.has(store.driver ?? store))
    .map((store) => ({ store, bits: finalBits(machine, run, wholeOf(store.driver ?? store)) }));
  const support = supportOf(
    machine,
    results.map(({ bits }) => bits),
  );
  const inputs = ports
    .flatMap(({ port, stores: words }) => (port.direction === 'in' ? words : []))
    .filter(({ wire }) => support.has(wire));
  for (const { store, bits } of results) {
    const value = linker.link(bits);
    if (value.kind !== 'constant')
      invalid(
        `the value of \`${sourceName(store)}\` before the first \`wait\` must be known when compiling`,
        process.span,
      );
    store.initialWritten ||= store !== process.suspension!.step && value !== initialBits(machine, store);
    store.initial = storedLeaf(value, store.shape);
  }
  build.span = process.span;
  if (inputs.length > 0)
    machine.remark(
      'warning',
      `this process reads ${namesOf(inputs.map(wholeOf))} before its first \`wait\`; the hardware starts as if with default values, such as '0'`,
      'start the process with a `wait`',
    );
}

function resolveClocks(
  { machine, ports }: Network,
  probes: readonly Probe[],
  linker: Linker,
): { port?: string; inverted: Set<Probe['process']> } {
  const { build } = machine;
  const inverted = new Set<Probe['process']>();
  let port: string | undefined;
  for (const { process, clock } of probes) {
    if (!clock) continue;
    const source = linker.link(build.bit(build.read(clock.store.wire), clock.low));
    const input = source.kind === 'not' ? source.operands[0] : source;
    if (input.kind !== 'input') {
      const help = ports.some(({ stores }) => stores.includes(clock.store))
        ? 'give the clock a port of its own'
        : 'use the clock port itself, with an enable';
      unsupported(
        `a gated or derived clock, ${namesOf([clock])}, is one of several clocks, which are`,
        clock.span,
        help,
      );
    }
    if (port !== undefined && port !== input.port) refuseSecondClock(`\`${port}\`, \`${input.port}\``, clock.span);
    port = input.port;
    if (input !== source) inverted.add(process);
  }
  return { port, inverted };
}

/** Neighbouring bits that are held alike make one register. */
function joined(pieces: readonly Piece[]): Piece[] {
  const result: Piece[] = [];
  for (const piece of pieces) {
    const last = result.at(-1);
    const [a, b] = [last?.holding, piece.holding];
    const adjoins =
      last?.store === piece.store && last.behaviour === piece.behaviour && last.low + last.width === piece.low;
    if (
      !adjoins ||
      a?.kind !== b.kind ||
      a.level !== b.level ||
      a.clear?.condition !== b.clear?.condition ||
      a.remark?.message !== b.remark?.message
    )
      result.push(piece);
    else {
      const clear = a.clear && { ...a.clear, value: a.clear.value | (b.clear!.value << BigInt(last.width)) };
      result[result.length - 1] = { ...last, width: last.width + piece.width, holding: { ...a, clear } };
    }
  }
  return result;
}

function variableFor(machine: Machine, { store, low, width }: Bits): Variable {
  const owner = store.signal ?? store;
  const name = width === store.wire.width ? store.name : `${store.name}_${low}`;
  const initial = constantOf(machine.build.slice(initialBits(machine, owner), low, width));
  const variable = { name, width, span: store.span, initial, initialWritten: owner.initialWritten };
  machine.build.read(variable);
  return variable;
}

function announce(machine: Machine, { store, holding: { remark } }: Piece, clock: Clock | undefined): void {
  if (remark?.severity === 'error') throw new Failure('input', [remark]);
  if (!clock) {
    const help = 'assign it on every path, or use --timing free';
    invalid(
      `\`${sourceName(store)}\` keeps its value on some paths, and exact timing has no clock to hold it with`,
      remark?.span ?? store.span,
      help,
    );
  }
  machine.build.span = remark?.span;
  if (remark) machine.remark('warning', remark.message, remark.help);
}

function isClock(node: Node, clock: Clock | undefined): boolean {
  return node.kind === 'input' && node.port === clock?.port;
}

function rejectClockAsData({ ports }: Network, hardware: readonly Node[], clock: Clock | undefined): void {
  if (!hardware.some((node) => isClock(node, clock))) return;
  const user = hardware.find(({ operands }) => operands.some((operand) => isClock(operand, clock)));
  const span = user?.span ?? ports.find(({ port }) => port.name === clock!.port)?.port.span;
  unsupported(`using the clock \`${clock!.port}\` as data is`, span, 'use it only for its edges');
}

/** Without those that read the clock, which has no value between its edges. */
function withoutClock(machine: Machine, checks: readonly Check[], clock: Clock | undefined): Check[] {
  const clocked = new Set<Node>();
  for (const node of postOrder(
    checks.map(({ holds }) => holds),
    (next) => sourcesOf(machine, next),
  )) {
    if (isClock(node, clock) || node.operands.some((operand) => clocked.has(operand))) clocked.add(node);
  }
  return checks.filter(({ holds }) => !clocked.has(holds));
}
