import type { PortValues } from '../../ir/interpret.ts';
import type { Ternary } from '../ternary.ts';

/** Hardware under test, with no delays. Ports go by their names in the source. */
export interface Simulator {
  /**
   * Changes some inputs and lets everything settle. If the clock is among them, its edge samples the values from
   * before the change. The first call makes no edge.
   */
  apply(inputs: PortValues): void;
  output(port: string): Ternary;
  /** The inner signals that a waveform shows. */
  probes(): Probe[];
}

export interface Probe {
  readonly name: string;
  readonly width: number;
  readonly read: () => Ternary;
}
