import { fail, Failure, type Diagnostic } from './diagnostic.ts';
import type { SourceFile, Span } from './source.ts';
import { grouped } from './words.ts';

/** Bounds far above real use, which turn a runaway input into a located refusal. docs/limits.md lists them. */
export const LIMITS = {
  /** Bytes of any file, unpacked. */
  fileBytes: 200_000_000,
  /** Characters of a design's VHDL, and of any other text file but a LEF, a Liberty file or a netlist. */
  characters: 8_000_000,
  /** Characters of a JSON file. */
  jsonCharacters: 500_000,
  /** Words that are kept of one LEF, Liberty or Verilog file, and records of a GDSII file. */
  words: 1_500_000,
  /** Characters of a name in VHDL or Verilog: as many as every Verilog tool must take. */
  nameLength: 1024,
  /** Parentheses, statements and groups inside one another. */
  nesting: 100,

  /** Operands of one chain of operators, such as `a & b & c`. */
  operands: 1000,
  /** Subprogram calls in progress, and instances inside one another. */
  recursion: 150,
  /** Bits of a vector. */
  vectorBits: 1 << 18,
  /** Scalars and vectors in one object. */
  elements: 1 << 17,
  /** Words in the whole design, and processes. */
  designSize: 1 << 18,
  /** Waits in one process. */
  waits: 1024,
  /** Iterations of a `for` loop above which free timing keeps it as a loop. */
  unrolledTrips: 1024,
  /** Iterations through which a loop is unrolled while data decides whether it goes on. */
  guardedTrips: 256,
  /** Work while compiling: a statement is one step, and a value costs more as it is larger. */
  steps: 2_000_000,
  /** Operations made while compiling, used or not. */
  operations: 600_000,
  /** Bits of an operand of a sum, a comparison or a shift that becomes hardware. */
  arithmeticBits: 1 << 13,
  /** The product of the operands' widths, in a multiplication or a division that becomes hardware. */
  partialProducts: 1 << 18,
  /** Bits that the design keeps from one cycle or transaction to the next. */
  registerBits: 1 << 20,

  /** Gates that are generated for one design before mapping, used or not. */
  gates: 4_000_000,
  /** Cells of a netlist, given or synthesised. */
  cells: 200_000,
  /** Bits that a netlist declares, and bits that its expressions name. */
  netlistBits: 2_000_000,
  /** Nodes and edges of a data-flow graph in DOT. */
  graphSize: 500_000,
  /** Layers of a LEF, and sites. */
  layers: 500,
  /** Rectangles of a LEF. */
  shapes: 2_000_000,
  /** Corners of one polygon or path in a LEF. */
  corners: 1000,
  /** Of a classic channel. Its grid is as high as it is dense, so the work grows with the square of this. */
  channelColumns: 5000,

  /** Errors shown in one run. */
  errors: 20,
} as const;

export type Limit = keyof typeof LIMITS;

/** Refuses an input at the place where it passes a limit. `things` is what the limit counts, in the plural. */
export function exceeded(limit: Limit, things: string, span: Span | undefined, help?: string): never {
  fail('input', `this passes the limit of ${grouped(LIMITS[limit])} ${things}`, { span, help });
}

/** Refuses files that together have too many characters. */
export function checkLength(files: readonly SourceFile[], limit: Limit = 'characters'): void {
  let room: number = LIMITS[limit];
  for (const file of files) {
    if (file.text.length > room) exceeded(limit, 'characters', { file, start: room, end: room + 1 });
    room -= file.text.length;
  }
}

/** Fails with the first errors, if there are any. */
export function rejectErrors(errors: readonly Diagnostic[]): void {
  if (errors.length === 0) return;
  const more: Diagnostic = { severity: 'note', message: 'more errors are not shown' };
  throw new Failure('input', errors.length > LIMITS.errors ? [...errors.slice(0, LIMITS.errors), more] : errors);
}

/** Runs a recursive pass. Several limits, each nearly reached, can together exhaust the stack. */
export function withinStack<Result>(where: () => Span | undefined, pass: () => Result): Result {
  try {
    return pass();
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
    return fail('input', 'this is nested too deeply', { span: where(), help: 'split it into smaller parts' });
  }
}
