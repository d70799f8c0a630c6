import type { DelayArc } from '../technology/cell.ts';
import { lookUp } from '../technology/table.ts';
import type { Circuit, Gate, Signal, Sink } from './circuit.ts';
import { Driver } from './driver.ts';
import { environmentOf } from './environment.ts';
import type { WireLoad } from './wires.ts';

/**
 * Paths are timed apart by the clock edge that launched them and by the cycles that they may take. Times then do not
 * depend on the period, and the least period follows from them without a search.
 */
export interface PathKind {
  /** At the clock's port: 0 rises and 1 falls. */
  readonly launch: 0 | 1;
  readonly cycles: number;
}

/** The wires of one state of a circuit: loads by signal id, and delays by sink id. */
export interface Wiring {
  readonly loads: readonly WireLoad[];
  readonly delaysNs: Float64Array;
}

/** From 20% to 80% of a swing, in time constants. */
const SLEW_PER_ELMORE = Math.log(4);

/**
 * The latest or the earliest times at which signals change, after the clock edge that causes it. A signal's edge is
 * known by `2 * id + edge`, and is at its driver. The time of one that never changes is infinitely far the other way.
 */
export class Arrivals {
  /** By signal edge, then path kind. */
  readonly timesNs: Float64Array;
  /** By signal edge: the worst of all that reach it, and negative for a constant. */
  readonly slewsNs: Float64Array;
  /** By signal id, where its driver's arcs start in `arcDelaysNs`. */
  readonly firstArcs: Int32Array;
  /** Each with the wire before it, and NaN if no path takes the arc. */
  readonly arcDelaysNs: Float64Array;
  private readonly never: number;
  private readonly driver: Driver;
  private readonly outputLoadPf: number;
  private arcCount = 0;

  constructor(
    private readonly circuit: Circuit,
    private readonly wiring: Wiring,
    readonly kinds: readonly PathKind[],
    private readonly late: boolean,
  ) {
    const count = circuit.signals.length;
    let arcs = 0;
    for (const { cell } of circuit.gates) arcs += cell.arcs.length;
    this.never = late ? -Infinity : Infinity;
    this.timesNs = new Float64Array(2 * count * kinds.length).fill(this.never);
    this.slewsNs = new Float64Array(2 * count).fill(-1);
    this.firstArcs = new Int32Array(count);
    this.arcDelaysNs = new Float64Array(arcs).fill(NaN);
    this.driver = new Driver(circuit.library);
    this.outputLoadPf = environmentOf(circuit.library).outputLoadPf;
  }

  timeAt(sink: Sink, edge: number, kind: number): number {
    return this.timesNs[(2 * sink.signal.id + edge) * this.kinds.length + kind] + this.wiring.delaysNs[sink.id];
  }

  slewAt(sink: Sink, edge: number): number {
    const wireNs = SLEW_PER_ELMORE * this.wiring.delaysNs[sink.id];
    const slewNs = this.slewsNs[2 * sink.signal.id + edge];
    return slewNs < 0 ? slewNs : Math.sqrt(slewNs * slewNs + wireNs * wireNs);
  }

  loadPf(signal: Signal, edge: number): number {
    let loadPf = this.wiring.loads[signal.id].pf + (signal.driver?.cell.outputs[signal.output].capacitancePf ?? 0);
    for (const { gate, input } of signal.sinks) {
      const pin = gate?.cell.inputs[input];
      loadPf += pin ? (this.late ? pin.greatestPf : pin.leastPf)[edge] : this.outputLoadPf;
    }
    return loadPf;
  }

  /** Both edges come at time 0, as paths of the first kind. */
  setIdeal(signal: Signal, slewNs: number): void {
    for (const node of [2 * signal.id, 2 * signal.id + 1]) {
      this.timesNs[node * this.kinds.length] = 0;
      this.slewsNs[node] = slewNs;
    }
  }

