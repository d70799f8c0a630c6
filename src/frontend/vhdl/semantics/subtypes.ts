import {
  quoted,
  simpleNameOf,
  type Association,
  type DeclarationOf,
  type Expression as Syntax,
  type ExpressionOf as SyntaxOf,
  type PhysicalUnit,
  type TypeDefinition,
} from '../syntax/tree.ts';
import { analyseExpression, meaningOf } from './expressions.ts';
import { buildAlone } from './meaning.ts';
import type { Range } from './model.ts';
import { denote } from './names.ts';
import { literalOf, typeName } from './predefined-types.ts';
import { didYouMean, invalid, unsupported } from './problems.ts';
import { analyseRange } from './ranges.ts';
import type { Scope } from './scope.ts';
import {
  firstSubtype,
  isDiscrete,
  isScalar,
  type ArrayType,
  type Constraint,
  type Naming,
  type RecordType,
  type Subtype,
  type Type,
} from './types.ts';

/** A subtype indication. */
export function subtypeOf(syntax: Syntax, scope: Scope): Subtype {
  if (syntax.kind === 'constrained') {
    const parent = subtypeOf(syntax.mark, scope);
    if (!isScalar(parent.type)) {
      invalid(`${typeName(parent.type)} takes no \`range\``, syntax.range.span, 'put the bounds in parentheses');
    }
    return { type: parent.type, parent, constraints: [analyseRange(syntax.range, scope, parent.type)] };
  }
  if (syntax.kind === 'resolved') {
    if (simpleNameOf(syntax.resolution)?.text !== 'resolved') {
      const message = 'resolution functions are not called: a signal takes the value of its one driver';
      scope.library.problems.noteOnce(message, syntax.resolution.span);
    }
    return subtypeOf(syntax.mark, scope);
  }
  if (syntax.kind === 'apply') {
    const { root, lists } = suffixesOf(syntax);
    const parent = subtypeOf(root, scope);
    return { type: parent.type, parent, ...compositeConstraint(parent.type, lists, scope) };
  }
  const name = denote(syntax, scope);
  return name.kind === 'type' ? name.subtype : invalid(`${quoted(syntax.span)} is not a type`, syntax.span);
}

/** A name, and the pairs of parentheses after it, from left to right. */
function suffixesOf(syntax: Syntax): { root: Syntax; lists: SyntaxOf<'apply'>[] } {
  const lists: SyntaxOf<'apply'>[] = [];
  let root = syntax;
  for (; root.kind === 'apply'; root = root.prefix) lists.unshift(root);
  return { root, lists };
}

/** Each pair of parentheses constrains the elements of the one before it. */
function compositeConstraint(type: Type, lists: readonly SyntaxOf<'apply'>[], scope: Scope): Constraint {
  const constraints: (Range | undefined)[] = [];
  let level = type;
  for (const list of lists) {
    const { associations, span } = list;
    if (level.kind === 'record' && list === lists.at(-1)) {
      return { constraints, fields: fieldConstraints(level, associations, scope) };
    }
    if (level.kind !== 'array') {
      invalid(`${typeName(level)} takes no bounds in parentheses`, span, 'write `range` before the bounds of a scalar');
    }
    const { dimensions } = level;
    const open = associations.length === 1 && associations[0].value.kind === 'open';
    if (!open && dimensions !== associations.length) invalid(`${typeName(level)} has ${dimensions} dimensions`, span);
    for (let dimension = 0; dimension < dimensions; dimension++) {
      const { index, element } = level as ArrayType;
      constraints.push(open ? undefined : analyseRange(associations[dimension].value, scope, index.type));
      level = element.type;
    }
  }
  return { constraints };
}

