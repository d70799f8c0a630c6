/**
 * A gate driving a resistive net, after Dartu, Menezes and Pileggi: the gate is a ramp behind a resistance, fitted to
 * its tables over the first half of the swing. The waveform then has an exponential tail that the tables lack, so its
 * slew is longer than theirs. With the wire's resistance well below the gate's, as it is inside a block, that
 * stretch depends on one ratio alone, and is tabulated here in place of the paper's iteration.
 */
import { entryOf } from '../support/collections.ts';
import type { Thresholds } from '../technology/liberty/read.ts';
import type { Library } from '../technology/library.ts';
import { lookUp, type Table } from '../technology/table.ts';
import type { Grid } from './arcs.ts';
import type { Load } from './circuit.ts';

/** A net with less than this share of its driver's resistance is a plain capacitor. */
const NEGLIGIBLE_RESISTANCE = 1e-3;
/** How much of the load is hidden, for each unit of the wire's delay over the slew. */
const SHIELDING = 0.3;
/** The driver's resistance is the slope of its delay at this part of the load. */
const SLOPE_AT = 0.8;
const OHM_PER_NS_PER_PF = 1e3;

const stretchTables = new WeakMap<Thresholds, Table>();

/** Holds the results of the last `drive`, so that the innermost loop of timing allocates nothing. */
export class Driver {
  delayNs = NaN;
  slewNs = NaN;
  private readonly stretches: Table[];

  constructor({ thresholds }: Library) {
    this.stretches = thresholds.map((edge) => entryOf(stretchTables, edge, () => stretchTable(edge)));
  }

  /** Interpolates as `lookUp` does. */
  drive(grid: Grid, outputEdge: number, inputSlewNs: number, loadPf: number, wire: Load): void {
    const { inputSlewsNs, loadsPf, delaysNs, slewsNs } = grid;
    const columns = loadsPf.length;
    let row = 0;
    while (row < inputSlewsNs.length - 2 && inputSlewNs > inputSlewsNs[row + 1]) row++;
    let column = 0;
    while (column < columns - 2 && loadPf > loadsPf[column + 1]) column++;
    const bySlew = (inputSlewNs - inputSlewsNs[row]) / (inputSlewsNs[row + 1] - inputSlewsNs[row]);
    const stepPf = loadsPf[column + 1] - loadsPf[column];
    const byLoad = (loadPf - loadsPf[column]) / stepPf;

    const at = row * columns + column;
    const lightNs = between(delaysNs, at, columns, bySlew);
    const stepNs = between(delaysNs, at + 1, columns, bySlew) - lightNs;
    const sharpNs = between(slewsNs, at, columns, bySlew);
    this.delayNs = lightNs + stepNs * byLoad;
    this.slewNs = Math.max(0, sharpNs + (between(slewsNs, at + 1, columns, bySlew) - sharpNs) * byLoad);

    const nsPerPf =
      column === 0 || SLOPE_AT * loadPf > loadsPf[column]
        ? stepNs / stepPf
        : (lightNs - between(delaysNs, at - 1, columns, bySlew)) / (loadsPf[column] - loadsPf[column - 1]);
    if (this.slewNs === 0 || nsPerPf <= 0 || wire.ohm < NEGLIGIBLE_RESISTANCE * OHM_PER_NS_PER_PF * nsPerPf) return;
    const timeConstantNs = nsPerPf * loadPf;
    const hidden = (SHIELDING * wire.shieldingNs) / (this.slewNs + wire.shieldingNs);
    this.delayNs -= hidden * timeConstantNs;
    this.slewNs *= lookUp(this.stretches[outputEdge], timeConstantNs / this.slewNs, 0);
  }
}

/** Part of the way from one value to that in the next row. */
function between(values: Float64Array, at: number, columns: number, part: number): number {
  return values[at] + (values[at + columns] - values[at]) * part;
}

/** The waveform's slew over the table's, by the time constant over the table's slew. */
function stretchTable({ slewStart, delay, slewEnd, slewDerate }: Thresholds): Table {
  const ratios = [0];
  const stretches = [1];
  for (let ramp = 24; ramp > 0.3; ramp /= 1.5) {
    const [start, middle, end] = [slewStart, delay, Math.min(slewEnd, 0.99)].map((level) => crossing(ramp, level));
    const tableSlew = ((middle - start) * (slewEnd - slewStart)) / (delay - slewStart);
    ratios.push(slewDerate / tableSlew);
    stretches.push((end - start) / tableSlew);
  }
  // No ramp is sharper than a step, so the stretch levels off.
  ratios.push(2 * ratios[ratios.length - 1]);
  stretches.push(stretches[stretches.length - 1]);
  return { xs: Float64Array.from(ratios), ys: Float64Array.of(0), values: Float64Array.from(stretches) };
}

/** When a ramp of the given length, seen through a low-pass filter of time constant 1, reaches `level`. */
function crossing(ramp: number, level: number): number {
  const integral = (time: number): number => (time > 0 ? time - 1 + Math.exp(-time) : 0);
  let [early, late] = [0, ramp + 10];
  while (late - early > 1e-6) {
    const time = (early + late) / 2;
    if ((integral(time) - integral(time - ramp)) / ramp < level) early = time;
    else late = time;
  }
  return early;
}
