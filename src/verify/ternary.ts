import { evaluate } from '../ir/meaning.ts';
import type { Node } from '../ir/node.ts';
import { mask } from '../support/bits.ts';

/** Bits that are 0, 1 or unknown. An unknown bit is 0 in `value`. */
export interface Ternary {
  readonly value: bigint;
  readonly unknown: bigint;
}

export function known(value: bigint): Ternary {
  return { value, unknown: 0n };
}

export function allUnknown(width: number): Ternary {
  return { value: 0n, unknown: mask(width) };
}

export function same(a: Ternary, b: Ternary): boolean {
  return a.value === b.value && a.unknown === b.unknown;
}

/** Whether `actual` has every bit that `expected` knows. */
export function satisfies(actual: Ternary, expected: Ternary): boolean {
  return (((actual.value ^ expected.value) | actual.unknown) & ~expected.unknown) === 0n;
}

/** One character a bit, most significant first. */
export function binaryDigits({ value, unknown }: Ternary, width: number, unknownDigit = 'x'): string {
  const digits = value.toString(2).padStart(width, '0');
  if (unknown === 0n) return digits;
  const unknowns = unknown.toString(2).padStart(width, '0');
  return Array.from(digits, (digit, index) => (unknowns[index] === '1' ? unknownDigit : digit)).join('');
}

/**
 * An operation on operands that may have unknown bits. Like a Verilog simulator, it follows them through wiring,
 * bitwise logic and choices, and gives up on the whole of any arithmetic.
 */
export function evaluateTernary(node: Node, operands: readonly Ternary[]): Ternary {
  const values = operands.map(({ value }) => value);
  if (operands.every(({ unknown }) => unknown === 0n)) return known(evaluate(node, values));
  const [a, b] = operands;
  const moved = (unknowns: bigint[]): Ternary => ({ value: evaluate(node, values), unknown: evaluate(node, unknowns) });
  switch (node.kind) {
    case 'and':
      return between(a.value & b.value, atMost(a) & atMost(b));
    case 'or':
      return between(a.value | b.value, atMost(a) | atMost(b));
    case 'xor':
    case 'not': {
      const unknown = a.unknown | (b?.unknown ?? 0n);
      return { value: evaluate(node, values) & ~unknown, unknown };
    }
    case 'mux':
      return between(evaluate(node, values), evaluate(node, operands.map(atMost)));
    case 'concat':
    case 'slice':
    case 'extend':
      return moved(operands.map(({ unknown }) => unknown));
    case 'shl':
    case 'shr':
      return b.unknown ? allUnknown(node.width) : moved([a.unknown, b.value]);
    case 'select':
    case 'pick':
      return a.unknown ? allUnknown(node.width) : moved([a.value, ...operands.slice(1).map(({ unknown }) => unknown)]);
    case 'eq':
      return (a.value ^ b.value) & ~(a.unknown | b.unknown) ? known(0n) : allUnknown(1);
    default:
      return allUnknown(node.width);
  }
}

function atMost({ value, unknown }: Ternary): bigint {
  return value | unknown;
}

function between(least: bigint, greatest: bigint): Ternary {
  return { value: least, unknown: least ^ greatest };
}
