/**
 * Pin access, worked out once for each cell as it is turned. As a rule a via stays on a track of the layer above its
 * pin, and slides along that track to where the pin is. If that leaves no way to reach all of a cell's pins at once,
 * the search widens to stacks of two vias, and then to vias beside the tracks.
 */
import { entryOf, range } from '../../../support/collections.ts';
import { Failure } from '../../../support/diagnostic.ts';
import { distance, type Point } from '../../../support/geometry.ts';
import { boundsOf, shifted } from '../../../support/rectangles.ts';
import type { LayerRect, Macro, Via } from '../../../technology/lef/lef.ts';
import { isSupply } from '../../../technology/lef/rules.ts';
import { turnedRect } from '../../geometry.ts';
import type { Orientation } from '../../layout.ts';
import { extentOf, layerCount, padRoom, trackAt, viasAbove, type Metal, type Stack, type Tracks } from '../stack.ts';
import { coexist, landingsOf, pointOfSpot, type Landing, type Spot } from './landing.ts';
import { isClear, postOf, sitesNear, type CellLayer, type CellShapes, type PinMetal } from './posts.ts';

/** The landings of each signal pin. Those of different pins clash in nothing but their slots. */
export type CellAccess = ReadonlyMap<string, readonly Landing[]>;

/** What is tried, in this order, until the pins fit. */
const MEANS = [
  { height: 1, offTrack: false, postsPerNode: 1 },
  { height: 2, offTrack: false, postsPerNode: 1 },
  { height: 1, offTrack: true, postsPerNode: 4 },
  { height: 2, offTrack: false, postsPerNode: 24 },
];
type Means = (typeof MEANS)[number];

/** The search for landings that fit together gives up after trying this many. */
const FITTING_STEPS = 20_000;
/** Each landing with fixed metal is in the way of wires, so a pin keeps no more than this many. */
const MOST_FIXED = 3;

const known = new WeakMap<Stack, Map<string, CellAccess | undefined>>();
const knownPiles = new WeakMap<Stack, Map<string, Via[][]>>();

/** None if the pins cannot all be reached at once. */
export function accessOf(stack: Stack, macro: Macro, orientation: Orientation): CellAccess | undefined {
  const cells = entryOf(known, stack, () => new Map<string, CellAccess | undefined>());
  return entryOf(cells, `${orientation} ${macro.name}`, () => findAccess(stack, macro, orientation));
}

/** A caller can answer this refusal by mapping the design again, without the library's `unreachableCells`. */
export class UnreachablePins extends Failure {}

export function unreachable(stack: Stack, macro: Macro): never {
  const message = `wires cannot reach all the pins of cell ${macro.name} on ${layerCount(stack)} layers`;
  const help = 'allow more layers, or list the cell under `dontUse` in a library descriptor';
  throw new UnreachablePins('input', [{ severity: 'error', message, help }]);
}

function findAccess(stack: Stack, macro: Macro, orientation: Orientation): CellAccess | undefined {
  const cell = shapesOf(stack, macro, orientation);
  const pins = [...macro.pins.values()].filter((pin) => !isSupply(pin)).map(({ name }) => name);
  const candidates = pins.map((): Landing[] => []);
  for (const means of MEANS) {
    for (const [i, pin] of pins.entries()) candidates[i].push(...landingsOnPin(stack, cell, pin, means));
    const order = range(pins.length).sort((a, b) => candidates[a].length - candidates[b].length);
    const sorted = order.map((i) => candidates[i]);
    const chosen = oneEach(stack, sorted);
    if (chosen) return new Map(withAlternatives(chosen, sorted).map((own, i) => [pins[order[i]], own]));
  }
  return undefined;
}

function shapesOf({ lef }: Stack, macro: Macro, orientation: Orientation): CellShapes {
  const byLayer = new Map<string, CellLayer>();
  for (const { name, spacing } of [...lef.routingLayers, ...lef.cutLayers]) byLayer.set(name, { spacing, shapes: [] });
  const add = (shapes: readonly LayerRect[], pin: string | undefined): void =>
    shapes.forEach(({ layer, rect }) =>
      byLayer.get(layer)?.shapes.push({ rect: turnedRect(rect, orientation, macro), pin }),
    );
  add(macro.obstructions, undefined);
  macro.pins.forEach(({ shapes, name }) => add(shapes, name));
  return { width: macro.width, height: macro.height, byLayer };
}

/** A landing for each pin, such that all can be used at once. */
function oneEach(stack: Stack, candidates: readonly (readonly Landing[])[]): Landing[] | undefined {
  const chosen: Landing[] = [];
  let steps = FITTING_STEPS;
  const extend = (): boolean => {
    if (chosen.length === candidates.length) return true;
    for (const landing of candidates[chosen.length]) {
      if (steps-- <= 0) return false;
      if (chosen.some((other) => shareSlots(stack, landing, other) || !coexist(landing, other))) continue;
      chosen.push(landing);
      if (extend()) return true;
      chosen.pop();
    }
    return false;
  };
  return extend() ? chosen : undefined;
}

function shareSlots({ metals }: Stack, a: Landing, b: Landing): boolean {
  if (a.z !== b.z) return false;
  const { horizontal } = metals[a.z];
  const along = horizontal ? b.column - a.column : b.track - a.track;
  const across = horizontal ? b.track - a.track : b.column - a.column;
  if (along + b.first > a.last || along + b.last < a.first) return false;
  return [0, ...a.crowded].some((own) => own === across || b.crowded.includes(own - across));
}

