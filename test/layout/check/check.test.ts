import { describe, expect, test } from 'vitest';
import { checkLayout } from '../../../src/layout/check/check.ts';
import type { Component, Layout, Wiring } from '../../../src/layout/layout.ts';
import { readLef } from '../../../src/technology/lef/read.ts';
import { shape, toyLayout, toyLef, toyLefText, toyNetlist, via, wire } from '../toy-chip.ts';

const [INPUT, MIDDLE, , LOW] = [0, 1, 2, 3];

function rerouted(net: number, change: Partial<Wiring>): Layout {
  return { ...toyLayout, routes: toyLayout.routes.with(net, { ...toyLayout.routes[net], ...change }) };
}

function added(net: number, { wires = [], vias = [], patches = [] }: Partial<Wiring>): Layout {
  const old = toyLayout.routes[net];
  return rerouted(net, {
    wires: [...old.wires, ...wires],
    vias: [...old.vias, ...vias],
    patches: [...old.patches, ...patches],
  });
}

function withFiller(change: Partial<Component>): Layout {
  return { ...toyLayout, fillers: [{ ...toyLayout.fillers[0], ...change }] };
}

/** The faults without their places. */
function faultsOf(layout: Layout, lef = toyLef) {
  return [...new Set(checkLayout(layout, toyNetlist, lef).map((fault) => fault.replace(/,? at \(.*/, '')))];
}

/** As if nothing outside drove the input. */
function undriven(layout: Layout): Layout {
  return { ...layout, pins: layout.pins.map((pin) => ({ ...pin, direction: 'out' })) };
}

const longInput = added(INPUT, { wires: [wire('m2', 1500, 3000, 10_600, 3000)] });
const [power, ground] = toyLayout.supplies;
const spur = (x: number) => wire('m2', 4500, 12_000, x, 12_000);

test('a clean layout has no faults', () => {
  expect(faultsOf(toyLayout)).toEqual([]);
});

test('a fault says where it is', () => {
  const layout = added(MIDDLE, { wires: [spur(12_500)] });
  expect(checkLayout(layout, toyNetlist, toyLef)).toEqual(['m2 spacing at (12.85, 12) µm']);
});

test.each<[string, Layout]>([
  ['a gap of exactly the spacing', added(MIDDLE, { wires: [spur(12_400)] })],
  [
    'a notch that a patch fills',
    added(MIDDLE, { patches: [shape('m2', 4900, 9000, 5300, 12_000), shape('m2', 4700, 9000, 4900, 12_000)] }),
  ],
  ['a long input on the highest layer', longInput],
  ['a via drawn twice', added(MIDDLE, { vias: [via(4500, 7500)] })],
  ['a tight via in a wide pin', rerouted(INPUT, { vias: [via(1500, 4500, 'tight')] })],
  [
    'a long wire that reaches diffusion',
    added(MIDDLE, { wires: [spur(12_000), wire('m2', 12_000, 12_000, 12_000, 2000)] }),
  ],
])('%s is no fault', (_, layout) => {
  expect(faultsOf(layout)).toEqual([]);
});

test.each<[string, string, Layout]>([
  [
    'a notch within one net',
    'm2 spacing',
    added(MIDDLE, { wires: [spur(5200), wire('m2', 5200, 12_000, 5200, 14_000)] }),
  ],
  ['corners too close', 'm2 spacing', added(MIDDLE, { patches: [shape('m2', 3400, 10_200, 4400, 10_600)] })],
  ['wide metal too close', 'm2 spacing', added(MIDDLE, { patches: [shape('m2', 4500, 11_000, 12_400, 13_000)] })],
  ['wiring too near a cell', 'm1 spacing', added(LOW, { wires: [wire('m1', 10_500, 4500, 8200, 4500)] })],
  ['a thin spur', 'm2 width', added(MIDDLE, { patches: [shape('m2', 4500, 12_000, 6000, 12_300)] })],
  ['a neck between corners', 'm2 width', added(MIDDLE, { patches: [shape('m2', 4600, 16_600, 5600, 17_600)] })],
  ['a bare landing pad', 'm2 area', added(LOW, { vias: [via(10_500, 4500)] })],
  [
    'cuts too close',
    'v1 spacing',
    added(INPUT, { wires: [wire('m2', 1500, 4500, 1500, 5000)], vias: [via(1500, 5000)] }),
  ],
  [
    'a cut at the end of its metal',
    'm1 enclosure of v1',
    added(MIDDLE, { vias: [via(4500, 18_000, 'tight')], wires: [wire('m2', 4500, 16_500, 4500, 18_000)] }),
  ],
  [
    'a wire on an obstruction',
    'm2 wiring on an obstruction',
    added(MIDDLE, { wires: [wire('m2', 4500, 9000, 3000, 9000)] }),
  ],
  ['a point off the grid', 'middle off the manufacturing grid', added(MIDDLE, { wires: [spur(6005)] })],
  [
    'a wire past the edge',
    'middle outside the die',
    added(MIDDLE, { wires: [wire('m2', 4500, 16_500, 4500, 21_900)] }),
  ],
  ['a slanted wire', 'slanted wire on m2', added(MIDDLE, { wires: [wire('m2', 4500, 12_000, 5500, 13_000)] })],
  ['a missing via', 'open in middle', rerouted(MIDDLE, { vias: [via(4500, 7500)] })],
  ['floating metal', 'open in middle', added(MIDDLE, { wires: [wire('m2', 20_000, 5000, 20_000, 9000)] })],
  ['a wire short of its port', 'open in a[0]', rerouted(INPUT, { wires: [wire('m2', 1500, 2000, 1500, 4500)] })],
  ['a tied net that is not wired', 'open in the ground supply', rerouted(LOW, { wires: [], patches: [] })],
  [
    'a rail without its via',
    'open in the ground supply',
    { ...toyLayout, supplies: [power, { ...ground, vias: [ground.vias[0]] }] },
  ],
  [
    'two nets touching',
    'short between a[0] and middle',
    added(MIDDLE, { wires: [wire('m2', 4500, 7500, 4500, 3000), wire('m2', 4500, 3000, 1500, 3000)] }),
  ],
  ['a net on a strap', 'short between middle and the ground supply', added(MIDDLE, { wires: [spur(13_500)] })],
  [
    'a wire on an unused pin',
    'short between the ground supply and unused spare/Y',
    added(LOW, { wires: [wire('m1', 10_500, 4500, 7500, 4500)] }),
  ],
  ['a long wire to a gate', 'm2 antenna ratio of 28 on a[0], above 20', undriven(longInput)],
  ['cells on one site', 'cells second and fill overlap', withFiller({ at: { x: 4000, y: 11_000 } })],
  ['a cell between sites', "cell fill off its row's sites", withFiller({ at: { x: 5500, y: 11_000 } })],
  ['two cells of one name', 'several cells are named first', withFiller({ name: 'first' })],
  [
    'a renamed cell',
    'cell first differs from the netlist',
    { ...toyLayout, cells: toyLayout.cells.with(0, { ...toyLayout.cells[0], name: 'other' }) },
  ],
  ['a port without a pin', 'port y has no pin', { ...toyLayout, pins: toyLayout.pins.slice(0, 1) }],
])('%s is reported, and nothing else', (_, fault, layout) => {
  expect(faultsOf(layout)).toEqual([fault]);
});

test.each<[string, string, Layout]>([
  ['a cell upside down', 'short between the ground supply and the power supply', withFiller({ orientation: 'N' })],
  ['a cell past the edge', 'cell fill outside the die', withFiller({ at: { x: 30_000, y: 11_000 } })],
  ['a logic cell as a filler', 'filler fill has signal pins', withFiller({ cell: 'INV' })],
  ['a missing supply', 'the power supply has no pin', { ...toyLayout, supplies: [ground] }],
])('%s is reported', (_, fault, layout) => {
  expect(faultsOf(layout)).toContain(fault);
});

describe('antenna ratios', () => {
  const withRules = (m1: string, m2: string) =>
    readLef([
      { name: 'toy.lef', text: toyLefText.replace('END m1', `${m1} END m1`).replace('ANTENNAAREARATIO 20 ;', m2) },
    ]);

  // The input has 0.4 by 4.7 µm of m2, 0.5 µm thick, on 0.2 µm² of gate, and a pad of 0.16 µm² on m1.
  test('of side area use the perimeter and the thickness', () => {
    expect(faultsOf(undriven(toyLayout), withRules('', 'ANTENNASIDEAREARATIO 26 ;'))).toEqual([]);
    expect(faultsOf(undriven(toyLayout), withRules('', 'ANTENNASIDEAREARATIO 25 ;'))).toEqual([
      'm2 antenna ratio of 26 on a[0], above 25',
    ]);
  });

  test('add up over the layers when cumulative', () => {
    const rule = 'ANTENNACUMAREARATIO 10 ;';
    expect(faultsOf(undriven(toyLayout), withRules('', rule))).toEqual([]);
    expect(faultsOf(undriven(toyLayout), withRules(rule, rule))).toEqual(['m2 antenna ratio of 11 on a[0], above 10']);
  });

  test('get no help from diffusion that only a higher layer reaches', () => {
    const layout = added(MIDDLE, { wires: [wire('m1', 4500, 16_500, 12_000, 16_500)] });
    expect(faultsOf(layout, withRules('ANTENNAAREARATIO 15 ;', ''))).toEqual([
      'm1 antenna ratio of 16 on middle, above 15',
    ]);
  });
});
