import { LANDING } from '../../estimate/sizing.ts';
import { roundedUp, stepFor } from './rank.ts';

/** The round figure to clock a design at, given its estimated least period. */
export function clockFor(minPeriodNs: number): number {
  return roundedUp(minPeriodNs / LANDING, stepFor(minPeriodNs));
}
