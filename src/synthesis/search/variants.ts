import type { Graph } from '../../ir/graph.ts';
import { printGraph } from '../../ir/print.ts';
import { entryOf, groupBy } from '../../support/collections.ts';
import { positionOf, type Span } from '../../support/source.ts';
import { DEFAULT_CHOICES, relevantChoices, type OptimizeChoices } from '../optimize/choices.ts';
import { optimize } from '../optimize/pipeline.ts';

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
    const lowered = entryOf(this.lowered, loops, () => this.behaviour.lower(unroll));
    const made = relevantChoices(lowered, choices);
    return entryOf(this.optimized, `${Object.values(made)} ${loops}`, () => {
      const graph = optimize(lowered, made);
      return entryOf(this.distinct, printGraph(graph), () => graph);
    });
  }

  /** The same form, with the default for each rewrite that makes no difference to it. */
  plainest(variant: Variant): Variant {
    return REWRITES.reduce((plain, rewrite) => {
      const other = { ...plain, choices: { ...plain.choices, ...wayOf(rewrite, FIRST_VARIANT).choice } };
      return this.of(other) === this.of(plain) ? other : plain;
    }, variant);
  }
}

/** A choice of the optimiser: its `key` and each way's `word` in a recipe, and both in prose. */
interface Rewrite {
  readonly key: string;
  readonly decision: string;
  readonly ways: readonly { readonly choice: Partial<OptimizeChoices>; readonly word: string; readonly text: string }[];
}

export const REWRITES: readonly Rewrite[] = [
  {
    key: 'constants',
    decision: 'products with constants',
    ways: [
      { choice: { constantMultiplication: 'shift-add' }, word: 'adders', text: 'shifts and adds' },
      { choice: { constantMultiplication: 'multiplier' }, word: 'multiplier', text: 'on a multiplier' },
    ],
  },
  {
    key: 'division',
    decision: 'division by constants',
    ways: [
      { choice: { constantDivision: 'reciprocal' }, word: 'reciprocal', text: 'by the reciprocal' },
      { choice: { constantDivision: 'divider' }, word: 'divider', text: 'on a divider' },
    ],
  },
  {
    key: 'sums',
    decision: 'long sums',
    ways: [
      { choice: { balanceTrees: true }, word: 'trees', text: 'balanced trees' },
      { choice: { balanceTrees: false }, word: 'chains', text: 'as written' },
    ],
  },
  {
    key: 'branches',
    decision: 'exclusive branches',
    ways: [
      { choice: { shareExclusive: true }, word: 'shared', text: 'share operations' },
      { choice: { shareExclusive: false }, word: 'apart', text: 'computed side by side' },
    ],
  },
];

export function wayOf({ ways }: Rewrite, { choices }: Variant): Rewrite['ways'][number] {
  return ways.find(({ choice }) =>
    Object.entries(choice).every(([key, value]) => choices[key as keyof OptimizeChoices] === value),
  )!;
}

export function otherRewrites(variant: Variant): Alternative<Variant>[] {
  return REWRITES.flatMap((rewrite) => {
    const present = wayOf(rewrite, variant);
    return rewrite.ways
      .filter((way) => way !== present)
      .map(({ choice, text }) => ({
        decision: rewrite.decision,
        present: present.text,
        instead: text,
        value: { ...variant, choices: { ...variant.choices, ...choice } },
      }));
  });
}

type Loop = Behaviour['loops'][number];

/** Such as `loop21`, after the line; further loops on a line of that number are `loop21.2` and so on. */
export function loopNamesOf({ loops }: Behaviour): Map<string, Loop> {
  const byLine = groupBy(loops, ({ span }) => positionOf(span).line);
  return new Map(
    [...byLine].flatMap(([line, alike]) =>
      alike.map((loop, index): [string, Loop] => [`loop${line}${index > 0 ? `.${index + 1}` : ''}`, loop]),
    ),
  );
}

function loopDecision({ span }: Loop): string {
  return `loop at line ${positionOf(span).line}`;
}

function unrollingText({ trips }: Loop, copies: number): string {
  return copies === trips ? 'unrolled' : copies === 1 ? 'rolled' : `unrolled by ${copies}`;
}

/** Each decision of a variant in words, without the rewrites that change nothing in this graph. */
export function describeVariant(variant: Variant, graphs: Graphs): [decision: string, text: string][] {
  const rewrites = otherRewrites(variant).filter(({ value }) => graphs.of(value) !== graphs.of(variant));
  return [
    ...rewrites.map(({ decision, present }): [string, string] => [decision, present]),
    ...graphs.behaviour.loops.map((loop): [string, string] => [
      loopDecision(loop),
      unrollingText(loop, variant.unroll.get(loop.id) ?? loop.trips),
    ]),
  ];
}

/** The longest loops are the ones that matter, and each costs a new graph for every factor tried. */
const MOST_LOOPS = 6;

/** Each loop rolled, unrolled whole, and by the divisors of its trip count next to the present one. */
export function otherUnrollings(variant: Variant, { loops }: Behaviour): Alternative<Variant>[] {
  const longest = loops.toSorted((a, b) => b.trips - a.trips).slice(0, MOST_LOOPS);
  return longest.flatMap((loop) => {
    const { id, trips } = loop;
    const copies = variant.unroll.get(id) ?? trips;
    const divisors = [...Array(Math.min(trips, 64)).keys()].filter((divisor) => trips % divisor === 0);
    const factors = new Set([
      1,
      divisors.findLast((factor) => factor < copies),
      divisors.find((factor) => factor > copies),
      trips,
    ]);
    return [...factors].flatMap((factor) => {
      if (factor === undefined || factor === copies) return [];
      const unroll = new Map(variant.unroll).set(id, factor);
      if (factor === trips) unroll.delete(id);
      const [present, instead] = [copies, factor].map((count) => unrollingText(loop, count));
      return { decision: loopDecision(loop), present, instead, value: { ...variant, unroll } };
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
