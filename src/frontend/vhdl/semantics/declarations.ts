import type { Diagnostic } from '../../../support/diagnostic.ts';
import { reservedWord } from '../syntax/tokens.ts';
import type * as Syntax from '../syntax/tree.ts';
import { simpleNameOf } from '../syntax/tree.ts';
import { analyseExpression } from './expressions.ts';
import { declareTypeOrPackage, forward, type Instantiation } from './generics.ts';
import { buildAlone } from './meaning.ts';
import { rootOf, type DataObject, type Declaration, type Header, type Subprogram } from './model.ts';
import { denote, meaningOfDenoted, memberOf } from './names.ts';
import { declarePackage } from './packages.ts';
import { typeName } from './predefined-types.ts';
import { abandon, invalid, unsupported } from './problems.ts';
import { areHomographs, profileOf, sameProfile, Scope } from './scope.ts';
import { analyseStatements } from './statements.ts';
import { declareUnits, defineType, subtypeOf } from './subtypes.ts';
import type { Type } from './types.ts';

/** Declares each item in `scope`, and gives those that have to be elaborated. */
export function analyseDeclarations(items: readonly Syntax.Declaration[], scope: Scope): Declaration[] {
  return items.flatMap((item) =>
    scope.library.problems.attempt(
      () => analyseDeclaration(item, scope),
      (refusal) => declareFailed(item, refusal, scope),
    ),
  );
}

function declareFailed(item: Syntax.Declaration, refusal: Diagnostic | undefined, scope: Scope): Declaration[] {
  const names = item.kind === 'objects' ? item.names : 'name' in item ? [item.name] : [];
  for (const { text } of names) scope.add(text, refusal ? { kind: 'unsupported', refusal } : { kind: 'faulty' });
  // A `line` is often left over from debugging, and matters only where it is used.
  const needed = item.kind === 'objects' && simpleNameOf(item.subtype)?.text !== 'line';
  return refusal && needed ? [{ kind: 'unsupported', refusal }] : [];
}

function analyseDeclaration(item: Syntax.Declaration, scope: Scope): readonly Declaration[] {
  switch (item.kind) {
    case 'objects':
      checkPlacement(item, scope);
      return declareObjects(item, 'constant', scope);
    case 'type': {
      const subtype = defineType(item, scope);
      scope.declare(item.name, { kind: 'type', subtype });
      const literals = item.definition.kind === 'enumeration' ? item.definition.literals : [];
      literals.forEach((name, position) =>
        scope.declare(name, { kind: 'literal', type: subtype.type, value: BigInt(position) }),
      );
      if (item.definition.kind === 'range') declareUnits(item.definition.units ?? [], subtype.type, scope);
      return [{ kind: 'type', subtype }];
    }
    case 'subtype': {
      const parent = subtypeOf(item.subtype, scope);
      const subtype = {
        name: item.name.text,
        home: scope.construct.package,
        type: parent.type,
        parent,
        constraints: [],
      };
      scope.declare(item.name, { kind: 'type', subtype });
      return [{ kind: 'type', subtype }];
    }
    case 'alias':
      return declareAlias(item, scope);
    case 'subprogram':
      declareSubprogram(item, scope);
      return [];
    case 'component':
      scope.declare(item.name, { kind: 'component', ...analyseHeader(item.name, item, new Scope(scope)) });
      return [];
    case 'package':
    case 'packageBody':
      return declarePackage(item, scope);
    case 'use':
      analyseUse(item, scope);
      return [];
    case 'binding':
      scope.bindings.push(item);
      return [];
    case 'annotation':
      return [];
  }
}

function checkPlacement({ class: objectClass, shared, names: [{ span }] }: Syntax.Objects, scope: Scope): void {
  const sequential = scope.construct.process ?? scope.construct.subprogram;
  if (objectClass === 'signal' && sequential) {
    invalid('a signal cannot be declared in a process or a subprogram', span, 'declare it in the architecture');
  }
  if (objectClass === 'variable' && !sequential && !shared) {
    invalid('a variable is declared in a process or a subprogram', span, 'use a signal here');
  }
}

function declareObjects(
  item: Syntax.Objects,
  usualClass: DataObject['class'],
  scope: Scope,
  mode?: Syntax.Mode,
): DataObject[] {
  const [{ span }] = item.names;
  if (item.class === 'file') unsupported('files are', span, 'put the data in a constant table');
  const objectClass = item.class ?? usualClass;
  const subtype = subtypeOf(item.subtype, scope);
  const value = item.value && analyseExpression(item.value, subtype.type, scope);
  const global = scope.construct.package !== undefined;
  if (objectClass === 'constant' && !value && !mode && !scope.construct.defers)
    invalid('a constant needs a value', span);
  return item.names.map((name) => {
    const deferred = scope.construct.completes?.declared.get(name.text)?.at(0);
    if (deferred?.kind === 'object' && deferred.class === 'constant' && !deferred.value) {
      if (deferred.subtype.type !== subtype.type) {
        invalid(`the package declares \`${name.text}\` as ${typeName(deferred.subtype.type)}`, name.span);
      }
      deferred.value = value && { kind: 'qualified', subtype, operand: value, type: value.type, span: value.span };
      return deferred;
    }
    const object: DataObject = {
      kind: 'object',
      class: objectClass,
      name: name.text,
      span: name.span,
      subtype,
      mode,
      value,
      global,
    };
    scope.declare(name, object);
    return object;
  });
}

/** One item of a generic, port or parameter list; or nothing, if it has an error. */
function declareFormals(item: Syntax.Objects, usualClass: DataObject['class'], scope: Scope): DataObject[] | undefined {
  const failed = (): undefined => {
    declareFailed(item, undefined, scope);
  };
  return scope.library.problems.attemptPart(() => declareObjects(item, usualClass, scope, item.mode ?? 'in'), failed);
}

