import { arcsOf, type Arc } from './arcs.ts';
import type { Circuit, Gate, Signal, Sink } from './circuit.ts';
import { Driver } from './driver.ts';
import { environmentOf } from './environment.ts';
import type { Wires } from './wires.ts';

/**
 * Paths are timed apart by the clock edge that launched them and by the cycles that they may take. Times then do not
 * depend on the period, and the least period follows from them without a search.
 */
export interface PathKind {
  /** At the clock's port: 0 rises and 1 falls. */
  readonly launch: 0 | 1;
  readonly cycles: number;
}

/** From 20% to 80% of a swing, in time constants. */
const SLEW_PER_ELMORE = Math.log(4);
/** After an edit, a slew that has changed by less than this part of itself is left as it was, and goes no further. */
const SLEW_TOLERANCE = 0.004;

/**
 * The latest or the earliest times at which signals change, after the clock edge that causes it. A signal's edge is
 * known by `2 * id + edge`, and is at its driver. The time of one that never changes is infinitely far the other way.
 * A gate's delays are kept until an edit or a new slew reaches it.
 */
export class Arrivals {
  /** By signal edge, then path kind. */
  timesNs = new Float64Array(0);
  /** By signal edge: the worst of all that reach it, and negative for a constant. */
  slewsNs = new Float64Array(0);
  /** By gate id, then arc; infinite if no path takes the arc. */
  readonly arcDelaysNs: number[][] = [];
  /** By gate id: the version that its delays are of. */
  private readonly versions: number[] = [];
  private readonly never: number;
  private readonly driver: Driver;
  private readonly outputLoadPf: number;

  constructor(
    private readonly circuit: Circuit,
    private readonly wires: Wires,
    readonly kinds: readonly PathKind[],
    private readonly late: boolean,
  ) {
    this.never = late ? -Infinity : Infinity;
    this.driver = new Driver(circuit.library);
    this.outputLoadPf = environmentOf(circuit.library).outputLoadPf;
  }

  /** Forgets all times, and makes room for what edits have added. */
  clear(): void {
    const edges = 2 * this.circuit.signals.length;
    if (edges > this.slewsNs.length) {
      const known = this.slewsNs;
      this.slewsNs = new Float64Array(edges + (edges >> 2)).fill(-1);
      this.slewsNs.set(known);
      this.timesNs = new Float64Array(this.slewsNs.length * this.kinds.length);
    }
    this.timesNs.fill(this.never);
    while (this.versions.length < this.circuit.gateCount) {
      this.versions.push(0);
      // Not empty, so that the engine stores the list as doubles from the start.
      this.arcDelaysNs.push([NaN]);
    }
  }

  timeAt(sink: Sink, edge: number, kind: number): number {
    return this.timesNs[(2 * sink.signal.id + edge) * this.kinds.length + kind] + sink.wireNs;
  }

  slewAt(sink: Sink, edge: number): number {
    const wireNs = SLEW_PER_ELMORE * sink.wireNs;
    const slewNs = this.slewsNs[2 * sink.signal.id + edge];
    return slewNs < 0 ? slewNs : Math.sqrt(slewNs * slewNs + wireNs * wireNs);
  }

  loadPf(signal: Signal, edge: number): number {
    const { driver, sinks } = signal;
    let loadPf = this.wires.loadOf(signal).wirePf + (driver ? driver.cell.outputs[signal.output].capacitancePf : 0);
    for (let index = 0; index < sinks.length; index++) {
      const pin = sinks[index].gate?.cell.inputs[sinks[index].input];
      loadPf += pin ? (this.late ? pin.greatestPf : pin.leastPf)[edge] : this.outputLoadPf;
    }
    return loadPf;
  }

  /** Both edges come at time 0, as paths of the first kind. */
  setIdeal(sink: Sink, slewNs: number): void {
    sink.wireNs = 0;
    for (let edge = 0; edge < 2; edge++) {
      this.timesNs[(2 * sink.signal.id + edge) * this.kinds.length] = 0;
      this.setSlew(sink.signal, edge, slewNs);
    }
  }

  /** As SDC has it, the driving cell adds only the part of its delay that the load causes. */
  driveInput(signal: Signal, delayNs: number): void {
    const { inputDriver } = environmentOf(this.circuit.library);
    const { driver } = this;
    for (const { outputEdge, grids } of arcsOf(inputDriver)) {
      const load = this.wires.loadOf(signal);
      driver.drive(grids[0], outputEdge, 0, 0, load);
      const unloadedNs = driver.delayNs;
      driver.drive(grids[0], outputEdge, 0, this.loadPf(signal, outputEdge), load);
      this.reach((2 * signal.id + outputEdge) * this.kinds.length, delayNs + driver.delayNs - unloadedNs);
      this.setSlew(signal, outputEdge, driver.slewNs);
    }
    if (signal.cycles > 1) this.relax(signal);
  }

