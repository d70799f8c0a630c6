import type { SourceFile } from '../support/source.ts';

export type Language = 'vhdl' | 'verilog' | 'dot';

const SUFFIXES: readonly [RegExp, Language][] = [
  [/\.vhdl?$/i, 'vhdl'],
  [/\.v$/i, 'verilog'],
  [/\.(dot|gv)$/i, 'dot'],
];

/** What a file holds, going by its name. */
export function languageOf(path: string): Language | undefined {
  return SUFFIXES.find(([suffix]) => suffix.test(path))?.[1];
}

export function isVerilog({ name }: SourceFile): boolean {
  return languageOf(name) === 'verilog';
}

export function isDot({ name }: SourceFile): boolean {
  return languageOf(name) === 'dot';
}
