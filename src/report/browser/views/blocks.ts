import type { TimedBlock } from '../../../flow/timetable.ts';

/** How often a loop's block counts towards the cycles, which for a loop that depends on data is an assumption. */
export function describeLoop({ repeats, inLoop }: TimedBlock): string | undefined {
  return inLoop ? `loop, counted ${repeats === 1 ? 'once' : `${repeats} times`}` : undefined;
}
