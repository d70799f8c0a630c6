/** The cost of each candidate period, and where the design's own lies among them. */
import { scaleLinear } from 'd3-scale';
import { line } from 'd3-shape';
import type { VNode } from 'preact';
import { maxOf } from '../../../support/collections.ts';
import type { ReportData } from '../../pages/report-data.ts';
import { formatTime } from '../../quantities.ts';
import type { Report } from '../../report-schema.ts';
import { Axes, MARGIN } from '../common/axes.tsx';
import { useSize } from '../common/measure.ts';
import { Card } from '../common/parts.tsx';

const HEIGHT = 230;
const NOTE =
  'The cost of a period weighs the time that operations would waste in their last step against the steps that they ' +
  "would add. Its valleys are the candidates; the design's own clock comes from timing it once it is built.";

interface ClockProps {
  readonly clock: Report['clock'];
  readonly curve: ReportData['clockCurve'];
}

export function ClockView({ clock: { periodNs, candidates }, curve }: ClockProps): VNode {
  const [element, { width }] = useSize<HTMLDivElement>();
  const periods = [periodNs, ...curve.map(([period]) => period)];
  const [least, most] = [Math.min(...periods), Math.max(...periods)];
  const room = Math.max(0.03 * (most - least), 0.01 * most);
  const x = scaleLinear([Math.max(0, least - room), most + room], [MARGIN.left, Math.max(200, width) - MARGIN.right]);
  const y = scaleLinear([0, maxOf(curve, ([, cost]) => cost) || 1], [HEIGHT - MARGIN.bottom, MARGIN.top]).nice(3);
  const onLeft = periodNs > (least + most) / 2;
  return (
    <Card title="Candidate clocks" note={NOTE}>
      <div class="beside">
        <div ref={element}>
          <svg class="plot" width="100%" height={HEIGHT} role="img" aria-label="Cost against period">
            <Axes x={{ scale: x, title: 'period, ns' }} y={{ scale: y, title: 'cost' }} />
            <path class="curve" d={line()(curve.map(([period, cost]) => [x(period), y(cost)]))!} />
            <g class="guide">
              <path d={`M${x(periodNs)} ${y(0)}V${MARGIN.top - 20}`} />
              <text x={x(periodNs) + (onLeft ? -6 : 6)} y={MARGIN.top - 10} text-anchor={onLeft ? 'end' : 'start'}>
                this design, {formatTime(periodNs)}
              </text>
            </g>
            {candidates.map((candidate) => (
              <g class="candidate">
                <title>{`${formatTime(candidate.periodNs)}: ${candidate.cost.toFixed(3)}`}</title>
                <circle cx={x(candidate.periodNs)} cy={y(candidate.cost)} r="4" />
              </g>
            ))}
          </svg>
        </div>
        <table>
          <thead>
            <tr>
              <th class="number">Period</th>
              <th class="number">Cost</th>
            </tr>
          </thead>
          <tbody>
            {candidates.map((candidate) => (
              <tr>
                <td class="number">{formatTime(candidate.periodNs)}</td>
                <td class="number">{candidate.cost.toFixed(3)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Card>
  );
}
