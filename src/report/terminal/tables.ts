/** Text in columns. */
import { maxOf, range } from '../../support/collections.ts';

export type Row = readonly (string | number)[];

const LABEL_WIDTH = 14;

/** A line for each fact, behind its label. */
export function labelledLines(rows: readonly (readonly [label: string, text: string])[]): string {
  return rows.map(([label, text]) => `  ${label.padEnd(LABEL_WIDTH)}${text}\n`).join('');
}

/** Text to the left and numbers to the right, in three digits or as many as they have before the point. */
export function columns(rows: readonly Row[]): string {
  const texts = rows.map((row) =>
    row.map((item) => (typeof item === 'string' ? item : item >= 100 ? item.toFixed(0) : item.toPrecision(3))),
  );
  const widths = range(rows[0].length).map((column) => maxOf(texts, (row) => row[column].length));
  const isNumeric = rows[rows.length - 1].map((item) => typeof item === 'number');
  const aligned = (text: string, column: number): string =>
    isNumeric[column] ? text.padStart(widths[column]) : text.padEnd(widths[column]);
  return texts.map((row) => `${row.map(aligned).join('  ').trimEnd()}\n`).join('');
}

/** Every column to the right, but for the last. */
export function rightAligned(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) => maxOf(rows, (row) => row[column].length));
  return rows.map(
    (row) =>
      `  ${row.map((cell, column) => (column < row.length - 1 ? cell.padStart(widths[column]) : cell)).join('  ')}`,
  );
}
