import type { Edge } from '../../../ir/interface.ts';
import type { DataObject, Expression, Intrinsic } from '../semantics/model.ts';
import { refusalOf } from '../semantics/problems.ts';
import { Scope } from '../semantics/scope.ts';
import type { Subtype } from '../semantics/types.ts';
import type { Operations } from '../values/operations.ts';
import type { Value } from '../values/value.ts';

/** Parameters by name, in order. One with a default is given with it. */
export type Parameters = Readonly<Record<string, Subtype | readonly [Subtype, Expression]>>;

/** A standard package under construction. Its functions have built-in meanings in place of bodies. */
export class Package {
  readonly scope: Scope;

  constructor(readonly name: string) {
    this.scope = new Scope(undefined, { package: name, builtIn: true });
  }

  /** A type, with its literals, or a subtype. */
  type(subtype: Subtype, ...aliases: string[]): void {
    const { type, name } = subtype;
    const named = { kind: 'type', subtype } as const;
    for (const alias of [name!, ...aliases]) this.scope.add(alias, named);
    if (type.kind !== 'enumeration' || type.name !== name) return;
    type.literals.forEach((literal, position) =>
      this.scope.add(literal, { kind: 'literal', type, value: BigInt(position) }),
    );
  }

  constant(name: string, subtype: Subtype, value: Expression): void {
    this.scope.add(name, { kind: 'object', class: 'constant', name, subtype, value, global: true });
  }

  /** `names` are separated by spaces. The analysis guarantees the kinds of values that `meaning` declares. */
  function<Actuals extends Value[]>(
    names: string,
    parameters: Parameters,
    result: Subtype,
    meaning: (operations: Operations, ...actuals: Actuals) => Value,
  ): void {
    for (const name of names.split(' ')) this.subprogram(name, parameters, result, meaning as unknown as Intrinsic);
  }

  operator<Actuals extends Value[]>(
    symbol: string,
    operands: readonly Subtype[],
    result: Subtype,
    meaning: (operations: Operations, ...actuals: Actuals) => Value,
  ): void {
    const [l, r] = operands;
    this.function(`"${symbol}"`, r ? { l, r } : { l }, result, meaning);
  }

  edges(signal: Subtype, boolean: Subtype): void {
    for (const edge of ['rising', 'falling'] as const) this.subprogram(`${edge}_edge`, { s: signal }, boolean, edge);
  }

  /** Names that are declared, and refused where the hardware would need them. `%` in `what` stands for the name. */
  unsupported(names: string, what: string, help: string): void {
    for (const name of names.split(' ')) {
      this.scope.add(name, { kind: 'unsupported', refusal: refusalOf(what.replace('%', name), help) });
    }
  }

  private subprogram(name: string, formals: Parameters, result: Subtype, intrinsic: Intrinsic | Edge): void {
    const parameters = Object.entries(formals).map(([formal, given]): DataObject => {
      const [subtype, value] = 'type' in given ? [given] : given;
      return {
        kind: 'object',
        class: typeof intrinsic === 'string' ? 'signal' : 'constant',
        mode: 'in',
        name: formal,
        subtype,
        value,
      };
    });
    this.scope.add(name, { kind: 'subprogram', name, parameters, result, intrinsic });
  }
}
