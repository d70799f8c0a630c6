import { entryOf, groupBy, sumBy } from '../../../support/collections.ts';
import { Failure } from '../../../support/diagnostic.ts';
import { exceeded, LIMITS, rejectErrors } from '../../../support/limits.ts';
import type { Span } from '../../../support/source.ts';
import { STANDARD_CONTEXTS, STANDARD_PACKAGES, standardPackage, UNSUPPORTED_PACKAGES } from '../packages/catalogue.ts';
import type * as Syntax from '../syntax/tree.ts';
import { simpleNameOf } from '../syntax/tree.ts';
import { analyseRegion } from './concurrent.ts';
import { analyseDeclarations, analyseHeader, analyseUse } from './declarations.ts';
import type { Instantiation } from './generics.ts';
import type { Concurrent, Declaration, Entity, Named, Region } from './model.ts';
import { denote } from './names.ts';
import { analysePackage, bodyScopeOf } from './packages.ts';
import { abandon, didYouMean, invalid, Problems, quotedNames, unsupported } from './problems.ts';
import { labelledScope, Scope } from './scope.ts';

const ADD_FILE = 'add the file that holds it to the command line';

/** Each unit's result, its failure, or `'in progress'`. */
type Analysed = Map<Syntax.Unit, unknown>;

type Primary = 'entity' | 'package' | 'packageBody' | 'configuration' | 'contextDeclaration';

/**
 * The design units of all files, as one library that answers to any name but `std` and `ieee`. A unit is analysed
 * when it is first needed, so the order of files does not matter, and neither does a test bench among them. Of two
 * units with one name, the later wins.
 */
export class Library {
  readonly problems = new Problems();
  private readonly analysed: Analysed = new Map();
  private readonly architectures = new Map<Entity, Analysed>();
  private readonly pendingBodies: (() => void)[] = [];
  private copiedCharacters = 0;
  private readonly byName: ReadonlyMap<string, readonly Syntax.Unit[]>;
  /** Architectures and configurations, by their entity's name. */
  private readonly byEntity: ReadonlyMap<string | undefined, readonly Syntax.Unit[]>;

  constructor(readonly units: readonly Syntax.Unit[]) {
    this.byName = groupBy(units, ({ name }) => name.text);
    this.byEntity = groupBy(units, (unit) => ('entity' in unit ? unit.entity.text : undefined));
  }

  /** Runs an analysis, and fails with every error that it and the units it needed have. */
  checked<Result>(analyse: () => Result): Result {
    const { errors } = this.problems;
    const result = this.problems.attempt<Result | undefined>(analyse, (refusal) => {
      if (refusal) errors.push(refusal);
      return undefined;
    });
    while (this.pendingBodies.length > 0) this.pendingBodies.pop()!();
    const fileOf = (span: Span): number => this.units.findIndex(({ name }) => name.span.file === span.file);
    const before = (a?: Span, b?: Span): number => (a && b ? fileOf(a) - fileOf(b) || a.start - b.start : 0);
    rejectErrors(errors.toSorted((a, b) => before(a.span, b.span)));
    return result!;
  }

  unitNamed<Kind extends Primary>(kind: Kind, name: string): Syntax.UnitOf<Kind> | undefined {
    return this.byName.get(name)?.findLast((unit): unit is Syntax.UnitOf<Kind> => unit.kind === kind);
  }

  namesOf(kind: Primary): string[] {
    return [...new Set(this.units.filter((unit) => unit.kind === kind).map(({ name }) => name.text))];
  }

  hasEntity(name: string): boolean {
    return this.unitNamed('entity', name) !== undefined;
  }

  hasPackage(library: string, name: string): boolean {
    return (standardPackage(`${library}.${name}`) ?? this.unitNamed('package', name)) !== undefined;
  }

  required<Kind extends 'entity' | 'package' | 'configuration'>(
    kind: Kind,
    { text, span }: Syntax.Identifier,
  ): Syntax.UnitOf<Kind> {
    const help = (): string => didYouMean(text, this.namesOf(kind)) ?? ADD_FILE;
    return this.unitNamed(kind, text) ?? invalid(`there is no ${kind} \`${text}\``, span, help());
  }

  entity(name: Syntax.Identifier): Entity {
    const unit = this.required('entity', name);
    return this.once(this.analysed, unit, name, () => this.analyseEntity(unit));
  }

