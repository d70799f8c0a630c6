/** A critical path as a waterfall: one row for each module on it, from the clock's edge to the path's end. */
import type { VNode } from 'preact';
import { maxOf } from '../../../support/collections.ts';
import { counted } from '../../../support/words.ts';
import type { Module, TimedPath } from '../../pages/report-data.ts';
import { formatTime } from '../../quantities.ts';
import { moduleChoice, placeChoice } from '../common/focus.ts';
import { useLinks } from '../common/links.tsx';
import { Bar, Card, Swatch } from '../common/parts.tsx';
import { roving } from '../common/roving.ts';

const TITLES = {
  estimate: 'Estimated critical path',
  gates: 'Critical path of the gates',
  layout: 'Critical path of the layout',
};

interface PathProps {
  readonly path: TimedPath;
  readonly modules: readonly Module[];
  /** Paths that are shown together share a scale. */
  readonly scaleNs: number;
}

export function endOf({ points }: TimedPath): number {
  return maxOf(points, ({ arrivalNs }) => arrivalNs);
}

export function PathView({ path, modules, scaleNs }: PathProps): VNode {
  const { stage, cycles, points } = path;
  const { mark, colourOf } = useLinks();
  const names = new Set(modules.map(({ name }) => name));
  const origin =
    stage === 'estimate' ? '' : " Times count from the clock's edge at its port, so they include the clock tree.";
  const note = `It ends at ${formatTime(endOf(path))}${cycles === 1 ? '' : `, and has ${cycles} cycles`}.${origin}`;
  return (
    <Card title={TITLES[stage]} note={note}>
      <div class="rows path" {...roving(TITLES[stage])}>
        <div class="heading">
          <span>Through</span>
          <span />
          <span />
          <span class="number">Delay</span>
          <span class="number">Arrival</span>
        </div>
        {points.map(({ name, arrivalNs, place, cells }, index) => {
          const fromNs = Math.min(arrivalNs, points[index - 1]?.arrivalNs ?? 0);
          const choice = names.has(name) || place === undefined ? moduleChoice(name) : placeChoice(place);
          return (
            <div {...mark(choice, undefined, colourOf(name))} title={cells.join(' → ')}>
              <span class="clipped">
                <Swatch colour={colourOf(name)} /> {name}
              </span>
              <span class="note clipped">{cells.length > 1 ? counted(cells.length, 'cell') : (cells[0] ?? place)}</span>
              <Bar from={fromNs / scaleNs} to={arrivalNs / scaleNs} />
              <span class="number">{(arrivalNs - fromNs).toFixed(2)}</span>
              <span class="number">{arrivalNs.toFixed(2)} ns</span>
            </div>
          );
        })}
      </div>
    </Card>
  );
}
