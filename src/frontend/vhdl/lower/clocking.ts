/**
 * Which signal, if any, clocks a process. No pattern is matched: the process is executed, and what it asks about
 * events shows its clock, however the edge is spelled and wherever it stands.
 */
import type { Node } from '../../../ir/node.ts';
import type { Span } from '../../../support/source.ts';
import { covers, namesOf, sourceName, type Bits } from '../execute/cell.ts';
import { isBitType } from '../semantics/predefined-types.ts';
import { unsupported } from '../semantics/problems.ts';
import { countsRuns, isListed, signalReads, writtenPieces } from './accesses.ts';
import type { Network } from './elaborate.ts';
import type { Linker } from './link.ts';
import { inputStores } from './ports.ts';
import { executeProcess, record, type Process, type Run } from './process.ts';
import { RESET_NAME } from './reset.ts';

export interface ProcessClock extends Bits {
  readonly span?: Span;
  /** The process tests for an event on it, and not only for its level. */
  readonly explicit: boolean;
}

/** A process, and what a run with no clock edge shows about it. */
export interface Probe {
  readonly process: Process;
  readonly run: Run;
  readonly clock?: ProcessClock;
  /** It asks for an event on something that cannot be a clock. */
  readonly dataEvent?: Span;
  /** What each of its waits is sensitive to. */
  readonly waits: readonly { readonly sensitivity: readonly Bits[]; readonly span?: Span }[];
}

const CLOCK_NAME = /clk|clock|(\b|_)(ck|cp|phi)(\b|_|\d)/i;

function isWire({ store: { shape }, width }: Bits): boolean {
  return width === 1 && (shape.kind === 'array' || isBitType(shape.type));
}

export function probe(given: Process): Probe {
  const { machine } = given.frame;
  const { build } = machine;
  const edges: ProcessClock[] = [];
  const waits: Probe['waits'][number][] = [];
  let dataEvent: Span | undefined;
  const on = (bits: Bits): Node => {
    if (isWire(bits)) {
      edges.push({ ...bits, span: build.span, explicit: true });
      return build.constant(0, 1);
    }
    rejectManyValuedClock(bits, build.span);
    dataEvent ??= build.span;
    return build.read({ name: 'event', width: 1 });
  };
  const wake = (sensitivity: readonly Bits[]): Node => {
    waits.push({ sensitivity, span: build.span });
    return build.ones(1);
  };
  given.suspension?.explore();
  let named: Bits[] = [];
  const run = record(machine, { on, wake }, () => {
    named = machine.signalsNamedBy(() => executeProcess(given, machine.settings.timing === 'free'));
  });
  const process = given.implied ? sensitiveToNamed(given, run, named) : given;
  const second = edges.find((edge) => !covers(edge, edges[0]));
  if (second) refuseSecondClock(namesOf([edges[0], second]), second.span);
  if (edges.length > 0) return { process, run, clock: edges[0], dataEvent, waits };
  const level = process.suspension ? awaitedClock(process, run, waits) : listedClock(process, run);
  return { process, run, clock: level && { ...level, span: process.span, explicit: false }, dataEvent, waits };
}

/** It differs from `all` only if a subprogram reads a signal that it was not given. */
function sensitiveToNamed(process: Process, run: Run, named: readonly Bits[]): Process {
  const listed = { ...process, sensitivity: named };
  return signalReads(run).every((read) => !read.inCall || isListed(listed, read)) ? process : listed;
}

function rejectManyValuedClock({ store }: Bits, span?: Span): void {
  const { type } = store.shape;
  if (type.kind !== 'enumeration' || !type.literals.includes("'1'")) return;
  unsupported(`a clock of the many-valued type \`${type.name}\` is`, span, 'make it a `bit` or a `std_logic`');
}

export function refuseSecondClock(names: string, span?: Span): never {
  const help = 'compile each clock domain by itself, or use one clock with enables';
  return unsupported(`several clocks (${names}) are`, span, help);
}

function isNamedAsClock(bits: Bits): boolean {
  return isWire(bits) && CLOCK_NAME.test(sourceName(bits.store));
}

function isTested(run: Run, clock: Bits): boolean {
  return signalReads(run).some((read) => covers(read, clock));
}

/** In `wait until s = '1'`, only the name tells a clock from data, unless exact timing leaves no choice. */
function awaitedClock({ frame: { machine } }: Process, run: Run, waits: Probe['waits']): Bits | undefined {
  const awaited = waits.flatMap(({ sensitivity }) => sensitivity);
  const named = awaited.find((bits) => isNamedAsClock(bits) && isTested(run, bits));
  if (named || awaited.length === 0) return named;
  const [only] = awaited;
  if (!awaited.every((bits) => isWire(bits) && covers(bits, only)) || !isTested(run, only)) return undefined;
  if (machine.settings.timing === 'exact') return only;
  machine.build.span = waits[0].span;
  machine.remark('note', `${namesOf([only])} is taken as data`, 'if it is the clock, wait for its `rising_edge`');
  return undefined;
}

/** `process (clk)` with `if clk = '1'`, which takes its data, or steps its variables, only when the clock changes. */
function listedClock(process: Process, run: Run): Bits | undefined {
  const { sensitivity, span } = process;
  const { machine } = process.frame;
  if (sensitivity === 'all') return undefined;
  const clock = sensitivity.find((bits) => isNamedAsClock(bits) && isTested(run, bits));
  if (!clock) return undefined;
  const others = sensitivity.filter((bits) => !covers(clock, bits));
  const steps =
    others.every(({ store }) => RESET_NAME.test(sourceName(store))) &&
    writtenPieces([run]).some((piece) => piece.store.role === 'variable' && countsRuns(machine, run, piece));
  if (!steps && signalReads(run).every((read) => isListed(process, read))) return undefined;
  if (others.length > 0) {
    const message =
      `this tests only the level of ${namesOf([clock])}, so a simulator takes a change of ${namesOf(others)} ` +
      `at that level for another edge; the hardware does not`;
    machine.warn(span, message, 'test the edge, with `rising_edge` or `falling_edge`');
  }
  return clock;
}

export interface ClockSource {
  readonly port: string;
  /** The processes whose own clock is the port's inverse. */
  readonly inverted: ReadonlySet<Process>;
}

/** Traces every process's clock back through the wires to the one port. */
export function traceClock(
  { machine, ports }: Network,
  probes: readonly Probe[],
  wires: Linker,
): ClockSource | undefined {
  const { build } = machine;
  const traced = probes.flatMap(({ process, clock }) => {
    if (!clock) return [];
    const source = wires.link(build.bit(build.read(clock.store.wire), clock.low));
    const input = source.kind === 'not' ? source.operands[0] : source;
    if (input.kind === 'input') return [{ process, clock, port: input.port, inverted: input !== source }];
    if (inputStores(ports).has(clock.store)) {
      unsupported('a clock that is part of a wider port is', clock.span, 'give it a port of its own');
    }
    const help = 'it would be a second clock: use the clock port itself, with an enable';
    return unsupported(`a gated or derived clock, ${namesOf([clock])}, is`, clock.span, help);
  });
  if (traced.length === 0) return undefined;
  const { port } = traced[0];
  const second = traced.find((other) => other.port !== port);
  if (second) refuseSecondClock(`\`${port}\`, \`${second.port}\``, second.clock.span);
  return { port, inverted: new Set(traced.filter(({ inverted }) => inverted).map(({ process }) => process)) };
}
