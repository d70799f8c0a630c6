import type { Variable } from '../../ir/node.ts';
import { range } from '../../support/collections.ts';
import type { ExactScheduler } from '../schedule/shortest.ts';
import { designOf, figuresOf, isPlan, planAt, type Design, type Plan, type Point } from './design.ts';
import { compareFigures, type Effort, type Figures, type Goals } from './goals.ts';
import { Space, type CatalogMaker } from './space.ts';
import { roundsFor, Trials } from './trials.ts';
import type { Alternative, Graphs } from './variants.ts';

export interface Found {
  /** The best design, which may still break the limits. None if no point could be scheduled. */
  readonly design?: Design;
  readonly comparison: () => Comparison | undefined;
  /** The points scheduled. */
  readonly evaluated: number;
  /** State variables that kept points from being pipelined. */
  readonly late: readonly Variable[];
}

/** The chosen design as the search priced it, and each of its decisions made otherwise and priced in the same way. */
export interface Comparison {
  readonly chosen: Figures;
  readonly alternatives: readonly Alternative<Figures>[];
}

interface Budget {
  /** In operations scheduled, over all points. */
  readonly work: number;
  readonly climbs: number;
  /** The best few designs are made again, several times each and with more care. */
  readonly finalists: number;
  readonly tries: number;
  readonly movesPerOp: number;
}

const BUDGETS: Record<Effort, Budget> = {
  low: { work: 4_000, climbs: 1, finalists: 1, tries: 1, movesPerOp: 100 },
  normal: { work: 20_000, climbs: 3, finalists: 2, tries: 2, movesPerOp: 400 },
  high: { work: 100_000, climbs: 6, finalists: 4, tries: 3, movesPerOp: 1500 },
};

/** Past this many operations, one careful try is all that there is time for. */
const LARGE = 100;
const THOROUGH_ROUNDS = 150;

/**
 * Searches forms of the graph, clocks, and unit counts and architectures for the best design within the limits.
 * Every point is really scheduled, and every one whose sketch has a chance is bound and estimated. From the best of
 * the space's corners the search climbs, one decision at a time, until no single change helps; while a limit is
 * broken, better means nearer to it.
 */
export function search(graphs: Graphs, makeCatalog: CatalogMaker, goals: Goals, exact?: ExactScheduler): Found {
  const budget = BUDGETS[goals.effort];
  const space = new Space(graphs, makeCatalog, goals);
  const trials = new Trials(goals, budget.work, { rounds: 3, movesPerOp: 15, seed: goals.seed });
  const starts = bestCorners(space, trials, budget.climbs);
  if (trials.count === 0) throw space.failures[0];
  if (starts.length === 0) return { comparison: () => undefined, evaluated: trials.count, late: trials.late };
  for (const start of starts) climb(start, (design) => space.around(design), trials);

  const ranked = trials.ranked();
  const isLarge = ranked[0].dataflow.ops.length > LARGE;
  const finalists = ranked.slice(0, isLarge ? 1 : budget.finalists);
  // Where binding costs little, or an exact search is wanted, the unit counts get a closer look.
  if ((exact || !ranked[0].point.catalog.sketch) && !goals.interval) {
    const closer = new Trials(goals, budget.work / 20, { ...trials.diligence, rounds: THOROUGH_ROUNDS, exact });
    const start = closer.designOf(closer.planAt(ranked[0].point)!);
    finalists.unshift(climb(start, (design) => hopefulCounts(space, design, trials), closer));
  }
  const polished = finalists.flatMap((finalist) =>
    polish(finalist, goals, budget.movesPerOp, isLarge ? 1 : budget.tries),
  );
  const [design] = [...polished, ...finalists].sort((a, b) => compareFigures(a, b, goals));
  return {
    design,
    comparison: () => comparisonAt(design.point, space, trials),
    evaluated: trials.count,
    late: trials.late,
  };
}

/** The best corner of each graph and set of architectures comes before the second best of any. */
function bestCorners(space: Space, trials: Trials, count: number): Design[] {
  const plans: Plan[] = [];
  for (const point of space.starts()) {
    const plan = trials.planAt(point);
    if (plan) plans.push(plan);
    if (trials.spent > 0.4 && plans.length > 0) break;
  }
  if (plans.length === 0) return [];
  const yardstick = trials.designOf(plans[0]);
  const ranked = plans
    .map((plan) => ({ plan, figures: trials.expectedOf(plan, yardstick) }))
    .sort((a, b) => compareFigures(a.figures, b.figures, trials.goals))
    .map(({ plan }) => plan);
  const isLike = (a: Point, b: Point): boolean =>
    a.catalog === b.catalog && a.sizes.every(({ style }, index) => style === b.sizes[index].style);
  const leaders = ranked.filter((plan) => ranked.find((other) => isLike(other.point, plan.point)) === plan);
  const designs = [...new Set([...leaders, ...ranked])].slice(0, count + 1).map((plan) => trials.designOf(plan));
  return [...new Set(designs)].sort((a, b) => compareFigures(a, b, trials.goals)).slice(0, count);
}

function climb(start: Design, around: (design: Design) => Iterable<Alternative<Point>>, trials: Trials): Design {
  let best = start;
  for (let last: Design | undefined; last !== best;) {
    last = best;
    for (const { value } of around(last)) {
      if (trials.spent >= 1) return best;
      best = trials.betterThan(last, value) ?? last;
      if (best !== last) break;
    }
  }
  return best;
}

/** Anneals the design's own schedule for longer, and others of the same point, some of which need fewer connections. */
function polish(finalist: Design, goals: Goals, movesPerOp: number, tries: number): Design[] {
  return range(tries).flatMap((attempt) => {
    const rounds = roundsFor(finalist.point.catalog, 12);
    const diligence = { movesPerOp, rounds, seed: goals.seed + attempt, noise: attempt, triesEncodings: true };
    const plan = attempt === 0 ? finalist : planAt(finalist.point, goals, diligence);
    return isPlan(plan) && plan.cycles <= finalist.cycles ? designOf(plan, goals, diligence) : [];
  });
}

function comparisonAt(point: Point, space: Space, trials: Trials): Comparison | undefined {
  const plan = trials.planAt(point);
  if (!plan) return undefined;
  const chosen = trials.designOf(plan);
  const alternatives = [...space.around(chosen)].flatMap((other) => {
    const otherPlan = trials.planAt(other.value);
    return otherPlan ? { ...other, value: trials.designOf(otherPlan) } : [];
  });
  return { chosen, alternatives };
}

/** The changes of unit counts that could win, if a thorough search were to reach their lower bound. */
function* hopefulCounts(space: Space, design: Design, trials: Trials): Generator<Alternative<Point>> {
  for (const other of space.around(design)) {
    if (other.decision !== 'units') return;
    const plan = trials.planAt(other.value);
    if (!plan) continue;
    const atBest = { ...plan, cycles: plan.leastCycles, intervalCycles: plan.leastCycles + 1 };
    if (compareFigures(figuresOf(atBest, trials.designOf(plan), trials.goals), design, trials.goals) < 0) yield other;
  }
}
