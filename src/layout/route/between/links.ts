/**
 * Global routing for rows with channels between them. Each net grows a tree by Prim's method. Two stops that face one
 * channel are linked along it; any others through feedthroughs, which become stops themselves, so that later pins may
 * join there. A link that could lie on either side of its row goes where the channel is less dense.
 */
import { minBy, range } from '../../../support/collections.ts';

/** A place where a net meets channels. Channel `row` lies below the row, and channel `row + 1` above it. */
export interface Stop {
  /** In columns. */
  readonly x: number;
  /** The lowest and the highest channel that it meets: one, or two with a row between. */
  readonly low: number;
  readonly high: number;
}

export interface Feedthrough extends Stop {
  readonly kind: 'feedthrough';
}

export interface Link<S extends Stop = Stop> {
  readonly from: S | Feedthrough;
  readonly to: S | Feedthrough;
  channel: number;
}

export interface NetLinks<S extends Stop> {
  readonly feedthroughs: readonly Feedthrough[];
  readonly links: readonly Link<S>[];
}

/** A feedthrough costs as much as this many columns of wire. */
const FEEDTHROUGH_COLUMNS = 25;
/** A stretch that is one link nearer to its channel's peak weighs this many times as much. */
const STRAIN = 1.25;
const BIN_COLUMNS = 2;
const RELINKING_PASSES = 2;
const BALANCING_PASSES = 2;

export function linkNets<S extends Stop>(
  nets: readonly (readonly S[])[],
  channels: number,
  columns: number,
): NetLinks<S>[] {
  const density = new Density(channels, columns);
  const linked = nets.map((stops) => linkNet(stops, density));
  // The first nets chose their channels before the others were known.
  for (let pass = 0; pass < RELINKING_PASSES; pass++) {
    nets.forEach((stops, net) => {
      for (const link of linked[net].links) density.add(link, -1);
      linked[net] = linkNet(stops, density);
    });
  }
  const switchable = linked.flatMap(({ links }) => links).filter(({ from, to }) => sharedBy(from, to).length > 1);
  for (let pass = 0; pass < BALANCING_PASSES; pass++) {
    for (const link of switchable) {
      density.add(link, -1);
      link.channel = density.quietest(sharedBy(link.from, link.to), link.from.x, link.to.x);
      density.add(link, 1);
    }
  }
  return linked;
}

function sharedBy(a: Stop, b: Stop): number[] {
  const low = Math.max(a.low, b.low);
  const high = Math.min(a.high, b.high);
  return low < high ? [low, high] : [low];
}

function rowsBetween(a: Stop, b: Stop): number {
  return Math.max(0, a.low - b.high, b.low - a.high);
}

function linkNet<S extends Stop>([first, ...others]: readonly S[], density: Density): NetLinks<S> {
  const feedthroughs: Feedthrough[] = [];
  const links: Link<S>[] = [];
  const waiting = others.map((stop) => ({ stop, nearest: first as S | Feedthrough, distance: Infinity }));
  const reach = (stop: S | Feedthrough): void => {
    for (const other of waiting) {
      const distance = Math.abs(stop.x - other.stop.x) + FEEDTHROUGH_COLUMNS * rowsBetween(stop, other.stop);
      if (distance >= other.distance) continue;
      other.nearest = stop;
      other.distance = distance;
    }
  };
  const link = (from: S | Feedthrough, to: S | Feedthrough): void => {
    links.push({ from, to, channel: density.quietest(sharedBy(from, to), from.x, to.x) });
    density.add(links.at(-1)!, 1);
  };

  reach(first);
  while (waiting.length > 0) {
    const next = minBy(waiting, ({ distance }) => distance)!;
    waiting.splice(waiting.indexOf(next), 1);
    const [lower, upper] = next.stop.low < next.nearest.low ? [next.stop, next.nearest] : [next.nearest, next.stop];
    const rows = range(rowsBetween(lower, upper)).map((i) => lower.high + i);
    // The way is straight up from the lower stop, across in one channel, and straight on to the upper one.
    const across = density.quietest([lower.high, ...rows.map((row) => row + 1)], lower.x, upper.x);
    const chain = rows.map((row): Feedthrough => ({
      kind: 'feedthrough',
      x: row < across ? lower.x : upper.x,
      low: row,
      high: row + 1,
    }));
    for (const [i, stop] of [...chain, upper].entries()) link(chain[i - 1] ?? lower, stop);
    feedthroughs.push(...chain);
    [...chain, next.stop].forEach(reach);
  }
  return { feedthroughs, links };
}

/** By how far a stretch is below its channel's peak. Those further below weigh next to nothing. */
const STRAINS = new Float64Array(64).map((_, below) => STRAIN ** -below);

/** How many links pass each stretch of each channel. */
class Density {
  private readonly bins: Int32Array[];
  /** By channel: how many of its stretches have each density, and the greatest that any has. */
  private readonly counts: number[][];
  private readonly peaks: Int32Array;

  constructor(channels: number, columns: number) {
    this.bins = range(channels).map(() => new Int32Array(Math.ceil(columns / BIN_COLUMNS) + 1));
    this.counts = this.bins.map(({ length }) => [length]);
    this.peaks = new Int32Array(channels);
  }

  /** `count` is 1 or -1. */
  add({ from, to, channel }: Link, count: number): void {
    const bins = this.bins[channel];
    const counts = this.counts[channel];
    const last = Math.min(bins.length - 1, binOf(Math.max(from.x, to.x)));
    if (counts.length === this.peaks[channel] + 1) counts.push(0);
    for (let bin = binOf(Math.min(from.x, to.x)); bin <= last; bin++) {
      counts[bins[bin]]--;
      bins[bin] += count;
      counts[bins[bin]]++;
    }
    if (counts[this.peaks[channel] + 1] > 0) this.peaks[channel]++;
    else if (counts[this.peaks[channel]] === 0) this.peaks[channel]--;
  }

  /** A channel is as high as its densest stretch, so what counts is how near to that a link would run. */
  quietest(channels: readonly number[], x1: number, x2: number): number {
    let best = channels[0];
    for (let i = 0, least = Infinity; channels.length > 1 && i < channels.length; i++) {
      const bins = this.bins[channels[i]];
      const peak = this.peaks[channels[i]];
      const last = Math.min(bins.length - 1, binOf(Math.max(x1, x2)));
      let strain = 0;
      for (let bin = binOf(Math.min(x1, x2)); bin <= last; bin++) {
        strain += STRAINS[Math.min(STRAINS.length - 1, peak - bins[bin])];
      }
      if (strain < least) best = channels[i];
      least = Math.min(least, strain);
    }
    return best;
  }
}

function binOf(column: number): number {
  return Math.floor(Math.max(0, column) / BIN_COLUMNS);
}
