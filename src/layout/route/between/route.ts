/**
 * Routing between the rows, on two layers: trunks along the channels on the rails' layer, and branches across them on
 * the next. Each channel is as high as its routing needs, so this always completes.
 */
import type { Netlist } from '../../../gates/netlist.ts';
import { groupBy, maxOf, range } from '../../../support/collections.ts';
import type { Layout } from '../../layout.ts';
import type { Placement } from '../../place/placement.ts';
import type { Channel } from '../channel/channel.ts';
import { routeChannel, type ChannelOptions } from '../channel/route.ts';
import { spaceTrunks } from '../channel/spacing.ts';
import { finishLayout, planFloor } from '../floorplan.ts';
import type { Stack } from '../stack.ts';
import { columnPositions, trackRuns } from '../tracks.ts';
import { channelHeights, Painter, type RoutedChannel } from './painter.ts';
import { planChannels, sideOf, type PlanOptions, type Segment } from './plan.ts';

/** The stack must end one layer above the rails. */
export function routeBetweenRows(
  stack: Stack,
  netlist: Netlist,
  placement: Placement,
  options: ChannelOptions & PlanOptions,
): Layout {
  const { site, columns } = stack;
  const perSite = columns.offsets.length;
  const plan = planChannels(stack, netlist, placement, options);
  const width = (plan.placement.rowWidthDbu / site.width) * perSite;
  const byChannel = groupBy(plan.segments, ({ channel }) => channel);
  const channels = range(placement.rows.length + 1).map((index): RoutedChannel => {
    const segments = byChannel.get(index) ?? [];
    const routing = routeChannel(channelOf(segments, width), options);
    return { segments, routing, spacing: spaceTrunks(routing, stack) };
  });

  const before = Math.ceil(maxOf(channels, ({ routing }) => -routing.firstColumn) / perSite) * site.width;
  const after = Math.ceil(maxOf(channels, ({ routing }) => routing.lastColumn + 1 - width) / perSite) * site.width;
  const widened = {
    ...plan.placement,
    rowWidthDbu: before + plan.placement.rowWidthDbu + after,
    rows: plan.placement.rows.map((row) => row.map((cell) => ({ ...cell, xDbu: cell.xDbu + before }))),
    tapsDbu: plan.placement.tapsDbu.map((row) => row.map((xDbu) => xDbu + before)),
  };
  const floorplan = planFloor(stack, netlist, widened, channelHeights(stack, channels));
  const painter = new Painter(stack, netlist, floorplan, floorplan.rows[0].origin.x + before);
  channels.forEach((channel, index) => painter.drawChannel(channel, index));
  painter.drawEscapes();
  const tracks = trackRuns(stack, columnPositions(stack, floorplan.die), []);
  return finishLayout(stack, netlist, floorplan, tracks, painter.drawings);
}

function channelOf(segments: readonly Segment[], width: number): Channel {
  const channel = {
    top: Array<number>(width).fill(0),
    bottom: Array<number>(width).fill(0),
    left: [] as number[],
    right: [] as number[],
  };
  for (const [i, segment] of segments.entries()) {
    for (const station of segment.stations) {
      const side = sideOf(station, segment.channel);
      if (side === 'left' || side === 'right') channel[side].push(i + 1);
      else channel[side][station.columnIn(segment.channel)] = i + 1;
    }
  }
  return channel;
}
