import { sumBy } from '../../support/collections.ts';
import type { Catalog } from '../catalog/catalog.ts';
import type { Resources } from '../schedule/resources.ts';
import type { Plan, Point } from './design.ts';
import type { Alternative } from './variants.ts';

/** By group: the new count. */
type Change = ReadonlyMap<number, number>;

/** One group's count changed, or two groups' in exchange. Units that the schedule left unused do not count. */
export function otherCounts(design: Plan): Alternative<Point>[] {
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

/** By group: the fewest units that can do all their work in so many steps. */
export function countsFor({ groups }: Catalog, resources: Resources | undefined, steps: number): number[] {
  return groups.map(({ ops, least, most }) => {
    const work = sumBy(ops, ({ id }) => resources?.options[id][0].busy ?? 1);
    return Math.min(most, Math.max(1, least, Math.ceil(work / Math.max(1, steps))));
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
function unitsInUse({ point, schedule, resources }: Plan, group: number): number {
  const busy: number[][] = schedule.lengths.map(() => []);
  let most = 0;
  for (const { id, block } of point.catalog.groups[group].ops) {
    const { step, option } = schedule.slots[id];
    if (option.pool !== resources.pools[group]) continue;
    for (let offset = 0; offset < option.busy; offset++) {
      const time = (step + offset) % (point.interval ?? Infinity);
      busy[block][time] = (busy[block][time] ?? 0) + 1;
      most = Math.max(most, busy[block][time]);
    }
  }
  return most;
}