/** Declares generics and ports in `scope`. Those with errors are left out, and the scope knows them as faulty. */
export function analyseHeader(
  { text, span }: Syntax.Identifier,
  header: Syntax.Header,
  scope: Scope,
  given?: Instantiation,
): Header {
  const generics = header.generics.flatMap((generic) => declareGeneric(generic, scope, given));
  const ports = header.ports.flatMap((port) => declareFormals({ ...port, class: 'signal' }, 'signal', scope) ?? []);
  return { name: text, span, generics, ports, scope };
}

/** Gives the constants that it declares. */
export function declareGeneric(generic: Syntax.Generic, scope: Scope, given?: Instantiation): DataObject[] {
  if (generic.kind === 'objects') return declareFormals({ ...generic, class: 'constant' }, 'constant', scope) ?? [];
  if (!given) {
    const what = `a generic ${generic.kind} of the top entity, a component or a block is`;
    unsupported(
      what,
      generic.name.span,
      'instantiate the entity directly: `label : entity work.name generic map (...)`',
    );
  }
  if (generic.kind === 'subprogram') {
    const formal = subprogramOf(generic, scope);
    forward(formal, generic, given, scope);
    scope.declare(generic.name, formal);
  } else declareTypeOrPackage(generic, given, scope);
  return [];
}

function subprogramOf({ name, parameters, result }: Syntax.SubprogramHead, scope: Scope): Subprogram {
  const formals = new Scope(scope);
  const lists = parameters.map((item) =>
    declareFormals(item, (item.mode ?? 'in') === 'in' ? 'constant' : 'variable', formals),
  );
  return {
    kind: 'subprogram',
    name: name.text,
    span: name.span,
    parameters: lists.flatMap((list) => list ?? abandon()),
    result: result && subtypeOf(result, scope),
  };
}

function declareSubprogram(syntax: Syntax.DeclarationOf<'subprogram'>, scope: Scope): void {
  const { name, body } = syntax;
  const fresh = subprogramOf(syntax, scope);
  const { parameters } = fresh;
  const homes = [scope, scope.construct.completes ?? scope];
  const earlier = homes
    .flatMap((home) => home.declared.get(name.text) ?? [])
    .find((named): named is Subprogram => named.kind === 'subprogram' && !named.body && areHomographs(named, fresh));
  const subprogram = (body && earlier) ?? fresh;
  if (subprogram === fresh) scope.declare(name, fresh);
  if (!body) return;
  const inner = new Scope(scope, { subprogram });
  for (const parameter of parameters) inner.add(parameter.name, parameter);
  const declarations = analyseDeclarations(body.declarations, inner);
  subprogram.body = { parameters, declarations, statements: analyseStatements(body.statements, inner) };
}

function declareAlias(
  { name, subtype: indication, target, signature }: Syntax.DeclarationOf<'alias'>,
  scope: Scope,
): Declaration[] {
  const denoted = denote(target, scope);
  if (denoted.kind === 'overloads') {
    const typeOf = (mark?: Syntax.Expression): Type | undefined => mark && subtypeOf(mark, scope).type;
    const profile = signature && [...signature.parameters, signature.result].map(typeOf);
    const meant = denoted.overloads.filter((named) => !profile || sameProfile(profileOf(named), profile));
    if (meant.length !== 1) invalid('this alias needs the signature of exactly one subprogram', target.span);
    scope.declare(name, meant[0]);
    return [];
  }
  if (denoted.kind !== 'object' && denoted.kind !== 'value' && denoted.kind !== 'range') {
    scope.declare(name, denoted);
    return [];
  }
  const aliased = buildAlone(meaningOfDenoted(denoted, target.span));
  const root = rootOf(aliased);
  const subtype = indication ? subtypeOf(indication, scope) : { type: aliased.type, constraints: [] };
  if (subtype.type !== aliased.type) {
    invalid(`the alias is ${typeName(subtype.type)}, but what it names is ${typeName(aliased.type)}`, target.span);
  }
  const global = scope.construct.package !== undefined;
  const alias: DataObject = {
    kind: 'object',
    class: root?.class ?? 'constant',
    name: name.text,
    span: name.span,
    subtype,
    mode: root?.mode,
    aliased,
    global,
  };
  scope.declare(name, alias);
  return [alias];
}

export function analyseUse({ names }: Syntax.UseClause, scope: Scope): void {
  const failed = (refusal?: Diagnostic): void => {
    if (refusal) scope.refusal = refusal;
    else scope.incomplete = true;
  };
  for (const name of names) scope.library.problems.attempt(() => use(name, scope), failed);
}

function use(name: Syntax.Expression, scope: Scope): void {
  if (name.kind !== 'selected') invalid('expected a name such as `ieee.numeric_std.all`', name.span);
  const { prefix } = name;
  // Some tools accept `use ieee.math_real."ceil"`, and designs rely on it.
  const bare = /^"(\w+)"$/.exec(name.suffix.text)?.[1];
  const suffix = bare && !reservedWord(bare) ? { ...name.suffix, text: bare } : name.suffix;
  if (scope.library.skipsVendorPackage(prefix, scope)) return;
  const source = denote(prefix, scope);
  if (source.kind === 'library') return scope.library.useUnits(source.name, suffix, scope);
  if (source.kind !== 'region') invalid('expected a library or a package', prefix.span);
  if (suffix.text === 'all') return scope.use(source.scope);
  scope.use(source.scope, suffix.text);
  for (const named of memberOf(source.scope, suffix, prefix.span)) {
    const type = named.kind === 'type' ? named.subtype.type : undefined;
    if (type?.kind === 'enumeration') for (const literal of type.literals) scope.use(source.scope, literal);
  }
}
