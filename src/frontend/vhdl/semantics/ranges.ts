import { minBy } from '../../../support/collections.ts';
import { quoted, type Expression as Syntax, type ExpressionOf as SyntaxOf } from '../syntax/tree.ts';
import { rangeOf } from './attributes.ts';
import { analyseExpression, meaningOf } from './expressions.ts';
import { ambiguous, buildAs, describe } from './meaning.ts';
import type { Choice, Range } from './model.ts';
import { denote } from './names.ts';
import { INTEGER, typeName, UNIVERSAL_INTEGER } from './predefined-types.ts';
import { invalid } from './problems.ts';
import type { Scope } from './scope.ts';
import { subtypeOf } from './subtypes.ts';
import { isDiscrete, isScalar, type Type } from './types.ts';

/** Whether something in parentheses, or a choice, is a range and not a value. */
export function isRange(syntax: Syntax, scope: Scope): boolean {
  switch (syntax.kind) {
    case 'range':
    case 'constrained':
      return true;
    case 'attribute':
      return syntax.attribute.text.endsWith('range');
    case 'apply':
      return syntax.prefix.kind === 'attribute' && isRange(syntax.prefix, scope);
    case 'identifier':
    case 'selected':
      return denote(syntax, scope).kind === 'type';
    default:
      return false;
  }
}

/** Without an expected type, it is a discrete range, and of type `integer` if its bounds do not say. */
export function analyseRange(syntax: Syntax, scope: Scope, expected?: Type): Range {
  const range = syntax.kind === 'range' ? explicitRange(syntax, scope, expected) : namedRange(syntax, scope);
  const { type, span } = range;
  if (expected && type !== expected) {
    invalid(`expected a range of ${typeName(expected)}, found one of ${typeName(type)}`, span);
  }
  if (!expected && !isDiscrete(type)) invalid(`expected a discrete range, found one of ${typeName(type)}`, span);
  return range;
}

function explicitRange(syntax: SyntaxOf<'range'>, scope: Scope, expected?: Type): Range {
  const { ascending, span } = syntax;
  const [left, right] = [meaningOf(syntax.left, scope), meaningOf(syntax.right, scope)];
  const common = [...new Set([...left.types, ...right.types])].filter(
    (type) => isDiscrete(type) && left.as(type) && right.as(type),
  );
  if (!expected && common.length === 0) {
    invalid(`${describe(left)} and ${describe(right)} do not bound a discrete range`, span);
  }
  if (!expected && common.filter(({ kind }) => kind === 'enumeration').length > 1) {
    ambiguous(span, 'name the type, as in `bit range ...`');
  }
  const own = expected ?? minBy(common, (type) => left.as(type)!.cost + right.as(type)!.cost)!;
  const type = own === UNIVERSAL_INTEGER ? INTEGER.type : own;
  return { kind: 'explicit', left: buildAs(left, type), right: buildAs(right, type), ascending, type, span };
}

function namedRange(syntax: Syntax, scope: Scope): Range {
  const { span } = syntax;
  const name =
    syntax.kind === 'constrained'
      ? { kind: 'type' as const, subtype: subtypeOf(syntax, scope) }
      : denote(syntax, scope);
  if (name.kind === 'range') return name.range;
  if (name.kind !== 'type' || !isScalar(name.subtype.type)) {
    invalid(`expected a range, found ${quoted(span)}`, span, 'write it as `0 to 7` or `7 downto 0`');
  }
  return rangeOf(name.subtype, undefined, false, span);
}

export function analyseChoices(choices: readonly Syntax[], type: Type, scope: Scope): Choice[] {
  return choices.map((choice): Choice => {
    if (choice.kind === 'others') return { kind: 'others' };
    if (isRange(choice, scope) && isScalar(type)) return analyseRange(choice, scope, type);
    return { kind: 'value', value: analyseExpression(choice, type, scope) };
  });
}
