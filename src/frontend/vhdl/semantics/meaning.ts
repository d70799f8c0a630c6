/**
 * Overload resolution in two passes. Going up, each expression learns its `Meaning`: every way to read it. Coming
 * down, the context asks for one type, and the cheapest reading of that type is built.
 */
import { minBy } from '../../../support/collections.ts';
import type { Span } from '../../../support/source.ts';
import { quoted } from '../syntax/tree.ts';
import type { Expression } from './model.ts';
import { BOOLEAN, STD_LOGIC_VECTOR, typeName } from './predefined-types.ts';
import { invalid } from './problems.ts';
import { areCloselyRelated, firstSubtype, isUniversal, type Type } from './types.ts';

export interface Reading {
  /** The implicit conversions that it needs. */
  readonly cost: number;
  build(): Expression;
}

export interface TypedReading extends Reading {
  readonly type: Type;
}

export interface Meaning {
  readonly span: Span;
  /** The types that it has without a context. A string or an aggregate has none, and still fits many. */
  readonly types: readonly Type[];
  as(type: Type): Reading | undefined;
  /** Fails with a better reason than a plain mismatch, if it knows one. */
  blame?(type: Type): void;
}

/** Chooses among the readings of each type, once. A universal value converts to any type of its kind. */
export function meaningFrom(
  span: Span,
  types: readonly Type[],
  readings: (type: Type) => readonly Reading[],
  help?: string,
): Meaning {
  const chosen = new Map<Type, Reading | undefined>();
  const choose = (type: Type): Reading | undefined => {
    const universal = types.find((own) => own !== type && isUniversal(own) && own.kind === type.kind);
    const source = universal && as(universal);
    if (source) {
      return {
        cost: source.cost + 1,
        build: () => ({ kind: 'conversion', subtype: firstSubtype(type), operand: source.build(), type, span }),
      };
    }
    const all = readings(type);
    const best = minBy(all, ({ cost }) => cost);
    if (!best || all.every((other) => other === best || other.cost > best.cost)) return best;
    return { cost: best.cost, build: () => ambiguous(span, help) };
  };
  const as = (type: Type): Reading | undefined => {
    if (!chosen.has(type)) chosen.set(type, choose(type));
    return chosen.get(type);
  };
  return { span, types: [...new Set(types)], as };
}

/** The meaning of an expression that has only these readings. */
export function oneOf(span: Span, readings: readonly TypedReading[], help?: string): Meaning {
  const types = readings.map(({ type }) => type);
  return meaningFrom(span, types, (type) => readings.filter((reading) => reading.type === type), help);
}

export function exactly(expression: Expression): Meaning {
  return oneOf(expression.span, [{ type: expression.type, cost: 0, build: () => expression }]);
}

export function ambiguous(span: Span, help = "qualify an operand with its type, as in `unsigned'(...)`"): never {
  return invalid(`${quoted(span)} is ambiguous`, span, help);
}

export function buildAs(meaning: Meaning, type: Type): Expression {
  const reading = meaning.as(type);
  if (reading) return reading.build();
  meaning.blame?.(type);
  const found = meaning.types.length > 0 ? `is ${describe(meaning)}` : 'cannot have that type';
  const message = `expected ${typeName(type)}, but ${quoted(meaning.span)} ${found}`;
  const help = meaning.types.length === 1 ? conversionHint(meaning.types[0], type) : undefined;
  return invalid(message, meaning.span, help);
}

/** Where the context gives no type, only a class of them. */
export function buildAlone(
  meaning: Meaning,
  what = 'a value',
  allowed: (type: Type) => boolean = () => true,
): Expression {
  const { span } = meaning;
  if (meaning.types.length === 0) {
    invalid(`the type of ${quoted(span)} cannot be told here`, span, "qualify it, as in `std_logic_vector'(...)`");
  }
  const types = meaning.types.filter(allowed);
  if (types.length === 0) invalid(`expected ${what}, but ${quoted(span)} is ${describe(meaning)}`, span);
  // Overloads that differ only in which kind of vector they return give the same bits.
  if (!types.every((type) => areCloselyRelated(type, types[0]))) ambiguous(span);
  const cheapest = minBy(types, (type) => meaning.as(type)?.cost ?? Infinity)!;
  return buildAs(meaning, cheapest);
}

export function describe({ types, span }: Meaning): string {
  return types.length > 0 ? types.slice(0, 3).map(typeName).join(' or ') : quoted(span);
}

function conversionHint(from: Type, to: Type): string | undefined {
  const isNumber = (type: Type): boolean => type.kind === 'array' && type.home?.startsWith('ieee.numeric') === true;
  if (from.name === to.name) {
    return `these are different types, from ${from.home ?? 'the design'} and from ${to.home ?? 'the design'}`;
  }
  if (areCloselyRelated(from, to)) return `convert it: \`${to.name}(...)\``;
  if (to === BOOLEAN.type && from.kind === 'enumeration') return 'compare it with a value';
  if (from.kind === 'integer' && isNumber(to)) return `convert it: \`to_${to.name}(..., width)\``;
  if (from.kind === 'integer' && to === STD_LOGIC_VECTOR.type) {
    return 'convert it: `std_logic_vector(to_unsigned(..., width))`';
  }
  if (to.kind === 'integer' && isNumber(from)) return 'convert it: `to_integer(...)`';
  return to.kind === 'integer' && from === STD_LOGIC_VECTOR.type
    ? 'convert it: `to_integer(unsigned(...))`'
    : undefined;
}
