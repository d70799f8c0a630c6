/** One floorplan with its grid, its nets' terminals and their global routes: all that detailed routing starts from. */
import type { Netlist } from '../../../gates/netlist.ts';
import type { Placement } from '../../place/placement.ts';
import { planFloor, type Floorplan } from '../floorplan.ts';
import { buildGrid, type Grid } from '../grid.ts';
import type { Stack } from '../stack.ts';
import { withTaps } from '../taps.ts';
import { routeGlobally, type GlobalRouting } from './global.ts';
import { jobsOf, type Job } from './jobs.ts';
import { capacitiesOf, tileOf, tilingOf, type Tiling } from './tiles.ts';

/** The room that routing is given. */
export interface Room {
  readonly stack: Stack;
  /** Without well taps: each stage puts them in afresh, since cells that have moved apart need others. */
  readonly placement: Placement;
  /** The extra tracks below each row, and above the last. */
  readonly channels: readonly number[];
}

export interface Stage {
  readonly room: Room;
  readonly floorplan: Floorplan;
  readonly grid: Grid;
  readonly jobs: readonly Job[];
  readonly tiling: Tiling;
  readonly capacities: Float32Array;
  readonly global: GlobalRouting;
}

/** Global routes that are given are kept: they must be those of the same placement. */
export function stageOf(netlist: Netlist, room: Room, kept?: GlobalRouting): Stage {
  const { stack } = room;
  const gaps = room.channels.map((tracks) => tracks * stack.tracks.maxPitch);
  const floorplan = planFloor(stack, netlist, withTaps(stack, netlist, room.placement), gaps);
  const taps = floorplan.fillers.filter(({ cell }) => cell === stack.lef.taps?.cell);
  const grid = buildGrid(stack, { ...floorplan, cells: [...floorplan.cells, ...taps] });
  const jobs = jobsOf(grid, netlist, floorplan, room.placement.pins);
  const tiling = tilingOf(grid, floorplan.rows);
  const capacities = capacitiesOf(grid, tiling, jobs);
  const tilesOf = (job: Job): number[] => terminalTiles(grid, tiling, job);
  const global = kept ?? routeGlobally(tiling, capacities, jobs.map(tilesOf));
  return { room, floorplan, grid, jobs, tiling, capacities, global };
}

export function terminalTiles(grid: Grid, tiling: Tiling, { terminals }: Job): number[] {
  return terminals.map((terminal) => tileOf(grid, tiling, terminal.centre));
}
