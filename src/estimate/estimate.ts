import type { Rtl } from '../rtl/rtl.ts';
import type { Span } from '../support/source.ts';
import { cellsOf } from './cells.ts';
import { criticalPathOf } from './critical-path.ts';
import type { ModuleCosts } from './modules.ts';
import type { AreaParts } from './parts.ts';
import { wireSlowdown } from './sizing.ts';
import { structureOf } from './structure.ts';
import { dieAreaUm2 } from './wire-area.ts';

export interface Estimate {
  /** Of the die. */
  readonly areaUm2: number;
  readonly cellAreaUm2: number;
  readonly minPeriodNs: number;
  readonly parts: AreaParts;
  /** Whether the coefficients were fitted to layouts in this library. */
  readonly calibrated: boolean;
  /** Nine layouts in ten come within these shares of the die area and of the least period. */
  readonly band: { readonly area: number; readonly period: number };
  /** From a register or a port to the register or port that sets the period. */
  readonly criticalPath: readonly PathPoint[];
}

export interface PathPoint {
  readonly name: string;
  readonly arrivalNs: number;
  readonly span?: Span;
}

/**
 * Area and least period of a design, wires included, in time linear in its modules. The cells of each module are
 * measured; only the wiring is predicted.
 */
export function estimateRtl(rtl: Rtl, costs: ModuleCosts, layers?: number): Estimate {
  const structure = structureOf(rtl, costs);
  const { circuit, parts } = cellsOf(structure, costs);
  const { minPeriodNs, criticalPath } = criticalPathOf(structure, costs);
  const slowdown = wireSlowdown(circuit.cells);
  return {
    areaUm2: dieAreaUm2(circuit, costs.library, layers),
    cellAreaUm2: circuit.cellAreaUm2,
    parts,
    calibrated: false,
    band: { area: 0.07, period: 0.3 },
    minPeriodNs: slowdown * minPeriodNs,
    criticalPath: criticalPath.map((point) => ({ ...point, arrivalNs: slowdown * point.arrivalNs })),
  };
}
