import { groupBy } from '../../../support/collections.ts';
import { Failure } from '../../../support/diagnostic.ts';
import { rejectErrors } from '../../../support/limits.ts';
import type { Span } from '../../../support/source.ts';
import { STANDARD_CONTEXTS, STANDARD_PACKAGES, standardPackage, UNSUPPORTED_PACKAGES } from '../packages/catalogue.ts';
import type * as Syntax from '../syntax/tree.ts';
import { simpleNameOf } from '../syntax/tree.ts';
import { analyseRegion, labelledScope } from './concurrent.ts';
import { analyseDeclarations, analyseHeader, analyseUse } from './declarations.ts';
import type { Concurrent, Entity, Named, Region } from './model.ts';
import { denote } from './names.ts';
import { abandon, didYouMean, invalid, Problems, quotedNames, unsupported } from './problems.ts';
import { Scope } from './scope.ts';

const ADD_FILE = 'add the file that holds it to the command line';

type Primary = 'entity' | 'package' | 'packageBody' | 'configuration' | 'contextDeclaration';

/**
 * The design units of all files, as one library that answers to any name but `std` and `ieee`. A unit is analysed
 * when it is first needed, so the order of files does not matter, and neither does a test bench among them. Of two
 * units with one name, the later wins.
 */
export class Library {
  readonly problems = new Problems();
  private readonly analysed = new Map<Syntax.Unit, unknown>();
  private readonly pendingBodies: Syntax.UnitOf<'package' | 'packageBody'>[] = [];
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
    while (this.pendingBodies.length > 0) this.analyseBody(this.pendingBodies.pop()!);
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
    return this.once(unit, name, () => {
      const scope = labelledScope(unit.name, this.contextOf(unit));
      return { ...analyseHeader(unit.name, unit, scope), ...analyseRegion(unit, scope) };
    });
  }

  /** The entity that an instance or a binding names, itself or through a configuration. */
  entityOf(unit: Syntax.UnitName): Entity {
    const name = simpleNameOf(unit.name) ?? invalid('expected the name of an entity', unit.name.span);
    return this.entity(unit.class === 'configuration' ? this.required('configuration', name).entity : name);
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
    return this.once(unit, unit.name, () =>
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
    return this.once(unit, name, () => {
      const scope = labelledScope(unit.name, this.contextOf(unit), { package: `work.${text}` });
      analyseDeclarations(unit.declarations, scope);
      const body = this.unitNamed('packageBody', text);
      if (body) this.pendingBodies.push(body);
      return scope;
    });
  }

  /** Bodies wait until the declarations are done, since the bodies of two packages may use each other. */
  private analyseBody(body: Syntax.UnitOf<'package' | 'packageBody'>): void {
    const declaration = this.packageNamed('work', body.name);
    const scope = new Scope(declaration, declaration.construct);
    this.applyContext(body.context, scope);
    analyseDeclarations(body.declarations, scope);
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

  private once<Result>(unit: Syntax.Unit, reference: Syntax.Identifier, analyse: () => Result): Result {
    if (!this.analysed.has(unit)) {
      this.analysed.set(unit, 'in progress');
      try {
        this.analysed.set(unit, analyse());
      } catch (error) {
        if (error instanceof Failure) this.analysed.set(unit, error);
        throw error;
      }
    }
    const result = this.analysed.get(unit);
    if (result === 'in progress') invalid(`\`${reference.text}\` depends on itself`, reference.span);
    if (result instanceof Failure && this.problems.errors.length > 0) abandon();
    if (result instanceof Failure) throw result;
    return result as Result;
  }

  private contextOf(unit: Syntax.Unit, parent?: Scope): Scope {
    const scope = new Scope(parent, {}, this);
    if (!parent) {
      for (const name of ['std', 'work']) scope.add(name, { kind: 'library', name });
      scope.use(standardPackage('std.standard')!);
    }
    this.applyContext(unit.context, scope);
    return scope;
  }

  private applyContext(items: readonly Syntax.ContextItem[], scope: Scope, within: readonly Syntax.Unit[] = []): void {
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