function fieldConstraints(type: RecordType, given: readonly Association[], scope: Scope): Constraint['fields'] {
  const names = type.fields.map(({ name }) => name);
  const fields = names.map((): Constraint | undefined => undefined);
  for (const { value, choices } of given) {
    const { root, lists } = suffixesOf(value);
    if (root.kind !== 'identifier' || lists.length === 0 || choices.length > 0) {
      invalid('expected a field with its bounds, as in `data(7 downto 0)`', value.span);
    }
    const field = names.indexOf(root.text);
    if (field < 0) invalid(`${typeName(type)} has no field \`${root.text}\``, root.span, didYouMean(root.text, names));
    if (fields[field]) invalid(`\`${root.text}\` is given twice`, root.span);
    fields[field] = compositeConstraint(type.fields[field].subtype.type, lists, scope);
  }
  return fields;
}

/** The first subtype of a declared type. */
export function defineType({ name: { text: name, span }, definition }: DeclarationOf<'type'>, scope: Scope): Subtype {
  const named = { name, home: scope.construct.package };
  switch (definition.kind) {
    case 'enumeration':
      return firstSubtype({ kind: 'enumeration', ...named, literals: definition.literals.map(({ text }) => text) });
    case 'range':
      return numericType(named, definition, scope);
    case 'array':
      return arrayType(named, definition, scope);
    case 'record': {
      const fields = definition.fields.flatMap(({ names, subtype }) =>
        names.map((field) => ({ field, subtype: subtypeOf(subtype, scope) })),
      );
      const twice = fields.find(
        ({ field }, index) => fields.findIndex((other) => other.field.text === field.text) < index,
      );
      if (twice) invalid(`\`${twice.field.text}\` is already declared here`, twice.field.span);
      return firstSubtype({
        kind: 'record',
        ...named,
        fields: fields.map(({ field, subtype }) => ({ name: field.text, subtype })),
      });
    }
    case 'file':
      return unsupported('files are', span, 'put the data in a constant table');
    default:
      return unsupported('`access` types are', span, 'use an array of a fixed size, and indexes into it');
  }
}

function numericType(
  named: Naming,
  { range: syntax, units }: TypeDefinition & { kind: 'range' },
  scope: Scope,
): Subtype {
  const whole: Type = units ? { kind: 'physical', ...named, unit: units[0].name.text } : { kind: 'integer', ...named };
  if (syntax.kind !== 'range') return firstSubtype(whole, [analyseRange(syntax, scope)]);
  const isNumber = ({ kind }: Type): boolean => kind === 'integer' || kind === 'real';
  const [left, right] = [syntax.left, syntax.right].map((bound) =>
    buildAlone(meaningOf(bound, scope), 'a number', isNumber),
  );
  if (left.type.kind !== right.type.kind) invalid('one bound is an integer and the other a real', syntax.span);
  const type: Type = left.type.kind === 'real' ? { kind: 'real', ...named } : whole;
  return firstSubtype(type, [{ kind: 'explicit', left, right, ascending: syntax.ascending, type, span: syntax.span }]);
}

export function declareUnits(units: readonly PhysicalUnit[], type: Type, scope: Scope): void {
  for (const { name, value } of units) {
    const size = value ? analyseExpression(value, type, scope) : literalOf(type, 1n);
    if (size.kind !== 'literal') invalid('expected a multiple of an earlier unit, as in `1000 hz`', size.span);
    scope.declare(name, { kind: 'literal', type, value: BigInt(size.value) });
  }
}

function arrayType(named: Naming, { indexes, element }: TypeDefinition & { kind: 'array' }, scope: Scope): Subtype {
  const dimensions = indexes.map((syntax): { index: Subtype; range?: Range } => {
    if (syntax.kind !== 'constrained' || syntax.range.kind !== 'box') {
      const range = analyseRange(syntax, scope);
      return { index: { type: range.type, constraints: [range] }, range };
    }
    const index = subtypeOf(syntax.mark, scope);
    return isDiscrete(index.type) ? { index } : invalid(`${typeName(index.type)} cannot be an index`, syntax.span);
  });
  const { type } = dimensions.reduceRight(
    (row, { index }, level): Subtype => ({
      type: { kind: 'array', ...named, dimensions: dimensions.length - level, index, element: row },
      constraints: [],
    }),
    subtypeOf(element, scope),
  );
  const ranges = dimensions.map(({ range }) => range);
  return firstSubtype(type, ranges);
}
