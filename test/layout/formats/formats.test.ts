import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeDef } from '../../../src/layout/formats/def.ts';
import { writeGds } from '../../../src/layout/formats/gds.ts';
import { writeBlockLef } from '../../../src/layout/formats/lef.ts';
import { drawLayout } from '../../../src/layout/formats/svg.ts';
import type { Layout } from '../../../src/layout/layout.ts';
import { LIMITS } from '../../../src/support/limits.ts';
import { readLef } from '../../../src/technology/lef/read.ts';
import { hasSuite, hasTools, inScratchFolder, runTool, suitePath } from '../../judges.ts';
import { askKlayout } from '../klayout.ts';
import { shape, toyLayout, toyLef, toyLefText, toyNetlist, toyVerilog } from '../toy-chip.ts';

const hasKlayout = hasTools('klayout');

describe('DEF', () => {
  const judged = (layout: Layout) =>
    inScratchFolder(async (folder) => {
      const files = { 'chip.def': writeDef(layout, toyNetlist, toyLef), 'chip.v': toyVerilog, 'toy.lef': toyLefText };
      for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
      const { stdout, stderr } = await runTool(resolve('test/tools/check-layout'), Object.keys(files), folder);
      return stdout + stderr;
    });

  test.runIf(hasTools('klayout', 'yosys'))('is clean to check-layout until a via goes', async () => {
    expect(await judged(toyLayout)).toMatch(/^clean: 4 cells/m);
    const routes = toyLayout.routes.with(0, { ...toyLayout.routes[0], vias: [] });
    expect(await judged({ ...toyLayout, routes })).toMatch(/^open: 1/m);
  });

  test("escapes DEF's own marks in names, but for the brackets of a port's bit", () => {
    const def = writeDef(toyLayout, { ...toyNetlist, nets: toyNetlist.nets.with(1, { name: 'u/t[2];#' }) }, toyLef);
    expect(def).toContain('- u\\/t\\[2\\]\\;\\# ( first Y ) ( second A )');
    expect(def).toContain('- a[0] ( PIN a[0] ) ( first A )');
  });

  test('escapes a name that readers would take for a keyword', () => {
    const nets = toyNetlist.nets.with(1, { name: 'mustjoin' });
    const instances = toyNetlist.instances.with(0, { ...toyNetlist.instances[0], name: 'pin' });
    const cells = toyLayout.cells.with(0, { ...toyLayout.cells[0], name: 'pin' });
    const def = writeDef({ ...toyLayout, cells }, { ...toyNetlist, nets, instances }, toyLef);
    expect(def).toContain('- \\pin INV');
    expect(def).toContain('- \\mustjoin ( \\pin Y ) ( second A )');
  });

  test("makes a tied net part of its supply, and gives the supply the wells' pins", () => {
    const well = 'PIN well USE GROUND ; END well END INV';
    const lef = readLef([{ name: 'toy.lef', text: toyLefText.replace('END INV', well) }]);
    const [, special, regular] = writeDef(toyLayout, toyNetlist, lef).split(/^(?:SPECIAL)?NETS /m);
    expect(special).toContain('- gnd ( PIN gnd ) ( * gnd ) ( * well ) + USE GROUND');
    expect(regular).toMatch(/^4 ;[^]*- gnd \( spare A \) \+ USE GROUND\n {2}\+ ROUTED m1/);
  });

  test('keeps its lines within what Magic reads, with the longest names', () => {
    const nets = toyNetlist.nets.with(2, { name: 'y'.repeat(LIMITS.nameLength) });
    const lines = writeDef(toyLayout, { ...toyNetlist, nets }, toyLef).split('\n');
    expect(Math.max(...lines.map(({ length }) => length))).toBeLessThan(2048);
  });
});

