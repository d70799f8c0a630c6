/** What report.html holds: plain data, made in Node and drawn in the browser. Things refer to each other by index. */
import type { ModuleRole } from '../../support/module-colours.ts';
import type { Report } from '../report-schema.ts';
import type { Place, Timetable } from '../timetable/timetable.ts';
import type { PackedTable } from './packing.ts';

export interface ReportData {
  /** Without the schedule's operations, which the timetable has. */
  readonly report: Report;
  readonly sources: readonly Source[];
  readonly timetable: Timetable;
  readonly modules: readonly Module[];
  /** Empty until there are gates. */
  readonly origins: readonly Origin[];
  readonly schematic?: Schematic;
  readonly machine?: Machine;
  /** The latest stage first. */
  readonly paths: readonly TimedPath[];
  /** The cost of the periods that were weighed, shortest first. */
  readonly clockCurve: readonly (readonly [periodNs: number, cost: number])[];
  readonly artwork?: Artwork;
}

export interface Source {
  /** As its places have it. */
  readonly name: string;
  readonly text: string;
}

export interface Module extends ModuleRole {
  /** Where a register is declared. */
  readonly place?: Place;
}

/** The cells that one module has from one source line. */
export interface Origin {
  readonly module: string;
  readonly place?: Place;
  readonly cells: number;
  readonly areaUm2: number;
}

/** The datapath, without its clock, its reset and the controller's outputs. */
export interface Schematic {
  readonly parts: readonly Part[];
  readonly wires: readonly (readonly [from: number, to: number])[];
}

export interface Part {
  readonly kind: 'input' | 'output' | 'register' | 'unit' | 'multiplexer' | 'logic' | 'controller';
  readonly name: string;
  readonly module: string;
  readonly bits: number;
  /** A multiplexer's inputs, constants included. */
  readonly ways?: number;
  readonly places: readonly Place[];
}

export interface Machine {
  readonly style: 'one-hot' | 'binary' | 'microcode';
  readonly signals: readonly string[];
  readonly states: readonly State[];
}

export interface State {
  readonly name: string;
  readonly comments: readonly string[];
  readonly operations: readonly number[];
  /** The first whose condition holds is taken. */
  readonly transitions: readonly { readonly target: number; readonly when?: string }[];
  /** `1`, `0` or `-` for each signal. Absent if the whole table is too large to draw. */
  readonly word?: string;
}

export interface TimedPath {
  readonly stage: 'estimate' | 'gates' | 'layout';
  readonly cycles: number;
  readonly points: readonly PathPoint[];
}

export interface PathPoint {
  /** A module's name, or in an estimate any signal's. */
  readonly name: string;
  readonly arrivalNs: number;
  readonly place?: Place;
  /** The library cells that the path goes through in the module. */
  readonly cells: readonly string[];
}

/** Lengths are in database units, from the die's upper left corner and with y downward, as on a screen. */
export interface Artwork {
  readonly width: number;
  readonly height: number;
  readonly dbuPerUm: number;
  readonly cellTypes: readonly string[];
  /** x, y, width, height, type, origin. */
  readonly cells: PackedTable;
  /** With a space between each two. */
  readonly cellNames: string;
  /** From the bottom up, and only those in use. */
  readonly layers: readonly Layer[];
  readonly pins: readonly { readonly name: string; readonly x: number; readonly y: number }[];
  /** The cells along it. */
  readonly criticalPath: readonly number[];
}

export interface Layer {
  readonly name: string;
  /** x, y, width, height. */
  readonly metal: PackedTable;
  /** The same, for the cuts down to the layer below. */
  readonly cuts: PackedTable;
}
