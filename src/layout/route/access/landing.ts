/** A via, or a stack of two, that joins a pin to a node of the grid, and the slots that it takes there. */
import type { Point, Rect } from '../../../support/geometry.ts';
import { shifted } from '../../../support/rectangles.ts';
import type { LayerRect, Via } from '../../../technology/lef/lef.ts';
import { apart } from '../clearance.ts';
import { boxAround, trackAt, type Stack } from '../stack.ts';

/** A shape with the spacing that its layer asks for. */
export interface Spaced extends LayerRect {
  readonly spacing: number;
}

/** The vias from a pin up to the grid. Coordinates count from the cell's lower left corner. */
export interface Post {
  /** From the pin up. Where there are two, they are in line with each other. */
  readonly vias: readonly { readonly via: Via; readonly at: Point }[];
  /** The pads and cuts below the top pad. */
  readonly under: readonly Spaced[];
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

export interface Landing extends Spot {
  readonly post: Post;
  /** The slots that it claims, in steps along its track from its node. */
  readonly first: number;
  readonly last: number;
  /** The steps across to the tracks on which it shadows the same slots. */
  readonly crowded: readonly number[];
  /** The node's layer, and the most that it takes there: its top pad, the way to the node, and the minimum area. */
  readonly layer: string;
  readonly metal: Rect;
}

export function pointOfSpot({ columns, tracks }: Stack, { column, track }: Spot): Point {
  return { x: trackAt(columns, column), y: trackAt(tracks, track) };
}

/** The ways for a post to land on a node. They differ in the direction in which they make up the minimum area. */
export function landingsOf(stack: Stack, post: Post, spot: Spot): Landing[] {
  const { column, track, z } = spot;
  const { horizontal, padAlong, minLength, layer } = stack.metals[z];
  const { x1, y1, x2, y2 } = metalOf(stack, post, spot);
  const low = horizontal ? x1 : y1;
  const high = horizontal ? x2 : y2;
  const along = horizontal ? stack.columns : stack.tracks;
  const node = horizontal ? column : track;
  const slotAt = (position: number): number => {
    let slot = node;
    while (trackAt(along, slot) - padAlong > position) slot--;
    return slot;
  };

  const crowded = crowdedTracks(stack, spot, horizontal ? y1 : x1, horizontal ? y2 : x2);
  const starts = [low, trackAt(along, slotAt(low) - 1) - padAlong, high - minLength];
  const landings: Landing[] = [];
  for (let i = 0; i < starts.length; i++) {
    const start = starts[i];
    if (i > 0 && (start >= low || start + minLength < high)) continue;
    const end = Math.max(high, start + minLength);
    const first = slotAt(start) - node;
    let last = first;
    while (trackAt(along, node + last + 1) - padAlong < end + layer.spacing) last++;
    const metal = horizontal ? { x1: start, y1, x2: end, y2 } : { x1, y1: start, x2, y2: end };
    landings.push({ column, track, z, post, first, last, crowded, layer: layer.name, metal });
  }
  return landings;
}

/** Around a post's top pad and a pad on its node. */
function metalOf(stack: Stack, { vias }: Post, spot: Spot): Rect {
  const metal = stack.metals[spot.z];
  const { via, at } = vias[vias.length - 1];
  const a = shifted(via.above.rect, at);
  const b = boxAround(pointOfSpot(stack, spot), metal, metal.padAlong, metal.padAcross);
  return { x1: Math.min(a.x1, b.x1), y1: Math.min(a.y1, b.y1), x2: Math.max(a.x2, b.x2), y2: Math.max(a.y2, b.y2) };
}

/** The neighbouring tracks whose pads would come too near to metal that reaches from `near` to `far` across them. */
function crowdedTracks({ metals, columns, tracks }: Stack, spot: Spot, near: number, far: number): number[] {
  const { horizontal, stride, padAcross, layer } = metals[spot.z];
  const crowded: number[] = [];
  for (let side = -stride; side <= stride; side += 2 * stride) {
    const position = horizontal ? trackAt(tracks, spot.track + side) : trackAt(columns, spot.column + side);
    if (Math.max(near - position, position - far) < padAcross + layer.spacing) crowded.push(side);
  }
  return crowded;
}

/** Whether two landings in one cell can both be used, as far as it is not up to their slots. */
export function coexist(a: Landing, b: Landing): boolean {
  return standsClear(a.post, b) && (a.z >= b.z || standsClear(b.post, a));
}

function standsClear({ under }: Post, other: Landing): boolean {
  const theirs = other.post.under;
  for (let i = 0; i < under.length; i++) {
    const { layer, rect, spacing } = under[i];
    if (layer === other.layer && !apart(rect, other.metal, spacing)) return false;
    for (let k = 0; k < theirs.length; k++) {
      if (theirs[k].layer === layer && !apart(rect, theirs[k].rect, spacing)) return false;
    }
  }
  return true;
}
