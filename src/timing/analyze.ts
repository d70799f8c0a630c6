import { maxOf } from '../support/collections.ts';
import type { Library } from '../technology/library.ts';
import { Circuit, type Signal, type Sink } from './circuit.ts';
import { criticalPathOf, type CriticalPath } from './critical-path.ts';
import type { TimedDesign } from './design.ts';
import type { PortTiming } from './port-timing.ts';
import { holdSlackNs, Timer } from './timer.ts';

export interface TimingReport {
  /** The least period with no negative setup slack. */
  readonly minPeriodNs: number;
  /** The worst, at the least period, which a longer one cannot make worse. Infinity without any path. */
  readonly holdSlackNs: number;
  readonly clockSkewNs: number;
  readonly ports: PortTiming;
  readonly criticalPath?: CriticalPath;
  /** The nets whose load or slew is beyond a limit of the library. */
  readonly overloadedNets: readonly string[];
}

/** Static timing on the library's tables, under the constraints that `writeSdc` states. */
export function analyzeTiming(design: TimedDesign, library: Library): TimingReport {
  const timer = new Timer(new Circuit(design, library));
  const { minPeriodNs, ports, skewNs, circuit } = timer;
  const overloaded = circuit.signals.filter((signal) => isOverloaded(signal, timer));
  return {
    minPeriodNs,
    holdSlackNs: -maxOf(timer.holdEnds(), (end) => -holdSlackNs(end, minPeriodNs), -Infinity),
    clockSkewNs: skewNs,
    ports,
    criticalPath: criticalPathOf(timer),
    overloadedNets: overloaded.map((signal) => design.netlist.nets[signal.id].name),
  };
}

function slewLimitNs({ gate, input }: Sink): number {
  return gate ? gate.cell.inputs[input].maxSlewNs : Infinity;
}

function isOverloaded(signal: Signal, { late }: Timer): boolean {
  const { maxLoadPf = Infinity, maxSlewNs = Infinity } = signal.driver?.cell.outputs[signal.output] ?? {};
  const { id, sinks } = signal;
  for (let edge = 0; edge < 2; edge++) {
    if (late.loadPf(signal, edge) > maxLoadPf || late.slewsNs[2 * id + edge] > maxSlewNs) return true;
    if (sinks.some((sink) => late.slewAt(sink, edge) > slewLimitNs(sink))) return true;
  }
  return false;
}
