/** The command-line options that build an exploration's designs again. */
import type { SynthesisOptions } from '../high-level/synthesis.ts';
import type { Candidate } from './candidate.ts';
import type { ExploredPoint } from './result.ts';

/** `base` is `argsOf` the exploration's own options. */
export function exploredPointOf(candidate: Candidate, base: readonly string[]): ExploredPoint {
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
