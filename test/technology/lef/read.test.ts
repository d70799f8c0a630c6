import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { range } from '../../../src/support/collections.ts';
import { Failure } from '../../../src/support/diagnostic.ts';
import { readLef } from '../../../src/technology/lef/read.ts';
import { antennaLimit, macroAreaUm2, rowSite, spacingFor } from '../../../src/technology/lef/rules.ts';
import { hasOsu, hasSuite, osuFolder, suitePath } from '../../judges.ts';

const TECHNOLOGY = `
version 5.7 ; # keywords come in any case
Units Database Microns 2000 ; End Units
MANUFACTURINGGRID 0.005 ;
PROPERTYDEFINITIONS LAYER LEF58_TYPE STRING ; END PROPERTYDEFINITIONS
LAYER poly TYPE MASTERSLICE ; PROPERTY LEF58_TYPE "TYPE POLY ;
  END poly" ; END poly
LAYER low
  TYPE ROUTING ; DIRECTION HORIZONTAL ; PITCH 0.46 0.34;
  ACCURRENTDENSITY PEAK FREQUENCY 1 ; WIDTH 9 ; TABLEENTRIES 4 ;
  WIDTH 0.14 ; AREA 0.083 ;
  SPACING 0.3 ENDOFLINE 0.2 WITHIN 0.1 ;
  SPACINGTABLE PARALLELRUNLENGTH 0 1 WIDTH 0 0.14 0.14 WIDTH 3 0.2 0.28 ;
  RESISTANCE RPERSQ 0.125 ; CAPACITANCE CPERSQDIST 25.7E-6 ;
  ANTENNADIFFSIDEAREARATIO PWL ( ( 0 400 ) ( 0.0125 400 ) (0.0225 2600) ( 22.5 11600 ) ) ;
END low
LAYER cut TYPE CUT ; SPACING 0.17 ; SPACING 0.3 ADJACENTCUTS 3 WITHIN 0.3 ; RESISTANCE 9 ;
  ENCLOSURE BELOW 0.05 0.08 ; ENCLOSURE ABOVE 0.1 0.1 WIDTH 2 ;
END cut
LAYER high TYPE ROUTING ; DIRECTION VERTICAL ; PITCH 0.46 0.34 ; WIDTH 0.2 ; SPACING 0.2 ; END high
VIA double DEFAULT
  LAYER cut ; RECT -0.3 -0.1 -0.1 0.1 ; RECT 0.1 -0.1 0.3 0.1 ;
  LAYER high ; RECT -0.4 -0.2 0.4 0.2 ;
  LAYER low ; RECT 0.4 0.2 -0.4 -0.2 ;
END double
VIA made VIARULE rule ; CUTSIZE 0.2 0.2 ; LAYERS low cut high ; CUTSPACING 0.1 0.1 ; ENCLOSURE 0 0 0 0 ; END made
VIARULE rule GENERATE DEFAULT LAYER low ; ENCLOSURE 0 0 ; END rule
NONDEFAULTRULE wide LAYER low WIDTH 1 ; END low END wide
BEGINEXT "tag" anything END at all ENDEXT
SITE unit CLASS CORE ; SIZE 0.46 BY 2 ; END unit
SITE twice CLASS CORE ; SIZE 0.46 BY 4 ; END twice
END LIBRARY`;

function withMacro(body: string) {
  const cells = { name: 'cells.lef', text: `MACRO cell\nSIZE 4 BY 2 ;\n${body}\nEND cell` };
  return readLef([cells, { name: 'tech.lef', text: TECHNOLOGY }]);
}

/** In microns. */
function obstructions(geometry: string, head = '') {
  const macro = withMacro(`${head} OBS LAYER low ; ${geometry} END`).macros.get('cell')!;
  return macro.obstructions.map(({ rect }) => [rect.x1, rect.y1, rect.x2, rect.y2].map((dbu) => dbu / 2000));
}

describe('a technology', () => {
  const lef = withMacro('');
  const [low, high] = lef.routingLayers;

  test('has its lengths in database units, and each layer the pitch across its tracks', () => {
    expect(lef).toMatchObject({ dbuPerUm: 2000, gridDbu: 10 });
    expect(low).toMatchObject({
      pitch: 680,
      offset: 340,
      width: 280,
      spacing: 280,
      minArea: 332_000,
      areaPfPerUm2: 25.7e-6,
    });
    expect(high).toMatchObject({ direction: 'vertical', pitch: 920 });
    expect(rowSite(lef)?.name).toBe('unit');
  });

  test('applies a spacing table above its headings', () => {
    const spacings = [
      spacingFor(low, 6000, 9000),
      spacingFor(low, 6001, -5),
      spacingFor(low, 6001, 2000),
      spacingFor(low, 6001, 2001),
    ];
    expect(spacings).toEqual([280, 400, 400, 560]);
  });

  test('interpolates an antenna limit', () => {
    const limits = [0, 0.0175, 100].map((diffusionUm2) => Math.round(antennaLimit(low.antenna[0], diffusionUm2)));
    expect(limits).toEqual([400, 1500, 11_600]);
  });

  test('keeps the plain rules of a cut layer, and the vias that are drawn out', () => {
    expect(lef.cutLayers).toMatchObject([
      { below: 'low', above: 'high', spacing: 340, enclosuresBelow: [[100, 160]], enclosuresAbove: [] },
    ]);
    expect(lef.vias).toMatchObject([
      { name: 'double', isDefault: true, resistanceOhm: 4.5, below: { layer: 'low', rect: { x1: -800, y2: 400 } } },
    ]);
  });
});

