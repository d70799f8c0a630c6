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

export function breachesOf(figures: Figures, goals: Pick<Goals, Limit>): Breach[] {
  return (Object.keys(LIMITED) as Limit[]).flatMap((limit) => {
    const [asked, reached] = [goals[limit], figures[LIMITED[limit]]];
    return asked !== undefined && reached > asked * (1 + 1e-9) ? { limit, asked, reached } : [];
  });
}

/** Of two designs that are equal in what the user weighs, the one that is better in the other respect wins. */
const TIE_BREAK = 1e-6;

/** The logarithm of area^(1 - alpha) x time^alpha. */
export function costOf({ areaUm2, timeNs }: Figures, { alpha }: Pick<Goals, 'alpha'>): number {
  const weight = Math.min(1 - TIE_BREAK, Math.max(TIE_BREAK, alpha));
  return (1 - weight) * Math.log(areaUm2 + 1e-9) + weight * Math.log(timeNs);
}

/** Negative if `a` is the better design: nearer to the limits, or else cheaper. */
export function compareFigures(a: Figures, b: Figures, goals: Goals): number {
  const excess = (figures: Figures): number =>
    breachesOf(figures, goals).reduce(
      (total, { asked, reached }) => total + Math.log((reached + 1e-9) / (asked + 1e-9)),
      0,
    );
  return excess(a) - excess(b) || costOf(a, goals) - costOf(b, goals);
}
