/** Cells as the optimiser sees them: delay as a straight line in the load, and what else could stand in their place. */
import { entryOf, maxOf, range, sumBy } from '../../support/collections.ts';
import { permutations } from '../../support/permutations.ts';
import type { Cell, DelayArc } from '../../technology/cell.ts';
import type { Library } from '../../technology/library.ts';
import { lookUp } from '../../technology/table.ts';
import { environmentOf } from '../environment.ts';

/** A delay, with the part of the next gate's delay that is due to this one's slew. */
export interface Line {
  readonly intrinsicNs: number;
  readonly nsPerPf: number;
}

export interface DriveModel {
  readonly cell: Cell;
  /** By output, then input. */
  readonly lines: readonly (readonly Line[])[];
  /** By output: the most that it should drive, with some room below the library's limits on load and slew. */
  readonly limitsPf: readonly number[];
}

/** A cell that computes the same as another, when its input i takes what the other's input `sources[i]` had. */
export interface Variant {
  readonly model: DriveModel;
  readonly sources: readonly number[];
}

/** One buffer, or two inverters in a library that has no buffer. */
export interface BufferModel extends Line {
  readonly cells: readonly Cell[];
  readonly areaUm2: number;
  readonly inputPf: number;
  readonly limitPf: number;
}

/** How much a gate's delay grows with its input's slew. */
const DELAY_PER_SLEW = 0.33;
/** The share of a limit that is used, which leaves the rest for wires that come out longer than expected. */
const HEADROOM = 0.8;
/** In fan-out-of-four delays. A slower edge would spoil the slew of every path that it meets. */
const SLOWEST_SLEW = 14;
/** In unit loads. A larger net's own resistance would outweigh its driver's. */
const LARGEST_LOAD = 160;
const MOST_PERMUTED_INPUTS = 4;

const modelsOfLibraries = new WeakMap<Library, Models>();

export function modelsOf(library: Library): Models {
  return entryOf(modelsOfLibraries, library, () => new Models(library));
}

export class Models {
  /** Smallest first. */
  readonly buffers: readonly BufferModel[];
  /** Those of them that no other beats in every way, as one made for its delay is beaten. */
  readonly drivers: readonly BufferModel[];
  /** The least delay of any buffer. */
  readonly quickestNs: number;
  readonly slewLimitNs: number;
  private readonly models = new Map<Cell, DriveModel>();
  private readonly variants = new Map<Cell, Variant[]>();

  constructor(private readonly library: Library) {
    const { usable, buffers, inverters } = library;
    const pinLimits = usable.flatMap((cell) => [...cell.inputs, ...cell.outputs].map((pin) => pin.maxSlewNs));
    this.slewLimitNs = HEADROOM * Math.min(SLOWEST_SLEW * environmentOf(library).fanOutOfFourNs, ...pinLimits);
    const chains = buffers.length > 0 ? buffers.map((cell) => [cell]) : inverters.map((cell) => [inverters[0], cell]);
    this.buffers = chains.map((cells) => this.bufferOf(cells));
    this.drivers = this.buffers.filter((buffer) => !this.buffers.some((other) => beats(other, buffer)));
    this.quickestNs = Math.min(...this.drivers.map((buffer) => buffer.intrinsicNs));
  }

  of(cell: Cell): DriveModel {
    return this.models.get(cell) ?? this.model(cell);
  }

  private model(cell: Cell): DriveModel {
    const arcsOf = (output: number): DelayArc[] => cell.arcs.filter((arc) => arc.output === output);
    const limitsPf = cell.outputs.map((pin, output) =>
      Math.min(HEADROOM * pin.maxLoadPf, this.loadAtSlew(arcsOf(output), this.slewLimitNs)),
    );
    const arcsBetween = (input: number, output: number): DelayArc[] =>
      arcsOf(output).filter((arc) => arc.input === input);
    const lines = limitsPf.map((limitPf, output) =>
      cell.inputs.map((_, input) => this.fit(arcsBetween(input, output), limitPf)),
    );
    const model = { cell, lines, limitsPf };
    this.models.set(cell, model);
    return model;
  }

