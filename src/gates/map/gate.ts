import { maxOf, sumBy } from '../../support/collections.ts';
import type { Cell, DelayArc, InputPin } from '../../technology/cell.ts';
import { lookUp } from '../../technology/table.ts';

/** The most inputs of a cell that the mapper uses, so that a truth table fits 32 bits. */
export const MOST_PINS = 5;

/** One way to make a signal, as the mapper prices it. Its delay is linear in its load. */
export interface Gate {
  /** Absent from a source, a plain wire and an output of an adder. */
  readonly cell?: Cell;
  /** In inverters, with a little for each pin, since wires take room too. */
  readonly cost: number;
  /** For each input: its delay to an unloaded output, and its own load with a share of wire. */
  readonly delaysNs: readonly number[];
  readonly loadsPf: readonly number[];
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

/** A gate of no cell, whose inputs pass straight through. */
export function plainGate(delaysNs: readonly number[], nsPerPf = 0): Gate {
  return { cell: undefined, cost: 0, delaysNs, loadsPf: delaysNs.map(() => 0), nsPerPf };
}

/** Fits a line to the cell's tables, between one typical sink and four. */
export function gateOf(cell: Cell, output: number, conditions: Conditions): Gate {
  const { sinkPf, wirePf, inverterAreaUm2 } = conditions;
  const lines = cell.inputs.map((_, input) => {
    const delayAt = (loadPf: number): number => pinDelayNs(cell, input, output, loadPf, conditions);
    return { middleNs: delayAt(2 * sinkPf), nsPerPf: (delayAt(4 * sinkPf) - delayAt(sinkPf)) / (3 * sinkPf) };
  });
  const timed = lines.filter((line) => line.nsPerPf > 0);
  const nsPerPf = sumBy(timed, (line) => line.nsPerPf) / Math.max(1, timed.length);
  return {
    cell,
    cost: cell.areaUm2 / inverterAreaUm2 + PIN_COST * (cell.inputs.length + cell.outputs.length),
    delaysNs: lines.map(({ middleNs }) => middleNs - 2 * sinkPf * nsPerPf),
    loadsPf: cell.inputs.map((pin) => pinLoadPf(pin) + wirePf),
    nsPerPf,
  };
}

/**
 * The mean over a rising and a falling input, since edges alternate along a path. Each takes its slowest arc, and is
 * charged for the output's worst slew, as static timing would charge the next gate.
 */
function pinDelayNs(cell: Cell, input: number, output: number, loadPf: number, conditions: Conditions): number {
  const { slewNs, delayPerSlew } = conditions;
  const arcs = cell.arcs.filter((arc) => arc.output === output && arc.kind !== 'asynchronous');
  const worstSlewsNs = [0, 1].map((edge) =>
    maxOf(arcs, (arc) => (arc.outputEdge === edge ? lookUp(arc.slewNs, slewNs, loadPf) : 0)),
  );
  const delaysNs = [0, 1].flatMap((edge) => {
    const taken = arcs.filter((arc) => arc.input === input && arc.inputEdge === edge);
    const delayOf = (arc: DelayArc): number =>
      lookUp(arc.delayNs, slewNs, loadPf) + delayPerSlew * (worstSlewsNs[arc.outputEdge] - slewNs);
    return taken.length > 0 ? maxOf(taken, delayOf) : [];
  });
  return sumBy(delaysNs, (delayNs) => delayNs) / Math.max(1, delaysNs.length);
}
