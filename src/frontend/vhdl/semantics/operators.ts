/**
 * The predefined operators are never declared. They are derived from the types of the operands and of the context,
 * unless a visible function of the same profile replaces them.
 */
import { sumBy } from '../../../support/collections.ts';
import type { Span } from '../../../support/source.ts';
import type { Identifier } from '../syntax/tree.ts';
import { callReadings, matchesOf } from './calls.ts';
import { buildAs, describe, meaningFrom, type Meaning, type Reading, type TypedReading } from './meaning.ts';
import type { Expression, Named } from './model.ts';
import {
  BIT,
  BIT_VECTOR,
  BOOLEAN,
  INTEGER,
  REAL,
  STD_LOGIC_VECTOR,
  STRING,
  UNIVERSAL_INTEGER,
  UNIVERSAL_REAL,
} from './predefined-types.ts';
import { abandon, invalid } from './problems.ts';
import { isOverloadable, profileOf, sameProfile, type Scope } from './scope.ts';
import { isDiscrete, isOneDimensional, isScalar, type Type } from './types.ts';

/** The operands' types, then the result's. */
type Profile = readonly Type[];

/** One use of an operator. */
interface Application {
  readonly operator: string;
  readonly operands: readonly Meaning[];
  readonly span: Span;
  /** The functions of that name. */
  readonly visible: readonly Named[];
}

/** `minimum` and `maximum`, which come with every scalar type and every array of one. */
export function extremeReadings(name: string, operands: readonly Meaning[], span: Span): TypedReading[] {
  if (name !== 'minimum' && name !== 'maximum') return [];
  const owners = new Set(operands.flatMap(({ types }) => types));
  return [...owners].flatMap((owner) => predefinedReadings({ operator: name, operands, span, visible: [] }, owner));
}

/** `visible` are the functions that may replace the predefined operators. */
export function operatorMeaning(
  symbol: Identifier,
  operands: readonly Meaning[],
  span: Span,
  scope: Scope,
  visible: readonly Named[] = scope.lookUp(symbol.text),
): Meaning {
  const operator = symbol.text.slice(1, -1);
  const predefined = (owner: Type): TypedReading[] => predefinedReadings({ operator, operands, span, visible }, owner);
  const owners = new Set(operands.flatMap(({ types }) => types));
  if (operator === '&' && ![...owners].some(isOneDimensional)) {
    for (const { type } of [STD_LOGIC_VECTOR, BIT_VECTOR, STRING]) owners.add(type);
  }
  const actuals = operands.map((meaning) => ({ meaning }));
  const known = [...callReadings(visible, actuals, span), ...[...owners].flatMap(predefined)];
  if (known.length === 0 && operator !== '&' && owners.size > 0) rejectOperands(symbol, operands, span, scope);

  const readingsOf = (type: Type): Reading[] =>
    [...known, ...(owners.has(type) ? [] : predefined(type))].filter((reading) => reading.type === type);
  // Every vector package offers operators on two strings, so those say nothing about the type.
  const types = known.map(({ type }) => type).filter((type) => owners.size > 0 || type.kind !== 'array');
  const help = rivalPackages(scope) ? 'use only one of `std_logic_unsigned` and `std_logic_signed`' : undefined;
  const blame = (type: Type): void => {
    if (operator === '&' && isOneDimensional(type)) {
      for (const operand of operands) if (!operand.as(type.element.type)) buildAs(operand, type);
    }
    if (known.length === 0) rejectOperands(symbol, operands, span, scope);
  };
  return { ...meaningFrom(span, types, readingsOf, help), blame };
}

/** The readings as one of the operators that come with a type. */
function predefinedReadings({ operator, operands, span, visible }: Application, owner: Type): TypedReading[] {
  return predefinedProfiles(operator, owner).flatMap((profile) => {
    if (profile.length !== operands.length + 1) return [];
    const readings = operands.map((operand, index) => operand.as(profile[index]));
    if (!readings.every((reading) => reading !== undefined)) return [];
    if (visible.some((named) => isOverloadable(named) && sameProfile(profileOf(named), profile))) return [];
    const type = profile[operands.length];
    const build = (): Expression => ({
      kind: 'operator',
      operator,
      operands: readings.map((reading) => reading.build()),
      type,
      span,
    });
    return [{ type, cost: sumBy(readings, ({ cost }) => cost), build }];
  });
}

