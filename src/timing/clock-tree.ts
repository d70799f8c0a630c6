import { groupBy, minBy, sumBy } from '../support/collections.ts';
import type { Point } from '../support/geometry.ts';
import type { Cell } from '../technology/cell.ts';
import { isInverter, type Library } from '../technology/library.ts';
import { Circuit, type Signal, type Sink } from './circuit.ts';
import { findClockNetwork, type ClockLeaf } from './clock-network.ts';
import type { TimedDesign } from './design.ts';
import { environmentOf } from './environment.ts';
import { modelsOf } from './optimize/models.ts';
import { Timer } from './timer.ts';
import { extentOf, Wires } from './wires.ts';

/** The slews that are tried at the flip-flops, as fractions of the slowest. */
const SHARPNESSES = [1, 0.65, 0.42, 0.27];
const MOST_LEVELS = 12;

/**
 * Replaces the clock network by a balanced tree, built from the flip-flops up. Each level cuts its sinks into
 * neighbourhoods of equal load and gives all of them the same cell: the buffer or inverter that keeps the clock's
 * slew at the least area. A sharper clock takes more cells and makes most flip-flops faster, and is chosen where that
 * pays at `um2PerNs`, the price of the period. Every flip-flop keeps the edge that it had.
 */
export function buildClockTree(design: TimedDesign, library: Library, um2PerNs = 0): TimedDesign {
  const { clockSlewNs } = environmentOf(library);
  const treeFor = (sharpness: number): Circuit => withTree(new Circuit(design, library), sharpness * clockSlewNs);
  if (um2PerNs === 0) return treeFor(1).toDesign();
  const costOf = (circuit: Circuit): number => {
    // What a register takes of each cycle, with the skew.
    const { inputDelayNs, outputSetupNs } = new Timer(circuit).ports;
    return circuit.areaUm2() + um2PerNs * (inputDelayNs + outputSetupNs);
  };
  return minBy(SHARPNESSES.map(treeFor), costOf)!.toDesign();
}

function withTree(circuit: Circuit, leafSlewNs: number): Circuit {
  const network = findClockNetwork(circuit);
  if (!network) return circuit;
  const { root, leaves, repeaters } = network;
  const sinksOf = (family: readonly ClockLeaf[]): Sink[] => family.map((leaf) => leaf.sink);
  circuit.moveSinks(sinksOf(leaves), root);
  for (const gate of repeaters) circuit.removeGate(gate);

  const builder = new TreeBuilder(circuit, root, leafSlewNs);
  const families = groupBy(leaves, (leaf) => leaf.inverted);
  for (const [inverted, family] of families) builder.grow(sinksOf(family), inverted, 1 / families.size);
  return circuit;
}

interface Repeater {
  readonly cell: Cell;
  /** What it drives at its level's slew. */
  readonly capacityPf: number;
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
    leafSlewNs: number,
  ) {
    const { library } = circuit;
    const { clockSlewNs, inputDriver } = environmentOf(library);
    const models = modelsOf(library);
    const capacityOf = (cell: Cell, slewNs: number): number =>
      Math.min(models.of(cell).limitsPf[0], models.loadAtSlew(cell.arcs, slewNs));
    const repeatersAt = (slewNs: number): Repeater[] =>
      [...library.buffers, ...library.inverters].map((cell) => ({ cell, capacityPf: capacityOf(cell, slewNs) }));
    this.wires = new Wires(circuit);
    this.leafRepeaters = repeatersAt(leafSlewNs);
    this.repeaters = repeatersAt(Math.min(clockSlewNs, 2 * leafSlewNs));
    this.portCapacityPf = capacityOf(inputDriver, leafSlewNs);
    this.um2PerPf = Math.min(...this.repeaters.map(({ cell, capacityPf }) => cell.areaUm2 / capacityPf));
  }

  /** Adds levels above the sinks, which hang on the root, until they take only `portShare` of what the port drives. */
  grow(leaves: readonly Sink[], inverted: boolean, portShare: number): void {
    let sinks = leaves;
    let needsInversion = inverted;
    for (let level = 0; level < MOST_LEVELS; level++) {
      const light = sinks.length === 1 || this.loadPf(sinks) <= portShare * this.portCapacityPf;
      if (light) break;
      const { cell, count } = this.choose(sinks, level === 0 ? this.leafRepeaters : this.repeaters, needsInversion);
      sinks = this.addLevel(sinks, cell, count);
      needsInversion = needsInversion !== isInverter(cell);
    }
    if (!needsInversion) return;
    const { cell, count } = this.choose(
      sinks,
      this.repeaters.filter(({ cell }) => isInverter(cell)),
      true,
    );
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
    return neighbourhoods(sinks, count, (sink) => this.wires.pinPf(sink)).map(
      (group) =>
        this.circuit.insertRepeater(cell, this.root, group, centroidOf(group), 'clock_buffer', 'clock').inputs[0],
    );
  }

  private loadPf(sinks: readonly Sink[]): number {
    const wirePf = this.wires.lengthDbu(extentOf(sinks).add(centroidOf(sinks))) * this.wires.rates.pfPerDbu;
    return wirePf + sumBy(sinks, (sink) => this.wires.pinPf(sink));
  }
}

/** Cuts across the longer side again and again, so that each of the `count` groups has the same share of the load. */
function neighbourhoods(sinks: readonly Sink[], count: number, loadOf: (sink: Sink) => number): (readonly Sink[])[] {
  if (count === 1) return [sinks];
  const { x1, y1, x2, y2 } = extentOf(sinks);
  const [along, across] = x2 - x1 >= y2 - y1 ? (['x', 'y'] as const) : (['y', 'x'] as const);
  const sorted = sinks.toSorted((a, b) => a.at[along] - b.at[along] || a.at[across] - b.at[across]);
  const first = count >> 1;
  let leftPf = (sumBy(sinks, loadOf) * first) / count;
  let cut = 0;
  while (cut < first || (cut < sinks.length - (count - first) && leftPf > loadOf(sorted[cut]) / 2))
    leftPf -= loadOf(sorted[cut++]);
  return [
    ...neighbourhoods(sorted.slice(0, cut), first, loadOf),
    ...neighbourhoods(sorted.slice(cut), count - first, loadOf),
  ];
}

function centroidOf(sinks: readonly Sink[]): Point {
  const mean = (axis: 'x' | 'y'): number => Math.round(sumBy(sinks, (sink) => sink.at[axis]) / sinks.length);
  return { x: mean('x'), y: mean('y') };
}
