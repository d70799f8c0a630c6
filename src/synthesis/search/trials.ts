import type { Variable } from '../../ir/node.ts';
import { entryOf } from '../../support/collections.ts';
import type { Catalog } from '../catalog/catalog.ts';
import {
  designOf,
  figuresOf,
  isPlan,
  planAt,
  type Design,
  type Diligence,
  type NoDesign,
  type Plan,
  type Point,
} from './design.ts';
import { compareFigures, type Figures, type Goals } from './goals.ts';
import { keyOfSizes } from './space.ts';

/** However large the graph, this many points are scheduled. */
const FEWEST_POINTS = 12;
/** What any point costs, as a number of operations; and what binding and estimating cost beside scheduling. */
const POINT_OVERHEAD = 12;
const BINDING_WORK = 4;
/** How much better than its sketch a design is hoped to be, in area and in period. */
const HOPE = 0.965;
const TYPICAL_OPS = 150;

/** Rounds of schedule improvement: up to `most`, and fewer for a large graph. */
export function roundsFor({ dataflow }: Catalog, most: number): number {
  return Math.min(most, Math.ceil((most * TYPICAL_OPS) / (1 + dataflow.ops.length)));
}

/** The points that have been scheduled and priced, and the work that this took. Nothing is done twice. */
export class Trials {
  /** The points scheduled. */
  count = 0;
  /** State variables that kept points from being pipelined. */
  late: readonly Variable[] = [];
  private work = 0;
  private readonly plans = new Map<Catalog, Map<string, Plan | NoDesign>>();
  private readonly designs = new Map<Catalog, Map<string, Design>>();

  constructor(
    readonly goals: Goals,
    private readonly budget: number,
    readonly diligence: Diligence,
  ) {}

  /** The share of the budget that is gone. */
  get spent(): number {
    return Math.min(this.work / this.budget, this.count / FEWEST_POINTS);
  }

  planAt(point: Point): Plan | undefined {
    const { catalog, sizes, targetNs } = point;
    const outcome = entryOf(
      entryOf(this.plans, catalog, () => new Map()),
      `${targetNs} ${keyOfSizes(catalog, sizes)}`,
      () => {
        this.count++;
        this.work += POINT_OVERHEAD + catalog.dataflow.ops.length;
        return planAt(point, this.goals, { ...this.diligence, rounds: roundsFor(catalog, this.diligence.rounds) });
      },
    );
    if (isPlan(outcome)) return outcome;
    if (this.late.length === 0) this.late = outcome.late;
    return undefined;
  }

  /** Points that come to the same schedule on the same units have one design. */
  designOf(plan: Plan): Design {
    const { catalog, sizes } = plan.point;
    const styles = sizes.map(({ style }, index) => catalog.groups[index].styles.indexOf(style));
    const slots = plan.schedule.slots.map(({ step, option, unit }) => `${step}+${option.cycles}@${unit}`);
    return entryOf(
      entryOf(this.designs, catalog, () => new Map()),
      `${styles} ${slots}`,
      () => {
        if (catalog.sketch) this.work += BINDING_WORK * (POINT_OVERHEAD + slots.length);
        return designOf(plan, this.goals, this.diligence);
      },
    );
  }

  /** The point's design, if it beats the rival. It is not even bound if its sketch, scaled as the rival's was, cannot. */
  betterThan(rival: Design, point: Point): Design | undefined {
    const plan = this.planAt(point);
    if (!plan || compareFigures(this.expectedOf(plan, rival, HOPE), rival, this.goals) > 0) return undefined;
    const design = this.designOf(plan);
    return compareFigures(design, rival, this.goals) < 0 ? design : undefined;
  }

  /** A plan's figures, going by how another's sketch turned out. */
  expectedOf(plan: Plan, known: Design, share = 1): Figures {
    const [sketch, knownSketch] = [plan.sketch(), known.sketch()];
    if (!sketch || !knownSketch) return this.designOf(plan);
    const areaUm2 = (share * sketch.areaUm2 * known.areaUm2) / knownSketch.areaUm2;
    const minPeriodNs = (share * sketch.minPeriodNs * known.minPeriodNs) / knownSketch.minPeriodNs;
    return figuresOf(plan, { areaUm2, minPeriodNs }, this.goals);
  }

  /** All designs so far, the best first. */
  ranked(): Design[] {
    return [...this.designs.values()]
      .flatMap((known) => [...known.values()])
      .sort((a, b) => compareFigures(a, b, this.goals));
  }
}