test.each([
  ['a masked rectangle', 'RECT MASK 2 ( 1 1 ) ( 0 0 ) ;', [[0, 0, 1, 1]]],
  [
    'a U-shaped polygon',
    'POLYGON 0 0 3 0 3 3 2 3 2 1 1 1 1 2 0 2 ;',
    [
      [0, 0, 3, 1],
      [0, 1, 1, 2],
      [2, 1, 3, 3],
    ],
  ],
  [
    'a path',
    'WIDTH 1 ; PATH 1 1 3 1 3 2 ;',
    [
      [0.5, 0.5, 3.5, 1.5],
      [2.5, 0.5, 3.5, 2.5],
    ],
  ],
  [
    'a repeated rectangle',
    'RECT ITERATE 0 0 1 1 DO 2 BY 1 STEP 2 0 ;',
    [
      [0, 0, 1, 1],
      [2, 0, 3, 1],
    ],
  ],
  [
    'a via',
    'VIA 1 1 double ;',
    [
      [0.7, 0.9, 0.9, 1.1],
      [1.1, 0.9, 1.3, 1.1],
      [0.6, 0.8, 1.4, 1.2],
      [0.6, 0.8, 1.4, 1.2],
    ],
  ],
  ['a slanted shape below the metal', 'LAYER poly ; POLYGON 0 0 1 1 1 0 ;', []],
])('%s becomes rectangles', (_, geometry, rects) => {
  expect(obstructions(geometry)).toEqual(rects);
});

test('ORIGIN moves the shapes and the GDSII structure', () => {
  expect(obstructions('RECT -1 -0.5 0 0 ;', 'ORIGIN 1 0.5 ;')).toEqual([[0, 0, 1, 0.5]]);
  for (const foreign of ['FOREIGN other ;', 'FOREIGN other N ;', 'FOREIGN other -1 -0.5 ;']) {
    expect(withMacro(`ORIGIN 1 0.5 ; ${foreign}`).macros.get('cell')!.foreign).toEqual({
      name: 'other',
      x: 2000,
      y: 1000,
    });
  }
});

test('a FOREIGN point of 0 0 puts the structure at the corner, whatever the ORIGIN', () => {
  expect(withMacro('ORIGIN 1 0.5 ; FOREIGN other 0 0 ;').macros.get('cell')!.foreign).toMatchObject({ x: 0, y: 0 });
});

test('a pin that is declared twice has the ports of both', () => {
  const pin = (y: number) => `PIN A PORT LAYER low ; RECT 0 ${y} 1 2 ; END END A`;
  expect(
    withMacro(`${pin(0)} ${pin(1)}`)
      .macros.get('cell')!
      .pins.get('A')!.shapes,
  ).toHaveLength(2);
});

test("a cell file's own layers change neither the technology's rules nor their order", () => {
  const cells = { name: 'cells.lef', text: 'LAYER high TYPE ROUTING ; END high LAYER cut TYPE CUT ; END cut' };
  const technology = { name: 'tech.lef', text: TECHNOLOGY };
  expect(readLef([technology, cells])).toEqual(readLef([technology]));
  expect(readLef([cells, technology])).toEqual(readLef([technology]));
});

test('an obstruction may ask for less than the usual spacing', () => {
  expect(withMacro('OBS LAYER low SPACING 0.1 ; RECT 0 0 1 1 ; END').macros.get('cell')!.unsupported).toBeUndefined();
});

test('a pin has the shapes of all its ports', () => {
  const port = 'PORT LAYER low ; RECT 0 0 1 1 ; END';
  const macro = withMacro(
    `CLASS core TieHigh ; SYMMETRY y ; PIN Z DIRECTION OUTPUT TRISTATE ; ANTENNADIFFAREA 0.4 LAYER low ; ${port} ${port} END Z`,
  ).macros.get('cell')!;
  expect(macro).toMatchObject({ class: 'core', subclass: 'tiehigh', symmetry: { x: false, y: true } });
  expect(macro.pins.get('Z')).toMatchObject({
    use: 'signal',
    direction: 'output',
    diffusionAreaUm2: 0.4,
    shapes: { length: 2 },
  });
});

