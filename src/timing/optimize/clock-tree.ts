import { groupBy, minBy, sumBy } from '../../support/collections.ts';
import type { Cell } from '../../technology/cell.ts';
import { isInverter, type Library } from '../../technology/library.ts';
import { Circuit, type Signal, type Sink } from '../circuit.ts';
import { findClockNetwork, type ClockLeaf } from '../clock-network.ts';
import type { TimedDesign } from '../design.ts';
import { environmentOf, neighbourRegister } from '../environment.ts';
import { centroidOf, extentOf } from '../extent.ts';
import { typicalRates } from '../wire-rates.ts';
import { Wires } from '../wires.ts';
import { modelsOf } from './models.ts';
import { neighbourhoods } from './neighbourhoods.ts';

/** The sharpest slew at the flip-flops, as a part of the slowest. */
const SHARPEST = 0.3;
/** The skew that a tree is expected to have, as a part of its slew. */
const SKEW_PER_SLEW = 0.1;
/** The clock wire for each flip-flop, in the sides of a square of its area. */
const WIRE_SIDES = 1.3;
/** The whole tree's area over that of its lowest level. */
const ALL_LEVELS = 1.3;
const MOST_LEVELS = 12;

/**
 * Replaces the clock network by a balanced tree, built from the flip-flops up. Each level cuts its sinks into
 * neighbourhoods of equal load and gives all of them the same cell: the buffer or inverter that keeps the clock's
 * slew at the least area. Every flip-flop keeps the edge that it had.
 */
export function buildClockTree(design: TimedDesign, library: Library): TimedDesign {
  const circuit = new Circuit(design, library);
  const network = findClockNetwork(circuit);
  if (!network) return design;
  const { root, leaves, repeaters } = network;
  const sinksOf = (family: readonly ClockLeaf[]): Sink[] => family.map((leaf) => leaf.sink);
  circuit.moveSinks(sinksOf(leaves), root);
  for (const gate of repeaters) circuit.removeGate(gate);

  const builder = new TreeBuilder(circuit, root);
  const families = groupBy(leaves, (leaf) => leaf.inverted);
  for (const [inverted, family] of families) builder.grow(sinksOf(family), inverted, 1 / families.size);
  return circuit.toDesign();
}

/**
 * The slew for a tree of this many flip-flops, where a nanosecond of the period is worth `um2PerNs`, and about what the
 * tree will take. Its area goes inversely with the slew, and a sharper clock makes most flip-flops faster.
 */
export function planClockTree(
  library: Library,
  flipFlops: number,
  um2PerNs: number,
): { slewNs: number; areaUm2: number } {
  const slowestNs = environmentOf(library).clockSlewNs;
  const flipFlop = library.flipFlops.at(0);
  if (!flipFlop || flipFlops === 0) return { slewNs: slowestNs, areaUm2: 0 };
  const pinPf = flipFlop.inputs.find(({ name }) => name === flipFlop.flipFlop!.clock)!.capacitancePf;
  const wirePf = WIRE_SIDES * Math.sqrt(flipFlop.areaUm2) * library.lef.dbuPerUm * typicalRates(library).pfPerDbu;
  const um2PerPf = ALL_LEVELS * leastUm2PerPf(repeatersAt(library, slowestNs / 2));
  const um2Ns = flipFlops * (pinPf + wirePf) * um2PerPf * (slowestNs / 2);

  const sharpestNs = SHARPEST * slowestNs;
  const takenNs = (slewNs: number): number => {
    const { clockToOutputNs, setupNs } = neighbourRegister(library, slewNs);
    return clockToOutputNs + setupNs + SKEW_PER_SLEW * slewNs;
  };
  const um2PerSlewNs = (um2PerNs * Math.max(0, takenNs(slowestNs) - takenNs(sharpestNs))) / (slowestNs - sharpestNs);
  const slewNs = Math.max(sharpestNs, Math.min(slowestNs, Math.sqrt(um2Ns / um2PerSlewNs) || 0));
  return { slewNs, areaUm2: um2Ns / slewNs };
}

interface Repeater {
  readonly cell: Cell;
  /** What it drives at its level's slew. */
  readonly capacityPf: number;
}

