import { entryOf } from './collections.ts';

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

/** An index with an entry for each line could take eight times the file's room, so it has one for each block. */
const BLOCK = 256;

/** For each block, the number and the start of the line that holds its first character. */
const indexes = new WeakMap<SourceFile, { lines: Int32Array; starts: Int32Array }>();

function indexOf(file: SourceFile): { lines: Int32Array; starts: Int32Array } {
  return entryOf(indexes, file, () => {
    const { text } = file;
    const blocks = Math.floor(text.length / BLOCK) + 1;
    const index = { lines: new Int32Array(blocks), starts: new Int32Array(blocks) };
    for (let line = 1, start = 0, block = 0; block < blocks; line++) {
      const next = text.indexOf('\n', start) + 1 || Infinity;
      for (; block < blocks && block * BLOCK < next; block++) {
        index.lines[block] = line;
        index.starts[block] = start;
      }
      start = next;
    }
    return index;
  });
}

export function positionOf({ file, start: offset }: Span): Position {
  const { lines, starts } = indexOf(file);
  const block = Math.floor(Math.min(offset, file.text.length) / BLOCK);
  const before = file.text.slice(block * BLOCK, offset);
  let [line, start] = [lines[block], starts[block]];
  for (let at = before.indexOf('\n'); at >= 0; at = before.indexOf('\n', at + 1)) {
    line++;
    start = block * BLOCK + at + 1;
  }
  return { line, column: offset - start + 1 };
}

export function lineText(file: SourceFile, line: number): string {
  const { lines, starts } = indexOf(file);
  let block = 0;
  for (let step = 1 << 24; step > 0; step >>= 1) {
    if (block + step < lines.length && lines[block + step] <= line) block += step;
  }
  const endOf = (start: number): number => file.text.indexOf('\n', start) + 1 || file.text.length + 1;
  let start = starts[block];
  for (let passed = lines[block]; passed < line; passed++) start = endOf(start);
  return file.text.slice(start, endOf(start) - 1);
}
