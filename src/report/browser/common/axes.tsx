import { scaleLinear, type ScaleContinuousNumeric } from 'd3-scale';
import type { VNode } from 'preact';

export interface Axis {
  readonly scale: ScaleContinuousNumeric<number, number>;
  readonly title: string;
}

/** Room for the ticks and titles around a plot. */
export const MARGIN = { left: 56, right: 20, top: 28, bottom: 44 };

const LONG_RATIO = 8;
const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 4 });

/** The grid, ticks and titles of a plot. */
export function Axes({ x, y }: { x: Axis; y: Axis }): VNode {
  const [[left, right], [bottom, top]] = [x.scale.range(), y.scale.range()];
  return (
    <g class="axes" aria-hidden="true">
      {ticksOf(x, (right - left) / 80).map(([at, text]) => (
        <>
          <line x1={at} x2={at} y1={top} y2={bottom} />
          <text x={at} y={bottom + 17} text-anchor="middle">
            {text}
          </text>
        </>
      ))}
      {ticksOf(y, (bottom - top) / 50).map(([at, text]) => (
        <>
          <line x1={left} x2={right} y1={at} y2={at} />
          <text x={left - 8} y={at + 4} text-anchor="end">
            {text}
          </text>
        </>
      ))}
      <path d={`M${left} ${top}V${bottom}H${right}`} />
      <text class="title" x={right} y={bottom + 36} text-anchor="end">
        {x.title} →
      </text>
      <text class="title" x={4} y={top - 14}>
        ↑ {y.title}
      </text>
    </g>
  );
}

/** At 1, 2 and 5 on a logarithmic scale that is long enough, and otherwise evenly. */
function ticksOf({ scale }: Axis, count: number): [at: number, text: string][] {
  const [least, most] = scale.domain();
  const ticks =
    'base' in scale && most > LONG_RATIO * least
      ? scale.ticks().filter((tick) => /^[125]e/.test(tick.toExponential()))
      : scaleLinear([least, most], [0, 1]).ticks(count);
  return ticks.map((tick) => [scale(tick), tick >= 10_000 ? COMPACT.format(tick) : String(tick)]);
}
