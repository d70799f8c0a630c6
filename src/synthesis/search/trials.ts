import type { Variable } from '../../ir/node.ts';
import { entryOf } from '../../support/collections.ts';
import { lazy } from '../../support/lazy.ts';
import type { Scheduled } from '../bind/binding.ts';
import type { Catalog, Sketch } from '../catalog/catalog.ts';
import type { Care } from './care.ts';
import {
  designOf,
  figuresOf,
  isPlan,
  planAt,
  scheduledOf,
  type NoDesign,
  type Plan,
  type Point,
  type Priced,
} from './design.ts';
import { compareFigures, type Figures, type Goals } from './goals.ts';
import { keyOfSizes } from './space.ts';

/** However large the graph, this many points are scheduled. */
const FEWEST_POINTS = 12;
/** What any point costs, as a number of operations; and what binding and estimating cost beside scheduling. */
const POINT_OVERHEAD = 12;
const BINDING_WORK = 4;
/** Where few operations make very many gates, those are what takes time: this for each flip-flop's worth of area. */
const WORK_PER_FLIP_FLOP = 0.25;
/** How much better than its sketch a design is hoped to be, in area and in period. */
export const HOPE = 0.965;

/** What a plan is judged by before it is bound: its sketch, which may wrong it, or its lower bound, which rules out fewer. */
type Screen = 'sketch' | 'lowerBound';

/** What is known of one schedule on one set of units, whichever points came to it. */
interface Prices {
  sketch?: Sketch;
  design?: Priced;
}

/**
 * The points that have been scheduled and priced, and the work that this took. Nothing is done twice. Only schedules
 * and figures are kept, since holding on to hundreds of datapaths costs more than making the best one again.
 */
export class Trials {
  /** The points scheduled. */
  count = 0;
  /** State variables that kept points from being pipelined. */
  late: readonly Variable[] = [];
  /** In the order of their making. */
  readonly plans: Plan[] = [];
  readonly designs: Priced[] = [];
  private work = 0;
  private allowance = { budget: Infinity, fewestPoints: 0, work: 0, count: 0 };
  private readonly outcomes = new Map<Catalog, Map<string, Plan | NoDesign>>();
  private readonly prices = new Map<Catalog, Map<string, Prices>>();
  private readonly pricesByPlan = new Map<Plan['schedule'], Prices>();
  private latest?: { plan: Plan; scheduled: () => Scheduled };

  constructor(
    readonly goals: Goals,
    private readonly care: Care,
  ) {}

  /** Sets the budget from now on, in operations scheduled. It lasts for `fewestPoints` new points whatever they take. */
  allow(budget: number, fewestPoints = FEWEST_POINTS): this {
    this.allowance = { budget, fewestPoints, work: this.work, count: this.count };
    return this;
  }

  /** The share of the budget that is gone. */
  get spent(): number {
    const { budget, fewestPoints, work, count } = this.allowance;
    const points = this.count - count;
    return Math.min((this.work - work) / budget, points < fewestPoints ? points / fewestPoints : Infinity);
  }

  planAt(point: Point): Plan | undefined {
    const { catalog, sizes, targetNs } = point;
    const byPoint = entryOf(this.outcomes, catalog, () => new Map<string, Plan | NoDesign>());
    const outcome = entryOf(byPoint, `${targetNs} ${keyOfSizes(catalog, sizes)} ${organisationOf(point)}`, () => {
      this.count++;
      this.work += POINT_OVERHEAD + catalog.dataflow.ops.length;
      const made = planAt(point, this.goals, this.care);
      if (isPlan(made)) this.plans.push(made);
      return made;
    });
    if (isPlan(outcome)) return outcome;
    if (this.late.length === 0) this.late = outcome.late;
    return undefined;
  }

  designOf(plan: Plan): Priced {
    const prices = this.pricesOf(plan);
    if (!prices.design) {
      const { catalog } = plan.point;
      const { care, encoding, estimate } = designOf(plan, this.goals, this.care, this.scheduledOf(plan));
      if (catalog.sketch) {
        const gatesWork = (WORK_PER_FLIP_FLOP * estimate.cellAreaUm2) / catalog.prices.registerBitUm2;
        this.work += Math.max(gatesWork, BINDING_WORK * (POINT_OVERHEAD + plan.dataflow.ops.length));
      }
      prices.design = { ...plan, care, encoding, ...figuresOf(plan, estimate, this.goals) };
      this.designs.push(prices.design);
    }
    return prices.design;
  }

  /** The point's design, if it beats the rival. It is not even bound if by the `screen` it cannot. */
  betterThan(rival: Priced, point: Point, screen: Screen): Priced | undefined {
    const plan = this.planAt(point);
    if (!plan) return undefined;
    const hope = screen === 'sketch' ? this.expectedOf(plan, rival, HOPE) : this.atBest(plan);
    if (compareFigures(hope, rival, this.goals) > 0) return undefined;
    const design = this.designOf(plan);
    return compareFigures(design, rival, this.goals) < 0 ? design : undefined;
  }

  /** A plan's figures, going by how another's sketch turned out. */
  expectedOf(plan: Plan, known: Priced, share = 1): Figures {
    if (!plan.point.catalog.sketch || this.pricesOf(plan).design) return this.designOf(plan);
    const [knownSketch, sketch] = [this.sketchOf(known), this.sketchOf(plan)];
    const areaUm2 = (share * sketch.areaUm2 * known.areaUm2) / knownSketch.areaUm2;
    const minPeriodNs = (share * sketch.minPeriodNs * known.minPeriodNs) / knownSketch.minPeriodNs;
    return figuresOf(plan, { areaUm2, minPeriodNs }, this.goals);
  }

  /** The catalog must have sketches. */
  sketchOf(plan: Plan): Sketch {
    return (this.pricesOf(plan).sketch ??= plan.point.catalog.sketch!(this.scheduledOf(plan)()));
  }

  /** The same object for all plans that make the same hardware. */
  identityOf(plan: Plan): object {
    return this.pricesOf(plan);
  }

  /** All designs so far, the best first. */
  ranked(): Priced[] {
    return this.designs.toSorted((a, b) => compareFigures(a, b, this.goals));
  }

  private atBest(plan: Plan): Figures {
    const { catalog } = plan.point;
    if (!catalog.lowerBound || this.pricesOf(plan).design) return this.designOf(plan);
    return figuresOf(plan, catalog.lowerBound(this.scheduledOf(plan)()), this.goals);
  }

  /** A plan is mostly bound right after it is sketched. */
  private scheduledOf(plan: Plan): () => Scheduled {
    if (this.latest?.plan !== plan) this.latest = { plan, scheduled: lazy(() => scheduledOf(plan)) };
    return this.latest.scheduled;
  }

  private pricesOf({ point, schedule }: Plan): Prices {
    return entryOf(this.pricesByPlan, schedule, () => {
      const { catalog, sizes } = point;
      let key = `${sizes.map(({ style }, index) => catalog.groups[index].styles.indexOf(style))} ${organisationOf(point)}`;
      for (const { step, option, unit } of schedule.slots) key += ` ${step}+${option.cycles}@${unit}`;
      const bySchedule = entryOf(this.prices, catalog, () => new Map<string, Prices>());
      return entryOf(bySchedule, key, () => ({}));
    });
  }
}

function organisationOf({ interval, controller, interconnect }: Point): string {
  return `${interval} ${controller} ${interconnect}`;
}
