import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { maxOf } from '../../../support/collections.ts';
import { formatArea, formatTime } from '../../quantities.ts';
import { classes, dotted } from '../common/format.ts';
import { roving } from '../common/roving.ts';
import { Stack } from '../views/area.tsx';
import { outcomeOf, unitsText, type Choosing } from './points.ts';

/** The front as a table. */
export function FrontList({ points, chosen, choose }: Choosing): VNode {
  const list = useRef<HTMLDivElement>(null);
  const largestUm2 = maxOf(points, ({ estimate }) => estimate.areaUm2);
  useLayoutEffect(() => {
    const { scrollTop, clientHeight } = list.current!;
    const { offsetTop, offsetHeight } = list.current!.querySelector<HTMLElement>('.lit')!;
    const inSight = offsetTop - offsetHeight >= scrollTop && offsetTop + offsetHeight <= scrollTop + clientHeight;
    if (!inSight) list.current!.scrollTop = offsetTop - clientHeight / 2;
  }, [chosen]);
  return (
    <div ref={list} class="rows designs" {...roving('The designs on the front')}>
      <div class="heading">
        <span />
        <span class="number">Area</span>
        <span class="number">Time</span>
        <span class="number">Clock</span>
        <span>Units</span>
        <span>Area split</span>
        <span />
      </div>
      {points.map((point) => (
        <div
          class={classes('mark', point === chosen && 'lit')}
          role="button"
          tabindex={-1}
          aria-pressed={point === chosen}
          onFocus={() => choose(point)}
          onClick={() => choose(point)}
        >
          <span class="number note">{point.number}</span>
          <span class="number">{formatArea(point.areaUm2)}</span>
          <span class="number">{formatTime(point.timeNs)}</span>
          <span class="number">{formatTime(point.periodNs)}</span>
          <span class="clipped">{dotted(unitsText(point), point.args.includes('--pipeline') && 'pipelined')}</span>
          <Stack figures={point.estimate} fullUm2={largestUm2} />
          <span class="tag">
            {dotted(point.isKnee && 'knee', !point.number && 'as written', outcomeOf(point) && 'laid out')}
          </span>
        </div>
      ))}
    </div>
  );
}