  /** An entity of its own, for one instance of an entity with generic types, subprograms or packages. */
  copyOf(unit: Syntax.UnitOf<'entity'>, given: Instantiation): Entity {
    this.countCopies([unit, ...this.architecturesOf(unit.name.text)], given.span);
    return this.analyseEntity(unit, given);
  }

  private analyseEntity(unit: Syntax.UnitOf<'entity'>, given?: Instantiation): Entity {
    const scope = labelledScope(unit.name, this.contextOf(unit));
    return { ...analyseHeader(unit.name, unit, scope, given), ...analyseRegion(unit, scope) };
  }

  /** The entity that an instance or a binding names, itself or through a configuration. */
  entityNameOf(unit: Syntax.UnitName): Syntax.Identifier {
    const name = simpleNameOf(unit.name) ?? invalid('expected the name of an entity', unit.name.span);
    return unit.class === 'configuration' ? this.required('configuration', name).entity : name;
  }

  entityOf(unit: Syntax.UnitName): Entity {
    return this.entity(this.entityNameOf(unit));
  }

  architecturesOf(entity: string): Syntax.UnitOf<'architecture'>[] {
    return this.byEntity.get(entity)?.filter((unit) => unit.kind === 'architecture') ?? [];
  }

  configurationsOf(entity: string): Syntax.UnitOf<'configuration'>[] {
    return this.byEntity.get(entity)?.filter((unit) => unit.kind === 'configuration') ?? [];
  }

