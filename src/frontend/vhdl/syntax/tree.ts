/**
 * The syntax tree. Names, ranges and subtype indications are all expressions here, because only their declarations
 * tell them apart. Conditional, selected and concurrent statements appear as the processes, `if`s and `case`s that
 * the standard defines them by.
 */
import type { Span } from '../../../support/source.ts';

/** In lower case, unless it is extended or a character literal. An operator symbol keeps its quotes. */
export interface Identifier {
  readonly kind: 'identifier';
  readonly text: string;
  readonly span: Span;
}

export type Expression =
  | Identifier
  | ({ readonly span: Span } & (
      | { readonly kind: 'number'; readonly text: string; readonly unit?: Identifier }
      | { readonly kind: 'string' | 'bitString'; readonly text: string }
      | { readonly kind: 'selected'; readonly prefix: Expression; readonly suffix: Identifier }
      /** A call, an index, a slice, a conversion or an index constraint. */
      | { readonly kind: 'apply'; readonly prefix: Expression; readonly associations: readonly Association[] }
      | { readonly kind: 'attribute'; readonly prefix: Expression; readonly attribute: Identifier }
      | { readonly kind: 'qualified'; readonly mark: Expression; readonly operand: Expression }
      | { readonly kind: 'aggregate'; readonly associations: readonly Association[] }
      | { readonly kind: 'operator'; readonly operator: Identifier; readonly operands: readonly Expression[] }
      | { readonly kind: 'range'; readonly left: Expression; readonly ascending: boolean; readonly right: Expression }
      /** `mark range ...` */
      | { readonly kind: 'constrained'; readonly mark: Expression; readonly range: Expression }
      /** A subtype indication that begins with a resolution function. */
      | { readonly kind: 'resolved'; readonly resolution: Expression; readonly mark: Expression }
      | { readonly kind: 'open' | 'others' | 'box' | 'allocator' }
    ));

export type ExpressionOf<Kind> = Expression & { readonly kind: Kind };

/** Positional if it has no choices. In a call or a map, the one choice is the formal. */
export interface Association {
  readonly choices: readonly Expression[];
  readonly value: Expression;
}

export interface Branch<Body> {
  /** Absent for `else`. */
  readonly condition?: Expression;
  readonly body: Body;
}

export interface Alternative<Body> {
  readonly choices: readonly Expression[];
  readonly body: Body;
}

export interface LoopParameter {
  readonly name: Identifier;
  readonly range: Expression;
}

export interface WaveformElement {
  readonly value: Expression;
  readonly delay?: Expression;
}

export type StatementBody =
  | {
      readonly kind: 'assign';
      readonly signal: boolean;
      readonly target: Expression;
      readonly waveform: readonly WaveformElement[];
    }
  | { readonly kind: 'if'; readonly branches: readonly Branch<readonly Statement[]>[] }
  | {
      readonly kind: 'case';
      readonly matching: boolean;
      readonly selector: Expression;
      readonly alternatives: readonly Alternative<readonly Statement[]>[];
    }
  | {
      readonly kind: 'loop';
      readonly condition?: Expression;
      readonly parameter?: LoopParameter;
      readonly body: readonly Statement[];
    }
  | { readonly kind: 'next' | 'exit'; readonly loop?: Identifier; readonly condition?: Expression }
  | { readonly kind: 'return'; readonly value?: Expression }
  | {
      readonly kind: 'wait';
      readonly on?: readonly Expression[];
      readonly until?: Expression;
      readonly timeout?: Expression;
    }
  | { readonly kind: 'call'; readonly name: Expression }
  /** With no condition, it is a `report`. */
  | {
      readonly kind: 'assertion';
      readonly condition?: Expression;
      readonly report?: Expression;
      readonly severity?: Expression;
    }
  | { readonly kind: 'null' };

export interface Labelled {
  readonly label?: Identifier;
  readonly span: Span;
}

export type Statement = StatementBody & Labelled;
export type StatementOf<Kind> = Statement & { readonly kind: Kind };

export type ObjectClass = 'constant' | 'signal' | 'variable' | 'file';
export type Mode = 'in' | 'out' | 'inout' | 'buffer' | 'linkage';

/** An object declaration, or an element of a generic, port or parameter list. */
export interface Objects {
  readonly kind: 'objects';
  readonly class?: ObjectClass;
  readonly shared?: boolean;
  readonly names: readonly Identifier[];
  readonly mode?: Mode;
  readonly subtype: Expression;
  readonly value?: Expression;
}

export type TypeDefinition =
  | { readonly kind: 'enumeration'; readonly literals: readonly Identifier[] }
  /** With units, it is a physical type. */
  | { readonly kind: 'range'; readonly range: Expression; readonly units?: readonly PhysicalUnit[] }
  | { readonly kind: 'array'; readonly indexes: readonly Expression[]; readonly element: Expression }
  | { readonly kind: 'record'; readonly fields: readonly Pick<Objects, 'names' | 'subtype'>[] }
  | { readonly kind: 'access' | 'file' | 'incomplete' };

export interface PhysicalUnit {
  readonly name: Identifier;
  /** Absent for the primary unit. */
  readonly value?: Expression;
}

export interface SubprogramHead {
  readonly name: Identifier;
  readonly parameters: readonly Objects[];
  readonly result?: Expression;
}

export type Generic =
  | Objects
  | { readonly kind: 'type' | 'package'; readonly name: Identifier }
  /** `fallback` names the actual where a generic map gives none. */
  | ({ readonly kind: 'subprogram'; readonly fallback?: Expression } & SubprogramHead);

