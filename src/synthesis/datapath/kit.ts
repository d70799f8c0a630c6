import type { Binding, Scheduled } from '../bind/binding.ts';
import type { ControlKit } from '../control/sequence.ts';
import type { Multiplexers } from './multiplexers.ts';
import type { Wires } from './wires.ts';

export type Interconnect = 'mux' | 'bus';

/** What the datapath is built from, and with. */
export interface DatapathKit extends ControlKit {
  readonly scheduled: Scheduled;
  readonly binding: Binding;
  readonly interconnect: Interconnect;
  readonly wires: Wires;
  readonly multiplexers: Multiplexers;
}
