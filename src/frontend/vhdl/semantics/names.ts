import type { Span } from '../../../support/source.ts';
import {
  quoted,
  simpleNameOf,
  type Association,
  type Identifier,
  type Expression as Syntax,
  type ExpressionOf as SyntaxOf,
} from '../syntax/tree.ts';
import { denoteAttribute } from './attributes.ts';
import { callReadings, rejectCall } from './calls.ts';
import { meaningOf } from './expressions.ts';
import { buildAlone, buildAs, describe, exactly, oneOf, type Meaning, type TypedReading } from './meaning.ts';
import { nameOf, type Expression, type Literal, type Named, type Range, type Subprogram } from './model.ts';
import { extremeReadings, operatorMeaning } from './operators.ts';
import { literalOf, typeName } from './predefined-types.ts';
import { abandon, didYouMean, invalid, unsupported, Unsupported } from './problems.ts';
import { analyseRange, isRange } from './ranges.ts';
import { isOverloadable, type Scope } from './scope.ts';
import { areCloselyRelated, isOneDimensional, type ArrayType, type Subtype, type Type } from './types.ts';

/** What a whole name, with its suffixes, stands for. */
export type Denoted =
  | Exclude<Named, Subprogram | Literal | { kind: 'faulty' | 'unsupported' }>
  | { readonly kind: 'overloads'; readonly overloads: readonly (Subprogram | Literal)[] }
  | { readonly kind: 'value'; readonly meaning: Meaning }
  | { readonly kind: 'range'; readonly range: Range };

export function denote(name: Syntax, scope: Scope): Denoted {
  switch (name.kind) {
    case 'identifier':
      return denoted(lookUp(name, scope));
    case 'selected':
      return denoteSelected(name, scope);
    case 'attribute':
      return denoteAttribute(name, undefined, scope);
    case 'apply':
      return denoteApplied(name, scope);
    default:
      return { kind: 'value', meaning: meaningOf(name, scope) };
  }
}

/** At least one declaration, all of them usable. */
export function lookUp(name: Identifier, scope: Scope): Named[] {
  const found = scope.lookUp(name.text);
  if (found.length > 0) return usable(found, name);
  const { library } = scope;
  const open = scope.outwards().flatMap(({ libraries }) => libraries);
  const holder = open.find((other) => library.hasPackage(other, name.text));
  if (holder) return [library.packageNamed(holder, name).named];
  const refusal = scope.outwards().find((outer) => outer.refusal)?.refusal;
  if (refusal) throw new Unsupported(refusal);
  const reported = library.problems.undeclared;
  if (reported.has(name.text) || scope.outwards().some(({ incomplete }) => incomplete)) abandon();
  reported.add(name.text);
  const help = library.suggestClause(name.text) ?? didYouMean(name.text, scope.visibleNames());
  return invalid(`\`${name.text}\` is not declared`, name.span, help);
}

function usable(found: Named[], { text, span }: Identifier): Named[] {
  for (const named of found) {
    if (named.kind === 'faulty') abandon();
    if (named.kind === 'unsupported' && !found.some(isOverloadable)) throw new Unsupported({ ...named.refusal, span });
  }
  const sound = found.filter(({ kind }) => kind !== 'unsupported');
  if (sound.length === 1 || sound.every(isOverloadable)) return sound;
  const homes = sound.flatMap((named) => (named.kind === 'type' && named.subtype.home) || []);
  const help = homes.length > 1 ? `use only one of ${homes.join(' and ')}` : 'name it with its package';
  return invalid(`\`${text}\` is declared in several of the packages in use`, span, help);
}

function denoted(found: Named[]): Denoted {
  return found.every(isOverloadable) ? { kind: 'overloads', overloads: found } : (found[0] as Denoted);
}

