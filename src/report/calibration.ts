import type { Calibration } from '../technology/calibration.ts';
import { formatShare } from './summary.ts';

/** What `hlsc calibrate` prints. */
export function calibrationSummary({ library, overCells, inChannels }: Calibration, path: string): string {
  const rows = Object.entries({ 'all layers': overCells, 'two layers': inChannels }).map(([label, routing]) => {
    const { area = 0, period = 0 } = routing?.band ?? {};
    const text = routing ? `die area ±${formatShare(area)}, least period ±${formatShare(period)}` : 'not fitted';
    return `  ${label.padEnd(14)}${text}\n`;
  });
  const use = `give it as --calibration, or as "calibration" in the library's descriptor`;
  return `${library}, calibrated\n${rows.join('')}  ${'file'.padEnd(14)}${path}: ${use}\n`;
}
