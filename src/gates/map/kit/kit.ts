import { entryOf, groupBy, maxOf, minBy, sumBy } from '../../../support/collections.ts';
import { fail } from '../../../support/diagnostic.ts';
import type { Cell } from '../../../technology/cell.ts';
import type { Library } from '../../../technology/library.ts';
import { lookUp } from '../../../technology/table.ts';
import { VARIABLES } from '../../logic/truth.ts';
import { adderForms, type AdderForms } from './adder-forms.ts';
import { MOST_PINS, gateOf, pinLoadPf, type Conditions, type Gate } from './gate.ts';
import { matchTable, type MatchTable } from './matches.ts';

/** A library as the mapper sees it: one cell for each function, known by that function alone. */
export interface Kit {
  readonly conditions: Conditions;
  readonly inverter: Gate;
  readonly buffer?: Gate;
  readonly table: MatchTable;
  readonly fullAdders: AdderForms;
  readonly halfAdders: AdderForms;
  /** Whether a half-adder cell is smaller than plain gates. Those can merge with their neighbours, so else they win. */
  readonly halfAdderPays: boolean;
  readonly tree: BufferTree;
}

/** How nets of many sinks are taken to be buffered later. */
export interface BufferTree {
  /** The load that a plain gate drives by itself. */
  readonly directPf: number;
  /** Of one buffer under its load. */
  readonly delayNs: number;
}

const DIRECT_SINKS = 8;
const BUFFER_SINKS = 12;
/** A sink's wire on a critical path, which the placer keeps short, as a part of its pin's capacitance. */
const WIRE_SHARE = 0.15;

const kits = new WeakMap<Library, Kit>();

export function kitOf(library: Library): Kit {
  return entryOf(kits, library, () => buildKit(library));
}

function buildKit(library: Library): Kit {
  const plain = library.usable.filter(
    ({ kind, inputs, outputs }) => kind === 'logic' && outputs.length === 1 && inputs.length <= MOST_PINS,
  );
  const conditions = conditionsOf(library, plain);
  const byFunction = groupBy(plain, ({ inputs, outputs }) => `${inputs.length} ${outputs[0].truthTable}`);
  const gates = [...byFunction.values()].map((cells) => smallestGate(cells, conditions));
  const inverter = smallestGate(library.inverters, conditions);
  const table = matchTable(gates.filter((gate) => gate.pinCount >= 2));
  if (!table.has(VARIABLES[0] & VARIABLES[1])) {
    fail('input', `library ${library.name} has no usable two-input NAND, NOR, AND or OR cell`);
  }
  const stock = { cells: library.usable, table, inverter, conditions };
  const halfAdders = adderForms(2, stock);
  return {
    conditions,
    inverter,
    buffer: library.buffers.length > 0 ? smallestGate(library.buffers, conditions) : undefined,
    table,
    fullAdders: adderForms(3, stock),
    halfAdders,
    halfAdderPays: minBy(halfAdders.smallest, ({ cost }) => cost)!.parts.length === 1,
    tree: treeOf(library, conditions),
  };
}

function conditionsOf(library: Library, plain: readonly Cell[]): Conditions {
  const [inverter] = library.inverters;
  const smallest = plain.filter(({ inputs }) => inputs.length === 2).slice(0, 2);
  const typical = smallest.length > 0 ? smallest : [inverter];
  const pins = typical.flatMap(({ inputs }) => inputs);
  const pinPf = sumBy(pins, pinLoadPf) / pins.length || 1e-3;
  const sinkPf = pinPf * (1 + WIRE_SHARE);
  const arcs = typical.flatMap((cell) => cell.arcs);
  const meanNs = (table: 'delayNs' | 'slewNs', slewNs: number): number =>
    sumBy(arcs, (arc) => lookUp(arc[table], slewNs, 2 * sinkPf)) / arcs.length;
  const slewNs = meanNs('slewNs', meanNs('slewNs', 0)) || meanNs('delayNs', 0);
  const delayPerSlew = (meanNs('delayNs', 2 * slewNs) - meanNs('delayNs', slewNs)) / slewNs;
  return { inverterAreaUm2: inverter.areaUm2, wirePf: pinPf * WIRE_SHARE, sinkPf, slewNs, delayPerSlew };
}

/** Of cells with one function, the smallest; of equals, the fastest, counting the load on a driver like itself. */
function smallestGate(cells: readonly Cell[], conditions: Conditions): Gate {
  const gates = cells.filter(({ areaUm2 }) => areaUm2 === cells[0].areaUm2).map((cell) => gateOf(cell, 0, conditions));
  const driverNsPerPf = maxOf(gates, (gate) => gate.nsPerPf);
  return minBy(
    gates,
    ({ delaysNs, loadsPf, nsPerPf }) =>
      Math.max(...delaysNs) + 2 * conditions.sinkPf * nsPerPf + Math.max(...loadsPf) * driverNsPerPf,
  )!;
}

function treeOf(library: Library, conditions: Conditions): BufferTree {
  const { sinkPf } = conditions;
  const stages = library.buffers.length > 0 ? 1 : 2;
  const gates = (stages === 1 ? library.buffers : library.inverters).map((cell) => gateOf(cell, 0, conditions));
  const delayOf = (gate: Gate): number => stages * (gate.delaysNs[0] + BUFFER_SINKS * sinkPf * gate.nsPerPf);
  const best = minBy(gates, (gate) => gate.cost * delayOf(gate))!;
  return { directPf: DIRECT_SINKS * sinkPf, delayNs: delayOf(best) };
}

/** The delay that buffers add to a net of this load, beyond that of its driver under `directPf`. */
export function treeDelayNs({ tree }: Kit, loadPf: number): number {
  if (loadPf <= tree.directPf) return 0;
  return (tree.delayNs * Math.log(loadPf / tree.directPf)) / Math.log(DIRECT_SINKS);
}
