/** The registers' bands of the schedule chart: the bits in use at each step, and what each register keeps. */
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { maxOf } from '../../../support/collections.ts';
import { REGISTER } from '../../../support/module-colours.ts';
import { counted } from '../../../support/words.ts';
import { isLit, moduleChoice } from '../common/focus.ts';
import { byName, classes, dotted } from '../common/format.ts';
import { useLinks } from '../common/links.tsx';
import { stepsText } from '../common/operations.ts';
import { liveBitsOf } from './lanes.ts';
import { Band, FittedText, type Steps } from './steps.tsx';

const ROW_PX = 21;
const LIVE_PX = 48;

function widthOf(first: number, last: number, { px, width }: Steps): number {
  return Math.min(width, (last + 1) * px) - first * px;
}

export function LiveBits({ steps }: { steps: Steps }): VNode {
  const { timetable, px } = steps;
  const live = useMemo(() => liveBitsOf(timetable), [timetable]);
  const most = maxOf(live, (bits) => bits, 1);
  const topOf = (bits: number): number => LIVE_PX - ((LIVE_PX - 8) * bits) / most;
  const outline = live.map((bits) => `V${topOf(bits)}h${px}`).join('');
  const label = (
    <div class="two-lines" style={{ height: `${LIVE_PX}px` }}>
      <span>{counted(timetable.registers.length, 'register')}</span>
      <small>up to {counted(most, 'live bit')}</small>
    </div>
  );
  return (
    <Band steps={steps} height={LIVE_PX} labels={label}>
      <path class="live" style={{ '--colour': REGISTER }} d={`M0 ${LIVE_PX}${outline}h1V${LIVE_PX}`} />
      {live.map(
        (bits, step) =>
          bits !== live[step - 1] && (
            <FittedText
              texts={[`${bits}`]}
              x={step * px}
              y={bits < most / 2 ? topOf(bits) - 8 : LIVE_PX - 10}
              width={widthOf(step, step, steps)}
            />
          ),
      )}
    </Band>
  );
}

export function RegisterBand({ steps }: { steps: Steps }): VNode {
  const { timetable, px } = steps;
  const { mark, focus, choose } = useLinks();
  const registers = useMemo(() => timetable.registers.toSorted((a, b) => byName(a.name, b.name)), [timetable]);
  const inset = px > 12 ? 2 : 0.25;
  const labels = registers.map(({ name, bits }) => (
    <div {...mark(moduleChoice(name))} style={{ height: `${ROW_PX}px` }} title={name}>
      <span>{name}</span>
      <small>{bits}</small>
    </div>
  ));
  return (
    <Band steps={steps} height={ROW_PX * registers.length} labels={labels}>
      {registers.map(({ name, lifetimes }, row) =>
        lifetimes.map(({ value, first, last, place, producers }) => {
          const [x, width] = [first * px + inset, Math.max(1, widthOf(first, last, steps) - 2 * inset)];
          const choice = moduleChoice(name);
          const lit = focus && (isLit(choice, focus) || producers.some((index) => focus.operations.has(index)));
          return (
            <g
              class={classes('mark lifetime', lit && 'lit')}
              style={{ '--colour': REGISTER }}
              onClick={() => choose(choice)}
            >
              <title>{dotted(`${value} in ${name}`, stepsText(first, last), place)}</title>
              <rect class="body" x={x} y={row * ROW_PX + 3} width={width} height={ROW_PX - 5} rx="8" />
              <FittedText texts={[value]} x={x + 3} y={row * ROW_PX + 10.5} width={width - 6} />
            </g>
          );
        }),
      )}
    </Band>
  );
}
