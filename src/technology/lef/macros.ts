import { maxOf } from '../../support/collections.ts';
import type { Point } from '../../support/geometry.ts';
import { shifted } from '../../support/rectangles.ts';
import type { LayerRect, Macro, MacroPin } from './lef.ts';
import { readShapes, type ShapeContext } from './shapes.ts';
import {
  type Block,
  blocksOf,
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
  const pins = blocksOf(block, 'PIN').map((pin) => readPin(pin, shapesOf(blocksOf(pin, 'PORT'))));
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
    unsupported: whyUnsupported(block),
  };
}

function whyUnsupported(block: Block): string | undefined {
  const turn = statementOf(block, 'FOREIGN')?.words[3];
  if (turn && upper(turn) !== 'N') return 'its FOREIGN structure is turned or flipped';
  const split = blocksOf(block, 'PIN').find((pin) => statementOf(pin, 'MUSTJOIN'));
  return split && `wiring would have to join its pin ${split.name} to another`;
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

/** FOREIGN's point is the outline's corner in the structure. Without one, the structure is drawn as the shapes are. */
function foreignOf(block: Block, origin: Point, dbuPerUm: number): Macro['foreign'] {
  const statement = statementOf(block, 'FOREIGN');
  const name = statement?.words[0]?.text ?? block.name;
  const corner = pointAt(statement, 1, dbuPerUm);
  return corner.x === 0 && corner.y === 0 ? { name, ...origin } : { name, x: 0 - corner.x, y: 0 - corner.y };
}

function pointAt(statement: Statement | undefined, index: number, dbuPerUm: number): Point {
  if (!statement || statement.words.length <= index) return { x: 0, y: 0 };
  return { x: lengthAt(statement, index, dbuPerUm), y: lengthAt(statement, index + 1, dbuPerUm) };
}

function lowerWords(block: Block, keyword: string): string[] {
  return statementOf(block, keyword)?.words.map((word) => upper(word).toLowerCase()) ?? [];
}
