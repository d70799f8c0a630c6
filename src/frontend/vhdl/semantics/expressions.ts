import { quoted, type Expression as Syntax, type ExpressionOf as SyntaxOf } from '../syntax/tree.ts';
import { aggregateMeaning } from './aggregates.ts';
import { expandBitString, numberValue, stringMeaning } from './literals.ts';
import { buildAs, exactly, type Meaning } from './meaning.ts';
import type { Expression } from './model.ts';
import { denote, lookUp, meaningOfDenoted } from './names.ts';
import { operatorMeaning } from './operators.ts';
import { BOOLEAN, literalOf, UNIVERSAL_INTEGER, UNIVERSAL_REAL } from './predefined-types.ts';
import { invalid, unsupported } from './problems.ts';
import type { Scope } from './scope.ts';
import { subtypeOf } from './subtypes.ts';
import type { Type } from './types.ts';

export function analyseExpression(syntax: Syntax, type: Type, scope: Scope): Expression {
  return buildAs(meaningOf(syntax, scope), type);
}

/** A boolean; or anything else that `??` turns into one. */
export function analyseCondition(syntax: Syntax, scope: Scope): Expression {
  const meaning = meaningOf(syntax, scope);
  const convertible = (type: Type): boolean =>
    scope.lookUp('"??"').some((named) => named.kind === 'subprogram' && named.parameters.at(0)?.subtype.type === type);
  if (meaning.as(BOOLEAN.type) || !meaning.types.some(convertible)) return buildAs(meaning, BOOLEAN.type);
  const { span } = syntax;
  return buildAs(operatorMeaning({ kind: 'identifier', text: '"??"', span }, [meaning], span, scope), BOOLEAN.type);
}

export function meaningOf(syntax: Syntax, scope: Scope): Meaning {
  const { span } = syntax;
  switch (syntax.kind) {
    case 'number':
      return numberMeaning(syntax, scope);
    case 'string':
      return stringMeaning(syntax.text.slice(1, -1).replaceAll('""', '"'), span);
    case 'bitString':
      return stringMeaning(expandBitString(syntax.text, span), span);
    case 'aggregate':
      return aggregateMeaning(syntax, scope);
    case 'operator': {
      const operands = syntax.operands.map((operand) => meaningOf(operand, scope));
      return operatorMeaning(syntax.operator, operands, span, scope);
    }
    case 'qualified': {
      const subtype = subtypeOf(syntax.mark, scope);
      const operand = analyseExpression(syntax.operand, subtype.type, scope);
      return exactly({ kind: 'qualified', subtype, operand, type: subtype.type, span });
    }
    case 'allocator':
      return unsupported('access values are', span, 'use an array of a fixed size');
    case 'identifier':
    case 'selected':
    case 'apply':
    case 'attribute':
      return meaningOfDenoted(denote(syntax, scope), span);
    default:
      return invalid(`expected a value, found ${quoted(span)}`, span);
  }
}

function numberMeaning({ text, unit, span }: SyntaxOf<'number'>, scope: Scope): Meaning {
  const value = numberValue(text, span);
  if (!unit) return exactly(literalOf(typeof value === 'bigint' ? UNIVERSAL_INTEGER : UNIVERSAL_REAL, value, span));
  const [named] = lookUp(unit, scope);
  if (named.kind !== 'literal' || named.type.kind !== 'physical') {
    invalid(`expected an operator before \`${unit.text}\``, unit.span);
  }
  const scaled =
    typeof value === 'bigint' ? value * named.value : BigInt(Math.round(Math.min(value, 1e30) * Number(named.value)));
  return exactly(literalOf(named.type, scaled, span));
}
