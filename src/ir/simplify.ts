import { mask } from '../support/bits.ts';
import type { Builder } from './builder.ts';
import { constantOf, isSigned, type Node } from './node.ts';
import { simplifyConcat, simplifyExtend, simplifySlice } from './wiring.ts';

const COMMUTATIVE = new Set(['add', 'mul', 'and', 'or', 'xor', 'eq']);

/** A simpler node of the same value, by identities that look no deeper than the operands and can never lose. */
export function simplify(build: Builder, node: Node): Node | undefined {
  const { operands } = node;
  const [a, b, c] = operands;
  if (COMMUTATIVE.has(node.kind) && rank(a) > rank(b)) return build.make(node, node.width, c ? [b, a, c] : [b, a]);
  switch (node.kind) {
    case 'add':
      if (c) return constantOf(c) === 0n ? build.add(a, b) : undefined;
      return constantOf(b) === 0n ? a : undefined;
    case 'sub':
      if (a === b) return build.constant(0, node.width);
      return constantOf(b) === 0n ? a : undefined;
    case 'mul':
      return constantOf(b) === 0n ? build.constant(0, node.width) : undefined;
    case 'and':
    case 'or':
    case 'xor':
      return simplifyBitwise(build, node.kind, a, b);
    case 'not':
      return a.kind === 'not' ? a.operands[0] : undefined;
    case 'eq':
      if (a === b) return build.ones(1);
      return a.width === 1 ? build.not(build.xor(a, b)) : undefined;
    case 'lt':
      return simplifyLessThan(build, a, b, node.signed);
    case 'shl':
    case 'shr':
      return b.kind === 'constant' ? shiftByConstant(build, node, b.value) : undefined;
    case 'select':
      return simplifySelect(build, a, b, c);
    case 'pick':
      return simplifyPick(build, a, operands.slice(1));
    case 'concat':
      return simplifyConcat(build, operands);
    case 'slice':
      return simplifySlice(build, a, node.low, node.width);
    case 'extend':
      return simplifyExtend(build, a, node.width, node.signed);
    default:
      return undefined;
  }
}

/** The order of commutative operands: older nodes first, constants last. */
function rank(node: Node): number {
  return node.kind === 'constant' ? Infinity : node.id;
}

function simplifyBitwise(build: Builder, kind: 'and' | 'or' | 'xor', a: Node, b: Node): Node | undefined {
  if (a === b) return kind === 'xor' ? build.constant(0, a.width) : a;
  if (b.kind === 'not' && b.operands[0] === a) return build.constant(kind === 'and' ? 0 : -1, a.width);
  if (b.kind === 'xor' && kind === 'xor' && b.operands.includes(a)) return b.operands[b.operands[0] === a ? 1 : 0];
  if ((b.kind === 'and' || b.kind === 'or') && kind !== 'xor' && b.operands.includes(a)) return b.kind === kind ? b : a;
  if (constantOf(b) === 0n) return kind === 'and' ? b : a;
  if (constantOf(b) !== mask(a.width)) return undefined;
  if (kind === 'xor') return build.not(a);
  return kind === 'and' ? a : b;
}

function simplifyLessThan(build: Builder, a: Node, b: Node, signed: boolean): Node | undefined {
  const least = signed ? 1n << BigInt(a.width - 1) : 0n;
  if (a === b || constantOf(b) === least || constantOf(a) === (least ^ mask(a.width))) return build.constant(0, 1);
  if (a.width === 1) return signed ? build.and(a, build.not(b)) : build.and(build.not(a), b);
  return signed && constantOf(b) === 0n ? build.bit(a, a.width - 1) : undefined;
}

function shiftByConstant(build: Builder, node: Node, amount: bigint): Node {
  const { width } = node;
  const [value] = node.operands;
  const places = Math.min(Number(amount), isSigned(node) ? width - 1 : width);
  if (places === 0) return value;
  if (places === width) return build.constant(0, width);
  if (node.kind === 'shl') return build.concat([build.slice(value, 0, width - places), build.constant(0, places)]);
  return build.resize(build.slice(value, places, width - places), width, isSigned(node));
}

function simplifySelect(build: Builder, condition: Node, ifTrue: Node, ifFalse: Node): Node | undefined {
  if (condition.kind === 'constant') return condition.value ? ifTrue : ifFalse;
  if (ifTrue === ifFalse) return ifTrue;
  if (condition.kind === 'not') return build.select(condition.operands[0], ifFalse, ifTrue);
  const decided = (arm: Node): boolean => arm.kind === 'select' && arm.operands[0] === condition;
  if (decided(ifTrue)) return build.select(condition, ifTrue.operands[1], ifFalse);
  if (decided(ifFalse)) return build.select(condition, ifTrue, ifFalse.operands[2]);
  if (ifTrue.width > 1) return undefined;
  if (constantOf(ifTrue) === 1n || ifTrue === condition) return build.or(condition, ifFalse);
  if (constantOf(ifFalse) === 0n || ifFalse === condition) return build.and(condition, ifTrue);
  if (constantOf(ifTrue) === 0n) return build.and(build.not(condition), ifFalse);
  if (constantOf(ifFalse) === 1n) return build.or(build.not(condition), ifTrue);
  return undefined;
}

function simplifyPick(build: Builder, index: Node, cases: readonly Node[]): Node | undefined {
  if (index.kind === 'constant') return cases[Math.min(Number(index.value), cases.length - 1)];
  let count = Math.min(cases.length, 2 ** index.width);
  while (count > 1 && cases[count - 1] === cases[count - 2]) count--;
  if (count === 1) return cases[0];
  if (count === 2) return build.select(build.eq(index, build.constant(0, index.width)), cases[0], cases[1]);
  return count < cases.length ? build.pick(index, cases.slice(0, count)) : undefined;
}
