/** The time axis that the bands of the schedule chart share. */
import { scaleLinear } from 'd3-scale';
import type { ComponentChildren, VNode } from 'preact';
import { range } from '../../../support/collections.ts';
import type { Timetable } from '../../timetable/timetable.ts';
import { textWidth } from '../common/measure.ts';
import { describeLoop } from '../common/operations.ts';

export interface Steps {
  readonly timetable: Timetable;
  readonly count: number;
  readonly px: number;
  /** With one more column, perhaps a narrower one, for the cycle that shows the outputs. */
  readonly width: number;
}

const LEAST_RULED_PX = 7;
const LABEL_PX = 11;

interface FittedProps {
  readonly texts: readonly string[];
  readonly x: number;
  readonly y: number;
  readonly width: number;
}

/** The first text that fits, centred in a stretch. */
export function FittedText({ texts, x, y, width }: FittedProps): VNode | null {
  const text = width > 8 ? texts.find((candidate) => textWidth(candidate, LABEL_PX) <= width - 3) : undefined;
  return text === undefined ? null : (
    <text x={x + width / 2} y={y + 4}>
      {text}
    </text>
  );
}

function numberedSteps({ count, px }: Steps): number[] {
  if (px >= 24) return range(count);
  return scaleLinear([0, count], [0, 1])
    .ticks((count * px) / 50)
    .filter((step) => Number.isInteger(step) && step < count);
}

export function Ruler({ steps }: { steps: Steps }): VNode {
  const { count, px, width, timetable } = steps;
  const loops = timetable.blocks.filter((block) => block.steps > 0 && describeLoop(block));
  const top = loops.length > 0 ? 22 : 0;
  return (
    <div class="band ruler">
      <div class="labels note">step</div>
      <svg width={width} height={top + 22} aria-hidden="true">
        {loops.map((block) => (
          <g class="loop">
            <rect x={block.firstStep * px + 1} y={1} width={Math.max(1, block.steps * px - 2)} height={18} rx="4" />
            <FittedText
              texts={[`↻ ${describeLoop(block)}`, '↻ loop', '↻']}
              x={block.firstStep * px}
              y={10}
              width={block.steps * px}
            />
          </g>
        ))}
        {numberedSteps(steps).map((step) => (
          <text x={(step + 0.5) * px} y={top + 15}>
            {step}
          </text>
        ))}
        <FittedText texts={['done']} x={count * px} y={top + 11} width={width - count * px} />
      </svg>
    </div>
  );
}

interface BandProps {
  readonly steps: Steps;
  readonly height: number;
  readonly labels: ComponentChildren;
  readonly children: ComponentChildren;
}

/** Rows with their labels on the left, ruled at each clock edge, and more strongly between blocks. */
export function Band({ steps, height, labels, children }: BandProps): VNode {
  const { count, px, width, timetable } = steps;
  const rules = (edges: readonly number[]): string =>
    edges.map((step) => `M${Math.round(step * px) + 0.5} 0v${height}`).join('');
  return (
    <div class="band">
      <div class="labels">{labels}</div>
      <svg width={width} height={height}>
        <rect class="after" x={count * px} width={width - count * px} height={height} />
        <path class="rule" d={rules(px >= LEAST_RULED_PX ? range(count) : numberedSteps(steps))} />
        <path class="rule strong" d={rules([...timetable.blocks.map(({ firstStep }) => firstStep), count])} />
        {children}
      </svg>
    </div>
  );
}
