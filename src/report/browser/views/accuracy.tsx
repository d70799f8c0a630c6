/** The estimate against what the gates or the layout came to, each difference drawn within the estimate's band. */
import type { VNode } from 'preact';
import { maxOf } from '../../../support/collections.ts';
import { formatArea, formatTime } from '../../quantities.ts';
import type { Report } from '../../report-schema.ts';
import { formatChange, formatShare } from '../common/format.ts';
import { Card, Legend } from '../common/parts.tsx';

interface AccuracyProps {
  readonly estimate: NonNullable<Report['estimate']>;
  /** Gates have no die. */
  readonly outcome: { readonly areaUm2?: number; readonly cellAreaUm2?: number; readonly minPeriodNs: number };
}

export function Accuracy({ estimate, outcome }: AccuracyProps): VNode {
  const laidOut = outcome.areaUm2 !== undefined;
  const measures = [
    { name: 'Die area', key: 'areaUm2', format: formatArea, band: estimate.band.area },
    { name: 'Cell area', key: 'cellAreaUm2', format: formatArea, band: 0 },
    { name: 'Least period', key: 'minPeriodNs', format: formatTime, band: laidOut ? estimate.band.period : 0 },
  ] as const;
  const rows = measures.flatMap((measure) => {
    const [expected, reached] = [estimate[measure.key], outcome[measure.key]];
    return reached === undefined || expected === 0
      ? []
      : { ...measure, expected, reached, error: reached / expected - 1 };
  });
  const reach = 1.15 * maxOf(rows, ({ band, error }) => Math.max(band, Math.abs(error)), 0.05);
  const at = (error: number): string => `${50 + (50 * error) / reach}%`;
  const bands = `±${formatShare(estimate.band.area)} in area, ±${formatShare(estimate.band.period)} in period`;
  const calibrated = estimate.calibrated ? 'calibrated' : 'not calibrated';
  const note = `The estimate was made before any gates, and is ${calibrated} for this library.`;
  return (
    <Card title={`Estimate against ${laidOut ? 'layout' : 'gates'}`} note={note}>
      <table>
        <thead>
          <tr>
            <th />
            <th class="number">Estimated</th>
            <th class="number">{laidOut ? 'Laid out' : 'In gates'}</th>
            <th class="number" colSpan={2}>
              Difference
            </th>
          </tr>
        </thead>
        <tbody>
          {rows.map(({ name, format, band, expected, reached, error }) => (
            <tr>
              <th scope="row">{name}</th>
              <td class="number">{format(expected)}</td>
              <td class="number">{format(reached)}</td>
              <td class="stretch">
                <svg class="deviation" aria-hidden="true">
                  <rect x={at(-band)} width={`${(100 * band) / reach}%`} y="3" height="14" rx="3" />
                  <line x1="50%" x2="50%" y2="20" />
                  <circle cx={at(error)} cy="10" r="4.5" />
                </svg>
              </td>
              <td class="number">{formatChange(expected, reached)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {laidOut && <Legend keys={[['error-band', `Error band: ${bands}`]]} />}
    </Card>
  );
}
