import { propagates, type Circuit, type Signal, type Sink } from '../circuit.ts';
import { environmentOf } from '../environment.ts';
import type { Timer } from '../timer.ts';
import { Extent, Wires } from '../wires.ts';
import type { Criticality } from './criticality.ts';
import { modelsOf, type DriveModel, type Models } from './models.ts';

/** The part of a gate's flow that its slowest-edged input bears, since that input sets the output's slew. */
const SLEW_FLOW = 0.06;
/** For each unit load beyond a limit, in areas of the smallest inverter: more than any buffer costs. */
const OVERLOAD_PRICE = 20;
/** The part of its track that a wire is charged for, since other layers and the room over the cells are free. */
const TRACK_PART = 0.6;
/** In areas of the smallest inverter. */
const LEAST_GAIN = 0.02;

/** What is known of a signal since it was last refreshed. */
export interface Account {
  /** The price of a nanosecond's delay to all its sinks. */
  readonly flow: number;
  /** The price of a picofarad more. */
  readonly um2PerPf: number;
  readonly limitPf: number;
  loadPf: number;
}

const NO_ACCOUNT: Account = { flow: 0, um2PerPf: 0, limitPf: Infinity, loadPf: 0 };

/**
 * What delay and load cost at each place in a circuit, in square microns, so that an edit can be judged by looking at
 * its neighbours alone. A flow is the price of a nanosecond. Signals must be refreshed before those that feed them.
 */
export class Prices {
  readonly models: Models;
  readonly wires: Wires;
  /** What an edit must gain, so that near-equal choices do not alternate. */
  readonly leastGainUm2: number;
  /** For the room that wire takes. */
  readonly um2PerDbu: number;
  private readonly overloadUm2PerPf: number;
  private readonly inputDriver: DriveModel;
  private readonly accounts: Account[];
  /** By sink id. */
  private readonly setsSlew: Uint8Array;

  constructor(
    readonly circuit: Circuit,
    timer: Timer,
    private readonly criticality: Criticality,
    private readonly um2PerNs: number,
  ) {
    const { library, signals } = circuit;
    const { areaUm2 } = library.inverters[0];
    const { unitLoadPf, inputDriver } = environmentOf(library);
    this.models = modelsOf(library);
    this.wires = new Wires(circuit);
    this.leastGainUm2 = LEAST_GAIN * areaUm2;
    this.um2PerDbu = (TRACK_PART * library.lef.routingLayers[1].pitch) / library.lef.dbuPerUm ** 2;
    this.overloadUm2PerPf = (OVERLOAD_PRICE * areaUm2) / unitLoadPf;
    this.inputDriver = this.models.of(inputDriver);
    this.accounts = signals.map(() => NO_ACCOUNT);
    this.setsSlew = new Uint8Array(circuit.sinkCount);

    const { slewsNs } = timer.late;
    const slewOf = ({ signal }: Sink): number => slewsNs[2 * signal.id] + slewsNs[2 * signal.id + 1];
    for (const { cell, inputs, outputs } of timer.dataGates.toReversed()) {
      for (const signal of outputs) if (signal) this.refresh(signal);
      if (cell.flipFlop || inputs.length < 2) continue;
      let slowest = inputs[0];
      for (const sink of inputs) if (slewOf(sink) > slewOf(slowest)) slowest = sink;
      this.setsSlew[slowest.id] = 1;
    }
    for (const signal of signals) if (!signal.driver && signal !== timer.clock?.root) this.refresh(signal);
  }

  of(signal: Signal): Account {
    return this.accounts[signal.id];
  }

  /** After a signal's driver or its sinks have changed. */
  refresh(signal: Signal): void {
    const { driver, output } = signal;
    const extent = new Extent().add(signal.at);
    let flow = 0;
    let urgency = 0;
    let loadPf = 0;
    for (const sink of signal.sinks) {
      flow += this.flowInto(sink, 0);
      urgency += this.urgencyOf(sink);
      loadPf += this.wires.pinPf(sink);
      extent.add(sink.at);
    }
    loadPf += this.wires.lengthDbu(extent) * this.wires.rates.pfPerDbu;

    const { lines, limitsPf } = driver ? this.models.of(driver.cell) : this.inputDriver;
    let nsPerPf = driver ? 0 : lines[0][0].nsPerPf;
    for (const sink of driver?.inputs ?? []) {
      nsPerPf += this.criticality.shareOf(sink, output) * lines[output][sink.input].nsPerPf;
    }
    const limitPf = signal.tied === undefined ? limitsPf[output] : Infinity;
    this.accounts[signal.id] = { flow, um2PerPf: urgency * nsPerPf, limitPf, loadPf };
  }

  /** From one of a gate's inputs to one of its outputs. */
  flowThrough(sink: Sink, output: Signal): number {
    return propagates(sink) ? this.accounts[output.id].flow * this.criticality.shareOf(sink, output.output) : 0;
  }

  /** What a nanosecond more on the way to this sink costs, which includes the harm of its slew to other paths. */
  urgencyOf(sink: Sink): number {
    return this.flowInto(sink, sink.id < this.setsSlew.length && this.setsSlew[sink.id] ? SLEW_FLOW : 0);
  }

  overloadUm2(loadPf: number, limitPf: number): number {
    return loadPf > limitPf ? this.overloadUm2PerPf * (loadPf - limitPf) : 0;
  }

  /** What it costs to add a load, which may be negative, to a signal. */
  loadCostUm2(signal: Signal, addedPf: number): number {
    const { um2PerPf, loadPf, limitPf } = this.accounts[signal.id];
    return um2PerPf * addedPf + this.overloadUm2(loadPf + addedPf, limitPf) - this.overloadUm2(loadPf, limitPf);
  }

  /** The clock's signals have no account, since its tree is made apart. */
  addLoad(signal: Signal, addedPf: number): void {
    if (this.accounts[signal.id] !== NO_ACCOUNT) this.accounts[signal.id].loadPf += addedPf;
  }

  private flowInto(sink: Sink, addedShare: number): number {
    if (!propagates(sink)) return this.um2PerNs * this.criticality.shareOf(sink);
    let flow = 0;
    for (const signal of sink.gate!.outputs) {
      if (signal) flow += this.accounts[signal.id].flow * (this.criticality.shareOf(sink, signal.output) + addedShare);
    }
    return flow;
  }
}
