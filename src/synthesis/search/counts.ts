import { maxOf, range } from '../../support/collections.ts';
import type { Design, Point } from './design.ts';
import type { Alternative } from './variants.ts';

/** By group: the new count. */
type Change = ReadonlyMap<number, number>;

/** One group's count changed, or two groups' in exchange. Units that the schedule left unused do not count. */
export function otherCounts(design: Design): Alternative<Point>[] {
  const { point } = design;
  const { groups } = point.catalog;
  const counts = groups.map((group, index) => Math.max(group.least, unitsInUse(design, index)));
  const isAllowed = (change: Change): boolean =>
    [...change].every(([index, count]) => count >= groups[index].least && count <= groups[index].most) &&
    [...change].some(([index, count]) => count !== point.sizes[index].count);
  const describe = (sizes: Point['sizes']): string =>
    sizes.map(({ count }, index) => `${count} ${groups[index].key}`).join(', ');

  const single = counts.flatMap((count, index) => {
    const fewer = [count >> 1, Math.floor(0.8 * count), count - 1];
    const more = [count + 1, Math.ceil(1.25 * count), 2 * count, groups[index].most];
    return [...new Set([...fewer, count, ...more])].map((next): Change => new Map([[index, next]]));
  });
  return [...single, ...exchanges(counts)].filter(isAllowed).map((change) => {
    const sizes = point.sizes.map((size, index) => ({ ...size, count: change.get(index) ?? size.count }));
    return { decision: 'units', present: describe(point.sizes), instead: describe(sizes), value: { ...point, sizes } };
  });
}

function exchanges(counts: readonly number[]): Change[] {
  const changes: Change[] = [];
  for (const [a, first] of counts.entries()) {
    for (const [b, second] of counts.entries()) {
      const add = (toFirst: number, toSecond: number): number =>
        changes.push(new Map<number, number>().set(a, first + toFirst).set(b, second + toSecond));
      if (a !== b) for (const fewer of [1, 2]) add(1, -fewer);
      if (a < b) for (const step of [1, -1]) add(step, step);
    }
  }
  return changes;
}

/** The most units of a group that are busy at once. */
function unitsInUse({ point, schedule, resources }: Design, group: number): number {
  const busy = new Map<string, number>();
  for (const { id, block } of point.catalog.groups[group].ops) {
    const { step, option } = schedule.slots[id];
    if (option.pool !== resources.pools[group]) continue;
    for (const offset of range(option.busy)) {
      const time = `${block} ${(step + offset) % (schedule.pipeline?.interval ?? Infinity)}`;
      busy.set(time, (busy.get(time) ?? 0) + 1);
    }
  }
  return maxOf(busy.values(), (count) => count);
}
