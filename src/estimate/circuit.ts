import { Builder } from '../ir/builder.ts';
import type { Node } from '../ir/node.ts';
import { SMALLEST, type Register, type Rtl } from '../rtl/rtl.ts';
import { maxOf } from '../support/collections.ts';
import { cellsOf } from './cells.ts';
import { criticalPathOf } from './critical-path.ts';
import type { Estimate } from './estimate.ts';
import { measureLogic } from './measure.ts';
import type { ModuleCosts } from './modules.ts';
import { sizedDelayNs, wireSlowdown } from './sizing.ts';
import { structureOf } from './structure.ts';
import { dieAreaUm2 } from './wire-area.ts';

/** Logic that is measured as a whole has nothing left to share, and still lacks its reset gates. */
const WHOLE_CIRCUIT_GROWTH = 1.1;

/**
 * The estimate of an exact-timing design. Such a source is often bit-level logic that shrinks a good deal as it is
 * mapped, so all of its logic is measured as one module, and the figures of the single modules only share that out.
 */
export function estimateCircuit(rtl: Rtl, costs: ModuleCosts, layers?: number): Estimate {
  const structure = structureOf(rtl, costs);
  const { circuit, parts } = cellsOf(structure, costs);
  const build = new Builder();
  const roots = [...rtl.registers.map((register) => nextValue(build, register)), ...rtl.outputs.values()];
  const architecture = rtl.units[0]?.architecture ?? SMALLEST;
  const measured = measureLogic(roots, architecture, costs.library);
  // Full adders and prefix trees are near their best already; loose gates are not.
  const byGates = architecture === SMALLEST && parts.units < parts.multiplexers;
  const logic = {
    cellAreaUm2: measured.cellAreaUm2 * costs.sizing.growth * WHOLE_CIRCUIT_GROWTH,
    delayNs:
      sizedDelayNs(measured.delayNs, byGates ? 'circuit' : architecture.adder, costs.sizing) *
      wireSlowdown(measured.cells),
  };

  const byModules = parts.units + parts.multiplexers + parts.controller;
  const share = byModules > 0 ? logic.cellAreaUm2 / byModules : 0;
  const cellAreaUm2 = parts.registers + logic.cellAreaUm2;
  const scale = cellAreaUm2 / Math.max(circuit.cellAreaUm2, 1e-9);
  const whole = {
    cellAreaUm2,
    cells: circuit.cells * scale,
    nearWires: circuit.nearWires * scale,
    farWires: circuit.farWires * scale,
  };

  const register = costs.register(maxOf(rtl.registers, ({ reset }) => Number(reset?.asynchronous ?? false)) > 0);
  const halfCycles = new Set(rtl.registers.map(({ edge }) => edge)).size > 1;
  const pathNs =
    register.clockToOutputNs + costs.fanoutNs(3) + logic.delayNs + costs.column(1).delayNs / 2 + register.setupNs;
  const path = criticalPathOf(structure, costs);
  return {
    areaUm2: dieAreaUm2(whole, costs.library, layers),
    cellAreaUm2,
    calibrated: false,
    band: { area: 0.07, period: 0.3 },
    minPeriodNs: halfCycles ? 2 * pathNs : pathNs,
    parts: {
      ...parts,
      units: share * parts.units,
      multiplexers: share * (parts.multiplexers + parts.controller),
      controller: 0,
    },
    criticalPath: path.criticalPath.map((point) => ({
      ...point,
      arrivalNs: (point.arrivalNs * pathNs) / path.minPeriodNs,
    })),
  };
}

function nextValue(build: Builder, { variable, loads }: Register): Node {
  return loads.reduce((kept, { when, value }) => build.select(when, value, kept), build.read(variable));
}
