import { fail } from '../../support/diagnostic.ts';
import { exceeded, LIMITS } from '../../support/limits.ts';
import type { Attribute } from './syntax.ts';

/**
 * The truth table of a Liberty function, given those of its variables and of the constant 1; undefined if it names
 * anything else. Inversion binds tightest, then exclusive or, then and (which may be a mere space), then or.
 */
export function evaluateFunction(
  { values, span }: Attribute,
  variables: ReadonlyMap<string, bigint>,
  one: bigint,
): bigint | undefined {
  if (values.join(' ').length > LIMITS.words) exceeded('words', 'characters in one function', span);
  const tokens = values.join(' ').match(/[\w[\].]+|[^\s\\"]/g) ?? [];
  let at = 0;
  let known = true;

  const malformed = (): never => fail('input', `\`${values.join(' ')}\` is not a Boolean function`, { span });
  const take = (...choices: string[]): boolean => choices.includes(tokens[at]) && ++at > 0;
  const atOperand = (): boolean => /^[\w(!]/.test(tokens[at] ?? '');

  function sum(depth: number): bigint {
    let table = product(depth);
    while (take('+', '|')) table |= product(depth);
    return table;
  }

  function product(depth: number): bigint {
    let table = parity(depth);
    while (take('*', '&') || atOperand()) table &= parity(depth);
    return table;
  }

  function parity(depth: number): bigint {
    let table = literal(depth);
    while (take('^')) table ^= literal(depth);
    return table;
  }

  function literal(depth: number): bigint {
    let inversion = 0n;
    while (take('!')) inversion ^= one;
    const table = operand(depth);
    while (take("'")) inversion ^= one;
    return table ^ inversion;
  }

  function operand(depth: number): bigint {
    if (!atOperand()) malformed();
    if (depth > LIMITS.nesting) exceeded('nesting', 'levels of nesting', span);
    if (take('(')) {
      const table = sum(depth + 1);
      return take(')') ? table : malformed();
    }
    if (take('0')) return 0n;
    if (take('1')) return one;
    const table = variables.get(tokens[at++]);
    known &&= table !== undefined;
    return table ?? 0n;
  }

  const table = sum(0);
  if (at < tokens.length) malformed();
  return known ? table : undefined;
}
