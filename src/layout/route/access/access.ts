/**
 * Pin access, worked out once for each cell as it is turned. As a rule a via stays on a track of the layer above its
 * pin, and slides along that track to where the pin is. If that leaves no way to reach all of a cell's pins at once,
 * the search widens to stacks of two vias, and then to vias beside the tracks.
 */
import { entryOf, groupBy, range } from '../../../support/collections.ts';
import { fail } from '../../../support/diagnostic.ts';
import type { Point, Rect } from '../../../support/geometry.ts';
import { boundsOf, shifted } from '../../../support/rectangles.ts';
import type { Macro, Via } from '../../../technology/lef/lef.ts';
import { isSupply } from '../../../technology/lef/rules.ts';
import { placedRect } from '../../geometry.ts';
import type { Orientation } from '../../layout.ts';
import { coexist, landingsOf, pointOfSpot, type Landing, type Spot } from './landing.ts';
import { isClear, postOf, sitesNear, type CellShapes, type PinMetal } from './posts.ts';
import { extentOf, layerCount, padRoom, trackAt, viasAbove, type Metal, type Stack, type Tracks } from '../stack.ts';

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

/** None if the pins cannot all be reached at once. */
export function accessOf(stack: Stack, macro: Macro, orientation: Orientation): CellAccess | undefined {
  const cells = entryOf(known, stack, () => new Map<string, CellAccess | undefined>());
  return entryOf(cells, `${orientation} ${macro.name}`, () => findAccess(stack, macro, orientation));
}

export function unreachable(stack: Stack, macro: Macro): never {
  fail('input', `wires cannot reach all the pins of cell ${macro.name} on ${layerCount(stack)} layers`, {
    help: 'allow more layers, or list the cell under `dontUse` in a library descriptor',
  });
}

function findAccess(stack: Stack, macro: Macro, orientation: Orientation): CellAccess | undefined {
  const cell = shapesOf(macro, orientation);
  const pins = [...macro.pins.values()].filter((pin) => !isSupply(pin)).map(({ name }) => name);
  const candidates = pins.map((): Landing[] => []);
  for (const means of MEANS) {
    for (const [i, pin] of pins.entries()) candidates[i].push(...landingsOnPin(stack, cell, pin, means));
    const order = range(pins.length).sort((a, b) => candidates[a].length - candidates[b].length);
    const sorted = order.map((i) => candidates[i]);
    const chosen = oneEach(stack, sorted);
    if (chosen) return new Map(withAlternatives(stack, chosen, sorted).map((own, i) => [pins[order[i]], own]));
  }
  return undefined;
}

function shapesOf(macro: Macro, orientation: Orientation): CellShapes {
  const component = { name: '', cell: macro.name, at: { x: 0, y: 0 }, orientation };
  const pinShapes = [...macro.pins.values()].flatMap(({ name, shapes }) =>
    shapes.map((shape) => ({ ...shape, pin: name })),
  );
  const shapes = [...macro.obstructions, ...pinShapes].map((shape) => ({
    ...shape,
    rect: placedRect(shape.rect, component, macro),
  }));
  return {
    outline: { x1: 0, y1: 0, x2: macro.width, y2: macro.height },
    byLayer: groupBy(shapes, ({ layer }) => layer),
  };
}

/** A landing for each pin, such that all can be used at once. */
function oneEach(stack: Stack, candidates: readonly (readonly Landing[])[]): Landing[] | undefined {
  const chosen: Landing[] = [];
  let steps = FITTING_STEPS;
  const extend = (): boolean =>
    chosen.length === candidates.length ||
    candidates[chosen.length].some((landing) => {
      if (steps-- <= 0 || chosen.some((other) => shareSlots(landing, other) || !coexist(stack, landing, other)))
        return false;
      chosen.push(landing);
      return extend() || !chosen.pop();
    });
  return extend() ? chosen : undefined;
}

function shareSlots(a: Landing, b: Landing): boolean {
  const [own, other] = [a, b].map(({ slots, shadows }) => [...slots, ...shadows]);
  const same = (p: Point, q: Point): boolean => a.column + p.x === b.column + q.x && a.track + p.y === b.track + q.y;
  return a.z === b.z && own.some((p) => other.some((q) => same(p, q)));
}

