/**
 * A LEF's rules, boiled down to one routing grid that repeats with every site and every row.
 *
 * Tracks lie far enough apart for via pads side by side, so metal on different tracks never breaks a rule. Along a
 * track, each node owns the *slot* from the low end of its pad to the low end of the next node's. Metal claims the
 * slots that it covers, with the spacing beyond its high end; nets that share no slot obey spacing and minimum area.
 */
import { maxOf, minBy, range, sumBy } from '../../support/collections.ts';
import { fail } from '../../support/diagnostic.ts';
import type { Rect } from '../../support/geometry.ts';
import type { Lef, RoutingLayer, Site, Via } from '../../technology/lef/lef.ts';
import { isSupply, rowSite } from '../../technology/lef/rules.ts';
import { findRails, type Rails } from './rails.ts';

export interface Stack {
  readonly lef: Lef;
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
interface Pads {
  readonly layer: RoutingLayer;
  /** To the next layer up; absent from the top one. */
  readonly via?: Via;
  /** Half the size of the largest pad, along and across the layer's direction. */
  readonly padAlong: number;
  readonly padAcross: number;
}

/** A layer that could use fewer of the grid's tracks than one in this many is left for the chip around the block. */
const MAX_STRIDE = 3;

/** Processes have a minimum area even where their LEF gives none. It is then taken to be this many via pads. */
const ASSUMED_PADS = 1.25;

/** The stack of the lowest `layers` layers, or of all that fit the grid. */
export function stackOf(lef: Lef, layers = Infinity): Stack {
  const site = rowSite(lef) ?? fail('input', 'the LEF has no core SITE that is as high as its cells');
  const rails = findRails(lef, site);
  const least = rails.layer + 2;
  if (layers < least) fail('usage', `this library needs at least ${least} layers to route on, not ${layers}`);
  const vias = chooseVias(lef, layers);
  if (vias.length + 1 < least) fail('input', `the LEF has no VIA above ${lef.routingLayers[vias.length].name}`);

  let stack = gridFor(lef, site, rails, vias.slice(0, least - 1));
  for (let count = least; count <= vias.length; count++) {
    const taller = gridFor(lef, site, rails, vias.slice(0, count));
    const crowdsLower = stack.metals.some((metal, z) => z > 0 && taller.metals[z].stride > metal.stride);
    if (count > 2 && (crowdsLower || taller.metals[count].stride > MAX_STRIDE)) break;
    stack = taller;
  }
  return stack;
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

export function cutSpacingOf(lef: Lef, via: Via): number {
  return lef.cutLayers.find((cut) => cut.name === via.cuts[0].layer)?.spacing ?? 0;
}

/** How far a shape around the origin reaches along and across a layer's direction. */
export function extentOf(rect: Rect, layer: RoutingLayer): { along: number; across: number } {
  const x = Math.max(-rect.x1, rect.x2);
  const y = Math.max(-rect.y1, rect.y2);
  return layer.direction === 'horizontal' ? { along: x, across: y } : { along: y, across: x };
}

/** Above each layer, the via that lies most snugly on the tracks, as far up as there are any. */
function chooseVias(lef: Lef, layers: number): Via[] {
  const chosen: Via[] = [];
  for (let z = 0; z + 1 < Math.min(layers, lef.routingLayers.length); z++) {
    const via = minBy(viasAbove(lef, lef.routingLayers[z]), ({ below, above }) => {
      const pads = [extentOf(below.rect, lef.routingLayers[z]), extentOf(above.rect, lef.routingLayers[z + 1])];
      return sumBy(pads, ({ along, across }) => 16 * across + along);
    });
    if (!via) break;
    chosen.push(via);
  }
  return chosen;
}

function gridFor(lef: Lef, site: Site, rails: Rails, vias: readonly Via[]): Stack {
  const pads = range(vias.length + 1).map((z) => padsOf(lef, lef.routingLayers[z], vias[z - 1], vias[z]));
  const finest = (direction: RoutingLayer['direction']): Pads =>
    pads.slice(1).find(({ layer }) => layer.direction === direction) ?? pads[0];
  const columns = spreadTracks(lef, site.width, finest('vertical'), ({ x1, x2 }) => [x1, x2]);
  const tracks = spreadTracks(lef, site.height, finest('horizontal'), ({ y1, y2 }) => [y1, y2]);

  const metals = pads.map((own): Metal => {
    const { layer, padAlong, padAcross } = own;
    const horizontal = layer.direction === 'horizontal';
    const [along, across] = horizontal ? [columns, tracks] : [tracks, columns];
    const slotsBeyond = (length: number): number => Math.ceil((length + layer.spacing) / along.minPitch) - 1;
    const stride = Math.ceil(pitchNeeded(own) / across.minPitch);
    const minLength = snapUp(lef, layer.minArea > 0 ? layer.minArea / (2 * padAcross) : ASSUMED_PADS * 2 * padAlong);
    return {
      ...own,
      horizontal,
      stride,
      reach: slotsBeyond(2 * padAlong),
      minLength,
      minReach: slotsBeyond(Math.max(minLength, 2 * padAlong)),
      minWire: snapUp(lef, (minLength * 2 * padAcross) / layer.width - layer.width),
      jogs: stride === 1 && along.minPitch >= layer.width + layer.spacing,
    };
  });
  return { lef, site, rails, metals, columns, tracks };
}

/** Where cuts must lie further apart than their pads, the pads count as that much larger. */
function padsOf(lef: Lef, layer: RoutingLayer, down: Via | undefined, up: Via | undefined): Pads {
  const extents = [down?.above, up?.below].flatMap((pad) => (pad ? [extentOf(pad.rect, layer)] : []));
  for (const via of [down, up].filter((via) => via !== undefined)) {
    const extra = snapUp(lef, (cutSpacingOf(lef, via) - layer.spacing) / 2);
    for (const { along, across } of via.cuts.map((cut) => extentOf(cut.rect, layer))) {
      extents.push({ along: along + extra, across: across + extra });
    }
  }
  return {
    layer,
    via: up,
    padAlong: maxOf(extents, ({ along }) => along, layer.width / 2),
    padAcross: maxOf(extents, ({ across }) => across, layer.width / 2),
  };
}

function pitchNeeded({ layer, padAcross }: Pads): number {
  return 2 * padAcross + layer.spacing;
}

/** Evenly spaced tracks that start on the period's edge or half a pitch in, whichever crosses more of the cells' pins. */
function spreadTracks(lef: Lef, period: number, pads: Pads, spanOf: (rect: Rect) => [number, number]): Tracks {
  const pitch = Math.max(
    snapUp(lef, pitchNeeded(pads)),
    process.env.DENSE ? +process.env.DENSE * pads.layer.pitch : pads.layer.pitch,
  );
  const count = Math.max(1, Math.floor(period / pitch));
  const pins = [...lef.macros.values()].flatMap((macro) => [...macro.pins.values()].filter((pin) => !isSupply(pin)));
  const crosses = (offsets: number[], rect: Rect): boolean => {
    const [low, high] = spanOf(rect);
    const margin = Math.min(pads.layer.width, high - low) / 2;
    return offsets.some((offset) => offset + period * Math.ceil((low + margin - offset) / period) <= high - margin);
  };
  const choices = [0.5, 0].map((phase) => range(count).map((i) => snapDown(lef, ((i + phase) * period) / count)));
  const offsets = minBy(choices, (choice) =>
    sumBy(pins, (pin) => (pin.shapes.some(({ rect }) => crosses(choice, rect)) ? 0 : 1)),
  )!;
  const gaps = offsets.map((offset, i) => (offsets[i + 1] ?? offsets[0] + period) - offset);
  return { period, offsets, minPitch: Math.min(...gaps), maxPitch: Math.max(...gaps) };
}
