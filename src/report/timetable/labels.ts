/** Operations in the symbols of arithmetic, for people to read. */
import { constantOf, isSigned, isWiring, type Node } from '../../ir/node.ts';
import { operationName } from '../../synthesis/units/classes.ts';

const SYMBOLS: Partial<Record<Node['kind'], string>> = {
  add: '+',
  sub: '−',
  mul: '×',
  div: '÷',
  lt: '<',
  eq: '=',
  shl: '<<',
  shr: '>>',
};
const NEGATIONS: Partial<Record<Node['kind'], string>> = { lt: '≥', eq: '≠' };
const WIDEST_SHOWN = 32;

/** `+`, `× 43` or `7 <`. */
export function labelOf(node: Node): string {
  const symbol = SYMBOLS[node.kind];
  if (!symbol) return operationName(node);
  const [left, right] = node.operands.map((operand) => numberOf(operand, node));
  return [left, symbol, right].filter((part) => part !== undefined).join(' ');
}

/** A comparison of two things that have names, such as `i < 8`; for anything else, its own name if it has one. */
export function conditionText(condition: Node): string | undefined {
  const negated = condition.kind === 'not';
  const test = negated ? condition.operands[0] : condition;
  if (test.kind in NEGATIONS) {
    const [left, right] = test.operands.map((operand) => numberOf(operand, test) ?? wholeNameOf(operand));
    if (left && right) return `${left} ${(negated ? NEGATIONS : SYMBOLS)[test.kind]} ${right}`;
  }
  const name = wholeNameOf(test);
  return name && negated ? `not ${name}` : name;
}

/** A port's or a variable's. */
export function leafNameOf(node: Node): string | undefined {
  return node.kind === 'input' ? node.port : node.kind === 'read' ? node.variable.name : undefined;
}

/** A name that a computed value has is primed, as the variable of that name still holds the earlier one. */
function wholeNameOf(node: Node): string | undefined {
  const whole = node.kind === 'extend' ? node.operands[0] : node;
  return leafNameOf(whole) ?? (whole.name && !isWiring(whole) ? `${whole.name}′` : undefined);
}

function numberOf(operand: Node, user: Node): string | undefined {
  const value = constantOf(operand);
  if (value === undefined || operand.width > WIDEST_SHOWN) return undefined;
  const signed = user.kind === 'add' ? operand.width > 2 : isSigned(user) && user.kind !== 'shr';
  return String(signed ? BigInt.asIntN(operand.width, value) : value);
}
