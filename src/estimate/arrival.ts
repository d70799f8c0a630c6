import type { Node } from '../ir/node.ts';
import { signalPiecesOf } from '../ir/pieces.ts';

/**
 * When a word settles. The low bits of a ripple-carry sum are ready long before the high ones, so two such adders in
 * a row take little longer than one. Bit i is ready by `firstNs + i * nsPerBit`, and all bits by `lastNs`.
 */
export interface Arrival {
  readonly firstNs: number;
  readonly lastNs: number;
}

export const AT_ONCE: Arrival = { firstNs: 0, lastNs: 0 };

/** How a module delays a word. */
export interface Delay {
  /** A carry chain with a sum; one with only its carry out; bits that do not meet; or logic that waits for all bits. */
  readonly flow: 'ripple' | 'compare' | 'bitwise' | 'whole';
  /** When all inputs arrive at once. */
  readonly totalNs: number;
  /** In a carry chain, the way through a single bit. */
  readonly sumBitNs: number;
}

export function wholeDelay(totalNs: number): Delay {
  return { flow: 'whole', totalNs, sumBitNs: totalNs };
}

export function later(a: Arrival, b: Arrival): Arrival {
  return { firstNs: Math.max(a.firstNs, b.firstNs), lastNs: Math.max(a.lastNs, b.lastNs) };
}

/** A word as seen by a module whose bit 0 is the word's bit `bits`. Infinity stands for a control input. */
export function shiftedDown(arrival: Arrival, bits: number, nsPerBit: number): Arrival {
  if (bits === 0) return arrival;
  const firstNs = bits === Infinity ? arrival.lastNs : Math.min(arrival.lastNs, arrival.firstNs + bits * nsPerBit);
  return { firstNs, lastNs: arrival.lastNs };
}

export function through({ firstNs, lastNs }: Arrival, { flow, totalNs, sumBitNs }: Delay): Arrival {
  if (flow === 'whole') return { firstNs: lastNs + totalNs, lastNs: lastNs + totalNs };
  if (flow === 'bitwise') return { firstNs: firstNs + totalNs, lastNs: lastNs + totalNs };
  const settledNs = Math.max(firstNs + totalNs, lastNs + sumBitNs);
  return { firstNs: flow === 'ripple' ? firstNs + sumBitNs : settledNs, lastNs: settledNs };
}

/** The same module behind bitwise logic, such as its operand multiplexers. */
export function behind(delay: Delay, extraNs: number): Delay {
  return { flow: delay.flow, totalNs: delay.totalNs + extraNs, sumBitNs: delay.sumBitNs + extraNs };
}

/** How far above a module's bit 0 an operand starts in each node that it takes bits of; Infinity for a control input. */
export function operandShifts(node: Node): Map<Node, number> {
  const shifts = new Map<Node, number>();
  node.operands.forEach((operand, index) => {
    for (const { base, low, at } of signalPiecesOf(operand)) {
      const shift = isControlOperand(node, index) ? Infinity : low - at;
      shifts.set(base, Math.max(shift, shifts.get(base) ?? 0));
    }
  });
  return shifts;
}

function isControlOperand(node: Node, index: number): boolean {
  return node.kind === 'mux' ? index % 2 === 0 : node.kind === 'select' && index === 0;
}
