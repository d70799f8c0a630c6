/** A decoded input file. Lines end in `\n` alone. */
export interface SourceFile {
  readonly name: string;
  readonly text: string;
}

/** The characters of a file from `start` up to, not including, `end`. */
export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

/** Both counted from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

const lineStartsOf = new WeakMap<SourceFile, number[]>();

function lineStarts(file: SourceFile): number[] {
  let starts = lineStartsOf.get(file);
  if (!starts) {
    starts = [0];
    for (let at = file.text.indexOf('\n'); at >= 0; at = file.text.indexOf('\n', at + 1)) starts.push(at + 1);
    lineStartsOf.set(file, starts);
  }
  return starts;
}

export function positionOf(span: Span): Position {
  const starts = lineStarts(span.file);
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= span.start) low = middle;
    else high = middle - 1;
  }
  return { line: low + 1, column: span.start - starts[low] + 1 };
}

export function lineText(file: SourceFile, line: number): string {
  const starts = lineStarts(file);
  return file.text.slice(starts[line - 1], line < starts.length ? starts[line] - 1 : undefined);
}
