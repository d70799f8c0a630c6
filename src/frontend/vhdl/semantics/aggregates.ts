import type { ExpressionOf as SyntaxOf } from '../syntax/tree.ts';
import { meaningOf } from './expressions.ts';
import { buildAs, meaningFrom, type Meaning } from './meaning.ts';
import type { ArrayElement, Expression } from './model.ts';
import { typeName } from './predefined-types.ts';
import { didYouMean, invalid } from './problems.ts';
import { analyseChoices } from './ranges.ts';
import type { Scope } from './scope.ts';
import type { ArrayType, RecordType } from './types.ts';

/** An aggregate fits any composite type; its contents are looked at only once the type is settled. */
export function aggregateMeaning(syntax: SyntaxOf<'aggregate'>, scope: Scope): Meaning {
  const { span, associations } = syntax;
  associations.forEach(({ choices }, index) => {
    const others = choices.find(({ kind }) => kind === 'others');
    if (others && index < associations.length - 1) invalid('`others` comes last', others.span);
  });
  return meaningFrom(span, [], (type) => {
    if (type.kind === 'array') {
      return [{ cost: 0, build: () => ({ kind: 'array', elements: arrayElements(syntax, type, scope), type, span }) }];
    }
    if (type.kind !== 'record') return [];
    return [{ cost: 0, build: () => ({ kind: 'record', fields: recordFields(syntax, type, scope), type, span }) }];
  });
}

function arrayElements({ associations, span }: SyntaxOf<'aggregate'>, type: ArrayType, scope: Scope): ArrayElement[] {
  const named = associations.some(({ choices }) => choices.some(({ kind }) => kind !== 'others'));
  if (named && associations.some(({ choices }) => choices.length === 0)) {
    invalid('an array aggregate cannot mix positions with choices', span);
  }
  return associations.map(({ choices, value }) => {
    const meaning = meaningOf(value, scope);
    const isSlice =
      type.dimensions === 1 && !meaning.as(type.element.type) && meaning.as(type) && choices.at(0)?.kind !== 'others';
    return {
      choices: analyseChoices(choices, type.index.type, scope),
      value: buildAs(meaning, isSlice ? type : type.element.type),
    };
  });
}

function recordFields({ associations, span }: SyntaxOf<'aggregate'>, type: RecordType, scope: Scope): Expression[] {
  const names = type.fields.map(({ name }) => name);
  const given = new Map<number, Meaning>();
  associations.forEach(({ choices, value }, position) => {
    const meaning = meaningOf(value, scope);
    if (choices.length === 0 && position >= names.length) {
      invalid(`${typeName(type)} has only ${names.length} fields`, value.span);
    }
    if (choices.length === 0) given.set(position, meaning);
    for (const choice of choices) {
      if (choice.kind === 'others') {
        for (const field of names.keys()) if (!given.has(field)) given.set(field, meaning);
        continue;
      }
      if (choice.kind !== 'identifier') invalid('expected the name of a field', choice.span);
      const field = names.indexOf(choice.text);
      if (field < 0) {
        invalid(`${typeName(type)} has no field \`${choice.text}\``, choice.span, didYouMean(choice.text, names));
      }
      if (given.has(field)) invalid(`\`${choice.text}\` is given twice`, choice.span);
      given.set(field, meaning);
    }
  });
  return type.fields.map(({ name, subtype }, field) =>
    buildAs(given.get(field) ?? invalid(`this aggregate has no value for \`${name}\``, span), subtype.type),
  );
}