  /** The one named, or else the last. */
  architecture(entity: Entity, name?: Syntax.Identifier): Region<Concurrent> {
    const all = this.architecturesOf(entity.name);
    const unit = all.findLast((candidate) => !name || candidate.name.text === name.text);
    if (!unit) {
      const names = all.map((other) => other.name.text);
      const help = names.length > 0 ? `it has ${quotedNames(names)}` : ADD_FILE;
      const message = `\`${entity.name}\` has no architecture${name ? ` \`${name.text}\`` : ''}`;
      invalid(message, name?.span ?? entity.span, help);
    }
    const analysed = entryOf(this.architectures, entity, (): Analysed => new Map());
    return this.once(analysed, unit, unit.name, () =>
      analyseRegion(unit, labelledScope(unit.name, this.contextOf(unit, entity.scope))),
    );
  }

  packageNamed(library: string, name: Syntax.Identifier): Scope {
    const { text, span } = name;
    const selected = `${library}.${text}`;
    const builtIn = standardPackage(selected);
    if (builtIn) return builtIn;
    if (!this.unitNamed('package', text)) {
      const instead = UNSUPPORTED_PACKAGES.get(selected);
      if (instead) unsupported(`the package \`${selected}\` is`, span, instead);
      const meant =
        didYouMean(selected, STANDARD_PACKAGES) ??
        (standardPackage(`ieee.${text}`) && `did you mean \`ieee.${text}\`?`);
      if (meant || library === 'ieee') invalid(`there is no package \`${selected}\``, span, meant);
    }
    const unit = this.required('package', name);
    return this.once(this.analysed, unit, name, () => {
      const { scope } = analysePackage(unit, this.contextOf(unit), `work.${text}`);
      if (!unit.template) this.complete(name, scope);
      return scope;
    });
  }

  /** The package that an instance is a copy of. */
  template(name: Syntax.Expression): Syntax.UnitOf<'package'> {
    const simple = simpleNameOf(name) ?? invalid('expected the name of a package', name.span);
    const instead = this.unitNamed('package', simple.text)
      ? undefined
      : UNSUPPORTED_PACKAGES.get(`ieee.${simple.text}`);
    if (instead) unsupported(`the package \`ieee.${simple.text}\` is`, simple.span, instead);
    const unit = this.required('package', simple);
    if (unit.generics.length === 0) invalid(`\`${simple.text}\` has no generics`, simple.span);
    this.countCopies(
      [unit, ...(this.byName.get(simple.text) ?? []).filter(({ kind }) => kind === 'packageBody')],
      name.span,
    );
    return unit;
  }

  /**
   * Analyses a package's body, and gives what has to be elaborated. That of a package which exists once waits until
   * the declarations are done, since the bodies of two packages may use each other.
   */
  complete(name: Syntax.Identifier, declaration: Scope): readonly Declaration[] {
    const body = this.unitNamed('packageBody', name.text);
    if (!body) return [];
    const analyse = (): Declaration[] => {
      const scope = bodyScopeOf(declaration);
      this.applyContext(body.context, scope);
      return analyseDeclarations(body.declarations, scope);
    };
    if (declaration.construct.package === undefined) return analyse();
    this.pendingBodies.push(analyse);
    return [];
  }

  /** Templates that instantiate each other multiply, so every copy counts as source text. */
  private countCopies(units: readonly Syntax.Unit[], at: Span): void {
    this.copiedCharacters += sumBy(units, ({ span }) => span.end - span.start);
    if (this.copiedCharacters > LIMITS.characters) exceeded('characters', 'characters in copies of generic units', at);
  }

  /** `use library.unit` and `use library.all`, which let packages go by their simple names. */
  useUnits(library: string, name: Syntax.Identifier, scope: Scope): void {
    const units = new Scope();
    scope.use(units);
    if (name.text === 'all') scope.libraries.push(library);
    else if (!this.hasEntity(name.text) && !this.unitNamed('configuration', name.text)) {
      units.add(name.text, this.packageNamed(library, name).named);
    }
  }

  /** Editors put clauses such as `use unisim.vcomponents.all` in every new file, so an absent one only warns. */
  skipsVendorPackage(name: Syntax.Expression, scope: Scope): boolean {
    if (name.kind !== 'selected' || this.unitNamed('package', name.suffix.text)) return false;
    const library = denote(name.prefix, scope);
    if (library.kind !== 'library' || ['work', 'std', 'ieee'].includes(library.name)) return false;
    const message = `there is no package \`${library.name}.${name.suffix.text}\`, so this clause is skipped`;
    this.problems.remarks.push({ severity: 'warning', message, span: name.span });
    return true;
  }

  /** The clause that would make a name visible. */
  suggestClause(name: string, fits: (named: Named) => boolean = () => true): string | undefined {
    if (name === 'ieee') return 'add `library ieee;`';
    const declares = (item: Syntax.Declaration): boolean =>
      item.kind === 'objects'
        ? item.names.some(({ text }) => text === name)
        : 'name' in item && item.name.text === name && !name.startsWith('"');
    const own = this.units.find((unit) => unit.kind === 'package' && unit.declarations.some(declares));
    const home = STANDARD_PACKAGES.find((selected) => standardPackage(selected)!.declared.get(name)?.some(fits));
    const selected = home ?? (own && `work.${own.name.text}`);
    return selected && `add \`use ${selected}.all;\` before this design unit`;
  }

  private once<Result>(
    analysed: Analysed,
    unit: Syntax.Unit,
    reference: Syntax.Identifier,
    analyse: () => Result,
  ): Result {
    if (!analysed.has(unit)) {
      analysed.set(unit, 'in progress');
      try {
        analysed.set(unit, analyse());
      } catch (error) {
        if (error instanceof Failure) analysed.set(unit, error);
        throw error;
      }
    }
    const result = analysed.get(unit);
    if (result === 'in progress') invalid(`\`${reference.text}\` depends on itself`, reference.span);
    if (result instanceof Failure && this.problems.errors.length > 0) abandon();
    if (result instanceof Failure) throw result;
    return result as Result;
  }

  /** What a unit's context clause makes visible. */
  contextOf(unit: Syntax.Unit, parent?: Scope): Scope {
    const scope = new Scope(parent, {}, this);
    if (!parent) {
      for (const name of ['std', 'work']) scope.add(name, { kind: 'library', name });
      scope.use(standardPackage('std.standard')!);
    }
    this.applyContext(unit.context, scope);
    return scope;
  }

  applyContext(items: readonly Syntax.ContextItem[], scope: Scope, within: readonly Syntax.Unit[] = []): void {
    for (const item of items) {
      if (item.kind === 'use') analyseUse(item, scope);
      else if (item.kind === 'library') {
        for (const { text } of item.names) {
          if (scope.lookUp(text).length === 0) scope.add(text, { kind: 'library', name: text });
        }
      } else {
        for (const name of item.names) {
          this.problems.attempt(
            () => this.referToContext(name, scope, within),
            () => {
              scope.incomplete = true;
            },
          );
        }
      }
    }
  }

  private referToContext(name: Syntax.Expression, scope: Scope, within: readonly Syntax.Unit[]): void {
    const text = simpleNameOf(name)?.text ?? '';
    const packages = STANDARD_CONTEXTS.get(text);
    if (packages) return packages.forEach((selected) => scope.use(standardPackage(selected)!));
    const unit = this.unitNamed('contextDeclaration', text) ?? invalid(`there is no context \`${text}\``, name.span);
    if (!within.includes(unit)) this.applyContext(unit.items, scope, [...within, unit]);
  }
}
