/** The front with its error band, among the designs that it beats, on logarithmic axes. */
import { scaleLinear, scaleLog, type ScaleContinuousNumeric } from 'd3-scale';
import { area, line } from 'd3-shape';
import type { VNode } from 'preact';
import { minBy } from '../../../support/collections.ts';
import type { ExploreData } from '../../pages/explore-data.ts';
import { formatArea, formatTime } from '../../quantities.ts';
import { Axes, MARGIN } from '../common/axes.tsx';
import { classes, dotted } from '../common/format.ts';
import { useSize } from '../common/measure.ts';
import { roving } from '../common/roving.ts';
import { outcomeOf, type Choosing, type NamedPoint } from './points.ts';

type Scale = ScaleContinuousNumeric<number, number>;

/** Beaten designs widen the plot by at most this ratio beyond the front. */
const REACH = 1.6;
const PADDING = 1.06;

export function FrontPlot({ points, chosen, choose, dominated }: Choosing & Pick<ExploreData, 'dominated'>): VNode {
  const [element, { width, height }] = useSize<HTMLDivElement>();
  const outcomes = points.flatMap((point) => outcomeOf(point) ?? []);
  const x = scaleOver(
    [...points.flatMap(areaRange), ...outcomes.map(({ areaUm2 }) => areaUm2)],
    dominated.map(([areaUm2]) => areaUm2),
    [MARGIN.left, Math.max(200, width) - MARGIN.right],
  );
  const y = scaleOver(
    [...points.flatMap(timeRange), ...outcomes.map(({ timeNs }) => timeNs)],
    dominated.map(([, timeNs]) => timeNs),
    [Math.max(200, height) - MARGIN.bottom, MARGIN.top],
  );
  const front = points.filter(({ number }) => number !== undefined);
  const dots = dominated
    .filter(([areaUm2, timeNs]) => areaUm2 <= x.domain()[1] && timeNs <= y.domain()[1])
    .map(([areaUm2, timeNs]) => `M${x(areaUm2).toFixed(1)} ${y(timeNs).toFixed(1)}h0`);
  const chooseNearest = ({ clientX, clientY }: MouseEvent): void => {
    const { left, top } = element.current!.getBoundingClientRect();
    choose(minBy(points, ({ areaUm2, timeNs }) => Math.hypot(left + x(areaUm2) - clientX, top + y(timeNs) - clientY))!);
  };
  return (
    <div ref={element} class="front" {...roving('Area against time')}>
      <svg onClick={chooseNearest}>
        <Axes x={{ scale: x, title: 'die area, µm²' }} y={{ scale: y, title: 'time of a transaction, ns' }} />
        <path class="spread" d={bandPath(front, x, y)} />
        <path class="dominated" d={dots.join('')} />
        <path class="course" d={line()(front.map(({ areaUm2, timeNs }) => [x(areaUm2), y(timeNs)]))!} />
        <ErrorBars point={chosen} x={x} y={y} />
        {points.map((point) => (
          <Outcome point={point} x={x} y={y} />
        ))}
        {points.map((point) => (
          <Marker point={point} x={x} y={y} chosen={chosen} choose={choose} />
        ))}
      </svg>
    </div>
  );
}

function areaRange({ areaUm2, band }: NamedPoint): [number, number] {
  return [areaUm2 * (1 - band.area), areaUm2 * (1 + band.area)];
}

function timeRange({ timeNs, band }: NamedPoint): [number, number] {
  return [timeNs * (1 - band.period), timeNs * (1 + band.period)];
}

/** Linear only if some design has no area or takes no time. */
function scaleOver(needed: readonly number[], wanted: readonly number[], range: readonly [number, number]): Scale {
  const [least, most] = [Math.min(...needed), Math.max(...needed)];
  const far = wanted.reduce((far, value) => (value <= REACH * most ? Math.max(far, value) : far), most);
  return least > 0 ? scaleLog([least / PADDING, far * PADDING], range) : scaleLinear([0, far * PADDING || 1], range);
}

/** What the points' boxes of error sweep as they move along the front. */
function bandPath(front: readonly NamedPoint[], x: Scale, y: Scale): string {
  const corners = (point: NamedPoint, low: [number, number], high: [number, number]): number[] => {
    const [areas, times] = [areaRange(point), timeRange(point)];
    return [x(areas[low[0]]), y(times[low[1]]), x(areas[high[0]]), y(times[high[1]])];
  };
  const sections = [
    corners(front[0], [0, 1], [0, 1]),
    ...front.map((point) => corners(point, [0, 0], [1, 1])),
    corners(front.at(-1)!, [1, 0], [1, 0]),
  ];
  return area<number[]>()
    .x0(([at]) => at)
    .y0(([, at]) => at)
    .x1(([, , at]) => at)
    .y1(([, , , at]) => at)(sections)!;
}

interface PointProps {
  readonly point: NamedPoint;
  readonly x: Scale;
  readonly y: Scale;
}

function Marker({ point, x, y, chosen, choose }: PointProps & Pick<Choosing, 'chosen' | 'choose'>): VNode {
  return (
    <g
      class={classes('mark point', point === chosen && 'lit', point.isKnee && 'knee', !point.number && 'reference')}
      transform={`translate(${x(point.areaUm2)} ${y(point.timeNs)})`}
      role="button"
      tabindex={-1}
      aria-pressed={point === chosen}
      onFocus={() => choose(point)}
      onClick={(event) => {
        event.stopPropagation();
        choose(point);
      }}
    >
      <title>{dotted(point.name, formatArea(point.areaUm2), formatTime(point.timeNs))}</title>
      <circle class="halo" r="9" />
      {point.number ? <circle class="body" r="4.5" /> : <rect class="body" x="-4.5" y="-4.5" width="9" height="9" />}
      <text x="-10" y="17">
        {dotted(point === chosen && point.number?.toString(), point.isKnee && 'knee', !point.number && 'as written')}
      </text>
    </g>
  );
}

function ErrorBars({ point, x, y }: PointProps): VNode {
  const [[left, right], [low, high]] = [areaRange(point).map(x), timeRange(point).map(y)];
  const [atX, atY] = [x(point.areaUm2), y(point.timeNs)];
  return (
    <path class="error-bars" d={`M${left} ${atY - 3}v6m0 -3H${right}m0 -3v6M${atX - 3} ${low}h6m-3 0V${high}m-3 0h6`} />
  );
}

function Outcome({ point, x, y }: PointProps): VNode | null {
  const outcome = outcomeOf(point);
  if (!outcome) return null;
  const at = `${x(outcome.areaUm2)} ${y(outcome.timeNs)}`;
  return (
    <g class="outcome">
      <title>{dotted(`${point.name} laid out`, formatArea(outcome.areaUm2), formatTime(outcome.timeNs))}</title>
      <path d={`M${x(point.areaUm2)} ${y(point.timeNs)}L${at}m0 -5l5 5l-5 5l-5 -5z`} />
    </g>
  );
}
