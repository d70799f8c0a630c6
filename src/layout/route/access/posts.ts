/**
 * Where vias can stand on a cell's pin. A pad may stick out of the pin where that makes no notch, and keeps clear of
 * the cell's other metal and of any neighbour.
 */
import type { Point, Rect } from '../../../support/geometry.ts';
import { areaOf, boundsOf, shifted } from '../../../support/rectangles.ts';
import type { Lef } from '../../../technology/lef/lef.ts';
import { apart, covered, mergesCleanly } from '../clearance.ts';
import { snapDown, snapUp, type Metal, type Stack } from '../stack.ts';
import type { Post, Spaced } from './landing.ts';

/** A cell as it is turned, with its lower left corner at the origin. */
export interface CellShapes {
  readonly width: number;
  readonly height: number;
  readonly byLayer: ReadonlyMap<string, CellLayer>;
}

export interface CellLayer {
  readonly spacing: number;
  readonly shapes: { readonly rect: Rect; readonly pin: string | undefined }[];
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
  const sites: Point[] = [];
  for (let i = 0; i < rects.length; i++) {
    const { x1, y1, x2, y2 } = rects[i];
    if (x1 > node.x + range.x || x2 < node.x - range.x || y1 > node.y + range.y || y2 < node.y - range.y) continue;
    const xs = placesFor(lef, node.x, range.x, x1, x2, pad.x1, pad.x2, thorough);
    const ys = placesFor(lef, node.y, range.y, y1, y2, pad.y1, pad.y2, thorough);
    for (let pair = 0; pair < xs.length * ys.length; pair++) {
      const x = xs[Math.floor(pair / ys.length)];
      const y = ys[pair % ys.length];
      let known = 0;
      while (known < sites.length && (sites[known].x !== x || sites[known].y !== y)) known++;
      if (known === sites.length) sites.push({ x, y });
    }
  }
  return sites;
}

/** Where a via is tried, in shares of its reach from where it is wanted. */
const SHARES = [0, -0.5, 0.5, -1, 1];

/** Along one axis: places from `from` to `to`, within `reach` of the one wanted, that keep the pad in as they can. */
function placesFor(
  lef: Lef,
  wanted: number,
  reach: number,
  from: number,
  to: number,
  padFrom: number,
  padTo: number,
  thorough: boolean,
): number[] {
  const low = from - padFrom;
  const high = to - padTo;
  const tried = [wanted];
  if (low > high) tried.push(snapDown(lef, low), snapUp(lef, high), snapDown(lef, (low + high) / 2));
  for (let i = 0; low <= high && i < (thorough ? SHARES.length : 1); i++) {
    tried.push(snapDown(lef, Math.min(Math.max(wanted + SHARES[i] * reach, snapUp(lef, low)), high)));
  }
  const places: number[] = [];
  for (let i = 0; i < tried.length; i++) {
    const place = tried[i] | 0;
    if (place >= from && place <= to && Math.abs(place - wanted) <= reach && !places.includes(place)) {
      places.push(place);
    }
  }
  return places;
}

/** The post of these vias, if the rules allow it. */
export function postOf(stack: Stack, { cell, pin, z, rects }: PinMetal, vias: Post['vias']): Post | undefined {
  const lower = vias[0];
  const { name, width, spacing } = stack.metals[z].layer;
  const pad = { layer: name, rect: shifted(lower.via.below.rect, lower.at), spacing };
  const sticksOut = !covered(pad.rect, rects);
  if (sticksOut && !isClear(cell, name, pad.rect, pin)) return undefined;
  if (sticksOut && !mergesCleanly(pad.rect, rects, width, spacing)) return undefined;
  const under: Spaced[] = [pad];
  for (const { via, at } of vias) {
    for (const cut of via.cuts) {
      const rect = shifted(cut.rect, at);
      if (!isClear(cell, cut.layer, rect)) return undefined;
      under.push({ layer: cut.layer, rect, spacing: cell.byLayer.get(cut.layer)!.spacing });
    }
  }

  // The lowest layer is not routed on within the rows, so nothing there needs to keep clear of the pad.
  const fixed = sticksOut && z > 0 ? [pad] : [];
  if (vias.length === 1) return { vias, under, fixed, island: undefined };
  const pads = boundsOf([shifted(lower.via.above.rect, lower.at), shifted(vias[1].via.below.rect, vias[1].at)]);
  const island = islandsAround(stack, stack.metals[z + 1], pads).find(({ layer, rect }) => isClear(cell, layer, rect));
  return island && { vias, under: [...under, island], fixed: [...fixed, island], island };
}

/** Whether new metal keeps clear of the cell's, but for one pin's, and of whatever a neighbour may have. */
export function isClear(cell: CellShapes, layer: string, rect: Rect, except?: string): boolean {
  const { spacing, shapes } = cell.byLayer.get(layer)!;
  if (2 * Math.min(rect.x1, rect.y1, cell.width - rect.x2, cell.height - rect.y2) < spacing) return false;
  for (let i = 0; i < shapes.length; i++) {
    if (!apart(rect, shapes[i].rect, spacing) && (except === undefined || shapes[i].pin !== except)) return false;
  }
  return true;
}

/** Rectangles of the minimum area that cover the pads, lengthened each way in turn. */
function islandsAround({ lef }: Stack, { layer, minWire }: Metal, pads: Rect): Spaced[] {
  const lacking = Math.max(0, (layer.minArea || (minWire + layer.width) * layer.width) - areaOf(pads));
  const [dx, dy] = [pads.y2 - pads.y1, pads.x2 - pads.x1].map((side) => snapUp(lef, lacking / side));
  const { x1, y1, x2, y2 } = pads;
  const sides = [{ x2: x2 + dx }, { x1: x1 - dx }, { y2: y2 + dy }, { y1: y1 - dy }];
  return sides.map((side) => ({ layer: layer.name, rect: { ...pads, ...side }, spacing: layer.spacing }));
}
