/** What a call gives back, as plain values. */
import { Failure, formatDiagnostic, type Diagnostic as Remark } from '../support/diagnostic.ts';
import { positionOf, type Span } from '../support/source.ts';
import type { Diagnostic, Refusal } from './types.ts';

/** A failure that the caller can mend becomes a refusal. Any other exception is a bug in hlsc, and passes. */
export async function orRefusal<T>(work: () => Promise<T>): Promise<T | Refusal> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Failure) || error.kind === 'mismatch') throw error;
    return { ok: false, reason: error.kind, diagnostics: diagnosticsOf(error.diagnostics) };
  }
}

export function diagnosticsOf(remarks: readonly Remark[]): Diagnostic[] {
  return remarks.map((remark) => {
    const { severity, message, help, span } = remark;
    return plain({ severity, message, help, location: span && locationOf(span), text: formatDiagnostic(remark) });
  });
}

/** As it would come back from its JSON file, sharing nothing with hlsc. */
export function plain<T>(value: T): T {
  return JSON.parse(JSON.stringify(value)) as T;
}

function locationOf(span: Span): Diagnostic['location'] {
  const end = positionOf({ ...span, start: Math.max(span.start, span.end) });
  return { file: span.file.name, ...positionOf(span), endLine: end.line, endColumn: end.column };
}
