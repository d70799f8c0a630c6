/** How hard the gates will be sized for speed. */
export interface Sizing {
  /** The area that is given for a shorter period, in percent for each percent. */
  readonly areaPerPeriod: number;
  /** A fixed clock, for which as much is given as it takes. */
  readonly clockNs?: number;
}

/** The least period that a layout is expected to have, as a share of the clock that it is made for. */
export const LANDING = 0.977;

/**
 * The back end is asked for the period that the estimator expects at this price. Near the fastest that gates can be, a
 * small error in that period is a large one in area, or a missed clock; so the price stays below what the weight of
 * time alone would set, and the weight acts mostly on the architecture.
 */
export function sizingFor({ alpha, clockNs }: { alpha: number; clockNs?: number }): Sizing {
  return { areaPerPeriod: clockNs ? SCHEDULING_PRICE : 0.45 * (alpha + 0.001) ** 0.65, clockNs };
}

/** What the scheduler counts on under a fixed clock. */
const SCHEDULING_PRICE = 0.4;
