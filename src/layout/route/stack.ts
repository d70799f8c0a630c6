/**
 * A LEF's rules, boiled down to one routing grid that repeats with every site and every row.
 *
 * Tracks lie far enough apart for via pads side by side, so metal on different tracks never breaks a rule. Along a
 * track, each node owns the *slot* from the low end of its pad to the low end of the next node's. Metal claims the
 * slots that it covers, with the spacing beyond its high end; nets that share no slot obey spacing and minimum area.
 */
import { ORIGIN, type Point, type Rect } from '../../support/geometry.ts';
import type { Lef, RoutingLayer, Site, Via } from '../../technology/lef/lef.ts';
import type { Rails } from './rails.ts';

export interface Stack {
  /** With the grid that the cells are drawn on for its own. */
  readonly lef: Lef;
  /** The LEF's, or several side by side if one is too narrow for a vertical track. */
  readonly site: Site;
  readonly rails: Rails;
  /** The layers in use, from the bottom up. */
  readonly metals: readonly Metal[];
  /** The vertical tracks of one site. */
  readonly columns: Tracks;
  /** The horizontal tracks of one row. */
  readonly tracks: Tracks;
}

export interface Tracks {
  readonly period: number;
  readonly offsets: readonly number[];
  /** The least and the greatest distance between neighbours. */
  readonly minPitch: number;
  readonly maxPitch: number;
}

export interface Metal extends Pads {
  readonly horizontal: boolean;
  /** The layer uses every `stride`th track of the grid. */
  readonly stride: number;
  /** How many slots beyond its own a node claims. */
  readonly reach: number;
  /** The length at which metal as wide as a pad has the minimum area, and how many slots beyond its first it claims. */
  readonly minLength: number;
  readonly minReach: number;
  /** The least distance between the ends of a wire that has the minimum area by itself. */
  readonly minWire: number;
  /** Whether wires may step across to the next track. */
  readonly jogs: boolean;
}

/** The room that a layer's vias take. */
export interface Pads {
  readonly layer: RoutingLayer;
  /** To the next layer up; absent from the top one. */
  readonly via?: Via;
  /** Half the size of the largest pad, along and across the layer's direction. */
  readonly padAlong: number;
  readonly padAcross: number;
}

/** How many layers carry wires. */
export function layerCount({ metals, rails }: Stack): number {
  return metals.length - rails.layer;
}

/** The coordinate of a track, counted from the first of a site or row and on through its neighbours. */
export function trackAt({ offsets, period }: Tracks, index: number): number {
  const turn = Math.floor(index / offsets.length);
  return turn * period + offsets[index - turn * offsets.length];
}

export function snapUp(lef: Lef, length: number): number {
  return Math.ceil(length / lef.gridDbu) * lef.gridDbu;
}

export function snapDown(lef: Lef, length: number): number {
  return Math.floor(length / lef.gridDbu) * lef.gridDbu;
}

export function viasAbove(lef: Lef, layer: RoutingLayer): Via[] {
  const vias = lef.vias.filter((via) => via.below.layer === layer.name);
  const single = vias.filter((via) => via.cuts.length === 1);
  return single.length > 0 ? single : vias;
}

export function boxAround({ x, y }: Point, { horizontal }: Metal, along: number, across: number): Rect {
  const dx = horizontal ? along : across;
  const dy = horizontal ? across : along;
  return { x1: x - dx, y1: y - dy, x2: x + dx, y2: y + dy };
}

/** A pad at the origin, with what it may have to grow by for the minimum area. */
export function padRoom(metal: Metal): Rect {
  const { x1, y1, x2, y2 } = boxAround(ORIGIN, metal, metal.padAlong, metal.padAcross);
  const end = Math.max(metal.padAlong, metal.minLength - metal.padAlong);
  return metal.horizontal ? { x1, y1, x2: end, y2 } : { x1, y1, x2, y2: end };
}

/** How far a shape around the origin reaches along and across a layer's direction. */
export function extentOf(rect: Rect, layer: RoutingLayer): { along: number; across: number } {
  const x = Math.max(-rect.x1, rect.x2);
  const y = Math.max(-rect.y1, rect.y2);
  return layer.direction === 'horizontal' ? { along: x, across: y } : { along: y, across: x };
}
