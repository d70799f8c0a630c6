import type { Circuit, Gate, Signal, Sink } from '../circuit.ts';
import { environmentOf } from '../environment.ts';
import type { Timer } from '../timer.ts';
import type { Wires } from '../wires.ts';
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
class Account {
  /** The price of a nanosecond's delay to all its sinks. */
  flow = 0;
  /** What a picofarad more adds to its delay, and the price of that. */
  nsPerPf = 0;
  um2PerPf = 0;
  limitPf = Infinity;
  loadPf = 0;
}

/**
 * What delay and load cost at each place in a circuit, in square microns, so that an edit can be judged by looking at
 * its neighbours alone. A flow is the price of a nanosecond. Signals must be refreshed before those that feed them.
 */
export class Prices {
  readonly circuit: Circuit;
  readonly models: Models;
  readonly wires: Wires;
  /** What an edit must gain, so that near-equal choices do not alternate. */
  readonly leastGainUm2: number;
  /** For the room that wire takes. */
  readonly um2PerDbu: number;
  private readonly overloadUm2PerPf: number;
  private readonly inputDriver: DriveModel;
  private readonly accounts: Account[] = [];
  /** By sink id: the flow into each sink, and its urgency, which adds to that if it sets its gate's slew. */
  private flows = new Float64Array(0);
  private urgencies = new Float64Array(0);
  private setsSlew = new Uint8Array(0);

  constructor(
    private readonly timer: Timer,
    private readonly criticality: Criticality,
  ) {
    this.circuit = timer.circuit;
    const { library } = timer.circuit;
    const { areaUm2 } = library.inverters[0];
    const { unitLoadPf, inputDriver } = environmentOf(library);
    this.models = modelsOf(library);
    this.wires = timer.wires;
    this.leastGainUm2 = LEAST_GAIN * areaUm2;
    this.um2PerDbu = (TRACK_PART * library.lef.routingLayers[1].pitch) / library.lef.dbuPerUm ** 2;
    this.overloadUm2PerPf = (OVERLOAD_PRICE * areaUm2) / unitLoadPf;
    this.inputDriver = this.models.of(inputDriver);
  }

  /** Shares out a price of the period. The clock's signals keep empty accounts, since its tree is made apart. */
  update(um2PerNs: number): void {
    const { dataGates, clock, circuit } = this.timer;
    this.makeRoom();
    this.setsSlew.fill(0);
    for (const sink of this.criticality.ends) {
      this.flows[sink.id] = this.urgencies[sink.id] = um2PerNs * this.criticality.shareOf(sink);
    }
    for (let index = dataGates.length - 1; index >= 0; index--) this.updateGate(dataGates[index]);
    for (const signal of circuit.inputs) if (signal !== clock?.root) this.refresh(signal);
  }

  of(signal: Signal): Account {
    return this.accounts[signal.id];
  }

  /** After a signal's driver or its sinks have changed. */
  refresh(signal: Signal): void {
    const { driver, output, sinks } = signal;
    this.makeRoom();
    let flow = 0;
    let urgency = 0;
    for (let index = 0; index < sinks.length; index++) {
      flow += this.flows[sinks[index].id];
      urgency += this.urgencies[sinks[index].id];
    }
    const { lines, limitsPf } = driver ? this.models.of(driver.cell) : this.inputDriver;
    let nsPerPf = driver ? 0 : lines[0][0].nsPerPf;
    for (let input = 0; driver && input < driver.inputs.length; input++) {
      const sink = driver.inputs[input];
      if (sink.propagates) nsPerPf += this.criticality.shareOf(sink, output) * lines[output][input].nsPerPf;
    }
    const account = this.accounts[signal.id];
    // A nanosecond on a path of several cycles costs the period only its share.
    account.flow = flow / signal.cycles;
    account.nsPerPf = nsPerPf;
    account.um2PerPf = urgency * nsPerPf;
    account.limitPf = signal.tied === undefined ? limitsPf[output] : Infinity;
    account.loadPf = this.wires.loadOf(signal).totalPf;
    if (driver) this.passBack(driver);
  }

  /** From one of a gate's inputs to one of its outputs. */
  flowThrough(sink: Sink, output: Signal): number {
    return sink.propagates ? this.accounts[output.id].flow * this.criticality.shareOf(sink, output.output) : 0;
  }

  /** What a nanosecond more on the way to this sink costs, which includes the harm of its slew to other paths. */
  urgencyOf(sink: Sink): number {
    return this.urgencies[sink.id];
  }

  overloadUm2(loadPf: number, limitPf: number): number {
    return loadPf > limitPf ? this.overloadUm2PerPf * (loadPf - limitPf) : 0;
  }

  /** What it costs to add a load, which may be negative, to a signal. */
  loadCostUm2(signal: Signal, addedPf: number): number {
    const { um2PerPf, loadPf, limitPf } = this.accounts[signal.id];
    return um2PerPf * addedPf + this.overloadUm2(loadPf + addedPf, limitPf) - this.overloadUm2(loadPf, limitPf);
  }

  private makeRoom(): void {
    const { signals, sinks } = this.circuit;
    while (this.accounts.length < signals.length) this.accounts.push(new Account());
    if (this.flows.length >= sinks.length) return;
    const { flows, urgencies, setsSlew } = this;
    const room = sinks.length + (sinks.length >> 2);
    this.flows = new Float64Array(room);
    this.flows.set(flows);
    this.urgencies = new Float64Array(room);
    this.urgencies.set(urgencies);
    this.setsSlew = new Uint8Array(room);
    this.setsSlew.set(setsSlew);
  }

  private updateGate({ cell, inputs, outputs }: Gate): void {
    if (!cell.flipFlop && inputs.length > 1) this.setsSlew[this.slowestEdged(inputs).id] = 1;
    for (let output = 0; output < outputs.length; output++) if (outputs[output]) this.refresh(outputs[output]!);
  }

  private slowestEdged(sinks: readonly Sink[]): Sink {
    const { slewsNs } = this.timer.late;
    let slowest = sinks[0];
    let slowestNs = -Infinity;
    for (let index = 0; index < sinks.length; index++) {
      const { id } = sinks[index].signal;
      const slewNs = slewsNs[2 * id] + slewsNs[2 * id + 1];
      if (slewNs > slowestNs) slowest = sinks[index];
      slowestNs = Math.max(slowestNs, slewNs);
    }
    return slowest;
  }

  /** From a gate's outputs to its inputs. */
  private passBack({ inputs, outputs }: Gate): void {
    for (let input = 0; input < inputs.length; input++) {
      const sink = inputs[input];
      if (!sink.propagates) continue;
      let flow = 0;
      let whole = 0;
      for (let output = 0; output < outputs.length; output++) {
        const outputFlow = outputs[output] ? this.accounts[outputs[output]!.id].flow : 0;
        flow += outputFlow * this.criticality.shareOf(sink, output);
        whole += outputFlow;
      }
      this.flows[sink.id] = flow;
      this.urgencies[sink.id] = flow + this.setsSlew[sink.id] * SLEW_FLOW * whole;
    }
  }
}