/** Adds every candidate that clashes with none of the other pins', and whose fixed metal is in no landing's way. */
function withAlternatives(chosen: readonly Landing[], candidates: readonly (readonly Landing[])[]): Landing[][] {
  const kept = chosen.map((landing) => [landing]);
  const fitsIn = (landing: Landing, pin: number): boolean => {
    for (let other = 0; other < kept.length; other++) {
      for (let i = 0; i < kept[other].length; i++) {
        if ((other !== pin || kept[pin][i].z !== landing.z) && !coexist(landing, kept[other][i])) return false;
      }
    }
    return true;
  };
  const isFixed = ({ post }: Landing): boolean => post.fixed.length > 0;
  return candidates.map((own, pin) =>
    own.filter((landing) => {
      if (landing === chosen[pin]) return true;
      if (isFixed(landing) && kept[pin].filter(isFixed).length >= MOST_FIXED) return false;
      if (!fitsIn(landing, pin)) return false;
      kept[pin].push(landing);
      return true;
    }),
  );
}

function landingsOnPin(stack: Stack, cell: CellShapes, pin: string, means: Means): Landing[] {
  const landings: Landing[] = [];
  for (let z = 0; z + means.height < stack.metals.length; z++) {
    const { shapes } = cell.byLayer.get(stack.metals[z].layer.name)!;
    const rects = shapes.filter((shape) => shape.pin === pin).map(({ rect }) => rect);
    if (rects.length === 0) continue;
    const { x1, y1, x2, y2 } = boundsOf(rects);
    const pilesOfStack = entryOf(knownPiles, stack, () => new Map<string, Via[][]>());
    const piles = entryOf(pilesOfStack, `${z} ${means.height}`, () => viaPiles(stack, z, means.height));
    const metal = { cell, pin, z, rects };
    const tracks = indicesNear(stack.tracks, y1, y2, cell.height);
    for (const column of indicesNear(stack.columns, x1, x2, cell.width)) {
      for (const track of tracks) {
        landings.push(...landingsOnNode(stack, metal, piles, { column, track, z: z + means.height }, means));
      }
    }
  }
  return landings;
}

/** The choices of vias for going up from layer `z`, with top pads that fit the tracks; shortest top pad first. */
function viaPiles({ lef, metals }: Stack, z: number, height: number): Via[][] {
  const { layer, padAcross } = metals[z + height];
  const tops = viasAbove(lef, metals[z + height - 1].layer)
    .filter((via) => extentOf(via.above.rect, layer).across <= padAcross)
    .sort((a, b) => extentOf(a.above.rect, layer).along - extentOf(b.above.rect, layer).along);
  return tops.flatMap((top) => (height === 1 ? [[top]] : viasAbove(lef, metals[z].layer).map((via) => [via, top])));
}

function indicesNear(tracks: Tracks, low: number, high: number, size: number): number[] {
  const indices: number[] = [];
  const end = Math.ceil(size / tracks.period) * tracks.offsets.length;
  for (let index = 0; index < end && trackAt(tracks, index) <= high + tracks.maxPitch / 2; index++) {
    if (trackAt(tracks, index) >= low - tracks.maxPitch / 2) indices.push(index);
  }
  return indices;
}

/** The landings of the nearest posts that can serve a node, from which a via must be able to go on up. */
function landingsOnNode(stack: Stack, pin: PinMetal, piles: readonly Via[][], spot: Spot, means: Means): Landing[] {
  const metal = stack.metals[spot.z];
  const node = pointOfSpot(stack, spot);
  const reach = reachOf(stack, metal, means);
  const sites: { pile: Via[]; at: Point; distance: number }[] = [];
  for (const pile of piles) {
    for (const at of sitesNear(stack, pin, pile[0].below.rect, node, reach, means.postsPerNode > 1)) {
      sites.push({ pile, at, distance: distance(at, node) });
    }
  }
  const found: Landing[] = [];
  if (sites.length === 0 || !isClear(pin.cell, metal.layer.name, shifted(padRoom(metal), node))) return found;

  if (sites.length > 1) sites.sort((a, b) => a.distance - b.distance);
  for (let i = 0, posts = 0; i < sites.length && posts < means.postsPerNode; i++) {
    const { pile, at } = sites[i];
    const vias = [{ via: pile[0], at }];
    if (pile.length > 1) {
      vias.push({ via: pile[1], at: metal.horizontal ? { x: at.x, y: node.y } : { x: node.x, y: at.y } });
    }
    const post = postOf(stack, pin, vias);
    const clear = post ? leanest(landingsOf(stack, post, spot), pin.cell) : [];
    found.push(...clear);
    if (clear.length > 0) posts++;
  }
  return found;
}

/** How far from a node the via on a pin may be. */
function reachOf({ columns, tracks }: Stack, { horizontal, stride, padAcross, layer }: Metal, means: Means): Point {
  const [along, across] = horizontal ? [columns, tracks] : [tracks, columns];
  // A via may leave its track by half of what the pitch has to spare, since its neighbour may take the other half.
  const slack = (across.minPitch * stride - 2 * padAcross - layer.spacing) / 2;
  const aside = means.offTrack || means.height > 1 ? across.maxPitch / 2 : slack;
  return horizontal ? { x: along.maxPitch / 2, y: aside } : { x: aside, y: along.maxPitch / 2 };
}

/** Of those that keep clear of the cell, the ones that claim the fewest slots; of two with the same, the first. */
function leanest(landings: readonly Landing[], cell: CellShapes): Landing[] {
  let lean: Landing[] = [];
  for (let i = 0; i < landings.length; i++) {
    const { first, last, layer, metal } = landings[i];
    const excess = lean.length === 0 ? -1 : last - first - (lean[0].last - lean[0].first);
    if (excess > 0 || !isClear(cell, layer, metal)) continue;
    if (excess < 0) lean = [landings[i]];
    else if (lean[lean.length - 1].first !== first && lean[0].first !== first) lean.push(landings[i]);
  }
  return lean;
}
