/**
 * Where vias can stand on a cell's pin. A pad may stick out of the pin where that makes no notch, and keeps clear of
 * the cell's other metal and of any neighbour.
 */
import type { Point, Rect } from '../../../support/geometry.ts';
import { areaOf, boundsOf, contains, grown, shifted } from '../../../support/rectangles.ts';
import type { LayerRect } from '../../../technology/lef/lef.ts';
import { apart, covered, mergesCleanly } from '../clearance.ts';
import type { Post } from './landing.ts';
import { snapDown, snapUp, spacingOn, type Metal, type Stack } from '../stack.ts';

/** A cell as it is turned, with its lower left corner at the origin. */
export interface CellShapes {
  readonly outline: Rect;
  readonly byLayer: ReadonlyMap<string, readonly { readonly rect: Rect; readonly pin?: string }[]>;
}

/** One pin's metal on one layer. */
export interface PinMetal {
  readonly cell: CellShapes;
  readonly pin: string;
  readonly z: number;
  readonly rects: readonly Rect[];
}

/** The points of the pin within `range` of a node that suit a pad: the nearest, and if `thorough` some others too. */
export function sitesNear(
  { lef }: Stack,
  { rects }: PinMetal,
  pad: Rect,
  node: Point,
  range: Point,
  thorough: boolean,
): Point[] {
  const choices = (wanted: number, reach: number, low: number, high: number): number[] => {
    if (low > high) return [wanted, snapDown(lef, low), snapUp(lef, high), snapDown(lef, (low + high) / 2)];
    const shares = thorough ? [0, -0.5, 0.5, -1, 1] : [0];
    const within = (share: number): number =>
      snapDown(lef, Math.min(Math.max(wanted + share * reach, snapUp(lef, low)), high));
    return [wanted, ...shares.map(within)];
  };
  const sites: Point[] = [];
  for (const { x1, y1, x2, y2 } of rects) {
    if (x1 > node.x + range.x || x2 < node.x - range.x || y1 > node.y + range.y || y2 < node.y - range.y) continue;
    for (const x of choices(node.x, range.x, x1 - pad.x1, x2 - pad.x2)) {
      if (x < x1 || x > x2 || Math.abs(x - node.x) > range.x) continue;
      for (const y of choices(node.y, range.y, y1 - pad.y1, y2 - pad.y2)) {
        if (y < y1 || y > y2 || Math.abs(y - node.y) > range.y) continue;
        if (!sites.some((site) => site.x === x && site.y === y)) sites.push({ x, y });
      }
    }
  }
  return sites;
}

/** The post of these vias, if the rules allow it. */
export function postOf(stack: Stack, { cell, pin, z, rects }: PinMetal, vias: Post['vias']): Post | undefined {
  const placed = ({ layer, rect }: LayerRect, at: Point): LayerRect => ({ layer, rect: shifted(rect, at) });
  const [lower, upper] = vias;
  const pad = placed(lower.via.below, lower.at);
  const { width, spacing } = stack.metals[z].layer;
  const sticksOut = !covered(pad.rect, rects);
  if (sticksOut && !(isClear(stack, cell, pad, pin) && mergesCleanly(pad.rect, rects, width, spacing)))
    return undefined;
  const cuts = vias.flatMap(({ via, at }) => via.cuts.map((cut) => placed(cut, at)));
  if (!cuts.every((cut) => isClear(stack, cell, cut))) return undefined;

  // The lowest layer is not routed on within the rows, so nothing there needs to keep clear of the pad.
  const fixed = sticksOut && z > 0 ? [pad] : [];
  if (!upper) return { vias, under: [pad, ...cuts], fixed };
  const pads = boundsOf([shifted(lower.via.above.rect, lower.at), shifted(upper.via.below.rect, upper.at)]);
  const island = islandsAround(stack, stack.metals[z + 1], pads).find((shape) => isClear(stack, cell, shape));
  return island && { vias, under: [pad, ...cuts, island], fixed: [...fixed, island], island };
}

/** Whether new metal keeps clear of the cell's, but for one pin's, and of whatever a neighbour may have. */
export function isClear(stack: Stack, cell: CellShapes, { layer, rect }: LayerRect, except?: string): boolean {
  const spacing = spacingOn(stack, layer);
  const shapes = cell.byLayer.get(layer) ?? [];
  return (
    contains(cell.outline, grown(rect, spacing / 2)) &&
    shapes.every((shape) => (except !== undefined && shape.pin === except) || apart(rect, shape.rect, spacing))
  );
}

/** Rectangles of the minimum area that cover the pads, lengthened each way in turn. */
function islandsAround({ lef }: Stack, { layer, minWire }: Metal, pads: Rect): LayerRect[] {
  const lacking = Math.max(0, (layer.minArea || (minWire + layer.width) * layer.width) - areaOf(pads));
  const [dx, dy] = [pads.y2 - pads.y1, pads.x2 - pads.x1].map((side) => snapUp(lef, lacking / side));
  const { x1, y1, x2, y2 } = pads;
  const sides = [{ x2: x2 + dx }, { x1: x1 - dx }, { y2: y2 + dy }, { y1: y1 - dy }];
  return sides.map((side) => ({ layer: layer.name, rect: { ...pads, ...side } }));
}