export function meaningOfDenoted(name: Denoted, span: Span): Meaning {
  if (name.kind === 'value') return name.meaning;
  if (name.kind === 'object') return exactly(nameOf(name, span));
  if (name.kind !== 'overloads') {
    const kind = name.kind === 'region' ? 'construct' : name.kind;
    return invalid(`expected a value, but ${quoted(span)} is a ${kind}`, span);
  }
  const literals = name.overloads.filter((named) => named.kind === 'literal');
  const readings = [
    ...literals.map(({ type, value }) => ({ type, cost: 0, build: () => literalOf(type, value, span) })),
    ...callReadings(name.overloads, [], span),
  ];
  return readings.length > 0 ? oneOf(span, readings) : rejectCall(name.overloads, [], span, 'function');
}

function denoteSelected({ prefix, suffix, span }: SyntaxOf<'selected'>, scope: Scope): Denoted {
  const outer = denote(prefix, scope);
  if (outer.kind === 'library') return { kind: 'region', scope: scope.library.packageNamed(outer.name, suffix) };
  const region = outer.kind === 'region' ? outer.scope : enclosingSubprogram(outer, scope);
  if (region) return denoted(memberOf(region, suffix, prefix.span));
  const record = meaningOfDenoted(outer, prefix.span);
  const readings = record.types.flatMap((type) => {
    const field = type.kind === 'record' ? type.fields.findIndex(({ name }) => name === suffix.text) : -1;
    if (type.kind !== 'record' || field < 0) return [];
    const fieldType = type.fields[field].subtype.type;
    const build = (): Expression => ({ kind: 'field', prefix: buildAs(record, type), field, type: fieldType, span });
    return [{ type: fieldType, cost: 0, build }];
  });
  if (readings.length > 0) return { kind: 'value', meaning: oneOf(span, readings) };
  const fields = record.types.flatMap((type) => (type.kind === 'record' ? type.fields.map(({ name }) => name) : []));
  return invalid(`${describe(record)} has no field \`${suffix.text}\``, suffix.span, didYouMean(suffix.text, fields));
}

function enclosingSubprogram(name: Denoted, scope: Scope): Scope | undefined {
  if (name.kind !== 'overloads') return undefined;
  return scope.outwards().find(({ construct }) => name.overloads.some((named) => named === construct.subprogram));
}

export function memberOf(region: Scope, name: Identifier, regionSpan: Span): Named[] {
  const found = region.declared.get(name.text);
  if (found) return usable(found, name);
  const help = didYouMean(name.text, region.declared.keys());
  return invalid(`${quoted(regionSpan)} declares no \`${name.text}\``, name.span, help);
}

function denoteApplied(name: SyntaxOf<'apply'>, scope: Scope): Denoted {
  const { prefix, associations, span } = name;
  if (prefix.kind === 'attribute') return denoteAttribute(prefix, name, scope);
  const operation = operatorCall(name, scope);
  if (operation) return { kind: 'value', meaning: operation };
  const outer = denote(prefix, scope);
  if (outer.kind === 'type') {
    return { kind: 'value', meaning: exactly(conversion(outer.subtype, onlyArgument(name), span, scope)) };
  }
  if (outer.kind !== 'overloads') {
    return { kind: 'value', meaning: elementsOf(meaningOfDenoted(outer, prefix.span), name, scope) };
  }
  const returnsArray = callReadings(outer.overloads, [], span).some(({ type }) => type.kind === 'array');
  const slices = associations.some(({ value }) => isRange(value, scope));
  const actuals = slices && returnsArray ? undefined : actualsOf(associations, scope);
  const readings = actuals ? callReadings(outer.overloads, actuals, span) : [];
  if (readings.length > 0) return { kind: 'value', meaning: oneOf(span, readings) };
  const operands = actuals?.flatMap(({ formal, meaning }) => (!formal && meaning) || []) ?? [];
  const extremes =
    operands.length === actuals?.length ? extremeReadings(simpleNameOf(prefix)?.text ?? '', operands, span) : [];
  if (extremes.length > 0) return { kind: 'value', meaning: oneOf(span, extremes) };
  if (returnsArray) return { kind: 'value', meaning: elementsOf(meaningOfDenoted(outer, prefix.span), name, scope) };
  return rejectCall(outer.overloads, actuals ?? [], span, 'function', scope);
}

