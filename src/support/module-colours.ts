/**
 * A module has one colour in every view and picture, of middling lightness so that it suits both themes. Units of a
 * class share a range of hues, a unit's multiplexers are its own hue made pale, registers are green and the controller
 * is purple.
 */
import { entryOf } from './collections.ts';

/** A part of a design that cells are counted to. */
export interface ModuleRole {
  readonly name: string;
  /** `operands` are the multiplexers and logic in front of a unit. */
  readonly kind: 'unit' | 'operands' | 'register' | 'controller' | 'clock' | 'other';
  /** The unit that it is or that it feeds. */
  readonly unit?: string;
}

export const NEUTRAL = 'oklch(0.66 0.02 260)';
export const REGISTER = 'oklch(0.68 0.12 155)';
export const CONTROL = 'oklch(0.62 0.16 315)';

const CLASS_HUES: readonly (readonly [name: string, hues: readonly number[]])[] = [
  ['alu', [255, 220, 280]],
  ['mul', [58, 28, 88]],
  ['div', [0, 340]],
  ['shift', [195, 112]],
];
const UNIT_LIGHTNESSES = [0.67, 0.55, 0.78];
const GOLDEN = 0.618034;

/** A colour depends on the modules before it in the list, and on none after. */
export function moduleColours(modules: readonly ModuleRole[]): (name: string | undefined) => string {
  const classes = new Map(CLASS_HUES);
  const counts = new Map<ModuleRole['kind'], number>();

  const unitColour = (unit: string, pale: boolean): string => {
    const [, name, number] = /^(.*?)_?(\d*)$/s.exec(unit)!;
    const hues = entryOf(classes, name, () => CLASS_HUES[(classes.size + 2) % CLASS_HUES.length][1]);
    const hue = hues[Number(number) % hues.length];
    const lightness = UNIT_LIGHTNESSES[Math.floor(Number(number) / hues.length) % UNIT_LIGHTNESSES.length];
    return pale ? `oklch(0.8 0.065 ${hue})` : `oklch(${lightness} 0.15 ${hue})`;
  };
  const colourOf = ({ kind, unit }: ModuleRole): string => {
    const count = counts.get(kind) ?? 0;
    counts.set(kind, count + 1);
    const spread = (count * GOLDEN) % 1;
    if (unit !== undefined) return unitColour(unit, kind === 'operands');
    if (kind === 'register') return `oklch(${0.56 + 0.22 * spread} 0.12 ${135 + 13 * (count % 4)})`;
    if (kind === 'other') return `oklch(0.68 0.09 ${(235 + 360 * spread) % 360})`;
    return kind === 'controller' ? CONTROL : NEUTRAL;
  };

  const colours = new Map<string | undefined, string>(modules.map((module) => [module.name, colourOf(module)]));
  return (name) => colours.get(name) ?? NEUTRAL;
}
