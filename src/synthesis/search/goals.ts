import type { Graph } from '../../ir/graph.ts';
import { sumBy } from '../../support/collections.ts';
import type { UnitLimits } from '../catalog/catalog.ts';
import type { RtlStyle } from '../construct.ts';

export type Effort = 'low' | 'normal' | 'high';

/** What the user asks of a design. */
export interface Goals extends RtlStyle {
  /** The weight of time against area, from 0 to 1. */
  readonly alpha: number;
  readonly clockNs?: number;
  readonly maxAreaUm2?: number;
  readonly maxTimeNs?: number;
  readonly maxCycles?: number;
  readonly units: UnitLimits;
  /** The cycles between transactions, for a pipeline. */
  readonly interval?: number;
  readonly effort: Effort;
  readonly seed: number;
  /** How often a transaction runs each block of a graph, on average. Time then goes by this, not by `Block.repeats`. */
  readonly visitsOf?: (graph: Graph) => readonly number[];
}

/** What a design achieves. */
export interface Figures {
  readonly areaUm2: number;
  /** Of a transaction. */
  readonly timeNs: number;
  readonly periodNs: number;
  readonly minPeriodNs: number;
  readonly cycles: number;
}

export type Limit = 'clockNs' | 'maxAreaUm2' | 'maxTimeNs' | 'maxCycles';

const LIMITED: Record<Limit, keyof Figures> = {
  clockNs: 'minPeriodNs',
  maxAreaUm2: 'areaUm2',
  maxTimeNs: 'timeNs',
  maxCycles: 'cycles',
};

/** A limit that a design passes. */
export interface Breach {
  readonly limit: Limit;
  readonly asked: number;
  readonly reached: number;
}

const LIMITS = Object.keys(LIMITED) as Limit[];
const TOLERANCE = 1e-9;

export function breachesOf(figures: Figures, goals: Pick<Goals, Limit>): Breach[] {
  const breaches: Breach[] = [];
  for (const limit of LIMITS) {
    const asked = goals[limit];
    const reached = figures[LIMITED[limit]];
    if (asked !== undefined && reached > asked * (1 + TOLERANCE)) breaches.push({ limit, asked, reached });
  }
  return breaches;
}

/** How far a design is from meeting all limits, as a sum of logarithms. */
export function excessOf(figures: Figures, goals: Pick<Goals, Limit>): number {
  return sumBy(breachesOf(figures, goals), ({ asked, reached }) =>
    Math.log((reached + TOLERANCE) / (asked + TOLERANCE)),
  );
}

/** Of two designs that are equal in what the user weighs, the one that is better in the other respect wins. */
const TIE_BREAK = 1e-6;

/** The logarithm of area^(1 - alpha) x time^alpha. */
export function costOf(
  { areaUm2, timeNs }: Pick<Figures, 'areaUm2' | 'timeNs'>,
  { alpha }: Pick<Goals, 'alpha'>,
): number {
  const weight = Math.min(1 - TIE_BREAK, Math.max(TIE_BREAK, alpha));
  return (1 - weight) * Math.log(areaUm2 + 1e-9) + weight * Math.log(timeNs);
}

/** Whether a design costs at most so much more than another. While that one breaks a limit, every design has a chance. */
export function isWithin(reach: number, figures: Figures, best: Figures, goals: Goals): boolean {
  return excessOf(best, goals) > 0 || costOf(figures, goals) < costOf(best, goals) + reach;
}

/** Negative if `a` is the better design: nearer to the limits, or else cheaper. */
export function compareFigures(a: Figures, b: Figures, goals: Goals): number {
  return excessOf(a, goals) - excessOf(b, goals) || costOf(a, goals) - costOf(b, goals);
}
