/**
 * Supply rails along the rows, fed by straps in the side margins on the next layer up: power on the left and ground
 * on the right, or both on both sides where the rows are long.
 */
import { range } from '../../support/collections.ts';
import type { Rect } from '../../support/geometry.ts';
import { boundsOf } from '../../support/rectangles.ts';
import type { Via } from '../../technology/lef/lef.ts';
import { spacingFor } from '../../technology/lef/rules.ts';
import type { PlacedVia, Row, Supply } from '../layout.ts';
import type { Rail } from './rails.ts';
import { snapDown, snapUp, type Stack } from './stack.ts';

/** Rows of more sites than this are fed from both ends. */
const LONG_ROW_SITES = 400;
/** In widths of a rail. */
const STRAP_WIDTH = 2;

/** The width of each side margin, a whole number of sites. It holds the straps, and the pins of ports. */
export function supplyMargin(stack: Stack, rowWidth: number): number {
  const { width, spacing } = strapSize(stack);
  const straps = rowWidth > LONG_ROW_SITES * stack.site.width ? 2 : 1;
  const { minWire, layer } = stack.metals[stack.rails.layer];
  const forPorts = minWire + layer.width + stack.site.width;
  return Math.ceil(Math.max(straps * (width + spacing), forPorts) / stack.site.width) * stack.site.width;
}

/** The least height of the margin below the first row and above the last: what the rails stick out by. */
export function railOverhang({ rails, site }: Stack): number {
  return Math.max(0, -rails.bottom.y1, rails.top.y2 - site.height);
}

/** The band that one of a row's rails covers. */
export function railBand({ site }: Stack, rail: Rail, { origin, orientation }: Row): { y1: number; y2: number } {
  return orientation === 'N'
    ? { y1: origin.y + rail.y1, y2: origin.y + rail.y2 }
    : { y1: origin.y + site.height - rail.y2, y2: origin.y + site.height - rail.y1 };
}

/** One of a row's rails, from one side of the die to the other. */
export function railAcross(stack: Stack, rail: Rail, row: Row, die: Rect): Rect {
  const { y1, y2 } = railBand(stack, rail, row);
  return { x1: die.x1, y1, x2: die.x2, y2 };
}

/** The rail that a tied net belongs on. */
export function railFor({ rails }: Stack, tied: 0 | 1): Rail {
  return (rails.top.use === 'power') === (tied === 1) ? rails.top : rails.bottom;
}

export function railVia({ metals, rails }: Stack): Via {
  return metals[rails.layer].via!;
}

export function supplyRows(stack: Stack, rows: readonly Row[], die: Rect): Supply[] {
  const { width, spacing } = strapSize(stack);
  const bothEnds = rows[0].sites > LONG_ROW_SITES;
  const [left, right] = [die.x1, die.x2 - width];
  const starts = { power: [left, right - width - spacing], ground: [right, left + width + spacing] };
  const [railLayer, strapLayer] = [0, 1].map((up) => stack.metals[stack.rails.layer + up].layer.name);
  return [railFor(stack, 1), railFor(stack, 0)].map((rail) => {
    const straps = starts[rail.use]
      .slice(0, bothEnds ? 2 : 1)
      .map((x1) => ({ x1, y1: die.y1, x2: x1 + width, y2: die.y2 }));
    const bands = rows.map((row) => railAcross(stack, rail, row, die));
    const rails = mergeNear(bands, spacingFor(stack.metals[stack.rails.layer].layer, rail.y2 - rail.y1, Infinity));
    return {
      name: rail.name,
      use: rail.use,
      shapes: [
        ...rails.map((rect) => ({ layer: railLayer, rect })),
        ...straps.map((rect) => ({ layer: strapLayer, rect })),
      ],
      vias: straps.flatMap((strap) => rails.flatMap((band) => viasAcross(stack, strap, band))),
      pin: { layer: strapLayer, rect: straps[0] },
    };
  });
}

function strapSize({ lef, metals, rails }: Stack): { width: number; spacing: number } {
  const { layer, padAcross, padAlong } = metals[rails.layer + 1];
  const railWidth = rails.bottom.y2 - rails.bottom.y1;
  const width = 2 * snapUp(lef, Math.max((STRAP_WIDTH * railWidth) / 2, padAcross, padAlong));
  return { width, spacing: spacingFor(layer, width, Infinity) };
}

/** Rails of neighbouring rows become one where they overlap, or would leave too narrow a slit. */
function mergeNear(bands: readonly Rect[], spacing: number): Rect[] {
  const merged: Rect[] = [];
  for (const band of bands) {
    const last = merged.at(-1);
    if (last && band.y1 - last.y2 < spacing) merged[merged.length - 1] = boundsOf([last, band]);
    else merged.push(band);
  }
  return merged;
}

/** As many vias as fit side by side where a strap crosses a rail. */
function viasAcross(stack: Stack, strap: Rect, rail: Rect): PlacedVia[] {
  const { lef, metals, rails } = stack;
  const { padAlong, padAcross, layer } = metals[rails.layer + 1];
  const pad = 2 * Math.max(padAlong, padAcross);
  const pitch = pad + layer.spacing;
  const count = 1 + Math.floor((strap.x2 - strap.x1 - pad) / pitch);
  const first = snapDown(lef, (strap.x1 + strap.x2 - (count - 1) * pitch) / 2);
  const y = snapDown(lef, (rail.y1 + rail.y2) / 2);
  return range(count).map((i) => ({ via: railVia(stack).name, at: { x: first + i * pitch, y } }));
}
