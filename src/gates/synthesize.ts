import { withControllerLogic } from '../rtl/controller.ts';
import { moduleName } from '../rtl/names.ts';
import type { Rtl } from '../rtl/rtl.ts';
import { rejectFaults } from '../support/diagnostic.ts';
import type { Library } from '../technology/library.ts';
import { checkNetlist } from './check.ts';
import { lowerRtl } from './lower.ts';
import { mapCircuit } from './map/map.ts';
import type { Netlist } from './netlist.ts';

export interface GateOptions {
  /** The paths that need it are made fast enough for this period, where they can be. Without it, area is all. */
  readonly periodNs?: number;
}

export interface GateDesign {
  readonly netlist: Netlist;
  readonly multicycle: readonly MulticycleUnit[];
}

/** Every path through the unit passes one of its nets, and no other path does. */
export interface MulticycleUnit {
  readonly unit: string;
  readonly cycles: number;
  readonly nets: readonly number[];
}

/** RTL in a library's cells. Sizing, buffers and the clock tree are left to the timing stage. */
export function synthesizeGates(rtl: Rtl, library: Library, { periodNs }: GateOptions = {}): GateDesign {
  const circuit = lowerRtl(withControllerLogic(rtl));
  const { netlist, boundaryNets } = mapCircuit(moduleName(rtl), circuit, library, { periodNs, sweeps: 30 });
  rejectFaults('gate netlist', checkNetlist(netlist, library));
  const multicycle = [...boundaryNets].map(([scope, nets]) => {
    const { name, cycles } = circuit.multicycle.get(scope)!;
    return { unit: name, cycles, nets: [...nets] };
  });
  return { netlist, multicycle };
}