/** Adds every candidate that clashes with none of the other pins', and whose fixed metal is in no landing's way. */
function withAlternatives(
  stack: Stack,
  chosen: readonly Landing[],
  candidates: readonly (readonly Landing[])[],
): Landing[][] {
  const kept = chosen.map((landing) => [landing]);
  for (const [pin, own] of candidates.entries()) {
    for (const landing of own.filter((candidate) => candidate !== chosen[pin])) {
      if (landing.fixed.length > 0 && kept[pin].filter(({ fixed }) => fixed.length > 0).length >= MOST_FIXED) continue;
      const others = kept.flatMap((landings, i) =>
        i === pin ? landings.filter(({ z }) => z !== landing.z) : landings,
      );
      if (others.every((other) => coexist(stack, landing, other))) kept[pin].push(landing);
    }
  }
  return kept.map((own, pin) => candidates[pin].filter((landing) => own.includes(landing)));
}

function landingsOnPin(stack: Stack, cell: CellShapes, pin: string, means: Means): Landing[] {
  return range(stack.metals.length - means.height).flatMap((z) => {
    const shapes = cell.byLayer.get(stack.metals[z].layer.name) ?? [];
    const rects = shapes.filter((shape) => shape.pin === pin).map(({ rect }) => rect);
    if (rects.length === 0) return [];
    const { x1, y1, x2, y2 } = boundsOf(rects);
    const piles = viaPiles(stack, z, means.height);
    return indicesNear(stack.columns, x1, x2, cell.outline.x2).flatMap((column) =>
      indicesNear(stack.tracks, y1, y2, cell.outline.y2).flatMap((track) =>
        landingsOnNode(stack, { cell, pin, z, rects }, piles, { column, track, z: z + means.height }, means),
      ),
    );
  });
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
  return range(Math.ceil(size / tracks.period) * tracks.offsets.length).filter((index) => {
    const position = trackAt(tracks, index);
    return position >= low - tracks.maxPitch / 2 && position <= high + tracks.maxPitch / 2;
  });
}

/** The landings of the nearest posts that can serve a node, from which a via must be able to go on up. */
function landingsOnNode(stack: Stack, pin: PinMetal, piles: readonly Via[][], spot: Spot, means: Means): Landing[] {
  const metal = stack.metals[spot.z];
  const node = pointOfSpot(stack, spot);
  const isFree = (rect: Rect): boolean => isClear(stack, pin.cell, { layer: metal.layer.name, rect });
  const reach = reachOf(stack, metal, means);
  const sites = piles.flatMap((pile) =>
    sitesNear(stack, pin, pile[0].below.rect, node, reach, means.postsPerNode > 1).map((at) => ({ pile, at })),
  );
  if (sites.length === 0 || !isFree(shifted(padRoom(metal), node))) return [];

  const distance = ({ x, y }: Point): number => Math.abs(x - node.x) + Math.abs(y - node.y);
  const found: Landing[][] = [];
  for (const { pile, at } of sites.sort((a, b) => distance(a.at) - distance(b.at))) {
    const onTrack = metal.horizontal ? { x: at.x, y: node.y } : { x: node.x, y: at.y };
    const post = postOf(
      stack,
      pin,
      pile.map((via, i) => ({ via, at: i === 0 ? at : onTrack })),
    );
    const clear = (post ? landingsOf(stack, post, spot) : []).filter((landing) => isFree(landing.metal));
    if (clear.length > 0 && found.push(leanest(clear)) === means.postsPerNode) break;
  }
  return found.flat();
}

/** How far from a node the via on a pin may be. */
function reachOf({ columns, tracks }: Stack, { horizontal, stride, padAcross, layer }: Metal, means: Means): Point {
  const [along, across] = horizontal ? [columns, tracks] : [tracks, columns];
  // A via may leave its track by half of what the pitch has to spare, since its neighbour may take the other half.
  const slack = (across.minPitch * stride - 2 * padAcross - layer.spacing) / 2;
  const aside = means.offTrack || means.height > 1 ? across.maxPitch / 2 : slack;
  return horizontal ? { x: along.maxPitch / 2, y: aside } : { x: aside, y: along.maxPitch / 2 };
}

/** Those that claim the fewest slots, and of those that claim the same ones the first. */
function leanest(landings: readonly Landing[]): Landing[] {
  const fewest = Math.min(...landings.map(({ slots }) => slots.length));
  const lean = landings.filter(({ slots }) => slots.length === fewest);
  return [...groupBy(lean, ({ slots: [first] }) => first.x + first.y).values()].map(([landing]) => landing);
}
