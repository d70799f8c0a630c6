/** The cost of each candidate period, and where the design's own lies among them. */
import { scaleLinear } from 'd3-scale';
import type { VNode } from 'preact';
import { maxOf } from '../../../support/collections.ts';
import type { Report } from '../../report-schema.ts';
import { formatTime } from '../../summary.ts';
import { Axes, MARGIN } from '../common/axes.tsx';
import { classes } from '../common/format.ts';
import { useSize } from '../common/measure.ts';
import { Card } from '../common/parts.tsx';

const HEIGHT = 230;
const MOST_LISTED = 8;
const NOTE =
  'The cost of a period weighs the time that operations would waste in their last step against the steps that they ' +
  "would add. It is only a start: the design's clock is its own least period once it has been scheduled and timed.";

export function ClockView({ clock: { periodNs, candidates } }: { clock: Report['clock'] }): VNode {
  const [element, { width }] = useSize<HTMLDivElement>();
  const periods = [periodNs, ...candidates.map((candidate) => candidate.periodNs)];
  const [least, most] = [Math.min(...periods), Math.max(...periods)];
  const room = Math.max(0.1 * (most - least), 0.01 * most);
  const x = scaleLinear([Math.max(0, least - room), most + room], [MARGIN.left, Math.max(200, width) - MARGIN.right]);
  const y = scaleLinear([0, maxOf(candidates, ({ cost }) => cost) || 1], [HEIGHT - MARGIN.bottom, MARGIN.top]).nice(3);
  const onLeft = periodNs > (least + most) / 2;
  return (
    <Card title="Candidate clocks" note={NOTE}>
      <div class="beside">
        <div ref={element}>
          <svg class="plot" width="100%" height={HEIGHT} role="img" aria-label="Cost against period">
            <Axes x={{ scale: x, title: 'period, ns' }} y={{ scale: y, title: 'cost' }} />
            <g class="guide">
              <path d={`M${x(periodNs)} ${y(0)}V${MARGIN.top - 20}`} />
              <text x={x(periodNs) + (onLeft ? -6 : 6)} y={MARGIN.top - 10} text-anchor={onLeft ? 'end' : 'start'}>
                this design, {formatTime(periodNs)}
              </text>
            </g>
            {candidates.map((candidate, rank) => (
              <g class={classes('candidate', rank === 0 && 'best')}>
                <title>{`${formatTime(candidate.periodNs)}: ${candidate.cost.toFixed(3)}`}</title>
                <path d={`M${x(candidate.periodNs)} ${y(0)}V${y(candidate.cost)}`} />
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
            {candidates.slice(0, MOST_LISTED).map((candidate) => (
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
