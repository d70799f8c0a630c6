import type { Estimate } from '../../estimate/estimate.ts';
import type { Variable } from '../../ir/node.ts';
import { sumBy } from '../../support/collections.ts';
import { lazy } from '../../support/lazy.ts';
import { Random } from '../../support/random.ts';
import { bind } from '../bind/bind.ts';
import { storageOf } from '../bind/lifetimes.ts';
import type { Catalog, Draft, Size, Sketch } from '../catalog/catalog.ts';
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
  /** Prices both state encodings, not just the likelier. */
  readonly triesEncodings?: boolean;
}

/** A point with its schedule. */
export interface Plan extends Omit<Draft, 'bound' | 'rtl'> {
  readonly point: Point;
  readonly resources: Resources;
  readonly sketch: () => Sketch | undefined;
  readonly cycles: number;
  readonly intervalCycles: number;
  /** No schedule with these units at the target period is shorter than this. */
  readonly leastCycles: number;
}

export interface Design extends Plan, Draft, Figures {
  readonly constructed: () => Constructed;
  readonly estimate: Estimate;
}

/** No design; under a pipeline, perhaps because these state variables come too late. */
export interface NoDesign {
  readonly late: readonly Variable[];
}

export function isPlan(outcome: Plan | NoDesign): outcome is Plan {
  return 'point' in outcome;
}

/** A graph larger than this is annealed no longer than one of this size. */
const MOST_ANNEALED_OPS = 150;
const MOST_ONE_HOT_STEPS = 16;

/** Schedules one point. */
export function planAt(point: Point, goals: Goals, diligence: Diligence): Plan | NoDesign {
  const { catalog } = point;
  const { dataflow } = catalog;
  const resources = catalog.resources(point.targetNs, point.sizes);
  if (!resources) return { late: [] };
  const effort = {
    ...diligence,
    random: new Random(diligence.seed),
    savesRegisters: catalog.prices.registerBitUm2 > 0,
  };
  const outcome = goals.interval
    ? moduloSchedule(dataflow, resources, goals.interval, effort)
    : shortestSchedule(dataflow, resources, effort);
  if (!outcome.schedule) return outcome;
  const { schedule, leastCycles } = outcome;
  const cycles = cyclesOf(dataflow, schedule);
  const scheduled = lazy(() => ({ dataflow, resources, schedule, storage: storageOf(dataflow, schedule) }));
  const sketch = lazy(() => catalog.sketch?.(scheduled()));
  return {
    point,
    dataflow,
    resources,
    schedule,
    scheduled,
    sketch,
    leastCycles,
    cycles,
    intervalCycles: goals.interval ?? cycles + 1,
  };
}

/** A plan's figures at the given price. */
export function figuresOf(
  { point, cycles, intervalCycles }: Plan,
  { areaUm2, minPeriodNs }: Sketch,
  goals: Goals,
): Figures {
  const periodNs = goals.clockNs ?? point.catalog.periodFor(minPeriodNs);
  return { areaUm2, periodNs, minPeriodNs, cycles, timeNs: intervalCycles * Math.max(periodNs, minPeriodNs) };
}

/** Binds and prices a plan. */
export function designOf(plan: Plan, goals: Goals, diligence: Diligence): Design {
  const { catalog } = plan.point;
  const moves = diligence.movesPerOp * Math.min(MOST_ANNEALED_OPS, plan.dataflow.ops.length);
  const bound = lazy(() => bind(plan.scheduled(), catalog.prices, moves, new Random(diligence.seed)));
  const oneHot = lazy(() => constructRtl(plan.scheduled(), bound().binding, goals));
  const steps = goals.interval ?? sumBy(plan.schedule.lengths, (length) => length);
  const likely = steps > MOST_ONE_HOT_STEPS ? 'binary' : 'one-hot';
  const designs = (diligence.triesEncodings ? (['one-hot', 'binary'] as const) : ([likely] as const)).map(
    (encoding): Design => {
      const constructed = lazy(() => {
        const { rtl } = oneHot();
        return { ...oneHot(), rtl: rtl.controller ? { ...rtl, controller: { ...rtl.controller, encoding } } : rtl };
      });
      const draft = { ...plan, bound, rtl: () => constructed().rtl };
      const estimate = catalog.estimate(draft);
      return { ...draft, constructed, estimate, ...figuresOf(plan, estimate, goals) };
    },
  );
  return designs.reduce((best, next) => (compareFigures(next, best, goals) < 0 ? next : best));
}
