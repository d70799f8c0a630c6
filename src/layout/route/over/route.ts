/**
 * Routing over the cells. The rows start out abutting. Global routing shows whether that leaves enough tracks, and
 * room is made until it does; if detailed routing then stalls, more is made around its conflicts.
 */
import type { Netlist } from '../../../gates/netlist.ts';
import type { Layout, Shape, Wiring } from '../../layout.ts';
import type { Placement } from '../../place/placement.ts';
import { finishLayout } from '../floorplan.ts';
import type { Stack } from '../stack.ts';
import { drawTree, joinWirings, minimumAreaPatches } from '../wiring.ts';
import { routeInDetail, type Detail } from './detail.ts';
import { foreseenRelief, reliefFor, tightest } from './relief.ts';
import { stageOf } from './stage.ts';

const FORECASTS = 8;
const ATTEMPTS = 12;

/** None if a pin cannot be reached, or if all the room that it may make is not enough. */
export function routeOverCells(stack: Stack, netlist: Netlist, placement: Placement): Layout | undefined {
  let stage = stageOf(stack, netlist, tightest(stack, placement));
  for (let forecast = 0, room; forecast < FORECASTS && (room = foreseenRelief(netlist, stage)); forecast++) {
    stage = stageOf(stack, netlist, room);
  }
  let detail = routeInDetail(stage);
  for (let attempt = 0; !detail.settled; attempt++) {
    if (attempt === ATTEMPTS || detail.negotiation.blocked) return undefined;
    const room = reliefFor(netlist, stage, detail.negotiation.conflicts, attempt);
    const cellsStay = room.placement === stage.room.placement;
    stage = stageOf(stack, netlist, room, cellsStay ? stage.global : undefined);
    detail = routeInDetail(stage, cellsStay ? detail : undefined);
  }
  return layoutOf(netlist, detail);
}

function layoutOf(netlist: Netlist, { stage, negotiation }: Detail): Layout {
  const { grid, floorplan, jobs } = stage;
  const parts = netlist.nets.map((): Wiring[] => []);
  const ports = new Map<number, Shape>();
  for (const [job, { net }] of jobs.entries()) {
    const tree = negotiation.trees[job];
    const { pin, ...drawn } = drawTree(grid, tree);
    parts[net].push({ ...drawn, patches: [...drawn.patches, ...minimumAreaPatches(grid, tree)] });
    if (pin) ports.set(net, pin);
  }
  return finishLayout(grid.stack, netlist, floorplan, parts.map(joinWirings), ports);
}
