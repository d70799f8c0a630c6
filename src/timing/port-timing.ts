import type { Edge } from '../ir/interface.ts';
import type { Library } from '../technology/library.ts';
import { neighbourRegister } from './environment.ts';

/** When the outside world drives the inputs and takes the outputs, as SDC's input and output delays. */
export interface PortTiming {
  /** Absent from a combinational design, whose ports refer to a virtual clock. */
  readonly clock?: { readonly port: string; readonly edge: Edge };
  readonly inputDelayNs: number;
  readonly outputSetupNs: number;
  readonly outputHoldNs: number;
}

/** The clock's port and edge, and how it reaches the block's own flip-flops. */
export interface ClockLatency {
  readonly port: string;
  readonly edge: Edge;
  readonly latestNs: number;
  readonly meanNs: number;
  readonly slewNs: number;
}

/**
 * The ports' neighbours are registers on the block's own clock tree. The one that drives the inputs is on its latest
 * branch, so that no input needs a hold buffer.
 */
export function portTiming(library: Library, clock: ClockLatency | undefined): PortTiming {
  if (!clock) return { inputDelayNs: 0, outputSetupNs: 0, outputHoldNs: 0 };
  const { clockToOutputNs, setupNs, holdNs } = neighbourRegister(library, clock.slewNs);
  return {
    clock: { port: clock.port, edge: clock.edge },
    inputDelayNs: clock.latestNs + clockToOutputNs,
    outputSetupNs: setupNs - clock.meanNs,
    outputHoldNs: -holdNs - clock.meanNs,
  };
}
