import type { Estimate } from '../../estimate/estimate.ts';
import type { Variable } from '../../ir/node.ts';
import type { Controller } from '../../rtl/rtl.ts';
import { lazy } from '../../support/lazy.ts';
import { Random } from '../../support/random.ts';
import { bind } from '../bind/bind.ts';
import { storageOf } from '../bind/lifetimes.ts';
import type { Catalog, Draft, Size } from '../catalog/catalog.ts';
import { constructRtl, type Constructed } from '../construct.ts';
import { moduloSchedule } from '../schedule/modulo.ts';
import type { Resources } from '../schedule/resources.ts';
import { cyclesOf } from '../schedule/schedule.ts';
import { shortestSchedule, type ExactScheduler } from '../schedule/shortest.ts';
import { compareFigures, type Figures, type Goals } from './goals.ts';
import type { Variant } from './variants.ts';

/** A point of the design space: everything that is decided before scheduling. */
export interface Point {
  readonly variant: Variant;
  readonly bySize: boolean;
  readonly catalog: Catalog;
  /** By group of the catalog. */
  readonly sizes: readonly Size[];
  /** The period to schedule for. The design's own period comes from its timing afterwards. */
  readonly targetNs: number;
}

/** How hard to work on one point. */
export interface Diligence {
  readonly rounds: number;
  /** Annealing moves for each operation. */
  readonly movesPerOp: number;
  readonly seed: number;
  readonly noise?: number;
  readonly exact?: ExactScheduler;
  readonly encodings: readonly Controller['encoding'][];
}

export interface Design extends Draft, Figures {
  readonly point: Point;
  readonly resources: Resources;
  readonly constructed: () => Constructed;
  readonly estimate: Estimate;
  readonly intervalCycles: number;
  /** No schedule with these units at the target period is shorter. */
  readonly optimal: boolean;
}

/** No design; under a pipeline, perhaps because these state variables come too late. */
export interface NoDesign {
  readonly late: readonly Variable[];
}

export function isDesign(outcome: Design | NoDesign): outcome is Design {
  return 'point' in outcome;
}

const MOST_MOVES = 400_000;

/** Schedules, binds and prices one point. */
export function designAt(point: Point, goals: Goals, diligence: Diligence): Design | NoDesign {
  const { catalog } = point;
  const { dataflow } = catalog;
  const resources = catalog.resources(point.targetNs, point.sizes);
  if (!resources) return { late: [] };
  const effort = { ...diligence, random: new Random(diligence.seed) };
  const outcome = goals.interval
    ? moduloSchedule(dataflow, resources, goals.interval, effort)
    : shortestSchedule(dataflow, resources, effort);
  if (!outcome.schedule) return outcome;
  const { schedule, optimal } = outcome;

  const scheduled = lazy(() => ({ dataflow, resources, schedule, storage: storageOf(dataflow, schedule) }));
  const moves = Math.min(MOST_MOVES, diligence.movesPerOp * dataflow.ops.length);
  const bound = lazy(() => bind(scheduled(), catalog.prices, moves, new Random(diligence.seed)));
  const oneHot = lazy(() => constructRtl(scheduled(), bound().binding, goals));
  const cycles = cyclesOf(dataflow, schedule);
  const intervalCycles = goals.interval ?? cycles + 1;

  const designs = diligence.encodings.map((encoding): Design => {
    const constructed = lazy(() => {
      const { rtl, muxInputBits } = oneHot();
      return { rtl: rtl.controller ? { ...rtl, controller: { ...rtl.controller, encoding } } : rtl, muxInputBits };
    });
    const draft = { dataflow, schedule, scheduled, bound, rtl: () => constructed().rtl };
    const estimate = catalog.estimate(draft);
    const { areaUm2, minPeriodNs } = estimate;
    const periodNs = goals.clockNs ?? catalog.periodFor(minPeriodNs);
    const timeNs = intervalCycles * Math.max(periodNs, minPeriodNs);
    return {
      ...draft,
      point,
      resources,
      constructed,
      estimate,
      optimal,
      areaUm2,
      periodNs,
      minPeriodNs,
      cycles,
      intervalCycles,
      timeNs,
    };
  });
  return designs.reduce((best, next) => (compareFigures(next, best, goals) < 0 ? next : best));
}