describe('GDSII', () => {
  const gdsLayers = new Map(['m1', 'v1', 'm2'].map((name, level) => [name, { layer: 11 + level, datatype: 4 }]));

  /** For each layer, the area of its metal, and of that which only one of the GDSII and the DEF has. */
  const compareWithDef = (layers: Record<string, number[]>) => `
gds, reference = pya.Layout(), pya.Layout()
gds.read('chip.gds')
options = pya.LoadLayoutOptions()
options.lefdef_config.macro_resolution_mode = 1
options.lefdef_config.dbu = gds.dbu
reference.read('chip.def', options)
def metal(layout, wanted):
    found = pya.Region()
    for index in filter(lambda index: wanted(layout.get_info(index)), layout.layer_indexes()):
        found.insert(layout.cell('chain').begin_shapes_rec(index))
    found.remove_properties()
    return found.merged()
result = {'top': [cell.name for cell in gds.top_cells()], 'dbu': gds.dbu, 'differ': 0, 'areas': []}
for name, numbers in ${JSON.stringify(layers)}.items():
    ours = metal(gds, lambda info: [info.layer, info.datatype] == numbers)
    result['differ'] += (ours ^ metal(reference, lambda info: info.name.split('.')[0] == name)).area()
    result['areas'].append(ours.area())
result['labels'] = sorted(shape.text_string for index in gds.layer_indexes()
                          for shape in gds.cell('chain').shapes(index).each(pya.Shapes.STexts))
print(json.dumps(result))`;

  const toyComparison = (bytes: Uint8Array, layout = toyLayout) =>
    askKlayout(compareWithDef({ m1: [11, 4], v1: [12, 4], m2: [13, 4] }), {
      'chip.gds': bytes,
      'chip.def': writeDef(layout, toyNetlist, toyLef),
      'toy.lef': toyLefText,
    });

  test.runIf(hasKlayout)("without the cells' own has the DEF's metal, and a warning", async () => {
    const [power, ground] = toyLayout.supplies;
    const oddStrap = shape('m2', 20_000, 0, 21_001, 9000);
    const layout = { ...toyLayout, supplies: [power, { ...ground, shapes: [...ground.shapes, oddStrap] }] };
    const { bytes, diagnostics } = writeGds(layout, toyNetlist, { lef: toyLef, gdsLayers });
    expect(diagnostics).toMatchObject([{ severity: 'warning', message: expect.stringContaining('metal only') }]);
    const result = await toyComparison(bytes, layout);
    expect(result).toMatchObject({ top: ['chain'], differ: 0, labels: ['a[0]', 'gnd', 'vdd', 'y'] });
    expect(result.areas[1]).toBe(6 * 200 * 200);
  });

  test.runIf(hasKlayout)('takes cells from a file in other units', async () => {
    const finer = readLef([{ name: 'toy.lef', text: toyLefText.replace('MICRONS 1000', 'MICRONS 400') }]);
    const source = { ...toyLayout, name: 'source', fillers: [], pins: [], routes: [], supplies: [] };
    const gds = writeGds(source, toyNetlist, { lef: finer, gdsLayers }).bytes;
    const { bytes, diagnostics } = writeGds(toyLayout, toyNetlist, { lef: toyLef, gds, gdsLayers });
    expect(diagnostics.map(({ message }) => message)).toEqual([
      "the cells' GDSII lacks FILL, so only their metal is drawn",
    ]);
    expect(await toyComparison(bytes)).toMatchObject({ top: ['chain'], differ: 0, dbu: expect.closeTo(0.0005, 9) });
  });

  test.runIf(hasKlayout && hasSuite('pdk/sg13g2'))(
    "puts a real cell's metal where its LEF does, in each orientation",
    async () => {
      const [tech, cells] = ['tech', 'stdcell'].map((part) =>
        readFileSync(suitePath(`pdk/sg13g2/sg13g2_${part}.lef`), 'latin1'),
      );
      const lef = readLef([{ name: 'sg13g2.lef', text: tech + cells }]);
      const placed = (['N', 'FN', 'FS', 'S'] as const).map((orientation, index) => ({
        name: orientation,
        cell: 'sg13g2_a21o_1',
        at: { x: 9600 * index, y: 0 },
        orientation,
      }));
      const layout = { ...toyLayout, rows: [], cells: placed, fillers: [], pins: [], routes: [], supplies: [] };
      const netlist = { name: 'chain', ports: [], nets: [], instances: [] };
      const gds = readFileSync(suitePath('pdk/sg13g2/sg13g2_stdcell.gds'));
      const files = {
        'chip.gds': writeGds(layout, netlist, { lef, gds, gdsLayers: new Map() }).bytes,
        'chip.def': writeDef(layout, netlist, lef),
        'a.lef': tech,
        'b.lef': cells,
      };
      expect(await askKlayout(compareWithDef({ Metal1: [8, 0] }), files)).toMatchObject({ top: ['chain'], differ: 0 });
    },
  );

  test.runIf(hasKlayout)("labels its pins with the text type of the cells' labels", async () => {
    const labelled = new Map([...gdsLayers].map(([name, { layer }]) => [name, { layer, datatype: 25 }]));
    const gds = writeGds({ ...toyLayout, name: 'source' }, toyNetlist, { lef: toyLef, gdsLayers: labelled }).bytes;
    const inverter = { ...toyLef.macros.get('INV')!, foreign: { name: 'source', x: 0, y: 0 } };
    const lef = { ...toyLef, macros: new Map([...toyLef.macros, ['INV', inverter]]) };
    const script = `
gds = pya.Layout()
gds.read('chip.gds')
print(json.dumps({shape.text_string: str(gds.get_info(index)) for index in gds.layer_indexes()
                  for shape in gds.cell('chain').shapes(index).each(pya.Shapes.STexts)}))`;
    const { bytes } = writeGds(toyLayout, toyNetlist, { lef, gds, gdsLayers });
    expect(await askKlayout(script, { 'chip.gds': bytes })).toMatchObject({ y: '13/25', vdd: '11/25' });
  });

  test('warns of layers that the map lacks', () => {
    const gds = writeGds({ ...toyLayout, name: 'source' }, toyNetlist, { lef: toyLef, gdsLayers }).bytes;
    const { diagnostics } = writeGds(toyLayout, toyNetlist, { lef: toyLef, gds, gdsLayers: new Map() });
    expect(diagnostics[0].message).toContain('hlsc chose them: m1 14/0, v1 15/0, m2 16/0');
  });

  test('refuses a file that is cut short or of another kind', () => {
    const whole = writeGds({ ...toyLayout, name: 'source' }, toyNetlist, { lef: toyLef, gdsLayers }).bytes;
    const withCells = (gds: Uint8Array) => () => writeGds(toyLayout, toyNetlist, { lef: toyLef, gds, gdsLayers });
    expect(withCells(whole.subarray(0, 501))).toThrow('breaks off');
    expect(withCells(Buffer.from(toyLefText))).toThrow('is not GDSII');
  });
});

