import { entryOf } from '../../../support/collections.ts';
import type { Diagnostic } from '../../../support/diagnostic.ts';
import type { Binding, Identifier } from '../syntax/tree.ts';
import type { Library } from './library.ts';
import type { Literal, LoopLabel, Named, Subprogram } from './model.ts';
import { LOGIC_HOME, STD_LOGIC_VECTOR } from './predefined-types.ts';
import { invalid } from './problems.ts';
import type { Type } from './types.ts';

/** The construct that opens a scope, as far as what is inside it needs to know. */
export interface Construct {
  /** The selected name of a package that exists once, outside all entities and subprograms. */
  readonly package?: string;
  /** It is a package's declaration, which may leave constants to the body. */
  readonly defers?: boolean;
  /** It is the body of this package. */
  readonly completes?: Scope;
  readonly builtIn?: boolean;
  readonly loop?: LoopLabel;
  readonly subprogram?: Subprogram;
  readonly process?: { readonly mayWait: boolean };
}

/** A declarative region, with VHDL's rules of visibility. */
export class Scope {
  readonly declared = new Map<string, Named[]>();
  /** What the name of this package or construct denotes. */
  readonly named: Named = { kind: 'region', scope: this };
  readonly bindings: Binding[] = [];
  /** The libraries of `use library.all`. */
  readonly libraries: string[] = [];
  /** A use clause here failed, so an unknown name may be one of its package's. */
  incomplete = false;
  /** A use clause here names a package that is not supported, so an unknown name may be one of its. */
  refusal?: Diagnostic;
  private readonly used: { readonly from: Scope; readonly only?: string }[] = [];

  constructor(
    readonly parent?: Scope,
    readonly construct: Construct = {},
    private readonly owner?: Library,
  ) {}

  get library(): Library {
    return this.owner ?? this.parent!.library;
  }

  /** This scope and those around it, innermost first. */
  outwards(): Scope[] {
    return [this, ...(this.parent?.outwards() ?? [])];
  }

  enclosing<Key extends keyof Construct>(key: Key): Construct[Key] {
    return this.construct[key] ?? this.parent?.enclosing(key);
  }

  add(name: string, named: Named): void {
    entryOf(this.declared, name, () => []).push(named);
  }

  declare({ text, span }: Identifier, named: Named): void {
    const clash = this.declared.get(text)?.find((other) => areHomographs(named, other));
    if (!clash || clash.kind === 'faulty' || clash.kind === 'unsupported') return this.add(text, named);
    // In VHDL-93, overloads for `std_logic_vector` and `std_ulogic_vector` differ. Here the first serves both.
    const twin = isOverloadable(named) && isOverloadable(clash) && profileOf(named).includes(STD_LOGIC_VECTOR.type);
    if (!twin) invalid(`\`${text}\` is already declared here`, span);
  }

  use(from: Scope, only?: string): void {
    if (!this.used.some((other) => other.from === from && other.only === only)) this.used.push({ from, only });
  }

  /** Everything that a name denotes here: one declaration, several overloaded ones, or several that conflict. */
  lookUp(name: string): Named[] {
    const scopes = this.outwards();
    const found: Named[] = [];
    const admit = (candidates: readonly Named[] | undefined): void => {
      if (candidates) found.push(...candidates.filter((named) => !found.some((inner) => areHomographs(inner, named))));
    };
    for (const scope of scopes) admit(scope.declared.get(name));
    const packages = new Set<Scope>();
    for (const { used } of scopes) {
      for (const { from, only = name } of used) if (only === name && from.declared.has(name)) packages.add(from);
    }
    if (packages.size === 0) return found;
    // The built-in packages hold VHDL-2008's additions, which older designs often declare for themselves.
    // Likewise, the matching operators of std_logic_1164 are predefined ones, which any other package replaces.
    const rank = ({ construct }: Scope): number =>
      !construct.builtIn ? 0 : name.startsWith('"?') && construct.package === LOGIC_HOME ? 2 : 1;
    for (const wanted of [0, 1, 2]) {
      const sources = [...packages].filter((from) => rank(from) === wanted);
      admit(
        sources.length > 1
          ? [...new Set(sources.flatMap(({ declared }) => declared.get(name)!))]
          : sources[0]?.declared.get(name),
      );
    }
    return found;
  }

  visibleNames(): string[] {
    const scopes = this.outwards().flatMap((scope) => [scope, ...scope.used.map(({ from }) => from)]);
    return scopes.flatMap((scope) => [...scope.declared.keys()]);
  }
}

/** A scope that the construct's label selects from, unless that would hide another name. */
export function labelledScope(label: Identifier | undefined, parent: Scope, construct?: Construct): Scope {
  const outer = new Scope(parent);
  const inner = new Scope(outer, construct);
  if (label && parent.lookUp(label.text).length === 0) outer.add(label.text, inner.named);
  return inner;
}

export function isOverloadable(named: Named): named is Subprogram | Literal {
  return named.kind === 'subprogram' || named.kind === 'literal';
}

/** The parameters' types, then the result's. */
export function profileOf(named: Subprogram | Literal): (Type | undefined)[] {
  if (named.kind === 'literal') return [named.type];
  return [...named.parameters.map(({ subtype }) => subtype.type), named.result?.type];
}

export function sameProfile(a: readonly (Type | undefined)[], b: readonly (Type | undefined)[]): boolean {
  return a.length === b.length && a.every((type, index) => type === b[index]);
}

/** Whether two declarations of one name cannot be told apart, so that the inner hides the outer. */
export function areHomographs(a: Named, b: Named): boolean {
  if (isOverloadable(a) && isOverloadable(b)) return sameProfile(profileOf(a), profileOf(b));
  return ![a, b].some(isOverloadable) || ![a, b].some(({ kind }) => kind === 'unsupported' || kind === 'faulty');
}
