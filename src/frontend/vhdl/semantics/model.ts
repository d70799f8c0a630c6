/** The analysed design: every name is resolved to its declaration, and every expression has one type. */
import type { Edge } from '../../../ir/interface.ts';
import type { Diagnostic } from '../../../support/diagnostic.ts';
import type { Span } from '../../../support/source.ts';
import type * as Syntax from '../syntax/tree.ts';
import type { Operations } from '../values/operations.ts';
import type { Value } from '../values/value.ts';
import type { Scope } from './scope.ts';
import type { Part, Subtype, Type } from './types.ts';

export interface DataObject {
  readonly kind: 'object';
  readonly class: 'constant' | 'signal' | 'variable';
  readonly name: string;
  readonly span?: Span;
  readonly subtype: Subtype;
  /** Ports and parameters have one. */
  readonly mode?: Syntax.Mode;
  /** The initial or default value. A package's body fills it in for a deferred constant. */
  value?: Expression;
  /** What the object stands for, if it is an alias. */
  readonly aliased?: Expression;
  /** Some statement or association may change it. */
  assigned?: boolean;
  /** A package declares it, so it is elaborated once, when first used. */
  readonly global?: boolean;
}

/** The built-in meaning of a function of a standard package. */
export type Intrinsic = (operations: Operations, ...actuals: Value[]) => Value;

export interface Subprogram {
  readonly kind: 'subprogram';
  readonly name: string;
  readonly span?: Span;
  readonly parameters: readonly DataObject[];
  readonly result?: Subtype;
  readonly intrinsic?: Intrinsic | Edge;
  /** The body has parameters of its own, since it is analysed apart from the declaration. */
  body?: Region<Statement> & { readonly parameters: readonly DataObject[] };
}

export interface Header {
  readonly name: string;
  readonly span: Span;
  readonly generics: readonly DataObject[];
  readonly ports: readonly DataObject[];
  /** Where the generics and ports are visible. */
  readonly scope: Scope;
}

export interface Literal {
  readonly kind: 'literal';
  readonly type: Type;
  /** A position, or a unit's value. */
  readonly value: bigint;
}

/** What a name can denote. */
export type Named =
  | DataObject
  | Subprogram
  | Literal
  | { readonly kind: 'type'; readonly subtype: Subtype }
  | ({ readonly kind: 'component' } & Header)
  | { readonly kind: 'library'; readonly name: string }
  /** A package, or an enclosing construct, whose declarations a selected name reaches. */
  | { readonly kind: 'region'; readonly scope: Scope }
  /** Legal VHDL that cannot become hardware. It is refused only if the design needs it. */
  | { readonly kind: 'unsupported'; readonly refusal: Diagnostic }
  /** Its declaration had an error, so its uses report no more. */
  | { readonly kind: 'faulty' };

export type RangeAttribute = 'left' | 'right' | 'low' | 'high' | 'length' | 'ascending';
export type ScalarAttribute = 'pos' | 'val' | 'succ' | 'pred' | 'leftof' | 'rightof' | 'image';

export type ExpressionBody =
  /** A position, an integer or a physical value; or a real. */
  | { readonly kind: 'literal'; readonly value: bigint | number }
  | { readonly kind: 'string'; readonly positions: readonly number[] }
  | { readonly kind: 'object'; readonly object: DataObject }
  | { readonly kind: 'index'; readonly prefix: Expression; readonly index: Expression }
  | { readonly kind: 'slice'; readonly prefix: Expression; readonly range: Range }
  | { readonly kind: 'field'; readonly prefix: Expression; readonly field: number }
  | { readonly kind: 'array'; readonly elements: readonly ArrayElement[] }
  | { readonly kind: 'record'; readonly fields: readonly Expression[] }
  | ({ readonly kind: 'call' } & Call)
  /** A predefined operator, without its quotes. */
  | { readonly kind: 'operator'; readonly operator: string; readonly operands: readonly Expression[] }
  | { readonly kind: 'conversion' | 'qualified'; readonly subtype: Subtype; readonly operand: Expression }
  | { readonly kind: 'bound'; readonly attribute: RangeAttribute; readonly range: Range }
  | {
      readonly kind: 'scalarAttribute';
      readonly attribute: ScalarAttribute;
      readonly subtype: Subtype;
      readonly operand: Expression;
    }
  | { readonly kind: 'event' | 'lastValue' | Edge; readonly signal: Expression };

export type Expression = ExpressionBody & { readonly type: Type; readonly span: Span };
export type ExpressionOf<Kind> = Expression & { readonly kind: Kind };

export interface Call {
  readonly callee: Subprogram;
  /** One for each parameter, in their order. */
  readonly actuals: readonly Expression[];
  readonly span: Span;
}

export interface ArrayElement {
  /** None if it is positional. */
  readonly choices: readonly Choice[];
  /** An element, or a slice if it has the aggregate's own type. */
  readonly value: Expression;
}

