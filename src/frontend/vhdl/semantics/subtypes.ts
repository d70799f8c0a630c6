import {
  quoted,
  type DeclarationOf,
  type Expression as Syntax,
  type ExpressionOf as SyntaxOf,
  type TypeDefinition,
} from '../syntax/tree.ts';
import { meaningOf } from './expressions.ts';
import { buildAlone } from './meaning.ts';
import type { Range } from './model.ts';
import { denote } from './names.ts';
import { typeName } from './predefined-types.ts';
import { invalid, unsupported } from './problems.ts';
import { analyseRange } from './ranges.ts';
import type { Scope } from './scope.ts';
import { firstSubtype, isDiscrete, isScalar, type ArrayType, type Naming, type Subtype, type Type } from './types.ts';

/** A subtype indication. */
export function subtypeOf(syntax: Syntax, scope: Scope): Subtype {
  if (syntax.kind === 'constrained') {
    const parent = subtypeOf(syntax.mark, scope);
    if (!isScalar(parent.type)) {
      invalid(`${typeName(parent.type)} takes no \`range\``, syntax.range.span, 'put the bounds in parentheses');
    }
    return { type: parent.type, parent, constraints: [analyseRange(syntax.range, scope, parent.type)] };
  }
  if (syntax.kind === 'apply') return withIndexConstraint(syntax, scope).subtype;
  const name = denote(syntax, scope);
  return name.kind === 'type' ? name.subtype : invalid(`${quoted(syntax.span)} is not a type`, syntax.span);
}

/** `element` is the type that one more pair of parentheses would constrain. */
function withIndexConstraint(
  { prefix, associations, span }: SyntaxOf<'apply'>,
  scope: Scope,
): { subtype: Subtype; element: Type } {
  const outer = prefix.kind === 'apply' ? withIndexConstraint(prefix, scope) : undefined;
  const parent = outer?.subtype.parent ?? subtypeOf(prefix, scope);
  const constraints = [...(outer?.subtype.constraints ?? [])];
  let level = outer?.element ?? parent.type;
  if (level.kind === 'record') {
    unsupported('record constraints are', span, 'constrain the fields where the record is declared');
  }
  if (level.kind !== 'array') {
    invalid(`${typeName(level)} takes no bounds in parentheses`, span, 'write `range` before the bounds of a scalar');
  }
  if (level.dimensions !== associations.length) invalid(`${typeName(level)} has ${level.dimensions} dimensions`, span);
  for (const { value } of associations) {
    const { index, element } = level as ArrayType;
    constraints.push(value.kind === 'open' ? undefined : analyseRange(value, scope, index.type));
    level = element.type;
  }
  return { subtype: { type: parent.type, parent, constraints }, element: level };
}

/** The first subtype of a declared type. */
export function defineType({ name: { text: name, span }, definition }: DeclarationOf<'type'>, scope: Scope): Subtype {
  const named = { name, home: scope.construct.package };
  switch (definition.kind) {
    case 'enumeration':
      return firstSubtype({ kind: 'enumeration', ...named, literals: definition.literals.map(({ text }) => text) });
    case 'range':
      return numericType(named, definition.range, scope);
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
    case 'physical':
      return unsupported('physical types other than `time` are', span, 'use an integer type');
    default:
      return unsupported('`access` types are', span, 'use an array of a fixed size, and indexes into it');
  }
}

function numericType(named: Naming, syntax: Syntax, scope: Scope): Subtype {
  if (syntax.kind !== 'range') return firstSubtype({ kind: 'integer', ...named }, [analyseRange(syntax, scope)]);
  const isNumber = ({ kind }: Type): boolean => kind === 'integer' || kind === 'real';
  const [left, right] = [syntax.left, syntax.right].map((bound) =>
    buildAlone(meaningOf(bound, scope), 'a number', isNumber),
  );
  if (left.type.kind !== right.type.kind) invalid('one bound is an integer and the other a real', syntax.span);
  const type: Type = { kind: left.type.kind === 'real' ? 'real' : 'integer', ...named };
  return firstSubtype(type, [{ kind: 'explicit', left, right, ascending: syntax.ascending, type, span: syntax.span }]);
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
