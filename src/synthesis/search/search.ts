import type { Variable } from '../../ir/node.ts';
import { entryOf, range } from '../../support/collections.ts';
import type { Catalog } from '../catalog/catalog.ts';
import type { ExactScheduler } from '../schedule/shortest.ts';
import { designAt, isDesign, type Design, type Diligence, type NoDesign, type Point } from './design.ts';
import { compareFigures, type Effort, type Figures, type Goals } from './goals.ts';
import { keyOfSizes, Space, type CatalogMaker } from './space.ts';
import type { Alternative, Graphs } from './variants.ts';

export interface Found {
  /** The best design, which may still break the limits. None if no point could be scheduled. */
  readonly design?: Design;
  readonly comparison: () => Comparison | undefined;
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
  /** Operations scheduled and bound, over all points. */
  readonly work: number;
  readonly climbs: number;
  /** The best few designs are made again, several times each and with more care. */
  readonly finalists: number;
  readonly tries: number;
  readonly movesPerOp: number;
}

const BUDGETS: Record<Effort, Budget> = {
  low: { work: 2_000, climbs: 1, finalists: 1, tries: 1, movesPerOp: 100 },
  normal: { work: 10_000, climbs: 3, finalists: 2, tries: 2, movesPerOp: 400 },
  high: { work: 50_000, climbs: 6, finalists: 4, tries: 3, movesPerOp: 1500 },
};

/** However large the graph, this many points are tried. */
const FEWEST_POINTS = 8;
/** What any point costs, as a number of operations. */
const POINT_OVERHEAD = 12;

/**
 * Searches forms of the graph, clocks, and unit counts and architectures for the best design within the limits.
 * Every point is really scheduled, bound and estimated. From the best of the space's corners the search climbs, one
 * decision at a time, until no single change helps; while a limit is broken, better means nearer to it.
 */
export function search(graphs: Graphs, makeCatalog: CatalogMaker, goals: Goals, exact?: ExactScheduler): Found {
  const budget = BUDGETS[goals.effort];
  const space = new Space(graphs, makeCatalog, goals);
  const quick = new Trials(goals, budget.work, { movesPerOp: 12, seed: goals.seed, encodings: ['one-hot', 'binary'] });
  for (const point of space.starts()) {
    quick.designAt(point);
    if (quick.spent > 0.5 && quick.ranked().length > 0) break;
  }
  if (quick.count === 0 && space.failures.length > 0) throw space.failures[0];
  for (const start of unlike(quick.ranked()).slice(0, budget.climbs)) climb(start, space, quick);

  const [leader] = quick.ranked();
  if (!leader) return { comparison: () => undefined, evaluated: quick.count, late: quick.late };
  const finalists = distinctFigures(quick.ranked()).slice(0, budget.finalists);
  if (exact) {
    const proving = new Trials(goals, budget.work / 50, { ...quick.diligence, exact });
    const start = proving.designAt(leader.point);
    if (start) finalists.unshift(climb(start, { around: (design) => unitChanges(space, design) }, proving));
  }
  const polished = finalists.flatMap(({ point }) =>
    range(point.catalog.dataflow.ops.length > 500 ? 1 : budget.tries).map((attempt) => {
      const care = {
        movesPerOp: budget.movesPerOp,
        seed: goals.seed + attempt,
        noise: attempt,
        exact: attempt === 0 ? exact : undefined,
      };
      return designAt(point, goals, { ...quick.diligence, rounds: 2 * roundsFor(point.catalog), ...care });
    }),
  );
  const [design] = [...polished.filter(isDesign), ...finalists].sort((a, b) => compareFigures(a, b, goals));
  return {
    design,
    comparison: () => comparisonAt(design.point, space, quick),
    evaluated: quick.count,
    late: quick.late,
  };
}

function climb(start: Design, space: Pick<Space, 'around'>, trials: Trials): Design {
  let best = start;
  for (let improved = true; improved;) {
    improved = false;
    for (const { value } of space.around(best)) {
      if (trials.spent >= 1) return best;
      const next = trials.designAt(value);
      improved = next !== undefined && compareFigures(next, best, trials.goals) < 0;
      if (!improved) continue;
      best = next!;
      break;
    }
  }
  return best;
}

function comparisonAt(point: Point, space: Space, trials: Trials): Comparison | undefined {
  const chosen = trials.designAt(point);
  if (!chosen) return undefined;
  const alternatives = [...space.around(chosen)].flatMap((other) => {
    const value = trials.designAt(other.value);
    return value ? { ...other, value } : [];
  });
  return { chosen, alternatives };
}

function* unitChanges(space: Space, design: Design): Generator<Alternative<Point>> {
  for (const other of space.around(design)) {
    if (other.decision !== 'units') return;
    yield other;
  }
}

/** The best design of each graph and set of architectures comes before the second best of any. */
function unlike(ranked: readonly Design[]): Design[] {
  const isLike = (a: Point, b: Point): boolean =>
    a.catalog === b.catalog && a.sizes.every(({ style }, index) => style === b.sizes[index].style);
  const leaders = ranked.filter((design) => ranked.find((other) => isLike(other.point, design.point)) === design);
  return [...new Set([...leaders, ...ranked])];
}

function distinctFigures(ranked: readonly Design[]): Design[] {
  return ranked.filter(
    (design, index) => design.areaUm2 !== ranked[index - 1]?.areaUm2 || design.timeNs !== ranked[index - 1].timeNs,
  );
}

/** Where the schedule is all that there is to a design's price, the time of binding goes into scheduling. */
function roundsFor({ dataflow, prices }: Catalog): number {
  const scheduleIsAll = Object.values(prices).every((price) => price === 0);
  return Math.min(scheduleIsAll ? 80 : 4, Math.ceil((scheduleIsAll ? 6000 : 600) / (1 + dataflow.ops.length)));
}

/** The points that have been priced, and the work that this took. */
class Trials {
  count = 0;
  late: readonly Variable[] = [];
  private work = 0;
  private readonly outcomes = new Map<Catalog, Map<string, Design | NoDesign>>();

  constructor(
    readonly goals: Goals,
    private readonly budget: number,
    readonly diligence: Omit<Diligence, 'rounds'>,
  ) {}

  /** The share of the budget that is gone. */
  get spent(): number {
    return Math.min(this.work / this.budget, this.count / FEWEST_POINTS);
  }

  designAt(point: Point): Design | undefined {
    const { catalog } = point;
    const outcome = entryOf(
      entryOf(this.outcomes, catalog, () => new Map()),
      keyOf(point),
      () => {
        this.count++;
        this.work += POINT_OVERHEAD + catalog.dataflow.ops.length;
        return designAt(point, this.goals, { ...this.diligence, rounds: roundsFor(catalog) });
      },
    );
    if (isDesign(outcome)) return outcome;
    if (this.late.length === 0) this.late = outcome.late;
    return undefined;
  }

  ranked(): Design[] {
    const designs = [...this.outcomes.values()].flatMap((known) => [...known.values()].filter(isDesign));
    return designs.sort((a, b) => compareFigures(a, b, this.goals));
  }
}

function keyOf({ catalog, sizes, targetNs }: Point): string {
  return `${targetNs} ${keyOfSizes(catalog, sizes)}`;
}
