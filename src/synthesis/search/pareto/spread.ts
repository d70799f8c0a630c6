import { minBy } from '../../../support/collections.ts';
import type { Plan, Point, Priced } from '../design.ts';
import { excessOf, type Figures } from '../goals.ts';
import type { Space } from '../space.ts';
import { HOPE, type Trials } from '../trials.ts';
import { depthBehind, frontOf, positionOn, type Tradeoff } from './front.ts';
import { otherIntervals, otherStructures, type Openings } from './organisation.ts';

/** A design whose neighbours are being tried. */
interface Lead {
  readonly design: Priced;
  readonly neighbours: Iterator<Point>;
  turns: number;
  /** How far it is from what the search is after, as of the front's last change. */
  distance: number;
}

/** The neighbours tried in one turn. */
const TURN = 4;
/** What each counts for against a lead: lying behind the front, lying along it from the focus, and a turn that it had. */
const WEIGHTS = { depth: 8, position: 0.6, turn: 0.04 };
/** A design this far behind the front, as a logarithm, has no neighbour worth trying. */
const DEEPEST = 0.15;

/**
 * A Pareto local search. It takes turns among the designs on or near the front, trying their neighbours, and binds
 * a neighbour only if its sketch may reach the front. Unlike a weighted sum, this also finds the points where the
 * front is concave. While no design meets the limits, it works from those that come nearest.
 */
export class Spread {
  private front: Tradeoff[];
  private readonly leads = new Set<Lead>();
  private adopted = 0;
  private leastExcess = Infinity;

  /** `focus` is the position along the front to work on first. `known` is a front that other searches have found. */
  constructor(
    private readonly space: Space,
    private readonly trials: Trials,
    private readonly open: Openings,
    private readonly focus: number,
    known: readonly Tradeoff[],
  ) {
    this.front = frontOf(known);
    if (known.length > 0) this.leastExcess = 0;
  }

  /** Binds a plan, if by how a known design's sketch turned out it has a chance. */
  consider(plan: Plan | undefined, known: Priced): void {
    this.adoptNewDesigns();
    if (plan && this.isHopeful(this.trials.expectedOf(plan, known, HOPE))) this.trials.designOf(plan);
  }

  /** Goes on until the trials' budget is spent, or nothing near the front has an untried neighbour. */
  run(): void {
    while (this.trials.spent < 1) {
      this.adoptNewDesigns();
      const lead = minBy(this.leads, ({ distance, turns }) => distance + WEIGHTS.turn * turns);
      if (!lead) return;
      lead.turns++;
      for (const until = this.trials.count + TURN; this.trials.count < until && this.leads.has(lead);) {
        const next = lead.neighbours.next();
        if (next.done) this.leads.delete(lead);
        else this.consider(this.trials.planAt(next.value), lead.design);
      }
    }
  }

  private isHopeful(figures: Figures): boolean {
    const excess = excessOf(figures, this.trials.goals);
    return excess > 0 ? excess < this.leastExcess : depthBehind(this.front, figures) < 0;
  }

  private adoptNewDesigns(): void {
    const { designs, goals } = this.trials;
    if (this.adopted === designs.length) return;
    const fresh = designs.slice(this.adopted);
    this.adopted = designs.length;
    for (const design of fresh) {
      this.leads.add({ design, neighbours: this.neighboursOf(design), turns: 0, distance: 0 });
      this.leastExcess = Math.min(this.leastExcess, excessOf(design, goals));
    }
    this.front = frontOf([...this.front, ...fresh.filter((design) => excessOf(design, goals) === 0)]);
    for (const lead of this.leads) {
      const depth = Math.max(0, depthBehind(this.front, lead.design));
      const aside = Math.abs(positionOn(this.front, lead.design) - this.focus);
      lead.distance = WEIGHTS.depth * (depth + excessOf(lead.design, goals)) + WEIGHTS.position * aside;
      if (depth > DEEPEST) this.leads.delete(lead);
    }
  }

  /** One of each kind of change in turn, since a lead may not last until its list is through. */
  private *neighboursOf(design: Priced): Generator<Point> {
    const { space, open } = this;
    const kinds = new Set<Iterator<Point>>([
      ...(open.pipeline ? [otherIntervals(design, space)] : []),
      ...space.changesOf(design).map(valuesOf),
    ]);
    while (kinds.size > 0) {
      for (const kind of kinds) {
        const next = kind.next();
        if (next.done) kinds.delete(kind);
        else yield next.value;
      }
    }
    yield* otherStructures(design, open);
  }
}

function* valuesOf(changes: Iterable<{ readonly value: Point }>): Generator<Point> {
  for (const { value } of changes) yield value;
}
