import type { Node } from '../../../ir/node.ts';
import type { Diagnostic } from '../../../support/diagnostic.ts';
import type { Access, Bits } from '../execute/cell.ts';
import type { Machine } from '../execute/machine.ts';
import { refusalOf } from '../semantics/problems.ts';
import {
  bitsFrom,
  isAlwaysWritten,
  lastingWrites,
  sourceName,
  staleness,
  whenWritten,
  writesOf,
  type Process,
  type Run,
} from './process.ts';

// What hardware holds each written bit of a clocked design, judged by when it is written: at a clock edge, between
// edges, or both.

/** A process as a circuit. An unclocked one has no edges. */
export interface Behaviour {
  readonly process: Process;
  readonly idle: Run;
  /** By the level that the edge leaves the process's clock at. */
  readonly edges: readonly Run[];
}

export interface Holding {
  /**
   * `wire` follows its inputs. `register` changes at an edge, or by its clear. `bypassed` is a register behind a
   * multiplexer that shows at once what is written between edges: a latch, or an asynchronous load.
   */
  readonly kind: 'wire' | 'register' | 'bypassed';
  /** The index in `edges` of the run that gives the next value; by default, the idle run does. */
  readonly level?: number;
  readonly clear?: { readonly condition: Node; readonly value: bigint };
  /** To be said if the hardware turns out to be needed. */
  readonly remark?: Diagnostic;
}

/** Whether it needs no storage, which can be told before anything is linked. */
export function isWire(machine: Machine, { idle, edges }: Behaviour, piece: Bits): boolean {
  if (piece.store.role === 'driver') return isAlwaysWritten(machine, idle, piece);
  return (
    writesOf(idle, piece).length > 0 &&
    [idle, ...edges].every((run) => !machine.logic.canHold(staleness(machine, run, piece).read))
  );
}

/** `link` shows which written values are constants that come through other signals. */
export function holdingOf(
  machine: Machine,
  behaviour: Behaviour,
  piece: Bits,
  wire: boolean,
  link: (node: Node) => Node,
): Holding {
  const { idle, edges, process } = behaviour;
  const name = `\`${sourceName(piece.store)}\``;
  const between = writesOf(idle, piece);
  const atEdges = edges.map((run) => writesOf(run, piece));
  const refusal = (what: string, help: string, at: Access): Diagnostic => refusalOf(what, help, at.span);
  if (wire) {
    const clocked =
      piece.store.role === 'driver'
        ? atEdges.flat().find((write) => !between.some(({ span }) => span === write.span))
        : undefined;
    return {
      kind: 'wire',
      remark:
        clocked &&
        refusal(
          `assigning ${name} both at the clock edge and whatever the clock does is`,
          'move the other assignment into the clocked `if`',
          clocked,
        ),
    };
  }

  const levels = [...atEdges.keys()].filter((level) =>
    atEdges[level].some(
      (write) => !write.keeps && !between.some(({ span, when }) => span === write.span && when === write.when),
    ),
  );
  if (levels.length > 1) {
    return {
      kind: 'register',
      level: 1,
      remark: refusal(
        `assigning ${name} on both edges of the clock is`,
        'use one register for each edge',
        atEdges[0][0],
      ),
    };
  }
  const level = levels.at(0);
  const lasting = lastingWrites(machine, idle, piece);
  if (lasting.length === 0) return { kind: 'register', level };
  const condition = whenWritten(machine, idle, piece);
  const values = new Set(lasting.map((write) => link(bitsFrom(machine, write.written!, write, piece))));
  const [value] = values;
  const always = machine.logic.alwaysHolds(condition);
  if (edges.length > 0 && !always && values.size === 1 && value.kind === 'constant') {
    return { kind: 'register', level, clear: { condition, value: value.value } };
  }
  const counts =
    always ||
    piece.store === process.suspension?.step ||
    machine.logic.canHold(staleness(machine, idle, piece).overwritten);
  if (piece.store.role === 'variable' && counts) {
    const message = `${name} keeps its value from one run of the process to the next, and no clock says when those are`;
    return {
      kind: 'register',
      level,
      remark: {
        severity: 'error',
        message,
        span: between[0].span,
        help: 'assign it before reading it, or only at a clock edge; a source with no clock at all takes --timing free',
      },
    };
  }
  const cause =
    level === undefined
      ? `${name} is not assigned on every path, which makes a latch`
      : `${name} is loaded between clock edges with no one constant`;
  const message = `${cause}; the hardware is a register that takes the value at each clock edge, and a multiplexer that shows it at once`;
  const help =
    level === undefined
      ? 'assign it a default at the top of the process'
      : 'load it at the clock edge, or make the value a constant';
  return { kind: 'bypassed', level, remark: { severity: 'warning', message, span: between[0].span, help } };
}
