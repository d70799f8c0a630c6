import type { Rtl } from '../../rtl/rtl.ts';
import { sumBy } from '../../support/collections.ts';
import type { Rect } from '../../support/geometry.ts';
import { boundsOf } from '../../support/rectangles.ts';
import type { Priced } from '../estimate.ts';
import { blocksOf, type BlockGraph, type Bundle } from './blocks.ts';
import { slice } from './slice.ts';

/** Where the modules of an estimated design could lie. Rectangles are in nanometres. */
export interface Floorplan extends BlockGraph {
  readonly die: Rect;
  /** By block. */
  readonly boxes: readonly Rect[];
  /** Row by row from the bottom: the horizontal tracks that wires are expected to need, over those that there are. */
  readonly congestion: readonly (readonly number[])[];
}

const TILES = 24;

/** The die is the estimate's, and `aspect` its height over its width. */
export function floorplanOf(priced: Priced, rtl: Rtl, aspect = 1): Floorplan {
  const graph = blocksOf(priced, rtl);
  const widthNm = 1000 * Math.sqrt(priced.figures.areaUm2 / aspect);
  const die = { x1: 0, y1: 0, x2: Math.ceil(widthNm), y2: Math.ceil(widthNm * aspect) };
  const boxes = slice(graph, die);
  return { ...graph, die, boxes, congestion: congestionOf({ ...graph, die, boxes }, priced) };
}

/**
 * Each wire is equally likely anywhere in its region: its block, or the box around the blocks that it joins. The
 * floorplan says where the wires between blocks run; how long they are in all is taken from the estimate.
 */
function congestionOf(plan: Omit<Floorplan, 'congestion'>, { figures, model }: Priced): number[][] {
  const { die, blocks, bundles, boxes } = plan;
  const regions = bundles.map((bundle) => regionOf(bundle, plan));
  const spans = regions.map(({ x1, x2, y1, y2 }, index) => bundles[index].wires * (x2 - x1 + y2 - y1));
  const betweenUm = Math.max(0, figures.wireLengthUm - sumBy(blocks, ({ wireLengthUm }) => wireLengthUm));
  const umPerSpan = betweenUm / (sumBy(spans, (span) => span) || 1);
  const loads = [
    ...blocks.map(({ wireLengthUm }, block) => ({ region: boxes[block], lengthUm: wireLengthUm })),
    ...regions.map((region, index) => ({ region, lengthUm: umPerSpan * spans[index] })),
  ];

  const rowsUm2 = figures.cellAreaUm2 * (1 + model.die.rowSpare);
  const tracksUm = model.tracksPerUm * rowsUm2 + Math.max(0, figures.areaUm2 - rowsUm2) / model.channelPitchUm;
  const tiles = Array.from({ length: TILES }, () => new Array<number>(TILES).fill(0));
  for (const { region, lengthUm } of loads) {
    const load = lengthUm / 2 / (tracksUm / TILES ** 2 || 1);
    const across = tileShares(region.x1 / die.x2, region.x2 / die.x2);
    for (const [row, up] of tileShares(region.y1 / die.y2, region.y2 / die.y2)) {
      for (const [column, along] of across) tiles[row][column] += load * up * along;
    }
  }
  return tiles;
}

/** A wire may end anywhere in a block, and a port lies on the nearest edge. */
function regionOf({ blocks, atPort }: Bundle, { die, boxes }: Omit<Floorplan, 'congestion'>): Rect {
  const region = boundsOf(blocks.map((block) => boxes[block]));
  if (!atPort) return region;
  const [edge] = (['x1', 'x2', 'y1', 'y2'] as const).toSorted(
    (a, b) => Math.abs(die[a] - region[a]) - Math.abs(die[b] - region[b]),
  );
  return { ...region, [edge]: die[edge] };
}

/** The tiles that a stretch of the die's side covers, each with its share of the stretch. */
function tileShares(from: number, to: number): [tile: number, share: number][] {
  const [low, high] = [from * TILES, to * TILES];
  const first = Math.min(TILES - 1, Math.floor(low));
  if (high <= first + 1) return [[first, 1]];
  const shares: [number, number][] = [];
  for (let tile = first; tile < Math.min(high, TILES); tile++) {
    shares.push([tile, (Math.min(high, tile + 1) - Math.max(low, tile)) / (high - low)]);
  }
  return shares;
}
