/** The units' band of the schedule chart: each operation, the time that it works in its steps, and what it feeds. */
import { linkHorizontal } from 'd3-shape';
import type { VNode } from 'preact';
import { moduleChoice } from '../common/focus.ts';
import { classes, formatShare } from '../common/format.ts';
import { useLinks } from '../common/links.tsx';
import { describeOperation, operationChoice } from '../common/operations.ts';
import { Arrowhead, Swatch } from '../common/parts.tsx';
import type { Job, UnitRow } from './lanes.ts';
import { Band, FittedText, type Steps } from './steps.tsx';

const ROOMY = { lanePx: 24, gapPx: 12 };
const TIGHT = { lanePx: 16, gapPx: 6 };
const MOST_ROOMY_ROWS = 10;
const LEAST_LABELLED_PX = 12;
const LEAST_BAR_PX = 4;
/** More arrows than these hide what they join. */
const MOST_CHAINS = 150;
const MOST_TRACED = 3;

interface Bar extends Job {
  readonly top: number;
  readonly height: number;
  /** Of its work. */
  readonly left: number;
  readonly right: number;
  readonly crowded: boolean;
}

export function UnitBand({ rows, steps }: { rows: readonly UnitRow[]; steps: Steps }): VNode {
  const { mark, colourOf } = useLinks();
  let height = 0;
  const bars: Bar[] = [];
  const labels = rows.map(({ unit, jobs, lanes, crowded, use }) => {
    const { lanePx, gapPx } = rows.length > MOST_ROOMY_ROWS || lanes > 2 ? TIGHT : ROOMY;
    for (const job of jobs) {
      const { step, begins, ends } = job.slot;
      const inset = steps.px > 12 ? 2 : 0;
      const right = Math.max((step + ends) * steps.px - inset, step * steps.px + inset + LEAST_BAR_PX);
      const left = Math.min((step + begins) * steps.px + inset, right - LEAST_BAR_PX);
      bars.push({ ...job, top: height + gapPx / 2 + job.lane * lanePx, height: lanePx - 1, left, right, crowded });
    }
    const style = { height: `${lanes * lanePx + gapPx}px` };
    height += lanes * lanePx + gapPx;
    if (unit === undefined) {
      return (
        <div style={style}>
          <Swatch />
          <span>logic</span>
        </div>
      );
    }
    return (
      <div {...mark(moduleChoice(unit))} style={style} title={`${unit} is taken in ${formatShare(use)} of the steps`}>
        <Swatch colour={colourOf(unit)} />
        <span>{unit}</span>
        <small>{formatShare(use)} used</small>
      </div>
    );
  });
  return (
    <Band steps={steps} height={height} labels={labels}>
      <Arrowhead />
      {bars.map((bar) => (
        <OperationBar bar={bar} steps={steps} />
      ))}
      <Dependences bars={bars} />
    </Band>
  );
}

function OperationBar({ bar, steps: { px, timetable } }: { bar: Bar; steps: Steps }): VNode {
  const { mark, colourOf } = useLinks();
  const { index, operation, slot, top, height, left, right, crowded } = bar;
  const { unit, label } = operation;
  const inset = px > 12 ? 2 : 0;
  const [x, width] = unit === undefined ? [left, right - left] : [slot.step * px + inset, slot.cycles * px - 2 * inset];
  const labelled = right - left >= LEAST_LABELLED_PX ? { x: left, width: right - left } : { x, width };
  return (
    <g {...mark(operationChoice(timetable.operations, index), 'job', colourOf(unit))}>
      <title>{describeOperation(operation)}</title>
      <rect class="waiting" x={x} y={top} width={width} height={height} rx="3" />
      <rect class="working" x={left} y={top} width={right - left} height={height} rx="3" />
      <rect class="body" x={x} y={top} width={width} height={height} rx="3" />
      <FittedText
        texts={crowded ? [] : [label, label.replace(/ -?\d+$|^-?\d+ /g, '')]}
        y={top + height / 2}
        {...labelled}
      />
    </g>
  );
}

/** Chained operations are always joined. The chosen ones are also joined to their operands and users in other steps. */
function Dependences({ bars }: { bars: readonly Bar[] }): VNode {
  const { focus } = useLinks();
  const barOf = new Map(bars.map((bar) => [bar.index, bar]));
  const all = bars.flatMap((to) =>
    to.operation.inputs.map((input) => {
      const from = barOf.get(input)!;
      const near = Boolean(focus?.operations.has(input) || focus?.operations.has(to.index));
      return { from, to, near, chained: from.slot.step + from.slot.cycles - 1 === to.slot.step };
    }),
  );
  const fewChains = all.filter(({ chained }) => chained).length <= MOST_CHAINS;
  const traced = focus !== undefined && focus.operations.size <= MOST_TRACED;
  return (
    <g>
      {all
        .filter(({ near, chained }) => (near && traced) || (chained && fewChains))
        .map(({ from, to, near, chained }) => (
          <path
            class={classes('arrow', chained ? 'chain' : 'stored', near && 'near')}
            d={chained ? chainPath(from, to) : storedPath(from, to)}
          />
        ))}
    </g>
  );
}

/** Straight across the rows between, to where the user begins. */
function chainPath(from: Bar, to: Bar): string {
  if (from.top === to.top) return '';
  const x = Math.min(to.left + 3, (to.left + to.right) / 2);
  const [leaves, enters] = from.top < to.top ? [from.top + from.height, to.top] : [from.top, to.top + to.height];
  return x <= from.right ? `M${x} ${leaves}V${enters}` : `M${from.right} ${from.top + from.height / 2}H${x}V${enters}`;
}

function storedPath(from: Bar, to: Bar): string {
  return linkHorizontal()({
    source: [from.right, from.top + from.height / 2],
    target: [to.left, to.top + to.height / 2],
  })!;
}
