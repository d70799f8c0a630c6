import type { Graph } from '../../ir/graph.ts';
import { entryOf, sumBy } from '../../support/collections.ts';
import { Failure } from '../../support/diagnostic.ts';
import type { Catalog, Size } from '../catalog/catalog.ts';
import { promisingPeriods } from '../clock/periods.ts';
import { roundedUp, stepFor } from '../clock/rounding.ts';
import { dataflowOf, type Dataflow } from '../dataflow.ts';
import { lengthBound } from '../schedule/bound.ts';
import { describeStyle, type UnitStyle } from '../units/style.ts';
import { farAimsNs, nearAimsNs } from './aims.ts';
import { countsFor, otherCounts } from './counts.ts';
import type { Plan, Point } from './design.ts';
import type { Goals } from './goals.ts';
import { isNear, stylePresets } from './style-presets.ts';
import {
  otherRewrites,
  otherUnrollings,
  startingVariants,
  type Alternative,
  type Graphs,
  type Variant,
} from './variants.ts';

/** `bySize` keeps narrow operations off wide units. Throws a `Failure` if the graph cannot be built at all. */
export type CatalogMaker = (dataflow: Dataflow, bySize: boolean) => Catalog;

/** A point whose period is still open. */
export type Corner = Omit<Point, 'targetNs'>;

/** The points that a search can start from, and those next to a design. Points are made only when asked for. */
export class Space {
  /** Why variants had no catalog. */
  readonly failures: Failure[] = [];
  private readonly catalogs = new Map<Graph, (Catalog | undefined)[]>();
  private readonly periods = new Map<Catalog, Map<string, number[]>>();

  constructor(
    private readonly graphs: Graphs,
    private readonly makeCatalog: CatalogMaker,
    private readonly goals: Goals,
  ) {}

  /** The extremes of form, architecture and unit count. */
  corners(interval = this.goals.interval): Corner[] {
    const { controller, interconnect } = this.goals;
    const corners: Corner[] = [];
    for (const variant of startingVariants(this.graphs.behaviour, !interval)) {
      const catalog = this.catalogOf(variant, true);
      if (!catalog || corners.some((corner) => corner.catalog === catalog)) continue;
      for (const styles of stylePresets(catalog.groups, { ...this.goals, interval })) {
        for (const counts of this.countPresets(catalog, styles)) {
          const sizes = styles.map((style, index) => ({ style, count: counts[index] }));
          corners.push({ variant, bySize: true, catalog, sizes, controller, interconnect, interval });
        }
      }
    }
    return corners;
  }

  /** The changes to a design, kind by kind: unit counts, clock, architectures, and forms of the graph. */
  changesOf(design: Plan): Iterable<Alternative<Point>>[] {
    const { point } = design;
    return [otherCounts(design), this.otherPeriods(design), this.otherStyles(point), this.otherForms(point)];
  }

  *around(design: Plan): Generator<Alternative<Point>> {
    yield* this.cheap(design);
    yield* this.costly(design);
  }

  /** The changes that need no new modules measured. */
  *cheap(design: Plan): Generator<Alternative<Point>> {
    yield* otherCounts(design);
    yield* this.otherPeriods(design);
  }

  *costly({ point }: Plan): Generator<Alternative<Point>> {
    yield* this.otherStyles(point);
    yield* this.otherForms(point);
  }

  /** Only the nearest changes of period. */
  retimed(design: Plan): Generator<Alternative<Point>> {
    return atPeriods(design.point, this.allowed(design.point, nearAimsNs(design)));
  }

  /** A point's period times a ratio, as near as the catalog and a fixed clock allow. */
  scaledPeriod({ catalog, targetNs }: Point, ratio: number): number {
    const { clockNs } = this.goals;
    if (clockNs && catalog.delaysAreExact) return clockNs;
    const longestNs = clockNs ? Math.max(1.3 * clockNs, 2 * catalog.floorNs) : Infinity;
    return roundedUp(Math.max(catalog.floorNs, Math.min(longestNs, ratio * targetNs)), catalog.stepNs);
  }

  /** None if the variant cannot be built; `failures` then says why. */
  catalogOf(variant: Variant, bySize: boolean): Catalog | undefined {
    const graph = this.graphs.of(variant);
    return entryOf(this.catalogs, graph, () => {
      try {
        const dataflow = dataflowOf(graph);
        const [together, apart] = [false, true].map((split) => this.makeCatalog(dataflow, split));
        const same = together.groups.length === apart.groups.length;
        return [together, same ? together : apart];
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        this.failures.push(error);
        return [];
      }
    })[Number(bySize)];
  }

  /** As few units as can be, as many, and what it takes to keep up with the critical path or with the limits. */
  private countPresets(catalog: Catalog, styles: readonly UnitStyle[]): number[][] {
    const { groups, dataflow } = catalog;
    const { interval, maxCycles, maxTimeNs, alpha } = this.goals;
    const most = groups.map((group) => group.most);
    const sizes = styles.map((style, index) => ({ style, count: most[index] }));
    const [periodNs] = this.periodsFor({ catalog, sizes });
    const resources = catalog.resources(periodNs, sizes);
    const shortest = resources ? sumBy(dataflow.blocks, ({ ops }) => lengthBound(ops, resources)) : 1;
    const deadline = Math.min(interval ?? Infinity, maxCycles ?? Infinity, (maxTimeNs ?? Infinity) / periodNs - 1);
    const steps = [deadline, Math.min(deadline * 0.7, 1.5 * shortest)];
    const presets = [...steps.map((count) => countsFor(catalog, resources, count)), most];
    if (alpha > 0.5) presets.reverse();
    return [...new Map(presets.map((counts) => [counts.join(), counts])).values()];
  }

