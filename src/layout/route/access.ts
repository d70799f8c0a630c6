/**
 * Pin access: the places where a via can stand on a cell's pin, each tied to the nearest node of the layer above.
 * The via stays on the node's track and slides along it to where the pin is; only a pin that no track crosses is
 * reached from the side. Its lower pad may stick out of the pin where that makes no notch and keeps clear of the
 * cell's other metal, of the other pins' pads and of any neighbour.
 */
import { entryOf, groupBy, range } from '../../support/collections.ts';
import { fail } from '../../support/diagnostic.ts';
import type { Point, Rect } from '../../support/geometry.ts';
import { boundsOf, contains, grown, rectBetween, shifted } from '../../support/rectangles.ts';
import type { LayerRect, Macro, Via } from '../../technology/lef/lef.ts';
import { isSupply } from '../../technology/lef/rules.ts';
import { placedRect } from '../geometry.ts';
import type { Orientation } from '../layout.ts';
import { apart, covered, mergesCleanly } from './clearance.ts';
import { cutSpacingOf, extentOf, snapDown, snapUp, trackAt, viasAbove } from './stack.ts';
import type { Metal, Stack, Tracks } from './stack.ts';

/** Columns, tracks and coordinates count from the cell's lower left corner. */
export interface Landing {
  readonly via: Via;
  readonly at: Point;
  readonly column: number;
  readonly track: number;
  readonly z: number;
  /** The slots that it claims on its own track and those that it shadows, as steps in x and y from its node. */
  readonly slots: readonly Point[];
  readonly shadows: readonly Point[];
  /** What the via takes on the layer above, with the way to the node. */
  readonly metal: Rect;
}

export type CellAccess = ReadonlyMap<string, readonly Landing[]>;

const known = new WeakMap<Stack, Map<string, CellAccess>>();

/** The landings of each signal pin; none for a pin that cannot be reached. */
export function accessOf(stack: Stack, macro: Macro, orientation: Orientation): CellAccess {
  const cells = entryOf(known, stack, () => new Map<string, CellAccess>());
  return entryOf(cells, `${orientation} ${macro.name}`, () => findAccess(stack, macro, orientation));
}

/** Without a `pin`, each can be reached, but not all at once. */
export function unreachable(macro: Macro, pin: string | undefined, layers: number): never {
  fail('input', `wires cannot reach ${pin ? `pin ${pin}` : 'all the pins'} of cell ${macro.name} on ${layers} layers`, {
    help: 'allow more layers, or mark the cell dont_use',
  });
}

/**
 * The landings of a via at `at` on the node in this column and track of layer `z`. Where the layer has a minimum
 * area there are several, which make it up in different directions.
 */
export function landingsAt(stack: Stack, via: Via, at: Point, column: number, track: number, z: number): Landing[] {
  const metal = stack.metals[z];
  const { horizontal, padAlong, padAcross, minLength, stride, layer } = metal;
  const node = { x: trackAt(stack.columns, column), y: trackAt(stack.tracks, track) };
  const own = boundsOf([shifted(via.above.rect, at), boxAround(node, metal, padAlong, padAcross)]);
  const [low, high, near, far] = horizontal ? [own.x1, own.x2, own.y1, own.y2] : [own.y1, own.y2, own.x1, own.x2];
  const along = (step: number): number =>
    horizontal ? trackAt(stack.columns, column + step) : trackAt(stack.tracks, track + step);
  const across = (step: number): number =>
    horizontal ? trackAt(stack.tracks, track + step) : trackAt(stack.columns, column + step);
  const crowded = [-stride, stride].filter(
    (step) => across(step) + padAcross + layer.spacing > near && across(step) - padAcross - layer.spacing < far,
  );
  const stepsTo = (i: number, k: number): Point => (horizontal ? { x: i, y: k } : { x: k, y: i });
  const slotOf = (position: number): number => {
    let step = 0;
    while (along(step) - padAlong > position) step--;
    return step;
  };

  const starts = high - low >= minLength ? [low] : [low, along(slotOf(low) - 1) - padAlong, high - minLength];
  return starts.map((start) => {
    const end = Math.max(high, start + minLength);
    const steps: number[] = [];
    for (let step = slotOf(start); along(step) - padAlong < end + layer.spacing; step++) steps.push(step);
    return {
      via,
      at,
      column,
      track,
      z,
      slots: steps.map((step) => stepsTo(step, 0)),
      shadows: crowded.flatMap((side) => steps.map((step) => stepsTo(step, side))),
      metal: horizontal ? { ...own, x1: start, x2: end } : { ...own, y1: start, y2: end },
    };
  });
}