export interface Region<Item> {
  readonly declarations: readonly Declaration[];
  readonly statements: readonly Item[];
}

/** One alternative of a `generate`, with the label by which a configuration names it. */
export interface GenerateBody<Item> extends Region<Item> {
  readonly alternative?: string;
}

export interface Header {
  readonly generics: readonly Generic[];
  readonly ports: readonly Objects[];
}

export interface Maps {
  readonly genericMap?: readonly Association[];
  readonly portMap?: readonly Association[];
}

export interface UnitName {
  readonly class?: 'entity' | 'component' | 'configuration';
  readonly name: Expression;
}

export interface Signature {
  readonly parameters: readonly Expression[];
  readonly result?: Expression;
}

/** `for labels : component use ...` */
export interface Binding extends Maps {
  readonly kind: 'binding';
  /** Empty for `all` and `others`. */
  readonly labels: readonly Identifier[];
  readonly component: Expression;
  /** Absent if the binding only adds maps to an earlier one. */
  readonly unit?: UnitName | 'open';
}

/** A package's declaration or its body. An instance has a `template`, and no declarations of its own. */
export interface Package {
  readonly name: Identifier;
  readonly span: Span;
  readonly generics: readonly Generic[];
  readonly genericMap?: readonly Association[];
  readonly template?: Expression;
  readonly declarations: readonly Declaration[];
}

export type PackageUnit = { readonly kind: 'package' | 'packageBody' } & Package;

export interface UseClause {
  readonly kind: 'use';
  readonly names: readonly Expression[];
}

export type Declaration =
  | Objects
  | Binding
  | UseClause
  | PackageUnit
  | { readonly kind: 'type'; readonly name: Identifier; readonly definition: TypeDefinition }
  | { readonly kind: 'subtype'; readonly name: Identifier; readonly subtype: Expression }
  | {
      readonly kind: 'alias';
      readonly name: Identifier;
      readonly subtype?: Expression;
      readonly target: Expression;
      readonly signature?: Signature;
    }
  | ({ readonly kind: 'subprogram'; readonly body?: Region<Statement> } & SubprogramHead)
  | ({ readonly kind: 'component'; readonly name: Identifier } & Header)
  /** Attributes, groups and disconnections, which do not change the hardware's behaviour. */
  | { readonly kind: 'annotation' };

export type DeclarationOf<Kind> = Declaration & { readonly kind: Kind };

/** A statement outside a process is sensitive to the signals that it names, and not to others that its calls read. */
export type Sensitivity<Signal> = readonly Signal[] | 'all' | 'named';

export type ConcurrentBody =
  | ({
      readonly kind: 'process';
      readonly sensitivity?: Sensitivity<Expression>;
      readonly guarded?: boolean;
    } & Region<Statement>)
  | ({ readonly kind: 'block'; readonly guard?: Expression } & Header & Maps & Region<Concurrent>)
  /** With neither a class nor a map, it may be a procedure call. */
  | ({ readonly kind: 'instance'; readonly unit: UnitName } & Maps)
  | { readonly kind: 'forGenerate'; readonly parameter: LoopParameter; readonly body: Region<Concurrent> }
  | { readonly kind: 'ifGenerate'; readonly branches: readonly Branch<GenerateBody<Concurrent>>[] }
  | {
      readonly kind: 'caseGenerate';
      readonly selector: Expression;
      readonly alternatives: readonly Alternative<GenerateBody<Concurrent>>[];
    };

export type Concurrent = ConcurrentBody & Labelled;
export type ConcurrentOf<Kind> = Concurrent & { readonly kind: Kind };

export type ContextItem =
  | UseClause
  | { readonly kind: 'library'; readonly names: readonly Identifier[] }
  | { readonly kind: 'context'; readonly names: readonly Expression[] };

/** `for architecture ... end for`, with the bindings at any depth of blocks inside it. */
export interface BlockConfiguration {
  readonly block: Expression;
  /** Its own use clauses. */
  readonly context: readonly ContextItem[];
  readonly bindings: readonly (Binding & { readonly inner?: BlockConfiguration })[];
  readonly blocks: readonly BlockConfiguration[];
}

export type UnitBody = { readonly name: Identifier } & (
  | ({ readonly kind: 'entity' } & Header & Region<Concurrent>)
  | ({ readonly kind: 'architecture'; readonly entity: Identifier } & Region<Concurrent>)
  | PackageUnit
  | { readonly kind: 'configuration'; readonly entity: Identifier; readonly configuration: BlockConfiguration }
  | { readonly kind: 'contextDeclaration'; readonly items: readonly ContextItem[] }
);

export type Unit = UnitBody & { readonly context: readonly ContextItem[]; readonly span: Span };
export type UnitOf<Kind> = Unit & { readonly kind: Kind };

/** The last identifier of a simple or selected name, without any arguments: `adder` in `work.adder(rtl)`. */
export function simpleNameOf(name: Expression): Identifier | undefined {
  if (name.kind === 'apply') return simpleNameOf(name.prefix);
  if (name.kind === 'selected') return name.suffix;
  return name.kind === 'identifier' ? name : undefined;
}

/** The source text of a span on one line, short enough to quote in a message. */
export function quoted({ file, start, end }: Span): string {
  const text = file.text.slice(start, Math.min(end, start + 200)).replace(/\s+/g, ' ');
  return `\`${text.length > 40 ? `${text.slice(0, 37)}...` : text}\``;
}