/** `"+"(a, b)` or `pkg."+"(a, b)`, which may also mean a predefined operator. */
function operatorCall({ prefix, associations, span }: SyntaxOf<'apply'>, scope: Scope): Meaning | undefined {
  const symbol = prefix.kind === 'apply' ? undefined : simpleNameOf(prefix);
  if (!symbol?.text.startsWith('"') || associations.some(({ choices }) => choices.length > 0)) return undefined;
  const operands = associations.map(({ value }) => meaningOf(value, scope));
  if (prefix.kind !== 'selected') return operatorMeaning(symbol, operands, span, scope);
  const region = denote(prefix.prefix, scope);
  if (region.kind !== 'region') return undefined;
  return operatorMeaning(symbol, operands, span, scope, region.scope.declared.get(symbol.text) ?? []);
}

export interface Actual {
  readonly formal?: Identifier;
  /** Absent for `open`. */
  readonly meaning?: Meaning;
}

export function actualsOf(associations: readonly Association[], scope: Scope): Actual[] {
  return associations.map(({ choices, value }) => {
    const formal = choices.at(0);
    if (formal && formal.kind !== 'identifier') {
      unsupported('naming a part or a conversion of a parameter is', formal.span, 'pass each parameter whole');
    }
    return { formal, meaning: value.kind === 'open' ? undefined : meaningOf(value, scope) };
  });
}

export function onlyArgument({ associations, span }: SyntaxOf<'apply'>): Syntax {
  if (associations.length !== 1 || associations[0].choices.length > 0) {
    invalid('expected one value in parentheses', span);
  }
  return associations[0].value;
}

function conversion(subtype: Subtype, syntax: Syntax, span: Span, scope: Scope): Expression {
  const { type } = subtype;
  const meaning = meaningOf(syntax, scope);
  const related = (from: Type): boolean => areCloselyRelated(from, type);
  if (!meaning.types.some(related) && (meaning.types.length === 0 || meaning.as(type))) {
    return { kind: 'qualified', subtype, operand: buildAs(meaning, type), type, span };
  }
  if (!meaning.types.some(related)) {
    const fromInteger = meaning.types[0].kind === 'integer' ? 'use `to_unsigned` or `to_signed`' : undefined;
    const help = type.kind === 'integer' ? 'use `to_integer`' : fromInteger;
    invalid(`${describe(meaning)} cannot be converted to ${typeName(type)}`, span, help);
  }
  return { kind: 'conversion', subtype, operand: buildAlone(meaning, 'a value', related), type, span };
}

/** An indexed name or a slice. */
export function elementsOf(array: Meaning, { associations, span }: SyntaxOf<'apply'>, scope: Scope): Meaning {
  const named = associations.find(({ choices }) => choices.length > 0);
  if (named) invalid('an index takes no `=>`', named.choices[0].span);
  const arrays = array.types.filter((type) => type.kind === 'array');
  if (arrays.length === 0) {
    invalid(`${quoted(array.span)} is ${describe(array)}, which is neither an array nor a function`, span);
  }
  const types = arrays.filter(({ dimensions }) => dimensions === associations.length);
  if (types.length === 0) {
    invalid(`${quoted(array.span)} takes ${arrays[0].dimensions} indexes, not ${associations.length}`, span);
  }
  const [{ value: first }] = associations;
  const readingOf = (type: ArrayType): TypedReading => {
    if (isOneDimensional(type) && isRange(first, scope)) {
      const range = analyseRange(first, scope, type.index.type);
      return { type, cost: 0, build: () => ({ kind: 'slice', prefix: buildAs(array, type), range, type, span }) };
    }
    const indexed = associations.reduce(
      (prefix, { value }): Expression => {
        const { index, element } = prefix.type as ArrayType;
        return { kind: 'index', prefix, index: buildAs(meaningOf(value, scope), index.type), type: element.type, span };
      },
      buildAs(array, type),
    );
    return { type: indexed.type, cost: 0, build: () => indexed };
  };
  return oneOf(span, types.map(readingOf));
}