  /** With a fixed clock the choice is only how much to hold back for what the scheduler cannot foresee. */
  periodsFor({ catalog, sizes }: Pick<Point, 'catalog' | 'sizes'>): number[] {
    const { clockNs, alpha } = this.goals;
    if (clockNs && catalog.delaysAreExact) return [clockNs];
    if (clockNs) {
      const floorNs = roundedUp(catalog.floorNs, stepFor(catalog.floorNs));
      return [
        ...new Set([1, 0.85, 0.7, 0.55].map((share) => Math.max(floorNs, Number((share * clockNs).toPrecision(4))))),
      ];
    }
    const known = entryOf(this.periods, catalog, () => new Map<string, number[]>());
    return entryOf(known, keyOfSizes(catalog, sizes), () => promisingPeriods(catalog, sizes, alpha));
  }

  private *otherPeriods(design: Plan): Generator<Alternative<Point>> {
    const { point } = design;
    const aimsNs = this.allowed(point, [...nearAimsNs(design), ...farAimsNs(design)]);
    yield* atPeriods(point, [...aimsNs, ...this.periodsFor(point)]);
  }

  private allowed(point: Point, periodsNs: readonly number[]): number[] {
    return periodsNs.map((periodNs) => this.scaledPeriod(point, periodNs / point.targetNs));
  }

  /** A unit of another speed often wants another clock, so it is tried at the nearest promising one too. */
  private *otherStyles(point: Point): Generator<Alternative<Point>> {
    for (const [index, { key, name, styles }] of point.catalog.groups.entries()) {
      const now = point.sizes[index].style;
      for (const style of styles.filter((other) => other !== now && isNear(other, now, styles))) {
        const value = { ...point, sizes: point.sizes.with(index, { ...point.sizes[index], style }) };
        const words = {
          decision: `${key} architecture`,
          present: describeStyle(name, now),
          instead: describeStyle(name, style),
        };
        yield { ...words, value };
        const away = (periodNs: number): number => Math.abs(Math.log(periodNs / point.targetNs));
        const periods = this.periodsFor(value);
        const [nearest] = style.form === now.form ? periods.toSorted((a, b) => away(a) - away(b)) : periods;
        yield { ...words, value: { ...value, targetNs: nearest } };
      }
    }
  }

  private *otherForms(point: Point): Generator<Alternative<Point>> {
    const { variant, bySize, interval } = point;
    const variants = [...otherRewrites(variant), ...(interval ? [] : otherUnrollings(variant, this.graphs.behaviour))];
    for (const other of variants) yield* this.carriedOver(point, other, bySize);
    const [present, instead] = bySize ? ['apart', 'shared'] : ['shared', 'apart'];
    yield* this.carriedOver(point, { decision: 'narrow and wide units', present, instead, value: variant }, !bySize);
  }

  /** The same units and clock for another graph, as far as they apply. */
  private *carriedOver(point: Point, other: Alternative<Variant>, bySize: boolean): Generator<Alternative<Point>> {
    const catalog = this.catalogOf(other.value, bySize);
    if (!catalog || catalog === point.catalog || (point.interval && catalog.dataflow.blocks.length > 1)) return;
    for (const sizes of sizesCarriedTo(catalog, point)) {
      const value = { ...point, variant: other.value, bySize, catalog, sizes };
      yield { ...other, value };
      yield { ...other, value: { ...value, targetNs: this.periodsFor(value)[0] } };
    }
  }
}

function* atPeriods(point: Point, periodsNs: readonly number[]): Generator<Alternative<Point>> {
  const text = (ns: number): string => `scheduled for ${Number(ns.toPrecision(3))} ns`;
  for (const targetNs of new Set(periodsNs)) {
    if (targetNs !== point.targetNs)
      yield {
        decision: 'clock',
        present: text(point.targetNs),
        instead: text(targetNs),
        value: { ...point, targetNs },
      };
  }
}

/** A group that had a unit for each operation may now have more operations: both the count and that rule are kept. */
function sizesCarriedTo({ groups }: Catalog, { catalog, sizes }: Point): Size[][] {
  const [counted, ruled] = [false, true].map((byRule) =>
    groups.map(({ key, name, least, most, styles }): Size => {
      const same = catalog.groups.findIndex((group) => group.key === key);
      const index = same >= 0 ? same : catalog.groups.findIndex((group) => group.name === name);
      if (index < 0) return { count: byRule ? most : Math.max(1, least), style: styles[0] };
      const before = catalog.groups[index];
      const { count, style } = sizes[index];
      const isUnshared = count === before.ops.length && (byRule || count > 1);
      return {
        count: isUnshared ? most : Math.min(most, Math.max(least, count)),
        style: styles[before.styles.indexOf(style)] ?? styles[0],
      };
    }),
  );
  return ruled.every(({ count }, index) => count === counted[index].count) ? [counted] : [counted, ruled];
}

export function keyOfSizes({ groups }: Catalog, sizes: readonly Size[]): string {
  return sizes.map(({ count, style }, index) => `${count}:${groups[index].styles.indexOf(style)}`).join();
}
