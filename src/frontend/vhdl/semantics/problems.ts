import { closest, distance } from 'fastest-levenshtein';
import { fail, Failure, type Diagnostic } from '../../../support/diagnostic.ts';
import { LIMITS, rejectErrors } from '../../../support/limits.ts';
import type { Span } from '../../../support/source.ts';

/** The source is not valid VHDL. */
export function invalid(message: string, span: Span | undefined, help?: string): never {
  return fail('input', message, { span, help });
}

/** Runs something whose faults lie in the options, not in the source. */
export function asUsage<Result>(run: () => Result): Result {
  try {
    return run();
  } catch (error) {
    throw error instanceof Failure ? new Failure('usage', error.diagnostics) : error;
  }
}

/** Gives up a construct whose fault has been reported already. */
export function abandon(): never {
  throw new Failure('input', []);
}

/** Valid VHDL that cannot become hardware. Analysis keeps it, and it is an error only where the design needs it. */
export class Unsupported extends Failure {
  constructor(readonly refusal: Diagnostic) {
    super('input', [refusal]);
  }
}

export function refusalOf(what: string, help: string, span?: Span): Diagnostic {
  return { severity: 'error', message: `${what} not supported`, span, help };
}

/** `what` ends in its verb, as in "access types are". */
export function unsupported(what: string, span: Span | undefined, help: string): never {
  throw new Unsupported(refusalOf(what, help, span));
}

export function quotedNames(names: readonly string[]): string {
  return names.map((name) => `\`${name}\``).join(', ');
}

export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const names = [...candidates].filter((candidate) => !/^['"]/.test(candidate));
  if (names.length === 0) return undefined;
  const best = closest(name, names);
  const swapped = best.length === name.length && [...best].sort().join() === [...name].sort().join();
  return distance(name, best) <= Math.max(swapped ? 2 : 1, name.length / 3) ? `did you mean \`${best}\`?` : undefined;
}

/** Gathers the diagnostics of an analysis, which goes on after an error. */
export class Problems {
  readonly errors: Diagnostic[] = [];
  readonly remarks: Diagnostic[] = [];
  /** Names already reported as undeclared. */
  readonly undeclared = new Set<string>();

  /** The result of `analyse`; or, if it fails, that of `instead`, which is told a refusal that can wait. */
  attempt<Result>(analyse: () => Result, instead: (refusal?: Diagnostic) => Result): Result {
    try {
      return analyse();
    } catch (error) {
      if (error instanceof Unsupported) return instead(error.refusal);
      if (!(error instanceof Failure)) throw error;
      // Past the limit, the failure passes through every attempt that is in progress.
      if (this.errors.length <= LIMITS.errors) this.errors.push(...error.diagnostics);
      if (this.errors.length > LIMITS.errors) rejectErrors(this.errors);
      return instead();
    }
  }

  /** Like `attempt`, for a part whose refusal is that of the construct around it. */
  attemptPart<Result>(analyse: () => Result, instead: () => Result): Result {
    return this.attempt(analyse, (refusal) => {
      if (refusal) throw new Unsupported(refusal);
      return instead();
    });
  }

  /** For what the hardware does not need: a failure is forgotten. */
  quietly<Result>(analyse: () => Result): Result | undefined {
    const known = this.undeclared.size;
    try {
      return analyse();
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      for (const name of [...this.undeclared].slice(known)) this.undeclared.delete(name);
      return undefined;
    }
  }

  /** One note for all `after`, `assert` and `report`. */
  ignore(span: Span): void {
    this.noteOnce('`after`, `assert` and `report` make no hardware, and are ignored', span);
  }

  noteOnce(message: string, span: Span): void {
    if (!this.remarks.some((remark) => remark.message === message)) {
      this.remarks.push({ severity: 'note', message, span });
    }
  }
}
