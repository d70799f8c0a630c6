/** A via, or a stack of two, that joins a pin to a node of the grid, and the slots that it takes there. */
import type { Point, Rect } from '../../../support/geometry.ts';
import { boundsOf, grown, shifted } from '../../../support/rectangles.ts';
import type { LayerRect, Via } from '../../../technology/lef/lef.ts';
import { apart } from '../clearance.ts';
import { boxAround, spacingOn, trackAt, type Stack } from '../stack.ts';

/** The vias from a pin up to the grid. Coordinates count from the cell's lower left corner. */
export interface Post {
  /** From the pin up. Where there are two, they are in line with each other. */
  readonly vias: readonly { readonly via: Via; readonly at: Point }[];
  /** The pads and cuts below the top pad. */
  readonly under: readonly LayerRect[];
  /** Those that add metal to a layer that is routed on. Wires keep clear of them, whether or not the post is used. */
  readonly fixed: readonly LayerRect[];
  /** Between two vias, the metal that joins them and has the minimum area. */
  readonly island?: LayerRect;
}

/** A node by its column and track in the cell, and its layer. */
export interface Spot {
  readonly column: number;
  readonly track: number;
  readonly z: number;
}

export interface Landing extends Post, Spot {
  /** The slots that it claims on its own track and those that it shadows, as steps in x and y from its node. */
  readonly slots: readonly Point[];
  readonly shadows: readonly Point[];
  /** The most that it takes on the node's layer: its top pad, the way to the node, and the minimum area. */
  readonly metal: Rect;
  /** Around all its shapes and the spacing that they need. */
  readonly bounds: Rect;
}

export function pointOfSpot({ columns, tracks }: Stack, { column, track }: Spot): Point {
  return { x: trackAt(columns, column), y: trackAt(tracks, track) };
}

/** The ways for a post to land on a node. They differ in the direction in which they make up the minimum area. */
export function landingsOf(stack: Stack, post: Post, spot: Spot): Landing[] {
  const metal = stack.metals[spot.z];
  const { horizontal, padAlong, padAcross, minLength, stride, layer } = metal;
  const top = post.vias.at(-1)!;
  const topPad = shifted(top.via.above.rect, top.at);
  const own = boundsOf([topPad, boxAround(pointOfSpot(stack, spot), metal, padAlong, padAcross)]);
  const [low, high, near, far] = horizontal ? [own.x1, own.x2, own.y1, own.y2] : [own.y1, own.y2, own.x1, own.x2];
  const xAt = (step: number): number => trackAt(stack.columns, spot.column + step);
  const yAt = (step: number): number => trackAt(stack.tracks, spot.track + step);
  const [along, across] = horizontal ? [xAt, yAt] : [yAt, xAt];
  const stepOf = (i: number, k: number): Point => (horizontal ? { x: i, y: k } : { x: k, y: i });
  const slotAt = (position: number): number => {
    let step = 0;
    while (along(step) - padAlong > position) step--;
    return step;
  };

  const under = post.under.map((shape) => grown(shape.rect, spacingOn(stack, shape.layer)));
  const clearance = padAcross + layer.spacing;
  const crowded = [-stride, stride].filter((side) => across(side) + clearance > near && across(side) - clearance < far);
  const earlier = [along(slotAt(low) - 1) - padAlong, high - minLength];
  const starts = [low, ...earlier.filter((start) => start < low && start + minLength >= high)];
  return starts.map((start) => {
    const end = Math.max(high, start + minLength);
    const steps: number[] = [];
    for (let step = slotAt(start); along(step) - padAlong < end + layer.spacing; step++) steps.push(step);
    const rect = horizontal ? { ...own, x1: start, x2: end } : { ...own, y1: start, y2: end };
    return {
      vias: post.vias,

      under: post.under,
      fixed: post.fixed,
      island: post.island,
      column: spot.column,
      track: spot.track,
      z: spot.z,
      slots: steps.map((step) => stepOf(step, 0)),
      shadows: crowded.flatMap((side) => steps.map((step) => stepOf(step, side))),
      metal: rect,
      bounds: boundsOf([grown(rect, layer.spacing), ...under]),
    };
  });
}

/** Whether two landings in one cell can both be used, as far as it is not up to their slots. */
export function coexist(stack: Stack, a: Landing, b: Landing): boolean {
  if (apart(a.bounds, b.bounds, 0)) return true;
  const clear = ({ layer, rect }: LayerRect, other: Landing): boolean => {
    const spacing = spacingOn(stack, layer);
    if (layer === stack.metals[other.z].layer.name) return apart(rect, other.metal, spacing);
    return other.under.every((shape) => shape.layer !== layer || apart(rect, shape.rect, spacing));
  };
  return a.under.every((shape) => clear(shape, b)) && (a.z >= b.z || b.under.every((shape) => clear(shape, a)));
}
