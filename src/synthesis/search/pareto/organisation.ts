import { maxOf } from '../../../support/collections.ts';
import { countsFor } from '../counts.ts';
import type { Plan, Point } from '../design.ts';
import type { Space } from '../space.ts';

/** The decisions that a single search takes from the goals, and that an exploration may make otherwise. */
export interface Openings {
  readonly pipeline: boolean;
  readonly controller: boolean;
  readonly interconnect: boolean;
}

/** The periods tried for a pipeline, besides the one that the design has. */
const PIPELINE_PERIODS = 2;

/** The same design with another controller or interconnect. */
export function* otherStructures({ point }: Plan, open: Openings): Generator<Point> {
  if (open.interconnect) yield { ...point, interconnect: point.interconnect === 'mux' ? 'bus' : 'mux' };
  if (open.controller && point.interval !== 1)
    yield { ...point, controller: point.controller === 'fsm' ? 'microcode' : 'fsm' };
}

/** The fastest designs that there can be: a unit for every operation, a transaction in every cycle, and a short clock. */
export function* fullPipelines(space: Space): Generator<Point> {
  for (const corner of space.corners(1)) {
    const { catalog, sizes } = corner;
    const isFull = sizes.every(
      ({ count, style }, index) => count === catalog.groups[index].most && style.form !== 'iterative',
    );
    if (!isFull || catalog.dataflow.blocks.length > 1) continue;
    const periods = space.periodsFor(corner).toSorted((a, b) => a - b);
    const fitting = periods.filter((periodNs) =>
      catalog.resources(periodNs, sizes)?.options.every(([{ busy }]) => busy === 1),
    );
    for (const targetNs of fitting.slice(0, PIPELINE_PERIODS)) yield { ...corner, targetNs };
  }
}

/** Pipelines of nearby intervals, each on just the units that it needs; and from a pipeline, the way back to none. */
export function* otherIntervals({ point, dataflow, resources, cycles }: Plan, space: Space): Generator<Point> {
  if (dataflow.blocks.length > 1) return;
  const now = point.interval ?? cycles + 1;
  const longestBusy = maxOf(resources.options, ([{ busy }]) => busy, 1);
  const intervals = new Set([now - 1, now >> 1, longestBusy, 1, Math.floor(0.75 * now), now + 1, 2 * now]);
  for (const interval of intervals) {
    if (interval < 1 || interval === now || interval > cycles) continue;
    const counts = countsFor(point.catalog, resources, interval);
    const sizes = point.sizes.map((size, index) => ({ ...size, count: counts[index] }));
    const fitted = { ...point, interval, sizes };
    if (interval >= longestBusy) {
      if (counts.every((count, index) => count <= point.sizes[index].count)) yield { ...point, interval };
      yield fitted;
    }
    // Fewer cycles must be longer ones if a recurrence or a slow unit is to fit them.
    if (interval < now) yield { ...fitted, targetNs: space.scaledPeriod(point, Math.min(now, cycles) / interval) };
    for (const targetNs of interval === 1 ? space.periodsFor(fitted).slice(0, PIPELINE_PERIODS) : []) {
      yield { ...fitted, targetNs };
    }
  }
  if (point.interval) yield { ...point, interval: undefined };
}
