import { propagates, type Circuit, type Gate, type Signal, type Sink } from '../circuit.ts';
import { environmentOf } from '../environment.ts';
import type { Timer } from '../timer.ts';
import { extentOf, Wires } from '../wires.ts';
import type { Criticality } from './criticality.ts';
import { modelsOf, type Models } from './models.ts';

/** The part of a gate's flow that its slowest-edged input bears, since that input sets the output's slew. */
const SLEW_FLOW = 0.05;
/** For each unit load beyond a limit, in areas of the smallest inverter: more than any buffer costs. */
const OVERLOAD_PRICE = 20;
/** The part of its track that a wire is charged for, since other layers and the room over the cells are free. */
const TRACK_PART = 0.25;

/**
 * What delay and load cost at each place in a circuit, in square microns, so that an edit can be judged by looking at
 * its neighbours alone. A flow is the price of a nanosecond. Signals must be priced before those that feed them.
 */
export class Prices {
  readonly models: Models;
  readonly wires: Wires;
  /** What an edit must gain, so that near-equal choices do not alternate. */
  readonly leastGainUm2: number;
  /** For the room that wire takes. */
  readonly um2PerDbu: number;
  private readonly overloadUm2PerPf: number;
  private readonly signalFlows: number[];
  private readonly loadsPf: number[];
  private readonly slowestEdged = new Set<Sink>();

  constructor(
    readonly circuit: Circuit,
    timer: Timer,
    private readonly criticality: Criticality,
    private readonly um2PerNs: number,
  ) {
    const { library, signals } = circuit;
    const { areaUm2 } = library.inverters[0];
    this.models = modelsOf(library);
    this.wires = new Wires(circuit);
    this.leastGainUm2 = 0.02 * areaUm2;
    this.um2PerDbu = (TRACK_PART * library.lef.routingLayers[1].pitch) / library.lef.dbuPerUm ** 2;
    this.overloadUm2PerPf = (OVERLOAD_PRICE * areaUm2) / environmentOf(library).unitLoadPf;
    this.signalFlows = signals.map(() => 0);
    this.loadsPf = signals.map(() => 0);

    const { slewsNs } = timer.late;
    const slewOf = ({ signal }: Sink): number => slewsNs[2 * signal.id] + slewsNs[2 * signal.id + 1];
    for (const gate of timer.dataGates.toReversed()) {
      for (const signal of gate.outputs) if (signal) this.refresh(signal);
      if (gate.cell.flipFlop || gate.inputs.length < 2) continue;
      this.slowestEdged.add(gate.inputs.reduce((slowest, sink) => (slewOf(sink) > slewOf(slowest) ? sink : slowest)));
    }
    for (const signal of signals) if (signal.inputPort) this.refresh(signal);
  }

  /** After a signal's sinks, or their cells, have changed. */
  refresh(signal: Signal): void {
    let flow = 0;
    let loadPf = this.wires.lengthDbu(extentOf(signal.sinks).add(signal.at)) * this.wires.rates.pfPerDbu;
    for (const sink of signal.sinks) {
      flow += this.flowInto(sink);
      loadPf += this.wires.pinPf(sink);
    }
    this.signalFlows[signal.id] = flow;
    this.loadsPf[signal.id] = loadPf;
  }

  addLoad(signal: Signal, pf: number): void {
    this.loadsPf[signal.id] += pf;
  }

  loadPf(signal: Signal): number {
    return this.loadsPf[signal.id];
  }

  flowOf(signal: Signal): number {
    return this.signalFlows[signal.id];
  }

  flowInto(sink: Sink): number {
    if (!propagates(sink)) return this.um2PerNs * this.criticality.shareOf(sink);
    let flow = 0;
    for (const signal of sink.gate!.outputs) if (signal) flow += this.flowThrough(sink, signal);
    return flow;
  }

  /** From one of a gate's inputs to one of its outputs. */
  flowThrough(sink: Sink, output: Signal): number {
    return propagates(sink) ? this.signalFlows[output.id] * this.criticality.shareOf(sink, output.output) : 0;
  }

  /** What a nanosecond more on the way to this sink costs, which includes the harm of its slew to other paths. */
  urgencyOf(sink: Sink): number {
    return this.flowInto(sink) + (this.slowestEdged.has(sink) ? SLEW_FLOW * this.outflowOf(sink.gate!) : 0);
  }

  /** The price of a picofarad more on a signal. */
  um2PerPf(signal: Signal): number {
    const { driver, output } = signal;
    const lines = this.driveOf(signal).lines[output];
    let nsPerPf = driver ? 0 : lines[0].nsPerPf;
    for (const sink of driver?.inputs ?? [])
      nsPerPf += this.criticality.shareOf(sink, output) * lines[sink.input].nsPerPf;
    let urgency = 0;
    for (const sink of signal.sinks) urgency += this.urgencyOf(sink);
    return urgency * nsPerPf;
  }

  limitPf(signal: Signal): number {
    return signal.tied === undefined ? this.driveOf(signal).limitsPf[signal.output] : Infinity;
  }

  overloadUm2(loadPf: number, limitPf: number): number {
    return loadPf > limitPf ? this.overloadUm2PerPf * (loadPf - limitPf) : 0;
  }

  /** What it costs to add a load, which may be negative, to a signal of the given price. */
  loadCostUm2(signal: Signal, um2PerPf: number, addedPf: number): number {
    const loadPf = this.loadsPf[signal.id];
    const limitPf = this.limitPf(signal);
    return um2PerPf * addedPf + this.overloadUm2(loadPf + addedPf, limitPf) - this.overloadUm2(loadPf, limitPf);
  }

  private outflowOf({ outputs }: Gate): number {
    let flow = 0;
    for (const signal of outputs) if (signal) flow += this.signalFlows[signal.id];
    return flow;
  }

  private driveOf({ driver }: Signal): ReturnType<Models['of']> {
    return this.models.of(driver?.cell ?? environmentOf(this.circuit.library).inputDriver);
  }
}
