/**
 * Routing: from cells in rows to a finished layout. With three or more layers the wires run over the cells. With two
 * they run in channels between the rows, which cannot fail, and so is also what the other way falls back on.
 */
import type { Netlist } from '../../gates/netlist.ts';
import type { Lef } from '../../technology/lef/lef.ts';
import { macroOf } from '../geometry.ts';
import type { Layout, Orientation } from '../layout.ts';
import type { Placement } from '../place/placement.ts';
import { accessOf } from './access/access.ts';
import { footprintOf } from './between/footprint.ts';
import { routeBetweenRows } from './between/route.ts';
import { stackOf } from './choose-stack.ts';
import { routeOverCells } from './over/route.ts';
import { layerCount } from './stack.ts';

export interface RouteOptions {
  /** How many metal layers to route on, from that of the supply rails up. By default, all that fit one grid. */
  readonly layers?: number;
  readonly effort?: 'low' | 'normal' | 'high';
  readonly seed?: number;
}

/** A chip has many channels, so each gets far less search than `hlsc channel` gives to one. */
const CHANNEL_PATIENCE = { low: 8, normal: 20, high: 200 };
const LEVELLING_SWEEPS = { low: 6, normal: 28, high: 300 };

const ORIENTATIONS: readonly Orientation[] = ['N', 'FN', 'FS', 'S'];

/**
 * Those of some cells whose pins wires cannot all reach, in one orientation or another. It takes several
 * milliseconds a cell, so it is for after a refusal.
 */
export function unreachableCells(lef: Lef, cells: Iterable<string>, { layers }: RouteOptions = {}): string[] {
  const stack = stackOf(lef, layers);
  const isReached = layerCount(stack) > 2 ? accessOf : footprintOf;
  return [...cells].filter((cell) => !ORIENTATIONS.every((turn) => isReached(stack, macroOf(lef, cell), turn)));
}

/** Every net is routed. Cells keep their rows, but may move apart and, on two layers, past their neighbours. */
export function route(
  netlist: Netlist,
  { lef }: { lef: Lef },
  placement: Placement,
  options: RouteOptions = {},
): Layout {
  const { layers, effort = 'normal', seed } = options;
  const stack = stackOf(lef, layers);
  const overCells = layerCount(stack) > 2 ? routeOverCells(stack, netlist, placement) : undefined;
  const search = { patience: CHANNEL_PATIENCE[effort], sweeps: LEVELLING_SWEEPS[effort], seed };
  return overCells ?? routeBetweenRows(stackOf(lef, 2), netlist, placement, search);
}