test.each([
  ['OBS LAYER low ; POLYGON 0 0 1 1 1 0 ; END', '3:17: error: a POLYGON with a slanted edge is not supported'],
  ['OBS LAYER low ; CIRCLE 0 0 1 1 ; END', '3:17: error: this CIRCLE is not geometry that hlsc understands'],
  ['OBS LAYER nine ; END', '3:11: error: no LEF file declares the layer `nine`'],
  ['OBS RECT 0 0 1 1 ; END', '3:5: error: a shape needs a LAYER before it'],
  ['OBS VIA 0 0 none ; END', '3:13: error: no LEF file gives the shapes of the via `none`'],
  ['OBS LAYER low ; RECT 0 0 1 one ; END', '3:28: error: expected a number, not `one`'],
  ['OBS LAYER low ; RECT 0 0 1 0.0001 ; END', '3:28: error: 0.0001 µm is not a whole number of database units'],
  [
    'OBS LAYER low ; RECT ITERATE 0 0 1 1 DO 1e9 BY 9 STEP 1 1 ; END',
    '3:17: error: this passes the limit of 2,000,000 rectangles',
  ],
  ['ORIGIN 0 0', '3:1: error: this `ORIGIN` statement lacks its `;`'],
  ['PIN A END B', '3:11: error: expected `END A`'],
])('`%s` is refused', (body, message) => {
  expect(() => withMacro(body)).toThrow(`cells.lef:${message}`);
});

test("a rule's via is an array of cuts with metal around it, and serves where none is drawn", () => {
  const rule = 'ENCLOSURE 0.1 0 0 0.05 ; ROWCOL 1 2 ; ORIGIN 1 0 ; OFFSET 0 0 0 0.5 ;';
  const text = TECHNOLOGY.replace(/VIA double[^]*END double/, '').replace('ENCLOSURE 0 0 0 0 ;', rule);
  const [{ below, cuts, above }] = readLef([{ name: 'tech.lef', text }]).vias;
  expect(
    [below, ...cuts, above].map(({ rect }) => [rect.x1, rect.y1, rect.x2, rect.y2].map((dbu) => dbu / 2000)),
  ).toEqual([
    [0.65, -0.1, 1.35, 0.1],
    [0.75, -0.1, 0.95, 0.1],
    [1.05, -0.1, 1.25, 0.1],
    [0.75, 0.35, 1.25, 0.65],
  ]);
});

test.each([
  'FOREIGN cell 0 0 FS ;',
  'FOREIGN cell FS ;',
  'OBS LAYER low SPACING 0.5 ; END',
  'PIN A MUSTJOIN B ; END A',
])('a macro with `%s` is marked as unsupported', (body) => {
  expect(withMacro(body).macros.get('cell')!.unsupported).toBeDefined();
});

test('cells without a technology are refused', () => {
  expect(() => readLef([{ name: 'cells.lef', text: '' }])).toThrow('no routing layer is declared in cells.lef');
});

test('a file with any one word missing is read or refused, never a crash', () => {
  const words = TECHNOLOGY.split(' ');
  const errors = range(words.length).flatMap((index) => {
    try {
      readLef([{ name: 'tech.lef', text: words.toSpliced(index, 1).join(' ') }]);
      return [];
    } catch (error) {
      return [error];
    }
  });
  expect(errors.length).toBeGreaterThan(100);
  expect(errors.filter((error) => !(error instanceof Failure))).toEqual([]);
});

const readFiles = (...paths: string[]) => readLef(paths.map((name) => ({ name, text: readFileSync(name, 'latin1') })));

describe.each([
  ['osu050', 3, 288],
  ['osu035', 4, 128],
  ['osu018', 6, 32],
])('%s', (name, metals, areaUm2) => {
  test.runIf(hasOsu(name))('is read', () => {
    const lef = readFiles(join(osuFolder(name), `${name}_stdcells.lef`));
    expect([lef.routingLayers.length, lef.vias.length]).toEqual([metals, metals - 1]);
    expect(macroAreaUm2(lef, lef.macros.get('OAI21X1')!)).toBe(areaUm2);
  });
});

test.runIf(hasSuite('pdk/sg13g2'))('sg13g2 is read', () => {
  const lef = readFiles(suitePath('pdk/sg13g2/sg13g2_stdcell.lef'), suitePath('pdk/sg13g2/sg13g2_tech.lef'));
  expect([lef.routingLayers.length, lef.macros.size]).toEqual([7, 84]);
  expect(rowSite(lef)).toMatchObject({ width: 480, height: 3780 });
});