  /** The cell itself comes first, and then the others from the smallest. */
  variantsOf(cell: Cell): readonly Variant[] {
    return entryOf(this.variants, cell, () => {
      const count = cell.inputs.length;
      const orders = cell.flipFlop || count > MOST_PERMUTED_INPUTS ? [range(count)] : permutations(count);
      const signatures = orders.map((sources) => signatureOf(cell, sources));
      const others = this.library.usable
        .filter((other) => other.inputs.length === count && other.outputs.length === cell.outputs.length)
        .flatMap((other) => {
          const signature = signatureOf(other, orders[0]);
          const fitting = orders.filter((_, order) => signatures[order] === signature);
          return fitting.map((sources) => ({ model: this.of(other), sources }));
        });
      const isItself = ({ model, sources }: Variant): boolean =>
        model.cell === cell && sources.every((source, input) => source === input);
      return [{ model: this.of(cell), sources: range(count) }, ...others.filter((variant) => !isItself(variant))];
    });
  }

  /** The load at which the slowest of these arcs has the given slew. */
  loadAtSlew(arcs: readonly DelayArc[], slewNs: number): number {
    const { typicalSlewNs, unitLoadPf } = environmentOf(this.library);
    let [light, heavy] = [unitLoadPf, LARGEST_LOAD * unitLoadPf];
    while (heavy > 1.02 * light) {
      const loadPf = Math.sqrt(light * heavy);
      if (maxOf(arcs, (arc) => lookUp(arc.slewNs, typicalSlewNs, loadPf)) > slewNs) heavy = loadPf;
      else light = loadPf;
    }
    return light;
  }

  /** A path may take either edge, and the worse one more often. */
  private fit(arcs: readonly DelayArc[], limitPf: number): Line {
    const { typicalSlewNs, unitLoadPf } = environmentOf(this.library);
    const delayAt = (loadPf: number): number => {
      const cost = (arc: DelayArc): number =>
        lookUp(arc.delayNs, typicalSlewNs, loadPf) + DELAY_PER_SLEW * lookUp(arc.slewNs, typicalSlewNs, loadPf);
      const [rise, fall] = [0, 1].map((edge) => maxOf(arcs, (arc) => (arc.outputEdge === edge ? cost(arc) : 0)));
      return (2 * Math.max(rise, fall) + Math.min(rise, fall)) / 3;
    };
    const lightPf = 2 * unitLoadPf;
    const heavyPf = Math.max(4 * lightPf, limitPf / 2);
    const nsPerPf = Math.max(0, delayAt(heavyPf) - delayAt(lightPf)) / (heavyPf - lightPf);
    return { intrinsicNs: delayAt(lightPf) - nsPerPf * lightPf, nsPerPf };
  }

  private bufferOf(cells: readonly Cell[]): BufferModel {
    const stages = cells.map((cell) => this.of(cell));
    const last = stages[stages.length - 1];
    const stageNs = ({ lines: [[line]] }: DriveModel, next?: Cell): number =>
      line.intrinsicNs + line.nsPerPf * (next?.inputs[0].capacitancePf ?? 0);
    return {
      cells,
      areaUm2: sumBy(cells, (cell) => cell.areaUm2),
      inputPf: cells[0].inputs[0].capacitancePf,
      limitPf: last.limitsPf[0],
      intrinsicNs: sumBy(stages.entries(), ([index, stage]) => stageNs(stage, cells[index + 1])),
      nsPerPf: last.lines[0][0].nsPerPf,
    };
  }
}

function beats(a: BufferModel, b: BufferModel): boolean {
  const isFaster = a.intrinsicNs + a.nsPerPf * b.limitPf < b.intrinsicNs + b.nsPerPf * b.limitPf;
  return a.areaUm2 <= b.areaUm2 && a.limitPf >= b.limitPf && a.intrinsicNs < b.intrinsicNs && isFaster;
}

/** What a cell does, as a function of inputs of which number i is its own input `sources[i]`. */
function signatureOf({ flipFlop, inputs, outputs }: Cell, sources: readonly number[]): string {
  if (flipFlop) return JSON.stringify([flipFlop, [...inputs, ...outputs].map((pin) => pin.name)]);
  const inOrder = sources.every((source, input) => source === input);
  return outputs.map(({ truthTable }) => (inOrder ? truthTable : permuted(Number(truthTable), sources))).join();
}

function permuted(truth: number, sources: readonly number[]): number {
  let result = 0;
  for (let values = 0; values < 1 << sources.length; values++) {
    let own = 0;
    for (let input = 0; input < sources.length; input++) own |= ((values >> input) & 1) << sources[input];
    result |= ((truth >> own) & 1) << values;
  }
  return result;
}
