/** Packages: design units, those declared inside something else, and instances of those with generics. */
import type * as Syntax from '../syntax/tree.ts';
import { analyseDeclarations, declareGeneric } from './declarations.ts';
import { analyseExpression } from './expressions.ts';
import { actualFor, instantiationOf, missingActual } from './generics.ts';
import type { Declaration } from './model.ts';
import { denote } from './names.ts';
import { invalid, unsupported } from './problems.ts';
import { labelledScope, Scope } from './scope.ts';

interface Analysed {
  readonly scope: Scope;
  /** What to elaborate where the package stands, unless it has a `home`. */
  readonly declarations: readonly Declaration[];
}

/** `home` is the selected name of a package that exists once. An instance comes with its template's body. */
export function analysePackage(syntax: Syntax.Package, outer: Scope, home: string | undefined): Analysed {
  const construct = { package: home, defers: true };
  if (!syntax.template) {
    if (syntax.generics.length > 0) {
      const help = 'make it a design unit, and use an instance: `package name is new ... generic map (...);`';
      unsupported('using a package that has generics but no generic map is', syntax.name.span, help);
    }
    const scope = labelledScope(syntax.name, outer, construct);
    return { scope, declarations: withValues(analyseDeclarations(syntax.declarations, scope)) };
  }
  const { library } = outer;
  const template = library.template(syntax.template);
  const given = instantiationOf(template, syntax.genericMap, outer, syntax.name.span);
  const scope = labelledScope(template.name, library.contextOf(template), construct);
  const constants = template.generics.flatMap((generic) => declareGeneric(generic, scope, given));
  for (const constant of constants) {
    const actual = actualFor(constant.name, given);
    if (actual) constant.value = analyseExpression(actual, constant.subtype.type, outer);
    if (!constant.value) missingActual(constant.name, given);
  }
  const declared = withValues(analyseDeclarations(template.declarations, scope));
  return { scope, declarations: [...constants, ...declared, ...library.complete(template.name, scope)] };
}

/** A deferred constant is elaborated with the body. */
function withValues(declarations: readonly Declaration[]): Declaration[] {
  return declarations.filter(
    (item) => item.kind !== 'object' || item.class !== 'constant' || (item.value ?? item.aliased),
  );
}

export function bodyScopeOf(declaration: Scope): Scope {
  return new Scope(declaration, { package: declaration.construct.package, completes: declaration });
}

/** A package, or a package's body, in a declarative part. */
export function declarePackage(syntax: Syntax.PackageUnit, outer: Scope): readonly Declaration[] {
  const { name } = syntax;
  if (syntax.kind === 'packageBody') {
    const declared = denote(name, outer);
    if (declared.kind !== 'region' || !declared.scope.construct.defers)
      invalid(`\`${name.text}\` is not a package`, name.span);
    return analyseDeclarations(syntax.declarations, bodyScopeOf(declared.scope));
  }
  const home = outer.construct.package && `${outer.construct.package}.${name.text}`;
  const { scope, declarations } = analysePackage(syntax, outer, home);
  outer.declare(name, scope.named);
  return declarations;
}
