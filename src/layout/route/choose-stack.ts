/** Works out a LEF's stack: which layers and vias to use, and where their tracks lie. */
import { entryOf, maxOf, minBy, range, sumBy } from '../../support/collections.ts';
import { fail } from '../../support/diagnostic.ts';
import type { Rect } from '../../support/geometry.ts';
import type { Lef, RoutingLayer, Site, Via } from '../../technology/lef/lef.ts';
import { isSupply, rowSite } from '../../technology/lef/rules.ts';
import { findRails, type Rails } from './rails.ts';
import { extentOf, snapDown, snapUp, viasAbove, type Metal, type Pads, type Stack, type Tracks } from './stack.ts';

/** A layer that could use fewer of the grid's tracks than one in this many is left for the chip around the block. */
const MAX_STRIDE = 3;

/** Processes have a minimum area even where their LEF gives none. It is then taken to be this many via pads. */
const ASSUMED_PADS = 1.25;

const known = new WeakMap<Lef, Map<number, Stack>>();
const densest = new WeakMap<Stack, Stack>();

/**
 * The lowest `layers` layers, or all that fit the grid. They count from the rails' layer: any below it only lead to
 * pins. With two, trunks run along the rows and branches across them, whichever way the LEF prefers.
 */
export function stackOf(library: Lef, layers = Infinity): Stack {
  if (layers < 2) fail('usage', `routing needs at least 2 layers, not ${layers}`);
  const stacks = entryOf(known, library, () => new Map<number, Stack>());
  return entryOf(stacks, layers, () => {
    const lef = { ...library, gridDbu: drawingGridOf(library) };
    const own = rowSite(lef) ?? fail('input', 'the LEF has no core SITE that is as high as its cells');
    const rails = findRails(lef, own);
    const site = widenedSite(lef, own);
    const vias = chooseVias(lef, rails.layer + layers);
    if (vias.length <= rails.layer) fail('input', `the LEF has no VIA above ${lef.routingLayers[vias.length].name}`);
    if (vias.length > rails.layer + 1) return tallestStack(lef, site, rails, vias);
    const turned = withChannelDirections(lef, rails);
    return gridFor(turned, site, rails, chooseVias(turned, rails.layer + 2));
  });
}

/** The stack with its horizontal tracks as close as the rules allow, if that is closer than the LEF's pitch. */
export function denser(stack: Stack): Stack | undefined {
  const { lef, site, rails, metals, tracks } = stack;
  const level = metals.filter(({ horizontal }, z) => horizontal && z > 0);
  const pitch = maxOf(level, (metal) => pitchNeeded(metal) / metal.stride);
  const vias = metals.flatMap(({ via }) => via ?? []);
  const dense = entryOf(densest, stack, () => gridFor(lef, site, rails, vias, pitch));
  return dense.tracks.offsets.length > tracks.offsets.length ? dense : undefined;
}

/** Libraries drawn in whole lambdas declare half of one as their grid, but their tools round vias to a lambda. */
function drawingGridOf({ macros, gridDbu }: Lef): number {
  const cells = [...macros.values()].filter((macro) => macro.class === 'core');
  const rects = cells.flatMap(({ pins }) => [...pins.values()].flatMap(({ shapes }) => shapes.map(({ rect }) => rect)));
  const isDoubled = rects.every(({ x1, y1, x2, y2 }) => [x1, y1, x2, y2].every((edge) => edge % (2 * gridDbu) === 0));
  return isDoubled ? 2 * gridDbu : gridDbu;
}

function widenedSite(lef: Lef, site: Site): Site {
  const z = lef.routingLayers.findIndex(({ direction }, level) => level > 0 && direction === 'vertical');
  if (z < 0) return site;
  const vias = chooseVias(lef, z + 2);
  const sites = Math.ceil(pitchNeeded(padsOf(lef, lef.routingLayers[z], vias[z - 1], vias[z])) / site.width);
  return sites > 1 ? { ...site, width: sites * site.width } : site;
}

function tallestStack(lef: Lef, site: Site, rails: Rails, vias: readonly Via[]): Stack {
  let stack = gridFor(lef, site, rails, vias.slice(0, rails.layer + 2));
  for (let top = stack.metals.length; top <= vias.length; top++) {
    const taller = gridFor(lef, site, rails, vias.slice(0, top));
    const crowdsLower = stack.metals.some((metal, z) => z > 0 && taller.metals[z].stride > metal.stride);
    if (crowdsLower || taller.metals[top].stride > MAX_STRIDE) break;
    stack = taller;
  }
  return stack;
}

function withChannelDirections(lef: Lef, rails: Rails): Lef {
  const directions = ['horizontal', 'vertical'] as const;
  const routingLayers = lef.routingLayers.map((layer, z) => ({
    ...layer,
    direction: directions[z - rails.layer] ?? layer.direction,
  }));
  return { ...lef, routingLayers };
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

function gridFor(lef: Lef, site: Site, rails: Rails, vias: readonly Via[], trackPitch?: number): Stack {
  const pads = range(vias.length + 1).map((z) => padsOf(lef, lef.routingLayers[z], vias[z - 1], vias[z]));
  const finest = (direction: RoutingLayer['direction']): Pads =>
    pads.slice(1).find(({ layer }) => layer.direction === direction) ?? pads[0];
  const [upright, level] = [finest('vertical'), finest('horizontal')];
  const columns = spreadTracks(lef, site.width, upright, upright.layer.pitch, ({ x1, x2 }) => [x1, x2]);
  const tracks = spreadTracks(lef, site.height, level, trackPitch ?? level.layer.pitch, ({ y1, y2 }) => [y1, y2]);

  const metals = pads.map((own): Metal => {
    const { layer, via, padAlong, padAcross } = own;
    const horizontal = layer.direction === 'horizontal';
    const [along, across] = horizontal ? [columns, tracks] : [tracks, columns];
    const slotsBeyond = (length: number): number => Math.ceil((length + layer.spacing) / along.minPitch) - 1;
    const stride = Math.ceil(pitchNeeded(own) / across.minPitch);
    const minLength = snapUp(lef, layer.minArea > 0 ? layer.minArea / (2 * padAcross) : ASSUMED_PADS * 2 * padAlong);
    return {
      layer,
      via,
      padAlong,
      padAcross,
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
    const cutSpacing = lef.cutLayers.find(({ name }) => name === via.cuts[0].layer)?.spacing ?? 0;
    const extra = snapUp(lef, (cutSpacing - layer.spacing) / 2);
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

/** Evenly spaced tracks that start on the period's edge or half a pitch in, whichever crosses more pins. */
function spreadTracks(
  lef: Lef,
  period: number,
  pads: Pads,
  leastPitch: number,
  spanOf: (rect: Rect) => [number, number],
): Tracks {
  const pitch = snapUp(lef, Math.max(pitchNeeded(pads), leastPitch));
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
