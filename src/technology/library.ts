import { sumBy } from '../support/collections.ts';
import { fail, invariant } from '../support/diagnostic.ts';
import type { Calibration } from './calibration.ts';
import type { Cell, CellModel } from './cell.ts';
import type { Lef, Macro, Site, TapRule } from './lef/lef.ts';
import { isSupply, macroAreaUm2, rowSite } from './lef/rules.ts';
import type { Liberty } from './liberty/read.ts';
import { findTap, fitsBetweenTaps, tapRuleFor, type TapChoice } from './tap-rule.ts';
import { senseOf } from './truth-table.ts';

/** A standard-cell library: its LEF and its Liberty file, joined. Every list of cells has the smallest first. */
export interface Library extends Pick<Liberty, 'units' | 'thresholds' | 'lightestWireLoad'> {
  readonly name: string;
  readonly lef: Lef;
  /** What rows are made of. */
  readonly site: Site;
  /** Every cell that hlsc can place and time, by name. A given netlist may use any of them. */
  readonly cells: ReadonlyMap<string, Cell>;
  /** The cells that hlsc may choose itself: all but the `dontUse` ones. The lists below are parts of this one. */
  readonly usable: readonly Cell[];
  /** Never empty. */
  readonly inverters: readonly Cell[];
  readonly buffers: readonly Cell[];
  readonly flipFlops: readonly Cell[];
  /** The smallest cell with an output that is always 0, and the same for 1. */
  readonly ties: readonly [Cell | undefined, Cell | undefined];
  /** Why each other cell of the Liberty file is not in `cells`. */
  readonly leftOut: ReadonlyMap<string, string>;
  /** The cells' own layouts, as a GDSII stream. */
  readonly gds?: Uint8Array;
  /** GDSII numbers of the LEF's layers, as far as they are known. */
  readonly gdsLayers: ReadonlyMap<string, GdsLayer>;
  readonly calibration?: Calibration;
}

export interface GdsLayer {
  readonly layer: number;
  readonly datatype: number;
}

export interface LibraryParts {
  readonly name?: string;
  readonly lef: Lef;
  readonly liberty: Liberty;
  /** Cells to avoid, beyond those that the Liberty file marks. */
  readonly dontUse?: readonly string[];
  readonly taps?: TapChoice;
  readonly gds?: Uint8Array;
  readonly gdsLayers?: ReadonlyMap<string, GdsLayer>;
}

const BOTH_LEFS = "give both the technology LEF and the cells' LEF";

export function buildLibrary({ lef, liberty, dontUse = [], gds, gdsLayers, ...parts }: LibraryParts): Library {
  const name = parts.name ?? liberty.name;
  const site = rowSite(lef);
  if (!site) fail('input', `library ${name} has no core SITE that is as high as its cells`, { help: BOTH_LEFS });
  if (lef.routingLayers.length < 2) fail('input', `library ${name} needs two routing layers`, { help: BOTH_LEFS });

  const cells = new Map<string, Cell>();
  const leftOut = new Map<string, string>();
  for (const model of liberty.cells) {
    const macro = lef.macros.get(model.name);
    const reason = macro && (whyUnplaceable(model, macro, site) ?? whyUntimable(model));
    if (!macro || reason) {
      leftOut.set(model.name, reason ?? 'it is not in the LEF');
      continue;
    }
    const avoided = model.dontUse || dontUse.includes(model.name) || (!model.flipFlop && hasUpperMetal(macro, lef));
    cells.set(model.name, { ...model, dontUse: avoided, areaUm2: macroAreaUm2(lef, macro), widthDbu: macro.width });
  }

  const taps = tapRuleOf(lef, site, cells, parts.taps ?? {}, dontUse);
  for (const cell of cells.values()) {
    if (taps && !fitsBetweenTaps(cell, taps)) cells.set(cell.name, { ...cell, dontUse: true });
  }

  const usable = [...cells.values()]
    .filter((cell) => !cell.dontUse)
    .sort((a, b) => a.areaUm2 - b.areaUm2 || inputLoadPf(a) - inputLoadPf(b));
  if (!usable.some(isInverter)) {
    const sample = liberty.cells.find(isInverter)?.name;
    const reason = (sample && leftOut.get(sample)) ?? 'it is marked dont_use, or has metal above the second layer';
    fail('input', `library ${name} has no usable inverter`, {
      help: sample ? `${sample} is not used, because ${reason}` : 'no cell of the Liberty file inverts its one input',
    });
  }
  return {
    name,
    lef: taps ? { ...lef, taps } : lef,
    site,
    units: liberty.units,
    thresholds: liberty.thresholds,
    lightestWireLoad: liberty.lightestWireLoad,
    cells,
    ...choicesAmong(usable),
    leftOut,
    gds,
    gdsLayers: gdsLayers ?? new Map(),
  };
}

