import { range } from '../../support/collections.ts';
import type { ExactScheduler } from '../schedule/shortest.ts';
import { QUICK } from './care.ts';
import { designOf, figuresOf, isPlan, planAt, type Design, type Plan, type Point, type Priced } from './design.ts';
import { compareFigures, costOf, excessOf, type Effort, type Figures, type Goals } from './goals.ts';
import { Space, type CatalogMaker, type Corner } from './space.ts';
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

interface Budget {
  /** In operations scheduled, over all points. */
  readonly work: number;
  readonly climbs: number;
  /** The scale of how much more than the best so far, as a logarithm, a design may cost and still be pursued. */
  readonly reach: number;
  /** The best few designs are made again, several times each and with more care. */
  readonly finalists: number;
  readonly tries: number;
}

const BUDGETS: Record<Effort, Budget> = {
  low: { work: 4_000, climbs: 1, reach: 0.05, finalists: 1, tries: 1 },
  normal: { work: 20_000, climbs: 3, reach: 0.1, finalists: 2, tries: 2 },
  high: { work: 100_000, climbs: 6, reach: 0.4, finalists: 4, tries: 3 },
};

/** In reaches: a corner gets more periods, is climbed from, has all changes tried, and is polished. */
const REACH = { corner: 1.5, start: 1.5, inFull: 0.5, finalist: 0.25 };
/** Past this many operations, one careful try is all that there is time for. */
const LARGE = 100;
const MOST_STARTING_PERIODS = 6;
/** The share of the budget that the corners may take. */
const CORNERS_SHARE = 0.4;
/** Until this share is spent, which a small graph may never reach, nothing is given up. */
const SPARE_SHARE = 0.2;

/**
 * Searches forms of the graph, clocks, and unit counts and architectures for the best design within the limits.
 * Every point is really scheduled, and every one whose sketch has a chance is bound and estimated. From the best of
 * the space's corners the search climbs, one decision at a time, until no single change helps; while a limit is
 * broken, better means nearer to it. Before a limit is given up, a low effort is raised, and the designs that
 * come nearest are worked from again, with no trust in sketches.
 */
export function search(graphs: Graphs, makeCatalog: CatalogMaker, goals: Goals, exact?: ExactScheduler): Found {
  const space = new Space(graphs, makeCatalog, goals);
  let budget = BUDGETS[goals.effort];
  let trials = climbFromCorners(space, goals, budget);
  if (goals.effort === 'low' && !meetsLimits(trials)) {
    budget = BUDGETS.normal;
    trials = climbFromCorners(space, goals, budget);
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
    const nearer = neighbours.find(({ value }) => trials.spent < 1 && trials.betterThan(ranked[0], value, 'bound'));
    if (!nearer) tried.add(start);
  }
}

function climbFromCorners(space: Space, goals: Goals, budget: Budget): Trials {
  const trials = new Trials(goals, QUICK).allow(budget.work);
  const starts = bestCorners(space, trials, budget);
  if (trials.count === 0) throw space.failures[0];
  let best = starts[0];
  for (const start of starts) {
    const isNear = (design: Priced, reaches: number): boolean =>
      trials.spent < SPARE_SHARE || isWithin(reaches * budget.reach, design, best, goals);
    if (!isNear(start, REACH.start)) continue;
    const summit = climb(start, (design) => space.around(design, isNear(design, REACH.inFull)), trials);
    if (compareFigures(summit, best, goals) < 0) best = summit;
  }
  return trials;
}

/** The best of the finalists, once each has been made again with care. */
function winnerOf(space: Space, trials: Trials, budget: Budget, exact?: ExactScheduler): Design {
  const { goals } = trials;
  const ranked = trials.ranked();
  const isLarge = ranked[0].dataflow.ops.length > LARGE;
  const finalists = ranked
    .slice(0, isLarge ? 1 : budget.finalists)
    .filter((other) => isWithin(REACH.finalist * budget.reach, other, ranked[0], goals));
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

/** Whether a design costs at most so much more than another. While that one breaks a limit, every design has a chance. */
function isWithin(reach: number, figures: Figures, best: Figures, goals: Goals): boolean {
  return excessOf(best, goals) > 0 || costOf(figures, goals) < costOf(best, goals) + reach;
}

/**
 * Each corner is scheduled at its most promising periods, and those that do well at further ones. The best corner of
 * each graph and set of architectures comes before the second best of any.
 */
function bestCorners(space: Space, trials: Trials, { climbs, reach }: Budget): Priced[] {
  const { goals } = trials;
  const sketched: { corner: Corner; plan: Plan; figures: Figures }[] = [];
  const isHopeful = (corner: Corner): boolean => {
    const own = sketched.find((other) => other.corner === corner);
    return !own || isWithin(REACH.corner * reach, own.figures, sketched[0].figures, goals);
  };
  let corners = space.corners();
  let yardstick: Priced | undefined;
  for (const rank of range(MOST_STARTING_PERIODS)) {
    for (const corner of corners) {
      if (trials.spent > CORNERS_SHARE && yardstick) break;
      const targetNs = space.periodsFor(corner)[rank];
      const plan = targetNs === undefined ? undefined : trials.planAt({ ...corner, targetNs });
      if (!plan) continue;
      yardstick ??= trials.designOf(plan);
      sketched.push({ corner, plan, figures: trials.expectedOf(plan, yardstick) });
    }
    sketched.sort((a, b) => compareFigures(a.figures, b.figures, goals));
    if (rank > 0) corners = corners.filter(isHopeful);
  }
  const ranked = sketched.map(({ plan }) => plan);
  const isLike = (a: Point, b: Point): boolean =>
    a.catalog === b.catalog && a.sizes.every(({ style }, index) => style === b.sizes[index].style);
  const leaders = ranked.filter((plan) => ranked.find((other) => isLike(other.point, plan.point)) === plan);
  const designs = [...new Set([...leaders, ...ranked])].slice(0, climbs + 1).map((plan) => trials.designOf(plan));
  return [...new Set(designs)].sort((a, b) => compareFigures(a, b, goals)).slice(0, climbs);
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
