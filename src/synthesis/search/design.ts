import type { Estimate } from '../../estimate/estimate.ts';
import type { Variable } from '../../ir/node.ts';
import type { Controller } from '../../rtl/rtl.ts';
import { sumBy } from '../../support/collections.ts';
import { lazy } from '../../support/lazy.ts';
import { Random } from '../../support/random.ts';
import { bind } from '../bind/bind.ts';
import type { Scheduled } from '../bind/binding.ts';
import { storageOf } from '../bind/lifetimes.ts';
import type { Catalog, Draft, Size, Sketch } from '../catalog/catalog.ts';
import { constructRtl, type Constructed, type RtlStyle } from '../construct.ts';
import { moduloSchedule } from '../schedule/modulo.ts';
import { cyclesOf } from '../schedule/schedule.ts';
import { shortestSchedule } from '../schedule/shortest.ts';
import { bindingMoves, scheduleEffort, seedOf, type Care } from './care.ts';
import { compareFigures, type Figures, type Goals } from './goals.ts';
import type { Variant } from './variants.ts';

/** A point of the design space: everything that is decided before scheduling. */
export interface Point extends RtlStyle {
  readonly variant: Variant;
  readonly bySize: boolean;
  readonly catalog: Catalog;
  /** By group of the catalog. */
  readonly sizes: readonly Size[];
  /** The period to schedule for. The design's own period comes from its timing afterwards. */
  readonly targetNs: number;
  /** The cycles between transactions, for a pipeline. */
  readonly interval?: number;
}

/** A point with its schedule. */
export interface Plan extends Omit<Scheduled, 'storage'> {
  readonly point: Point;
  readonly cycles: number;
  /** Between transactions. Where the goals know how often each block runs, it is the mean. */
  readonly intervalCycles: number;
  /** No schedule with these units at the target period is shorter than this. */
  readonly leastCycles: number;
}

/** A plan with its price, and what it takes to make the same hardware again. */
export interface Priced extends Plan, Figures {
  readonly care: Care;
  readonly encoding: Controller['encoding'];
}

export interface Design extends Priced, Draft {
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

/** Schedules one point. */
export function planAt(point: Point, goals: Goals, care: Care): Plan | NoDesign {
  const { catalog, interval } = point;
  const { dataflow } = catalog;
  const resources = catalog.resources(point.targetNs, point.sizes);
  if (!resources) return { late: [] };
  const effort = scheduleEffort(catalog, goals, care);
  const outcome = interval
    ? moduloSchedule(dataflow, resources, interval, effort)
    : shortestSchedule(dataflow, resources, effort);
  if (!outcome.schedule) return outcome;
  const { schedule, leastCycles } = outcome;
  const intervalCycles = interval ?? cyclesOf(dataflow, schedule, goals.visitsOf?.(dataflow.graph)) + 1;
  return { point, dataflow, resources, schedule, leastCycles, cycles: cyclesOf(dataflow, schedule), intervalCycles };
}

export function scheduledOf({ dataflow, resources, schedule }: Plan): Scheduled {
  return { dataflow, resources, schedule, storage: storageOf(dataflow, schedule) };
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
export function designOf(plan: Plan, goals: Goals, care: Care, scheduled = lazy(() => scheduledOf(plan))): Design {
  const { point } = plan;
  const moves = bindingMoves(point.catalog, goals, care);
  const bound = lazy(() => bind(scheduled(), point.catalog.prices, moves, new Random(seedOf(goals, care))));
  const oneHot = lazy(() => constructRtl(scheduled(), bound().binding, point));
  const designs = encodingsFor(plan, care).map((encoding): Design => {
    const constructed = lazy(() => {
      const { rtl } = oneHot();
      return { ...oneHot(), rtl: rtl.controller ? { ...rtl, controller: { ...rtl.controller, encoding } } : rtl };
    });
    const draft = { ...plan, scheduled, bound, rtl: () => constructed().rtl };
    const estimate = point.catalog.estimate(draft);
    return { ...draft, care, encoding, constructed, estimate, ...figuresOf(plan, estimate, goals) };
  });
  return designs.reduce((best, next) => (compareFigures(next, best, goals) < 0 ? next : best));
}

/** One-hot is the likelier up to so many steps. Its logic takes quadratic time to make, so a large design may not try it. */
const ONE_HOT = { likelySteps: 16, mostSteps: 300, whenOpsOver: 300 };

function encodingsFor({ point, schedule, dataflow }: Plan, { attempt, encoding }: Care): Controller['encoding'][] {
  if (encoding) return [encoding];
  const steps = point.interval ?? sumBy(schedule.lengths, (length) => length);
  // Two states take one flip-flop in either encoding.
  const hasChoice = point.controller === 'fsm' && steps > 1;
  const isHuge = steps > ONE_HOT.mostSteps && dataflow.ops.length > ONE_HOT.whenOpsOver;
  if (attempt > 0 && hasChoice && !isHuge) return ['one-hot', 'binary'];
  return [steps > ONE_HOT.likelySteps ? 'binary' : 'one-hot'];
}
