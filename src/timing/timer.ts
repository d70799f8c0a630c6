import type { Edge } from '../ir/interface.ts';
import { maxOf, sumBy } from '../support/collections.ts';
import { lookUp } from '../technology/table.ts';
import { Arrivals, type PathKind, type Wiring } from './arrivals.ts';
import type { Circuit, Gate, Signal, Sink } from './circuit.ts';
import { findClockNetwork, type ClockLeaf, type ClockNetwork } from './clock-network.ts';
import { portTiming, type PortTiming } from './constraints.ts';
import { environmentOf } from './environment.ts';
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
 * Static timing of one state of a circuit. Slews are merged to the worst at each signal, and clears and presets end paths
 * as data pins do. There is one corner, as the SDC says, so the clock has one time at each flip-flop; only the data of
 * a hold check is taken at its lightest loads and sharpest slews.
 */
export class Timer {
  readonly clock?: ClockNetwork;
  readonly wiring: Wiring;
  readonly late: Arrivals;
  readonly ports: PortTiming;
  /** Every setup and recovery check that a path reaches. */
  readonly setupEnds: readonly PathEnd[];
  readonly minPeriodNs: number;
  /** From the earliest flip-flop's clock to the latest's. */
  readonly skewNs: number;
  /** The gates outside the clock network, each after those that it depends on. */
  readonly dataGates: readonly Gate[];
  private readonly leaves: ReadonlyMap<Gate, ClockLeaf>;

  constructor(readonly circuit: Circuit) {
    const clock = (this.clock = findClockNetwork(circuit));
    const leaves = clock?.leaves ?? [];
    this.leaves = new Map(leaves.map((leaf) => [leaf.flipFlop, leaf]));
    const repeaters = new Set(clock?.repeaters);
    this.dataGates = circuit.orderedGates().filter((gate) => !repeaters.has(gate));

    const wires = new Wires(circuit);
    const delaysNs = new Float64Array(circuit.sinkCount);
    this.wiring = { loads: circuit.signals.map((signal) => wires.loadOf(signal, delaysNs)), delaysNs };
    const edges = (['rising', 'falling'] as const).filter((edge) => leaves.some((leaf) => leaf.edge === edge));
    const kinds = pathKinds(circuit, edges.length > 0 ? edges : ['rising']);
    this.late = this.clockArrivals(kinds, true);

    const latencies = leaves.map((leaf) => this.late.timeAt(leaf.sink, activeEdge(leaf), 0));
    const latestNs = maxOf(latencies, (latency) => latency);
    const meanNs = sumBy(latencies, (latency) => latency) / latencies.length;
    const slewNs = sumBy(leaves, (leaf) => this.late.slewAt(leaf.sink, activeEdge(leaf))) / leaves.length;
    this.skewNs = maxOf(latencies, (latency) => latestNs - latency);
    this.ports = portTiming(
      circuit.library,
      clock && { port: clock.root.inputPort!, edge: edges[0], latestNs, meanNs, slewNs },
    );

    this.propagate(this.late);
    this.setupEnds = this.pathEnds('setup', this.late);
    this.minPeriodNs = maxOf(this.setupEnds, (end) => end.timeNs / end.periods);
  }

  /** Every hold and removal check that a path reaches. */
  holdEnds(): PathEnd[] {
    const early = this.clockArrivals(this.late.kinds, false);
    this.propagate(early);
    return this.pathEnds('hold', early);
  }

  private clockArrivals(kinds: readonly PathKind[], late: boolean): Arrivals {
    const arrivals = new Arrivals(this.circuit, this.wiring, kinds, late);
    if (!this.clock) return arrivals;
    if (this.circuit.design.clock === 'propagated') {
      arrivals.driveInput(this.clock.root, 0, 0);
      for (const gate of this.clock.repeaters) arrivals.evaluate(gate);
    } else {
      for (const { sink } of this.clock.leaves) {
        arrivals.setIdeal(sink.signal, environmentOf(this.circuit.library).clockSlewNs);
        this.wiring.delaysNs[sink.id] = 0;
      }
    }
    return arrivals;
  }

  private propagate(arrivals: Arrivals): void {
    const startKinds = [0, 1].map((edge) => arrivals.kinds.findIndex((kind) => kind.launch === edge));
    const isDataInput = (signal: Signal): boolean => signal.inputPort !== undefined && signal !== this.clock?.root;
    for (const signal of this.circuit.signals.filter(isDataInput))
      arrivals.driveInput(signal, this.ports.inputDelayNs, 0);
    for (const gate of this.dataGates) {
      const leaf = gate.cell.flipFlop && this.leaves.get(gate);
      arrivals.evaluate(gate, leaf && startKinds[edgeIndex(leaf.edge)]);
    }
  }

  private pathEnds(check: 'setup' | 'hold', data: Arrivals): PathEnd[] {
    const ends: PathEnd[] = [];
    const add = (sink: Sink, edge: number, capture: number, limitNs: number): void =>
      data.kinds.forEach(({ launch, cycles }, kind) => {
        const timeNs = data.timeAt(sink, edge, kind) - limitNs;
        const periods = (check === 'setup' ? cycles : 0) - (launch === capture ? 0 : 0.5);
        if (Number.isFinite(timeNs)) ends.push({ sink, edge, kind, timeNs, periods });
      });

    for (const leaf of this.leaves.values()) {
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
    for (const { sinks } of this.circuit.signals) {
      for (const sink of sinks)
        if (!sink.gate) for (const edge of [0, 1]) add(sink, edge, data.kinds[0].launch, -outputDelayNs);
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
