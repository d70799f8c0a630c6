/**
 * What hardware holds each written bit of a clocked design, judged by when it is written: at a clock edge, between
 * edges, or both.
 */
import type { Node } from '../../../ir/node.ts';
import type { Diagnostic } from '../../../support/diagnostic.ts';
import { sourceName, type Access, type Bits } from '../execute/cell.ts';
import type { Machine } from '../execute/machine.ts';
import { refusalOf, unsupported } from '../semantics/problems.ts';
import {
  countsRuns,
  isAlwaysWritten,
  lastingWrites,
  readBeforeWrite,
  remembers,
  whenWritten,
  writesOf,
} from './accesses.ts';
import type { Behaviour } from './behaviour.ts';
import type { Linker } from './link.ts';
import { bitsFrom } from './process.ts';

/** Bits that one process writes, all in the same statements. */
export interface Piece extends Bits {
  readonly behaviour: Behaviour;
}

export interface Holding {
  /** A multiplexer after the register shows at once what is written between edges: a latch, or an asynchronous load. */
  readonly bypassed: boolean;
  /** The index in `edges` of the run that gives the next value; by default, the idle run does. */
  readonly level?: number;
  readonly clear?: { readonly condition: Node; readonly value: bigint };
  /** To be said if the register turns out to be needed. */
  readonly remark?: Diagnostic;
}

/** Whether a piece follows its inputs and needs no register. That can be told before anything is linked. */
export function isCombinational(machine: Machine, piece: Piece): boolean {
  const { idle, edges } = piece.behaviour;
  const between = writesOf(idle, piece);
  if (piece.store.role === 'variable') {
    return between.length > 0 && ![idle, ...edges].some((run) => remembers(machine, run, piece));
  }
  if (between.length === 0 || !isAlwaysWritten(machine, idle, piece)) return false;
  const statements = new Set(between.map(({ span }) => span));
  const clocked = edges.flatMap((run) => writesOf(run, piece)).find(({ span }) => !statements.has(span));
  if (!clocked) return true;
  const what = `assigning ${sourceName(piece.store)} both at the clock edge and whatever the clock does is`;
  return unsupported(what, clocked.span, 'move the other assignment into the clocked `if`');
}

/** For a piece that is not combinational. `wires` shows which values are constants that come through other signals. */
export function holdingOf(machine: Machine, piece: Piece, wires: Linker): Holding {
  const { idle, edges } = piece.behaviour;
  const steps = piece.store === piece.behaviour.process.suspension?.step;
  const clocked = edges.map((run) => onlyAtEdge(writesOf(run, piece), writesOf(idle, piece)));
  if (clocked.length > 0 && clocked.every((writes) => writes.length > 0)) {
    const [what, help] = steps
      ? ['waiting for both edges of the clock in one process is', 'use one process for each edge']
      : [`assigning ${sourceName(piece.store)} on both edges of the clock is`, 'use one register for each edge'];
    return { bypassed: false, remark: refusalOf(what, help, clocked[0][0].span) };
  }
  const found = clocked.findIndex((writes) => writes.length > 0);
  const level = found < 0 ? undefined : found;
  const between = lastingWrites(machine, idle, piece);
  if (between.length === 0) return { bypassed: false, level, remark: earlyRead(piece, level) };

  const condition = whenWritten(machine, idle, piece);
  const [value, other] = new Set(between.map((write) => wires.link(bitsFrom(machine, write.written!, write, piece))));
  const always = machine.logic.alwaysHolds(condition);
  if (edges.length > 0 && !always && !other && value.kind === 'constant') {
    const remark = overriddenClear(machine, piece, level, condition) ?? earlyRead(piece, level);
    return { bypassed: false, level, clear: { condition, value: value.value }, remark };
  }
  const counts = piece.store.role === 'variable' && (always || steps || countsRuns(machine, idle, piece));
  return { bypassed: true, level, remark: (counts ? runCounter : level === undefined ? latch : load)(between.at(-1)!) };
}

function onlyAtEdge(atEdge: readonly Access[], between: readonly Access[]): Access[] {
  return atEdge.filter(
    (write) => !write.keeps && !between.some(({ span, when }) => span === write.span && when === write.when),
  );
}

const BYPASS =
  'the hardware is a register that takes the value at each clock edge, and a multiplexer that shows it at once';

function latch({ store, span }: Access): Diagnostic {
  const message = `${sourceName(store)} is not assigned on every path, which makes a latch; ${BYPASS}`;
  return { severity: 'warning', message, span, help: 'assign it a default at the top of the process' };
}

function load({ store, span }: Access): Diagnostic {
  const message = `${sourceName(store)} is loaded between clock edges, and not with one constant; ${BYPASS}`;
  return { severity: 'warning', message, span, help: 'load it at the clock edge, or make the value a constant' };
}

function runCounter({ store, span }: Access): Diagnostic {
  const message = `${sourceName(store)} keeps its value from one run of the process to the next, and no clock says when those are`;
  const help =
    'assign it before reading it, or only at a clock edge; a source with no clock at all takes --timing free';
  return { severity: 'error', message, span, help };
}

/** In `q <= v; if rising_edge(clk) then v := d; end if;`, a simulator shows the new value only at the next event. */
function earlyRead(piece: Piece, level: number | undefined): Diagnostic | undefined {
  const { idle, edges } = piece.behaviour;
  const read = level === undefined || idle.changes.size === 0 ? undefined : readBeforeWrite(edges[level], piece, idle);
  const message =
    `${sourceName(piece.store)} is read before the clock edge assigns it; ` +
    `the hardware shows the new value at once, and a simulator half a cycle later`;
  return read && { severity: 'warning', message, span: read.span, help: 'read it after the clocked `if`' };
}

function overriddenClear(
  machine: Machine,
  piece: Piece,
  level: number | undefined,
  condition: Node,
): Diagnostic | undefined {
  if (level === undefined) return undefined;
  const { idle, edges } = piece.behaviour;
  const { build, logic } = machine;
  const resets = new Set(writesOf(idle, piece).map(({ span }) => span));
  const writes = writesOf(edges[level], piece);
  const later = writes.slice(writes.findLastIndex(({ span }) => resets.has(span)) + 1);
  if (!logic.canHold(build.and(condition, logic.any(later.map(({ when }) => when))))) return undefined;
  const message = `a clock edge assigns ${sourceName(piece.store)} even during its asynchronous reset; in the hardware, the reset wins`;
  return {
    severity: 'warning',
    message,
    span: later[0].span,
    help: 'test the reset first, and the edge in an `elsif`',
  };
}