export type Choice = { readonly kind: 'value'; readonly value: Expression } | Range | { readonly kind: 'others' };

export type Range = { readonly type: Type; readonly span: Span } & (
  | { readonly kind: 'explicit'; readonly left: Expression; readonly right: Expression; readonly ascending: boolean }
  /** A scalar subtype's range, or the index range of an array or its subtype. */
  | ({ readonly kind: 'of'; readonly reversed: boolean } & Part)
);

/** What a declarative part has to elaborate, in order. */
export type Declaration = DataObject | (Named & { readonly kind: 'type' | 'unsupported' });

export interface Region<Item> {
  readonly declarations: readonly Declaration[];
  readonly statements: readonly Item[];
}

export interface Branch<Body> {
  readonly condition?: Expression;
  readonly body: Body;
}

export interface Selection<Body> {
  readonly selector: Expression;
  readonly matching: boolean;
  readonly alternatives: readonly { readonly choices: readonly Choice[]; readonly body: Body }[];
  readonly span: Span;
}

export interface Iteration {
  readonly parameter: DataObject;
  readonly range: Range;
}

/** The identity of a loop, which `next` and `exit` refer to. */
export interface LoopLabel {
  readonly name?: string;
}

export type StatementBody =
  | { readonly kind: 'assign'; readonly target: Expression; readonly value: Expression }
  | { readonly kind: 'if'; readonly branches: readonly Branch<readonly Statement[]>[] }
  | ({ readonly kind: 'case' } & Selection<readonly Statement[]>)
  | {
      readonly kind: 'loop';
      readonly label: LoopLabel;
      readonly condition?: Expression;
      readonly iteration?: Iteration;
      readonly body: readonly Statement[];
    }
  | { readonly kind: 'next' | 'exit'; readonly loop: LoopLabel; readonly condition?: Expression }
  | { readonly kind: 'return'; readonly value?: Expression }
  /** `report` is also absent if it cannot be analysed. */
  | {
      readonly kind: 'assertion';
      readonly condition: Expression;
      readonly report?: Expression;
      readonly severity?: Expression;
    }
  | { readonly kind: 'wait'; readonly on?: readonly Expression[]; readonly until?: Expression }
  | ({ readonly kind: 'call' } & Call)
  | { readonly kind: 'unsupported'; readonly refusal: Diagnostic };

export type Statement = StatementBody & { readonly span: Span };
export type StatementOf<Kind> = Statement & { readonly kind: Kind };

/** One element of a generic map or a port map. */
export interface Connection {
  readonly object: DataObject;
  /** The object, a part of it, or a conversion of either. */
  readonly formal: Expression;
  readonly actual: Expression;
}

export interface Maps {
  readonly genericMap: readonly Connection[];
  readonly portMap: readonly Connection[];
}

export type GenerateBody = Region<Concurrent> & Pick<Syntax.GenerateBody<unknown>, 'alternative'>;

/** A `scope` is where the names of a configuration or a binding are looked up. */
export type ConcurrentBody =
  | ({ readonly kind: 'process'; readonly sensitivity?: Syntax.Sensitivity<Expression> } & Region<Statement>)
  | ({ readonly kind: 'block'; readonly header: Header } & Maps & Region<Concurrent>)
  | ({ readonly kind: 'entityInstance'; readonly entity: Entity; readonly unit: Syntax.UnitName } & Maps)
  /** `binding` names the entity, unless a configuration or the component's own name does. */
  | ({
      readonly kind: 'componentInstance';
      readonly component: Header;
      readonly binding?: Syntax.Binding;
      readonly scope: Scope;
    } & Maps)
  | ({ readonly kind: 'forGenerate'; readonly body: Region<Concurrent>; readonly scope: Scope } & Iteration)
  | { readonly kind: 'ifGenerate'; readonly branches: readonly Branch<GenerateBody>[] }
  | ({ readonly kind: 'caseGenerate' } & Selection<GenerateBody>)
  | { readonly kind: 'unsupported'; readonly refusal: Diagnostic };

export type Concurrent = ConcurrentBody & { readonly label?: string; readonly span: Span };
export type ConcurrentOf<Kind> = Concurrent & { readonly kind: Kind };

export type Entity = Header & Region<Concurrent>;

/** The object that a name, with its indexes, slices and fields, is part of. */
export function rootOf(name: Expression): DataObject | undefined {
  let part = name;
  while (part.kind === 'index' || part.kind === 'slice' || part.kind === 'field') part = part.prefix;
  return part.kind === 'object' ? part.object : undefined;
}

export function markAssigned(object: DataObject): void {
  object.assigned = true;
  const root = object.aliased && rootOf(object.aliased);
  if (root) markAssigned(root);
}

export function nameOf(object: DataObject, span: Span): Expression {
  return { kind: 'object', object, type: object.subtype.type, span };
}
