import type { Exploration } from '../flow/explore/result.ts';
import type { Report } from '../report/report-schema.ts';

/** The text of each input, by a file name whose suffix says what it holds: `.vhd`, `.vhdl`, `.dot` or `.v`. */
export type Sources = Readonly<Record<string, string>>;

/** A cell library, by the content of its files. */
export interface LibrarySources {
  /** The technology's and the cells', in any order. */
  readonly lef: readonly string[];
  readonly liberty: string;
  readonly gds?: Uint8Array;
  /** What `hlsc calibrate` wrote. */
  readonly calibration?: string;
}

/** Each means what the command line's option of that name does, and has its default. */
export interface Options {
  readonly top?: string;
  readonly architecture?: string;
  /** VHDL expressions, by the generic's name. */
  readonly generics?: Readonly<Record<string, string | number | boolean>>;
  readonly timing?: 'free' | 'exact';
  readonly resetAll?: boolean;
  /** A library's name, the path of a descriptor, or a library's files. */
  readonly library?: string | LibrarySources;
  /** The text of a module file. */
  readonly modules?: string;
  readonly prefer?: 'area' | 'balanced' | 'speed' | number;
  readonly clockNs?: number;
  readonly maxAreaUm2?: number;
  readonly maxTimeNs?: number;
  readonly maxCycles?: number;
  /** Limits on unit counts, by class or by a module file's names. */
  readonly units?: Readonly<Record<string, number>>;
  /** The cycles between transactions. */
  readonly pipeline?: number;
  readonly controller?: 'fsm' | 'microcode';
  readonly interconnect?: 'mux' | 'bus';
  readonly effort?: 'low' | 'normal' | 'high';
  readonly seed?: number;
  readonly layers?: number;
  /** Options in the command line's own words, such as the `args` of an explored point. The others override them. */
  readonly args?: readonly string[];
  /** Hears of each stage as it begins, in words for people that may change. */
  readonly onProgress?: (stage: string) => void;
}

export interface BuildOptions extends Options {
  readonly target?: 'rtl' | 'gates' | 'stdcell';
  readonly aspect?: number;
  /** The text of a pin file. */
  readonly pins?: string;
}

export interface ExploreOptions extends Omit<Options, 'pipeline'> {
  /** False leaves pipelines out. */
  readonly pipeline?: number | false;
  /** The text of a CSV table of inputs, on which the loops that depend on data are measured. */
  readonly vectors?: string;
}

export interface Diagnostic {
  readonly severity: 'error' | 'warning' | 'note';
  readonly message: string;
  /** What to do instead. */
  readonly help?: string;
  /** Lines and columns count from 1, and the end is just past the last character. */
  readonly location?: {
    readonly file: string;
    readonly line: number;
    readonly column: number;
    readonly endLine: number;
    readonly endColumn: number;
  };
  /** As the command line prints it, with the line of source. */
  readonly text: string;
}

/** A run that the caller's input stopped: it is faulty or unsupported, an option is wrong, or limits cannot be met. */
export interface Refusal {
  readonly ok: false;
  readonly reason: 'input' | 'usage' | 'constraint';
  readonly diagnostics: readonly Diagnostic[];
}

export interface Estimated {
  readonly ok: true;
  readonly report: Report;
  /** Warnings and notes. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface Built extends Estimated {
  /** What the command line would write, by name, but for its two reports. GDSII and VHDL beyond ASCII are bytes. */
  readonly files: Readonly<Record<string, string | Uint8Array>>;
}

export interface Explored {
  readonly ok: true;
  readonly exploration: Exploration;
  /** Warnings and notes. */
  readonly diagnostics: readonly Diagnostic[];
}
