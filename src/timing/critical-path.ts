import { minBy } from '../support/collections.ts';
import type { Span } from '../support/source.ts';
import type { Timer } from './timer.ts';

/** The path that sets the least period. */
export interface CriticalPath {
  /** A flip-flop's instance, or a port bit. */
  readonly from: string;
  readonly to: string;
  /** When a path from a port starts, after the clock's edge. */
  readonly inputNs?: number;
  /** The periods that it may take, which end in a half between opposite clock edges. */
  readonly cycles: number;
  readonly steps: readonly PathStep[];
}

/** A cell on a path, and the net that it drives. */
export interface PathStep {
  readonly instance: string;
  readonly cell: string;
  readonly net: string;
  readonly module: string;
  /** The source that the cell was made for. */
  readonly span?: Span;
  readonly edge: 'rise' | 'fall';
  /** After the clock's edge at its port. */
  readonly arrivalNs: number;
}

/** Undefined if nothing in the design ever changes. The circuit must not have been edited. */
export function criticalPathOf({ setupEnds, late, circuit }: Timer): CriticalPath | undefined {
  const end = minBy(setupEnds, ({ timeNs, periods }) => -timeNs / periods);
  if (!end) return undefined;
  const steps: PathStep[] = [];
  let { edge, kind } = end;
  let { signal } = end.sink;
  while (signal.driver) {
    const { origin, cell, inputs } = signal.driver;
    steps.push({
      instance: origin.name,
      cell: cell.name,
      net: circuit.design.netlist.nets[signal.id].name,
      module: origin.module,
      span: origin.span,
      edge: edge === 0 ? 'rise' : 'fall',
      arrivalNs: late.timesNs[(2 * signal.id + edge) * late.kinds.length + kind],
    });
    if (cell.flipFlop) break;
    const cause = late.cause(signal, edge, kind);
    [signal, edge, kind] = [inputs[cause.arc.input].signal, cause.arc.inputEdge, cause.kind];
  }
  return {
    from: signal.driver?.origin.name ?? signal.inputPort!,
    to: end.sink.gate?.origin.name ?? end.sink.outputPort!,
    inputNs: signal.driver ? undefined : late.timesNs[(2 * signal.id + edge) * late.kinds.length + kind],
    cycles: end.periods,
    steps: steps.reverse(),
  };
}