export function boxAround({ x, y }: Point, { horizontal }: Metal, along: number, across: number): Rect {
  const [dx, dy] = horizontal ? [along, across] : [across, along];
  return { x1: x - dx, y1: y - dy, x2: x + dx, y2: y + dy };
}

/** A cell's shapes as it is turned, and which pin each belongs to. */
interface Cell {
  readonly outline: Rect;
  readonly shapes: readonly (LayerRect & { readonly pin?: string })[];
}

function findAccess(stack: Stack, macro: Macro, orientation: Orientation): CellAccess {
  const component = { name: '', cell: macro.name, at: { x: 0, y: 0 }, orientation };
  const pins = [...macro.pins.values()];
  const shapes = [...macro.obstructions, ...pins.flatMap((pin) => pin.shapes.map((s) => ({ ...s, pin: pin.name })))];
  const cell: Cell = {
    outline: { x1: 0, y1: 0, x2: macro.width, y2: macro.height },
    shapes: shapes.map((shape) => ({ ...shape, rect: placedRect(shape.rect, component, macro) })),
  };
  const signals = pins.filter((pin) => !isSupply(pin)).map(({ name }) => name);
  const onTrack = new Map(signals.map((name) => [name, landingsOn(stack, cell, name, false)]));
  const plain = withoutClashes(stack, onTrack);
  if (fitTogether([...plain.values()])) return plain;
  return withoutClashes(stack, new Map(signals.map((name) => [name, landingsOn(stack, cell, name, true)])));
}

/** Pins with few landings choose first, and the others give up those that would clash with them. */
function withoutClashes(stack: Stack, candidates: CellAccess): CellAccess {
  const access = new Map<string, Landing[]>();
  for (const [name, landings] of [...candidates].sort(([, a], [, b]) => a.length - b.length)) {
    const taken = [...access.values()].flat();
    const free = landings.filter((landing) => taken.every((other) => coexist(stack, landing, other)));
    access.set(name, free);
  }
  return access;
}

/** Gives up on a cell after trying this many landings. */
const FITTING_STEPS = 10_000;

/** Whether every pin can have a landing at once, with no slot claimed twice. */
function fitTogether(pins: readonly (readonly Landing[])[]): boolean {
  let steps = FITTING_STEPS;
  const fits = (pin: number, claimed: readonly string[]): boolean =>
    pin === pins.length ||
    pins[pin].some(({ column, track, z, slots, shadows }) => {
      const keys = [...slots, ...shadows].map(({ x, y }) => `${column + x} ${track + y} ${z}`);
      return steps-- > 0 && !keys.some((key) => claimed.includes(key)) && fits(pin + 1, [...claimed, ...keys]);
    });
  return fits(0, []);
}

/** Whether two vias can stand in one cell, as far as their lower pads and their cuts go. */
export function coexist(stack: Stack, a: Landing, b: Landing): boolean {
  if (a.z !== b.z) return true;
  const clear = (own: Rect, other: Rect, spacing: number): boolean =>
    apart(shifted(own, a.at), shifted(other, b.at), spacing);
  return (
    clear(a.via.below.rect, b.via.below.rect, stack.metals[a.z - 1].layer.spacing) &&
    clear(a.via.cuts[0].rect, b.via.cuts[0].rect, cutSpacingOf(stack.lef, a.via))
  );
}

/** For each node near the pin, the landings of the nearest via that can serve it. */
function landingsOn(stack: Stack, cell: Cell, pin: string, offTrack: boolean): Landing[] {
  const landings: Landing[] = [];
  for (let z = 1; z < stack.metals.length; z++) {
    const below = stack.metals[z - 1].layer;
    const rects = cell.shapes.filter((s) => s.pin === pin && s.layer === below.name).map((shape) => shape.rect);
    if (rects.length === 0) continue;
    const { layer, padAcross } = stack.metals[z];
    const vias = viasAbove(stack.lef, below).filter((via) => extentOf(via.above.rect, layer).across <= padAcross);
    const bounds = boundsOf(rects);
    for (const column of indicesNear(stack.columns, bounds.x1, bounds.x2, cell.outline.x2)) {
      for (const track of indicesNear(stack.tracks, bounds.y1, bounds.y2, cell.outline.y2)) {
        const node = { x: trackAt(stack.columns, column), y: trackAt(stack.tracks, track) };
        const sites = viaSites(stack, z, node, rects, vias, offTrack).map(({ via, at }) => ({
          via,
          at,
          shift: Math.abs(at.x - node.x) + Math.abs(at.y - node.y) + extentOf(via.above.rect, layer).along,
        }));
        for (const { via, at } of sites.sort((a, b) => a.shift - b.shift)) {
          if (!standsOnPin(stack, cell, pin, rects, via, at, z)) continue;
          const clear = landingsAt(stack, via, at, column, track, z).filter((landing) =>
            clearAbove(stack, cell, landing),
          );
          landings.push(...leanest(clear));
          if (clear.length > 0) break;
        }
      }
    }
  }
  return landings;
}

