import type { Node } from '../../../ir/node.ts';
import { minBy } from '../../../support/collections.ts';
import type { Span } from '../../../support/source.ts';
import { covers, type Bits } from '../execute/cell.ts';
import type { Events } from '../execute/machine.ts';
import { unsupported } from '../semantics/problems.ts';
import { isBitType } from '../semantics/predefined-types.ts';
import { bit, vector } from '../values/value.ts';
import { splice } from '../values/word.ts';
import {
  executeProcess,
  isListed,
  namesOf,
  record,
  signalReads,
  sourceName,
  type Process,
  type Run,
} from './process.ts';

// Which signal, if any, clocks a process. No pattern is matched: the process is executed, and what it asks about
// events shows its clock, however the edge is spelled and wherever it stands.

/** A process, and what a run with no clock edge shows about it. */
export interface Probe {
  readonly process: Process;
  readonly run: Run;
  readonly clock?: Bits & { readonly span?: Span; readonly explicit: boolean };
  /** It asks for an event on something that cannot be a clock. */
  readonly dataEvent?: Span;
  /** What each of its waits is sensitive to. */
  readonly waits: readonly (readonly Bits[])[];
}

const CLOCK_NAME = /clk|clock|(^|_)(ck|cp|phi\d?)(_|\d|$)/i;

function isWire({ store: { shape }, width }: Bits): boolean {
  return width === 1 && (shape.kind === 'array' || isBitType(shape.type));
}

/** With `eager`, any lone wire that a process waits for is its clock, whatever its name. */
export function probe(process: Process, eager: boolean): Probe {
  const { machine } = process.frame;
  const { build } = machine;
  const edges: (Bits & { span?: Span })[] = [];
  const waits: (readonly Bits[])[] = [];
  let dataEvent: Span | undefined;
  const on = (bits: Bits): Node => {
    const { type } = bits.store.shape;
    if (!isWire(bits) && type.kind === 'enumeration' && type.literals.includes("'1'")) {
      unsupported(
        `a clock of the many-valued type \`${type.name}\` is`,
        build.span,
        'make the clock a `bit` or a `std_logic`',
      );
    }
    if (isWire(bits)) edges.push({ ...bits, span: build.span });
    else dataEvent ??= build.span;
    return isWire(bits) ? build.constant(0, 1) : build.read({ name: 'event', width: 1 });
  };
  const wake = (sensitivity: readonly Bits[]): Node => (waits.push(sensitivity), build.ones(1));
  process.suspension?.explore();
  const run = record(machine, { on, wake }, () => executeProcess(process, machine.settings.timing === 'free'));
  const second = edges.find((edge) => !covers(edge, edges[0]));
  if (second) refuseSecondClock(namesOf([edges[0], second]), second.span);
  const implied = edges.length === 0 ? impliedClock(process, run, waits, eager) : undefined;
  const clock = implied
    ? { ...implied, span: process.span, explicit: false }
    : edges.at(0) && { ...edges[0], explicit: true };
  return { process, run, clock, dataEvent, waits };
}

export function refuseSecondClock(names: string, span?: Span): never {
  return unsupported(
    `several clocks (${names}) are`,
    span,
    'compile each clock domain by itself, or use one clock with enables',
  );
}

/** `wait until clk = '1'`, or `process (clk)` with `if clk = '1'`. Only its name tells such a clock from data. */
function impliedClock(process: Process, run: Run, waits: Probe['waits'], eager: boolean): Bits | undefined {
  const named = (bits: Bits): boolean => isWire(bits) && CLOCK_NAME.test(sourceName(bits.store));
  const reads = signalReads(run);
  if (process.suspension) {
    const lone = eager
      ? waits.find((bits) => bits.every((other) => isWire(other) && covers(other, bits[0])))?.[0]
      : undefined;
    return [...waits.flat().filter(named), ...(lone ? [lone] : [])].find((clock) =>
      reads.some((read) => covers(read, clock)),
    );
  }
  if (process.sensitivity === 'all' || reads.every((read) => isListed(process, read))) return undefined;
  return process.sensitivity.find((clock) => named(clock) && reads.some((read) => covers(read, clock)));
}

/** A clocked process between edges, and at the edges that leave its clock low and high. */
export function clockedRuns({ process, run, clock }: Probe): { idle: Run; edges: [Run, Run] } {
  const { machine } = process.frame;
  const { build, flow } = machine;
  const { store, low, explicit } = clock!;
  const at = (level: number): Run => {
    const node = build.constant(level, 1);
    const events: Events = { on: (bits) => build.constant(Number(covers(bits, clock!)), 1), wake: () => build.ones(1) };
    return record(machine, events, () => {
      const old = store.value!;
      flow.set(
        store,
        old.kind === 'vector'
          ? vector(splice(build, old, store.wire.width - 1 - low, { node }), old.bounds)
          : bit(node),
      );
      executeProcess(process);
    });
  };
  const edges: [Run, Run] = [at(0), at(1)];
  if (process.suspension) {
    // Between edges, a wait looks at its condition only if something else can wake it, such as a reset.
    const wake = (sensitivity: readonly Bits[]): Node =>
      build.constant(Number(explicit && sensitivity.some((bits) => !covers(clock!, bits))), 1);
    return { idle: record(machine, { on: () => build.constant(0, 1), wake }, () => executeProcess(process)), edges };
  }
  if (explicit) return { idle: run, edges };
  return {
    idle: minBy(
      edges,
      (edge) => signalReads(edge).filter((read) => !isListed(process, read)).length * 2 ** 20 + edge.changes.size,
    )!,
    edges,
  };
}
