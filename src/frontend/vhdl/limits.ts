import { fail } from '../../support/diagnostic.ts';
import type { Span } from '../../support/source.ts';

/** Bounds far above real use, which turn a runaway source into a located refusal. docs/language.md lists them. */
export const LIMITS = {
  /** Parentheses and statements inside one another. */
  nesting: 100,
  /** Operands of one chain of operators, such as `a & b & c`. */
  operands: 1000,
  /** Subprogram calls in progress, and instances inside one another. */
  recursion: 150,
  /** Bits of a vector. */
  vectorBits: 1 << 18,
  /** Scalars and vectors in one object. */
  elements: 1 << 17,
  /** Words and processes in the whole design. */
  designSize: 1 << 19,
  /** Iterations of a `for` loop above which free timing keeps it as a loop. */
  unrolledTrips: 1024,
  /** Iterations through which a loop is unrolled while data decides whether it goes on. */
  guardedTrips: 256,
  /** Delta cycles of one transaction that are unrolled, beyond one for each process. */
  deltaCycles: 8,
  /** Statements executed while compiling. */
  steps: 1_000_000,
  /** Operations made while compiling, used or not. */
  operations: 2_000_000,
  errors: 20,
} as const;

/** Runs a recursive pass. Several limits, each nearly reached, can together exhaust the stack. */
export function withinStack<Result>(where: () => Span | undefined, pass: () => Result): Result {
  try {
    return pass();
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
    return fail('input', 'this is nested too deeply', { span: where(), help: 'split it into smaller parts' });
  }
}
