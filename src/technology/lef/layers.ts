/** The rules of routing and cut layers. Rules that hlsc does not apply, such as density, are passed over. */
import { maxOf, range } from '../../support/collections.ts';
import { fail } from '../../support/diagnostic.ts';
import type { AntennaRule, CutLayer, Enclosure, RoutingLayer, WideSpacing } from './lef.ts';
import {
  type Block,
  figureOf,
  isNumber,
  lengthAt,
  numberAt,
  positiveLengthAt,
  required,
  type Statement,
  statementOf,
  statementsOf,
  upper,
} from './syntax.ts';

export function readRoutingLayer(written: Block, dbuPerUm: number): RoutingLayer {
  const block = withoutCurrentTables(written);
  const direction = directionOf(block);
  // Of two figures, the first is along x, and so belongs to vertical tracks.
  const axis = direction === 'vertical' ? 0 : -1;
  const pitch = positiveLengthAt(required(block, 'PITCH'), axis, dbuPerUm);
  const width = positiveLengthAt(required(block, 'WIDTH'), 0, dbuPerUm);
  const offset = statementOf(block, 'OFFSET');
  const minWidth = statementOf(block, 'MINWIDTH');
  const spacings = spacingRules(block, dbuPerUm);
  const general = spacings.filter((rule) => rule.width <= width && rule.runLength === 0);
  if (general.length === 0) fail('input', `layer \`${block.name}\` has no SPACING`, { span: block.span });
  const spacing = maxOf(general, (rule) => rule.spacing);
  return {
    name: block.name,
    direction,
    pitch,
    offset: offset ? lengthAt(offset, axis, dbuPerUm) : Math.floor(pitch / 2),
    width,
    minWidth: minWidth ? positiveLengthAt(minWidth, 0, dbuPerUm) : width,
    spacing,
    wideSpacings: spacings.filter((rule) => rule.spacing > spacing),
    minArea: Math.round((figureOf(block, 'AREA') ?? 0) * dbuPerUm ** 2),
    thicknessUm: figureOf(block, 'THICKNESS'),
    ohmPerSquare: figureOf(block, 'RESISTANCE'),
    areaPfPerUm2: figureOf(block, 'CAPACITANCE'),
    edgePfPerUm: figureOf(block, 'EDGECAPACITANCE'),
    antenna: antennaRules(block),
  };
}

export function readCutLayer(block: Block, dbuPerUm: number, below?: string, above?: string): CutLayer {
  const plain = (statement: Statement): boolean =>
    statement.words.slice(1).every((word) => upper(word) === 'CENTERTOCENTER');
  const spacings = statementsOf(block, 'SPACING').filter(plain);
  return {
    name: block.name,
    below,
    above,
    spacing: maxOf(spacings, (statement) => lengthAt(statement, 0, dbuPerUm)),
    enclosuresBelow: enclosures(block, 'BELOW', dbuPerUm),
    enclosuresAbove: enclosures(block, 'ABOVE', dbuPerUm),
    ohmPerCut: figureOf(block, 'RESISTANCE'),
    antenna: antennaRules(block),
  };
}

/** A table of current densities has a `WIDTH` line of its own, just before its entries. */
function withoutCurrentTables(block: Block): Block {
  const statements = block.statements.filter((_, index) => block.statements[index + 1]?.keyword !== 'TABLEENTRIES');
  return { ...block, statements };
}

function directionOf(block: Block): RoutingLayer['direction'] {
  const statement = required(block, 'DIRECTION');
  const direction = upper(statement.words[0]);
  if (direction === 'HORIZONTAL') return 'horizontal';
  if (direction === 'VERTICAL') return 'vertical';
  return fail('input', 'only horizontal and vertical routing layers are supported', { span: statement.span });
}

