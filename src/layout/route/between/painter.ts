/** Draws routed channels at their true size, with the wires from them to pins, feedthroughs, rails and ports. */
import type { Netlist } from '../../../gates/netlist.ts';
import { entryOf, groupBy } from '../../../support/collections.ts';
import type { Point } from '../../../support/geometry.ts';
import { spacingFor } from '../../../technology/lef/rules.ts';
import type { ChannelRouting, ChannelWire } from '../channel/channel.ts';
import type { Spacing } from '../channel/spacing.ts';
import type { Floorplan } from '../floorplan.ts';
import { snapDown, snapUp, trackAt, type Metal, type Stack } from '../stack.ts';
import { railBand, railFor, railOverhang } from '../supplies.ts';
import { drawPort, drawShifted, emptyDrawing, minimumPatch, type Drawing } from '../wiring.ts';
import type { Side } from './footprint.ts';
import { sideOf, type Segment } from './plan.ts';
import { escapeFor, type Station } from './stations.ts';

export interface RoutedChannel {
  /** Segment `i` is the routing's net `i + 1`. */
  readonly segments: readonly Segment[];
  readonly routing: ChannelRouting;
  readonly spacing: Spacing;
}

export function channelHeights(stack: Stack, channels: readonly RoutedChannel[]): number[] {
  const { row, edge } = insetsOf(stack);
  return channels.map(({ spacing }, i) => spacing.height + row + (i === 0 || i === channels.length - 1 ? edge : row));
}

/** How far a channel's metal keeps from a row's rail, and from the die's edge, where ports have their pins. */
function insetsOf(stack: Stack): { row: number; edge: number } {
  const [trunk, branch] = stack.metals.slice(-2);
  const railWidth = stack.rails.bottom.y2 - stack.rails.bottom.y1;
  const spacing = Math.max(spacingFor(trunk.layer, railWidth, Infinity), branch.layer.spacing);
  return {
    row: snapUp(stack.lef, Math.max(railOverhang(stack), branch.padAlong) + spacing),
    edge: snapUp(stack.lef, branch.minWire + branch.layer.width + branch.layer.spacing),
  };
}

export class Painter {
  readonly drawings: Drawing[];

  private readonly trunk: Metal;
  private readonly branch: Metal;
  private readonly escapes = new Map<Station, { net: number; sides: Side[] }>();
  private readonly ties = new Set<Station>();

  /** `left` is where the site of column 0 begins. */
  constructor(
    private readonly stack: Stack,
    private readonly netlist: Netlist,
    private readonly floorplan: Floorplan,
    private readonly left: number,
  ) {
    [this.trunk, this.branch] = stack.metals.slice(-2);
    this.drawings = netlist.nets.map(emptyDrawing);
  }

  drawChannel({ segments, routing, spacing }: RoutedChannel, index: number): void {
    const { stack, floorplan, trunk, branch } = this;
    const insets = insetsOf(stack);
    const base = index === 0 ? insets.edge : floorplan.rows[index - 1].origin.y + stack.site.height + insets.row;
    const ends = { bottom: new Map<number, number>(), top: new Map<number, number>() };
    for (const { net, stations } of segments) {
      for (const station of stations) {
        const [side, column] = [sideOf(station, index), station.columnIn(index)];
        if (side === 'top' || side === 'bottom') ends[side].set(column, this.drawEnd(net, station, index));
      }
    }
    const pointAt = (column: number, track: number): Point => {
      const end = track === 0 ? ends.bottom : track > routing.tracks ? ends.top : undefined;
      return { x: this.xOf(column), y: end ? end.get(column)! : base + spacing.heightAt(column, track) };
    };

    for (const [segment, vias] of groupBy(routing.vias, ({ net }) => segments[net - 1])) {
      this.drawings[segment.net].vias.push(...vias.map(({ x, y }) => ({ via: trunk.via!.name, at: pointAt(x, y) })));
    }
    for (const wire of routing.wires) {
      const { net } = segments[wire.net - 1];
      const [from, to] = [pointAt(wire.x1, wire.y1), pointAt(wire.x2, wire.y2)];
      if (wire.layer === 'h') this.drawTrunk(net, wire, routing, from, to);
      else this.drawings[net].wires.push({ layer: branch.layer.name, from, to });
    }
  }

  /** Once every channel is drawn, and so it is known which sides each pin is wanted on. */
  drawEscapes(): void {
    for (const [{ pin }, { net, sides }] of this.escapes) {
      const { row, site } = pin!.cell;
      const corner = { x: this.left + site * this.stack.site.width, y: this.floorplan.rows[row].origin.y };
      drawShifted(escapeFor(pin!).draw(sides), corner, this.drawings[net]);
    }
  }

  private xOf(column: number): number {
    return this.left + trackAt(this.stack.columns, column);
  }

  private drawTrunk(net: number, { x1, x2 }: ChannelWire, routing: ChannelRouting, from: Point, to: Point): void {
    const { trunk, floorplan } = this;
    const { name: layer, width } = trunk.layer;
    const drawing = this.drawings[net];
    if (x1 < routing.firstColumn) drawPort(trunk, from, { x: floorplan.die.x1 + width / 2, y: from.y }, drawing);
    else if (x2 > routing.lastColumn) drawPort(trunk, to, { x: floorplan.die.x2 - width / 2, y: to.y }, drawing);
    else if (to.x - from.x < trunk.minWire) drawing.patches.push(minimumPatch(trunk, from));
    if (x1 < x2) drawing.wires.push({ layer, from, to });
  }

  /** Draws what a branch ends on, and gives the height at which it does. */
  private drawEnd(net: number, station: Station, channel: number): number {
    const { stack, floorplan, branch } = this;
    const x = this.xOf(station.xLow);
    switch (station.kind) {
      case 'pin': {
        const { row } = station.pin!.cell;
        const side = channel === row ? 'bottom' : 'top';
        entryOf(this.escapes, station, () => ({ net, sides: [] })).sides.push(side);
        return floorplan.rows[row].origin.y + escapeFor(station.pin!).exits[side]!.from.y;
      }
      case 'feedthrough':
        return floorplan.rows[station.low].origin.y + snapDown(stack.lef, stack.site.height / 2);
      case 'tie': {
        const { y1, y2 } = railBand(stack, railFor(stack, this.netlist.nets[net].tied!), floorplan.rows[station.low]);
        const y = snapDown(stack.lef, (y1 + y2) / 2);
        if (!this.ties.has(station)) this.drawings[net].vias.push({ via: this.trunk.via!.name, at: { x, y } });
        this.ties.add(station);
        return y;
      }
      default: {
        const [edge, inward] = station.kind === 'bottom' ? [floorplan.die.y1, 1] : [floorplan.die.y2, -1];
        const outer = edge + (inward * branch.layer.width) / 2;
        const y = outer + inward * branch.minWire;
        drawPort(branch, { x, y }, { x, y: outer }, this.drawings[net]);
        return y;
      }
    }
  }
}
