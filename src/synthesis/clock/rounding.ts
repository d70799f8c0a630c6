/** Times as round figures. */
import { LANDING } from '../../estimate/sizing.ts';
import { cyclesFor } from '../schedule/resources.ts';

/** The round figure to clock a design at, given its estimated least period. */
export function clockFor(minPeriodNs: number): number {
  return roundedUp(minPeriodNs / LANDING, stepFor(minPeriodNs));
}

/** The next multiple of the step, as a short decimal. */
export function roundedUp(timeNs: number, stepNs: number): number {
  return Number((cyclesFor(timeNs, stepNs) * stepNs).toPrecision(12));
}

/** A step that gives a time three significant digits. */
export function stepFor(timeNs: number): number {
  return 10 ** (Math.floor(Math.log10(timeNs)) - 2);
}
