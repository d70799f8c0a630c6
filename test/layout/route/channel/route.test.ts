import { describe, expect, it } from 'vitest';
import { readSource } from '../../../../src/cli/files.ts';
import { densityOf, type Channel } from '../../../../src/layout/route/channel/channel.ts';
import { checkChannel } from '../../../../src/layout/route/channel/check.ts';
import { routeLeftEdge } from '../../../../src/layout/route/channel/left-edge.ts';
import { readChannel } from '../../../../src/layout/route/channel/read.ts';
import { PATIENCE, routeChannel } from '../../../../src/layout/route/channel/route.ts';
import { range } from '../../../../src/support/collections.ts';
import { Random } from '../../../../src/support/random.ts';
import { hasSuite, suitePath } from '../../../judges.ts';
import { isCyclic, randomChannel } from './samples.ts';

const normal = { patience: PATIENCE.normal };

/** Any pins at all, few nets, and some that leave by the ends. */
function scrambled(random: Random): Channel {
  const columns = 1 + random.below(10);
  const side = () => range(columns).map(() => random.below(6));
  const leaving = () => range(6).filter((net) => net > 0 && random.chance(0.15));
  return { top: side(), bottom: side(), left: leaving(), right: leaving() };
}

describe('density', () => {
  it('counts the nets that span a column, but not one that goes straight across', () => {
    expect(densityOf({ top: [1, 2, 3, 0, 4], bottom: [0, 0, 3, 1, 2] })).toBe(2);
    expect(densityOf({ top: [1, 0], bottom: [0, 2], left: [2], right: [1] })).toBe(2);
  });
});

describe('the channel router', () => {
  it('routes any channel, with the search and without', () => {
    const random = new Random(1);
    for (const channel of range(150).map(() => scrambled(random))) {
      const [plain, searched] = [routeLeftEdge(channel), routeChannel(channel, { patience: 10 })];
      expect(checkChannel(channel, plain), JSON.stringify(channel)).toEqual([]);
      expect(checkChannel(channel, searched), JSON.stringify(channel)).toEqual([]);
      expect(searched.tracks).toBeLessThanOrEqual(plain.tracks);
      expect(searched.tracks).toBeGreaterThanOrEqual(densityOf(channel));
    }
  });

  it('breaks a chain of constraints with a dogleg', () => {
    const channel = { top: [1, 1, 2, 0], bottom: [0, 2, 3, 3] };
    const split = { top: [1, 1, 0, 2, 0], bottom: [0, 2, 0, 3, 3] };
    expect([routeChannel(channel, normal).tracks, routeLeftEdge(split).tracks]).toEqual([3, 3]);
    expect(routeChannel(split, normal).tracks).toBe(2);
  });

  it('breaks a cycle in a free column, and goes past the ends only when there is none', () => {
    const roomy = routeChannel({ top: [1, 2, 0], bottom: [2, 1, 0] }, normal);
    const tight = routeChannel({ top: [1, 2], bottom: [2, 1] }, normal);
    expect([roomy.tracks, roomy.firstColumn, roomy.lastColumn]).toEqual([3, 0, 2]);
    expect([tight.tracks, tight.lastColumn - tight.firstColumn + 1]).toEqual([3, 3]);
  });

  it('uses one via for each pin where nothing is in the way', () => {
    expect(routeChannel({ top: [1, 0, 1, 2, 0, 3], bottom: [0, 1, 0, 0, 2, 3] }, normal).vias).toHaveLength(5);
  });

  it('comes within a track of the density on cyclic channels of 160 columns', () => {
    const family = { columns: 160, fill: 0.95, reach: 15, mostPins: 4 };
    for (const channel of range(3).map((seed) => randomChannel(family, new Random(seed)))) {
      expect(isCyclic(channel)).toBe(true);
      expect(routeChannel(channel, { patience: 400 }).tracks).toBeLessThanOrEqual(densityOf(channel) + 1);
    }
  });

  it('gives the same routing for the same seed', () => {
    const channel = randomChannel({ columns: 40, fill: 1, reach: 10, mostPins: 4 }, new Random(5));
    expect(routeChannel(channel, { patience: 50, seed: 3 })).toEqual(routeChannel(channel, { patience: 50, seed: 3 }));
  });

  it.runIf(hasSuite('suites/channels'))("routes Deutsch's difficult example in 19 tracks", () => {
    const channel = readChannel(readSource(suitePath('suites/channels/deutsch.txt')));
    expect(densityOf(channel)).toBe(19);
    expect(routeChannel(channel, normal)).toMatchObject({ tracks: 19, firstColumn: 0, lastColumn: 174 });
  });
});
