import type { Node, Operation } from '../../ir/node.ts';

export const UNIT_CLASSES = ['alu', 'mul', 'div', 'shift'] as const;
export type UnitClass = (typeof UNIT_CLASSES)[number];

const CLASS_OF: Partial<Record<Node['kind'], UnitClass>> = {
  add: 'alu',
  sub: 'alu',
  lt: 'alu',
  mul: 'mul',
  div: 'div',
  rem: 'div',
  shl: 'shift',
  shr: 'shift',
};

/** None for bitwise logic, equality, selections and tables, which are always cheaper than the multiplexers to share them. */
export function unitClassOf(node: Node): UnitClass | undefined {
  return CLASS_OF[node.kind];
}

/** An operation's name in reports and module files. */
export function operationName(node: Node): string {
  return node.kind === 'opaque' ? node.label : node.kind;
}

const DOT_LABELS = new Map<string, Operation>([
  ...['mul', 'mult'].map((label) => [label, { kind: 'mul', signed: true }] as const),
  ...['div', 'rem', 'mod'].map((label) => [label, { kind: 'div', signed: true }] as const),
  ...['sub', 'neg', 'les', 'lt', 'cmp'].map((label) => [label, { kind: 'sub' }] as const),
  ...['and', 'or', 'xor', 'not'].map((label) => [label, { kind: label === 'xor' ? 'xor' : 'and' }] as const),
  ...['shl', 'lsl'].map((label) => [label, { kind: 'shl' }] as const),
  ...['shr', 'lsr', 'asr'].map((label) => [label, { kind: 'shr', signed: label === 'asr' }] as const),
]);

/** The hardware that prices a DOT node: its label's arithmetic, or else an addition, on its first two operands. */
export function arithmeticOf(node: Node): Node {
  if (node.kind !== 'opaque') return node;
  const { id, width, span } = node;
  return { ...(DOT_LABELS.get(node.label) ?? { kind: 'add' }), id, width, span, operands: node.operands.slice(0, 2) };
}