function rivalPackages(scope: Scope): boolean {
  const ofVectors = scope
    .lookUp('conv_integer')
    .filter((named) => isOverloadable(named) && profileOf(named)[0] === STD_LOGIC_VECTOR.type);
  return ofVectors.length > 1;
}

function rejectOperands(symbol: Identifier, operands: readonly Meaning[], span: Span, scope: Scope): never {
  if (
    scope.lookUp(symbol.text).some(({ kind }) => kind === 'faulty') ||
    scope.outwards().some(({ incomplete }) => incomplete)
  ) {
    abandon();
  }
  const actuals = operands.map((meaning) => ({ meaning }));
  const clause = scope.library.suggestClause(symbol.text, (named) => matchesOf([named], actuals, span).length > 0);
  const message = `no operator \`${symbol.text.slice(1, -1)}\` takes ${operands.map(describe).join(' and ')}`;
  return invalid(message, symbol.span, clause ?? 'convert the operands to types that go together');
}

function predefinedProfiles(operator: string, type: Type): Profile[] {
  const when = (applies: boolean, ...profiles: Profile[]): Profile[] => (applies ? profiles : []);
  const isTruth = (scalar: Type): boolean => scalar === BIT.type || scalar === BOOLEAN.type;
  const element = isOneDimensional(type) ? type.element.type : undefined;
  const ofTruths = element !== undefined && isTruth(element);
  const numeric = isScalar(type) && type.kind !== 'enumeration';
  const closed = [type, type, type];
  switch (operator) {
    case 'and':
    case 'or':
    case 'nand':
    case 'nor':
    case 'xor':
    case 'xnor':
      return [
        ...when(isTruth(type) || ofTruths, closed),
        ...when(ofTruths, [type, element!], [type, element!, type], [element!, type, type]),
      ];
    case 'not':
      return when(isTruth(type) || ofTruths, [type, type]);
    case 'sll':
    case 'srl':
    case 'sla':
    case 'sra':
    case 'rol':
    case 'ror':
      return when(ofTruths, [type, INTEGER.type, type]);
    case '=':
    case '/=':
      return [[type, type, BOOLEAN.type]];
    case '<':
    case '<=':
    case '>':
    case '>=':
      return when(isScalar(type) || (element !== undefined && isDiscrete(element)), [type, type, BOOLEAN.type]);
    case '&':
      return element ? [closed, [type, element, type], [element, type, type], [element, element, type]] : [];
    case '+':
    case '-':
      return when(numeric, closed, [type, type]);
    case 'abs':
      return when(numeric, [type, type]);
    case 'mod':
    case 'rem':
      return when(numeric && type.kind !== 'real', closed);
    case '**':
      return when(numeric && type.kind !== 'physical', [type, INTEGER.type, type]);
    case '*':
    case '/':
      return when(numeric, ...scalingProfiles(operator, type));
    case 'minimum':
    case 'maximum':
      return [...when(isScalar(type), closed), ...when(element !== undefined && isScalar(element), [type, element!])];
    default:
      return [];
  }
}

function scalingProfiles(operator: '*' | '/', type: Type): Profile[] {
  const factors =
    type.kind === 'physical' ? [INTEGER.type, REAL.type] : type === UNIVERSAL_REAL ? [UNIVERSAL_INTEGER] : [];
  const scaled = factors.flatMap((factor) =>
    operator === '*'
      ? [
          [type, factor, type],
          [factor, type, type],
        ]
      : [[type, factor, type]],
  );
  if (type.kind !== 'physical') return [[type, type, type], ...scaled];
  return operator === '/' ? [[type, type, UNIVERSAL_INTEGER], ...scaled] : scaled;
}
