/**
 * Global routing for rows with channels between them. Each net grows a tree by Prim's method. A station joins the tree
 * at another or anywhere along a link; if rows lie between, then through feedthroughs, which later ones may join in turn.
 * Where there is a choice of channels, a link takes the one whose peak it keeps furthest from.
 */
import { minBy, range, sumBy } from '../../../support/collections.ts';
import { Density } from './density.ts';
import { Link, Station } from './stations.ts';

/** A place that is one link nearer to its channel's peak weighs this many times as much. */
const STRAIN = 1.25;
/** The first nets choose before the others are known, so all choose again. */
const PASSES = 2;
/** A feedthrough costs as much as this many columns of wire. */
const FEEDTHROUGH_COLUMNS = 22;

export interface Tree {
  readonly feedthroughs: readonly Station[];
  readonly links: readonly Link[];
}

export function linkNets(nets: readonly (readonly Station[])[], channels: number, columns: number): Tree[] {
  const density = new Density(
    channels,
    columns,
    sumBy(nets, ({ length }) => length),
    STRAIN,
  );
  const trees: Tree[] = [];
  for (let pass = 0; pass < PASSES; pass++) {
    nets.forEach((stations, net) => {
      if (pass > 0) {
        for (const link of trees[net].links) density.drop(link);
        for (const station of stations) station.links.length = 0;
      }
      trees[net] = new Growth(stations, density).tree();
    });
  }
  return trees;
}

/** A station that is not yet in its tree, and the nearest part of that tree. */
interface Waiting {
  readonly station: Station;
  distance: number;
  /** The station to join, or none to join a link in the channel. */
  nearest: Station | undefined;
  channel: number;
}

class Growth {
  private readonly feedthroughs: Station[] = [];
  private readonly links: Link[] = [];
  private readonly waiting: Waiting[];

  constructor(
    [first, ...others]: readonly Station[],
    private readonly density: Density,
  ) {
    this.waiting = others.map((station) => ({ station, distance: Infinity, nearest: first, channel: 0 }));
    this.offer(first);
  }

  tree(): Tree {
    const { waiting, feedthroughs, links } = this;
    while (waiting.length > 0) {
      const next = minBy(waiting, ({ distance }) => distance)!;
      waiting.splice(waiting.indexOf(next), 1);
      const nearest = next.nearest ?? this.tap(next);
      if (nearest !== next.station) this.join(next.station, nearest);
      this.offer(next.station);
    }
    return { feedthroughs, links };
  }

  private offer(station: Station): void {
    for (const other of this.waiting) {
      const distance =
        Math.abs(station.xLow - other.station.xLow) + tollBetween(station.low, station.high, other.station);
      if (distance >= other.distance) continue;
      other.distance = distance;
      other.nearest = station;
    }
  }

  private link(from: Station, to: Station, channel: number): void {
    const link = new Link(from, to, channel);
    this.links.push(link);
    this.density.add(link);
    for (const other of this.waiting) {
      if (!passes(link, other.station)) continue;
      const distance = tollBetween(channel, channel, other.station);
      if (distance >= other.distance) continue;
      other.distance = distance;
      other.nearest = undefined;
      other.channel = channel;
    }
  }

  /** Splits the link that passes a station, at the station itself or at a feedthrough that leads toward it. */
  private tap({ station, channel }: Waiting): Station {
    const link = this.links.find((one) => one.channel === channel && passes(one, station))!;
    const row = station.low > channel ? channel : channel - 1;
    const tap = station.meets(channel) ? station : this.feedthrough(station.xLow, row);
    const { to } = link;
    link.reattach(to, tap);
    this.density.follow(link);
    this.link(tap, to, channel);
    return tap;
  }

  /** The way is straight up from the lower station, across in one channel, and straight on to the upper one. */
  private join(a: Station, b: Station): void {
    const [lower, upper] = a.low < b.low ? [a, b] : [b, a];
    const channels = channelsBetween(lower, upper);
    const strainIn = (channel: number): number => this.density.shareOf(channel, lower.xLow, upper.xLow);
    const across = channels.length > 1 ? minBy(channels, strainIn)! : channels[0];
    let from = lower;
    for (let row = lower.high; row < upper.low; row++) {
      const through = this.feedthrough(row < across ? lower.xHigh : upper.xLow, row);
      this.link(from, through, row);
      from = through;
    }
    this.link(from, upper, lower.high < upper.low ? upper.low : across);
  }

  private feedthrough(x: number, row: number): Station {
    const station = new Station('feedthrough', x, row, row + 1);
    this.feedthroughs.push(station);
    this.offer(station);
    return station;
  }
}

/** Those that two stations share or, if they share none, all from the one to the other. */
function channelsBetween(lower: Station, upper: Station): number[] {
  const ends = [upper.low, Math.min(lower.high, upper.high)];
  const first = Math.min(...ends);
  return range(Math.max(...ends) - first + 1).map((step) => first + step);
}

/** For the feedthroughs from a range of channels to a station. */
function tollBetween(low: number, high: number, station: Station): number {
  return FEEDTHROUGH_COLUMNS * Math.max(0, low - station.high, station.low - high);
}

function passes({ left, right }: Link, { xLow }: Station): boolean {
  return left <= xLow && xLow <= right;
}
