import { mask } from '../support/bits.ts';
import { isSigned, type Node } from './node.ts';

/**
 * The one meaning of each operation. Operands and result are unsigned images of their bits.
 *
 * Every operation is total, since hardware also computes the branch that is not taken. Division truncates toward
 * zero. By zero it gives what a restoring divider on the magnitudes gives: the remainder is the dividend, and the
 * quotient is all ones, negated if the dividend is negative.
 */
export function evaluate(node: Node, values: readonly bigint[]): bigint {
  return BigInt.asUintN(node.width, exactResult(node, values));
}

function exactResult(node: Node, values: readonly bigint[]): bigint {
  const number = (index: number): bigint =>
    isSigned(node) ? BigInt.asIntN(node.operands[index].width, values[index]) : values[index];
  const [a, b] = values;
  switch (node.kind) {
    case 'constant':
      return node.value;
    case 'add':
      return a + b + (values[2] ?? 0n);
    case 'sub':
      return a - b;
    case 'mul':
      return number(0) * number(1);
    case 'div':
      if (b === 0n) return number(0) < 0n ? 1n : -1n;
      return number(0) / number(1);
    case 'rem':
      return b === 0n ? a : number(0) % number(1);
    case 'and':
      return a & b;
    case 'or':
      return a | b;
    case 'xor':
      return a ^ b;
    case 'not':
      return a ^ mask(node.width);
    case 'eq':
      return BigInt(a === b);
    case 'lt':
      return BigInt(number(0) < number(1));
    case 'shl':
      return b < node.width ? a << b : 0n;
    case 'shr':
      return number(0) >> (b < node.width ? b : BigInt(node.width));
    case 'select':
      return a ? b : values[2];
    case 'pick':
      return values[a < values.length - 1 ? Number(a) + 1 : values.length - 1];
    case 'mux':
      return values.reduce((all, value, index) => (index % 2 && values[index - 1] ? all | value : all), 0n);
    case 'concat':
      return values.reduce((high, part, index) => (high << BigInt(node.operands[index].width)) | part, 0n);
    case 'slice':
      return a >> BigInt(node.low);
    case 'extend':
      return number(0);
    case 'input':
    case 'read':
    case 'opaque':
      throw new Error(`a node of kind ${node.kind} has no meaning of its own`);
  }
}