function spacingRules(block: Block, dbuPerUm: number): WideSpacing[] {
  const listed = statementsOf(block, 'SPACING').flatMap((statement) => {
    const spacing = lengthAt(statement, 0, dbuPerUm);
    if (statement.words.length === 1) return [{ width: 0, runLength: 0, spacing }];
    if (upper(statement.words[1]) !== 'RANGE') return [];
    return [{ width: lengthAt(statement, 2, dbuPerUm), runLength: 0, spacing }];
  });
  return [...listed, ...statementsOf(block, 'SPACINGTABLE').flatMap((table) => spacingTable(table, dbuPerUm))];
}

/** A table's rows and columns hold above their headings, but for the first of each, which always holds. */
function spacingTable(table: Statement, dbuPerUm: number): WideSpacing[] {
  const length = (index: number): number => lengthAt(table, index, dbuPerUm);
  const above = (index: number): number => Math.floor(numberAt(table, index) * dbuPerUm + 1e-6) + 1;
  const rows = range(table.words.length).filter((index) => upper(table.words[index]) === 'WIDTH');
  const kind = upper(table.words[0]);
  return rows.flatMap((start, row) => {
    const width = row === 0 ? 0 : above(start + 1);
    if (kind === 'PARALLELRUNLENGTH') {
      return range(rows[0] - 1).map((column) => ({
        width,
        runLength: column === 0 ? 0 : above(1 + column),
        spacing: length(start + 2 + column),
      }));
    }
    if (kind !== 'TWOWIDTHS') return [];
    // The diagonal takes both shapes to be as wide as the wider, which is on the safe side.
    const hasRun = upper(table.words[start + 2]) === 'PRL';
    const runLength = hasRun && row > 0 ? Math.max(0, above(start + 3)) : 0;
    return [{ width, runLength, spacing: length(start + (hasRun ? 4 : 2) + row) }];
  });
}

/** Those for wide metal only are left out. */
function enclosures(block: Block, side: 'ABOVE' | 'BELOW', dbuPerUm: number): Enclosure[] {
  return statementsOf(block, 'ENCLOSURE').flatMap((statement): Enclosure[] => {
    const first = isNumber(statement.words[0]) ? 0 : 1;
    const applies = (first === 0 || upper(statement.words[0]) === side) && statement.words.length <= first + 2;
    return applies ? [[lengthAt(statement, first, dbuPerUm), lengthAt(statement, first + 1, dbuPerUm)]] : [];
  });
}

/** Of several gate oxides, the first one's rules are taken: it is the one of core cells. */
function antennaRules(block: Block): AntennaRule[] {
  return (['area', 'side'] as const).flatMap((measure) =>
    [false, true].flatMap((cumulative) => {
      const area = measure === 'side' ? 'SIDEAREA' : 'AREA';
      const prefix = cumulative ? 'ANTENNACUM' : 'ANTENNA';
      const ratio = figureOf(block, `${prefix}${area}RATIO`) ?? Infinity;
      const withDiffusion = statementOf(block, `${prefix}DIFF${area}RATIO`);
      if (ratio === Infinity && !withDiffusion) return [];
      const scale = statementOf(block, `ANTENNA${area}FACTOR`);
      const diffusionFactor = scale ? numberAt(scale, 0) : 1;
      const factor = upper(scale?.words[1]) === 'DIFFUSEONLY' ? 1 : diffusionFactor;
      const diffusionRatios = withDiffusion ? piecewiseRatios(withDiffusion) : [];
      return [{ measure, cumulative, ratio, diffusionRatios, factor, diffusionFactor }];
    }),
  );
}

function piecewiseRatios(statement: Statement): AntennaRule['diffusionRatios'] {
  if (upper(statement.words[0]) !== 'PWL') return [{ diffusionUm2: 0, ratio: numberAt(statement, 0) }];
  return range(statement.words.length >> 1).map((point) => ({
    diffusionUm2: numberAt(statement, 1 + 2 * point),
    ratio: numberAt(statement, 2 + 2 * point),
  }));
}