/** Those that claim the fewest slots, and of those that claim the same ones the first. */
function leanest(landings: readonly Landing[]): Landing[] {
  const fewest = Math.min(...landings.map(({ slots }) => slots.length));
  const lean = landings.filter(({ slots }) => slots.length === fewest);
  return [...groupBy(lean, ({ slots: [first] }) => first.x + first.y).values()].map(([landing]) => landing);
}

function indicesNear(tracks: Tracks, low: number, high: number, size: number): number[] {
  return range(Math.ceil(size / tracks.period) * tracks.offsets.length).filter((index) => {
    const position = trackAt(tracks, index);
    return position > low - tracks.maxPitch && position < high + tracks.maxPitch;
  });
}

/** For each via: the node itself, and the nearest points to it at which the lower pad lies well on one of the rectangles. */
function viaSites(
  stack: Stack,
  z: number,
  node: Point,
  rects: readonly Rect[],
  vias: readonly Via[],
  offTrack: boolean,
): { via: Via; at: Point }[] {
  const { lef, columns, tracks } = stack;
  const { horizontal, padAcross, layer } = stack.metals[z];
  // A via may leave its track by half of what the pitch has to spare, since its neighbour may take the other half.
  const slack = ((horizontal ? tracks : columns).minPitch - 2 * padAcross - layer.spacing) / 2;
  const limitX = horizontal || offTrack ? columns.maxPitch / 2 : slack;
  const limitY = !horizontal || offTrack ? tracks.maxPitch / 2 : slack;
  const nearest = (wanted: number, low: number, high: number): number[] =>
    low <= high
      ? [wanted, Math.min(Math.max(wanted, snapUp(lef, low)), snapDown(lef, high))]
      : [wanted, snapDown(lef, low), snapUp(lef, high), snapDown(lef, (low + high) / 2)];

  const sites = new Map<string, { via: Via; at: Point }>();
  for (const rect of rects) {
    if (apart(rect, rectBetween(node, node), Math.max(limitX, limitY))) continue;
    for (const via of vias) {
      const pad = via.below.rect;
      for (const x of nearest(node.x, rect.x1 - pad.x1, rect.x2 - pad.x2)) {
        for (const y of nearest(node.y, rect.y1 - pad.y1, rect.y2 - pad.y2)) {
          const near = Math.abs(x - node.x) <= limitX && Math.abs(y - node.y) <= limitY;
          if (near && contains(rect, rectBetween({ x, y }, { x, y })))
            sites.set(`${via.name} ${x} ${y}`, { via, at: { x, y } });
        }
      }
    }
  }
  return [...sites.values()];
}

function standsOnPin(stack: Stack, cell: Cell, pin: string, rects: Rect[], via: Via, at: Point, z: number): boolean {
  const clearOf = ({ layer, rect }: LayerRect, spacing: number, except?: string): boolean => {
    const placed = shifted(rect, at);
    return cell.shapes.every(
      (s) => s.layer !== layer || (except && s.pin === except) || apart(placed, s.rect, spacing),
    );
  };
  if (!via.cuts.every((cut) => clearOf(cut, cutSpacingOf(stack.lef, via)))) return false;
  const pad = shifted(via.below.rect, at);
  if (covered(pad, rects)) return true;
  // Only on the lowest layer is there no wiring over the cells that a pad could be in the way of.
  const { width, spacing } = stack.metals[0].layer;
  return (
    z === 1 &&
    contains(cell.outline, grown(pad, spacing / 2)) &&
    clearOf(via.below, spacing, pin) &&
    mergesCleanly(pad, rects, width, spacing)
  );
}

function clearAbove(stack: Stack, cell: Cell, { metal, z }: Landing): boolean {
  const { name, spacing } = stack.metals[z].layer;
  return cell.shapes.every((shape) => shape.layer !== name || apart(metal, shape.rect, spacing));
}
