import { groupBy, maxOf } from '../../support/collections.ts';
import type { Point } from '../../support/geometry.ts';
import { shifted } from '../../support/rectangles.ts';
import type { LayerRect, Macro, MacroPin } from './lef.ts';
import { readShapes, type ShapeContext } from './shapes.ts';
import {
  type Block,
  blocksOf,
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

/** Pads and blocks are never placed, so their shapes, which are often slanted, are not read. */
export function readMacro(block: Block, context: ShapeContext): Macro {
  const { dbuPerUm } = context;
  const [kind = 'core', subclass] = lowerWords(block, 'CLASS');
  const size = required(block, 'SIZE');
  const origin = pointAt(statementOf(block, 'ORIGIN'), 0, dbuPerUm);
  const symmetry = lowerWords(block, 'SYMMETRY');
  const shapesOf = (parts: Block[]): LayerRect[] =>
    (kind === 'core' ? parts : [])
      .flatMap((part) => readShapes(part, context))
      .map(({ layer, rect }) => ({ layer, rect: shifted(rect, origin) }));
  const pins = pinsOf(block).map((pin) => readPin(pin, shapesOf(blocksOf(pin, 'PORT'))));
  return {
    name: block.name,
    class: kind,
    subclass,
    width: positiveLengthAt(size, 0, dbuPerUm),
    height: positiveLengthAt(size, 2, dbuPerUm),
    site: statementOf(block, 'SITE')?.words[0]?.text,
    symmetry: { x: symmetry.includes('x'), y: symmetry.includes('y') },
    foreign: foreignOf(block, origin, dbuPerUm),
    pins: new Map(pins.map((pin) => [pin.name, pin])),
    obstructions: shapesOf(blocksOf(block, 'OBS')),
    unsupported: whyUnsupported(block, context),
  };
}

/** A pin that is declared again gains ports. */
function pinsOf(macro: Block): Block[] {
  return [...groupBy(blocksOf(macro, 'PIN'), ({ name }) => name).values()].map((parts) => ({
    ...parts[0],
    statements: parts.flatMap(({ statements }) => statements),
    blocks: parts.flatMap(({ blocks }) => blocks),
  }));
}

function whyUnsupported(block: Block, context: ShapeContext): string | undefined {
  const turn = statementOf(block, 'FOREIGN')?.words.slice(1).at(-1);
  if (turn && !isNumber(turn) && upper(turn) !== 'N') return 'its FOREIGN structure is turned or flipped';
  const parts = [...blocksOf(block, 'OBS'), ...blocksOf(block, 'PIN').flatMap((pin) => blocksOf(pin, 'PORT'))];
  const spaced = parts.flatMap((part) => statementsOf(part, 'LAYER')).find((layer) => widensSpacing(layer, context));
  if (spaced) return `it asks for more than the usual spacing on ${spaced.words[0].text}`;
  const split = blocksOf(block, 'PIN').find((pin) => statementOf(pin, 'MUSTJOIN'));
  return split && `wiring would have to join its pin ${split.name} to another`;
}

function widensSpacing(statement: Statement, { layers, dbuPerUm }: ShapeContext): boolean {
  const at = statement.words.findIndex((word) => upper(word) === 'SPACING');
  const usual = at > 0 ? layers.get(statement.words[0].text)?.spacing : undefined;
  return usual !== undefined && Math.round(numberAt(statement, at + 1) * dbuPerUm) > usual;
}

function readPin(block: Block, shapes: readonly LayerRect[]): MacroPin {
  const oneOf = <T extends string>(keyword: string, choices: readonly T[]): T =>
    choices.find((choice) => choice === lowerWords(block, keyword)[0]) ?? choices[0];
  const area = (keyword: string): number => maxOf(statementsOf(block, keyword), (statement) => numberAt(statement, 0));
  return {
    name: block.name,
    use: oneOf('USE', ['signal', 'clock', 'power', 'ground', 'analog']),
    direction: oneOf('DIRECTION', ['input', 'output', 'inout', 'feedthru']),
    shapes,
    gateAreaUm2: area('ANTENNAGATEAREA'),
    diffusionAreaUm2: area('ANTENNADIFFAREA'),
  };
}

/**
 * FOREIGN's point is the outline's corner in the structure. Without one, the structure is drawn as the shapes are: so
 * Magic writes it, although the specification would have 0 0.
 */
function foreignOf(block: Block, origin: Point, dbuPerUm: number): Macro['foreign'] {
  const statement = statementOf(block, 'FOREIGN');
  const name = statement?.words[0]?.text ?? block.name;
  if (!isNumber(statement?.words[1])) return { name, ...origin };
  const corner = pointAt(statement, 1, dbuPerUm);
  return { name, x: 0 - corner.x, y: 0 - corner.y };
}

function pointAt(statement: Statement | undefined, index: number, dbuPerUm: number): Point {
  if (!statement || statement.words.length <= index) return { x: 0, y: 0 };
  return { x: lengthAt(statement, index, dbuPerUm), y: lengthAt(statement, index + 1, dbuPerUm) };
}

function lowerWords(block: Block, keyword: string): string[] {
  return statementOf(block, keyword)?.words.map((word) => upper(word).toLowerCase()) ?? [];
}