  /** `launched` is the kind of the paths that start at the gate, if it is a flip-flop. */
  evaluate(gate: Gate, launched: number): void {
    const { id, arcs, inputs, outputs } = gate;
    if (this.versions[id] !== gate.version) {
      for (let edge = 0; edge < 2 * outputs.length; edge++) this.findDelays(gate, edge >> 1, edge & 1);
      this.versions[id] = gate.version;
    }
    const { timesNs } = this;
    const delaysNs = this.arcDelaysNs[id];
    const kindCount = this.kinds.length;
    for (let index = 0; index < arcs.length; index++) {
      const arc = arcs[index];
      const signal = outputs[arc.output];
      if (!signal) continue;
      const sink = inputs[arc.input];
      const delayNs = sink.wireNs + delaysNs[index];
      const from = (2 * sink.signal.id + arc.inputEdge) * kindCount;
      const to = (2 * signal.id + arc.outputEdge) * kindCount;
      if (arc.launches) this.reach(to + launched, timesNs[from] + delayNs);
      else for (let kind = 0; kind < kindCount; kind++) this.reach(to + kind, timesNs[from + kind] + delayNs);
    }
    for (let output = 0; output < outputs.length; output++) {
      const signal = outputs[output];
      if (signal && signal.cycles > 1) this.relax(signal);
    }
  }

  /** The kind that a path has once it has passed the signal. Of two multicycle nets, the tighter counts. */
  kindAfter(signal: Signal, kind: number): number {
    const { launch, cycles } = this.kinds[kind];
    if (signal.cycles === 1 || (cycles > 1 && cycles <= signal.cycles)) return kind;
    return this.kinds.findIndex((other) => other.launch === launch && other.cycles === signal.cycles);
  }

  /** The arc, and the kind of path before it, that gives a driven signal's edge its time. */
  cause(signal: Signal, edge: number, kind: number): { arc: Arc; kind: number } {
    const { id, arcs, inputs } = signal.driver!;
    let best = { arc: arcs[0], kind, timeNs: -Infinity };
    arcs.forEach((arc, index) => {
      if (arc.output !== signal.output || arc.outputEdge !== edge) return;
      for (let before = 0; before < this.kinds.length; before++) {
        const timeNs = this.timeAt(inputs[arc.input], arc.inputEdge, before) + this.arcDelaysNs[id][index];
        if (this.kindAfter(signal, before) === kind && timeNs > best.timeNs) best = { arc, kind: before, timeNs };
      }
    });
    return best;
  }

  /** Of the arcs to one edge of one output. */
  private findDelays({ id, arcs, inputs, outputs }: Gate, output: number, edge: number): void {
    const signal = outputs[output];
    if (!signal) return;
    const { driver, late } = this;
    const load = this.wires.loadOf(signal);
    const loadPf = this.loadPf(signal, edge);
    const delaysNs = this.arcDelaysNs[id];
    while (delaysNs.length < arcs.length) delaysNs.push(NaN);
    let slewNs = this.never;
    for (let index = 0; index < arcs.length; index++) {
      const arc = arcs[index];
      if (arc.output !== output || arc.outputEdge !== edge) continue;
      const inputSlewNs = this.slewAt(inputs[arc.input], arc.inputEdge);
      let delayNs = this.never;
      for (let condition = 0; condition < arc.grids.length && inputSlewNs >= 0; condition++) {
        driver.drive(arc.grids[condition], edge, inputSlewNs, loadPf, load);
        delayNs = late ? Math.max(delayNs, driver.delayNs) : Math.min(delayNs, driver.delayNs);
        slewNs = late ? Math.max(slewNs, driver.slewNs) : Math.min(slewNs, driver.slewNs);
      }
      delaysNs[index] = delayNs;
    }
    if (slewNs !== this.never) this.setSlew(signal, edge, slewNs);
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

  private setSlew({ id, sinks }: Signal, edge: number, slewNs: number): void {
    if (Math.abs(slewNs - this.slewsNs[2 * id + edge]) <= SLEW_TOLERANCE * slewNs) return;
    this.slewsNs[2 * id + edge] = slewNs;
    for (let index = 0; index < sinks.length; index++) {
      if (sinks[index].propagates) this.versions[sinks[index].gate!.id] = 0;
    }
  }
}
