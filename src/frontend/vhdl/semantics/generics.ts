/**
 * Generics that are types, subprograms or packages. They decide what names mean, so a unit that has any is analysed
 * anew for each instantiation, with each such generic as another name for its actual.
 */
import type { Span } from '../../../support/source.ts';
import type * as Syntax from '../syntax/tree.ts';
import { quoted } from '../syntax/tree.ts';
import type { Subprogram } from './model.ts';
import { denote } from './names.ts';
import { didYouMean, invalid, unsupported } from './problems.ts';
import { Scope } from './scope.ts';
import { analyseStatements } from './statements.ts';
import { subtypeOf } from './subtypes.ts';

/** A generic map, where it stands. */
export interface Instantiation {
  /** Each has its formal, whether or not the source names it. */
  readonly associations: readonly Syntax.Association[];
  readonly scope: Scope;
  readonly span: Span;
}

type NameGeneric = Exclude<Syntax.Generic, Syntax.Objects>;

export function isTemplate({ generics }: Pick<Syntax.Header, 'generics'>): boolean {
  return generics.some(({ kind }) => kind !== 'objects');
}

export function instantiationOf(
  unit: Pick<Syntax.Package, 'name' | 'generics'>,
  map: readonly Syntax.Association[] = [],
  scope: Scope,
  span: Span,
): Instantiation {
  const formals = unit.generics.flatMap((generic) => (generic.kind === 'objects' ? generic.names : generic.name));
  const names = formals.map(({ text }) => text);
  const associations = map.map(({ choices, value }, position): Syntax.Association => {
    const formal = choices.at(0) ?? formals.at(position);
    if (!formal) invalid(`\`${unit.name.text}\` has only ${formals.length} generics`, value.span);
    const text = designatorOf(formal) ?? unsupported('associating a generic in parts is', formal.span, 'give it whole');
    if (!names.includes(text)) {
      invalid(`\`${unit.name.text}\` has no generic \`${text}\``, formal.span, didYouMean(text, names));
    }
    return { choices: [{ kind: 'identifier', text, span: (choices.at(0) ?? value).span }], value };
  });
  return { associations, scope, span };
}

/** Outside a call, the parser takes an operator symbol for a string. */
function designatorOf(name: Syntax.Expression): string | undefined {
  return name.kind === 'identifier' ? name.text : name.kind === 'string' ? name.text.toLowerCase() : undefined;
}

export function actualFor(name: string, { associations }: Instantiation): Syntax.Expression | undefined {
  const actual = associations.find(({ choices }) => designatorOf(choices[0]) === name)?.value;
  return actual?.kind === 'open' ? undefined : actual;
}

export function missingActual(name: string, { span }: Instantiation): never {
  return invalid(`the generic \`${name}\` needs a value`, span);
}

/** The part of the map that is left for elaboration. */
export function constantsIn({ associations }: Instantiation, { generics }: Syntax.Header): Syntax.Association[] {
  const others = generics.flatMap((generic) => (generic.kind === 'objects' ? [] : generic.name.text));
  return associations.filter(({ choices }) => !others.includes(designatorOf(choices[0])!));
}

export function declareTypeOrPackage({ kind, name }: NameGeneric, given: Instantiation, scope: Scope): void {
  const actual = actualFor(name.text, given) ?? missingActual(name.text, given);
  if (kind === 'type') return scope.declare(name, { kind, subtype: subtypeOf(actual, given.scope) });
  const region = denote(actual, given.scope);
  if (region.kind !== 'region') invalid(`${quoted(actual.span)} is not a package`, actual.span);
  scope.declare(name, region);
}

/** Gives a formal subprogram a body that calls the actual, which may thus be overloaded or a predefined operator. */
export function forward(
  formal: Subprogram,
  generic: NameGeneric & { kind: 'subprogram' },
  given: Instantiation,
  scope: Scope,
): void {
  const { name, fallback } = generic;
  const actual = actualFor(name.text, given) ?? (fallback?.kind === 'box' ? { ...name, span: given.span } : undefined);
  const callee = actual ?? fallback ?? missingActual(name.text, given);
  const { span } = callee;
  const inner = new Scope(actual ? given.scope : scope, { subprogram: formal });
  const associations = formal.parameters.map((parameter, position): Syntax.Association => {
    // No source can spell this, so it hides nothing.
    const text = String(position);
    inner.add(text, parameter);
    return { choices: [], value: { kind: 'identifier', text, span } };
  });
  const text = designatorOf(callee);
  const prefix: Syntax.Expression = text === undefined ? callee : { kind: 'identifier', text, span };
  const call: Syntax.Expression = associations.length > 0 ? { kind: 'apply', prefix, associations, span } : prefix;
  const statement: Syntax.Statement = formal.result
    ? { kind: 'return', value: call, span }
    : { kind: 'call', name: call, span };
  formal.body = { parameters: formal.parameters, declarations: [], statements: analyseStatements([statement], inner) };
}
