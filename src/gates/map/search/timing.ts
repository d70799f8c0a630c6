import { maxOf } from '../../../support/collections.ts';
import { nodeOf, not, type Literal } from '../../logic/network.ts';
import { MOST_PINS, type Gate } from '../kit/gate.ts';
import { treeDelayNs } from '../kit/kit.ts';
import type { Problem, Root } from '../problem.ts';
import type { Cover } from './cover.ts';

const MOST_SECANTS = 6;

/**
 * The mapper's own timing of a cover: linear gates under their real loads, with buffers on the heavy nets. A literal
 * that is not in use is timed as if it took over from its complement, or from the gate that it could help to make.
 */
export class CoverTiming {
  readonly arrivalNs: Float64Array;
  private readonly loadsPf: Float64Array;
  /** The load that each literal's own gate drives, and the delay of the buffers that drive the rest. */
  readonly drivenPf: Float64Array;
  private readonly treeNs: Float64Array;
  /** When each source starts. */
  private readonly launchNs: Float64Array;
  /** All nodes, readers last. */
  readonly nodes: Int32Array;
  private leastPeriodNs = 0;

  constructor(private readonly problem: Problem) {
    const { order, adders, first } = problem.candidates;
    const table = (): Float64Array => new Float64Array(first.length);
    this.arrivalNs = table();
    this.drivenPf = table().fill(2 * problem.kit.conditions.sinkPf);
    this.loadsPf = table();
    this.treeNs = table();
    this.launchNs = table();
    const nodes: number[] = [];
    for (const node of order) {
      nodes.push(node);
      if (adders.has(node)) nodes.push(nodeOf(adders.get(node)!.carry));
    }
    this.nodes = Int32Array.from(nodes);
  }

  launch(literal: Literal, delayNs: number): void {
    this.launchNs[literal] = delayNs;
  }

  /** What the literal's load adds to the delay of a gate that makes it. */
  loadNs(literal: Literal, gate: Gate): number {
    return gate.nsPerPf === 0 ? 0 : gate.nsPerPf * this.drivenPf[literal] + this.treeNs[literal];
  }

  /** When the literal would arrive from this gate, whose pins take `pins` from index `at` on. */
  arrivalBy(literal: Literal, gate: Gate, pins: Int32Array, at: number): number {
    const { pinCount, delaysNs } = gate;
    let latestNs = pinCount === 0 ? this.launchNs[literal] : -Infinity;
    for (let pin = 0; pin < pinCount; pin++) {
      const pinNs = this.arrivalNs[pins[at + pin]] + delaysNs[pin];
      if (pinNs > latestNs) latestNs = pinNs;
    }
    return latestNs + this.loadNs(literal, gate);
  }

  /** Brings both arrivals of a node up to date. */
  arrive(cover: Cover, node: number): void {
    const first = cover.firstOf(node);
    this.arrivalNs[first] = this.arrivalBy(first, cover.gates[first], cover.pins, first * MOST_PINS);
    const second = not(first);
    this.arrivalNs[second] = this.arrivalBy(second, cover.gates[second], cover.pins, second * MOST_PINS);
  }

  /** Takes the loads afresh, and gives the least period. Arrivals are for that or `periodNs`, if it is longer. */
  measure(cover: Cover, periodNs: number): number {
    const roots = this.rootsOf(cover);
    this.weigh(cover, roots);
    if (this.problem.lateWires.size === 0) return this.latestNs(cover, roots, 0);
    // By secants: the time that the latest path lacks is convex in the period, and falls by that path's cycles.
    let leastNs = this.leastPeriodNs;
    let lackNs = this.latestNs(cover, roots, leastNs) - leastNs;
    let cycles = Math.max(...this.problem.lateWires.keys());
    for (let step = 0; step < MOST_SECANTS && Math.abs(lackNs) > 1e-3 * leastNs; step++) {
      const stepNs = lackNs / cycles;
      leastNs += stepNs;
      const stillNs = this.latestNs(cover, roots, leastNs) - leastNs;
      cycles = Math.max(1, (lackNs - stillNs) / stepNs);
      lackNs = stillNs;
    }
    if (periodNs > leastNs) this.latestNs(cover, roots, periodNs);
    this.leastPeriodNs = leastNs;
    return leastNs;
  }

  /** How much later the literal's readers would get it for each pF more. */
  nsPerPf(literal: Literal, gate: Gate): number {
    const { kit } = this.problem;
    const loadPf = this.loadsPf[literal];
    return loadPf <= kit.tree.directPf
      ? gate.nsPerPf
      : (treeDelayNs(kit, 1.1 * loadPf) - this.treeNs[literal]) / (0.1 * loadPf);
  }

  rootsOf({ inverted }: Cover): Root[] {
    const { circuit, storage, fixedRoots } = this.problem;
    const data = circuit.flops.map((flop, index) => {
      const { dataPf, setupNs } = storage[index][inverted[index]]!;
      return { literal: flop.data ^ inverted[index], loadPf: dataPf, setupNs };
    });
    return [...fixedRoots, ...data];
  }

  /** Times the cover, with each multicycle unit's extra periods taken off at its outputs. */
  private latestNs(cover: Cover, roots: readonly Root[], periodNs: number): number {
    this.problem.lateWires.forEach(({ delaysNs }, cycles) => (delaysNs[0] = (1 - cycles) * periodNs));
    for (let index = 0; index < this.nodes.length; index++) this.arrive(cover, this.nodes[index]);
    return maxOf(roots, ({ literal, setupNs }) => this.arrivalNs[literal] + setupNs);
  }

  private weigh(cover: Cover, roots: readonly Root[]): void {
    const { loadsPf, nodes } = this;
    const { kit, candidates } = this.problem;
    loadsPf.fill(0);
    for (const { literal, loadPf } of roots) loadsPf[literal] += loadPf;
    for (let index = nodes.length - 1; index >= 0; index--) {
      const node = nodes[index];
      const first = cover.firstOf(node);
      const last = not(first);
      if (cover.readers[last] > 0) this.passOn(cover, last);
      if (cover.readers[first] > 0) this.passOn(cover, first);
      const fanout = node < candidates.fanouts.length ? Math.max(1, candidates.fanouts[node]) : 1;
      const idlePf = Math.max(loadsPf[last], loadsPf[first]) / fanout || kit.conditions.sinkPf;
      this.settle(last, loadsPf[last] || idlePf);
      this.settle(first, loadsPf[first] || idlePf);
    }
  }

  private passOn({ gates, pins }: Cover, literal: Literal): void {
    const { loadsPf } = this;
    const gate = gates[literal];
    for (let pin = 0; pin < gate.pinCount; pin++) {
      // A gate that costs nothing is a plain wire, and hands its own load on.
      loadsPf[pins[literal * MOST_PINS + pin]] += gate.cost === 0 ? loadsPf[literal] : gate.loadsPf[pin];
    }
  }

  private settle(literal: Literal, loadPf: number): void {
    const { kit } = this.problem;
    this.treeNs[literal] = treeDelayNs(kit, loadPf);
    this.drivenPf[literal] = Math.min(loadPf, kit.tree.directPf);
  }
}
