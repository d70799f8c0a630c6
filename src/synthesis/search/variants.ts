import type { Graph } from '../../ir/graph.ts';
import { printGraph } from '../../ir/print.ts';
import { entryOf } from '../../support/collections.ts';
import { positionOf, type Span } from '../../support/source.ts';
import { DEFAULT_CHOICES, optimize, type OptimizeChoices } from '../optimize/pipeline.ts';

/** A source whose loops can be unrolled in more than one way. */
export interface Behaviour {
  /** With every loop unrolled. */
  readonly graph: Graph;
  /** Its operations have no meaning, so there is nothing to optimise. */
  readonly asGiven?: boolean;
  readonly loops: readonly { readonly id: string; readonly span: Span; readonly trips: number }[];
  /** By loop: the copies of its body in one iteration. */
  readonly lower: (unroll: ReadonlyMap<string, number>) => Graph;
}

/** One form of the behaviour: what is unrolled, and which of the rewrites that can lose are made. */
export interface Variant {
  readonly choices: OptimizeChoices;
  readonly unroll: ReadonlyMap<string, number>;
}

export const FIRST_VARIANT: Variant = { choices: DEFAULT_CHOICES, unroll: new Map() };

/** The same design with one decision made differently. */
export interface Alternative<T> {
  readonly decision: string;
  readonly present: string;
  readonly instead: string;
  readonly value: T;
}

/** Optimised graphs by variant. Variants that come to the same graph get the same object. */
export class Graphs {
  private readonly lowered = new Map<string, Graph>();
  private readonly optimized = new Map<string, Graph>();
  private readonly distinct = new Map<string, Graph>();

  constructor(readonly behaviour: Behaviour) {
    this.lowered.set('', behaviour.graph);
  }

  of({ choices, unroll }: Variant): Graph {
    if (this.behaviour.asGiven) return this.behaviour.graph;
    const loops = [...unroll].sort().join(' ');
    return entryOf(this.optimized, `${Object.values(choices)} ${loops}`, () => {
      const graph = optimize(
        entryOf(this.lowered, loops, () => this.behaviour.lower(unroll)),
        choices,
      );
      return entryOf(this.distinct, printGraph(graph), () => graph);
    });
  }
}

const REWRITES: { [Key in keyof OptimizeChoices]: { decision: string; ways: [OptimizeChoices[Key], string][] } } = {
  constantMultiplication: {
    decision: 'products with constants',
    ways: [
      ['shift-add', 'shifts and adds'],
      ['multiplier', 'on a multiplier'],
    ],
  },
  constantDivision: {
    decision: 'division by constants',
    ways: [
      ['reciprocal', 'by the reciprocal'],
      ['divider', 'on a divider'],
    ],
  },
  balanceTrees: {
    decision: 'long sums',
    ways: [
      [true, 'balanced trees'],
      [false, 'as written'],
    ],
  },
  shareExclusive: {
    decision: 'exclusive branches',
    ways: [
      [true, 'share operations'],
      [false, 'computed side by side'],
    ],
  },
};

export function otherRewrites(variant: Variant): Alternative<Variant>[] {
  return Object.entries(REWRITES).flatMap(([key, { decision, ways }]) => {
    const chosen = variant.choices[key as keyof OptimizeChoices];
    const present = ways.find(([way]) => way === chosen)![1];
    return ways.flatMap(([way, instead]) =>
      way === chosen
        ? []
        : { decision, present, instead, value: { ...variant, choices: { ...variant.choices, [key]: way } } },
    );
  });
}

/** The longest loops are the ones that matter, and each costs a new graph for every factor tried. */
const MOST_LOOPS = 6;

/** Each loop rolled, unrolled whole, and by the divisors of its trip count next to the present one. */
export function otherUnrollings(variant: Variant, { loops }: Behaviour): Alternative<Variant>[] {
  const longest = loops.toSorted((a, b) => b.trips - a.trips).slice(0, MOST_LOOPS);
  return longest.flatMap(({ id, span, trips }) => {
    const copies = variant.unroll.get(id) ?? trips;
    const divisors = [...Array(Math.min(trips, 64)).keys()].filter((divisor) => trips % divisor === 0);
    const factors = new Set([
      1,
      divisors.findLast((factor) => factor < copies),
      divisors.find((factor) => factor > copies),
      trips,
    ]);
    const text = (factor: number): string =>
      factor === trips ? 'unrolled' : factor === 1 ? 'rolled' : `unrolled by ${factor}`;
    return [...factors].flatMap((factor) => {
      if (factor === undefined || factor === copies) return [];
      const unroll = new Map(variant.unroll).set(id, factor);
      if (factor === trips) unroll.delete(id);
      const decision = `loop at line ${positionOf(span).line}`;
      return { decision, present: text(copies), instead: text(factor), value: { ...variant, unroll } };
    });
  });
}

/** The corners to start from: constants on adders or on multipliers, and loops unrolled or rolled. */
export function startingVariants({ loops }: Behaviour, mayRoll: boolean): Variant[] {
  const shared: OptimizeChoices = { ...DEFAULT_CHOICES, constantMultiplication: 'multiplier', balanceTrees: false };
  const variants = [FIRST_VARIANT, { ...FIRST_VARIANT, choices: shared }];
  if (mayRoll && loops.length > 0) variants.push({ choices: shared, unroll: new Map(loops.map(({ id }) => [id, 1])) });
  return variants;
}
