import type { Graph } from '../../ir/graph.ts';
import { entryOf, range, sumBy } from '../../support/collections.ts';
import { Failure } from '../../support/diagnostic.ts';
import type { Catalog, Size } from '../catalog/catalog.ts';
import { promisingPeriods } from '../clock/periods.ts';
import { roundedUp } from '../clock/rank.ts';
import { dataflowOf, type Dataflow } from '../dataflow.ts';
import { lengthBound } from '../schedule/bound.ts';
import { describeStyle, type UnitStyle } from '../units/style.ts';
import { otherCounts } from './counts.ts';
import type { Design, Point } from './design.ts';
import type { Goals } from './goals.ts';
import { isNear, stylePresets } from './styles.ts';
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

const MOST_STARTING_PERIODS = 6;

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

  /** The corners of the space, each with its most promising period first. */
  *starts(): Generator<Point> {
    const corners: Omit<Point, 'targetNs'>[] = [];
    for (const variant of startingVariants(this.graphs.behaviour, !this.goals.interval)) {
      const catalog = this.catalogOf(variant, true);
      if (!catalog || corners.some((corner) => corner.catalog === catalog)) continue;
      for (const styles of stylePresets(catalog.groups, this.goals)) {
        for (const counts of this.countPresets(catalog, styles)) {
          corners.push({
            variant,
            bySize: true,
            catalog,
            sizes: styles.map((style, index) => ({ style, count: counts[index] })),
          });
        }
      }
    }
    for (const rank of range(MOST_STARTING_PERIODS)) {
      for (const corner of corners) {
        const targetNs = this.periodsFor(corner)[rank];
        if (targetNs !== undefined) yield { ...corner, targetNs };
      }
    }
  }

  /** The cheap changes first. */
  *around(design: Design): Generator<Alternative<Point>> {
    yield* otherCounts(design);
    yield* this.otherPeriods(design.point);
    yield* this.otherStyles(design.point);
    const { variant, bySize } = design.point;
    const variants = [
      ...otherRewrites(variant),
      ...(this.goals.interval ? [] : otherUnrollings(variant, this.graphs.behaviour)),
    ];
    for (const other of variants) yield* this.carriedOver(design.point, other, bySize);
    const [present, instead] = bySize ? ['apart', 'shared'] : ['shared', 'apart'];
    yield* this.carriedOver(
      design.point,
      { decision: 'narrow and wide units', present, instead, value: variant },
      !bySize,
    );
  }

  private catalogOf(variant: Variant, bySize: boolean): Catalog | undefined {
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
    const countsFor = (steps: number): number[] =>
      groups.map((group) => {
        const work = sumBy(group.ops, ({ id }) => resources?.options[id][0].busy ?? 1);
        return Math.min(group.most, Math.max(1, group.least, Math.ceil(work / Math.max(1, steps))));
      });
    const shortest = resources ? sumBy(dataflow.blocks, ({ ops }) => lengthBound(ops, resources)) : 1;
    const deadline = Math.min(interval ?? Infinity, maxCycles ?? Infinity, (maxTimeNs ?? Infinity) / periodNs - 1);
    const presets = [countsFor(deadline), countsFor(Math.min(deadline * 0.7, 1.5 * shortest)), most];
    if (alpha > 0.5) presets.reverse();
    return [...new Map(presets.map((counts) => [counts.join(), counts])).values()];
  }

  /** With a fixed clock the choice is only how much to hold back for what the scheduler cannot foresee. */
  private periodsFor({ catalog, sizes }: Pick<Point, 'catalog' | 'sizes'>): number[] {
    const { clockNs, alpha } = this.goals;
    if (clockNs && catalog.delaysAreExact) return [clockNs];
    if (clockNs) return [...new Set([1, 0.85, 0.7, 0.55].map((share) => Math.max(catalog.floorNs, share * clockNs)))];
    const known = entryOf(this.periods, catalog, () => new Map<string, number[]>());
    return entryOf(known, keyOfSizes(catalog, sizes), () => promisingPeriods(catalog, sizes, alpha));
  }

  private *otherPeriods(point: Point): Generator<Alternative<Point>> {
    const { catalog, targetNs } = point;
    const { clockNs } = this.goals;
    if (clockNs && catalog.delaysAreExact) return;
    const nearby = [0.92, 1.08, 0.8, 1.25].map((ratio) => roundedUp(ratio * targetNs, catalog.stepNs));
    for (const periodNs of [...nearby, ...this.periodsFor(point)]) {
      if (
        periodNs < catalog.floorNs ||
        periodNs === targetNs ||
        (clockNs && periodNs > Math.max(1.3 * clockNs, 2 * catalog.floorNs))
      )
        continue;
      const text = (ns: number): string => `scheduled for ${Number(ns.toPrecision(3))} ns`;
      yield {
        decision: 'clock',
        present: text(targetNs),
        instead: text(periodNs),
        value: { ...point, targetNs: periodNs },
      };
    }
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

  /** The same units and clock for another graph, as far as they apply. */
  private *carriedOver(point: Point, other: Alternative<Variant>, bySize: boolean): Generator<Alternative<Point>> {
    const catalog = this.catalogOf(other.value, bySize);
    if (!catalog || catalog === point.catalog) return;
    const sizes = catalog.groups.map((group): Size => {
      const index = point.catalog.groups.findIndex(({ key }) => key === group.key);
      if (index < 0) return { count: Math.max(1, group.least), style: group.styles[0] };
      const before = point.catalog.groups[index];
      const { count, style } = point.sizes[index];
      return {
        count:
          count === before.ops.length && count > 1 ? group.most : Math.min(group.most, Math.max(group.least, count)),
        style: group.styles[before.styles.indexOf(style)] ?? group.styles[0],
      };
    });
    const value = { variant: other.value, bySize, catalog, sizes, targetNs: point.targetNs };
    yield { ...other, value };
    yield { ...other, value: { ...value, targetNs: this.periodsFor(value)[0] } };
  }
}

export function keyOfSizes({ groups }: Catalog, sizes: readonly Size[]): string {
  return sizes.map(({ count, style }, index) => `${count}:${groups[index].styles.indexOf(style)}`).join();
}
