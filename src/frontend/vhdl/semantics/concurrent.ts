import type * as Syntax from '../syntax/tree.ts';
import { quoted, simpleNameOf } from '../syntax/tree.ts';
import { analyseDeclarations, analyseHeader } from './declarations.ts';
import { analyseCondition } from './expressions.ts';
import { constantsIn, instantiationOf, isTemplate } from './generics.ts';
import { analyseMaps } from './maps.ts';
import type { Concurrent, ConcurrentBody, GenerateBody, Region } from './model.ts';
import { denote } from './names.ts';
import { BOOLEAN } from './predefined-types.ts';
import { invalid } from './problems.ts';
import { labelledScope, Scope } from './scope.ts';
import {
  analyseBranches,
  analyseIteration,
  analyseSelection,
  analyseSignals,
  analyseStatements,
} from './statements.ts';

export function analyseRegion(
  { declarations, statements }: Syntax.Region<Syntax.Concurrent>,
  scope: Scope,
): Region<Concurrent> {
  return {
    declarations: analyseDeclarations(declarations, scope),
    statements: statements.flatMap((statement): Concurrent[] => {
      const body = scope.library.problems.attempt<ConcurrentBody | undefined>(
        () => analyseConcurrent(statement, scope),
        (refusal) => refusal && { kind: 'unsupported', refusal },
      );
      return body ? [{ ...body, label: statement.label?.text, span: statement.span }] : [];
    }),
  };
}

function analyseConcurrent(statement: Syntax.Concurrent, scope: Scope): ConcurrentBody {
  const region = (body: Syntax.GenerateBody<Syntax.Concurrent>): GenerateBody => ({
    ...analyseRegion(body, labelledScope(statement.label, scope)),
    alternative: body.alternative,
  });
  switch (statement.kind) {
    case 'process':
      return process(statement, scope);
    case 'block':
      return block(statement, scope);
    case 'instance':
      return instance(statement, scope);
    case 'forGenerate': {
      const inner = new Scope(scope);
      const body = (): Region<Concurrent> => analyseRegion(statement.body, labelledScope(statement.label, inner));
      return { kind: 'forGenerate', ...analyseIteration(statement.parameter, inner, body), body: body(), scope };
    }
    case 'ifGenerate':
      return { kind: 'ifGenerate', branches: analyseBranches(statement.branches, region, scope) };
    case 'caseGenerate':
      return { kind: 'caseGenerate', ...analyseSelection(statement, region, scope) };
  }
}

function process(syntax: Syntax.ConcurrentOf<'process'>, scope: Scope): ConcurrentBody {
  const { sensitivity: list, span } = syntax;
  const signals = (name: Syntax.Expression): ReturnType<typeof analyseSignals> =>
    scope.library.problems.attempt(
      () => analyseSignals([name], scope),
      () => [],
    );
  const sensitivity = typeof list === 'string' ? list : list?.flatMap(signals);
  const inner = labelledScope(syntax.label, scope, { process: { mayWait: !list } });
  const declarations = analyseDeclarations(syntax.declarations, inner);
  const body = analyseStatements(syntax.statements, inner);
  if (!syntax.guarded) return { kind: 'process', sensitivity, declarations, statements: body };
  if (scope.lookUp('guard').length === 0) invalid('`guarded` belongs in a block with a guard', span);
  const condition = analyseCondition({ kind: 'identifier', text: 'guard', span }, scope);
  return {
    kind: 'process',
    sensitivity,
    declarations,
    statements: [{ kind: 'if', branches: [{ condition, body }], span }],
  };
}

function block(syntax: Syntax.ConcurrentOf<'block'>, scope: Scope): ConcurrentBody {
  const label = syntax.label ?? invalid('a block needs a label', syntax.span);
  const guard = syntax.guard && analyseCondition(syntax.guard, scope);
  const inner = labelledScope(label, scope);
  if (guard) {
    inner.add('guard', {
      kind: 'object',
      class: 'signal',
      mode: 'in',
      name: 'guard',
      subtype: BOOLEAN,
      aliased: guard,
    });
  }
  const header = analyseHeader(label, syntax, inner);
  return { kind: 'block', header, ...analyseMaps(syntax, header, scope), ...analyseRegion(syntax, inner) };
}

function instance(syntax: Syntax.ConcurrentOf<'instance'>, scope: Scope): ConcurrentBody {
  const { unit, label, span } = syntax;
  if (unit.class === 'entity' || unit.class === 'configuration') return entityInstance(syntax, scope);
  const mapped = unit.class ?? syntax.genericMap ?? syntax.portMap;
  if (mapped && unit.name.kind === 'identifier') rejectBareEntity(unit.name, scope);
  const header = unit.name.kind === 'apply' ? undefined : denote(unit.name, scope);
  if (header?.kind !== 'component') {
    if (mapped) invalid(`${quoted(unit.name.span)} is not a component`, unit.name.span);
    const call: Syntax.Statement = { kind: 'call', name: unit.name, span };
    return process({ kind: 'process', sensitivity: 'named', declarations: [], statements: [call], span }, scope);
  }
  if (!label) invalid('an instance needs a label', unit.name.span);
  // A specification does not reach into blocks and generates. Designs expect it to, which is harmless where the
  // instance would otherwise be unbound.
  const reach = scope.library.hasEntity(header.name) ? [scope] : scope.outwards();
  const specified = reach.flatMap(({ bindings }) => bindings);
  const binding = bindingFor(specified, label.text, header.name);
  return { kind: 'componentInstance', component: header, binding, scope, ...analyseMaps(syntax, header, scope) };
}

function entityInstance(syntax: Syntax.ConcurrentOf<'instance'>, scope: Scope): ConcurrentBody {
  const { library } = scope;
  const { unit, span } = syntax;
  const declared = library.required('entity', library.entityNameOf(unit));
  const given = isTemplate(declared) && instantiationOf(declared, syntax.genericMap, scope, span);
  const entity = given ? library.copyOf(declared, given) : library.entityOf(unit);
  const maps = given ? { ...syntax, genericMap: constantsIn(given, declared) } : syntax;
  return { kind: 'entityInstance', entity, unit, ...analyseMaps(maps, entity, scope) };
}

function rejectBareEntity({ text, span }: Syntax.Identifier, scope: Scope): void {
  if (scope.lookUp(text).length > 0 || !scope.library.hasEntity(text)) return;
  invalid(`there is no component \`${text}\``, span, `declare it, or write \`entity work.${text}\``);
}

/** The binding that names an instance, or else the one for all other instances of its component. */
export function bindingFor<Item extends Syntax.Binding>(
  bindings: readonly Item[],
  label: string | undefined,
  component: string,
): Item | undefined {
  const own = bindings.filter((binding) => simpleNameOf(binding.component)?.text === component);
  return (
    own.find(({ labels }) => labels.some(({ text }) => text === label)) ?? own.find(({ labels }) => labels.length === 0)
  );
}
