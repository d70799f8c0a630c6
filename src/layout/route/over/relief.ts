/** Where to make room when the tracks over the cells are not enough: channels between rows, or sites between cells. */
import type { Netlist } from '../../../gates/netlist.ts';
import { maxOf, range, sumBy } from '../../../support/collections.ts';
import { macroOf } from '../../geometry.ts';
import type { Placement } from '../../place/placement.ts';
import type { Stack } from '../stack.ts';
import { railOverhang } from '../supplies.ts';
import type { Room, Stage } from './stage.ts';
import { tileOf } from './tiles.ts';

const E = (name: string, value: number): number => +(process.env[name] ?? value);
/** The shares of the horizontal and of the vertical tracks that detailed routing can be expected to fill. */
const FILL = [E('FH', 0.85), E('FV', 0.85)];
/** Congestion is averaged over this many tiles to either side, since wires can evade a smaller spot. */
const BLUR = E('BLUR', 2);
const LEAST_SPREAD = 1.04;

/** Rows that abut, and above and below them just what the rails need. */
export function tightest(stack: Stack, placement: Placement): Room {
  const margin = Math.max(1, Math.ceil(railOverhang(stack) / stack.tracks.maxPitch));
  const last = placement.rows.length;
  return { placement, channels: range(last + 1).map((i) => (i === 0 || i === last ? margin : 0)) };
}

/** More room, if the global routes show that detailed routing would fail. */
export function foreseenRelief(netlist: Netlist, stage: Stage): Room | undefined {
  const { room, grid } = stage;
  const [horizontal, vertical] = [loadsOf(stage, 0), loadsOf(stage, 1)];
  const spread = maxOf(vertical.flat(), ({ demand, capacity }) => demand / capacity / FILL[1]);
  if (process.env.V)
    console.log(
      'peaks',
      [horizontal, vertical].map((l) => maxOf(l.flat(), ({ demand, capacity }) => demand / capacity).toFixed(2)).join(),
      'sites',
      room.placement.rowWidthDbu / grid.stack.site.width,
      room.channels.join(),
    );
  if (spread > 1) return { ...room, placement: spreadOut(grid.stack, netlist, room.placement, spread ** E('SE', 1.5)) };
  const lacking = horizontal.map((row) => maxOf(row, ({ demand, capacity }) => demand / FILL[0] - capacity));
  return lacking.some((tracks) => tracks > 0) ? withChannels(grid.stack, room, lacking) : undefined;
}

/** More room where detailed routing was left with these conflicts. */
export function reliefFor(netlist: Netlist, stage: Stage, conflicts: readonly number[], attempt: number): Room {
  const { room, grid, tiling } = stage;
  const { stack, maze } = grid;
  const perRow = room.placement.rows.map(() => 0);
  for (const slot of conflicts) perRow[Math.floor(tileOf(grid, tiling, slot) / tiling.width)]++;
  const [horizontal, vertical] = [0, 1].map((side) => {
    const loads = loadsOf(stage, side);
    return sumBy(conflicts, (slot) => {
      const tile = tileOf(grid, tiling, slot);
      const { demand, capacity } = loads[Math.floor(tile / tiling.width)][tile % tiling.width];
      return demand / capacity / FILL[side];
    });
  });
  if (process.env.V)
    console.log(
      'stalled',
      conflicts.length,
      (horizontal / conflicts.length).toFixed(2),
      (vertical / conflicts.length).toFixed(2),
      maze.depth,
    );
  if (vertical > E('VB', 1.1) * horizontal || attempt % 3 === 2) {
    return { ...room, placement: spreadOut(stack, netlist, room.placement, LEAST_SPREAD ** (1 + attempt / 2)) };
  }
  return withChannels(
    stack,
    room,
    perRow.map((count) => Math.min(2 + attempt, count / E('CPT', 4))),
  );
}

interface Load {
  readonly demand: number;
  readonly capacity: number;
}

/** By row and tile, the mean over the edges around it that lead east (`side` 0) or north (1). */
function loadsOf({ tiling, capacities, global }: Stage, side: number): Load[][] {
  const { width, height } = tiling;
  const around = (middle: number, radius: number, size: number): number[] =>
    range(Math.max(0, Math.min(size, middle + radius + 1))).slice(Math.max(0, middle - radius));
  const [radiusX, radiusY] = side === 0 ? [1, BLUR] : [BLUR, 1];
  return range(height).map((y) =>
    range(width).map((x) => {
      const columns = around(x, radiusX, width - 1 + side);
      const edges = around(y, radiusY, height - side).flatMap((j) => columns.map((i) => 2 * (i + j * width) + side));
      const mean = (values: ArrayLike<number>): number =>
        sumBy(edges, (edge) => values[edge]) / Math.max(1, edges.length);
      return { demand: mean(global.demand), capacity: Math.max(1, mean(capacities)) };
    }),
  );
}

/** Opens channels that give each row this many more tracks, rounding so that no run of rows is left short. */
function withChannels({ metals }: Stack, room: Room, lacking: readonly number[]): Room {
  const perTrack = sumBy(metals, ({ horizontal, stride }) => (horizontal ? 1 / stride : 0));
  const channels = [...room.channels];
  let owed = 0;
  for (const [row, tracks] of lacking.entries()) {
    owed = tracks > 0 ? owed + tracks / perTrack : 0;
    for (; owed > 0; owed--) channels[channels[row] <= channels[row + 1] - 1 ? row : row + 1]++;
  }
  return { ...room, channels };
}

/** Widens the rows by a factor, and moves every cell's middle in proportion. */
function spreadOut({ lef, site }: Stack, netlist: Netlist, placement: Placement, factor: number): Placement {
  const sites = placement.rowWidthDbu / site.width;
  const added = Math.ceil(sites * (Math.max(factor, LEAST_SPREAD) - 1));
  const rows = placement.rows.map((row) =>
    row.map((cell) => {
      const middle = cell.xDbu + macroOf(lef, netlist.instances[cell.instance].cell).width / 2;
      return { ...cell, xDbu: cell.xDbu + Math.round((added * middle) / placement.rowWidthDbu) * site.width };
    }),
  );
  return { ...placement, rows, rowWidthDbu: (sites + added) * site.width };
}