test("the block's LEF has its size and pins, and obstructions that keep clear of those", () => {
  // As a core cell, so that the reader keeps its shapes.
  const text = writeBlockLef(toyLayout, toyNetlist, toyLef).replace('CLASS BLOCK', 'CLASS CORE');
  const block = readLef([{ name: 'all.lef', text: toyLefText + text }]).macros.get('chain')!;
  expect([block.width, block.height, ...block.pins.keys()]).toEqual([30_000, 22_000, 'a[0]', 'y', 'vdd', 'gnd']);
  expect(block.pins.get('y')).toMatchObject({ direction: 'output', shapes: [toyLayout.pins[1].shape] });
  expect(block.pins.get('a[0]')!.gateAreaUm2).toBe(0.2);
  const isBlocked = (x: number, y: number) =>
    block.obstructions.some(
      ({ layer, rect }) => layer === 'm2' && rect.x1 < x && x < rect.x2 && rect.y1 < y && y < rect.y2,
    );
  expect([isBlocked(1500, 500), isBlocked(2050, 500), isBlocked(2150, 500)]).toEqual([false, false, true]);
});

test("the block's LEF gives each strap of a supply a port of its own", () => {
  const pin = /PIN gnd[^]*END gnd/.exec(writeBlockLef(toyLayout, toyNetlist, toyLef))![0];
  expect(pin.match(/\b(PORT|RECT)/g)).toEqual(['PORT', 'RECT', 'PORT', 'RECT']);
});

test("the SVG names pins, modules and layers, and keeps users' text as text", () => {
  const svg = drawLayout({ ...toyLayout, name: '<script>&' }, toyNetlist, toyLef);
  for (const label of ['a[0]', 'vdd', 'front', 'back', 'm2', '5 µm', '30 × 22 µm, 3 cells']) {
    expect(svg).toContain(`>${label}</text>`);
  }
  expect(svg).not.toContain('<script>');
});
