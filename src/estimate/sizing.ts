/** How hard the gates will be sized for speed. */
export interface Sizing {
  /** The area that is given for a shorter period, in percent for each percent. */
  readonly areaPerPeriod: number;
  /** A fixed clock, for which as much is given as it takes. */
  readonly clockNs?: number;
}

/** The least period that a layout is expected to have, as a share of the clock that it is made for. */
export const LANDING = 0.977;

const [LEAST_PRICE, MOST_PRICE] = [0.02, 0.38];

/**
 * The back end is asked for the period that the estimator expects at this price. Near the fastest that gates can be, a
 * small error in that period is a large one in area, or a missed clock; so the price stays below what the weight of
 * time alone would set, and the weight acts mostly on the architecture.
 */
export function sizingFor({ alpha, clockNs }: { alpha: number; clockNs?: number }): Sizing {
  const areaPerPeriod = Math.min(alpha / (1 - alpha), MOST_PRICE * alpha ** 0.4);
  return { areaPerPeriod: clockNs ? MOST_PRICE : Math.max(LEAST_PRICE, areaPerPeriod), clockNs };
}
