import { withControllerLogic } from '../rtl/controller.ts';
import { moduleName } from '../rtl/names.ts';
import type { Rtl } from '../rtl/rtl.ts';
import { rejectFaults } from '../support/diagnostic.ts';
import type { Library } from '../technology/library.ts';
import { checkNetlist } from './check.ts';
import { lowerRtl } from './lower/lower.ts';
import { mapCircuit } from './map/map.ts';
import type { GateDesign } from './netlist.ts';
import { rewrite } from './rewrite/rewrite.ts';
import { checkCells } from './size.ts';

export interface GateOptions {
  /** The paths that need it are made fast enough for this period, where they can be. Without it, area is all. */
  readonly periodNs?: number;
  /** Until the period is met, the most area to give for a shorter one, in percent for each percent. */
  readonly areaPerPeriod?: number;
  /** The least period of a draft once it is sized and buffered at such a price. Without it, that is guessed. */
  readonly sizedPeriodNs?: (draft: GateDesign, areaPerPeriod: number) => number;
}

/** Three times as many gain under half a percent of area. */
const SWEEPS = 16;

/** RTL in a library's cells. Sizing, buffers and the clock tree are left to the timing stage. */
export function synthesizeGates(
  rtl: Rtl,
  library: Library,
  { periodNs = Infinity, areaPerPeriod = 1, sizedPeriodNs }: GateOptions = {},
): GateDesign {
  const lowered = lowerRtl(withControllerLogic(rtl));
  checkCells(lowered);
  const goal = { periodNs, areaPerPeriod, sweeps: SWEEPS, sizedPeriodNs };
  const design = mapCircuit(moduleName(rtl), rewrite(lowered), library, goal);
  rejectFaults('gate netlist', checkNetlist(design.netlist, library));
  return design;
}
