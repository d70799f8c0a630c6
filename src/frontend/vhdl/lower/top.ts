import { postOrder } from '../../../ir/order.ts';
import { fail } from '../../../support/diagnostic.ts';
import { analyseExpression } from '../semantics/expressions.ts';
import type { Library } from '../semantics/library.ts';
import type { DataObject, Entity, Expression } from '../semantics/model.ts';
import { asUsage, didYouMean, quotedNames } from '../semantics/problems.ts';
import { parseExpression } from '../syntax/parse.ts';
import {
  simpleNameOf,
  type Binding,
  type BlockConfiguration,
  type Concurrent,
  type Identifier,
  type Region,
  type UnitName,
} from '../syntax/tree.ts';
import { designEntityOf, type DesignEntity } from './configuration.ts';

export interface TopOptions {
  /** An entity or a configuration. By default, the only entity that no other instantiates. */
  readonly top?: string;
  /** By default, the last. */
  readonly architecture?: string;
  /** VHDL expressions, by the generic's name. */
  readonly generics?: Readonly<Record<string, string>>;
}

export interface Top extends DesignEntity {
  readonly generics: ReadonlyMap<DataObject, Expression>;
}

/** Analyses the top entity and all that it may instantiate, so that one run reports the errors of them all. */
export function analyseTop(library: Library, options: TopOptions): Top {
  const unit = options.top === undefined ? defaultTop(library) : namedTop(library, normalised(options.top));
  const architecture =
    options.architecture === undefined ? undefined : namedArchitecture(library, unit, normalised(options.architecture));
  const choice = library.checked(() => {
    const entity = library.entityOf(unit);
    const chosen = architecture
      ? { entity, architecture: library.architecture(entity, architecture) }
      : designEntityOf(library, unit, entity);
    analyseInstantiated(library, entity.name);
    return chosen;
  });
  const given = Object.entries(options.generics ?? {});
  return {
    ...choice,
    generics: new Map(given.map(([name, text]) => genericGiven(library, choice.entity, name, text))),
  };
}

/** Which of several architectures an instance takes is known only at elaboration, so such entities wait until then. */
function analyseInstantiated(library: Library, top: string): void {
  for (const name of postOrder([top], (parent) => instantiatedBy(library, parent))) {
    const unit = library.unitNamed('entity', name);
    if (!unit || name === top || library.architecturesOf(name).length !== 1) continue;
    library.problems.attempt(
      () => library.architecture(library.entity(unit.name)),
      () => undefined,
    );
  }
}

function normalised(name: string): string {
  return name.startsWith('\\') ? name : name.toLowerCase();
}

function namedTop(library: Library, name: string): UnitName {
  const unit = library.unitNamed('entity', name) ?? library.unitNamed('configuration', name);
  if (unit) return { class: unit.kind, name: unit.name };
  const entities = library.namesOf('entity');
  return fail('usage', `there is no entity \`${name}\``, {
    help:
      didYouMean(name, entities) ?? (entities.length > 0 ? `the files declare ${quotedNames(entities)}` : undefined),
  });
}

function namedArchitecture(library: Library, top: UnitName, name: string): Identifier {
  const entity = simpleNameOf(top.name)!.text;
  const all = library.architecturesOf(entity).map((unit) => unit.name);
  const help = all.length > 0 ? `it has ${quotedNames(all.map(({ text }) => text))}` : undefined;
  return (
    all.findLast(({ text }) => text === name) ??
    fail('usage', `\`${entity}\` has no architecture \`${name}\``, { help })
  );
}

/** An entity without ports is a test bench, so it neither is the top nor keeps its design from being the top. */
function defaultTop(library: Library): UnitName {
  const all = library.namesOf('entity');
  if (all.length === 0) {
    fail('input', 'the files declare no entity', {
      span: library.units.at(0)?.name.span,
      help: 'add the file that holds the design',
    });
  }
  const withPorts = all.filter((name) => library.unitNamed('entity', name)!.ports.length > 0);
  const designs = withPorts.length > 0 ? withPorts : all;
  const used = new Set(designs.flatMap((name) => instantiatedBy(library, name).filter((child) => child !== name)));
  const roots = designs.filter((name) => !used.has(name));
  if (roots.length === 1) return namedTop(library, roots[0]);
  return fail('usage', `the top entity could be any of ${quotedNames(roots.length > 0 ? roots : designs)}`, {
    help: 'choose one with --top',
  });
}

/** The names of the entities that any architecture or configuration of an entity refers to. */
function instantiatedBy(library: Library, entity: string): string[] {
  const inRegion = ({ declarations, statements }: Region<Concurrent>): UnitName[] => [
    ...declarations.flatMap((item) => (item.kind === 'binding' ? boundUnits(item) : [])),
    ...statements.flatMap((statement) =>
      statement.kind === 'instance' ? [statement.unit] : innerRegions(statement).flatMap(inRegion),
    ),
  ];
  const inConfiguration = ({ bindings, blocks }: BlockConfiguration): UnitName[] => [
    ...bindings.flatMap(boundUnits),
    ...blocks.flatMap(inConfiguration),
  ];
  const configured = library.configurationsOf(entity).flatMap(({ configuration }) => inConfiguration(configuration));
  return [...library.architecturesOf(entity).flatMap(inRegion), ...configured].flatMap((unit) => {
    const name = simpleNameOf(unit.name)?.text;
    if (name === undefined) return [];
    return unit.class === 'configuration' ? (library.unitNamed('configuration', name)?.entity.text ?? []) : name;
  });
}

function boundUnits({ unit }: Binding): UnitName[] {
  return unit && unit !== 'open' ? [unit] : [];
}

function innerRegions(statement: Concurrent): Region<Concurrent>[] {
  if (statement.kind === 'ifGenerate') return statement.branches.map(({ body }) => body);
  if (statement.kind === 'caseGenerate') return statement.alternatives.map(({ body }) => body);
  return statement.kind === 'forGenerate' ? [statement.body] : statement.kind === 'block' ? [statement] : [];
}

function genericGiven(library: Library, entity: Entity, name: string, text: string): [DataObject, Expression] {
  const names = entity.generics.map((generic) => generic.name);
  const generic = entity.generics[names.indexOf(normalised(name))];
  if (!generic) {
    const help =
      didYouMean(normalised(name), names) ?? (names.length > 0 ? `it has ${quotedNames(names)}` : 'it has no generics');
    fail('usage', `\`${entity.name}\` has no generic \`${name}\``, { help });
  }
  return asUsage(() => {
    const syntax = parseExpression({ name: `--generic ${name}`, text });
    return [generic, library.checked(() => analyseExpression(syntax, generic.subtype.type, entity.scope))];
  });
}
