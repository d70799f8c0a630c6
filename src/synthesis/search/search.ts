import type { ExactScheduler } from '../schedule/shortest.ts';
import { BestFirst, type Breadth } from './best-first.ts';
import { QUICK } from './care.ts';
import { designOf, figuresOf, isPlan, planAt, type Design, type Point, type Priced } from './design.ts';
import { compareFigures, excessOf, isWithin, type Effort, type Figures, type Goals } from './goals.ts';
import { Space, type CatalogMaker } from './space.ts';
import { Trials } from './trials.ts';
import type { Alternative, Graphs } from './variants.ts';

export interface Found {
  /** The best design, which may still break the limits. None if no point could be scheduled. */
  readonly design?: Design;
  readonly space: Space;
  /** All that was tried on the way. */
  readonly trials: Trials;
}

/** The chosen design as the search priced it, and each of its decisions made otherwise and priced in the same way. */
export interface Comparison {
  readonly chosen: Figures;
  readonly alternatives: readonly Alternative<Figures>[];
}

interface Budget extends Breadth {
  /** In operations scheduled, over all points. */
  readonly work: number;
  /** The best few designs are made again, several times each and with more care. */
  readonly finalists: number;
  readonly tries: number;
}

const BUDGETS: Record<Effort, Budget> = {
  low: { work: 4_000, reach: 0.05, starts: 1, tuned: 2, leaders: 1, finalists: 1, tries: 1 },
  normal: { work: 20_000, reach: 0.1, starts: 2, tuned: 8, leaders: 2, finalists: 2, tries: 2 },
  high: { work: 100_000, reach: 0.4, starts: 6, tuned: 40, leaders: 12, finalists: 4, tries: 3 },
};

/** A design is polished if it is within this share of the budget's reach. */
const FINALIST_REACH = 0.25;
/** Past this many operations, one careful try is all that there is time for. */
const LARGE = 100;

/**
 * Searches forms of the graph, clocks, and unit counts and architectures for the best design within the limits.
 * Every point is really scheduled, and every one whose sketch has a chance is bound and estimated, best first; while a
 * limit is broken, better means nearer to it. Before a limit is given up, a low effort is raised, and the designs that
 * come nearest are worked from again, with no trust in sketches.
 */
export function search(graphs: Graphs, makeCatalog: CatalogMaker, goals: Goals, exact?: ExactScheduler): Found {
  const space = new Space(graphs, makeCatalog, goals);
  let budget = BUDGETS[goals.effort];
  let trials = trialsWithin(space, goals, budget);
  if (goals.effort === 'low' && !meetsLimits(trials)) {
    budget = BUDGETS.normal;
    trials = trialsWithin(space, goals, budget);
  }
  if (trials.designs.length === 0) return { space, trials };
  if (!meetsLimits(trials)) reachForLimits(space, trials.allow(budget.work, 0));
  return { design: winnerOf(space, trials, budget, exact), space, trials };
}

function meetsLimits({ designs, goals }: Trials): boolean {
  return designs.some((design) => excessOf(design, goals) === 0);
}

/** Best first: the nearest design whose neighbours are untried has them bound, unless their lower bounds rule them out. */
function reachForLimits(space: Space, trials: Trials): void {
  const tried = new Set<Priced>();
  while (trials.spent < 1 && !meetsLimits(trials)) {
    const ranked = trials.ranked();
    const start = ranked.find((design) => !tried.has(design));
    if (!start) return;
    const neighbours = [...space.around(start)];
    const nearer = neighbours.find(
      ({ value }) => trials.spent < 1 && trials.betterThan(ranked[0], value, 'lowerBound'),
    );
    if (!nearer) tried.add(start);
  }
}

function trialsWithin(space: Space, goals: Goals, budget: Budget): Trials {
  const trials = new Trials(goals, QUICK).allow(budget.work);
  new BestFirst(space, trials, budget).run();
  if (trials.count === 0) throw space.failures[0];
  return trials;
}

/** The best of the finalists, once each has been made again with care. */
function winnerOf(space: Space, trials: Trials, budget: Budget, exact?: ExactScheduler): Design {
  const { goals } = trials;
  const ranked = trials.ranked();
  const isLarge = ranked[0].dataflow.ops.length > LARGE;
  const finalists = ranked
    .slice(0, isLarge ? 1 : budget.finalists)
    .filter((other) => isWithin(FINALIST_REACH * budget.reach, other, ranked[0], goals));
  // Where binding costs little, or an exact search is wanted, the unit counts get a closer look.
  if ((exact || !ranked[0].point.catalog.sketch) && !goals.interval) {
    const closer = new Trials(goals, { attempt: 0, thorough: true, exact }).allow(budget.work / 20);
    const start = closer.designOf(closer.planAt(ranked[0].point)!);
    finalists.unshift(climb(start, (design) => hopefulCounts(space, design, trials), closer));
  }
  const polished = finalists.flatMap((finalist) => polish(finalist, goals, isLarge ? 1 : budget.tries));
  const [winner] = [...polished, ...finalists].sort((a, b) => compareFigures(a, b, goals));
  return polished.find((other) => other === winner) ?? designOf(winner, goals, winner.care);
}

function climb(start: Priced, around: (design: Priced) => Iterable<Alternative<Point>>, trials: Trials): Priced {
  let best = start;
  for (let last: Priced | undefined; last !== best;) {
    last = best;
    for (const { value } of around(last)) {
      if (trials.spent >= 1) return best;
      best = trials.betterThan(last, value, 'sketch') ?? last;
      if (best !== last) break;
    }
  }
  return best;
}

/**
 * Anneals the design's own schedule for longer. If that gains anything, the binding matters, and other schedules of
 * the same point are tried too, since some need fewer connections.
 */
function polish(finalist: Priced, goals: Goals, tries: number): Design[] {
  const designs = [designOf(finalist, goals, { ...finalist.care, attempt: 1 })];
  if (compareFigures(designs[0], finalist, goals) === 0 && excessOf(finalist, goals) === 0) return designs;
  for (let attempt = 2; attempt <= tries; attempt++) {
    const plan = planAt(finalist.point, goals, { attempt });
    if (isPlan(plan) && plan.cycles <= finalist.cycles)
      designs.push(designOf(plan, goals, { attempt, encoding: designs[0].encoding }));
  }
  return designs;
}

export function comparisonOf({ design, space, trials }: Found): Comparison | undefined {
  const plan = design && trials.planAt(design.point);
  if (!plan) return undefined;
  const chosen = trials.designOf(plan);
  const alternatives = [...space.around(chosen)].flatMap((other) => {
    const otherPlan = trials.planAt(other.value);
    return otherPlan ? { ...other, value: trials.designOf(otherPlan) } : [];
  });
  return { chosen, alternatives };
}

/** The changes of unit counts that could win, if a thorough search were to reach their lower bound. */
function* hopefulCounts(space: Space, design: Priced, trials: Trials): Generator<Alternative<Point>> {
  for (const other of space.around(design)) {
    if (other.decision !== 'units') return;
    const plan = trials.planAt(other.value);
    if (!plan) continue;
    const atBest = { ...plan, cycles: plan.leastCycles, intervalCycles: plan.leastCycles + 1 };
    if (compareFigures(figuresOf(atBest, trials.designOf(plan), trials.goals), design, trials.goals) < 0) yield other;
  }
}