function leastUm2PerPf(repeaters: readonly Repeater[]): number {
  return Math.min(...repeaters.map(({ cell, capacityPf }) => cell.areaUm2 / capacityPf));
}

function capacityPf(library: Library, cell: Cell, slewNs: number): number {
  const models = modelsOf(library);
  return Math.min(models.of(cell).limitsPf[0], models.loadAtSlew(cell.arcs, slewNs));
}

function repeatersAt(library: Library, slewNs: number): Repeater[] {
  return [...library.buffers, ...library.inverters].map((cell) => ({
    cell,
    capacityPf: capacityPf(library, cell, slewNs),
  }));
}

class TreeBuilder {
  private readonly wires: Wires;
  private readonly leafRepeaters: readonly Repeater[];
  private readonly repeaters: readonly Repeater[];
  private readonly portCapacityPf: number;
  /** The area that the levels above need, for each picofarad that a level presents to them. */
  private readonly um2PerPf: number;

  constructor(
    private readonly circuit: Circuit,
    private readonly root: Signal,
  ) {
    const { library } = circuit;
    const { clockSlewNs, inputDriver } = environmentOf(library);
    const { clockSlewNs: leafSlewNs = clockSlewNs } = circuit.design;
    this.wires = new Wires(circuit);
    this.leafRepeaters = repeatersAt(library, leafSlewNs);
    this.repeaters = repeatersAt(library, Math.min(clockSlewNs, 2 * leafSlewNs));
    this.portCapacityPf = capacityPf(library, inputDriver, leafSlewNs);
    this.um2PerPf = leastUm2PerPf(this.repeaters);
  }

  /** Adds levels above the sinks, which hang on the root, until they take only `portShare` of what the port drives. */
  grow(leaves: readonly Sink[], inverted: boolean, portShare: number): void {
    let sinks = leaves;
    let needsInversion = inverted;
    for (let level = 0; level < MOST_LEVELS; level++) {
      if (sinks.length === 1 || this.loadPf(sinks) <= portShare * this.portCapacityPf) break;
      const { cell, count } = this.choose(sinks, level === 0 ? this.leafRepeaters : this.repeaters, needsInversion);
      sinks = this.addLevel(sinks, cell, count);
      needsInversion = needsInversion !== isInverter(cell);
    }
    if (!needsInversion) return;
    const inverters = this.repeaters.filter(({ cell }) => isInverter(cell));
    const { cell, count } = this.choose(sinks, inverters, true);
    this.addLevel(sinks, cell, count);
  }

  private choose(
    sinks: readonly Sink[],
    repeaters: readonly Repeater[],
    needsInversion: boolean,
  ): { cell: Cell; count: number } {
    const loadPf = this.loadPf(sinks);
    const options = repeaters.map(({ cell, capacityPf }) => {
      const count = Math.min(Math.ceil(loadPf / capacityPf), Math.ceil(sinks.length / 2));
      const overloadPf = Math.max(0, loadPf - count * capacityPf);
      const lastInverterUm2 = needsInversion !== isInverter(cell) ? this.circuit.library.inverters[0].areaUm2 : 0;
      const abovePf = count * cell.inputs[0].capacitancePf + 4 * overloadPf;
      return { cell, count, areaUm2: count * cell.areaUm2 + 2 * this.um2PerPf * abovePf + lastInverterUm2 };
    });
    return minBy(options, (option) => option.areaUm2)!;
  }

  private addLevel(sinks: readonly Sink[], cell: Cell, count: number): Sink[] {
    const { circuit, root, wires } = this;
    return neighbourhoods(sinks, count, (sink) => wires.pinPf(sink)).map(
      (group) => circuit.insertRepeater(cell, root, group, centroidOf(group), 'clock_buffer', 'clock').inputs[0],
    );
  }

  private loadPf(sinks: readonly Sink[]): number {
    const wirePf = this.wires.lengthDbu(extentOf(sinks).add(centroidOf(sinks))) * this.wires.rates.pfPerDbu;
    return wirePf + sumBy(sinks, (sink) => this.wires.pinPf(sink));
  }
}
