import type { Span } from '../../../support/source.ts';
import { quoted, type Expression as Syntax, type ExpressionOf as SyntaxOf } from '../syntax/tree.ts';
import { analyseExpression, meaningOf } from './expressions.ts';
import { buildAlone, exactly } from './meaning.ts';
import { rootOf, type Expression, type Range, type RangeAttribute, type ScalarAttribute } from './model.ts';
import { denote, elementsOf, meaningOfDenoted, onlyArgument, type Denoted } from './names.ts';
import { BOOLEAN, STRING, UNIVERSAL_INTEGER } from './predefined-types.ts';
import { didYouMean, invalid, unsupported } from './problems.ts';
import type { Scope } from './scope.ts';
import { isScalar, type Subtype } from './types.ts';

const OF_RANGES = ['left', 'right', 'low', 'high', 'length', 'ascending', 'range', 'reverse_range'];
const OF_SCALAR_TYPES = ['pos', 'val', 'succ', 'pred', 'leftof', 'rightof', 'image'];
const OF_SIGNALS = ['event', 'stable', 'last_value'];
const OF_SUBTYPES = ['base', 'subtype', 'element'];
const OF_TIME = ['delayed', 'quiet', 'transaction', 'active', 'last_event', 'last_active', 'driving', 'driving_value'];
const OF_TEXT = ['value', 'simple_name', 'path_name', 'instance_name'];

/** `applied` is the whole name, if parentheses follow the attribute. */
export function denoteAttribute(
  name: SyntaxOf<'attribute'>,
  applied: SyntaxOf<'apply'> | undefined,
  scope: Scope,
): Denoted {
  const { text, span: attributeSpan } = name.attribute;
  const { span } = applied ?? name;
  if (OF_TIME.includes(text) || (text === 'stable' && applied)) {
    unsupported(`the attribute \`${text}\` is`, span, 'keep what you need to know in a register');
  }
  if (OF_TEXT.includes(text)) unsupported(`the attribute \`${text}\` is`, span, 'give the value in a constant');
  const outer = denote(name.prefix, scope);
  const prefix = outer.kind === 'type' ? outer.subtype : buildAlone(meaningOfDenoted(outer, name.prefix.span));
  const value = (expression: Expression): Denoted => ({ kind: 'value', meaning: exactly(expression) });
  if (OF_RANGES.includes(text)) {
    const range = rangeOf(prefix, applied && onlyArgument(applied), text === 'reverse_range', span);
    if (text.endsWith('range')) return { kind: 'range', range };
    const type = text === 'length' ? UNIVERSAL_INTEGER : text === 'ascending' ? BOOLEAN.type : range.type;
    return value({ kind: 'bound', attribute: text as RangeAttribute, range, type, span });
  }
  if (OF_SCALAR_TYPES.includes(text)) {
    if ('kind' in prefix || !isScalar(prefix.type) || !applied) {
      invalid(`\`${text}\` needs a scalar type before it and a value after it`, span);
    }
    return value(scalarAttribute(text as ScalarAttribute, prefix, onlyArgument(applied), span, scope));
  }
  if (OF_SIGNALS.includes(text)) {
    if (!('kind' in prefix) || rootOf(prefix)?.class !== 'signal') {
      invalid(`\`${text}\` applies to a signal, and ${quoted(name.prefix.span)} is none`, span);
    }
    const meaning = exactly(signalAttribute(text, prefix, span));
    return { kind: 'value', meaning: applied ? elementsOf(meaning, applied, scope) : meaning };
  }
  if (OF_SUBTYPES.includes(text) && !applied) return { kind: 'type', subtype: subtypeAttribute(text, prefix, span) };
  const known = [...OF_RANGES, ...OF_SCALAR_TYPES, ...OF_SIGNALS, ...OF_SUBTYPES];
  const meant = didYouMean(text, known);
  return meant
    ? invalid(`there is no attribute \`${text}\``, attributeSpan, meant)
    : unsupported(`reading the attribute \`${text}\` is`, span, 'use a constant');
}

export function rangeOf(
  prefix: Subtype | Expression,
  dimension: Syntax | undefined,
  reversed: boolean,
  span: Span,
): Range {
  let { type } = prefix;
  if (type.kind === 'record') invalid('a record has no range', span);
  const depth = dimension ? Number(dimension.kind === 'number' && dimension.text) - 1 : 0;
  if (dimension && !(type.kind === 'array' && depth >= 0 && depth < type.dimensions)) {
    invalid("expected the number of one of the array's dimensions", dimension.span);
  }
  for (let level = 0; level < depth && type.kind === 'array'; level++) type = type.element.type;
  return { kind: 'of', prefix, depth, reversed, type: type.kind === 'array' ? type.index.type : type, span };
}

function scalarAttribute(
  attribute: ScalarAttribute,
  subtype: Subtype,
  argument: Syntax,
  span: Span,
  scope: Scope,
): Expression {
  if (subtype.type.kind === 'real' && attribute !== 'image') {
    invalid(`\`${attribute}\` does not apply to a real type`, span);
  }
  const operand =
    attribute === 'val'
      ? buildAlone(meaningOf(argument, scope), 'an integer', ({ kind }) => kind === 'integer')
      : analyseExpression(argument, subtype.type, scope);
  const type = attribute === 'pos' ? UNIVERSAL_INTEGER : attribute === 'image' ? STRING.type : subtype.type;
  return { kind: 'scalarAttribute', attribute, subtype, operand, type, span };
}

function signalAttribute(attribute: string, signal: Expression, span: Span): Expression {
  if (attribute === 'last_value') return { kind: 'lastValue', signal, type: signal.type, span };
  const event: Expression = { kind: 'event', signal, type: BOOLEAN.type, span };
  return attribute === 'event'
    ? event
    : { kind: 'operator', operator: 'not', operands: [event], type: BOOLEAN.type, span };
}

function subtypeAttribute(attribute: string, prefix: Subtype | Expression, span: Span): Subtype {
  const { type } = prefix;
  if (attribute === 'base') return { type, constraints: [] };
  if (attribute === 'subtype') {
    if (isScalar(type)) return { type, constraints: [rangeOf(prefix, undefined, false, span)] };
    return { type, constraints: [], like: { prefix, depth: 0 } };
  }
  if (type.kind !== 'array' || type.dimensions > 1) invalid('`element` applies to an array of one dimension', span);
  return { type: type.element.type, constraints: [], like: { prefix, depth: 1 } };
}
