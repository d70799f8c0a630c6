import type { Netlist } from '../../gates/netlist.ts';
import type { Lef } from '../../technology/lef/lef.ts';
import { macroOf } from '../geometry.ts';
import { footprintOf } from './between/footprint.ts';
import { stackOf } from './choose-stack.ts';
import type { RouteOptions } from './route.ts';
import { layerCount } from './stack.ts';

/** What routing would like of the placement. */
export interface PlacementWishes {
  readonly utilization: number;
  readonly verticalWeight: number;
  readonly wirePrice: number;
  readonly freeColumnsOf?: (cell: string) => number;
  /** A guess at the distance from one row to the next, channel included. */
  readonly rowPitchDbu: number;
  readonly siteDbu: number;
  /** The layers that will be used. */
  readonly layers: number;
}

/** Routing makes whatever room it needs itself, so the rows start out all but full. */
const UTILIZATION = 0.995;
/**
 * By the number of layers. With two, horizontal wires take room in the channels, and vertical ones a little less in
 * feedthroughs. With three, the one vertical layer is also the way to every pin, and runs out first.
 */
const VERTICAL_WEIGHTS: Partial<Record<number, number>> = { 2: 0.85, 3: 2.3 };
/** A wire in a channel adds its whole track to the die, and some of the room beside the peak. */
const CHANNEL_WIRE_PRICE = 2.8;
/** A channel has about this many tracks, times the cube root of the number of cells. */
const CHANNEL_GROWTH = 1.25;

export function placementFor(netlist: Netlist, { lef }: { lef: Lef }, options: RouteOptions = {}): PlacementWishes {
  const stack = stackOf(lef, options.layers);
  const layers = layerCount(stack);
  const { padAcross, layer } = stack.metals[stack.rails.layer];
  const tracks = layers === 2 ? Math.round(CHANNEL_GROWTH * Math.cbrt(netlist.instances.length)) : 0;
  const freeColumnsOf = (cell: string): number => footprintOf(stack, macroOf(lef, cell), 'N')?.freeColumns.length ?? 0;
  return {
    utilization: UTILIZATION,
    verticalWeight: VERTICAL_WEIGHTS[layers] ?? 1,
    wirePrice: layers === 2 ? CHANNEL_WIRE_PRICE : 1,
    freeColumnsOf: layers === 2 ? freeColumnsOf : undefined,
    rowPitchDbu: stack.site.height + tracks * (2 * padAcross + layer.spacing),
    siteDbu: stack.site.width,
    layers,
  };
}
