import type { Node } from '../ir/node.ts';
import { sumBy } from '../support/collections.ts';
import { controllerCost } from './controller.ts';
import type { AreaParts } from './parts.ts';
import type { ModuleCosts } from './modules.ts';
import type { Structure } from './structure.ts';
import { farWiresOf, type Circuit } from './wire-area.ts';

/** The clock pins on one buffer of the clock tree, as a multiple of a buffer's usual fan-out. */
const CLOCK_FANOUT = 2;

/** Adds up a design's cells by what they serve, and sorts the wires between its modules into near and far. */
export function cellsOf(structure: Structure, costs: ModuleCosts): { circuit: Circuit; parts: AreaParts } {
  const { rtl, modules, loadLogic, sinks } = structure;
  const circuit = { cellAreaUm2: 0, cells: 0, nearWires: 0, farWires: 0 };
  const parts = { units: 0, registers: 0, multiplexers: 0, controller: 0 };
  const add = (part: keyof AreaParts, cost: Partial<Circuit> & { cellAreaUm2: number }, copies = 1): void => {
    const areaUm2 = copies * cost.cellAreaUm2 * costs.sizing.growth;
    parts[part] += areaUm2;
    circuit.cellAreaUm2 += areaUm2;
    circuit.cells += copies * (cost.cells ?? 1);
    circuit.nearWires += copies * (cost.nearWires ?? 0);
    circuit.farWires += copies * (cost.farWires ?? 0);
  };

  const unitInputs = new Set(rtl.units.flatMap(({ inputs }) => inputs));
  const isMultiplexer = (node: Node): boolean =>
    node.kind === 'mux' || (node.kind === 'select' && unitInputs.has(node));
  for (const { node, unit, cost } of modules) add(unit ? 'units' : 'multiplexers', cost);

  const { buffer } = costs;
  for (const [{ variable, reset, role }, loads] of loadLogic) {
    const part = role === 'control' ? 'controller' : 'registers';
    add(part, { ...costs.register(reset?.asynchronous ?? false), nearWires: 2 }, variable.width);
    add(part, buffer, variable.width / (CLOCK_FANOUT * buffer.fanout));
    if (reset && !reset.asynchronous) add(part, { cellAreaUm2: costs.gateInputUm2, nearWires: 1 }, variable.width);
    add(role === 'control' ? 'controller' : 'multiplexers', loads);
  }
  if (rtl.controller) add('controller', controllerCost(rtl.controller, costs));

  for (const [node, counts] of sinks) {
    for (const count of counts) {
      if (count === 1 && isMultiplexer(node)) circuit.nearWires++;
      else circuit.farWires += farWiresOf(count);
    }
    const buffers = sumBy(counts, (count) => Math.floor(count / (1.5 * buffer.fanout)));
    add(node.width === 1 ? 'controller' : 'multiplexers', buffer, buffers);
  }
  return { circuit, parts };
}
