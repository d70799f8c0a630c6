import * as z from 'zod';
import type { Figures } from '../../synthesis/search/goals.ts';
import type { SynthesisOptions } from '../synthesis.ts';
import { pointSchema, type ExploredPoint } from './result.ts';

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

/** To the digits that a report gives. */
export function tidy(value: number): number {
  return Number(value.toFixed(6));
}

/** `base` is `argsOf` the exploration's own options. */
export function pointOf(candidate: Candidate, base: readonly string[]): ExploredPoint {
  const { areaUm2, timeNs, periodNs, cycles, intervalCycles } = candidate;
  const { alpha, interval, controller, interconnect, design } = candidate.choice;
  const args = flagged({
    prefer: alpha,
    pipeline: interval,
    controller: controller === 'fsm' ? undefined : controller,
    interconnect: interconnect === 'mux' ? undefined : interconnect,
    design,
  });
  return { areaUm2, timeNs, periodNs, cycles, intervalCycles, args: [...base, ...args] };
}

/** The options that all of an exploration's designs share, but for those that name files. Limits only select designs. */
export function argsOf(options: SynthesisOptions): string[] {
  const { top, architecture, timing, layers, clockNs, effort, seed, generics = {}, units = [] } = options;
  return [
    ...flagged({ top, architecture }),
    ...Object.entries(generics).flatMap(([name, value]) => flagged({ generic: `${name}=${value}` })),
    ...(options.resetAll ? ['--reset-all'] : []),
    ...flagged({
      timing,
      layers,
      clock: clockNs,
      units: [...units].map(([name, count]) => `${name}=${count}`).join(',') || undefined,
      effort: effort === 'normal' ? undefined : effort,
      seed: seed === 1 ? undefined : seed,
    }),
  ];
}

/** `--name value` for each value that is there. */
export function flagged(values: Readonly<Record<string, string | number | undefined>>): string[] {
  return Object.entries(values).flatMap(([name, value]) => (value === undefined ? [] : [`--${name}`, String(value)]));
}
