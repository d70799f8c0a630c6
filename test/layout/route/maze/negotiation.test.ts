import { describe, expect, it } from 'vitest';
import { EAST, Maze, NO_SLOTS, NORTH, PAD, stretchPath, wholeMaze } from '../../../../src/layout/route/maze/maze.ts';
import { Negotiation } from '../../../../src/layout/route/maze/negotiation.ts';
import { range, sumBy } from '../../../../src/support/collections.ts';

/** One layer from a picture, top line first: `#` is a wall, and a letter is a terminal of that net. */
function negotiationOf(picture: string[], reach = 0) {
  const lines = picture.toReversed();
  const maze = new Maze(
    lines[0].length,
    lines.length,
    [{ horizontal: true, costX: 10, costY: 10, reach, minReach: reach }],
    0,
  );
  const isFree = (x: number, y: number) => (lines[y]?.[x] ?? '#') !== '#';
  const nets = new Map<string, number[]>();
  for (const node of maze.open.keys()) {
    const [x, y] = [maze.x(node), maze.y(node)];
    if (isFree(x, y)) maze.open[node] = PAD | (isFree(x + 1, y) ? EAST : 0) | (isFree(x, y + 1) ? NORTH : 0);
    if (/\w/.test(lines[y][x])) nets.set(lines[y][x], [...(nets.get(lines[y][x]) ?? []), node]);
  }
  const terminals = [...nets.keys()].sort().map((name) =>
    nets.get(name)!.map((node) => ({
      centre: node,
      accesses: [{ node, cost: 0, slots: NO_SLOTS, shadows: NO_SLOTS, mark: 1, mates: 0 }],
    })),
  );
  const temperament = { greed: 1, firstPressure: 5, pressureGrowth: 1.3, maxPressure: 100, historyStep: 10 };
  const negotiation = new Negotiation(maze, terminals, wholeMaze(maze), temperament);
  const settled = range(40).some(() => negotiation.round());
  return {
    settled,
    negotiation,
    lengths: negotiation.trees.map((tree) => sumBy(tree, ({ nodes }) => nodes.length - 1)),
  };
}

describe('negotiation', () => {
  it('branches off a wire where that is shorter than starting at a terminal', () => {
    expect(negotiationOf(['a.....a', '###.###', '###.###', '###.###', '###a###'])).toMatchObject({
      settled: true,
      lengths: [10],
    });
  });

  it('makes the net that has another way take it', () => {
    const picture = ['.......', '.#####.', 'a.....a', '#.###.#', '#b###b#'];
    expect(negotiationOf(picture)).toMatchObject({ settled: true, lengths: [10, 8] });
  });

  it('keeps the ends of wires on one track as far apart as the layer asks', () => {
    expect(negotiationOf(['aabb..']).settled).toBe(true);
    expect(negotiationOf(['aabb..'], 1).settled).toBe(false);
    expect(negotiationOf(['aa.bb.'], 1).settled).toBe(true);
  });

  it('tells a crossing that cannot be avoided from a terminal that is walled in', () => {
    expect(negotiationOf(['#b#', 'a.a', '#b#']).negotiation).toMatchObject({
      blocked: false,
      conflicts: expect.arrayContaining([4]),
    });
    expect(negotiationOf(['a#a']).negotiation.blocked).toBe(true);
  });
});

describe('a stretched path', () => {
  it('runs through the lines that were let in, either way', () => {
    const moved = (node: number) => (node < 20 ? node : node + 20);
    expect(stretchPath([12, 13, 23, 24, 14], 10, moved)).toEqual([12, 13, 23, 33, 43, 44, 34, 24, 14]);
  });
});
