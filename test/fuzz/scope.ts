import type { Choices } from './choices.ts';
import type { Dialect, Named, Type } from './types.ts';

export interface Target extends Named {
  readonly assign: ':=' | '<=';
}

export interface Subprogram {
  readonly name: string;
  readonly inputs: readonly Type[];
  /** What a function returns, or the type of a procedure's last parameter, which is an `inout` variable. */
  readonly result: Type;
}

/** What the code that is being generated may use. */
export interface Scope {
  readonly choose: Choices;
  readonly dialect: Dialect;
  readonly fresh: (prefix: string) => string;
  readonly types: readonly Type[];
  readonly functions: readonly Subprogram[];
  readonly procedures: readonly Subprogram[];
  /** Functions of an `unsigned` of any range, which give one of the same length. */
  readonly generics: readonly string[];
  readonly readable: readonly Named[];
  /** The simulator works out the sensitivity list, which GHDL gets wrong for a multidimensional aggregate. */
  readonly inferred?: boolean;
  /** How much deeper an expression may nest. */
  readonly depth: number;
}

export function reading(scope: Scope, ...objects: readonly Named[]): Scope {
  return { ...scope, readable: [...scope.readable, ...objects] };
}

export function deeper(scope: Scope): Scope {
  return { ...scope, depth: scope.depth - 1 };
}