function tapRuleOf(
  lef: Lef,
  site: Site,
  cells: ReadonlyMap<string, Cell>,
  choice: TapChoice,
  dontUse: readonly string[],
): TapRule | undefined {
  const tap = findTap(lef, site, choice, dontUse);
  const essential = [...cells.values()].filter((cell) => !cell.dontUse && (cell.flipFlop ?? isInverter(cell)));
  return tap && tapRuleFor(lef, tap, essential, choice);
}

/** The library with these cells never chosen. Undefined if that would leave it no inverter. */
export function avoiding(library: Library, names: readonly string[]): Library | undefined {
  const usable = library.usable.filter(({ name }) => !names.includes(name));
  return usable.some(isInverter) ? { ...library, ...choicesAmong(usable) } : undefined;
}

function choicesAmong(
  usable: readonly Cell[],
): Pick<Library, 'usable' | 'inverters' | 'buffers' | 'flipFlops' | 'ties'> {
  const tie = (value: bigint): Cell | undefined =>
    usable.find((cell) => cell.inputs.length === 0 && cell.outputs.some((pin) => pin.truthTable === value));
  return {
    usable,
    inverters: usable.filter(isInverter),
    buffers: usable.filter(isBuffer),
    flipFlops: usable.filter((cell) => cell.flipFlop),
    ties: [tie(0n), tie(1n)],
  };
}

function whyUnplaceable(model: CellModel, macro: Macro, site: Site): string | undefined {
  if (macro.unsupported) return macro.unsupported;
  if (macro.class !== 'core') return `its class in the LEF is ${macro.class}`;
  if (macro.height !== site.height) return 'it is not one row high';
  const missing = [...model.inputs, ...model.outputs].find(({ name }) => {
    const pin = macro.pins.get(name);
    return !pin || isSupply(pin) || pin.shapes.length === 0;
  });
  return missing && `its pin ${missing.name} has no metal in the LEF`;
}

/** A gate with metal above the second layer, such as a probe point, would block the tracks over the rows. */
function hasUpperMetal({ pins, obstructions }: Macro, { routingLayers }: Lef): boolean {
  const shapes = [...obstructions, ...[...pins.values()].flatMap((pin) => pin.shapes)];
  return routingLayers.slice(2).some(({ name }) => shapes.some((shape) => shape.layer === name));
}

function whyUntimable(model: CellModel): string | undefined {
  if (model.kind === 'other') return 'it is neither plain logic nor a flip-flop';
  if (model.chainsOutputs) return 'one of its outputs is timed from another';
  for (const [output, { name, truthTable }] of model.outputs.entries()) {
    const untimed = model.inputs.find((pin, input) => {
      if (model.arcs.some((arc) => arc.input === input && arc.output === output)) return false;
      if (model.flipFlop) return pin.name === model.flipFlop.clock;
      const { follows, inverts } = senseOf(truthTable, input, model.inputs.length);
      return follows || inverts;
    });
    if (untimed) return `it has no delay tables from ${untimed.name} to ${name}`;
  }
  return undefined;
}

function inputLoadPf(cell: Cell): number {
  return sumBy(cell.inputs, (pin) => pin.capacitancePf);
}

export function isBuffer(cell: CellModel): boolean {
  return isRepeater(cell) && cell.outputs[0].truthTable === 0b10n;
}

export function isInverter(cell: CellModel): boolean {
  return isRepeater(cell) && cell.outputs[0].truthTable === 0b01n;
}

/** A buffer or an inverter. */
export function isRepeater({ kind, inputs, outputs }: CellModel): boolean {
  return (
    kind === 'logic' && inputs.length === 1 && outputs.length === 1 && [0b01n, 0b10n].includes(outputs[0].truthTable)
  );
}

/** The cell of an instance. Netlists are checked against the library where they enter hlsc, so it is there. */
export function cellOf(library: Library, name: string): Cell {
  const cell = library.cells.get(name);
  invariant(cell, `library ${library.name} has no cell ${name}`);
  return cell;
}
