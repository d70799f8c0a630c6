import { CELLS, decimal, NOTICE, ROW_HEIGHT_UM, SITE_WIDTH_UM, type GenericCell } from './cells.ts';

const METALS = [
  { direction: 'HORIZONTAL', pitch: 2, width: 0.6, pad: 0.8, ohmPerSquare: 0.08, areaAf: 30, edgeAf: 35 },
  { direction: 'VERTICAL', pitch: 1.6, width: 0.6, pad: 0.8, ohmPerSquare: 0.08, areaAf: 15, edgeAf: 35 },
  { direction: 'HORIZONTAL', pitch: 2, width: 0.6, pad: 0.8, ohmPerSquare: 0.08, areaAf: 10, edgeAf: 30 },
  { direction: 'VERTICAL', pitch: 3.2, width: 1.2, pad: 1.2, ohmPerSquare: 0.04, areaAf: 7, edgeAf: 25 },
];
const CUT_UM = 0.4;
const RAIL_UM = 1.2;

export function genericLef(): string {
  const lines = [
    `# ${NOTICE}`,
    'VERSION 5.7 ;',
    'BUSBITCHARS "[]" ;',
    'DIVIDERCHAR "/" ;',
    ...['UNITS', '  DATABASE MICRONS 1000 ;', 'END UNITS'],
    'MANUFACTURINGGRID 0.1 ;',
    ...METALS.flatMap((_, level) => [...(level > 0 ? cutLayer(level) : []), ...metalLayer(level)]),
    ...METALS.flatMap((_, level) => (level > 0 ? via(level) : [])),
    ...block('SITE', 'core', ['CLASS CORE ;', 'SYMMETRY Y ;', `SIZE ${SITE_WIDTH_UM} BY ${ROW_HEIGHT_UM} ;`]),
    ...CELLS.flatMap(macro),
    'END LIBRARY',
  ];
  return `${lines.join('\n')}\n`;
}

function metalLayer(level: number): string[] {
  const { direction, pitch, width, ohmPerSquare, areaAf, edgeAf } = METALS[level];
  return block('LAYER', `metal${level + 1}`, [
    'TYPE ROUTING ;',
    `DIRECTION ${direction} ;`,
    `PITCH ${pitch} ;`,
    `OFFSET ${pitch / 2} ;`,
    `WIDTH ${width} ;`,
    `SPACING ${width} ;`,
    `RESISTANCE RPERSQ ${ohmPerSquare} ;`,
    `CAPACITANCE CPERSQDIST ${decimal(areaAf * 1e-6)} ;`,
    `EDGECAPACITANCE ${decimal(edgeAf * 1e-6)} ;`,
  ]);
}

function cutLayer(level: number): string[] {
  return block('LAYER', `via${level}`, ['TYPE CUT ;', 'SPACING 0.6 ;']);
}

function via(level: number): string[] {
  const square = (layer: string, side: number) => shapes(layer, [[-side / 2, -side / 2, side / 2, side / 2]]);
  const body = [
    'RESISTANCE 2 ;',
    ...square(`metal${level}`, METALS[level - 1].pad),
    ...square(`via${level}`, CUT_UM),
    ...square(`metal${level + 1}`, METALS[level].pad),
  ];
  return [`VIA VIA${level}${level + 1} DEFAULT`, ...indented(body), `END VIA${level}${level + 1}`];
}

/**
 * Each signal pin is a bar of metal 1 under a metal-2 track, as wide as a via's pad, and spread evenly over the cell.
 * The other tracks hold obstructions, which stand for the cell's own wiring.
 */
function macro(cell: GenericCell): string[] {
  const width = cell.sites * SITE_WIDTH_UM;
  const bar = (column: number, reach: number) => {
    const [x, half] = [(column + 0.5) * SITE_WIDTH_UM, METALS[0].pad / 2];
    return [x - half, ROW_HEIGHT_UM / 2 - reach - half, x + half, ROW_HEIGHT_UM / 2 + reach + half];
  };
  const rail = (y: number) => [0, y - RAIL_UM / 2, width, y + RAIL_UM / 2];
  const pin = (name: string, statements: string[], rect: number[]) =>
    block('PIN', name, [...statements, 'PORT', ...indented(shapes('metal1', [rect])), 'END']);

  const signals = [
    ...Object.keys(cell.inputs).map((name) => ({ name, direction: 'INPUT', reach: 3 })),
    ...cell.outputs.map(({ name }) => ({ name, direction: 'OUTPUT', reach: 7 })),
  ];
  const columns = signals.map((_, index) => Math.floor(((index + 0.5) * cell.sites) / signals.length));
  const inner = [...Array(signals.length > 0 ? cell.sites : 0).keys()].filter((column) => !columns.includes(column));
  const obstructions = inner.map((column) => bar(column, 7));
  return block('MACRO', cell.name, [
    signals.length > 0 ? 'CLASS CORE ;' : 'CLASS CORE SPACER ;',
    'ORIGIN 0 0 ;',
    `SIZE ${decimal(width)} BY ${ROW_HEIGHT_UM} ;`,
    'SYMMETRY X Y ;',
    'SITE core ;',
    ...signals.flatMap(({ name, direction, reach }, index) =>
      pin(name, [`DIRECTION ${direction} ;`], bar(columns[index], reach)),
    ),
    ...pin('VDD', ['DIRECTION INOUT ;', 'USE POWER ;', 'SHAPE ABUTMENT ;'], rail(ROW_HEIGHT_UM)),
    ...pin('VSS', ['DIRECTION INOUT ;', 'USE GROUND ;', 'SHAPE ABUTMENT ;'], rail(0)),
    ...(obstructions.length > 0 ? ['OBS', ...indented(shapes('metal1', obstructions)), 'END'] : []),
  ]);
}

function shapes(layer: string, rects: number[][]): string[] {
  return [`LAYER ${layer} ;`, ...rects.map((rect) => `  RECT ${rect.map(decimal).join(' ')} ;`)];
}

function block(keyword: string, name: string, body: string[]): string[] {
  return [`${keyword} ${name}`, ...indented(body), `END ${name}`];
}

function indented(lines: string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
