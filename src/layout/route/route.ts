import type { Netlist } from '../../gates/netlist.ts';
import type { Lef } from '../../technology/lef/lef.ts';
import type { Layout } from '../layout.ts';
import type { Placement } from '../place/placement.ts';
import { routeBetweenRows } from './between/route.ts';
import { routeOverCells } from './over/route.ts';
import { stackOf } from './stack.ts';

export interface RouteOptions {
  /** How many metal layers to route on, from the bottom. By default, all that suit. */
  readonly layers?: number;
}

export function routableUtilization({ lef }: { lef: Lef }, { layers }: RouteOptions = {}): number {
  return stackOf(lef, layers).metals.length > 3 ? 0.97 : 0.97;
}

export function route(
  netlist: Netlist,
  { lef }: { lef: Lef },
  placement: Placement,
  options: RouteOptions = {},
): Layout {
  const stack = stackOf(lef, options.layers);
  const lowest = stackOf(lef, stack.rails.layer + 2);
  const overCells = stack.metals.length > lowest.metals.length ? routeOverCells(stack, netlist, placement) : undefined;
  return overCells ?? routeBetweenRows(lowest, netlist, placement, { patience: +(process.env.CPAT ?? 30) });
}
