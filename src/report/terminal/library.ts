/** A cell library as text: what hlsc found in it, and what modules come to in its cells. */
import { ModuleCosts } from '../../estimate/modules.ts';
import { Builder } from '../../ir/builder.ts';
import type { Node } from '../../ir/node.ts';
import type { Architecture } from '../../rtl/rtl.ts';
import { groupBy, maxOf } from '../../support/collections.ts';
import type { Cell } from '../../technology/cell.ts';
import { isBuffer, isInverter, type Library } from '../../technology/library.ts';
import { lookUp } from '../../technology/table.ts';
import { environmentOf } from '../../timing/environment.ts';
import { layerRates } from '../../timing/wire-rates.ts';
import { columns, type Row } from './tables.ts';

const MODULE_WIDTHS = [8, 16, 32];

export function describeLibrary(library: Library): string {
  const { name, site, lef, gds, leftOut } = library;
  const um = (dbu: number): number => dbu / lef.dbuPerUm;
  const { fanOutOfFourNs } = environmentOf(library);
  const omissions = [...groupBy(leftOut.keys(), (cell) => leftOut.get(cell))];
  const sections = [
    `${name}: sites of ${um(site.width)} × ${um(site.height)} µm; an inverter drives four in ${fanOutOfFourNs.toFixed(3)} ns; ` +
      `${gds ? 'with' : 'without'} the cells' GDSII\n`,
    lef.taps ? `Well taps: ${lef.taps.cell}, within ${um(lef.taps.distance)} µm of every cell\n` : '',
    columns([
      ['layer', 'direction', 'pitch µm', 'width µm', 'Ω/µm', 'fF/µm'],
      ...lef.routingLayers.map((layer) => {
        const { ohmPerDbu, pfPerDbu } = layerRates(layer, lef);
        return [
          layer.name,
          layer.direction,
          um(layer.pitch),
          um(layer.width),
          ohmPerDbu * lef.dbuPerUm,
          1000 * pfPerDbu * lef.dbuPerUm,
        ];
      }),
    ]),
    columns([
      ['cell', 'is', 'area µm²', 'input fF', 'delay ns'],
      ...[...library.cells.values()].map((cell) => cellRow(cell, library)),
    ]),
    omissions.map(([reason, cells]) => `Left out, because ${reason}: ${cells.join(', ')}\n`).join(''),
    columns([
      ['module', 'style', ...MODULE_WIDTHS.flatMap((bits) => [`${bits} bits: µm²`, 'ns'])],
      ...moduleRows(library),
    ]),
  ];
  return sections.filter((section) => section !== '').join('\n');
}

/** The delay is that of the slowest arc, into four of the smallest inverters. */
function cellRow(cell: Cell, library: Library): Row {
  const { typicalSlewNs, outputLoadPf } = environmentOf(library);
  return [
    cell.name,
    roleOf(cell) + (cell.dontUse ? ' (dont_use)' : ''),
    cell.areaUm2,
    1000 * maxOf(cell.inputs, (pin) => pin.capacitancePf),
    maxOf(cell.arcs, (arc) => lookUp(arc.delayNs, typicalSlewNs, outputLoadPf)),
  ];
}

function roleOf(cell: Cell): string {
  const { flipFlop, inputs, outputs } = cell;
  if (flipFlop)
    return [`${flipFlop.edge}-edge flip-flop`, flipFlop.clear && 'clear', flipFlop.preset && 'preset']
      .filter(Boolean)
      .join(', ');
  if (inputs.length === 0) return `constant ${outputs.map((pin) => pin.truthTable).join(', ')}`;
  if (isBuffer(cell) || isInverter(cell)) return isBuffer(cell) ? 'buffer' : 'inverter';
  const tables = outputs.map(({ truthTable }) => truthTable.toString(16).padStart(2 ** inputs.length / 4, '0'));
  return `${inputs.length}-input logic ${tables.join(', ')}`;
}

function moduleRows(library: Library): Row[] {
  const build = new Builder();
  const row = (name: string, style: string, architecture: Architecture, make: (a: Node, b: Node) => Node): Row => [
    name,
    style,
    ...MODULE_WIDTHS.flatMap((bits) => {
      const { cellAreaUm2, delayNs } = ModuleCosts.of(library).operation(
        make(build.input('a', bits), build.input('b', bits)),
        architecture,
      );
      return [cellAreaUm2, delayNs];
    }),
  ];
  const small: Architecture = { adder: 'ripple', multiplier: 'array' };
  const fast: Architecture = { adder: 'prefix', multiplier: 'tree' };
  return [
    ...(['ripple', 'carry-select', 'prefix'] as const).map((adder) =>
      row('add', adder, { ...small, adder }, (a, b) => build.add(a, b)),
    ),
    ...[small, fast].map((style) =>
      row('compare', style.adder, style, (a, b) => build.make({ kind: 'lt', signed: false }, 1, [a, b])),
    ),
    ...[small, fast].map((style) => row('multiply', style.multiplier, style, (a, b) => build.mul(a, b, false))),
    row('divide', small.adder, small, (a, b) => build.div(a, b, false)),
  ];
}
