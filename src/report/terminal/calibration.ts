import type { Calibration } from '../../technology/calibration.ts';
import { formatShare } from '../quantities.ts';
import { labelledLines } from './tables.ts';

/** What `hlsc calibrate` prints. */
export function calibrationSummary({ library, overCells, inChannels }: Calibration, path: string): string {
  const bandOf = (routing: Calibration['overCells']): string =>
    routing
      ? `die area ±${formatShare(routing.band.area)}, least period ±${formatShare(routing.band.period)}`
      : 'not fitted';
  const lines = labelledLines([
    ['all layers', bandOf(overCells)],
    ['two layers', bandOf(inChannels)],
    ['file', `${path}: give it as --calibration, or as "calibration" in the library's descriptor`],
  ]);
  return `${library}, calibrated\n${lines}`;
}
