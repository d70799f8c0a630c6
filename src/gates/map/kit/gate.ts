import { maxOf, sumBy } from '../../../support/collections.ts';
import type { Cell, InputPin } from '../../../technology/cell.ts';
import { lookUp } from '../../../technology/table.ts';

/** The most inputs of a cell that the mapper uses, so that a truth table fits 32 bits. */
export const MOST_PINS = 5;

/** One way to make a signal, as the mapper prices it. Its delay is linear in its load. */
export interface Gate {
  /** Absent from a source, a plain wire and an output of an adder. */
  readonly cell?: Cell;
  /** In inverters, with a little for each pin, since wires take room too. */
  readonly cost: number;
  readonly pinCount: number;
  /** For each input: its delay to an unloaded output, and its own load with a share of wire. */
  readonly delaysNs: Float64Array;
  readonly loadsPf: Float64Array;
  readonly nsPerPf: number;
}

/** What is typical of a library, and so stands in for whatever is not yet known of a netlist. */
export interface Conditions {
  readonly inverterAreaUm2: number;
  /** The wire that each sink adds to a net. */
  readonly wirePf: number;
  /** One sink, with its wire. */
  readonly sinkPf: number;
  readonly slewNs: number;
  /** The part of a slower slew that the next gate adds to its own delay. */
  readonly delayPerSlew: number;
}

const PIN_COST = 0.04;

export function pinLoadPf({ greatestPf }: InputPin): number {
  return (greatestPf[0] + greatestPf[1]) / 2;
}

/** All gates are made here, so that the mapper's inner loops see one shape of object. */
export function newGate(
  cell: Cell | undefined,
  cost: number,
  delaysNs: readonly number[],
  loadsPf: readonly number[],
  nsPerPf: number,
): Gate {
  const pinCount = delaysNs.length;
  return { cell, cost, pinCount, delaysNs: new Float64Array(delaysNs), loadsPf: new Float64Array(loadsPf), nsPerPf };
}

/** A gate of no cell, whose inputs pass straight through. */
export function plainGate(delaysNs: readonly number[], nsPerPf = 0): Gate {
  const loadsPf = delaysNs.map(() => 0);
  return newGate(undefined, 0, delaysNs, loadsPf, nsPerPf);
}

/** Fits a line to the cell's tables, between one typical sink and four. */
export function gateOf(cell: Cell, output: number, conditions: Conditions): Gate {
  const { sinkPf, wirePf, inverterAreaUm2 } = conditions;
  const [light, middle, heavy] = [1, 2, 4].map((sinks) => pinDelaysNs(cell, output, sinks * sinkPf, conditions));
  const slopes = heavy.map((heavyNs, input) => (heavyNs - light[input]) / (3 * sinkPf)).filter((slope) => slope > 0);
  const nsPerPf = sumBy(slopes, (slope) => slope) / Math.max(1, slopes.length);
  return newGate(
    cell,
    cell.areaUm2 / inverterAreaUm2 + PIN_COST * (cell.inputs.length + cell.outputs.length),
    middle.map((middleNs) => middleNs - 2 * sinkPf * nsPerPf),
    cell.inputs.map((pin) => pinLoadPf(pin) + wirePf),
    nsPerPf,
  );
}

/**
 * For each input, the mean over its rising and its falling, since edges alternate along a path. Each takes its slowest
 * arc, and is charged for the output's worst slew, as static timing would charge the next gate.
 */
function pinDelaysNs(cell: Cell, output: number, loadPf: number, { slewNs, delayPerSlew }: Conditions): number[] {
  const arcs = cell.arcs.filter((arc) => arc.output === output);
  const worstSlewsNs = [0, 1].map((edge) =>
    maxOf(arcs, (arc) => (arc.outputEdge === edge ? lookUp(arc.slewNs, slewNs, loadPf) : 0)),
  );
  const slowestNs = cell.inputs.map((): (number | undefined)[] => []);
  for (const { input, inputEdge, outputEdge, delayNs } of arcs) {
    const chargedNs = lookUp(delayNs, slewNs, loadPf) + delayPerSlew * (worstSlewsNs[outputEdge] - slewNs);
    slowestNs[input][inputEdge] = Math.max(slowestNs[input][inputEdge] ?? 0, chargedNs);
  }
  return slowestNs.map(([riseNs, fallNs]) => ((riseNs ?? fallNs ?? 0) + (fallNs ?? riseNs ?? 0)) / 2);
}
