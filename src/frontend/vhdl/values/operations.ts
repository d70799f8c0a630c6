import type { Builder } from '../../../ir/builder.ts';
import type { Node } from '../../../ir/node.ts';
import { Failure, type Diagnostic } from '../../../support/diagnostic.ts';
import { exceeded, LIMITS } from '../../../support/limits.ts';
import type { Integer } from './value.ts';

/** What an operation on values needs from the execution around it. The builder's span locates everything. */
export interface Operations {
  readonly build: Builder;
  /** VHDL makes it an error to get here unless `holds`. */
  check(holds: Node, reason: string): void;
  /** Counts work against the limit, in units of one plain statement. */
  spend(steps: number): void;
  remark(severity: 'warning' | 'note', message: string, help?: string): void;
}

/** Something that shapes the hardware depends on data. It may not if `value` is tried one constant at a time. */
export class NotConstant extends Failure {
  constructor(
    diagnostic: Diagnostic,
    readonly value?: Integer,
  ) {
    super('input', [diagnostic]);
  }
}

export function notConstant({ build }: Operations, what: string, value?: Integer): never {
  const help = 'make it depend only on constants, generics and the indexes of `for` loops';
  throw new NotConstant(
    { severity: 'error', message: `${what} must be known when compiling`, span: build.span, help },
    value,
  );
}

/** Lengths that do not agree. VHDL finds this at run time, but there is no hardware to build for it. */
export class Mismatch extends Failure {}

export function mismatch({ build }: Pick<Operations, 'build'>, message: string, help?: string): never {
  throw new Mismatch('input', [{ severity: 'error', message, span: build.span, help }]);
}

export function constantInteger(operations: Operations, value: Integer, what: string): bigint {
  return value.node ? notConstant(operations, what, value) : value.low;
}

/** The length of an array; a negative one is that of a null array. */
export function lengthFrom(operations: Operations, value: Integer): number {
  const length = constantInteger(operations, value, 'the length of an array');
  if (length > LIMITS.vectorBits) exceeded('vectorBits', 'elements in an array', operations.build.span);
  return Math.max(0, Number(length));
}
