import { withControllerLogic } from '../rtl/controller.ts';
import { moduleName } from '../rtl/names.ts';
import type { Rtl } from '../rtl/rtl.ts';
import { rejectFaults } from '../support/diagnostic.ts';
import type { Library } from '../technology/library.ts';
import { checkNetlist } from './check.ts';
import { lowerRtl } from './lower.ts';
import { mapCircuit } from './map/map.ts';
import type { Netlist } from './netlist.ts';
import { rewrite } from './rewrite/rewrite.ts';

export interface GateOptions {
  /** The paths that need it are made fast enough for this period, where they can be. Without it, area is all. */
  readonly periodNs?: number;
  /** Until the period is met, the most area to give for a shorter one, in percent for each percent. */
  readonly areaPerPeriod?: number;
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

/** What sizing and buffering, which come cheaper than faster logic, leave of the mapper's delay. */
const SIZING_GAIN = 0.95;
/** Three times as many gain under half a percent of area. */
const SWEEPS = 16;

/** RTL in a library's cells. Sizing, buffers and the clock tree are left to the timing stage. */
export function synthesizeGates(
  rtl: Rtl,
  library: Library,
  { periodNs = Infinity, areaPerPeriod = 1 }: GateOptions = {},
): GateDesign {
  const circuit = rewrite(lowerRtl(withControllerLogic(rtl)));
  const { netlist, boundaryNets } = mapCircuit(moduleName(rtl), circuit, library, {
    periodNs: periodNs / SIZING_GAIN,
    areaPerPeriod,
    sweeps: SWEEPS,
  });
  rejectFaults('gate netlist', checkNetlist(netlist, library));
  const multicycle = [...boundaryNets].map(([scope, nets]) => {
    const { name, cycles } = circuit.multicycle.get(scope)!;
    return { unit: name, cycles, nets: [...nets] };
  });
  return { netlist, multicycle };
}
