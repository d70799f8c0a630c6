import { minBy, sumBy } from '../../support/collections.ts';
import { figuresOf, type Plan, type Point, type Priced } from './design.ts';
import { compareFigures, type Figures } from './goals.ts';
import { ratioOf } from './pareto/front.ts';
import type { Trials } from './trials.ts';

/** A schedule, and what it will come to. Once it is bound, both forecasts are its design. */
export interface Prospect {
  readonly plan: Plan;
  design?: Priced;
  /** From the design that the forecasts go by. */
  distance: number;
  expected: Figures;
  /** If the sketch wrongs it as much as one at this distance can. */
  hoped: Figures;
}

/** What adds to the distance between two plans, beside the logarithms of the ratios of their sketches. */
const DISTANCE = { form: 0.1, style: 0.5, count: 0.2, cycles: 0.05 };
/** How far a period may be below its forecast, as a logarithm; and the share of that for an area. */
const DOUBT = { perDistance: 0.5, most: 0.4, areaShare: 0.6 };
/** A sketch adds up whole delays, but the gates of a long chain overlap and those of a short cycle wait for control. */
const PERIOD_EXPONENT = 0.75;
/** A plan that can gain less than this share of area and period is not worth binding. */
const LEAST_GAIN = 0.005;

/**
 * The distinct schedules of a search, each with a forecast. A sketch errs by tens of percent, but much alike for like
 * designs, so a forecast scales the nearest design that has been bound, and is doubted by its distance from that one.
 * An unfamiliar architecture thus gets bound once although its sketch is poor, and a near copy of a known design never.
 */
export class Prospects {
  readonly all: Prospect[] = [];
  /** Of those that are bound. */
  best?: Prospect;
  private readonly seen = new Set<object>();
  private readonly designs: Priced[] = [];

  constructor(private readonly trials: Trials) {}

  /** None if the point has no schedule, or a known one. It is bound at once if there is nothing to forecast it by. */
  add(point: Point): Prospect | undefined {
    const plan = this.trials.planAt(point);
    const identity = plan && this.trials.identityOf(plan);
    if (!identity || this.seen.has(identity)) return undefined;
    this.seen.add(identity);
    const nearest = point.catalog.sketch && minBy(this.designs, (design) => this.distance(plan, design));
    const prospect = nearest ? this.forecast(plan, nearest) : this.outcome(plan);
    this.all.push(prospect);
    if (!nearest) this.learnFrom(prospect, prospect.design!);
    return prospect;
  }

  /** Binds the plan that is best by one of its forecasts, if by that it beats the best design. */
  bindBest(by: 'expected' | 'hoped'): boolean {
    const { goals } = this.trials;
    const rival = this.best!.design!;
    const share = 1 - LEAST_GAIN;
    let bar = figuresOf(rival, { areaUm2: share * rival.areaUm2, minPeriodNs: share * rival.minPeriodNs }, goals);
    let chosen: Prospect | undefined;
    for (const prospect of this.all) {
      if (!prospect.design && compareFigures(prospect[by], bar, goals) < 0) [chosen, bar] = [prospect, prospect[by]];
    }
    if (chosen) this.learnFrom(chosen, Object.assign(chosen, this.outcome(chosen.plan)).design);
    return chosen !== undefined;
  }

  private learnFrom(prospect: Prospect, design: Priced): void {
    this.designs.push(design);
    if (!this.best || compareFigures(design, this.best.expected, this.trials.goals) < 0) this.best = prospect;
    for (const other of this.all) {
      if (!other.design && this.distance(other.plan, design) < other.distance)
        Object.assign(other, this.forecast(other.plan, design));
    }
  }

  private outcome(plan: Plan): Required<Prospect> {
    const design = this.trials.designOf(plan);
    return { plan, design, distance: 0, expected: design, hoped: design };
  }

  private forecast(plan: Plan, known: Priced): Prospect {
    const { trials } = this;
    const [sketch, knownSketch] = [trials.sketchOf(plan), trials.sketchOf(known)];
    const areaUm2 = known.areaUm2 * ratioOf(sketch.areaUm2, knownSketch.areaUm2);
    const minPeriodNs = known.minPeriodNs * ratioOf(sketch.minPeriodNs, knownSketch.minPeriodNs) ** PERIOD_EXPONENT;
    const scaled = (share: number): Figures =>
      figuresOf(plan, { areaUm2: areaUm2 * share ** DOUBT.areaShare, minPeriodNs: minPeriodNs * share }, trials.goals);
    const distance = this.distance(plan, known);
    const doubt = Math.min(DOUBT.most, DOUBT.perDistance * distance);
    return { plan, distance, expected: scaled(1), hoped: scaled(Math.exp(-doubt)) };
  }

  private distance(plan: Plan, known: Plan): number {
    const [a, b] = [this.trials.sketchOf(plan), this.trials.sketchOf(known)];
    const sketches = apart(a.areaUm2, b.areaUm2) + apart(a.minPeriodNs, b.minPeriodNs);
    return sketches + (plan.cycles === known.cycles ? 0 : DISTANCE.cycles) + decisionsApart(plan.point, known.point);
  }
}

/** A group of units counts for more, the more of the operations it does. */
function decisionsApart({ catalog, sizes }: Point, known: Point): number {
  const units = sumBy(catalog.groups.entries(), ([index, { key, ops, styles }]) => {
    const weight = Math.sqrt(ops.length / catalog.dataflow.ops.length);
    const like = known.catalog.groups.findIndex((group) => group.key === key);
    if (like < 0) return weight * DISTANCE.style;
    const [own, other] = [sizes[index], known.sizes[like]];
    const isSameStyle = styles.indexOf(own.style) === known.catalog.groups[like].styles.indexOf(other.style);
    return weight * ((isSameStyle ? 0 : DISTANCE.style) + DISTANCE.count * apart(own.count, other.count));
  });
  return units + (catalog === known.catalog ? 0 : DISTANCE.form);
}

function apart(a: number, b: number): number {
  return Math.abs(Math.log(ratioOf(a, b)));
}