  /** As SDC has it, the driving cell adds only the part of its delay that the load causes. */
  driveInput(signal: Signal, delayNs: number, kind: number): void {
    for (const arc of environmentOf(this.circuit.library).inputDriver.arcs) {
      const node = 2 * signal.id + arc.outputEdge;
      this.driver.drive(arc, 0, this.loadPf(signal, arc.outputEdge), this.wiring.loads[signal.id]);
      this.reach(node * this.kinds.length + kind, delayNs + this.driver.delayNs - lookUp(arc.delayNs, 0, 0));
      this.mergeSlew(node, this.driver.slewNs);
    }
    if (signal.cycles > 1) this.relax(signal);
  }

  /** `launched` is the kind of the paths that start at the gate, if it is a flip-flop. */
  evaluate(gate: Gate, launched = 0): void {
    const { arcs } = gate.cell;
    const kindCount = this.kinds.length;
    for (const signal of gate.outputs) {
      if (!signal) continue;
      const wire = this.wiring.loads[signal.id];
      const risePf = this.loadPf(signal, 0);
      const fallPf = this.loadPf(signal, 1);
      for (let index = 0; index < arcs.length; index++) {
        const arc = arcs[index];
        if (arc.output !== signal.output || arc.kind === 'asynchronous') continue;
        const sink = gate.inputs[arc.input];
        const inputSlewNs = this.slewAt(sink, arc.inputEdge);
        if (inputSlewNs < 0) continue;
        this.driver.drive(arc, inputSlewNs, arc.outputEdge === 0 ? risePf : fallPf, wire);
        const delayNs = this.wiring.delaysNs[sink.id] + this.driver.delayNs;
        this.arcDelaysNs[this.arcCount + index] = delayNs;
        this.mergeSlew(2 * signal.id + arc.outputEdge, this.driver.slewNs);

        const from = (2 * sink.signal.id + arc.inputEdge) * kindCount;
        const to = (2 * signal.id + arc.outputEdge) * kindCount;
        if (arc.kind === 'clock') this.reach(to + launched, this.timesNs[from] + delayNs);
        else for (let kind = 0; kind < kindCount; kind++) this.reach(to + kind, this.timesNs[from + kind] + delayNs);
      }
      this.firstArcs[signal.id] = this.arcCount;
      if (signal.cycles > 1) this.relax(signal);
    }
    this.arcCount += arcs.length;
  }

  /** The kind that a path has once it has passed the signal. Of two multicycle nets, the tighter counts. */
  kindAfter(signal: Signal, kind: number): number {
    const { launch, cycles } = this.kinds[kind];
    if (signal.cycles === 1 || (cycles > 1 && cycles <= signal.cycles)) return kind;
    return this.kinds.findIndex((other) => other.launch === launch && other.cycles === signal.cycles);
  }

  /** The arc, and the kind of path before it, that gives a driven signal's edge its time. */
  cause(signal: Signal, edge: number, kind: number): { arc: DelayArc; kind: number } {
    const { cell, inputs } = signal.driver!;
    let best = { arc: cell.arcs[0], kind, timeNs: -Infinity };
    cell.arcs.forEach((arc, index) => {
      if (arc.output !== signal.output || arc.outputEdge !== edge) return;
      const from = (2 * inputs[arc.input].signal.id + arc.inputEdge) * this.kinds.length;
      for (let before = 0; before < this.kinds.length; before++) {
        const timeNs = this.timesNs[from + before] + this.arcDelaysNs[this.firstArcs[signal.id] + index];
        if (this.kindAfter(signal, before) === kind && timeNs > best.timeNs) best = { arc, kind: before, timeNs };
      }
    });
    return best;
  }

  private relax(signal: Signal): void {
    for (let kind = 0; kind < this.kinds.length; kind++) {
      const after = this.kindAfter(signal, kind);
      if (after === kind) continue;
      for (const node of [2 * signal.id, 2 * signal.id + 1]) {
        const first = node * this.kinds.length;
        this.reach(first + after, this.timesNs[first + kind]);
        this.timesNs[first + kind] = this.never;
      }
    }
  }

  private reach(slot: number, timeNs: number): void {
    if (this.late ? timeNs > this.timesNs[slot] : timeNs < this.timesNs[slot]) this.timesNs[slot] = timeNs;
  }

  private mergeSlew(node: number, slewNs: number): void {
    const known = this.slewsNs[node];
    if (known < 0 || (this.late ? slewNs > known : slewNs < known)) this.slewsNs[node] = slewNs;
  }
}
