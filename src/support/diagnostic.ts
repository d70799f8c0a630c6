import { lineText, positionOf, type Span } from './source.ts';

export interface Diagnostic {
  readonly severity: 'error' | 'warning' | 'note';
  readonly message: string;
  readonly span?: Span;
  /** What to do instead. */
  readonly help?: string;
}

/** Why a run stops: faulty or unsupported input, wrong usage, limits that cannot be met, or a failed verification. */
export type FailureKind = 'input' | 'usage' | 'constraint' | 'mismatch';

/** A failure that the user can mend. Any other exception is a bug in hlsc. */
export class Failure extends Error {
  constructor(
    readonly kind: FailureKind,
    readonly diagnostics: readonly Diagnostic[],
  ) {
    super(diagnostics.map(formatDiagnostic).join('\n'));
  }
}

export function fail(kind: FailureKind, message: string, details: { span?: Span; help?: string } = {}): never {
  throw new Failure(kind, [{ severity: 'error', message, ...details }]);
}

/** States what hlsc itself guarantees; a breach is a bug, whatever the input. */
export function invariant(holds: unknown, what: string): asserts holds {
  if (!holds) throw new Error(what);
}

/** Stops on the faults that a stage's checker found in that stage's result. */
export function rejectFaults(stage: string, faults: readonly string[]): void {
  invariant(faults.length === 0, `the ${stage} failed its own check: ${faults.slice(0, 5).join('; ')}`);
}

const EXCERPT_WIDTH = 120;
const QUOTE_LENGTH = 400;

export function formatDiagnostic({ severity, message, span, help }: Diagnostic): string {
  const lines = [`${span ? `${locationOf(span)}: ` : ''}${severity}: ${clipped(message)}`];
  if (span) lines.push(...excerpt(span));
  if (help) lines.push(`  help: ${clipped(help)}`);
  return lines.map(printable).join('\n');
}

export function locationOf(span: Span): string {
  const { line, column } = positionOf(span);
  return `${span.file.name}:${line}:${column}`;
}

function excerpt(span: Span): string[] {
  const { line, column } = positionOf(span);
  const skipped = column > EXCERPT_WIDTH ? column - EXCERPT_WIDTH / 2 : 0;
  const text = lineText(span.file, line).slice(skipped, skipped + EXCERPT_WIDTH);
  const start = column - 1 - skipped;
  const indent = text.slice(0, start).replace(/[^\t]/g, ' ');
  const marks = Math.max(1, Math.min(span.end - span.start, text.length - start));
  const number = String(line).padStart(5);
  return [`${number} | ${text}`, `${' '.repeat(number.length)} | ${indent}${'^'.repeat(marks)}`];
}

/** A message may quote a word of any length from a faulty file. */
function clipped(text: string): string {
  const parts = text.split('`', 1000);
  return parts
    .map((part, at) => (at % 2 === 1 && part.length > QUOTE_LENGTH ? `${part.slice(0, QUOTE_LENGTH)}...` : part))
    .join('`');
}

/** Control characters in a user's text must not reach the terminal as commands. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, '?');
}
