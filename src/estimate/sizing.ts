/** Modules are measured as the smallest gates make them. This is what mapping and sizing for speed then do to them. */
export interface Sizing {
  /** From 0, for none, to 1, for all the speed that can be had. */
  readonly eagerness: number;
  /** The cells' area over that of the measured modules. Logic shared across modules brings it below 1. */
  readonly growth: number;
}

export const AS_MEASURED: Sizing = { eagerness: 0, growth: 1 };

/** A fixed clock counts on only part of the gain, since the gates must then really reach it. */
const FIXED_CLOCK_EAGERNESS = 0.65;

/** The first gains in speed cost next to no area, and the last ones a lot. The laws are fitted to layouts. */
export function sizingFor({ alpha, clockNs }: { alpha: number; clockNs?: number }): Sizing {
  const eagerness = clockNs ? FIXED_CLOCK_EAGERNESS : 0.3 + (0.7 * 1.15 * alpha) / (alpha + 0.15);
  return { eagerness, growth: 0.94 + 0.2 * alpha ** 2 };
}

/** The share of its delay that logic can lose: most where a slow structure leaves most to gain. */
const GAINS = { ripple: 0.31, 'carry-select': 0.14, prefix: 0.04, glue: 0.28, circuit: 0.46 };

export function sizedDelayNs(delayNs: number, logic: keyof typeof GAINS, { eagerness }: Sizing): number {
  return delayNs * (1 - eagerness * GAINS[logic]);
}

/** Modules are measured with the wires of a design of about this many cells. */
const TYPICAL_CELLS = 500;

/** How much slower a design is for the longer wires of its size. */
export function wireSlowdown(cells: number): number {
  return (Math.max(cells, TYPICAL_CELLS / 4) / TYPICAL_CELLS) ** 0.08;
}
