/**
 * Channel routing. A search tries to fit the channel into as many tracks as its density, then into one more, and so
 * on; a channel that needs it gets spare columns past its ends. The left-edge method, which cannot fail, sets the
 * number of tracks at which the search gives up.
 */
import { rejectFaults } from '../../../support/diagnostic.ts';
import { Random } from '../../../support/random.ts';
import { densityOf, type Channel, type ChannelRouting } from './channel.ts';
import { checkChannel } from './check.ts';
import { Fit } from './fit.ts';
import { routeLeftEdge } from './left-edge.ts';

export interface ChannelOptions {
  /** How many rounds an attempt may go on for without coming nearer to a fit. */
  readonly patience: number;
  readonly seed?: number;
}

export const PATIENCE = { low: 100, normal: 2000, high: 20_000 };

/** No attempt looks at more grid nodes than this for each round of patience. */
const STEPS_PER_PATIENCE = 40_000;
/** An attempt that leaves this many overlaps is probably a further track short, unless it was at the density. */
const OVERLAPS_PER_TRACK = 24;

/** A fit is polished once for this many rounds of patience. */
const PATIENCE_PER_POLISH = 25;

/** One track above the density nearly always fits in the end, so that attempt gets this many times the steps. */
const SECOND_CHANCE = 4;

/** What a cyclic channel may use past each of its ends. */
const SPARE_COLUMNS = 2;

export function routeChannel(channel: Channel, options: ChannelOptions): ChannelRouting {
  const fallback = routeLeftEdge(channel);
  const routing = searchBelow(channel, fallback, options) ?? fallback;
  rejectFaults('channel router', checkChannel(channel, routing));
  return routing;
}

function searchBelow(
  channel: Channel,
  fallback: ChannelRouting,
  { patience, seed = 1 }: ChannelOptions,
): ChannelRouting | undefined {
  const random = new Random(seed);
  const density = densityOf(channel);
  const cyclic = fallback.lastColumn >= channel.top.length;
  const fits = new Map<number, Fit>();
  for (let tracks = Math.max(1, density); tracks <= fallback.tracks;) {
    // Columns past the ends are a last resort, so they are tried one track behind.
    const attempts: [height: number, spare: number][] = [[tracks, 0]];
    if (cyclic && tracks > density) attempts.push([tracks - 1, SPARE_COLUMNS], [tracks, SPARE_COLUMNS]);
    let overlaps = Infinity;
    for (const [height, spare] of attempts) {
      if (fits.get(spare)?.tracks === height) continue;
      const fit = new Fit(channel, height, spare, random, fits.get(spare));
      const steps = patience * STEPS_PER_PATIENCE * (height === density + 1 ? SECOND_CHANCE : 1);
      overlaps = Math.min(overlaps, fit.settle(patience, steps));
      if (overlaps === 0) return fit.routing(Math.ceil(patience / PATIENCE_PER_POLISH));
      fits.set(spare, fit);
    }
    tracks += tracks === density ? 1 : 1 + Math.floor(overlaps / OVERLAPS_PER_TRACK);
  }
  return undefined;
}
