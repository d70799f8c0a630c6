import type { Edge } from '../ir/interface.ts';
import { maxOf, sumBy } from '../support/collections.ts';
import { lookUp } from '../technology/table.ts';
import { Arrivals, type PathKind } from './arrivals.ts';
import type { Circuit, Gate, Sink } from './circuit.ts';
import { findClockNetwork, type ClockLeaf, type ClockNetwork } from './clock-network.ts';
import { environmentOf } from './environment.ts';
import { portTiming, type PortTiming } from './port-timing.ts';
import { Wires } from './wires.ts';

/** One edge of one kind of path, where it ends. */
export interface PathEnd {
  readonly sink: Sink;
  readonly edge: number;
  readonly kind: number;
  /** Setup: the time that the path needs between its two clock edges. Hold: the time that it has to spare. */
  readonly timeNs: number;
  /** The periods from the launching edge to the one that the check is against. */
  readonly periods: number;
}

/**
 * Static timing of a circuit, whose clock network must stay as it is. Slews are merged to the worst at each signal,
 * and clears and presets end paths as data pins do. There is one corner, as the SDC says, so the clock has one time at
 * each flip-flop; only the data of a hold check is taken at its lightest loads and sharpest slews.
 */
export class Timer {
  readonly clock?: ClockNetwork;
  readonly wires: Wires;
  readonly late: Arrivals;
  ports!: PortTiming;
  /** Every setup and recovery check that a path reaches. */
  setupEnds: readonly PathEnd[] = [];
  minPeriodNs = NaN;
  /** From the earliest flip-flop's clock to the latest's. */
  skewNs = NaN;
  /** The gates outside the clock network, each after those that it depends on. */
  dataGates: readonly Gate[] = [];
  private early?: Arrivals;
  private readonly leaves: readonly ClockLeaf[];
  private readonly repeaters: ReadonlySet<Gate>;
  /** The clock edges that flip-flops take, of which the first is the ports'. */
  private readonly edges: readonly Edge[];
  /** The kind of the paths that start at each flip-flop. */
  private readonly launches: ReadonlyMap<Gate, number>;

  constructor(readonly circuit: Circuit) {
    this.clock = findClockNetwork(circuit);
    const leaves = this.clock?.leaves ?? [];
    this.leaves = leaves;
    this.repeaters = new Set(this.clock?.repeaters);
    this.edges = (['rising', 'falling'] as const).filter((edge) => leaves.some((leaf) => leaf.edge === edge));
    this.launches = new Map(leaves.map(({ flipFlop, edge }) => [flipFlop, this.edges.indexOf(edge)]));
    this.wires = new Wires(circuit);
    this.late = new Arrivals(circuit, this.wires, pathKinds(circuit, this.clock ? this.edges : ['rising']), true);
    this.update();
  }

  /** Catches up with the edits to the circuit. */
  update(): void {
    const { circuit, clock, leaves, late } = this;
    this.dataGates = circuit.orderedGates().filter((gate) => !this.repeaters.has(gate));
    this.startClock(late);
    const latencies = leaves.map((leaf) => late.timeAt(leaf.sink, activeEdge(leaf), 0));
    const latestNs = maxOf(latencies, (latency) => latency);
    const meanNs = sumBy(latencies, (latency) => latency) / latencies.length;
    const slewNs = sumBy(leaves, (leaf) => late.slewAt(leaf.sink, activeEdge(leaf))) / leaves.length;
    this.skewNs = maxOf(latencies, (latency) => latestNs - latency);
    const latency = clock && { port: clock.root.inputPort!, edge: this.edges[0], latestNs, meanNs, slewNs };
    this.ports = portTiming(circuit.library, latency);

    this.propagate(late);
    this.setupEnds = this.pathEnds('setup', late);
    this.minPeriodNs = maxOf(this.setupEnds, (end) => end.timeNs / end.periods);
  }

  /** Every hold and removal check that a path reaches. */
  holdEnds(): PathEnd[] {
    this.early ??= new Arrivals(this.circuit, this.wires, this.late.kinds, false);
    const { early } = this;
    this.startClock(early);
    this.propagate(early);
    return this.pathEnds('hold', early);
  }

  private startClock(arrivals: Arrivals): void {
    arrivals.clear();
    if (!this.clock) return;
    if (this.circuit.design.clock === 'propagated') {
      arrivals.driveInput(this.clock.root, 0);
      for (const gate of this.clock.repeaters) arrivals.evaluate(gate, 0);
    } else {
      const { clockSlewNs = environmentOf(this.circuit.library).clockSlewNs } = this.circuit.design;
      for (const { sink } of this.leaves) arrivals.setIdeal(sink, clockSlewNs);
    }
  }

  private propagate(arrivals: Arrivals): void {
    for (const signal of this.circuit.inputs) {
      if (signal !== this.clock?.root) arrivals.driveInput(signal, this.ports.inputDelayNs);
    }
    this.dataGates.forEach((gate) => arrivals.evaluate(gate, gate.cell.flipFlop ? this.launches.get(gate)! : 0));
  }

  private pathEnds(check: 'setup' | 'hold', data: Arrivals): PathEnd[] {
    const ends: PathEnd[] = [];
    const add = (sink: Sink, edge: number, capture: number, limitNs: number): void => {
      for (let kind = 0; kind < data.kinds.length; kind++) {
        const { launch, cycles } = data.kinds[kind];
        const timeNs = data.timeAt(sink, edge, kind) - limitNs;
        const periods = (check === 'setup' ? cycles : 0) - (launch === capture ? 0 : 0.5);
        if (Number.isFinite(timeNs)) ends.push({ sink, edge, kind, timeNs, periods });
      }
    };

    for (const leaf of this.leaves) {
      const clockNs = this.late.timeAt(leaf.sink, activeEdge(leaf), 0);
      const clockSlewNs = this.late.slewAt(leaf.sink, activeEdge(leaf));
      for (const { kind, input, inputEdge, marginNs } of leaf.flipFlop.cell.checks) {
        if (kind !== check) continue;
        const sink = leaf.flipFlop.inputs[input];
        const margin = lookUp(marginNs, clockSlewNs, data.slewAt(sink, inputEdge));
        add(sink, inputEdge, edgeIndex(leaf.edge), check === 'setup' ? clockNs - margin : clockNs + margin);
      }
    }
    const outputDelayNs = check === 'setup' ? this.ports.outputSetupNs : this.ports.outputHoldNs;
    for (const sink of this.circuit.outputs) {
      for (let edge = 0; edge < 2; edge++) add(sink, edge, data.kinds[0].launch, -outputDelayNs);
    }
    return ends;
  }
}

/** The first kind is that of the ports' paths. */
function pathKinds(circuit: Circuit, edges: readonly Edge[]): PathKind[] {
  const counts = new Set([1]);
  for (const signal of circuit.signals) counts.add(signal.cycles);
  return [...counts].flatMap((cycles) => edges.map((edge) => ({ launch: edgeIndex(edge), cycles })));
}

function edgeIndex(edge: Edge): 0 | 1 {
  return edge === 'rising' ? 0 : 1;
}

/** At the flip-flop's own pin. */
function activeEdge({ edge, inverted }: ClockLeaf): number {
  return edgeIndex(edge) ^ Number(inverted);
}

export function holdSlackNs({ timeNs, periods }: PathEnd, periodNs: number): number {
  return timeNs - periods * periodNs;
}
