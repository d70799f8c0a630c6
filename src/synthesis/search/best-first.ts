import { entryOf, range } from '../../support/collections.ts';
import type { Plan, Point } from './design.ts';
import { compareFigures, isWithin } from './goals.ts';
import { Prospects, type Prospect } from './prospects.ts';
import type { Space } from './space.ts';
import type { Trials } from './trials.ts';

/** How widely a search looks. */
export interface Breadth {
  /** The scale of how much more than the best so far, as a logarithm, a design may cost and still be pursued. */
  readonly reach: number;
  /** The corners that are bound on hope alone, before any change is tried. */
  readonly starts: number;
  /** The unlike plans whose periods are tuned, and the unlike designs whose unit counts are changed too. */
  readonly tuned: number;
  readonly leaders: number;
}

/**
 * The multiples of the breadth's reach within which a corner gets more periods, a plan has its period tuned, and a
 * design has its cheap changes tried.
 */
const REACH = { corner: 1.5, tuned: 2.5, leader: 0.6 };
const MOST_STARTING_PERIODS = 6;
/** The share of the budget that the corners may take. */
const CORNERS_SHARE = 0.4;

type Changes = 'retimed' | 'cheap' | 'costly';
type Untried = Partial<Record<Changes, Iterator<{ readonly value: Point }>>>;

/**
 * Schedules the space's corners, and then always takes the most rewarding step that is left, until none is or the
 * budget is spent. Any plan that was ever scheduled may be bound later, and a plan has its period tuned while it is
 * still a sketch, so a change that pays only at another clock is found without binding the step between.
 */
export class BestFirst {
  private readonly prospects: Prospects;
  private readonly untried = new Map<Prospect, Untried>();

  constructor(
    private readonly space: Space,
    private readonly trials: Trials,
    private readonly breadth: Breadth,
  ) {
    this.prospects = new Prospects(trials);
  }

  run(): void {
    const { prospects } = this;
    this.scheduleCorners();
    if (!prospects.best) return;
    for (let start = 0; start < this.breadth.starts; start++) prospects.bindBest('hoped');
    while (this.trials.spent < 1 && this.step());
    prospects.bindBest('expected');
  }

  /** Each at its most promising periods, and those that do well at further ones. */
  private scheduleCorners(): void {
    const { space, trials, prospects } = this;
    let corners = space.corners().map((corner) => ({ corner, found: [] as Prospect[] }));
    for (const rank of range(MOST_STARTING_PERIODS)) {
      for (const { corner, found } of corners) {
        if (trials.spent > CORNERS_SHARE && prospects.best) return;
        const targetNs = space.periodsFor(corner)[rank];
        const prospect = targetNs === undefined ? undefined : prospects.add({ ...corner, targetNs });
        if (prospect) found.push(prospect);
      }
      const [leader] = this.ranked(prospects.all);
      const isHopeful = (prospect: Prospect): boolean => this.isNear(prospect, REACH.corner, leader);
      if (rank > 0) corners = corners.filter(({ found }) => found.length === 0 || found.some(isHopeful));
    }
  }

  /** False if there is nothing left to do. */
  private step(): boolean {
    const { prospects, breadth } = this;
    const { all, best } = prospects;
    const bound = (): Prospect[] => all.filter(({ design }) => design);
    return (
      prospects.bindBest('expected') ||
      this.tryNext(best!, 'cheap') ||
      this.tryNext(best!, 'costly') ||
      prospects.bindBest('hoped') ||
      this.leadersOf(all, REACH.tuned, breadth.tuned).some((leader) => this.tryNext(leader, 'retimed')) ||
      this.leadersOf(bound(), REACH.leader, breadth.leaders).some((leader) => this.tryNext(leader, 'cheap'))
    );
  }

  /** Schedules changes of a plan until one gives a new schedule. False if none does. */
  private tryNext(prospect: Prospect, kind: Changes): boolean {
    const untried = entryOf(this.untried, prospect, (): Untried => ({}));
    const changes = (untried[kind] ??= this.space[kind](prospect.plan));
    while (this.trials.spent < 1) {
      const next = changes.next();
      if (next.done) break;
      if (this.prospects.add(next.value.value)) return true;
    }
    return false;
  }

  /** The best few within reach, and only the first of each form and number of cycles. */
  private leadersOf(prospects: readonly Prospect[], reaches: number, most: number): Prospect[] {
    const leaders: Prospect[] = [];
    for (const prospect of this.ranked(prospects.filter((other) => this.isNear(other, reaches)))) {
      if (leaders.length < most && !leaders.some(({ plan }) => isLike(plan, prospect.plan))) leaders.push(prospect);
    }
    return leaders;
  }

  private ranked(prospects: readonly Prospect[]): Prospect[] {
    return prospects.toSorted((a, b) => compareFigures(a.expected, b.expected, this.trials.goals));
  }

  private isNear({ expected }: Prospect, reaches: number, rival = this.prospects.best!): boolean {
    return isWithin(reaches * this.breadth.reach, expected, rival.expected, this.trials.goals);
  }
}

function isLike(a: Plan, b: Plan): boolean {
  return a.point.catalog === b.point.catalog && a.cycles === b.cycles;
}
