import { groupBy, maxOf, sumBy } from '../../support/collections.ts';
import { fail } from '../../support/diagnostic.ts';
import { exceeded, LIMITS } from '../../support/limits.ts';
import type { SourceFile } from '../../support/source.ts';
import { readCutLayer, readRoutingLayer } from './layers.ts';
import type { CutLayer, LayerRect, Lef, RoutingLayer, Site, Via } from './lef.ts';
import { readMacro } from './macros.ts';
import { generatedVia, type LayerSizes, readShapes, type ShapeContext } from './shapes.ts';
import {
  type Block,
  blocksOf,
  figureOf,
  numberAt,
  parseLef,
  positiveLengthAt,
  required,
  statementOf,
  statementsOf,
  upper,
} from './syntax.ts';
import { unappliedRules } from './unapplied.ts';

/** Where no file states its units. LEF's own default of 100 is too coarse for the files that leave them out. */
const DEFAULT_DBU_PER_UM = 1000;

/**
 * Reads a library's technology and cell LEF files, given in any order. Lengths are in the finest of their database
 * units. A layer, via or site has its first definition, as in OpenDB, with the technology file counted first: a cell
 * file may repeat a layer without its rules. A macro has its last, so that a further file can replace it.
 */
export function readLef(files: readonly SourceFile[]): Lef {
  const libraries = files.map(parseLef);
  const layerRules = (file: Block): number => sumBy(blocksOf(file, 'LAYER'), ({ statements }) => statements.length);
  const technologyFirst = libraries.toSorted((a, b) => layerRules(b) - layerRules(a));
  const named = (keyword: string): Block[] => definitions(technologyFirst, keyword).map(([first]) => first);
  for (const keyword of ['LAYER', 'SITE']) {
    const extra = named(keyword).at(LIMITS.layers);
    if (extra) exceeded('layers', `${keyword.toLowerCase()}s`, extra.span);
  }
  const dbuPerUm = databaseUnits(libraries);
  const grid = libraries.flatMap((file) => statementsOf(file, 'MANUFACTURINGGRID')).at(-1);
  const { routingLayers, cutLayers } = readLayers(named('LAYER'), dbuPerUm);
  if (routingLayers.length === 0) {
    fail('input', `no routing layer is declared in ${files.map((file) => file.name).join(', ')}`, {
      help: "give the library's technology LEF too, with another --lef",
    });
  }

  const layers = new Map<string, LayerSizes | undefined>(named('LAYER').map(({ name }) => [name, undefined]));
  for (const layer of routingLayers) layers.set(layer.name, layer);
  for (const layer of cutLayers) layers.set(layer.name, { width: 0, spacing: layer.spacing });
  const context: ShapeContext = { dbuPerUm, layers, viaShapes: new Map(), rectangles: 0 };
  const vias = readVias(named('VIA'), cutLayers, context);

  return {
    dbuPerUm,
    gridDbu: grid ? Math.max(1, Math.round(numberAt(grid, 0) * dbuPerUm)) : 1,
    routingLayers,
    cutLayers,
    vias,
    unappliedRules: unappliedRules(named('LAYER'), libraries),
    sites: named('SITE').map((site) => readSite(site, dbuPerUm)),
    macros: new Map(definitions(libraries, 'MACRO').map((all) => [all[0].name, readMacro(all.at(-1)!, context)])),
  };
}

/** The blocks of one kind, grouped by name. */
function definitions(files: readonly Block[], keyword: string): Block[][] {
  const blocks = files.flatMap((file) => blocksOf(file, keyword));
  return [...groupBy(blocks, ({ name }) => name).values()];
}

function databaseUnits(libraries: readonly Block[]): number {
  const statements = libraries.flatMap((file) => blocksOf(file, 'UNITS')).flatMap((u) => statementsOf(u, 'DATABASE'));
  return maxOf(statements, (statement) => positiveLengthAt(statement, 1, 1)) || DEFAULT_DBU_PER_UM;
}

function readLayers(blocks: Block[], dbuPerUm: number): { routingLayers: RoutingLayer[]; cutLayers: CutLayer[] } {
  const typeOf = (block: Block): string => upper(required(block, 'TYPE').words[0]);
  const isRouting = (block: Block): boolean => typeOf(block) === 'ROUTING';
  return {
    routingLayers: blocks.filter(isRouting).map((block) => readRoutingLayer(block, dbuPerUm)),
    cutLayers: blocks.flatMap((block, index) => {
      if (typeOf(block) !== 'CUT') return [];
      const below = blocks.slice(0, index).findLast(isRouting);
      return [readCutLayer(block, dbuPerUm, below?.name, blocks.slice(index).find(isRouting)?.name)];
    }),
  };
}

/** The vias that wiring may use. The shapes of all go into the context, for the macros that place them. */
function readVias(blocks: readonly Block[], cutLayers: readonly CutLayer[], context: ShapeContext): Via[] {
  const { viaShapes } = context;
  const isDrawn = (via: Block): boolean => !statementOf(via, 'VIARULE');
  // A pattern leaves cuts out of an array, which only the vias of supplies have.
  const vias = blocks.filter((via) => !statementOf(via, 'PATTERN'));
  for (const via of vias) viaShapes.set(via.name, (isDrawn(via) ? readShapes : generatedVia)(via, context));
  const plain = (some: Block[]): Via[] =>
    some.flatMap((via) => plainVia(via, viaShapes.get(via.name)!, cutLayers) ?? []);
  const drawn = plain(vias.filter(isDrawn));
  const joined = new Set(drawn.map(({ below }) => below.layer));
  const generated = plain(vias.filter((via) => !isDrawn(via))).filter(({ below }) => !joined.has(below.layer));
  return [...drawn, ...generated];
}

/** A via that is cuts on one layer between one rectangle below and one above. Wiring uses no other. */
function plainVia(block: Block, shapes: readonly LayerRect[], cutLayers: readonly CutLayer[]): Via | undefined {
  const on = (layer: string | undefined): LayerRect[] => shapes.filter((shape) => shape.layer === layer);
  const layer = cutLayers.find(({ name }) => on(name).length > 0);
  if (!layer) return undefined;
  const [below, cuts, above] = [on(layer.below), on(layer.name), on(layer.above)];
  if (below.length !== 1 || above.length !== 1 || shapes.length !== cuts.length + 2) return undefined;
  return {
    name: block.name,
    isDefault: block.flags.includes('DEFAULT'),
    below: below[0],
    cuts,
    above: above[0],
    resistanceOhm: figureOf(block, 'RESISTANCE') ?? (layer.ohmPerCut && layer.ohmPerCut / cuts.length),
  };
}

function readSite(block: Block, dbuPerUm: number): Site {
  const size = required(block, 'SIZE');
  return {
    name: block.name,
    class: upper(statementOf(block, 'CLASS')?.words[0]) === 'PAD' ? 'pad' : 'core',
    width: positiveLengthAt(size, 0, dbuPerUm),
    height: positiveLengthAt(size, 2, dbuPerUm),
  };
}
