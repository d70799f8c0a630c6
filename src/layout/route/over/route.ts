/**
 * Routing over the cells. The rows start out abutting. Global routing shows whether that leaves enough tracks, and
 * room is made until it does; if detailed routing then stalls, more is made around its conflicts.
 */
import type { Netlist } from '../../../gates/netlist.ts';
import type { Layout } from '../../layout.ts';
import type { Placement } from '../../place/placement.ts';
import { finishLayout } from '../floorplan.ts';
import type { Stack } from '../stack.ts';
import { trackRuns } from '../tracks.ts';
import { drawTree, emptyDrawing } from '../wiring.ts';
import { routeInDetail, type Detail } from './detail.ts';
import { firstRoom, foreseenRelief, reliefFor } from './relief.ts';
import { stageOf } from './stage.ts';

const FORECASTS = 5;
const ATTEMPTS = 12;

/** None if a pin cannot be reached, or if all the room that it may make is not enough. */
export function routeOverCells(stack: Stack, netlist: Netlist, placement: Placement): Layout | undefined {
  let stage = stageOf(netlist, firstRoom(stack, netlist, placement));
  for (let forecast = 0; forecast < FORECASTS; forecast++) {
    const room = foreseenRelief(netlist, stage);
    if (!room) break;
    stage = stageOf(netlist, room);
  }
  let detail = routeInDetail(stage);
  for (let attempt = 0; !detail.settled; attempt++) {
    if (attempt === ATTEMPTS || detail.negotiation.blocked) return undefined;
    const room = reliefFor(netlist, stage, detail.negotiation.conflicts, attempt);
    const onlyChannels = room.placement === stage.room.placement && room.stack === stage.room.stack;
    stage = stageOf(netlist, room, onlyChannels ? stage.global : undefined);
    detail = routeInDetail(stage, onlyChannels ? detail : undefined);
  }
  return layoutOf(netlist, detail);
}

function layoutOf(netlist: Netlist, { stage, negotiation }: Detail): Layout {
  const { grid, floorplan, jobs } = stage;
  const drawings = netlist.nets.map(emptyDrawing);
  for (const [job, { net }] of jobs.entries()) drawTree(grid, negotiation.trees[job], drawings[net]);
  return finishLayout(grid.stack, netlist, floorplan, trackRuns(grid.stack, grid.xs, grid.ys), drawings);
}
