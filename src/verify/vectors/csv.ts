import { CsvError, parse } from 'csv-parse/sync';
import { minBy } from '../../support/collections.ts';
import { fail } from '../../support/diagnostic.ts';
import { checkLength } from '../../support/limits.ts';
import type { SourceFile, Span } from '../../support/source.ts';

export interface Row {
  readonly cells: readonly string[];
  readonly span: Span;
}

export interface Table {
  readonly header: Row;
  readonly rows: readonly Row[];
}

const DELIMITERS = [',', ';', '\t', '|'];
const HEADER_SEARCH_LINES = 50;

/**
 * Reads a table as spreadsheets save it. The header is the line, and the delimiter the one, that give the most known
 * headings, so titles above it do no harm. Empty rows, `#` comments and repeats of the header are left out.
 */
export function readTable(file: SourceFile, isHeading: (cell: string) => boolean): Table | undefined {
  checkLength([file]);
  const lines = file.text.split('\n');
  const candidates = lines
    .slice(0, HEADER_SEARCH_LINES)
    .flatMap((text, line) =>
      DELIMITERS.map((delimiter) => ({ line, delimiter, headings: cellsOf(text, delimiter).filter(isHeading).length })),
    );
  const best = minBy(candidates, ({ headings }) => -headings)!;
  if (best.headings === 0) return undefined;
  const [header, ...rest] = rowsOf(file, lines, best.line, best.delimiter);
  const rows = rest.filter(
    ({ cells }) => cells.some(Boolean) && !/^#(\s|$)/.test(cells[0]) && cells.join() !== header.cells.join(),
  );
  const width = header.cells.length;
  const long = rows.find(({ cells }) => cells.slice(width).some(Boolean));
  if (long) fail('input', `this row has more cells than the header's ${width}`, { span: long.span });
  return { header, rows };
}

const FORGIVING = { relax_column_count: true, relax_quotes: true, trim: true, record_delimiter: '\n' } as const;

function cellsOf(line: string, delimiter: string): string[] {
  try {
    return (parse(line, { ...FORGIVING, delimiter })[0] ?? []).map(cleaned);
  } catch (error) {
    if (error instanceof CsvError) return [];
    throw error;
  }
}

/** Without invisible characters, and without the `="..."` that keeps a spreadsheet from reformatting a cell. */
function cleaned(cell: string): string {
  return cell
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .trim()
    .replace(/^="(.*)"$/, '$1');
}

function rowsOf(file: SourceFile, lines: readonly string[], headerLine: number, delimiter: string): Row[] {
  const spans = lineSpans(file, lines).slice(headerLine);
  const rows: Row[] = [];
  let linesRead = 0;
  const keep = (cells: string[], { lines: lastLine }: { lines: number }): null => {
    rows.push({ cells: cells.map(cleaned), span: spans[linesRead] });
    linesRead = Math.min(lastLine, spans.length - 1);
    return null;
  };
  try {
    parse(file.text.slice(spans[0].start), { ...FORGIVING, delimiter, on_record: keep });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    fail('input', 'the quotes in this row do not pair up', { span: spans[linesRead] });
  }
  return rows;
}

function lineSpans(file: SourceFile, lines: readonly string[]): Span[] {
  let start = 0;
  return lines.map(({ length }) => {
    const span = { file, start, end: start + length };
    start = span.end + 1;
    return span;
  });
}
