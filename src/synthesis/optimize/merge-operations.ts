import type { Builder } from '../../ir/builder.ts';
import type { Node } from '../../ir/node.ts';
import { maxOf } from '../../support/collections.ts';

/** One of several operations of a family, of which the last whose `when` is 1 is wanted. */
export interface Operation {
  readonly kind: Node['kind'];
  readonly signed: boolean;
  readonly width: number;
  readonly operands: readonly Node[];
  readonly when: Node;
}

/** One operation on selected operands, and for each of the given ones its result, valid when it is the one wanted. */
export function mergeOperations(build: Builder, given: readonly Operation[]): Node[] {
  const operations = aligned(given);
  const chosen: Chosen = (valueOf) =>
    operations.map(valueOf).reduce((earlier, value, index) => build.select(operations[index].when, value, earlier));
  const { kind } = operations[0];
  const result = (kind === 'add' || kind === 'sub' ? mergeAdders : mergeAlike)(build, operations, chosen);
  return operations.map(({ width }) => build.slice(result, 0, width));
}

/** A value of whichever operation is wanted. */
type Chosen = (valueOf: (operation: Operation) => Node) => Node;

function mergeAlike(build: Builder, operations: readonly Operation[], chosen: Chosen): Node {
  const { kind } = operations[0];
  const signed = operations.some((operation) => operation.signed);
  const [a, b] = [0, 1].map((position) => {
    const isAmount = position === 1 && (kind === 'shl' || kind === 'shr');
    // An unsigned operand needs one more bit among signed ones.
    const extra = (operation: Operation): number => Number(signed && !operation.signed && !isAmount);
    const width = maxOf(operations, (operation) => operation.operands[position].width + extra(operation));
    return chosen((operation) => build.resize(operation.operands[position], width, operation.signed && !isAmount));
  });
  const widest = maxOf(operations, ({ width }) => width);
  if (kind === 'mul') return build.mul(a, b, signed, widest);
  if (kind === 'lt') return build.lt(a, b, signed);
  if (kind === 'shl') return build.shl(a, b);
  if (kind === 'shr') return build.shr(a, b, signed);
  return kind === 'div' ? build.div(a, b, signed) : build.rem(a, b, signed);
}

/** a - b is a + not b + 1. */
function mergeAdders(build: Builder, operations: readonly Operation[], chosen: Chosen): Node {
  const width = maxOf(operations, (operation) => operation.width);
  const widened = (node: Node): Node => build.resize(node, width, node.kind !== 'extend' || node.signed);
  const a = chosen(({ operands }) => widened(operands[0]));
  if (operations.every(({ operands }) => operands.length === 2 && operands[1].kind === 'constant')) {
    const stride = chosen(({ kind, operands: [, step] }) => widened(kind === 'sub' ? build.negate(step) : step));
    return build.add(a, stride);
  }
  const b = chosen(({ operands }) => widened(operands[1]));
  if (operations.every(({ kind }) => kind === 'sub')) return build.sub(a, b);
  const subtracts = ({ kind }: Operation): Node => build.truth(kind === 'sub');
  const carry = chosen((operation) => operation.operands[2] ?? subtracts(operation));
  return build.add(a, build.xor(b, build.resize(chosen(subtracts), width, true)), carry);
}

/** Swaps commutative operands so that equal ones meet, or failing that so that the wider ones do. */
function aligned(operations: readonly Operation[]): Operation[] {
  const model = (operations.find((operation) => !isCommutative(operation)) ?? operations[0]).operands.map(coreOf);
  const likeness = (a: Node, b: Node): number => (coreOf(a) === b ? Infinity : Math.min(coreOf(a).width, b.width));
  return operations.map((operation) => {
    const [a, b, ...carry] = operation.operands;
    const swaps = likeness(b, model[0]) + likeness(a, model[1]) > likeness(a, model[0]) + likeness(b, model[1]);
    return swaps && isCommutative(operation) ? { ...operation, operands: [b, a, ...carry] } : operation;
  });
}

/** A value without its extension. */
export function coreOf(node: Node): Node {
  return node.kind === 'extend' ? node.operands[0] : node;
}

export function isCommutative({ kind }: Pick<Node, 'kind'>): boolean {
  return kind === 'add' || kind === 'mul';
}
