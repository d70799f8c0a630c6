import * as z from 'zod';
import { tidy } from '../../support/rounding.ts';
import type { Figures } from '../../synthesis/search/goals.ts';
import { pointSchema } from './result.ts';

/** The options that, with those of the exploration, settle one design. */
const choiceSchema = z.object({
  alpha: z.number().min(0).max(1),
  interval: z.int().min(1).optional(),
  controller: z.enum(['fsm', 'microcode']),
  interconnect: z.enum(['mux', 'bus']),
  design: z.string(),
});

/** A design that has been estimated. */
export const candidateSchema = pointSchema.omit({ args: true }).extend({
  minPeriodNs: z.number().nonnegative(),
  choice: choiceSchema,
  plain: z.boolean().optional().describe('A plain synthesis gives this design.'),
});

export type Choice = z.infer<typeof choiceSchema>;
export type Candidate = z.infer<typeof candidateSchema>;

export function candidateOf(figures: Figures & { intervalCycles: number }, choice: Choice): Candidate {
  const { areaUm2, timeNs, periodNs, minPeriodNs, cycles, intervalCycles } = figures;
  return {
    areaUm2: tidy(areaUm2),
    timeNs: tidy(timeNs),
    periodNs: tidy(periodNs),
    cycles,
    intervalCycles: tidy(intervalCycles),
    minPeriodNs,
    choice,
  };
}
